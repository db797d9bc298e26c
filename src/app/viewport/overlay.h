/* Marks that tools draw over the picture. Each has a halo, so that it reads on any background. Points are in
 * the world, sizes in pixels, and what lies behind the eye is left out. */
#pragma once

#include "render/camera.h"

#include <gtk/gtk.h>

typedef enum {
    SV_OVERLAY_X,
    SV_OVERLAY_Y,
    SV_OVERLAY_Z,
    SV_OVERLAY_PLAIN,
    SV_OVERLAY_ACCENT,
    SV_OVERLAY_ACTIVE, /* under the pointer, or being dragged */
    SV_OVERLAY_SNAP,
} SvOverlayColour;

/* For an axis from 0 to 2. */
SvOverlayColour sv_overlay_axis_colour(int axis);

void sv_overlay_set_colour(cairo_t *cr, SvOverlayColour colour, double alpha);

/* Adds a line through the points to the path. */
void sv_overlay_trace(cairo_t *cr, const SvCamera *camera, const SvVec3 *points, size_t count, bool closed);

/* These two use up the path. */
void sv_overlay_stroke(cairo_t *cr, SvOverlayColour colour, double width);
void sv_overlay_fill(cairo_t *cr, SvOverlayColour colour, double alpha);

void sv_overlay_line(cairo_t *cr, const SvCamera *camera, SvVec3 from, SvVec3 to, SvOverlayColour colour,
                     double width);
void sv_overlay_arrow(cairo_t *cr, const SvCamera *camera, SvVec3 from, SvVec3 to, SvOverlayColour colour);
void sv_overlay_dot(cairo_t *cr, const SvCamera *camera, SvVec3 point, SvOverlayColour colour, double radius);
void sv_overlay_square(cairo_t *cr, const SvCamera *camera, SvVec3 point, SvOverlayColour colour,
                       double radius);

/* Plain text on a plate, centred on a point of the widget and kept inside it. */
void sv_overlay_label(cairo_t *cr, const SvCamera *camera, SvVec2 at, SvOverlayColour colour,
                      const char *text);

/* Says what the tool needs next, at the foot of the picture. */
void sv_overlay_hint(cairo_t *cr, const SvCamera *camera, const char *text);
