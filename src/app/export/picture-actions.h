/* The window's commands that export pictures and films. */
#pragma once

#include "app/viewport/viewport.h"

/* Gives `window` the actions "picture.export", "picture.film" and "picture.copy", and appends their items,
 * with "accel" attributes, to `menu`. `definitions` are for OpenSCAD; they may be NULL, and are copied. */
void sv_picture_actions_install(GtkWindow *window, SvViewport *viewport, const char *const *definitions,
                                GMenu *menu);
