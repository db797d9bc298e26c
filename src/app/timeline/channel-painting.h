/* How the timeline's ruler, steps and keys look. */
#pragma once

#include "app/session.h"
#include "app/timeline/time-scale.h"
#include "interaction/timeline/dope-sheet.h"

#include <gtk/gtk.h>

typedef struct {
    SvSession *session;
    const SvDopeSheet *sheet;
    SvTimeScale scale;
    double ruler_top;
    const graphene_rect_t *band; /* that is being dragged out to select; may be NULL */
} SvChannelPicture;

/* Its cost follows the rows in the clip, and it fills each pixel once, however many items lie there. */
void sv_channels_paint(GtkWidget *widget, cairo_t *cr, const SvChannelPicture *picture);
