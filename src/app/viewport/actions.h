/* The "viewport" actions that move the camera, and change the look, the sections and the canvas's settings.
 * Their states follow the session. */
#pragma once

#include "app/viewport/navigator.h"

#define SV_TYPE_VIEWPORT_ACTIONS (sv_viewport_actions_get_type())
G_DECLARE_FINAL_TYPE(SvViewportActions, sv_viewport_actions, SV, VIEWPORT_ACTIONS, GSimpleActionGroup)

SvViewportActions *sv_viewport_actions_new(SvCanvas *canvas, SvNavigator *navigator);
