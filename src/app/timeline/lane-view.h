/* The ruler and the lanes of the timeline. Dragging scrubs, moves a key, or moves the end of a step; a click
 * selects a step or goes to a key, and the secondary button edits a key. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define SV_TYPE_LANE_VIEW (sv_lane_view_get_type())
G_DECLARE_FINAL_TYPE(SvLaneView, sv_lane_view, SV, LANE_VIEW, GtkWidget)

/* `scroll` is the vertical adjustment of the scrolled window that will hold it, so that the ruler can stay.
 */
GtkWidget *sv_lane_view_new(SvSession *session, GtkAdjustment *scroll);

/* Whether anything has a lane. */
bool sv_lane_view_has_lanes(SvLaneView *self);
