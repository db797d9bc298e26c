/* Planes, and directions that lie in them. */
#pragma once

#include "geometry/vector.h"

/* The points where normal . p = offset. The normal is of unit length. */
typedef struct {
    SvVec3 normal;
    double offset;
} SvPlane;

/* Some unit vector at right angles to `a`, which is not zero. It is an axis when `a` lies along one. */
static inline SvVec3 sv_vec3_perpendicular(SvVec3 a)
{
    return sv_vec3_unit(fabs(a.x) > fabs(a.z) ? sv_vec3(-a.y, a.x, 0) : sv_vec3(0, -a.z, a.y));
}

static inline SvPlane sv_plane_through(SvVec3 point, SvVec3 unit_normal)
{
    return (SvPlane){unit_normal, sv_vec3_dot(unit_normal, point)};
}

/* Positive on the side that the normal points to. */
static inline double sv_plane_height(SvPlane plane, SvVec3 point)
{
    return sv_vec3_dot(plane.normal, point) - plane.offset;
}

static inline SvVec3 sv_plane_nearest(SvPlane plane, SvVec3 point)
{
    return sv_vec3_add_scaled(point, plane.normal, -sv_plane_height(plane, point));
}
