/* Moves a session's camera: under the pointer, and in a glide to another view. It never edits the document.
 * Points are in the canvas's pixels. */
#pragma once

#include "app/viewport/canvas.h"

#define SV_TYPE_NAVIGATOR (sv_navigator_get_type())
G_DECLARE_FINAL_TYPE(SvNavigator, sv_navigator, SV, NAVIGATOR, GObject)

SvNavigator *sv_navigator_new(SvCanvas *canvas);

/* A drag takes hold of what is at `at`, or with NULL of the target. `displacement` is from where it began. */
void sv_navigator_grab(SvNavigator *self, const SvVec2 *at);
void sv_navigator_orbit(SvNavigator *self, SvVec2 displacement);
void sv_navigator_pan(SvNavigator *self, SvVec2 displacement);
void sv_navigator_cancel(SvNavigator *self);

/* What the drag holds. */
SvVec3 sv_navigator_get_pivot(SvNavigator *self);

/* Shows `factor` times as much about `at`, or with NULL about the target. */
void sv_navigator_zoom(SvNavigator *self, const SvVec2 *at, double factor);

void sv_navigator_set_orthographic(SvNavigator *self, bool orthographic);

/* These glide. */
void sv_navigator_go_to(SvNavigator *self, const SvViewpoint *viewpoint);
void sv_navigator_look_from(SvNavigator *self, SvVec3 direction);
void sv_navigator_turn(SvNavigator *self, double around, double upward);
void sv_navigator_fit(SvNavigator *self, bool selection);

/* Ends any glide where it is. */
void sv_navigator_stop(SvNavigator *self);
