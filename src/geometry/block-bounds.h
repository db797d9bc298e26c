/* Boxes around runs of consecutive triangles: a spatial index for a mesh that keeps changing. It is refitted
 * where it has gone stale and never rebuilt, and it leaves the triangles in their order. */
#pragma once

#include "geometry/mesh.h"

enum {
    SV_BLOCK_TRIANGLES = 32
};

/* It starts zeroed, with every box stale. */
typedef struct {
    SvBounds *boxes;
    bool *is_fresh;
    size_t count;
} SvBlockBounds;

/* Call this for each triangle that has moved or been added. */
static inline void sv_block_bounds_touch(const SvBlockBounds *blocks, size_t triangle)
{
    if (triangle / SV_BLOCK_TRIANGLES < blocks->count)
        blocks->is_fresh[triangle / SV_BLOCK_TRIANGLES] = false;
}

/* Brings the boxes up to date, and returns them. `vertices` stand in for the mesh's own. */
const SvBounds *sv_block_bounds_refit(SvBlockBounds *blocks, const SvMesh *mesh, const SvVec3 *vertices);

void sv_block_bounds_clear(SvBlockBounds *blocks);

/* The uint32_t numbers, rising, of the triangles whose own boxes meet `box`. `boxes` are the mesh's. */
GArray *sv_mesh_triangles_in_box(const SvMesh *mesh, const SvBounds *boxes, SvBounds box);

/* The number after the last triangle of the block that starts at `first`. */
static inline uint32_t sv_block_end(const SvMesh *mesh, uint32_t first)
{
    return (uint32_t)MIN(first + (size_t)SV_BLOCK_TRIANGLES, mesh->triangle_count);
}

static inline SvBounds sv_triangle_bounds(SvTriangle triangle, const SvVec3 *vertices)
{
    const SvVec3 a = vertices[triangle.corner[0]], b = vertices[triangle.corner[1]],
                 c = vertices[triangle.corner[2]];
    return (SvBounds){sv_vec3_min(sv_vec3_min(a, b), c), sv_vec3_max(sv_vec3_max(a, b), c)};
}

/* Whether two boxes have a point in common. */
static inline bool sv_bounds_meet(SvBounds a, SvBounds b)
{
    return (a.min.x <= b.max.x) & (b.min.x <= a.max.x) & (a.min.y <= b.max.y) & (b.min.y <= a.max.y) &
           (a.min.z <= b.max.z) & (b.min.z <= a.max.z);
}
