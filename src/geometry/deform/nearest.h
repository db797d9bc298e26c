/* The points of segments and triangles that lie nearest to a given one. */
#pragma once

#include "geometry/mesh.h"

/* How far along the way from `a` to `b`, from 0 to 1. */
double sv_segment_nearest(SvVec3 a, SvVec3 b, SvVec3 point);

/* As the weights of the three corners. */
SvVec3 sv_triangle_nearest(const SvVec3 corners[3], SvVec3 point);

typedef struct {
    uint32_t triangle;
    SvVec3 weights;
} SvMeshPoint;

/* Tries every triangle, of which there is at least one. `vertices` stand in for the mesh's own. */
SvMeshPoint sv_mesh_nearest(const SvMesh *mesh, const SvVec3 *vertices, SvVec3 point);
SvVec3 sv_mesh_point_position(const SvMesh *mesh, const SvVec3 *vertices, SvMeshPoint spot);

/* For hash tables whose keys start with an SvVec3. */
guint sv_point_hash(gconstpointer key);
gboolean sv_point_equal(gconstpointer a, gconstpointer b);

static inline SvVec3 sv_triangle_blend(const SvVec3 corners[3], SvVec3 weights)
{
    const SvVec3 first = sv_vec3_scale(corners[0], weights.x);
    return sv_vec3_add_scaled(sv_vec3_add_scaled(first, corners[1], weights.y), corners[2], weights.z);
}

/* A quick test: true only when the whole triangle is at least `distance` from the point. */
static inline bool sv_triangle_is_beyond(const SvVec3 corners[3], SvVec3 point, double distance)
{
    for (int axis = 0; axis < 3; axis++) {
        const double a = corners[0].at[axis], b = corners[1].at[axis], c = corners[2].at[axis];
        if (MIN(MIN(a, b), c) - point.at[axis] >= distance || point.at[axis] - MAX(MAX(a, b), c) >= distance)
            return true;
    }
    return false;
}
