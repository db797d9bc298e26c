#include "app/viewport/compass.h"

#include "app/viewport/canvas-control.h"
#include "app/viewport/overlay.h"
#include "base/error.h"

#include <stdlib.h>

/* In pixels. */
#define SIZE 84
#define ARM 30.0
#define KNOB 9.0
#define CLICK_SLOP 4.0

enum {
    KNOB_COUNT = 6
};

typedef struct {
    SvVec3 direction;
    double x, y, depth;
    int axis;
} Knob;

struct _SvCompass {
    GtkWidget parent_instance;
    SvCanvas *canvas;
    SvNavigator *navigator;
    SvVec2 at; /* the pointer */
    bool inside, orbiting;
};

G_DEFINE_FINAL_TYPE(SvCompass, sv_compass, GTK_TYPE_WIDGET)

static int compare_depths(const void *first, const void *second)
{
    const Knob *a = first, *b = second;
    return (a->depth < b->depth) - (a->depth > b->depth);
}

/* From back to front. Returns the one under the pointer, or NULL. */
static const Knob *lay_out(SvCompass *self, Knob knobs[KNOB_COUNT])
{
    const SvCamera *camera = sv_canvas_get_camera(self->canvas);
    for (int i = 0; i < KNOB_COUNT; i++) {
        SvVec3 direction = {0};
        direction.at[i % 3] = i < 3 ? 1 : -1;
        knobs[i] = (Knob){direction, SIZE / 2.0 + ARM * sv_vec3_dot(direction, camera->right),
                          SIZE / 2.0 - ARM * sv_vec3_dot(direction, camera->up),
                          sv_vec3_dot(direction, camera->forward), i % 3};
    }
    qsort(knobs, KNOB_COUNT, sizeof *knobs, compare_depths);
    for (int i = KNOB_COUNT; self->inside && !self->orbiting && i-- > 0;)
        if (hypot(knobs[i].x - self->at.x, knobs[i].y - self->at.y) <= KNOB + 1)
            return &knobs[i];
    return NULL;
}

static void draw_letter(SvCompass *self, cairo_t *cr, const Knob *knob)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), NULL);
    pango_layout_set_text(layout, &"XYZ"[knob->axis], 1);
    PangoRectangle colour;
    pango_layout_get_pixel_extents(layout, &colour, NULL);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_move_to(cr, knob->x - colour.x - colour.width / 2.0, knob->y - colour.y - colour.height / 2.0);
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
}

static void draw_knob(SvCompass *self, cairo_t *cr, const Knob *knob, bool hovered)
{
    const bool positive = knob->direction.at[knob->axis] > 0;
    const SvOverlayColour colour = hovered ? SV_OVERLAY_ACTIVE : sv_overlay_axis_colour(knob->axis);
    sv_overlay_set_colour(cr, colour, 1);
    cairo_set_line_width(cr, positive ? 2 : 1.25);
    if (positive) {
        cairo_move_to(cr, SIZE / 2.0, SIZE / 2.0);
        cairo_line_to(cr, knob->x, knob->y);
        cairo_stroke(cr);
    }
    cairo_arc(cr, knob->x, knob->y, positive ? KNOB - 1 : KNOB - 3, 0, 2 * G_PI);
    cairo_stroke_preserve(cr);
    sv_overlay_set_colour(cr, colour, positive ? 1 : 0.3);
    cairo_fill(cr);
    if (positive)
        draw_letter(self, cr, knob);
}

static void sv_compass_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SvCompass *self = SV_COMPASS(widget);
    if (!sv_canvas_get_rendering(self->canvas))
        return;
    Knob knobs[KNOB_COUNT];
    const Knob *hovered = lay_out(self, knobs);
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, SIZE, SIZE));
    for (int i = 0; i < KNOB_COUNT; i++)
        draw_knob(self, cr, &knobs[i], &knobs[i] == hovered);
    cairo_destroy(cr);
}

static void on_motion(SvCompass *self, double x, double y)
{
    if (!self->inside || x != self->at.x || y != self->at.y)
        gtk_widget_queue_draw(GTK_WIDGET(self));
    self->at = (SvVec2){x, y};
    self->inside = true;
}

static void on_leave(SvCompass *self)
{
    self->inside = false;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_drag(SvCompass *self, double dx, double dy)
{
    if (!self->orbiting && hypot(dx, dy) > CLICK_SLOP) {
        self->orbiting = true;
        sv_navigator_grab(self->navigator, NULL);
    }
    if (self->orbiting)
        sv_navigator_orbit(self->navigator, (SvVec2){2 * dx, 2 * dy});
}

/* A click on the axis that already points at the eye looks from the other side. */
static void on_release(SvCompass *self)
{
    Knob knobs[KNOB_COUNT];
    const Knob *clicked = lay_out(self, knobs);
    if (clicked)
        sv_navigator_look_from(self->navigator,
                               sv_vec3_scale(clicked->direction, clicked->depth < -0.9999 ? -1 : 1));
    self->orbiting = false;
}

GtkWidget *sv_compass_new(SvCanvas *canvas, SvNavigator *navigator)
{
    SvCompass *self = g_object_new(SV_TYPE_COMPASS, "width-request", SIZE, "height-request", SIZE, "halign",
                                   GTK_ALIGN_END, "valign", GTK_ALIGN_START, "margin-top", 6, "margin-end", 6,
                                   "tooltip-text", _("Click an axis to look along it"), NULL);
    self->canvas = g_object_ref(canvas);
    self->navigator = g_object_ref(navigator);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, _("Orientation"), -1);
    g_signal_connect_object(canvas, "shown", G_CALLBACK(gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void sv_compass_finalize(GObject *object)
{
    g_clear_object(&SV_COMPASS(object)->navigator);
    g_clear_object(&SV_COMPASS(object)->canvas);
    G_OBJECT_CLASS(sv_compass_parent_class)->finalize(object);
}

static void sv_compass_class_init(SvCompassClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_compass_finalize;
    GTK_WIDGET_CLASS(class)->snapshot = sv_compass_snapshot;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "compass");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void sv_compass_init(SvCompass *self)
{
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);

    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_release), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
}
