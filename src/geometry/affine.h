/* Affine maps of space, and angles in degrees. */
#pragma once

#include "geometry/vector.h"

/* Three rows, with the translation in the last column. */
typedef struct {
    double m[3][4];
} SvAffine;

/* Exact at multiples of 30 and 90 degrees wherever the value is 0, 1/2 or 1. */
double sv_sin_degrees(double degrees);
double sv_cos_degrees(double degrees);

SvAffine sv_affine_identity(void);
SvAffine sv_affine_translation(SvVec3 offset);
SvAffine sv_affine_scaling(SvVec3 factors);
SvAffine sv_affine_rotation(SvVec3 degrees); /* about X, then Y, then Z */
SvAffine sv_affine_rotation_about(SvVec3 axis, double degrees);
SvAffine sv_affine_mirror(SvVec3 normal); /* in the plane through the origin */

/* The map that applies `inner` first. */
SvAffine sv_affine_multiply(const SvAffine *outer, const SvAffine *inner);
double sv_affine_determinant(const SvAffine *affine);
bool sv_affine_equal(const SvAffine *a, const SvAffine *b);
bool sv_affine_is_identity(const SvAffine *affine);
bool sv_affine_is_translation(const SvAffine *affine);
SvAffine sv_affine_linear_part(const SvAffine *affine);

/* Of the two sets of angles for which sv_affine_rotation() has these columns, the smaller. */
SvVec3 sv_rotation_degrees(const SvVec3 columns[3]);

/* Returns false, leaving `inverse` alone, when the map is singular or not finite. */
bool sv_affine_invert(const SvAffine *affine, SvAffine *inverse);

SvBounds sv_affine_bounds(const SvAffine *affine, SvBounds bounds);

/* The half-widths of the box that holds the image of a box with half-widths `extent`. */
SvVec3 sv_affine_extent(const SvAffine *affine, SvVec3 extent);

static inline SvVec3 sv_affine_direction(const SvAffine *affine, SvVec3 v)
{
    const double(*m)[4] = affine->m;
    return sv_vec3(m[0][0] * v.x + m[0][1] * v.y + m[0][2] * v.z,
                   m[1][0] * v.x + m[1][1] * v.y + m[1][2] * v.z,
                   m[2][0] * v.x + m[2][1] * v.y + m[2][2] * v.z);
}

static inline SvVec3 sv_affine_column(const SvAffine *affine, int column)
{
    return sv_vec3(affine->m[0][column], affine->m[1][column], affine->m[2][column]);
}

static inline SvVec3 sv_affine_point(const SvAffine *affine, SvVec3 p)
{
    return sv_vec3_add(sv_affine_direction(affine, p), sv_affine_column(affine, 3));
}

/* Carries a normal through the map whose inverse is given. The result is not of unit length. */
static inline SvVec3 sv_affine_normal(const SvAffine *inverse, SvVec3 n)
{
    return sv_vec3(sv_vec3_dot(sv_affine_column(inverse, 0), n), sv_vec3_dot(sv_affine_column(inverse, 1), n),
                   sv_vec3_dot(sv_affine_column(inverse, 2), n));
}
