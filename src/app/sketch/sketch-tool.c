#include "app/sketch/sketch-tool.h"

#include "app/faces/face-hover.h"
#include "app/sketch/commands.h"
#include "app/sketch/marks.h"
#include "app/sketch/pen-input.h"
#include "app/sketch/planes.h"
#include "app/sketch/selector.h"
#include "app/sketch/workflow.h"
#include "base/error.h"

/* What has the pointer. */
typedef enum {
    HAND_PLANES,
    HAND_PEN,
    HAND_SELECTOR,
    HAND_ARROW,
} Hand;

struct _SvSketchTool {
    SvTool parent_instance;
    SvSketchEditor *editor;
    SvSketchWorkflow *workflow;
    SvSketchBar *bar;
    SvPenInput *pen;
    SvSketchSelector selector;
    SvFaceHover face;
    SvGroundPlane plane;
    bool is_over_plane;
    Hand holder; /* of the drag */
};

G_DEFINE_FINAL_TYPE(SvSketchTool, sv_sketch_tool, SV_TYPE_TOOL)

SvTool *sv_sketch_tool_new(void)
{
    return g_object_new(SV_TYPE_SKETCH_TOOL, NULL);
}

static Hand hand_of(SvSketchTool *self)
{
    switch (sv_sketch_workflow_stage(self->workflow)) {
    case SV_SKETCH_STAGE_DRAWING:
        return self->editor->pen.shape == SV_PEN_NONE ? HAND_SELECTOR : HAND_PEN;
    case SV_SKETCH_STAGE_SIZING:
        return HAND_ARROW;
    default:
        return HAND_PLANES;
    }
}

static bool activate(SvSketchTool *self, const char *detailed_action)
{
    g_autofree char *name = NULL;
    g_autoptr(GVariant) target = NULL;
    g_action_parse_detailed_name(detailed_action, &name, &target, NULL);
    g_action_group_activate_action(G_ACTION_GROUP(self->workflow), name, target);
    return true;
}

static bool drawing_key(SvSketchTool *self, guint keyval)
{
    static const struct {
        guint keyval;
        const char *action;
    } keys[] = {
        {GDK_KEY_q, "pen::none"},   {GDK_KEY_l, "pen::line"}, {GDK_KEY_r, "pen::rectangle"},
        {GDK_KEY_c, "pen::circle"}, {GDK_KEY_a, "pen::arc"},  {GDK_KEY_s, "pen::spline"},
        {GDK_KEY_b, "round"},       {GDK_KEY_o, "offset"},    {GDK_KEY_e, "extrude"},
        {GDK_KEY_x, "cut"},         {GDK_KEY_v, "revolve"},
    };
    if (keyval == GDK_KEY_Delete || keyval == GDK_KEY_KP_Delete || keyval == GDK_KEY_BackSpace) {
        sv_sketch_command_delete(self->editor);
        return true;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        if (keys[i].keyval == keyval) {
            sv_pen_input_finish(self->pen);
            return activate(self, keys[i].action);
        }
    return false;
}

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvSketchTool *self = SV_SKETCH_TOOL(tool);
    if (hand_of(self) == HAND_PEN)
        drawing_key(self, sv_pen_input_stray_key(self->pen, pointer, false));
    switch (hand_of(self)) {
    case HAND_PLANES:
        self->is_over_plane = pointer && sv_ground_plane_pick(canvas, &pointer->ray, &self->plane);
        sv_face_hover_update(&self->face, canvas, pointer && !self->is_over_plane ? &pointer->at : NULL);
        break;
    case HAND_PEN:
        sv_pen_input_hover(self->pen, canvas, pointer);
        break;
    case HAND_SELECTOR:
        sv_sketch_selector_hover(&self->selector, canvas, pointer);
        break;
    case HAND_ARROW:
        sv_height_arrow_hover(sv_sketch_workflow_arrow(self->workflow), canvas, pointer);
        break;
    }
}

/* The label under the pointer, where that is not over a curve, and no shape is under way. */
static SvSketchKey find_label(SvSketchTool *self, SvCanvas *canvas, const SvPointer *pointer)
{
    sv_sketch_selector_hover(&self->selector, canvas, pointer);
    return self->selector.hovered || self->editor->pen.clicks->len > 0
               ? 0
               : sv_sketch_dimension_at(self->editor, sv_canvas_get_camera(canvas), pointer->at);
}

static bool press(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvSketchTool *self = SV_SKETCH_TOOL(tool);
    if (hand_of(self) == HAND_PEN)
        drawing_key(self, sv_pen_input_stray_key(self->pen, pointer, true));
    self->holder = hand_of(self);
    if (self->holder == HAND_ARROW)
        return sv_height_arrow_hover(sv_sketch_workflow_arrow(self->workflow), canvas, pointer);
    if (self->holder == HAND_PLANES || (self->holder == HAND_SELECTOR && find_label(self, canvas, pointer)))
        return false;
    if (self->holder == HAND_PEN)
        sv_pen_input_press(self->pen, canvas, pointer);
    else
        sv_sketch_selector_press(&self->selector, canvas, pointer);
    return true;
}

static void cancel(SvTool *tool, SvCanvas *canvas)
{
    sv_sketch_selector_cancel(&SV_SKETCH_TOOL(tool)->selector);
    sv_session_cancel_preview(sv_canvas_get_session(canvas));
}

static void drag(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvSketchTool *self = SV_SKETCH_TOOL(tool);
    if (self->holder != hand_of(self))
        return;
    if (self->holder == HAND_PEN)
        sv_pen_input_hover(self->pen, canvas, pointer);
    else if (self->holder == HAND_SELECTOR)
        sv_sketch_selector_drag(&self->selector, canvas, pointer);
    else
        sv_height_arrow_drag(sv_sketch_workflow_arrow(self->workflow), canvas, pointer);
}

static void release(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvSketchTool *self = SV_SKETCH_TOOL(tool);
    if (self->holder != hand_of(self))
        cancel(tool, canvas);
    else if (self->holder == HAND_PEN)
        sv_pen_input_release(self->pen, canvas, pointer);
    else if (self->holder == HAND_SELECTOR)
        sv_sketch_selector_release(&self->selector, canvas, pointer);
    else
        sv_height_arrow_release(sv_sketch_workflow_arrow(self->workflow), canvas);
}

static void choose_plane(SvSketchTool *self, SvCanvas *canvas, const SvPointer *pointer)
{
    hover(SV_TOOL(self), canvas, pointer);
    const SvFace *face = self->face.face;
    const SvAffine frame = face ? sv_sketch_frame_on(face, self->face.point)
                                : sv_ground_plane_frame(self->is_over_plane ? self->plane : SV_GROUND_TOP);
    sv_sketch_workflow_start(self->workflow, &frame, face);
    sv_face_hover_clear(&self->face);
}

static void click(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvSketchTool *self = SV_SKETCH_TOOL(tool);
    const SvSketchKey label = hand_of(self) == HAND_SELECTOR ? find_label(self, canvas, pointer) : 0;
    if (label) {
        g_autoptr(GArray) ids = sv_sketch_label_entities(self->editor, label);
        sv_sketch_editor_select(self->editor, (const SvEntityId *)ids->data, ids->len);
        sv_sketch_bar_focus(self->bar, sv_sketch_key_dimension(label));
    } else if (hand_of(self) == HAND_PLANES) {
        choose_plane(self, canvas, pointer);
    } else if (hand_of(self) == HAND_ARROW) {
        activate(self, "done");
    }
}

/* While drawing, letters choose pens. Afterwards they spell a parameter, and must not run as shortcuts. */
static bool starts_size(gunichar character, bool is_drawing)
{
    return g_unichar_isdigit(character) || character == '=' || character == '.' || character == '(' ||
           (!is_drawing && g_unichar_islower(character));
}

static bool key(SvTool *tool, SvCanvas *canvas, guint keyval, GdkModifierType modifiers)
{
    SvSketchTool *self = SV_SKETCH_TOOL(tool);
    const bool is_drawing = self->editor->node != NULL;
    if (hand_of(self) == HAND_PLANES || modifiers & GDK_ALT_MASK)
        return false;
    if (sv_session_is_previewing(sv_canvas_get_session(canvas)))
        return keyval != GDK_KEY_Escape;
    if (modifiers & GDK_CONTROL_MASK) {
        if (is_drawing && keyval == GDK_KEY_a)
            sv_sketch_command_select_all(self->editor);
        return is_drawing && keyval == GDK_KEY_a;
    }
    if (is_drawing && (sv_pen_input_key(self->pen, keyval) || drawing_key(self, keyval)))
        return true;
    if (keyval == GDK_KEY_Return || keyval == GDK_KEY_KP_Enter)
        return !is_drawing && activate(self, "done");
    const gunichar character = gdk_keyval_to_unicode(keyval);
    if (!is_drawing && (character == '-' || character == '+'))
        return sv_height_arrow_point(sv_sketch_workflow_arrow(self->workflow), canvas, character == '-');
    return starts_size(character, is_drawing) && sv_sketch_bar_type(self->bar, character);
}

/* Each Escape goes one step back. */
static bool dismiss(SvTool *tool, SvCanvas *canvas G_GNUC_UNUSED)
{
    SvSketchTool *self = SV_SKETCH_TOOL(tool);
    if (hand_of(self) == HAND_PLANES)
        return false;
    if (self->editor->node && sv_pen_input_finish(self->pen))
        return true;
    return activate(self,
                    hand_of(self) == HAND_PEN || self->editor->selection->len > 0 ? "pen::none" : "done");
}

static void chosen(SvTool *tool, SvCanvas *canvas G_GNUC_UNUSED, bool in_use)
{
    SvSketchTool *self = SV_SKETCH_TOOL(tool);
    if (in_use)
        return;
    if (self->editor->node)
        sv_pen_input_finish(self->pen);
    sv_sketch_workflow_leave(self->workflow);
}

static const char *describe_trouble(const SvProfile *profile)
{
    return profile->is_contradictory              ? _("The dimensions contradict each other")
           : profile->strands->unrounded->len > 0 ? _("A rounding is too large for its corner")
           : profile->open_count > 0              ? _("The red outline is not closed. Join its ends")
                                                  : NULL;
}

static void draw_sketch(SvSketchTool *self, const SvCamera *camera, cairo_t *cr)
{
    const SvSketchEditor *editor = self->editor;
    const bool has_pen = hand_of(self) == HAND_PEN;
    sv_sketch_draw_plane(cr, camera, editor);
    sv_sketch_draw(cr, camera, editor, has_pen ? 0 : self->selector.hovered);
    if (has_pen)
        sv_pen_input_draw(self->pen, camera, cr);
    else
        sv_sketch_selector_draw(&self->selector, camera, cr);
    const char *trouble = editor->pen.clicks->len == 0 ? describe_trouble(editor->profile) : NULL;
    sv_overlay_hint(cr, camera,
                    trouble   ? trouble
                    : has_pen ? sv_pen_input_hint(self->pen)
                              : _("Drag points and curves, or select one and type its size"));
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    SvSketchTool *self = SV_SKETCH_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    if (hand_of(self) == HAND_PLANES) {
        sv_face_draw(self->face.face, camera, cr);
        sv_ground_planes_draw(cr, canvas, self->is_over_plane ? &self->plane : NULL);
        sv_overlay_hint(cr, camera, _("Click a flat face or a plane to sketch on"));
    } else if (hand_of(self) == HAND_ARROW) {
        sv_height_arrow_draw(sv_sketch_workflow_arrow(self->workflow), canvas, cr);
        sv_overlay_hint(cr, camera, _("Drag or type a size. The inspector has more"));
    } else {
        draw_sketch(self, camera, cr);
    }
}

static GtkWidget *create_options(SvTool *tool, SvCanvas *canvas)
{
    SvSketchTool *self = SV_SKETCH_TOOL(tool);
    self->editor = self->selector.editor = sv_sketch_editor_new(sv_canvas_get_session(canvas));
    self->pen = sv_pen_input_new(self->editor);
    self->bar = sv_sketch_bar_new(self->editor);
    self->workflow = sv_sketch_workflow_new(canvas, self->editor, self->bar);
    return GTK_WIDGET(self->bar);
}

static void sv_sketch_tool_finalize(GObject *object)
{
    SvSketchTool *self = SV_SKETCH_TOOL(object);
    sv_face_hover_clear(&self->face);
    g_clear_pointer(&self->selector.before, sv_profile_free);
    g_clear_pointer(&self->pen, sv_pen_input_free);
    g_clear_object(&self->workflow);
    g_clear_object(&self->editor);
    G_OBJECT_CLASS(sv_sketch_tool_parent_class)->finalize(object);
}

static void sv_sketch_tool_class_init(SvSketchToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_sketch_tool_finalize;
    tool->press = press;
    tool->drag = drag;
    tool->release = release;
    tool->cancel = cancel;
    tool->click = click;
    tool->hover = hover;
    tool->chosen = chosen;
    tool->key = key;
    tool->dismiss = dismiss;
    tool->draw = draw;
    tool->create_options = create_options;
}

static void sv_sketch_tool_init(SvSketchTool *self G_GNUC_UNUSED)
{
}
