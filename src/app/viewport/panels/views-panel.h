/* The standard views, and those that are saved in the document. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

#define SV_TYPE_VIEWS_PANEL (sv_views_panel_get_type())
G_DECLARE_FINAL_TYPE(SvViewsPanel, sv_views_panel, SV, VIEWS_PANEL, GtkBox)

GtkWidget *sv_views_panel_new(SvSession *session);
