/* Where the timeline's ruler, steps and keys are, and how they look. */
#pragma once

#include "app/session.h"
#include "interaction/channels.h"

#include <gtk/gtk.h>

enum {
    SV_RULER_HEIGHT = 20,
    SV_CHANNEL_HEIGHT = 22,
    SV_CHANNEL_TITLE_WIDTH = 96,
};

/* From times to the widget's x, and back. */
typedef struct {
    double seconds; /* that the widget spans */
    double width;
} SvTimeScale;

/* Leaves room beyond the end and the present time, where new keys can go. */
SvTimeScale sv_time_scale_fit(SvSession *session, double width);
double sv_time_scale_x(SvTimeScale scale, double time);
double sv_time_scale_time(SvTimeScale scale, double x);

/* Draws the ruler at `ruler_top`, over an array of SvChannel of the session's document. */
void sv_channels_paint(GtkWidget *widget, cairo_t *cr, SvSession *session, const GArray *channels,
                       SvTimeScale scale, double ruler_top);
