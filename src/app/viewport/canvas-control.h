/* The side of the canvas that the viewport's own parts use. */
#pragma once

#include "app/viewport/canvas.h"
#include "app/viewport/painting/rendering.h"
#include "interaction/drag.h"

typedef struct {
    bool grid;
    bool hides_selection; /* its outline would hide what a brush does */
    bool full_size;       /* never lower the resolution */
    SvEngineParams engine;
    SvSnapping snapping;
    bool own_axes; /* handles follow the selection's axes, not the world's */
} SvCanvasSettings;

typedef void (*SvOverlayFunc)(cairo_t *cr, gpointer owner);

SvCanvas *sv_canvas_new(SvSession *session);

SvCanvasSettings sv_canvas_get_settings(SvCanvas *self);
void sv_canvas_set_settings(SvCanvas *self, SvCanvasSettings settings);

/* Builds the scene again, for meshes that have been given new surfaces. */
void sv_canvas_rebuild(SvCanvas *self);

/* `draw` is called over each picture, in the widget's pixels. */
void sv_canvas_set_overlay(SvCanvas *self, SvOverlayFunc draw, gpointer owner);

/* NULL before the first picture. Borrowed until the next. */
const SvRendering *sv_canvas_get_rendering(SvCanvas *self);

/* Whether the picture shows the session's document, time and selection as they are now. */
bool sv_canvas_is_current(SvCanvas *self);

/* Whether the picture is the final one for all that has been asked, the camera and the settings included. */
bool sv_canvas_is_at_rest(SvCanvas *self);
