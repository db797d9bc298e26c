/* The widget that shows a session's solid, with its own toolbars and shortcuts. Its actions have the prefix
 * "viewport", and work anywhere in the window that holds it. */
#pragma once

#include "app/session.h"
#include "render/engine.h"

#include <gtk/gtk.h>

#define SV_TYPE_VIEWPORT (sv_viewport_get_type())
G_DECLARE_FINAL_TYPE(SvViewport, sv_viewport, SV, VIEWPORT, GtkWidget)

GtkWidget *sv_viewport_new(SvSession *session);
SvSession *sv_viewport_get_session(SvViewport *self);

/* The viewport's commands, for a "View" submenu. Borrowed. */
GMenuModel *sv_viewport_get_menu(SvViewport *self);

/* What the user chose to draw with, so that an exported picture can match. */
SvEngineParams sv_viewport_get_engine_params(SvViewport *self);
