#include "formats/csg/rounding.h"

#include "formats/rounding.h"

enum {
    PRINTED_DIGITS = 6
};

double sv_csg_half_unit(double number, uint32_t digits)
{
    return sv_half_unit(number, (int)MAX(digits, PRINTED_DIGITS));
}

static bool is_multiple(double number, double step)
{
    return fmod(number, step) == 0;
}

bool sv_csg_looks_rounded(const SvCsgValue *value)
{
    for (size_t i = 0; i < sv_csg_length(value); i++)
        if (sv_csg_looks_rounded(&value->items[i]))
            return true;
    return value->type == SV_CSG_NUMBER && value->digits >= 5 &&
           (value->digits > 5 || !is_multiple(value->number, 0.25));
}

double sv_csg_rounding(const SvCsgValue *number, bool beside_rounded)
{
    if (number->type != SV_CSG_NUMBER || number->digits < 3)
        return 0;
    /* One rounded number in a hundred is left with four digits. Below 100, doubting them costs little. */
    const double value = number->number;
    const bool doubted = sv_csg_looks_rounded(number) || (beside_rounded && !is_multiple(value, 1)) ||
                         (number->digits == 4 && fabs(value) < 100 && !is_multiple(value, 0.125));
    return doubted ? sv_csg_half_unit(value, number->digits) : 0;
}

SvVec3 sv_csg_points_rounding(const SvCsgValue *points)
{
    const bool rounded = sv_csg_looks_rounded(points);
    SvVec3 error = {0};
    for (size_t i = 0; i < sv_csg_length(points); i++)
        for (int axis = 0; axis < 3; axis++)
            error.at[axis] =
                fmax(error.at[axis], sv_csg_rounding(sv_csg_item(&points->items[i], axis), rounded));
    return error;
}
