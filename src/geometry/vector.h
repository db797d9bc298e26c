/* Points, directions and boxes, in double precision. */
#pragma once

#include <math.h>
#include <stdbool.h>

typedef struct {
    double x, y;
} SvVec2;

typedef union {
    struct {
        double x, y, z;
    };
    double at[3];
} SvVec3;

/* Empty when min exceeds max on any axis. */
typedef struct {
    SvVec3 min, max;
} SvBounds;

static inline SvVec3 sv_vec3(double x, double y, double z)
{
    return (SvVec3){{x, y, z}};
}
static inline SvVec3 sv_vec3_add(SvVec3 a, SvVec3 b)
{
    return sv_vec3(a.x + b.x, a.y + b.y, a.z + b.z);
}
static inline SvVec3 sv_vec3_sub(SvVec3 a, SvVec3 b)
{
    return sv_vec3(a.x - b.x, a.y - b.y, a.z - b.z);
}
static inline SvVec3 sv_vec3_scale(SvVec3 a, double s)
{
    return sv_vec3(a.x * s, a.y * s, a.z * s);
}
static inline SvVec3 sv_vec3_abs(SvVec3 a)
{
    return sv_vec3(fabs(a.x), fabs(a.y), fabs(a.z));
}
static inline double sv_vec3_dot(SvVec3 a, SvVec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
static inline double sv_vec3_length(SvVec3 a)
{
    return sqrt(sv_vec3_dot(a, a));
}
static inline double sv_vec3_distance(SvVec3 a, SvVec3 b)
{
    return sv_vec3_length(sv_vec3_sub(a, b));
}
static inline bool sv_vec3_equal(SvVec3 a, SvVec3 b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}
static inline bool sv_vec3_is_finite(SvVec3 a)
{
    return isfinite(a.x) && isfinite(a.y) && isfinite(a.z);
}

/* a + b * s */
static inline SvVec3 sv_vec3_add_scaled(SvVec3 a, SvVec3 b, double s)
{
    return sv_vec3_add(a, sv_vec3_scale(b, s));
}
static inline SvVec3 sv_vec3_mix(SvVec3 a, SvVec3 b, double t)
{
    return sv_vec3_add_scaled(a, sv_vec3_sub(b, a), t);
}

static inline SvVec3 sv_vec3_cross(SvVec3 a, SvVec3 b)
{
    return sv_vec3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

/* The zero vector stays as it is. */
static inline SvVec3 sv_vec3_unit(SvVec3 a)
{
    const double length = sv_vec3_length(a);
    return length > 0 ? sv_vec3_scale(a, 1 / length) : a;
}

static inline SvVec3 sv_vec3_min(SvVec3 a, SvVec3 b)
{
    return sv_vec3(a.x < b.x ? a.x : b.x, a.y < b.y ? a.y : b.y, a.z < b.z ? a.z : b.z);
}

static inline SvVec3 sv_vec3_max(SvVec3 a, SvVec3 b)
{
    return sv_vec3(a.x > b.x ? a.x : b.x, a.y > b.y ? a.y : b.y, a.z > b.z ? a.z : b.z);
}

static inline SvBounds sv_bounds_empty(void)
{
    return (SvBounds){sv_vec3(INFINITY, INFINITY, INFINITY), sv_vec3(-INFINITY, -INFINITY, -INFINITY)};
}

static inline bool sv_bounds_is_empty(SvBounds b)
{
    return !(b.min.x <= b.max.x && b.min.y <= b.max.y && b.min.z <= b.max.z);
}
static inline SvBounds sv_bounds_add(SvBounds b, SvVec3 p)
{
    return (SvBounds){sv_vec3_min(b.min, p), sv_vec3_max(b.max, p)};
}
static inline SvBounds sv_bounds_unite(SvBounds a, SvBounds b)
{
    return (SvBounds){sv_vec3_min(a.min, b.min), sv_vec3_max(a.max, b.max)};
}

static inline SvBounds sv_bounds_intersect(SvBounds a, SvBounds b)
{
    const SvBounds common = {sv_vec3_max(a.min, b.min), sv_vec3_min(a.max, b.max)};
    return sv_bounds_is_empty(common) ? sv_bounds_empty() : common;
}

static inline SvBounds sv_bounds_grow(SvBounds b, SvVec3 margin)
{
    return (SvBounds){sv_vec3_sub(b.min, margin), sv_vec3_add(b.max, margin)};
}
static inline SvVec3 sv_bounds_centre(SvBounds b)
{
    return sv_vec3_scale(sv_vec3_add(b.min, b.max), 0.5);
}
static inline SvVec3 sv_bounds_size(SvBounds b)
{
    return sv_vec3_sub(b.max, b.min);
}
static inline double sv_bounds_diagonal(SvBounds b)
{
    return sv_bounds_is_empty(b) ? 0 : sv_vec3_length(sv_bounds_size(b));
}

/* Bits 0, 1 and 2 of `corner` choose the high end of x, y and z. */
static inline SvVec3 sv_bounds_corner(SvBounds b, int corner)
{
    return sv_vec3(corner & 1 ? b.max.x : b.min.x, corner & 2 ? b.max.y : b.min.y,
                   corner & 4 ? b.max.z : b.min.z);
}
