#include "app/timeline/time-scale.h"

#include "app/timeline/player.h"
#include "output/animation.h"

#define SNAP_PIXELS 3.0

static double pixels_per_second(SvTimeScale scale)
{
    return fmax(1, scale.width - SV_CHANNEL_TITLE_WIDTH - 2 * SV_TIME_MARGIN) /
           (scale.span.end - scale.span.start);
}

double sv_time_scale_x(SvTimeScale scale, double time)
{
    return SV_CHANNEL_TITLE_WIDTH + SV_TIME_MARGIN + (time - scale.span.start) * pixels_per_second(scale);
}

double sv_time_scale_time(SvTimeScale scale, double x)
{
    return scale.span.start + (x - SV_CHANNEL_TITLE_WIDTH - SV_TIME_MARGIN) / pixels_per_second(scale);
}

double sv_time_scale_unit(SvTimeScale scale, double pixels)
{
    const double least = pixels / pixels_per_second(scale), power = pow(10, ceil(log10(least)));
    return power / 5 >= least ? power / 5 : power / 2 >= least ? power / 2 : power;
}

double sv_time_scale_snap(SvTimeScale scale, double time, bool by_frames)
{
    const double unit = sv_time_scale_unit(scale, SNAP_PIXELS);
    if (by_frames && unit < 2 / SV_DEFAULT_FPS)
        return sv_nearest_frame(time);
    return unit < 1 ? round(time / unit) / round(1 / unit) : round(time / unit) * unit;
}
