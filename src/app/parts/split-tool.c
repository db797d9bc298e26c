#include "app/parts/split-tool.h"

#include "app/deform/step-editor.h"
#include "app/tree/commands.h"
#include "app/viewport/controls.h"
#include "app/viewport/tools/handle-overlay.h"
#include "base/error.h"
#include "interaction/splitting.h"
#include "model/placement.h"
#include "model/tree.h"

static const char *const direction_labels[] = {N_("Across X"), N_("Across Y"), N_("Across Z"), NULL};

struct _SvSplitTool {
    SvTool parent_instance;
    GtkDropDown *direction; /* its rows are the axes */

    /* Under the pointer */
    SvNodeId part; /* 0 for none */
    SvBounds bounds;
    SvPlane plane;
    SvVec2 at;
};

G_DEFINE_FINAL_TYPE(SvSplitTool, sv_split_tool, SV_TYPE_TOOL)

SvTool *sv_split_tool_new(void)
{
    return g_object_new(SV_TYPE_SPLIT_TOOL, NULL);
}

static int axis_of(const SvSplitTool *self)
{
    return (int)gtk_drop_down_get_selected(self->direction);
}

static SvBounds bound_part(const SvScene *scene, uint32_t leaf)
{
    uint32_t node = scene->leaves[leaf].node;
    const bool has_parts = scene->nodes[0].operation == SV_OPERATOR_UNION;
    while (node > 0 && !(has_parts && scene->nodes[node].parent == 0))
        node = scene->nodes[node].parent;
    return scene->nodes[node].bounds;
}

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvSplitTool *self = SV_SPLIT_TOOL(tool);
    SvBoundary hit;
    self->part = 0;
    if (!pointer || !sv_canvas_pick(canvas, pointer->at, &hit) || hit.material == SV_NO_INDEX)
        return;
    const SvScene *scene = sv_canvas_get_scene(canvas);
    g_autoptr(GPtrArray) path = sv_tree_path(sv_session_get_document(sv_canvas_get_session(canvas))->root,
                                             scene->leaves[hit.material].source);
    if (path->len < 2)
        return;
    self->part = ((const SvNode *)path->pdata[1])->id;
    self->bounds = bound_part(scene, hit.material);
    self->at = pointer->at;
    self->plane = (SvPlane){.offset = hit.point.at[axis_of(self)]};
    self->plane.normal.at[axis_of(self)] = 1;
    if (sv_snapping_for(canvas, pointer).grid) {
        const double step = sv_grid_step(sv_camera_pixel_size_near(sv_canvas_get_camera(canvas), hit.point));
        self->plane.offset = sv_tidy_number(step * round(self->plane.offset / step));
    }
}

static bool divides_part(const SvSplitTool *self)
{
    const double margin = 1e-6 * sv_bounds_diagonal(self->bounds);
    return self->plane.offset > self->bounds.min.at[axis_of(self)] + margin &&
           self->plane.offset < self->bounds.max.at[axis_of(self)] - margin;
}

static void click(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvSplitTool *self = SV_SPLIT_TOOL(tool);
    hover(tool, canvas, pointer);
    if (!self->part || !divides_part(self))
        return;
    SvSession *session = sv_canvas_get_session(canvas);
    g_autoptr(SvDocument) draft = sv_command_draft(session);
    const SvNodeId split = sv_edit_split(draft, &self->part, 1, &self->plane, sv_session_get_time(session));
    sv_command_commit_new(session, draft, sv_kind_label(SV_NODE_SPLIT), &split, 1);
    self->part = 0;
    gtk_widget_activate_action(GTK_WIDGET(canvas), "viewport.tool", "s", "select");
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    const SvSplitTool *self = SV_SPLIT_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    if (!self->part || !divides_part(self)) {
        sv_overlay_hint(cr, camera, _("Click the side of a part, where the plane is to pass"));
        return;
    }
    SvVec3 corners[4];
    SvHandle arrow;
    sv_handle_for_section(&(SvSection){.normal = self->plane.normal, .offset = self->plane.offset},
                          self->bounds, camera, corners, &arrow);
    sv_overlay_trace(cr, camera, corners, G_N_ELEMENTS(corners), true);
    sv_overlay_set_colour(cr, SV_OVERLAY_ACCENT, 0.18);
    cairo_fill_preserve(cr);
    sv_overlay_stroke(cr, SV_OVERLAY_ACCENT, 1.5);
    g_autofree char *text = sv_length_to_string(self->plane.offset);
    sv_overlay_label(cr, camera, (SvVec2){self->at.x, self->at.y - 24}, sv_overlay_axis_colour(axis_of(self)),
                     text);
}

static GtkWidget *create_options(SvTool *tool, SvCanvas *canvas G_GNUC_UNUSED)
{
    SvSplitTool *self = SV_SPLIT_TOOL(tool);
    self->direction = GTK_DROP_DOWN(sv_drop_down_new(direction_labels, _("The axis that the plane cuts")));
    gtk_drop_down_set_selected(self->direction, 2);
    return sv_control_row(3, self->direction, NULL);
}

static void sv_split_tool_class_init(SvSplitToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    tool->hover = hover;
    tool->click = click;
    tool->draw = draw;
    tool->create_options = create_options;
}

static void sv_split_tool_init(SvSplitTool *self G_GNUC_UNUSED)
{
}
