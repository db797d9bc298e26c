/* The window's commands that export pictures and films. */
#pragma once

#include "app/documents/scad-inputs.h"
#include "app/viewport/viewport.h"

/* Gives `window` the actions "picture.export", "picture.film" and "picture.copy", and appends their items,
 * with "accel" attributes, to `menu`. `inputs` last as long as the window. */
void sv_picture_actions_install(GtkWindow *window, SvViewport *viewport, SvScadInputs *inputs, GMenu *menu);
