/* Where the timeline's times and lanes are, in the pixels of its channel editor. */
#pragma once

#include "interaction/timeline/channels.h"

enum {
    SV_RULER_HEIGHT = 20,
    SV_CHANNEL_HEIGHT = 22, /* of one lane */
    SV_CHANNEL_TITLE_WIDTH = 112,
    SV_TIME_MARGIN = 14, /* beside the times, where a handle has room */
};

typedef struct {
    SvSpan span;  /* that shows */
    double width; /* of the widget */
} SvTimeScale;

double sv_time_scale_x(SvTimeScale scale, double time);
double sv_time_scale_time(SvTimeScale scale, double x);

/* The shortest of 1, 2, 5, 10 and so on, in seconds or any fraction of ten, that is this many pixels long. */
double sv_time_scale_unit(SvTimeScale scale, double pixels);

/* The nearest time that a drag can choose, which is round, or with `by_frames` a frame's. */
double sv_time_scale_snap(SvTimeScale scale, double time, bool by_frames);

static inline double sv_lane_top(size_t lane)
{
    return SV_RULER_HEIGHT + (double)lane * SV_CHANNEL_HEIGHT;
}

/* The first lane, for any height above it. */
static inline size_t sv_lane_at(double y)
{
    return (size_t)fmax(0, (y - SV_RULER_HEIGHT) / SV_CHANNEL_HEIGHT);
}
