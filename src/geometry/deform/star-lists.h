/* The triangles around each vertex of a mesh that keeps being refined. Unlike those of geometry/stars.h,
 * these are linked lists, so a triangle can be moved from one star to another. */
#pragma once

#include "geometry/mesh.h"

#define SV_NO_CORNER UINT32_MAX

/* A corner is 3 * triangle + i. Those at a vertex come in rising order, and end with SV_NO_CORNER. */
typedef struct {
    GArray *first; /* uint32_t, for each vertex */
    GArray *next;  /* uint32_t, for each corner */
} SvStarLists;

SvStarLists sv_star_lists_new(const SvMesh *mesh);
void sv_star_lists_clear(SvStarLists *stars);

/* Call the first before a triangle's corners change, and the second after that, or after it is added. */
void sv_star_lists_remove(const SvStarLists *stars, const SvMesh *mesh, uint32_t triangle);
void sv_star_lists_add(const SvStarLists *stars, const SvMesh *mesh, uint32_t triangle);

static inline uint32_t sv_star_first(const SvStarLists *stars, uint32_t vertex)
{
    return g_array_index(stars->first, uint32_t, vertex);
}

static inline uint32_t sv_star_next(const SvStarLists *stars, uint32_t corner)
{
    return g_array_index(stars->next, uint32_t, corner);
}
