#include "app/viewport/tools/transform-tool.h"

#include "app/placing/align-actions.h"
#include "app/viewport/controls.h"
#include "app/viewport/tools/handle-overlay.h"
#include "base/error.h"

struct _SvTransformTool {
    SvTool parent_instance;
    SvTransformMode mode;
    bool hovering;
    SvVec2 at;

    /* During a drag */
    SvGrip *grip;
    SvSnapper *snapper;
    SvDrag drag;
};

G_DEFINE_FINAL_TYPE(SvTransformTool, sv_transform_tool, SV_TYPE_TOOL)

SvTool *sv_transform_tool_new(SvTransformMode mode)
{
    SvTransformTool *self = g_object_new(SV_TYPE_TRANSFORM_TOOL, NULL);
    self->mode = mode;
    return SV_TOOL(self);
}

static size_t lay_out(SvTransformTool *self, SvCanvas *canvas, const SvGrip *grip,
                      SvHandle handles[SV_MAX_HANDLES])
{
    return grip ? sv_handles_for_grip(grip, self->mode, sv_canvas_get_settings(canvas).own_axes,
                                      sv_canvas_get_camera(canvas), handles)
                : 0;
}

/* A drag edits the session's document, so it cannot use a picture that lags behind that. */
static SvGrip *current_grip(SvCanvas *canvas)
{
    SvSession *session = sv_canvas_get_session(canvas);
    const SvGrip *shown = sv_canvas_get_rendering(canvas)->grip;
    if (sv_canvas_is_current(canvas))
        return shown ? sv_grip_ref(shown) : NULL;
    size_t count;
    const SvNodeId *ids = sv_session_get_selection(session, &count);
    return sv_grip_new(sv_session_get_document(session), ids, count, sv_session_get_time(session));
}

static bool press(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvTransformTool *self = SV_TRANSFORM_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    g_autoptr(SvGrip) grip = current_grip(canvas);
    SvHandle handles[SV_MAX_HANDLES];
    const SvHandle *handle =
        sv_handles_find(handles, lay_out(self, canvas, grip, handles), camera, pointer->at);
    if (!handle)
        return false;
    self->grip = g_steal_pointer(&grip);
    self->snapper = sv_snapper_new(sv_canvas_get_scene(canvas), self->grip);
    self->drag = sv_drag_begin(handle, camera, pointer->at, self->snapper);
    self->at = pointer->at;
    return true;
}

static void drag(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvTransformTool *self = SV_TRANSFORM_TOOL(tool);
    self->at = pointer->at;
    if (!sv_drag_update(&self->drag, pointer->at, sv_snapping_for(canvas, pointer)))
        return;
    g_autoptr(SvDocument) moved = sv_drag_apply(&self->drag, self->grip);
    sv_session_preview(sv_canvas_get_session(canvas), moved);
}

static void let_go(SvTransformTool *self)
{
    g_clear_pointer(&self->snapper, sv_snapper_free);
    g_clear_pointer(&self->grip, sv_grip_unref);
}

static void cancel(SvTool *tool, SvCanvas *canvas)
{
    let_go(SV_TRANSFORM_TOOL(tool));
    sv_session_cancel_preview(sv_canvas_get_session(canvas));
}

static void release(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer G_GNUC_UNUSED)
{
    static const char *const labels[] = {N_("Move"), N_("Rotate"), N_("Scale")};
    SvTransformTool *self = SV_TRANSFORM_TOOL(tool);
    if (sv_drag_has_moved(&self->drag)) {
        g_autoptr(SvDocument) moved = sv_drag_apply(&self->drag, self->grip);
        sv_session_commit(sv_canvas_get_session(canvas), moved, _(labels[self->mode]));
    }
    cancel(tool, canvas);
}

static void hover(SvTool *tool, SvCanvas *canvas G_GNUC_UNUSED, const SvPointer *pointer)
{
    SvTransformTool *self = SV_TRANSFORM_TOOL(tool);
    self->hovering = pointer != NULL;
    if (pointer)
        self->at = pointer->at;
}

static void draw_box(cairo_t *cr, const SvCamera *camera, const SvGrip *grip)
{
    const SvAffine frame = sv_grip_frame(grip);
    for (int corner = 0; corner < 8; corner++)
        for (int bit = 1; bit < 8; bit *= 2) {
            const SvVec3 ends[2] = {sv_affine_point(&frame, sv_bounds_corner(grip->box, corner)),
                                    sv_affine_point(&frame, sv_bounds_corner(grip->box, corner | bit))};
            if (!(corner & bit))
                sv_overlay_trace(cr, camera, ends, 2, false);
        }
    sv_overlay_set_colour(cr, SV_OVERLAY_ACCENT, 0.55);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    SvTransformTool *self = SV_TRANSFORM_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    if (self->grip) {
        sv_overlay_drag(cr, camera, &self->drag, self->at);
        return;
    }

    const SvGrip *grip = sv_canvas_get_rendering(canvas)->grip;
    SvHandle handles[SV_MAX_HANDLES];
    const size_t count = lay_out(self, canvas, grip, handles);
    const SvHandle *hovered = self->hovering ? sv_handles_find(handles, count, camera, self->at) : NULL;
    if (count > 0 && self->mode == SV_TRANSFORM_SCALE)
        draw_box(cr, camera, grip);
    for (size_t i = count; i-- > 0;) {
        const SvOverlayColour colour =
            handles[i].kind == SV_HANDLE_UNIFORM ? SV_OVERLAY_PLAIN : sv_overlay_axis_colour(handles[i].axis);
        sv_overlay_handle(cr, camera, &handles[i], &handles[i] == hovered ? SV_OVERLAY_ACTIVE : colour);
    }
}

static void add_toggle(GtkWidget *bar, const char *action, const char *label, const char *tooltip)
{
    gtk_box_append(GTK_BOX(bar), g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", label, "action-name", action,
                                              "tooltip-text", tooltip, NULL));
}

static GtkWidget *align_button_new(void)
{
    g_autoptr(GMenu) menu = g_menu_new();
    sv_align_menu_fill(menu);
    return sv_control_named(g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "sv-align-symbolic", "menu-model",
                                         menu, "focus-on-click", FALSE, NULL),
                            _("Align"));
}

static void show_with_selection(GtkWidget *bar, SvSession *session)
{
    size_t count;
    sv_session_get_selection(session, &count);
    gtk_widget_set_visible(bar, count > 0);
}

static GtkWidget *create_options(SvTool *tool, SvCanvas *canvas)
{
    const SvTransformMode mode = SV_TRANSFORM_TOOL(tool)->mode;
    GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
    gtk_box_append(GTK_BOX(bar), g_object_new(GTK_TYPE_LABEL, "label", _("Snap to"), "css-classes",
                                              (const char *[]){"dim-label", NULL}, NULL));
    add_toggle(bar, "viewport.snap-faces", _("Faces"),
               _("Make nearby faces exactly flush. Hold Ctrl to drag freely."));
    if (mode == SV_TRANSFORM_ROTATE)
        add_toggle(bar, "viewport.snap-angles", _("Angles"),
                   _("Turn in steps of 15°. Hold Ctrl to drag freely."));
    else
        add_toggle(bar, "viewport.snap-grid", _("Grid"),
                   _("Keep to round numbers, which get finer as you zoom in. Hold Ctrl to drag freely."));
    if (mode != SV_TRANSFORM_SCALE) {
        gtk_box_append(GTK_BOX(bar), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
        add_toggle(bar, "viewport.own-axes", _("Own Axes"), _("Turn the handles with the selection"));
    }
    if (mode == SV_TRANSFORM_MOVE)
        gtk_box_append(GTK_BOX(bar), align_button_new());
    SvSession *session = sv_canvas_get_session(canvas);
    g_signal_connect_object(session, "selection-changed", G_CALLBACK(show_with_selection), bar,
                            G_CONNECT_SWAPPED);
    show_with_selection(bar, session);
    return bar;
}

static void sv_transform_tool_finalize(GObject *object)
{
    let_go(SV_TRANSFORM_TOOL(object));
    G_OBJECT_CLASS(sv_transform_tool_parent_class)->finalize(object);
}

static void sv_transform_tool_class_init(SvTransformToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_transform_tool_finalize;
    tool->press = press;
    tool->drag = drag;
    tool->release = release;
    tool->cancel = cancel;
    tool->hover = hover;
    tool->draw = draw;
    tool->create_options = create_options;
}

static void sv_transform_tool_init(SvTransformTool *self G_GNUC_UNUSED)
{
}
