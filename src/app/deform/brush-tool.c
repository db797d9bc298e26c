#include "app/deform/brush-tool.h"

#include "app/deform/mirror-chooser.h"
#include "app/inspector/number-field.h"
#include "app/viewport/canvas-control.h"
#include "app/viewport/controls.h"
#include "app/viewport/overlay.h"
#include "base/error.h"
#include "interaction/surface-pick.h"
#include "model/steps/fuse/fused.h"
#include "model/tree.h"

#define RADIUS_FACTOR 1.2 /* for each press of a key */

/* Rest positions are saved to this share of the radius, or of the leaf's size if that is less. */
#define ANCHOR_PRECISION 1e-2

enum {
    MOST_EXTRA_DIGITS = 6
};

static const SvFieldSpec radius_spec = {
    N_("Radius, which [ and ] change"), SV_QUANTITY_LENGTH, 1e-6, 1e9, 0.5, false};

typedef enum {
    EVENT_PRESS,
    EVENT_DRAG,
    EVENT_RELEASE,
} EventKind;

typedef struct {
    EventKind kind;
    SvPointer pointer;

    /* What a press hit. */
    SvNodeId leaf;
    SvAffine to_world;
    SvVec3 point; /* in the world */
} Event;

typedef struct {
    SvNumberField *radius_field; /* in the world */
    double usual_radius;
    bool has_own_radius;

    GArray *queue; /* Event */
    bool has_begun;
} SvBrushToolPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(SvBrushTool, sv_brush_tool, SV_TYPE_STEP_TOOL)

static SvBrushToolPrivate *private_of(gpointer tool)
{
    return sv_brush_tool_get_instance_private(SV_BRUSH_TOOL(tool));
}

void sv_brush_tool_set_usual_radius(gpointer tool, double share)
{
    private_of(tool)->usual_radius = share;
}

static void set_radius(SvBrushToolPrivate *private, double radius)
{
    radius = CLAMP(radius, radius_spec.minimum, radius_spec.maximum);
    sv_number_field_set_value(private->radius_field, sv_round_to(radius, radius / 10));
}

static double leaf_size(const SvStepSite *site)
{
    return sv_node_rest_size(site->leaf);
}

static bool pick(SvCanvas *canvas, const SvPointer *pointer, Event *event)
{
    const SvLook *look = &sv_session_get_document(sv_canvas_get_session(canvas))->look;
    *event = (Event){EVENT_PRESS, .pointer = *pointer};
    const SvLeaf *leaf =
        sv_pick_surface(sv_canvas_get_caster(canvas), sv_canvas_get_scene(canvas),
                        &sv_canvas_get_rendering(canvas)->sections, look, &pointer->ray, &event->point);
    if (leaf) {
        event->leaf = leaf->source;
        event->to_world = leaf->to_world;
    }
    return leaf != NULL;
}

static const SvStepSite *aim_at(gpointer tool, SvCanvas *canvas, const Event *press)
{
    SvBrushToolPrivate *private = private_of(tool);
    const SvNode *root = sv_session_get_document(sv_canvas_get_session(canvas))->root;
    const SvStepSite *site =
        sv_step_tool_aim(tool, canvas, sv_tree_find(root, press->leaf), &press->to_world);
    if (site && !private->has_own_radius)
        set_radius(private, private->usual_radius * leaf_size(site) * sv_step_site_scale(site));
    return site;
}

const SvStepSite *sv_brush_tool_aim(gpointer tool, SvCanvas *canvas, const SvPointer *pointer, SvVec3 *point)
{
    Event press;
    const SvStepSite *site = private_of(tool)->queue->len == 0 && pick(canvas, pointer, &press)
                                 ? aim_at(tool, canvas, &press)
                                 : NULL;
    if (site) {
        *point = sv_affine_point(&site->to_leaf, press.point);
        sv_step_tool_surface(tool, canvas); /* so that it is there for a press */
    }
    return site;
}

SvStep sv_brush_tool_new_step(gpointer tool)
{
    SvStep step = *sv_step_tool_settings(tool);
    const double radius = sv_number_field_get_value(private_of(tool)->radius_field) /
                          sv_step_site_scale(sv_step_tool_site(tool));
    step.brush.radius = fmax(sv_round_to(radius, radius * 1e-5), SV_MIN_BRUSH_RADIUS);
    return step;
}

SvAnchor sv_brush_tool_anchor(gpointer tool, SvCanvas *canvas, SvVec3 point)
{
    SvDeformedMesh *surface = sv_step_tool_surface(tool, canvas);
    SvAnchor anchor = sv_surface_anchor(surface, point);
    const double size =
        fmin(sv_bounds_diagonal(surface->rest_bounds), sv_brush_tool_new_step(tool).brush.radius);

    /* Where earlier steps have stretched the surface, the rest position needs more digits. */
    double precision = ANCHOR_PRECISION * size;
    SvVec3 rounded;
    for (int tries = 0; tries < MOST_EXTRA_DIGITS; tries++, precision /= 10) {
        rounded = sv_vec3_round_to(anchor.rest, precision);
        const SvVec3 position = sv_deformed_mesh_position(surface, sv_deformed_mesh_locate(surface, rounded));
        if (sv_vec3_distance(position, anchor.position) <= ANCHOR_PRECISION * size)
            break;
    }
    anchor.rest = rounded;
    return anchor;
}

static void end(SvBrushTool *self)
{
    if (private_of(self)->has_begun && SV_BRUSH_TOOL_GET_CLASS(self)->end)
        SV_BRUSH_TOOL_GET_CLASS(self)->end(self);
    private_of(self)->has_begun = false;
}

/* Returns false when the event has to wait. A gesture on what has gone meanwhile does nothing. */
static bool handle(SvBrushTool *self, SvCanvas *canvas, const Event *event)
{
    SvBrushToolPrivate *private = private_of(self);
    const SvBrushToolClass *class = SV_BRUSH_TOOL_GET_CLASS(self);
    if (event->kind == EVENT_PRESS) {
        if (sv_session_is_previewing(sv_canvas_get_session(canvas)))
            return false; /* another tool has begun a gesture since */
        const SvStepSite *site = aim_at(self, canvas, event);
        const SvDeformedMesh *surface = site ? sv_step_tool_surface(self, canvas) : NULL;
        if (site && !surface)
            return false;
        private->has_begun = surface && surface->mesh->triangle_count > 0;
        if (private->has_begun)
            class->begin(self, canvas, &event->pointer, sv_affine_point(&site->to_leaf, event->point));
    } else if (event->kind == EVENT_DRAG && private->has_begun) {
        class->move(self, canvas, &event->pointer);
    } else if (event->kind == EVENT_RELEASE) {
        if (private->has_begun && class->finish)
            class->finish(self, canvas);
        SV_TOOL_CLASS(sv_brush_tool_parent_class)->release(SV_TOOL(self), canvas, &event->pointer);
        end(self);
    }
    return true;
}

static void handle_queue(SvStepTool *tool, SvCanvas *canvas)
{
    GArray *queue = private_of(tool)->queue;
    while (queue->len > 0) {
        const Event event = g_array_index(queue, Event, 0);
        g_array_remove_index(queue, 0);
        if (!handle(SV_BRUSH_TOOL(tool), canvas, &event)) {
            g_array_prepend_val(queue, event);
            return;
        }
    }
}

static void add_event(SvTool *tool, SvCanvas *canvas, const Event *event)
{
    g_array_append_vals(private_of(tool)->queue, event, 1);
    handle_queue(SV_STEP_TOOL(tool), canvas);
}

static bool press(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    Event event;
    if (!pick(canvas, pointer, &event) || !aim_at(tool, canvas, &event))
        return false;
    add_event(tool, canvas, &event);
    return true;
}

static void drag(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    add_event(tool, canvas, &(Event){EVENT_DRAG, .pointer = *pointer});
}

static void release(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    add_event(tool, canvas, &(Event){EVENT_RELEASE, .pointer = *pointer});
}

/* Gives up the last gesture. Those that were finished before it still wait. */
static void cancel(SvTool *tool, SvCanvas *canvas)
{
    GArray *queue = private_of(tool)->queue;
    while (queue->len > 0 && g_array_index(queue, Event, queue->len - 1).kind != EVENT_RELEASE)
        g_array_set_size(queue, queue->len - 1);
    SV_TOOL_CLASS(sv_brush_tool_parent_class)->cancel(tool, canvas);
    end(SV_BRUSH_TOOL(tool));
}

static bool is_waiting(SvTool *tool)
{
    return private_of(tool)->queue->len > 0;
}

static bool dismiss(SvTool *tool, SvCanvas *canvas G_GNUC_UNUSED)
{
    const bool was_waiting = is_waiting(tool);
    g_array_set_size(private_of(tool)->queue, 0);
    return was_waiting;
}

static bool key(SvTool *tool, SvCanvas *canvas G_GNUC_UNUSED, guint keyval,
                GdkModifierType modifiers G_GNUC_UNUSED)
{
    SvBrushToolPrivate *private = private_of(tool);
    if (keyval != GDK_KEY_bracketleft && keyval != GDK_KEY_bracketright)
        return false;
    const double radius = sv_number_field_get_value(private->radius_field);
    set_radius(private, keyval == GDK_KEY_bracketright ? radius * RADIUS_FACTOR : radius / RADIUS_FACTOR);
    private->has_own_radius = true;
    return true;
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    SV_TOOL_CLASS(sv_brush_tool_parent_class)->draw(tool, canvas, cr);
    if (is_waiting(tool))
        sv_step_tool_draw_waiting(canvas, cr);
}

static void chosen(SvTool *tool, SvCanvas *canvas, bool in_use)
{
    SV_TOOL_CLASS(sv_brush_tool_parent_class)->chosen(tool, canvas, in_use);
    SvCanvasSettings settings = sv_canvas_get_settings(canvas);
    settings.hides_selection = in_use;
    sv_canvas_set_settings(canvas, settings);
}

static void on_radius_edited(SvBrushTool *self)
{
    private_of(self)->has_own_radius = true;
}

static GtkWidget *create_options(SvTool *tool, SvCanvas *canvas)
{
    SvNumberField *field = private_of(tool)->radius_field = sv_number_field_new(&radius_spec, -1);
    sv_number_field_set_value(field, 5);
    g_signal_connect_object(field, "edited", G_CALLBACK(on_radius_edited), tool, G_CONNECT_SWAPPED);
    gtk_widget_add_css_class(GTK_WIDGET(field), "bar-field");
    GtkBox *bar = GTK_BOX(sv_control_row(3, gtk_label_new(_("Radius")), field, NULL));
    SV_BRUSH_TOOL_GET_CLASS(tool)->add_options(SV_BRUSH_TOOL(tool), canvas, bar);
    gtk_box_append(bar, sv_mirror_chooser_new(tool, canvas));
    gtk_box_append(bar, sv_step_tool_create_settings(tool));
    g_signal_connect_object(canvas, "shown", G_CALLBACK(handle_queue), tool, G_CONNECT_SWAPPED);
    return GTK_WIDGET(bar);
}

static void sv_brush_tool_finalize(GObject *object)
{
    end(SV_BRUSH_TOOL(object));
    g_array_unref(private_of(object)->queue);
    G_OBJECT_CLASS(sv_brush_tool_parent_class)->finalize(object);
}

static void sv_brush_tool_class_init(SvBrushToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_brush_tool_finalize;
    tool->press = press;
    tool->drag = drag;
    tool->release = release;
    tool->cancel = cancel;
    tool->is_waiting = is_waiting;
    tool->dismiss = dismiss;
    tool->chosen = chosen;
    tool->key = key;
    tool->draw = draw;
    tool->create_options = create_options;
    SV_STEP_TOOL_CLASS(class)->surface_fetched = handle_queue;
}

static void sv_brush_tool_init(SvBrushTool *self)
{
    private_of(self)->queue = g_array_new(FALSE, FALSE, sizeof(Event));
}
