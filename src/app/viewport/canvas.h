/* The picture in the viewport, and what a tool can ask about it. The answers are about the picture that is on
 * the screen, which may be a frame behind the session.
 *
 * Signal, with no arguments: "shown", when a new picture has arrived. */
#pragma once

#include "app/session.h"
#include "render/camera.h"

#include <gtk/gtk.h>

#define SV_TYPE_CANVAS (sv_canvas_get_type())
G_DECLARE_FINAL_TYPE(SvCanvas, sv_canvas, SV, CANVAS, GtkWidget)

SvSession *sv_canvas_get_session(SvCanvas *self);

/* Its pixels are the widget's. */
const SvCamera *sv_canvas_get_camera(SvCanvas *self);

/* Both are borrowed until the next picture. No tool is called before there is one. */
const SvScene *sv_canvas_get_scene(SvCanvas *self);
SvCaster *sv_canvas_get_caster(SvCanvas *self);

/* The visible face at a point of the widget. Its leaves are those of sv_canvas_get_scene(). */
bool sv_canvas_pick(SvCanvas *self, SvVec2 at, SvBoundary *boundary);
