/* Points and directions in the plane. */
#pragma once

#include "geometry/affine.h"

static inline SvVec2 sv_vec2_add(SvVec2 a, SvVec2 b)
{
    return (SvVec2){a.x + b.x, a.y + b.y};
}

static inline SvVec2 sv_vec2_sub(SvVec2 a, SvVec2 b)
{
    return (SvVec2){a.x - b.x, a.y - b.y};
}

static inline SvVec2 sv_vec2_scale(SvVec2 a, double s)
{
    return (SvVec2){a.x * s, a.y * s};
}

static inline SvVec2 sv_vec2_mix(SvVec2 a, SvVec2 b, double t)
{
    return sv_vec2_add(a, sv_vec2_scale(sv_vec2_sub(b, a), t));
}

static inline double sv_vec2_dot(SvVec2 a, SvVec2 b)
{
    return a.x * b.x + a.y * b.y;
}

/* Positive when `b` points to the left of `a`. */
static inline double sv_vec2_cross(SvVec2 a, SvVec2 b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double sv_vec2_length(SvVec2 a)
{
    return sqrt(sv_vec2_dot(a, a));
}

static inline double sv_vec2_distance(SvVec2 a, SvVec2 b)
{
    return sv_vec2_length(sv_vec2_sub(a, b));
}

/* The zero vector stays as it is. */
static inline SvVec2 sv_vec2_unit(SvVec2 a)
{
    const double length = sv_vec2_length(a);
    return length > 0 ? (SvVec2){a.x / length, a.y / length} : a;
}

/* Turned by a right angle, counter-clockwise. */
static inline SvVec2 sv_vec2_left(SvVec2 a)
{
    return (SvVec2){-a.y, a.x};
}

/* Its x for axis 0, and its y for axis 1. */
static inline double sv_vec2_along(SvVec2 a, int axis)
{
    return axis == 0 ? a.x : a.y;
}

static inline void sv_vec2_set_along(SvVec2 *a, int axis, double value)
{
    *(axis == 0 ? &a->x : &a->y) = value;
}

/* Angles run counter-clockwise from the X axis, and this one is from -180 to 180. */
static inline double sv_vec2_degrees(SvVec2 a)
{
    return atan2(a.y, a.x) * 180 / M_PI;
}

static inline double sv_vec2_degrees_between(SvVec2 from, SvVec2 to)
{
    return sv_vec2_degrees((SvVec2){sv_vec2_dot(from, to), sv_vec2_cross(from, to)});
}

static inline SvVec2 sv_vec2_from_degrees(double degrees)
{
    return (SvVec2){sv_cos_degrees(degrees), sv_sin_degrees(degrees)};
}

static inline bool sv_vec2_equal(SvVec2 a, SvVec2 b)
{
    return a.x == b.x && a.y == b.y;
}

/* Twice the area of a triangle: positive when the path through its corners turns left. */
static inline double sv_vec2_turn(SvVec2 a, SvVec2 b, SvVec2 c)
{
    return sv_vec2_cross(sv_vec2_sub(b, a), sv_vec2_sub(c, a));
}

/* As if the point lay at z = 0. */
static inline SvVec2 sv_vec2_transform(const SvAffine *transform, SvVec2 a)
{
    const SvVec3 moved = sv_affine_point(transform, sv_vec3(a.x, a.y, 0));
    return (SvVec2){moved.x, moved.y};
}

/* Orders points by x, and then by y. */
static inline int sv_vec2_compare(SvVec2 a, SvVec2 b)
{
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}
