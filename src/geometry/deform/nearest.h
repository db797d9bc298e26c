/* The points of segments and triangles that lie nearest to a given one. */
#pragma once

#include "geometry/block-bounds.h"

/* How far along the way from `a` to `b`, from 0 to 1. */
double sv_segment_nearest(SvVec3 a, SvVec3 b, SvVec3 point);

/* As the weights of the three corners. */
SvVec3 sv_triangle_nearest(const SvVec3 corners[3], SvVec3 point);

typedef struct {
    uint32_t triangle;
    SvVec3 weights;
} SvMeshPoint;

/* The mesh has a triangle. `vertices` stand in for its own. `blocks`, from geometry/block-bounds.h, make it
 * quicker, and may be NULL. */
SvMeshPoint sv_mesh_nearest(const SvMesh *mesh, const SvVec3 *vertices, const SvBlockBounds *blocks,
                            SvVec3 point);
SvVec3 sv_mesh_point_position(const SvMesh *mesh, const SvVec3 *vertices, SvMeshPoint spot);

/* For hash tables whose keys start with an SvVec3. */
guint sv_point_hash(gconstpointer key);
gboolean sv_point_equal(gconstpointer a, gconstpointer b);

static inline SvVec3 sv_triangle_blend(const SvVec3 corners[3], SvVec3 weights)
{
    const SvVec3 first = sv_vec3_scale(corners[0], weights.x);
    return sv_vec3_add_scaled(sv_vec3_add_scaled(first, corners[1], weights.y), corners[2], weights.z);
}

/* Quick tests: true only when the whole box or triangle is at least `distance` from the point. */
static inline bool sv_box_is_beyond(SvBounds box, SvVec3 point, double distance)
{
    for (int axis = 0; axis < 3; axis++)
        if (box.min.at[axis] - point.at[axis] >= distance || point.at[axis] - box.max.at[axis] >= distance)
            return true;
    return false;
}

static inline bool sv_triangle_is_beyond(const SvVec3 corners[3], SvVec3 point, double distance)
{
    return sv_box_is_beyond(sv_triangle_bounds((SvTriangle){{0, 1, 2}}, corners), point, distance);
}
