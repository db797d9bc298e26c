#include "app/parts/hole-tool.h"

#include "app/faces/face-hover.h"
#include "app/inspector/number-field.h"
#include "app/tree/commands.h"
#include "app/viewport/controls.h"
#include "app/viewport/tools/handle-overlay.h"
#include "base/error.h"
#include "interaction/attach.h"
#include "model/kinds/hole.h"
#include "model/placement.h"

#define CENTRE_REACH 8.0 /* in pixels */
#define NARROW_FACE 5.0  /* in radii: a face that is no wider, such as a boss's, is drilled in its middle */

/* Where a click would drill. */
typedef struct {
    SvVec3 point;
    SvVec3 edges[2]; /* the points that it is measured from, along each of the face's axes */
    bool is_central[2];
} Site;

struct _SvHoleTool {
    SvTool parent_instance;
    SvShape shape; /* of the next hole */
    SvFaceHover hover;
    Site site;
    GPtrArray *controls; /* GtkWidget *, each with its field as data */
};

G_DEFINE_FINAL_TYPE(SvHoleTool, sv_hole_tool, SV_TYPE_TOOL)

SvTool *sv_hole_tool_new(void)
{
    return g_object_new(SV_TYPE_HOLE_TOOL, NULL);
}

/* It snaps to the face's middle, or else to a round distance from the nearest edge. */
static Site find_site(const SvHoleTool *self, SvCanvas *canvas, const SvPointer *pointer)
{
    SvAttachment centred = {.anchors = {SV_ANCHOR_CENTRE, SV_ANCHOR_CENTRE}};
    sv_face_fit_attachment(self->hover.face, &centred);
    SvAffine to_frame = sv_affine_identity();
    sv_affine_invert(&centred.frame, &to_frame);
    const SvVec2 low = centred.marks[SV_ANCHOR_LOW], high = centred.marks[SV_ANCHOR_HIGH];
    const SvBounds extent = {sv_vec3(low.x, low.y, 0), sv_vec3(high.x, high.y, 0)};
    const SvSnapping snapping = sv_snapping_for(canvas, pointer);
    const double pixel = sv_camera_pixel_size_near(sv_canvas_get_camera(canvas), self->hover.point);
    const double step = sv_grid_step(pixel), narrow = NARROW_FACE * sv_hole_bore(&self->shape).radius;

    Site site;
    SvVec3 at = sv_affine_point(&to_frame, self->hover.point), edges = {0};
    for (int axis = 0; axis < 2; axis++) {
        const double width = sv_bounds_size(extent).at[axis];
        site.is_central[axis] =
            snapping.faces && width > 0 && (width <= narrow || fabs(at.at[axis]) <= CENTRE_REACH * pixel);
        const double edge = edges.at[axis] = at.at[axis] < 0 ? extent.min.at[axis] : extent.max.at[axis];
        if (site.is_central[axis])
            at.at[axis] = 0;
        else if (snapping.grid)
            at.at[axis] = edge + step * round((at.at[axis] - edge) / step);
    }
    site.point = sv_affine_point(&centred.frame, sv_vec3(at.x, at.y, 0));
    site.edges[0] = sv_affine_point(&centred.frame, sv_vec3(edges.x, at.y, 0));
    site.edges[1] = sv_affine_point(&centred.frame, sv_vec3(at.x, edges.y, 0));
    return site;
}

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvHoleTool *self = SV_HOLE_TOOL(tool);
    if (sv_face_hover_update(&self->hover, canvas, pointer ? &pointer->at : NULL))
        self->site = find_site(self, canvas, pointer);
}

static void click(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvHoleTool *self = SV_HOLE_TOOL(tool);
    sv_number_field_finish_typing(GTK_WIDGET(canvas));
    hover(tool, canvas, pointer);
    if (!self->hover.face)
        return;
    SvNode *hole = sv_node_new(SV_NODE_HOLE);
    const SvNodeId id = hole->id;
    hole->shape = self->shape;
    sv_node_tessellate(hole);
    const SvAffine frame = sv_face_frame_at(self->hover.face, self->site.point);
    SvSession *session = sv_canvas_get_session(canvas);
    g_autoptr(SvDocument) draft = sv_command_draft(session);
    sv_edit_put_on_face(draft, sv_node_carry(hole, &frame), self->hover.face, SV_FEATURE_CUTS,
                        sv_session_get_time(session));
    sv_command_commit_new(session, draft, sv_kind_label(SV_NODE_HOLE), &id, 1);
    sv_face_hover_clear(&self->hover);
}

static void draw_circle(cairo_t *cr, const SvCamera *camera, const SvAffine *frame, double radius,
                        double width)
{
    SvVec3 points[SV_BORE_SIDES];
    for (int i = 0; i < SV_BORE_SIDES; i++) {
        const double angle = 360.0 * i / SV_BORE_SIDES;
        points[i] = sv_affine_point(
            frame, sv_vec3(radius * sv_cos_degrees(angle), radius * sv_sin_degrees(angle), 0));
    }
    sv_overlay_trace(cr, camera, points, SV_BORE_SIDES, true);
    sv_overlay_stroke(cr, SV_OVERLAY_ACTIVE, width);
}

static void draw_distance(cairo_t *cr, const SvCamera *camera, const Site *site, int axis)
{
    SvVec3 middle;
    if (site->is_central[0] && site->is_central[1])
        return;
    sv_overlay_line(cr, camera, site->edges[axis], site->point,
                    site->is_central[axis] ? SV_OVERLAY_SNAP : SV_OVERLAY_PLAIN, 1);
    g_autofree char *text = site->is_central[axis]
                                ? g_strdup(_("Middle"))
                                : sv_length_to_string(sv_vec3_distance(site->edges[axis], site->point));
    if (sv_camera_project(camera, site->edges[axis], &middle))
        sv_overlay_label(cr, camera, (SvVec2){middle.x, middle.y}, SV_OVERLAY_PLAIN, text);
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    const SvHoleTool *self = SV_HOLE_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    if (!self->hover.face) {
        sv_overlay_hint(cr, camera, _("Click a face to drill it"));
        return;
    }
    sv_face_draw(self->hover.face, camera, cr);
    for (int axis = 0; axis < 2; axis++)
        draw_distance(cr, camera, &self->site, axis);
    const SvAffine frame = sv_face_frame_at(self->hover.face, self->site.point);
    const SvBore bore = sv_hole_bore(&self->shape);
    draw_circle(cr, camera, &frame, bore.radius, 2);
    if (bore.head_radius > 0)
        draw_circle(cr, camera, &frame, bore.head_radius, 1);
    if (self->site.is_central[0] && self->site.is_central[1])
        sv_overlay_dot(cr, camera, self->site.point, SV_OVERLAY_SNAP, 3);
}

static const SvField *field_of(GtkWidget *control)
{
    return g_object_get_data(G_OBJECT(control), "field");
}

static void read_controls(SvHoleTool *self)
{
    for (guint i = 0; i < self->controls->len; i++) {
        GtkWidget *control = self->controls->pdata[i];
        const double value = GTK_IS_DROP_DOWN(control) ? gtk_drop_down_get_selected(GTK_DROP_DOWN(control))
                                                       : sv_number_field_get_value(SV_NUMBER_FIELD(control));
        sv_field_set(field_of(control), &self->shape, sv_vec3(value, 0, 0));
    }
    for (guint i = 0; i < self->controls->len; i++) {
        const SvField *field = field_of(self->controls->pdata[i]);
        gtk_widget_set_visible(self->controls->pdata[i], !field->applies || field->applies(&self->shape));
    }
}

static GtkWidget *new_control(SvHoleTool *self, const char *name)
{
    const SvField *field = sv_fields_find(sv_kinds[SV_NODE_HOLE].fields, name);
    const double value = sv_field_get(field, &self->shape).x;
    GtkWidget *control;
    if (field->type == SV_FIELD_CHOICE) {
        GtkStringList *labels = gtk_string_list_new(NULL);
        for (const SvFieldChoice *choice = field->choices; choice->word; choice++)
            gtk_string_list_append(labels, _(choice->label));
        control = sv_control_named(gtk_drop_down_new(G_LIST_MODEL(labels), NULL), _(field->spec.label));
        gtk_drop_down_set_selected(GTK_DROP_DOWN(control), (guint)value);
    } else {
        control = GTK_WIDGET(sv_number_field_new(&field->spec, -1));
        sv_number_field_set_value(SV_NUMBER_FIELD(control), value);
        gtk_widget_add_css_class(control, "bar-field");
        gtk_widget_set_tooltip_text(control, _(field->spec.label));
    }
    g_object_set_data(G_OBJECT(control), "field", (gpointer)field);
    g_signal_connect_object(control, GTK_IS_DROP_DOWN(control) ? "notify::selected" : "edited",
                            G_CALLBACK(read_controls), self, G_CONNECT_SWAPPED);
    g_ptr_array_add(self->controls, control);
    return control;
}

static GtkWidget *create_options(SvTool *tool, SvCanvas *canvas G_GNUC_UNUSED)
{
    static const char *const names[] = {"style", "size", "fit", "extent", "depth"};
    SvHoleTool *self = SV_HOLE_TOOL(tool);
    GtkWidget *bar = sv_control_row(3, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        gtk_box_append(GTK_BOX(bar), new_control(self, names[i]));
    read_controls(self);
    return bar;
}

static void sv_hole_tool_finalize(GObject *object)
{
    sv_face_hover_clear(&SV_HOLE_TOOL(object)->hover);
    g_ptr_array_unref(SV_HOLE_TOOL(object)->controls);
    G_OBJECT_CLASS(sv_hole_tool_parent_class)->finalize(object);
}

static void sv_hole_tool_class_init(SvHoleToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_hole_tool_finalize;
    tool->hover = hover;
    tool->click = click;
    tool->draw = draw;
    tool->create_options = create_options;
}

static void sv_hole_tool_init(SvHoleTool *self)
{
    self->shape = sv_kinds[SV_NODE_HOLE].defaults;
    self->shape.hole.extent = SV_EXTENT_THROUGH_WALL;
    self->controls = g_ptr_array_new();
}
