/* Shares out the pointer's events on the canvas among the tool in use, the section handles and the camera.
 *
 * Signal: "menu-wanted" (double x, double y), after a secondary click or the Menu key. */
#pragma once

#include "app/viewport/navigator.h"
#include "app/viewport/tools/tool.h"

#define SV_TYPE_GESTURES (sv_gestures_get_type())
G_DECLARE_FINAL_TYPE(SvGestures, sv_gestures, SV, GESTURES, GObject)

SvGestures *sv_gestures_new(SvCanvas *canvas, SvNavigator *navigator);

/* Returns false when the pointer is not on the canvas. */
bool sv_gestures_get_pointer(SvGestures *self, SvVec2 *at);

/* Cancels any drag. */
void sv_gestures_set_tool(SvGestures *self, SvTool *tool);

/* Cancels a drag, or else has the tool put away what it shows, or else drops the selection. Returns false
 * when there was none of these. */
bool sv_gestures_escape(SvGestures *self);
