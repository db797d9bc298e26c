/* Guesses that a mesh file, which has no units, was not made in millimetres. */
#pragma once

#include <stddef.h>

typedef struct {
    const char *name; /* to be translated */
    double millimetres;
} SvLengthUnit;

enum {
    SV_MOST_LIKELY_UNITS = 4
};

/* For a part whose longest side reads `size`, the units that would make it a plausible size. There are none
 * when it has one as it is. Returns how many. */
size_t sv_units_likely(double size, const SvLengthUnit *likely[SV_MOST_LIKELY_UNITS]);
