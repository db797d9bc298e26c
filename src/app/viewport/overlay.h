/* Marks that tools draw over the picture. Each has a halo, so that it reads on any background. Points are in
 * the world, sizes in pixels, and what lies behind the eye is left out. */
#pragma once

#include "render/camera.h"

#include <gtk/gtk.h>

typedef enum {
    SV_INK_X,
    SV_INK_Y,
    SV_INK_Z,
    SV_INK_PLAIN,
    SV_INK_ACCENT,
    SV_INK_ACTIVE, /* under the pointer, or being dragged */
    SV_INK_SNAP,
} SvInk;

void sv_overlay_set_ink(cairo_t *cr, SvInk ink, double alpha);

/* Adds a line through the points to the path. */
void sv_overlay_trace(cairo_t *cr, const SvCamera *camera, const SvVec3 *points, size_t count, bool closed);

/* These two use up the path. */
void sv_overlay_stroke(cairo_t *cr, SvInk ink, double width);
void sv_overlay_fill(cairo_t *cr, SvInk ink, double alpha);

void sv_overlay_line(cairo_t *cr, const SvCamera *camera, SvVec3 from, SvVec3 to, SvInk ink, double width);
void sv_overlay_arrow(cairo_t *cr, const SvCamera *camera, SvVec3 from, SvVec3 to, SvInk ink);
void sv_overlay_dot(cairo_t *cr, const SvCamera *camera, SvVec3 point, SvInk ink, double radius);
void sv_overlay_square(cairo_t *cr, const SvCamera *camera, SvVec3 point, SvInk ink, double radius);

/* Plain text on a plate, centred on a point of the widget and kept inside it. */
void sv_overlay_label(cairo_t *cr, const SvCamera *camera, SvVec2 at, SvInk ink, const char *text);
