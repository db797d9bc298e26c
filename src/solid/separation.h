/* Proofs, in doubles, that triangles do not meet. Each allows for its own rounding, so "true" is certain, and
 * "false" means that they meet or come within about 1e-14 of their size of doing so. */
#pragma once

#include "geometry/vector.h"

/* Whether they have nothing in common but their shared corners and the edge between two of those. Corners are
 * shared when their pointers are equal. */
bool sv_triangles_are_apart(const SvVec3 *const one[3], const SvVec3 *const other[3]);

bool sv_triangle_has_area(const SvVec3 *const corners[3]);

static inline double sv_vec3_norm1(SvVec3 a)
{
    return fabs(a.x) + fabs(a.y) + fabs(a.z);
}

/* The axis that it runs most nearly along. */
static inline int sv_vec3_main_axis(SvVec3 a)
{
    a = sv_vec3_abs(a);
    return a.x > a.y && a.x > a.z ? 0 : a.y > a.z ? 1 : 2;
}
