/* The way from a plane through a sketch to a solid, as the window's actions with the prefix "sketch".
 *
 * "plane" starts a sketch on a ground plane, and "edit" opens the selected one or the selected label. "pen",
 * "round", "offset", "import", "guide" and "axis" work in an open sketch. "extrude", "cut" and "revolve" make
 * it a solid, which "effect" and "through" then change; "effect" takes a label too. "done" ends it all. */
#pragma once

#include "app/sketch/bar.h"
#include "app/sketch/height-arrow.h"

#define SV_TYPE_SKETCH_WORKFLOW (sv_sketch_workflow_get_type())
G_DECLARE_FINAL_TYPE(SvSketchWorkflow, sv_sketch_workflow, SV, SKETCH_WORKFLOW, GSimpleActionGroup)

/* A double click on a sketch or a label in the canvas opens it. The canvas's window gets the actions. */
SvSketchWorkflow *sv_sketch_workflow_new(SvCanvas *canvas, SvSketchEditor *editor, SvSketchBar *bar);

SvSketchStage sv_sketch_workflow_stage(SvSketchWorkflow *self);

/* For the stage of sizing. It lasts as long as the workflow. */
SvHeightArrow *sv_sketch_workflow_arrow(SvSketchWorkflow *self);

/* As sv_sketch_editor_start(), and turns the view. */
void sv_sketch_workflow_start(SvSketchWorkflow *self, const SvAffine *frame, const SvFace *face);

/* Closes any sketch, and turns the view back. */
void sv_sketch_workflow_leave(SvSketchWorkflow *self);
