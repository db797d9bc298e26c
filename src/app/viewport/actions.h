/* The "view" actions that move the camera, and change the look, the sections and the stage's settings. Their
 * states follow the session. */
#pragma once

#include "app/viewport/navigator.h"

#define SV_TYPE_VIEW_ACTIONS (sv_view_actions_get_type())
G_DECLARE_FINAL_TYPE(SvViewActions, sv_view_actions, SV, VIEW_ACTIONS, GSimpleActionGroup)

SvViewActions *sv_view_actions_new(SvStage *stage, SvNavigator *navigator);
