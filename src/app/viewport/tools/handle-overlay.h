/* Draws handles, and what a drag on one has done. */
#pragma once

#include "app/viewport/canvas-control.h"
#include "app/viewport/overlay.h"
#include "app/viewport/tools/tool.h"

void sv_overlay_handle(cairo_t *cr, const SvCamera *camera, const SvHandle *handle, SvOverlayColour colour);

/* The handle where it is now, the faces that are flush, and the numbers. `at` is the pointer. */
void sv_overlay_drag(cairo_t *cr, const SvCamera *camera, const SvDrag *drag, SvVec2 at);

/* A length with its unit, for a label. */
char *sv_length_to_string(double millimetres);

/* What the user has switched on, unless Ctrl is held. */
SvSnapping sv_snapping_for(SvCanvas *canvas, const SvPointer *pointer);
