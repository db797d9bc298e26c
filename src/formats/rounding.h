/* How far the numbers in a file may lie from what their author meant.
 *
 * A number that stops well short of its format's precision, such as 2.5 among numbers like 66.6667, is taken
 * to be exact. Otherwise every thin wall in a large, tidy model would count as flush faces. */
#pragma once

#include "formats/text.h"
#include "geometry/vector.h"

/* Half a unit in the last of `precision` significant digits; 0 for 0 and for what is not finite. */
double sv_half_unit(double number, int precision);

/* For a number from a program that is known to print `precision` significant digits. */
double sv_number_error(const SvNumber *number, int precision);

/* Gathers the coordinates of a file whose precision has to be inferred. Start from all zeros. */
typedef struct {
    SvVec3 largest_printed, largest_float; /* among the numbers that look rounded */
    int most_digits, finest_place;
    bool beyond_float; /* some number is more precise than a float */
} SvRounding;

void sv_rounding_add_printed(SvRounding *rounding, int axis, const SvNumber *number);
void sv_rounding_add_float(SvRounding *rounding, int axis, float value);

/* A bound along each axis, as for SvMesh.error. */
SvVec3 sv_rounding_error(const SvRounding *rounding);
