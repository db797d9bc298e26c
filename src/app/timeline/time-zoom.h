/* Which times the timeline shows: all of a session's, with room after them for new keys, until it is zoomed
 * in. It is the adjustment of a scrollbar, in seconds, and keeps the session's time in sight. */
#pragma once

#include "app/session.h"
#include "interaction/timeline/channels.h"

#include <gtk/gtk.h>

#define SV_TYPE_TIME_ZOOM (sv_time_zoom_get_type())
G_DECLARE_FINAL_TYPE(SvTimeZoom, sv_time_zoom, SV, TIME_ZOOM, GtkAdjustment)

SvTimeZoom *sv_time_zoom_new(SvSession *session);

SvSpan sv_time_zoom_get_span(SvTimeZoom *self);
bool sv_time_zoom_shows_all(SvTimeZoom *self);

/* Each stops at the ends of the timeline. */
void sv_time_zoom_show(SvTimeZoom *self, SvSpan span);
void sv_time_zoom_scale(SvTimeZoom *self, double factor, double fixed_time);

/* While it is held, as during a drag, it does not follow the session. */
void sv_time_zoom_hold(SvTimeZoom *self, bool held);
