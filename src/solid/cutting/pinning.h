/* Moves a point the shortest way onto a few planes. */
#pragma once

#include "geometry/plane.h"

/* Start from the point, with the rest zero. */
typedef struct {
    SvVec3 point;
    SvVec3 held[3]; /* orthonormal directions along which it may move no more */
    int count;
} SvPinning;

/* The part of a unit normal along which the point is still free. */
static inline SvVec3 sv_pinning_freedom(const SvPinning *pinning, SvVec3 normal)
{
    if (pinning->count == 3)
        return sv_vec3(0, 0, 0);
    for (int i = 0; i < pinning->count; i++)
        normal = sv_vec3_add_scaled(normal, pinning->held[i], -sv_vec3_dot(normal, pinning->held[i]));
    return normal;
}

/* Moves the point by `rise` along a unit normal, without leaving the planes before. Returns false, having
 * done nothing, when that would take it further than `limit`, or the plane is as good as one of those. */
static inline bool sv_pinning_raise(SvPinning *pinning, SvVec3 normal, double rise, double limit)
{
    const SvVec3 freedom = sv_pinning_freedom(pinning, normal);
    const double sine = sv_vec3_length(freedom);
    if (!(sine > 1e-6 && fabs(rise) <= limit * sine))
        return false;
    const SvVec3 way = sv_vec3_scale(freedom, 1 / sine);
    pinning->point = sv_vec3_add_scaled(pinning->point, way, rise / sine);
    pinning->held[pinning->count++] = way;
    return true;
}
