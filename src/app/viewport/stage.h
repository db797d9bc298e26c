/* The picture in the viewport, and what a tool can ask about it. The answers are about the picture that is on
 * the screen, which may be a frame behind the session.
 *
 * Signal, with no arguments: "shown", when a new picture has arrived. */
#pragma once

#include "app/session.h"
#include "render/camera.h"

#include <gtk/gtk.h>

#define SV_TYPE_STAGE (sv_stage_get_type())
G_DECLARE_FINAL_TYPE(SvStage, sv_stage, SV, STAGE, GtkWidget)

SvSession *sv_stage_get_session(SvStage *self);

/* Its pixels are the widget's. */
const SvCamera *sv_stage_get_camera(SvStage *self);

/* Both are borrowed until the next picture. No tool is called before there is one. */
const SvScene *sv_stage_get_scene(SvStage *self);
SvCaster *sv_stage_get_caster(SvStage *self);

/* The visible face at a point of the widget. Its leaves are those of sv_stage_get_scene(). */
bool sv_stage_pick(SvStage *self, SvVec2 at, SvBoundary *boundary);
