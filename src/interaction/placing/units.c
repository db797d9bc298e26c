#include "interaction/placing/units.h"

#include "base/error.h"

/* In millimetres. A part of this size is taken as it is. */
#define LEAST_USUAL 5
#define MOST_USUAL 2000

/* Another unit is offered if it gives this size. */
#define LEAST_POSSIBLE 2
#define MOST_POSSIBLE 5000

static const SvLengthUnit units[SV_MOST_LIKELY_UNITS] = {
    {N_("Inches"), 25.4},
    {N_("Centimetres"), 10},
    {N_("Metres"), 1000},
    {N_("Micrometres"), 0.001},
};

size_t sv_units_likely(double size, const SvLengthUnit *likely[SV_MOST_LIKELY_UNITS])
{
    size_t count = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(units) && (size < LEAST_USUAL || size > MOST_USUAL); i++)
        if (size * units[i].millimetres >= LEAST_POSSIBLE && size * units[i].millimetres <= MOST_POSSIBLE)
            likely[count++] = &units[i];
    return count;
}
