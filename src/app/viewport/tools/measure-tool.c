#include "app/viewport/tools/measure-tool.h"

#include "app/viewport/tools/handle-overlay.h"
#include "base/error.h"
#include "interaction/landmark.h"

struct _SvMeasureTool {
    SvTool parent_instance;
    SvLandmark ends[2], hovered;
    int end_count;
    bool hovering;
    SvNode *root; /* of the solid that was measured */
    double time;
    GtkWidget *readout, *copy_button; /* owned by the bar */
};

G_DEFINE_FINAL_TYPE(SvMeasureTool, sv_measure_tool, SV_TYPE_TOOL)

SvTool *sv_measure_tool_new(void)
{
    return g_object_new(SV_TYPE_MEASURE_TOOL, NULL);
}

/* The pointer stands in for a second end that is not yet fixed. NULL when there is neither. */
static const SvLandmark *far_end(const SvMeasureTool *self)
{
    return self->end_count == 2                     ? &self->ends[1]
           : self->end_count == 1 && self->hovering ? &self->hovered
                                                    : NULL;
}

static char *describe(const SvMeasureTool *self)
{
    const SvLandmark *end = far_end(self);
    if (!end)
        return g_strdup(self->end_count ? _("Click the second point") : _("Click two points to measure"));
    const SvVec3 span = sv_vec3_abs(sv_vec3_sub(end->point, self->ends[0].point));
    g_autofree char *all = sv_length_to_string(sv_vec3_length(span)), *x = sv_length_to_string(span.x);
    g_autofree char *y = sv_length_to_string(span.y), *z = sv_length_to_string(span.z);
    /* Translators: a distance, and its parts along the three axes. */
    return g_strdup_printf(_("Distance %s\nX %s   Y %s   Z %s"), all, x, y, z);
}

static void update_readout(SvMeasureTool *self)
{
    if (!self->readout)
        return;
    g_autofree char *text = describe(self);
    if (!g_str_equal(text, gtk_label_get_text(GTK_LABEL(self->readout))))
        gtk_label_set_text(GTK_LABEL(self->readout), text);
    gtk_widget_set_visible(self->copy_button, self->end_count == 2);
}

static bool find_point(SvCanvas *canvas, const SvPointer *pointer, SvLandmark *landmark)
{
    if (!(pointer->modifiers & GDK_CONTROL_MASK))
        return sv_landmark_find(sv_canvas_get_caster(canvas), sv_canvas_get_camera(canvas), pointer->at,
                                landmark);
    SvBoundary face;
    if (!sv_canvas_pick(canvas, pointer->at, &face))
        return false;
    *landmark = (SvLandmark){SV_LANDMARK_FACE, face.point};
    return true;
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

static void draw_landmark(cairo_t *cr, const SvCamera *camera, const SvLandmark *landmark)
{
    if (landmark->kind == SV_LANDMARK_CORNER)
        sv_overlay_square(cr, camera, landmark->point, SV_OVERLAY_SNAP, 4.5);
    else
        sv_overlay_dot(cr, camera, landmark->point,
                       landmark->kind == SV_LANDMARK_EDGE ? SV_OVERLAY_SNAP : SV_OVERLAY_PLAIN, 3.5);
}

static void draw_span(cairo_t *cr, const SvCamera *camera, SvVec3 from, SvVec3 to)
{
    SvVec3 corner = from, middle;
    cairo_set_dash(cr, (double[]){4, 5}, 2, 0);
    for (int axis = 0; axis < 3; axis++) {
        const SvVec3 before = corner;
        corner.at[axis] = to.at[axis];
        sv_overlay_line(cr, camera, before, corner, sv_overlay_axis_colour(axis), 1.5);
    }
    cairo_set_dash(cr, NULL, 0, 0);
    sv_overlay_line(cr, camera, from, to, SV_OVERLAY_PLAIN, 2);

    g_autofree char *text = sv_length_to_string(sv_vec3_distance(from, to));
    if (sv_camera_project(camera, sv_vec3_mix(from, to, 0.5), &middle))
        sv_overlay_label(cr, camera, (SvVec2){middle.x, middle.y - 18}, SV_OVERLAY_PLAIN, text);
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    SvMeasureTool *self = SV_MEASURE_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    if (far_end(self))
        draw_span(cr, camera, self->ends[0].point, far_end(self)->point);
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
    self->readout = g_object_new(GTK_TYPE_LABEL, "justify", GTK_JUSTIFY_CENTER, "wrap", TRUE, NULL);
    self->copy_button = g_object_new(GTK_TYPE_BUTTON, "icon-name", "edit-copy-symbolic", "tooltip-text",
                                     _("Copy Measurement"), "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(self->readout, "numeric");
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->copy_button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Copy Measurement"), -1);
    g_signal_connect_swapped(self->copy_button, "clicked", G_CALLBACK(copy_readout), self->readout);

    GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
    gtk_box_append(GTK_BOX(bar), self->readout);
    gtk_box_append(GTK_BOX(bar), self->copy_button);
    update_readout(self);
    return bar;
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
