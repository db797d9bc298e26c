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
    bool is_on_arrow;

    /* During a drag */
    SvDocument *document;
    SvNodeId split;
    SvDrag drag;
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

/* None unless a split is selected. */
static SvSplitHandles lay_out(SvCanvas *canvas)
{
    SvSession *session = sv_canvas_get_session(canvas);
    const SvNode *node = sv_session_get_selected_node(session);
    if (!node || node->kind != SV_NODE_SPLIT)
        return (SvSplitHandles){0};
    return sv_split_handles(sv_session_get_document(session), node->id, sv_session_get_time(session),
                            sv_canvas_get_scene(canvas), sv_canvas_get_camera(canvas));
}

static const SvHandle *find_arrow(const SvSplitHandles *handles, SvCanvas *canvas, SvVec2 at)
{
    return sv_handles_find(handles->arrows, handles->count, sv_canvas_get_camera(canvas), at);
}

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvSplitTool *self = SV_SPLIT_TOOL(tool);
    SvBoundary hit;
    self->part = 0;
    self->is_on_arrow = false;
    if (!pointer)
        return;
    const SvSplitHandles handles = lay_out(canvas);
    self->at = pointer->at;
    self->is_on_arrow = find_arrow(&handles, canvas, pointer->at) != NULL;
    if (self->is_on_arrow || !sv_canvas_pick(canvas, pointer->at, &hit) || hit.material == SV_NO_INDEX)
        return;
    const SvScene *scene = sv_canvas_get_scene(canvas);
    g_autoptr(GPtrArray) path = sv_tree_path(sv_session_get_document(sv_canvas_get_session(canvas))->root,
                                             scene->leaves[hit.material].source);
    if (path->len < 2)
        return;
    self->part = ((const SvNode *)path->pdata[1])->id;
    self->bounds = bound_part(scene, hit.material);
    self->plane = (SvPlane){.offset = hit.point.at[axis_of(self)]};
    self->plane.normal.at[axis_of(self)] = 1;
    if (sv_snapping_for(canvas, pointer).grid) {
        const double step = sv_grid_step(sv_camera_pixel_size_near(sv_canvas_get_camera(canvas), hit.point));
        self->plane.offset = sv_tidy_number(step * round(self->plane.offset / step));
    }
}

/* A part that is split this way already is not split again. */
static bool is_split_so(const SvSplitTool *self, SvSession *session)
{
    const SvNode *part = sv_tree_find(sv_session_get_document(session)->root, self->part);
    return part && part->kind == SV_NODE_SPLIT &&
           sv_vec3_equal(sv_vec3_unit(part->shape.axis), self->plane.normal);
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
    SvSession *session = sv_canvas_get_session(canvas);
    if (is_split_so(self, session))
        sv_session_set_selection(session, &self->part, 1);
    if (!self->part || is_split_so(self, session) || !divides_part(self))
        return;
    g_autoptr(SvDocument) draft = sv_command_draft(session);
    const SvNodeId split = sv_edit_split(draft, &self->part, 1, &self->plane, sv_session_get_time(session));
    sv_command_commit_new(session, draft, sv_kind_label(SV_NODE_SPLIT), &split, 1);
    self->part = 0;
}

static bool press(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvSplitTool *self = SV_SPLIT_TOOL(tool);
    const SvSplitHandles handles = lay_out(canvas);
    const SvHandle *arrow = find_arrow(&handles, canvas, pointer->at);
    if (!arrow)
        return false;
    SvSession *session = sv_canvas_get_session(canvas);
    self->document = sv_document_ref(sv_session_get_document(session));
    self->split = sv_session_get_selected_node(session)->id;
    self->drag = sv_drag_begin(arrow, sv_canvas_get_camera(canvas), pointer->at, NULL);
    return true;
}

static SvDocument *new_dragged(const SvSplitTool *self, SvSession *session)
{
    SvDocument *draft = sv_document_copy(self->document);
    sv_edit_drag_split(draft, self->split, sv_session_get_time(session), &self->drag.handle,
                       self->drag.motion.amounts[0]);
    return draft;
}

static void drag(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvSplitTool *self = SV_SPLIT_TOOL(tool);
    self->at = pointer->at;
    if (!sv_drag_update(&self->drag, pointer->at,
                        (SvSnapping){.grid = sv_snapping_for(canvas, pointer).grid}))
        return;
    g_autoptr(SvDocument) dragged = new_dragged(self, sv_canvas_get_session(canvas));
    sv_session_preview(sv_canvas_get_session(canvas), dragged);
}

static void cancel(SvTool *tool, SvCanvas *canvas)
{
    g_clear_pointer(&SV_SPLIT_TOOL(tool)->document, sv_document_unref);
    sv_session_cancel_preview(sv_canvas_get_session(canvas));
}

static void release(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer G_GNUC_UNUSED)
{
    SvSplitTool *self = SV_SPLIT_TOOL(tool);
    if (sv_drag_has_moved(&self->drag)) {
        g_autoptr(SvDocument) dragged = new_dragged(self, sv_canvas_get_session(canvas));
        sv_session_commit(sv_canvas_get_session(canvas), dragged, _("Move"));
    }
    cancel(tool, canvas);
}

static void draw_pane(cairo_t *cr, const SvCamera *camera, const SvVec3 corners[4], double opacity)
{
    sv_overlay_trace(cr, camera, corners, 4, true);
    sv_overlay_set_colour(cr, SV_OVERLAY_ACCENT, opacity);
    cairo_fill_preserve(cr);
    sv_overlay_stroke(cr, SV_OVERLAY_ACCENT, 1.5);
}

/* Returns whether there are any. */
static bool draw_arrows(const SvSplitTool *self, SvCanvas *canvas, cairo_t *cr)
{
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    const SvSplitHandles handles = lay_out(canvas);
    const SvHandle *active = self->is_on_arrow ? find_arrow(&handles, canvas, self->at) : NULL;
    for (const SvHandle *arrow = handles.arrows; arrow < handles.arrows + handles.count; arrow++) {
        const bool is_plane = arrow->axis == SV_SPLIT_PLANE_AXIS;
        const SvOverlayColour colour = is_plane ? SV_OVERLAY_ACCENT : sv_overlay_axis_colour(arrow->axis);
        if (is_plane)
            draw_pane(cr, camera, handles.corners, 0);
        sv_overlay_handle(cr, camera, arrow, arrow == active ? SV_OVERLAY_ACTIVE : colour);
    }
    return handles.count > 0;
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    const SvSplitTool *self = SV_SPLIT_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    if (self->document) {
        sv_overlay_drag(cr, camera, &self->drag, self->at);
        return;
    }
    const bool has_arrows = draw_arrows(self, canvas, cr);
    if (!self->part || is_split_so(self, sv_canvas_get_session(canvas)) || !divides_part(self)) {
        sv_overlay_hint(cr, camera,
                        has_arrows ? _("Drag the arrows to move the plane or the upper half")
                                   : _("Click the side of a part, where the plane is to pass"));
        return;
    }
    SvVec3 corners[4];
    SvHandle arrow;
    sv_handle_for_section(&(SvSection){.normal = self->plane.normal, .offset = self->plane.offset},
                          self->bounds, camera, corners, &arrow);
    draw_pane(cr, camera, corners, 0.18);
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

static void sv_split_tool_finalize(GObject *object)
{
    g_clear_pointer(&SV_SPLIT_TOOL(object)->document, sv_document_unref);
    G_OBJECT_CLASS(sv_split_tool_parent_class)->finalize(object);
}

static void sv_split_tool_class_init(SvSplitToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_split_tool_finalize;
    tool->press = press;
    tool->drag = drag;
    tool->release = release;
    tool->cancel = cancel;
    tool->hover = hover;
    tool->click = click;
    tool->draw = draw;
    tool->create_options = create_options;
}

static void sv_split_tool_init(SvSplitTool *self G_GNUC_UNUSED)
{
}
