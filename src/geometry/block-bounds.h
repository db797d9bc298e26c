/* Boxes around blocks of triangles: a spatial index for a mesh that keeps changing. It is refitted where it
 * has gone stale, and it leaves the mesh alone. */
#pragma once

#include "geometry/mesh.h"

enum {
    SV_BLOCK_TRIANGLES = 32
};

/* It starts zeroed, with every box stale. A block is a run of consecutive triangles, unless `regroups` is
 * set: then they are sorted by place whenever the mesh has grown enough, since refinement scatters them. */
typedef struct {
    bool regroups;
    SvBounds *boxes;
    bool *is_fresh;
    size_t count;

    size_t sorted_count;      /* the triangles after these are in the mesh's order */
    uint32_t *order, *places; /* from a place among the blocks to its triangle, and back */
} SvBlockBounds;

static inline uint32_t sv_block_bounds_triangle(const SvBlockBounds *blocks, uint32_t place)
{
    return place < blocks->sorted_count ? blocks->order[place] : place;
}

/* Call this for each triangle that has moved or been added. */
static inline void sv_block_bounds_touch(const SvBlockBounds *blocks, size_t triangle)
{
    const size_t block =
        (triangle < blocks->sorted_count ? blocks->places[triangle] : triangle) / SV_BLOCK_TRIANGLES;
    if (block < blocks->count)
        blocks->is_fresh[block] = false;
}

/* Brings the boxes up to date, and returns `blocks`. `vertices` stand in for the mesh's own. */
const SvBlockBounds *sv_block_bounds_refit(SvBlockBounds *blocks, const SvMesh *mesh, const SvVec3 *vertices);

/* Leaves every box stale. */
void sv_block_bounds_clear(SvBlockBounds *blocks);

/* The uint32_t numbers, rising, of the triangles whose own boxes meet `box`. */
GArray *sv_mesh_triangles_in_box(const SvMesh *mesh, const SvBlockBounds *blocks, SvBounds box);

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
