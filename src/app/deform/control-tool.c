#include "app/deform/control-tool.h"

#include "app/deform/mirror-chooser.h"
#include "app/viewport/controls.h"
#include "app/viewport/tools/handle-overlay.h"
#include "base/error.h"
#include "interaction/sculpting/point-pick.h"
#include "model/spline.h"
#include "model/steps/step-edit.h"

enum {
    MOST_DRAWN_POINTS = 3000 /* with more, only the one under the pointer shows */
};

struct _SvControlTool {
    SvStepTool parent_instance;
    uint32_t point; /* under the pointer, or being dragged */
    SvDrag drag;
};

G_DEFINE_FINAL_TYPE(SvControlTool, sv_control_tool, SV_TYPE_STEP_TOOL)

SvTool *sv_control_tool_new(void)
{
    return g_object_new(SV_TYPE_CONTROL_TOOL, NULL);
}

/* The selected leaf's control points in the world, with any preview, or NULL when it has none. */
static SvMesh *world_points(SvControlTool *self, SvCanvas *canvas)
{
    SvSession *session = sv_canvas_get_session(canvas);
    const SvNode *leaf = sv_session_get_selected_node(session);
    const SvStepSite *site =
        leaf && sv_node_is_spline(leaf) ? sv_step_tool_aim(self, canvas, leaf, NULL) : NULL;
    if (!site)
        return NULL;
    g_auto(SvControls) controls =
        sv_spline_controls(leaf, sv_steps_insertion_index(leaf->steps, sv_session_get_time(session)));
    sv_mesh_transform(controls.mesh, &site->to_world);
    return sv_mesh_ref(controls.mesh);
}

static uint32_t find_point(const SvMesh *points, const SvCamera *camera, SvVec2 at)
{
    return points ? sv_pick_point(points->vertices, points->vertex_count, camera, at) : SV_NO_POINT;
}

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvControlTool *self = SV_CONTROL_TOOL(tool);
    g_autoptr(SvMesh) points = pointer ? world_points(self, canvas) : NULL;
    self->point = pointer ? find_point(points, sv_canvas_get_camera(canvas), pointer->at) : SV_NO_POINT;
}

static bool press(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvControlTool *self = SV_CONTROL_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    g_autoptr(SvMesh) points = world_points(self, canvas);
    self->point = find_point(points, camera, pointer->at);
    if (self->point == SV_NO_POINT)
        return false;
    const SvHandle handle = {SV_HANDLE_TILE, .anchor = points->vertices[self->point],
                             .direction = camera->forward, .across = {camera->right, camera->up}};
    self->drag = sv_drag_begin(&handle, camera, pointer->at, NULL);
    return true;
}

static void drag(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvControlTool *self = SV_CONTROL_TOOL(tool);
    if (!sv_drag_update(&self->drag, pointer->at, (SvSnapping){0}))
        return;
    SvStep step = *sv_step_tool_settings(self);
    step.point = self->point;
    step.offset = sv_step_site_offset(sv_step_tool_site(self), &self->drag,
                                      sv_affine_column(&self->drag.motion.map, 3));
    sv_step_tool_preview(self, canvas, &step);
}

static void draw_cage(cairo_t *cr, const SvCamera *camera, const SvNode *leaf, const SvMesh *points)
{
    g_autoptr(GArray) ends = sv_spline_cage(leaf);
    for (guint i = 0; i < ends->len; i += 2) {
        const SvVec3 edge[2] = {points->vertices[g_array_index(ends, uint32_t, i)],
                                points->vertices[g_array_index(ends, uint32_t, i + 1)]};
        sv_overlay_trace(cr, camera, edge, 2, false);
    }
    sv_overlay_stroke(cr, SV_OVERLAY_PLAIN, 0.75);
    for (size_t i = 0; i < points->vertex_count; i++)
        sv_overlay_dot(cr, camera, points->vertices[i], SV_OVERLAY_ACCENT, 3.5);
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    SvControlTool *self = SV_CONTROL_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    g_autoptr(SvMesh) points = world_points(self, canvas);
    if (!points) {
        sv_overlay_hint(cr, camera, _("Click a subdivision or NURBS surface, or add one"));
        return;
    }
    if (points->vertex_count <= MOST_DRAWN_POINTS)
        draw_cage(cr, camera, sv_session_get_selected_node(sv_canvas_get_session(canvas)), points);
    if (self->point < points->vertex_count)
        sv_overlay_dot(cr, camera, points->vertices[self->point], SV_OVERLAY_ACTIVE, 5.5);
}

static GtkWidget *create_options(SvTool *tool, SvCanvas *canvas)
{
    return sv_control_row(3, sv_mirror_chooser_new(tool, canvas), sv_step_tool_create_settings(tool), NULL);
}

static void sv_control_tool_class_init(SvControlToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    tool->hover = hover;
    tool->press = press;
    tool->drag = drag;
    tool->draw = draw;
    tool->create_options = create_options;
}

static void sv_control_tool_init(SvControlTool *self)
{
    self->point = SV_NO_POINT;
    *sv_step_tool_settings(self) = sv_gesture_step_new(SV_STEP_CONTROL);
}
