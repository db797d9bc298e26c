/* The bar below the viewport that plays a session and shows its steps and keyframes. Its keys work anywhere
 * in the window. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define SV_TYPE_TIMELINE (sv_timeline_get_type())
G_DECLARE_FINAL_TYPE(SvTimeline, sv_timeline, SV, TIMELINE, GtkBox)

GtkWidget *sv_timeline_new(SvSession *session);
