#include "app/viewport/tools/measure-tool.h"

#include "app/viewport/controls.h"
#include "app/viewport/tools/handle-overlay.h"
#include "base/error.h"
#include "interaction/handles.h"
#include "interaction/measuring/measurement.h"

#define TICK 18 /* in pixels */

enum {
    CIRCLE_POINTS = 64
};

static const char *const axis_names[] = {"X", "Y", "Z"};

struct _SvMeasureTool {
    SvTool parent_instance;
    SvLandmark ends[2], hovered;
    int end_count;
    bool hovering;
    SvNode *root; /* of the solid that was measured */
    double time;
    GtkWidget *bar, *readout; /* owned by the viewport */
};

G_DEFINE_FINAL_TYPE(SvMeasureTool, sv_measure_tool, SV_TYPE_TOOL)

SvTool *sv_measure_tool_new(void)
{
    return g_object_new(SV_TYPE_MEASURE_TOOL, NULL);
}

/* The pointer stands in for a second end that is not yet fixed, once it has left the first. NULL when there
 * is neither. */
static const SvLandmark *far_end(const SvMeasureTool *self)
{
    if (self->end_count == 1 && self->hovering && !sv_vec3_equal(self->hovered.point, self->ends[0].point))
        return &self->hovered;
    return self->end_count == 2 ? &self->ends[1] : NULL;
}

/* Sets it apart from what is on the line already. */
static void G_GNUC_PRINTF(2, 3) add_figure(GString *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (text->len > 0 && text->str[text->len - 1] != '\n')
        g_string_append(text, "   ");
    g_string_append(text, words);
}

static void add_length(GString *text, const char *name, double length)
{
    g_autofree char *number =
        sv_length_to_string(round(length * 1e3) / 1e3); /* finer is a mesh file's noise */
    add_figure(text, "%s %s", name, number);
}

static void describe_landmark(GString *text, const SvLandmark *landmark)
{
    if (landmark->kind == SV_LANDMARK_CIRCLE)
        add_length(text, _("Diameter"), 2 * landmark->radius);
    if (landmark->has_wall)
        add_length(text, _("Wall"), sv_vec3_distance(landmark->wall[0], landmark->wall[1]));
    if (landmark->kind == SV_LANDMARK_CIRCLE || landmark->kind == SV_LANDMARK_CORNER) {
        g_string_append(text, text->len > 0 ? "\n" : "");
        for (int axis = 0; axis < 3; axis++)
            add_length(text, axis_names[axis], landmark->point.at[axis]);
    }
}

static void describe_measurement(GString *text, const SvMeasurement *measurement)
{
    const SvVec3 span = sv_vec3_abs(sv_vec3_sub(measurement->to, measurement->from));
    add_length(text,
               measurement->span == SV_SPAN_CENTRES  ? _("Between centres")
               : measurement->span == SV_SPAN_SQUARE ? _("Perpendicular")
                                                     : _("Distance"),
               sv_vec3_length(span));
    if (!isnan(measurement->gap))
        add_length(text, _("Gap"), measurement->gap);
    if (measurement->degrees == 90)
        add_figure(text, "%s 90°", _("Angle"));
    else if (!isnan(measurement->degrees))
        add_figure(text, "%s %.4g° / %.5g°", _("Angle"), round(100 * measurement->degrees) / 100,
                   180 - round(100 * measurement->degrees) / 100);
    g_string_append_c(text, '\n');
    for (int axis = 0; axis < 3; axis++)
        add_length(text, axis_names[axis], span.at[axis]);
}

static char *describe(const SvMeasureTool *self)
{
    GString *text = g_string_new(NULL);
    if (far_end(self)) {
        const SvMeasurement measurement = sv_measure(&self->ends[0], far_end(self));
        describe_measurement(text, &measurement);
    } else if (self->end_count == 1) {
        describe_landmark(text, &self->ends[0]);
    }
    return g_string_free(text, FALSE);
}

static void update_readout(SvMeasureTool *self)
{
    if (!self->readout)
        return;
    g_autofree char *text = describe(self);
    if (!g_str_equal(text, gtk_label_get_text(GTK_LABEL(self->readout))))
        gtk_label_set_text(GTK_LABEL(self->readout), text);
    gtk_widget_set_visible(self->bar, *text != '\0');
}

static bool find_point(SvCanvas *canvas, const SvPointer *pointer, SvLandmark *landmark)
{
    SvCaster *caster = sv_canvas_get_caster(canvas);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    return pointer->modifiers & GDK_CONTROL_MASK
               ? sv_landmark_find_point(caster, camera, pointer->at, landmark)
               : sv_landmark_find(caster, sv_canvas_get_scene(canvas), camera, pointer->at, landmark);
}

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvMeasureTool *self = SV_MEASURE_TOOL(tool);
    /* Points of a solid that has changed since would mislead. */
    const SvPaintRequest *shown = sv_canvas_get_rendering(canvas)->request;
    if (shown->document->root != self->root || shown->time != self->time) {
        g_clear_pointer(&self->root, sv_node_unref);
        self->root = sv_node_ref(shown->document->root);
        self->time = shown->time;
        self->end_count = 0;
    }
    self->hovering = pointer && find_point(canvas, pointer, &self->hovered);
    update_readout(self);
}

static void click(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvMeasureTool *self = SV_MEASURE_TOOL(tool);
    hover(tool, canvas, pointer);
    self->end_count %= 2;
    if (self->hovering)
        self->ends[self->end_count++] = self->hovered;
    update_readout(self);
}

static bool dismiss(SvTool *tool, SvCanvas *canvas G_GNUC_UNUSED)
{
    SvMeasureTool *self = SV_MEASURE_TOOL(tool);
    const bool measuring = self->end_count > 0;
    self->end_count = 0;
    update_readout(self);
    return measuring;
}

static void draw_length(cairo_t *cr, const SvCamera *camera, SvVec3 point, double lift,
                        SvOverlayColour colour, const char *name, double length)
{
    g_autoptr(GString) text = g_string_new(NULL);
    SvVec3 seen;
    add_length(text, name, length);
    if (sv_camera_project(camera, point, &seen))
        sv_overlay_label(cr, camera, (SvVec2){seen.x, seen.y - lift}, colour, g_strchug(text->str));
}

static void draw_circle(cairo_t *cr, const SvCamera *camera, const SvLandmark *circle)
{
    const SvVec3 across = sv_vec3_scale(sv_vec3_perpendicular(circle->direction), circle->radius);
    const SvVec3 up = sv_vec3_cross(circle->direction, across);
    SvVec3 points[CIRCLE_POINTS];
    for (int i = 0; i < CIRCLE_POINTS; i++) {
        const double angle = 2 * G_PI * i / CIRCLE_POINTS;
        points[i] = sv_vec3_add_scaled(sv_vec3_add_scaled(circle->point, across, cos(angle)), up, sin(angle));
    }
    sv_overlay_trace(cr, camera, points, CIRCLE_POINTS, true);
    sv_overlay_stroke(cr, SV_OVERLAY_SNAP, 2);
    draw_length(cr, camera, circle->point, -26, SV_OVERLAY_SNAP, "Ø", 2 * circle->radius);
}

static void draw_landmark(cairo_t *cr, const SvCamera *camera, const SvLandmark *landmark)
{
    const SvVec3 point = landmark->point;
    const SvVec3 tick = sv_vec3_scale(landmark->direction, TICK * sv_camera_pixel_size_near(camera, point));
    if (landmark->kind == SV_LANDMARK_CIRCLE)
        draw_circle(cr, camera, landmark);
    else if (landmark->kind == SV_LANDMARK_EDGE)
        sv_overlay_line(cr, camera, sv_vec3_sub(point, tick), sv_vec3_add(point, tick), SV_OVERLAY_SNAP, 3);
    else if (landmark->kind == SV_LANDMARK_FACE)
        sv_overlay_line(cr, camera, point, sv_vec3_add(point, tick), SV_OVERLAY_SNAP, 2);
    if (landmark->kind == SV_LANDMARK_CORNER)
        sv_overlay_square(cr, camera, point, SV_OVERLAY_SNAP, 4.5);
    else
        sv_overlay_dot(cr, camera, point,
                       landmark->kind == SV_LANDMARK_POINT ? SV_OVERLAY_PLAIN : SV_OVERLAY_SNAP, 3.5);
}

static void draw_wall(cairo_t *cr, const SvCamera *camera, const SvVec3 wall[2])
{
    cairo_set_dash(cr, (double[]){3, 4}, 2, 0);
    sv_overlay_line(cr, camera, wall[0], wall[1], SV_OVERLAY_PLAIN, 1.5);
    cairo_set_dash(cr, NULL, 0, 0);
    sv_overlay_dot(cr, camera, wall[1], SV_OVERLAY_PLAIN, 2);
    draw_length(cr, camera, wall[0], 38, SV_OVERLAY_PLAIN, _("Wall"), sv_vec3_distance(wall[0], wall[1]));
}

static void draw_span(cairo_t *cr, const SvCamera *camera, SvVec3 from, SvVec3 to)
{
    SvVec3 corner = from;
    cairo_set_dash(cr, (double[]){4, 5}, 2, 0);
    for (int axis = 0; axis < 3; axis++) {
        const SvVec3 before = corner;
        corner.at[axis] = to.at[axis];
        sv_overlay_line(cr, camera, before, corner, sv_overlay_axis_colour(axis), 1.5);
    }
    cairo_set_dash(cr, NULL, 0, 0);
    sv_overlay_line(cr, camera, from, to, SV_OVERLAY_PLAIN, 2);
    draw_length(cr, camera, sv_vec3_mix(from, to, 0.5), 18, SV_OVERLAY_PLAIN, "", sv_vec3_distance(from, to));
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    SvMeasureTool *self = SV_MEASURE_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    const SvLandmark *lone = self->end_count > 0 ? &self->ends[0] : self->hovering ? &self->hovered : NULL;
    if (far_end(self)) {
        const SvMeasurement measurement = sv_measure(&self->ends[0], far_end(self));
        draw_span(cr, camera, measurement.from, measurement.to);
    } else if (lone && lone->has_wall) {
        draw_wall(cr, camera, lone->wall);
    }
    if (self->end_count < 2)
        sv_overlay_hint(cr, camera,
                        self->end_count == 0 ? _("Click a corner, an edge, a hole or a face")
                                             : _("Click a second one"));
    for (int i = 0; i < self->end_count; i++)
        draw_landmark(cr, camera, &self->ends[i]);
    if (self->hovering)
        draw_landmark(cr, camera, &self->hovered);
}

static void copy_readout(GtkLabel *readout)
{
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(readout)), gtk_label_get_text(readout));
}

static GtkWidget *create_options(SvTool *tool, SvCanvas *canvas G_GNUC_UNUSED)
{
    SvMeasureTool *self = SV_MEASURE_TOOL(tool);
    self->readout = g_object_new(GTK_TYPE_LABEL, "justify", GTK_JUSTIFY_CENTER, "wrap", TRUE, "margin-start",
                                 8, "margin-end", 4, NULL);
    gtk_widget_add_css_class(self->readout, "numeric");
    gtk_widget_set_name(self->readout, "measurement");
    GtkWidget *copy = sv_control_icon_button("edit-copy-symbolic", _("Copy Measurement"));
    gtk_widget_set_valign(copy, GTK_ALIGN_CENTER);
    g_signal_connect_swapped(copy, "clicked", G_CALLBACK(copy_readout), self->readout);
    self->bar = sv_control_row(0, sv_control_row(2, self->readout, copy, NULL), NULL);
    update_readout(self);
    return self->bar;
}

static void sv_measure_tool_finalize(GObject *object)
{
    g_clear_pointer(&SV_MEASURE_TOOL(object)->root, sv_node_unref);
    G_OBJECT_CLASS(sv_measure_tool_parent_class)->finalize(object);
}

static void sv_measure_tool_class_init(SvMeasureToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_measure_tool_finalize;
    tool->hover = hover;
    tool->click = click;
    tool->dismiss = dismiss;
    tool->draw = draw;
    tool->create_options = create_options;
}

static void sv_measure_tool_init(SvMeasureTool *self G_GNUC_UNUSED)
{
}
