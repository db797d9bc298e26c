/* The options of the document's look: lines, effects, slices and background. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define SV_TYPE_LOOK_PANEL (sv_look_panel_get_type())
G_DECLARE_FINAL_TYPE(SvLookPanel, sv_look_panel, SV, LOOK_PANEL, GtkGrid)

GtkWidget *sv_look_panel_new(SvSession *session);
