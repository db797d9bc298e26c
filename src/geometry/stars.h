/* The triangles around each vertex of a mesh. */
#pragma once

#include "geometry/mesh.h"

/* The corners at vertex v are corners[first[v]] up to corners[first[v + 1]]; a corner is 3 * triangle + i. */
typedef struct {
    uint32_t *first, *corners;
} SvStars;

SvStars sv_stars_find(const SvMesh *mesh);
void sv_stars_clear(SvStars *stars);

/* The vertex that lies `turns` places further round the triangle of `corner`. */
static inline uint32_t sv_corner_vertex(const SvMesh *mesh, uint32_t corner, int turns)
{
    return mesh->triangles[corner / 3].corner[(corner + turns) % 3];
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvStars, sv_stars_clear)
