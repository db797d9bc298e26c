/* The base of the tools that work under a round brush, on whichever surface they are pressed on.
 *
 * A gesture is followed at once, but becomes a step only when the surface under it has been fetched. Until
 * then the pointer's events wait in a queue, so that nothing is lost while a long history is replayed. */
#pragma once

#include "app/deform/step-tool.h"
#include "model/steps/replay.h"

#define SV_TYPE_BRUSH_TOOL (sv_brush_tool_get_type())
G_DECLARE_DERIVABLE_TYPE(SvBrushTool, sv_brush_tool, SV, BRUSH_TOOL, SvStepTool)

/* It has all that a tool needs but hover(). A subclass that replaces any of it chains up. */
struct _SvBrushToolClass {
    SvStepToolClass parent_class;

    /* A gesture on the tool's site, whose surface is at hand. `point` is in the leaf's space. */
    void (*begin)(SvBrushTool *self, SvCanvas *canvas, const SvPointer *pointer, SvVec3 point);
    void (*move)(SvBrushTool *self, SvCanvas *canvas, const SvPointer *pointer);

    /* Before a gesture is committed, and after it has ended in any way. Both may be NULL. */
    void (*finish)(SvBrushTool *self, SvCanvas *canvas);
    void (*end)(SvBrushTool *self);

    /* Adds the tool's own controls to its bar, after the radius. */
    void (*add_options)(SvBrushTool *self, SvCanvas *canvas, GtkBox *bar);
};

/* Until the user sets a radius, it is this share of the size of the solid under the pointer. */
void sv_brush_tool_set_usual_radius(gpointer tool, double share);

/* Aims at the surface under the pointer, and finds the point there in the leaf's space. Returns NULL when
 * there is none, or while a gesture waits. */
const SvStepSite *sv_brush_tool_aim(gpointer tool, SvCanvas *canvas, const SvPointer *pointer, SvVec3 *point);

/* The tool's settings, with its radius in the space of its site. */
SvStep sv_brush_tool_new_step(gpointer tool);

/* During a gesture: the point of the surface that is nearest to `point`. Its rest position is rounded. */
SvAnchor sv_brush_tool_anchor(gpointer tool, SvCanvas *canvas, SvVec3 point);
