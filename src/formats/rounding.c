#include "formats/rounding.h"

#include <float.h>
#include <stdint.h>
#include <string.h>

enum {
    USUAL_PRECISION = 6,    /* printf's default; shorter numbers were typed by someone */
    SPARE_DIGITS = 2,       /* a rounded number ends in this many zeros once in a hundred times */
    SPARE_FLOAT_BITS = 0xFF /* the same for a float, once in 256 times */
};

double sv_half_unit(double number, int precision)
{
    return isnormal(number) ? 0.5 * pow(10, floor(log10(fabs(number))) + 1 - precision) : 0;
}

double sv_number_error(const SvNumber *number, int precision)
{
    if (number->digits <= precision - SPARE_DIGITS)
        return 0;
    return sv_half_unit(number->value, MAX(precision, number->digits));
}

void sv_rounding_add_printed(SvRounding *rounding, int axis, const SvNumber *number)
{
    if (number->digits <= USUAL_PRECISION - SPARE_DIGITS)
        return;
    const double size = fabs(number->value);
    rounding->largest_printed.at[axis] = MAX(rounding->largest_printed.at[axis], size);
    rounding->most_digits = MAX(rounding->most_digits, number->digits);
    rounding->finest_place = MIN(rounding->finest_place, number->last_place);
    if (number->digits > FLT_DECIMAL_DIG && !rounding->beyond_float)
        rounding->beyond_float =
            size > FLT_MAX || fabs((float)size - size) > pow(10, number->last_place) + size * DBL_EPSILON;
}

void sv_rounding_add_float(SvRounding *rounding, int axis, float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    if (bits & SPARE_FLOAT_BITS)
        rounding->largest_float.at[axis] = MAX(rounding->largest_float.at[axis], fabsf(value));
}

/* A file has a fixed number of significant digits or of decimals. Under the wrong guess the error comes out
 * too small, so the larger of the two is right. Most programs that print few digits held floats before. */
static double printed_error(const SvRounding *rounding, double largest)
{
    if (largest == 0 || rounding->most_digits < USUAL_PRECISION)
        return 0;
    const double printing =
        fmax(sv_half_unit(largest, rounding->most_digits), 0.5 * pow(10, MIN(rounding->finest_place, 0)));
    return printing + (rounding->beyond_float ? 0 : largest * FLT_EPSILON);
}

SvVec3 sv_rounding_error(const SvRounding *rounding)
{
    SvVec3 error;
    for (int axis = 0; axis < 3; axis++)
        error.at[axis] = fmax(printed_error(rounding, rounding->largest_printed.at[axis]),
                              rounding->largest_float.at[axis] * FLT_EPSILON);
    return error;
}
