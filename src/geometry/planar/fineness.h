/* How finely curves are divided: OpenSCAD's $fn, $fa and $fs. */
#pragma once

#include <math.h>

typedef struct {
    double count;  /* of a circle's sides; when it is not positive, the other two decide */
    double angle;  /* the least that a side spans, in degrees */
    double length; /* the least that a side measures */
} SvFineness;

#define SV_DEFAULT_FINENESS ((SvFineness){0, 12, 2})

/* The sides of a whole circle: a whole number, at least 3, and possibly too large for an int. */
static inline double sv_fineness_sides(SvFineness fineness, double radius)
{
    if (radius < 0x1p-20 || !isfinite(fineness.count))
        return 3;
    if (fineness.count > 0)
        return fmax(3, floor(fineness.count));
    return ceil(
        fmax(5, fmin(360 / fmax(fineness.angle, 0.01), radius * 2 * M_PI / fmax(fineness.length, 0.01))));
}
