/* The base of the tools whose gestures are deformation steps. It previews the step, makes it one undo entry,
 * keeps the time at its end, and draws its imprint. Whatever needs the history replayed is left to other
 * threads. */
#pragma once

#include "app/viewport/tools/tool.h"
#include "interaction/sculpting/gesture.h"

#define SV_TYPE_STEP_TOOL (sv_step_tool_get_type())
G_DECLARE_DERIVABLE_TYPE(SvStepTool, sv_step_tool, SV, STEP_TOOL, SvTool)

/* It has release(), cancel(), chosen() and draw(). A subclass that replaces one chains up. */
struct _SvStepToolClass {
    SvToolClass parent_class;

    /* It is time to ask sv_step_tool_surface() again. May be NULL. */
    void (*surface_fetched)(SvStepTool *self, SvCanvas *canvas);
};

/* The step that each gesture starts from: what the user has set. */
SvStep *sv_step_tool_settings(gpointer tool);

/* A button for the tool's bar that opens those settings. */
GtkWidget *sv_step_tool_create_settings(gpointer tool);

/* Aims at a node as `to_world` places it, or for NULL as the tree does. Returns NULL when it can take no
 * step. During a gesture, the site stays where that began. */
const SvStepSite *sv_step_tool_aim(gpointer tool, SvCanvas *canvas, const SvNode *node,
                                   const SvAffine *to_world);
const SvStepSite *sv_step_tool_site(gpointer tool);

/* The surface at the site, before the new step. It is NULL while another thread fetches it, and the overlay
 * is drawn again after that. Borrowed until the site moves. */
SvDeformedMesh *sv_step_tool_surface(gpointer tool, SvCanvas *canvas);

/* Of a surface's triangles, without the vertices that a fuse has left unused. */
SvBounds sv_step_tool_bounds(const SvDeformedMesh *surface);

/* Shows `step` at the site. The first call begins a gesture, which release() commits. */
void sv_step_tool_preview(gpointer tool, SvCanvas *canvas, const SvStep *step);

/* The same, but it takes the place of the step before the site. */
void sv_step_tool_amend(gpointer tool, SvCanvas *canvas, const SvStep *step);

/* As in interaction/sculpting/gesture.h. They show with the next preview. */
void sv_step_tool_add_part(gpointer tool, SvCanvas *canvas, const SvStep *part);
void sv_step_tool_drop_parts(gpointer tool);

/* A whole gesture at once, for a button. */
void sv_step_tool_commit(gpointer tool, SvCanvas *canvas, const SvStep *step);

/* The step that is being previewed, or NULL. */
const SvStep *sv_step_tool_live_step(gpointer tool);

/* Draws what a magnet `step` would take hold of at `point`, in the leaf's space. NULL stops that. */
void sv_step_tool_imprint(gpointer tool, SvCanvas *canvas, const SvStep *step, SvVec3 point);

/* Says that the surface is being fetched. */
void sv_step_tool_draw_waiting(SvCanvas *canvas, cairo_t *cr);

/* For a tool that works on the selection: says why it has nothing to show. */
void sv_step_tool_draw_selection_hint(gpointer tool, SvCanvas *canvas, cairo_t *cr);
