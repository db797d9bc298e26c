/* The widget that shows a session's solid, with its own toolbars and shortcuts. Its actions have the prefix
 * "viewport", and work anywhere in the window that holds it. */
#pragma once

#include "app/viewport/canvas.h"
#include "render/engine.h"

#define SV_TYPE_VIEWPORT (sv_viewport_get_type())
G_DECLARE_FINAL_TYPE(SvViewport, sv_viewport, SV, VIEWPORT, GtkWidget)

/* A secondary click opens `edit_menu`. */
GtkWidget *sv_viewport_new(SvSession *session, GMenuModel *edit_menu);
SvSession *sv_viewport_get_session(SvViewport *self);
SvCanvas *sv_viewport_get_canvas(SvViewport *self);

/* Where in the canvas the user points: at the pointer, or where the menu of edits was opened. Returns false
 * when that is not on the picture. */
bool sv_viewport_get_aim(SvViewport *self, SvVec2 *at);

/* The viewport's commands, for a "View" submenu. Borrowed. */
GMenuModel *sv_viewport_get_menu(SvViewport *self);

/* What the user chose to draw with, so that an exported picture can match. */
SvEngineParams sv_viewport_get_engine_params(SvViewport *self);
