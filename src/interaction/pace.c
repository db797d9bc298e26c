#include "interaction/pace.h"

#include <glib.h>

/* The gap between these keeps the resolution from hunting up and down. */
#define TOO_SLOW 50.0
#define QUICK_ENOUGH 36.0

static const double ladder[] = {4, 3, 2, 1.5, 1, 0.75, 0.5, 0.375};

double sv_pace_scale(const SvPace *pace, double full)
{
    return MIN(ladder[pace->step], full);
}

double sv_pace_estimate(const SvPace *pace, double scale)
{
    return pace->cost * scale * scale;
}

void sv_pace_record(SvPace *pace, double scale, double milliseconds)
{
    /* A slow frame may be noise, so it is averaged in; a quick one is believed at once. */
    const double cost = milliseconds / (scale * scale);
    pace->cost = pace->cost > 0 && cost > pace->cost ? (pace->cost + cost) / 2 : cost;

    while (pace->step + 1 < (int)G_N_ELEMENTS(ladder) &&
           sv_pace_estimate(pace, ladder[pace->step]) > TOO_SLOW)
        pace->step++;
    while (pace->step > 0 && sv_pace_estimate(pace, ladder[pace->step - 1]) < QUICK_ENOUGH)
        pace->step--;
}
