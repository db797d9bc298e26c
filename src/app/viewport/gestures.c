#include "app/viewport/gestures.h"

#include "app/viewport/canvas-control.h"
#include "app/viewport/overlay.h"
#include "app/viewport/tools/section-tool.h"
#include "model/tree.h"

#define CLICK_SLOP 4.0 /* the pixels that a click may slip */
#define ZOOM_PER_NOTCH 1.18
#define PIXELS_PER_NOTCH 14.0 /* on a touchpad */

enum {
    CHOSEN_TOOL,
    SECTION_TOOL,
    TOOL_COUNT,
};

typedef enum {
    IDLE,
    PRESSED, /* it may yet be a click */
    ORBITING,
    PANNING,
    USING_TOOL,
} State;

struct _SvGestures {
    GObject parent_instance;
    SvCanvas *canvas;
    SvNavigator *navigator;
    SvTool *tools[TOOL_COUNT]; /* in the order in which they are offered a press */

    State state;
    SvTool *holder; /* of the drag */
    guint button;
    SvVec2 start, at;
    GdkModifierType modifiers;
    double pressure;
    bool inside;
    double pinch;
};

G_DEFINE_FINAL_TYPE(SvGestures, sv_gestures, G_TYPE_OBJECT)

static SvPointer pointer_now(SvGestures *self)
{
    return (SvPointer){self->at, sv_camera_ray(sv_canvas_get_camera(self->canvas), self->at.x, self->at.y),
                       self->modifiers, self->pressure};
}

static void note_event(SvGestures *self, gpointer controller, double x, double y)
{
    self->at = (SvVec2){x, y};
    self->modifiers = gtk_event_controller_get_current_event_state(controller);
    GdkEvent *event = gtk_event_controller_get_current_event(controller);
    if (!event || !gdk_event_get_device_tool(event) ||
        !gdk_event_get_axis(event, GDK_AXIS_PRESSURE, &self->pressure))
        self->pressure = 1;
}

static void tell_hover(SvGestures *self, bool present)
{
    if (!sv_canvas_get_rendering(self->canvas))
        return;
    const SvPointer pointer = pointer_now(self);
    for (int i = 0; i < TOOL_COUNT; i++)
        if (self->tools[i] && SV_TOOL_GET_CLASS(self->tools[i])->hover)
            SV_TOOL_GET_CLASS(self->tools[i])->hover(self->tools[i], self->canvas, present ? &pointer : NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static void hover(SvGestures *self)
{
    if (self->state == IDLE)
        tell_hover(self, self->inside);
}

static void on_motion(SvGestures *self, double x, double y, GtkEventController *controller)
{
    /* GTK repeats the last motion after each frame, which would ask for the next one without end. */
    if (self->inside && x == self->at.x && y == self->at.y)
        return;
    self->inside = true;
    if (self->state == IDLE)
        note_event(self, controller, x, y);
    hover(self);
}

static void on_leave(SvGestures *self)
{
    self->inside = false;
    hover(self);
}

/* The leaf that made the face, or 0. */
static SvNodeId leaf_under_pointer(SvGestures *self)
{
    SvBoundary face;
    if (!sv_canvas_pick(self->canvas, self->at, &face))
        return 0;
    return sv_canvas_get_scene(self->canvas)
        ->leaves[face.leaf != SV_NO_INDEX ? face.leaf : face.material]
        .source;
}

static void select_under_pointer(SvGestures *self)
{
    SvSession *session = sv_canvas_get_session(self->canvas);
    const bool adding = self->modifiers & (GDK_CONTROL_MASK | GDK_SHIFT_MASK);
    size_t count;
    const SvNodeId *old = sv_session_get_selection(session, &count);
    g_autoptr(GArray) ids = sv_ids_copy(old, adding ? count : 0);

    const SvNodeId id = leaf_under_pointer(self);
    if (id) {
        guint place = 0;
        while (place < ids->len && old[place] != id)
            place++;
        if (place < ids->len)
            g_array_remove_index(ids, place);
        else
            g_array_append_val(ids, id);
    }
    sv_session_set_selection(session, (const SvNodeId *)ids->data, ids->len);
}

/* The menu is for the leaf under the pointer, unless that is part of the selection or there is none. */
static void ask_for_menu(SvGestures *self)
{
    SvSession *session = sv_canvas_get_session(self->canvas);
    const SvNodeId id = leaf_under_pointer(self);
    size_t count;
    const SvNodeId *ids = sv_session_get_selection(session, &count);
    g_autoptr(GHashTable) selected = sv_id_set_new(ids, count);
    g_autoptr(GPtrArray) path = sv_tree_path(sv_session_get_document(session)->root, id);
    bool is_selected = false;
    for (guint i = 0; i < path->len; i++)
        is_selected |= sv_id_set_contains(selected, ((const SvNode *)path->pdata[i])->id);
    if (id && !is_selected)
        sv_session_set_selection(session, &id, 1);
    g_signal_emit_by_name(self, "menu-wanted", self->at.x, self->at.y);
}

static void on_press(SvGestures *self, double x, double y, GtkGestureSingle *gesture)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
    if (!sv_canvas_get_rendering(self->canvas))
        return;
    note_event(self, gesture, x, y);
    self->start = self->at;
    self->button = gtk_gesture_single_get_current_button(gesture);
    self->state = PRESSED;

    const SvPointer pointer = pointer_now(self);
    for (int i = 0; i < TOOL_COUNT && self->button == GDK_BUTTON_PRIMARY && self->state == PRESSED; i++) {
        const SvToolClass *class = SV_TOOL_GET_CLASS(self->tools[i]);
        if (class->press && class->press(self->tools[i], self->canvas, &pointer)) {
            self->holder = self->tools[i];
            self->state = USING_TOOL;
        }
    }
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static void on_drag(SvGestures *self, double dx, double dy, GtkGesture *gesture)
{
    const SvVec2 before = self->at;
    const double pressure = self->pressure;
    note_event(self, gesture, self->start.x + dx, self->start.y + dy);
    if (self->at.x == before.x && self->at.y == before.y && self->pressure <= pressure)
        return;
    if (self->state == PRESSED && hypot(dx, dy) > CLICK_SLOP) {
        self->state =
            self->button == GDK_BUTTON_MIDDLE || self->modifiers & GDK_SHIFT_MASK ? PANNING : ORBITING;
        sv_navigator_grab(self->navigator, &self->start);
        tell_hover(self, false);
    }

    const SvPointer pointer = pointer_now(self);
    if (self->state == ORBITING)
        sv_navigator_orbit(self->navigator, (SvVec2){dx, dy});
    else if (self->state == PANNING)
        sv_navigator_pan(self->navigator, (SvVec2){dx, dy});
    if (self->state != USING_TOOL)
        return;
    if (SV_TOOL_GET_CLASS(self->holder)->drag)
        SV_TOOL_GET_CLASS(self->holder)->drag(self->holder, self->canvas, &pointer);
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static void click(SvGestures *self, const SvPointer *pointer)
{
    SvTool *tool = self->tools[CHOSEN_TOOL];
    if (SV_TOOL_GET_CLASS(tool)->click)
        SV_TOOL_GET_CLASS(tool)->click(tool, self->canvas, pointer);
    else
        select_under_pointer(self);
}

static void on_release(SvGestures *self, double dx, double dy, GtkGesture *gesture)
{
    if (self->state == IDLE)
        return;
    on_drag(self, dx, dy, gesture);
    const SvPointer pointer = pointer_now(self);
    const State state = self->state;
    self->state = IDLE;
    if (state == PRESSED && self->button == GDK_BUTTON_PRIMARY)
        click(self, &pointer);
    else if (state == PRESSED && self->button == GDK_BUTTON_SECONDARY)
        ask_for_menu(self);
    else if (state == USING_TOOL && SV_TOOL_GET_CLASS(self->holder)->release)
        SV_TOOL_GET_CLASS(self->holder)->release(self->holder, self->canvas, &pointer);
    hover(self);
}

static bool cancel(SvGestures *self)
{
    const State state = self->state;
    self->state = IDLE;
    if (state == ORBITING || state == PANNING)
        sv_navigator_cancel(self->navigator);
    else if (state == USING_TOOL && SV_TOOL_GET_CLASS(self->holder)->cancel)
        SV_TOOL_GET_CLASS(self->holder)->cancel(self->holder, self->canvas);
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
    return state != IDLE;
}

static void on_interrupted(SvGestures *self)
{
    cancel(self);
}

/* A drag builds on the document that it began with, so it cannot outlive that. */
static void on_history_changed(SvGestures *self)
{
    const SvToolClass *class = self->state == USING_TOOL ? SV_TOOL_GET_CLASS(self->holder) : NULL;
    if (class && !(class->is_waiting && class->is_waiting(self->holder)))
        cancel(self);
}

static void on_loaded(SvGestures *self)
{
    SvTool *tool = self->tools[CHOSEN_TOOL];
    on_history_changed(self);
    self->state = IDLE;
    if (sv_canvas_get_rendering(self->canvas) && SV_TOOL_GET_CLASS(tool)->dismiss)
        SV_TOOL_GET_CLASS(tool)->dismiss(tool, self->canvas);
}

static gboolean on_scroll(SvGestures *self, double dx G_GNUC_UNUSED, double dy,
                          GtkEventControllerScroll *controller)
{
    const double notches = gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL
                               ? dy
                               : dy / PIXELS_PER_NOTCH;
    if (self->state == IDLE)
        sv_navigator_zoom(self->navigator, self->inside ? &self->at : NULL,
                          pow(ZOOM_PER_NOTCH, CLAMP(notches, -10, 10)));
    return GDK_EVENT_STOP;
}

static gboolean on_key(SvGestures *self, guint keyval, guint keycode G_GNUC_UNUSED, GdkModifierType modifiers)
{
    SvTool *tool = self->tools[CHOSEN_TOOL];
    if (self->state == IDLE &&
        (keyval == GDK_KEY_Menu || (keyval == GDK_KEY_F10 && modifiers & GDK_SHIFT_MASK))) {
        GtkWidget *canvas = GTK_WIDGET(self->canvas);
        SvVec2 at = {gtk_widget_get_width(canvas) / 2.0, gtk_widget_get_height(canvas) / 2.0};
        sv_gestures_get_pointer(self, &at);
        g_signal_emit_by_name(self, "menu-wanted", at.x, at.y);
        return GDK_EVENT_STOP;
    }
    if (!sv_canvas_get_rendering(self->canvas) || !SV_TOOL_GET_CLASS(tool)->key)
        return GDK_EVENT_PROPAGATE;
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
    return SV_TOOL_GET_CLASS(tool)->key(tool, self->canvas, keyval, modifiers);
}

static void on_pinch_begin(SvGestures *self)
{
    cancel(self);
    self->pinch = 1;
}

static void on_pinch(SvGestures *self, double scale, GtkGesture *gesture)
{
    SvVec2 centre;
    if (scale > 0 && gtk_gesture_get_bounding_box_center(gesture, &centre.x, &centre.y)) {
        sv_navigator_zoom(self->navigator, &centre, self->pinch / scale);
        self->pinch = scale;
    }
}

static void draw(cairo_t *cr, gpointer owner)
{
    SvGestures *self = owner;
    for (int i = TOOL_COUNT; i-- > 0;) {
        if (!SV_TOOL_GET_CLASS(self->tools[i])->draw)
            continue;
        cairo_save(cr);
        SV_TOOL_GET_CLASS(self->tools[i])->draw(self->tools[i], self->canvas, cr);
        cairo_restore(cr);
    }
    if (self->state == ORBITING)
        sv_overlay_dot(cr, sv_canvas_get_camera(self->canvas), sv_navigator_get_pivot(self->navigator),
                       SV_OVERLAY_ACTIVE, 3.5);
}

static gpointer add_controller(SvGestures *self, gpointer controller)
{
    gtk_widget_add_controller(GTK_WIDGET(self->canvas), controller);
    return controller;
}

static void listen(SvGestures *self, gpointer source, const char *signal, GCallback callback)
{
    g_signal_connect_object(source, signal, callback, self, G_CONNECT_SWAPPED);
}

SvGestures *sv_gestures_new(SvCanvas *canvas, SvNavigator *navigator)
{
    SvGestures *self = g_object_new(SV_TYPE_GESTURES, NULL);
    self->canvas = g_object_ref(canvas);
    self->navigator = g_object_ref(navigator);
    self->tools[SECTION_TOOL] = sv_section_tool_new();
    sv_canvas_set_overlay(canvas, draw, self);

    GtkGestureSingle *drag = add_controller(self, gtk_gesture_drag_new());
    gtk_gesture_single_set_button(drag, 0);
    listen(self, drag, "drag-begin", G_CALLBACK(on_press));
    listen(self, drag, "drag-update", G_CALLBACK(on_drag));
    listen(self, drag, "drag-end", G_CALLBACK(on_release));
    listen(self, drag, "cancel", G_CALLBACK(on_interrupted));

    GtkEventController *motion = add_controller(self, gtk_event_controller_motion_new());
    listen(self, motion, "enter", G_CALLBACK(on_motion));
    listen(self, motion, "motion", G_CALLBACK(on_motion));
    listen(self, motion, "leave", G_CALLBACK(on_leave));

    GtkGesture *pinch = add_controller(self, gtk_gesture_zoom_new());
    listen(self, pinch, "begin", G_CALLBACK(on_pinch_begin));
    listen(self, pinch, "scale-changed", G_CALLBACK(on_pinch));
    listen(self, add_controller(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL)),
           "scroll", G_CALLBACK(on_scroll));
    listen(self, add_controller(self, gtk_event_controller_key_new()), "key-pressed", G_CALLBACK(on_key));

    listen(self, canvas, "shown", G_CALLBACK(hover));
    listen(self, sv_canvas_get_session(canvas), "state-changed", G_CALLBACK(on_history_changed));
    listen(self, sv_canvas_get_session(canvas), "loaded", G_CALLBACK(on_loaded));
    return self;
}

bool sv_gestures_get_pointer(SvGestures *self, SvVec2 *at)
{
    if (self->inside)
        *at = self->at;
    return self->inside;
}

static void tell_chosen(SvGestures *self, bool in_use)
{
    SvTool *tool = self->tools[CHOSEN_TOOL];
    if (tool && SV_TOOL_GET_CLASS(tool)->chosen)
        SV_TOOL_GET_CLASS(tool)->chosen(tool, self->canvas, in_use);
}

void sv_gestures_set_tool(SvGestures *self, SvTool *tool)
{
    if (tool == self->tools[CHOSEN_TOOL])
        return;
    cancel(self);
    tell_hover(self, false);
    tell_chosen(self, false);
    g_set_object(&self->tools[CHOSEN_TOOL], tool);
    tell_chosen(self, true);
    hover(self);
}

bool sv_gestures_escape(SvGestures *self)
{
    SvTool *tool = self->tools[CHOSEN_TOOL];
    if (!sv_canvas_get_rendering(self->canvas))
        return false;
    if (cancel(self) ||
        (SV_TOOL_GET_CLASS(tool)->dismiss && SV_TOOL_GET_CLASS(tool)->dismiss(tool, self->canvas)))
        return true;
    size_t count;
    sv_session_get_selection(sv_canvas_get_session(self->canvas), &count);
    sv_session_set_selection(sv_canvas_get_session(self->canvas), NULL, 0);
    return count > 0;
}

static void sv_gestures_finalize(GObject *object)
{
    SvGestures *self = SV_GESTURES(object);
    sv_canvas_set_overlay(self->canvas, NULL, NULL);
    for (int i = 0; i < TOOL_COUNT; i++)
        g_clear_object(&self->tools[i]);
    g_clear_object(&self->navigator);
    g_clear_object(&self->canvas);
    G_OBJECT_CLASS(sv_gestures_parent_class)->finalize(object);
}

static void sv_gestures_class_init(SvGesturesClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_gestures_finalize;
    g_signal_new("menu-wanted", SV_TYPE_GESTURES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                 G_TYPE_DOUBLE, G_TYPE_DOUBLE);
}

static void sv_gestures_init(SvGestures *self G_GNUC_UNUSED)
{
}
