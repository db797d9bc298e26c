#include "app/deform/brush-tool.h"

#include "app/deform/step-editor.h"
#include "app/viewport/controls.h"
#include "app/viewport/tools/handle-overlay.h"
#include "base/error.h"
#include "interaction/surface-pick.h"
#include "model/steps/replay.h"
#include "model/tree.h"

#define USUAL_RADIUS 0.15     /* of the leaf's diagonal, until the user sets one */
#define STROKE_SPACING 0.3    /* of the radius */
#define ANCHOR_PRECISION 1e-5 /* of the leaf's diagonal */

/* The normal of an arc is saved to this precision. */
#define NORMAL_PRECISION 1e-3

/* A normal with a smaller sine to the line of sight has no direction on the screen, so dragging up pulls. */
#define LEAST_NORMAL_SINE 0.35

typedef enum {
    WAY_VIEW_PLANE,
    WAY_NORMAL,
    WAY_ARC,
    WAY_COUNT,
} Way;

static const char *const way_labels[] = {[WAY_VIEW_PLANE] = N_("In the view plane"),
                                         [WAY_NORMAL] = N_("Along the normal"),
                                         [WAY_ARC] = N_("On an arc"),
                                         [WAY_COUNT] = NULL};
static const SvFieldSpec radius_spec = {
    N_("Radius along the surface"), SV_QUANTITY_LENGTH, 1e-6, 1e9, 0.5, false};

struct _SvBrushTool {
    SvStepTool parent_instance;
    SvNumberField *radius_field;
    double radius; /* in the world */
    bool has_own_radius;
    Way way;

    /* During a gesture */
    SvStep step;
    SvVec3 point, normal; /* in the world: of the anchor, or of the stroke's last point */
    bool along_normal;
    SvDrag drag;
    SvCaster *caster; /* of the picture that a stroke began on */
    SvScene *scene;
};

G_DEFINE_FINAL_TYPE(SvBrushTool, sv_brush_tool, SV_TYPE_STEP_TOOL)

SvTool *sv_brush_tool_new(SvStepKind kind)
{
    SvTool *tool = g_object_new(SV_TYPE_BRUSH_TOOL, NULL);
    SvStep *settings = sv_step_tool_settings(tool);
    *settings = sv_step_new(kind);
    settings->brush.core = 0.25;
    settings->passes = kind == SV_STEP_SMOOTH ? 12 : 0;
    return tool;
}

static double leaf_size(const SvStepSite *site)
{
    return sv_bounds_diagonal(sv_mesh_bounds(site->leaf->mesh));
}

/* Finds the site under the pointer, and the point there in the leaf's space. */
static const SvStepSite *aim(SvBrushTool *self, SvCanvas *canvas, const SvPointer *pointer, SvVec3 *point)
{
    const SvDocument *document = sv_session_get_document(sv_canvas_get_session(canvas));
    const SvScene *scene = sv_canvas_get_scene(canvas);
    const SvLeaf *leaf =
        sv_pick_surface(sv_canvas_get_caster(canvas), scene, &sv_canvas_get_rendering(canvas)->sections,
                        &document->look, &pointer->ray, point);
    const SvStepSite *site =
        leaf ? sv_step_tool_aim(self, canvas, sv_tree_find(document->root, leaf->source), &leaf->to_world)
             : NULL;
    if (!site)
        return NULL;
    *point = sv_affine_point(&site->to_leaf, *point);
    if (!self->has_own_radius) {
        const double radius =
            fmax(USUAL_RADIUS * leaf_size(site) * sv_step_site_scale(site), radius_spec.minimum);
        self->radius = sv_round_to(radius, radius / 10);
        sv_number_field_set_value(self->radius_field, self->radius);
    }
    return site;
}

static SvStep new_step(SvBrushTool *self, const SvStepSite *site)
{
    SvStep step = *sv_step_tool_settings(self);
    const double radius = self->radius / sv_step_site_scale(site);
    step.brush.radius = fmax(sv_round_to(radius, radius * 1e-5), SV_MIN_BRUSH_RADIUS);
    step.curved = self->way == WAY_ARC;
    return step;
}

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvBrushTool *self = SV_BRUSH_TOOL(tool);
    SvVec3 point = {{0}};
    const SvStepSite *site = pointer ? aim(self, canvas, pointer, &point) : NULL;
    SvStep probe = site ? new_step(self, site) : (SvStep){0};
    probe.kind = SV_STEP_MAGNET;
    probe.passes = 0;
    probe.curved = false;
    sv_step_tool_imprint(self, canvas, site ? &probe : NULL, point);
}

/* Takes hold of the surface near a point in the leaf's space, and gives its rest position. */
static bool take_hold(SvBrushTool *self, SvVec3 point, SvVec3 *rest)
{
    const SvStepSite *site = sv_step_tool_site(self);
    SvAnchor anchor;
    if (!sv_replay_anchor(site->leaf, site->index, point, &anchor))
        return false;
    *rest =
        sv_vec3_round_to(anchor.rest, ANCHOR_PRECISION * fmin(leaf_size(site), 10 * self->step.brush.radius));
    self->step.normal = sv_vec3_round_to(anchor.normal, NORMAL_PRECISION);
    self->point = sv_affine_point(&site->to_world, anchor.position);
    self->normal = sv_vec3_unit(sv_affine_normal(&site->to_leaf, anchor.normal));
    return true;
}

static void extend_stroke(SvBrushTool *self, SvCanvas *canvas, SvVec3 rest)
{
    GArray *stroke =
        self->step.stroke ? g_array_copy(self->step.stroke) : g_array_new(FALSE, FALSE, sizeof rest);
    g_array_append_val(stroke, rest);
    g_clear_pointer(&self->step.stroke, g_array_unref);
    self->step.stroke = stroke;
    sv_step_tool_preview(self, canvas, &self->step);
}

static void begin_pull(SvBrushTool *self, const SvCamera *camera, const SvPointer *pointer)
{
    SvHandle handle = {SV_HANDLE_TILE, .anchor = self->point, .direction = camera->forward,
                       .across = {camera->right, camera->up}};
    self->along_normal = (self->way == WAY_NORMAL) != ((pointer->modifiers & GDK_SHIFT_MASK) != 0);
    if (self->along_normal) {
        const double sine = sv_vec3_length(sv_vec3_cross(self->normal, sv_camera_sight(camera, self->point)));
        handle.kind = SV_HANDLE_ARROW;
        handle.direction = sine < LEAST_NORMAL_SINE ? camera->up : self->normal;
    }
    self->drag = sv_drag_begin(&handle, camera, pointer->at, NULL);
}

static bool press(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvBrushTool *self = SV_BRUSH_TOOL(tool);
    SvVec3 point, rest;
    const SvStepSite *site = aim(self, canvas, pointer, &point);
    if (!site)
        return false;
    self->step = new_step(self, site);
    if (!take_hold(self, point, &rest))
        return false;
    if (self->step.kind == SV_STEP_MAGNET) {
        self->step.anchor = rest;
        begin_pull(self, sv_canvas_get_camera(canvas), pointer);
        return true;
    }
    self->scene = sv_scene_ref(sv_canvas_get_scene(canvas));
    self->caster = sv_caster_new(self->scene, &sv_canvas_get_rendering(canvas)->sections);
    self->drag.start = pointer->at;
    extend_stroke(self, canvas, rest);
    return true;
}

static void pull(SvBrushTool *self, SvCanvas *canvas, const SvPointer *pointer)
{
    if (!sv_drag_update(&self->drag, pointer->at, (SvSnapping){0}))
        return;
    const SvVec3 offset = self->along_normal ? sv_vec3_scale(self->normal, self->drag.motion.amounts[0])
                                             : sv_affine_column(&self->drag.motion.map, 3);
    self->step.offset = sv_step_site_offset(sv_step_tool_site(self), &self->drag, offset);
    sv_step_tool_preview(self, canvas, &self->step);
}

/* Follows the pointer's whole way, so that a quick stroke has no gaps. */
static void paint(SvBrushTool *self, SvCanvas *canvas, const SvPointer *pointer)
{
    const SvStepSite *site = sv_step_tool_site(self);
    const SvLook *look = &sv_session_get_document(sv_canvas_get_session(canvas))->look;
    const SvVec2 from = self->drag.start, way = {pointer->at.x - from.x, pointer->at.y - from.y};
    const int count = 1 + (int)(hypot(way.x, way.y) / 3);
    for (int i = 1; i <= count && self->step.stroke->len < SV_MAX_STROKE_POINTS; i++) {
        const SvRay ray = sv_camera_ray(sv_canvas_get_camera(canvas), from.x + way.x * i / count,
                                        from.y + way.y * i / count);
        SvVec3 point, rest;
        const SvLeaf *leaf = sv_pick_surface(self->caster, self->scene,
                                             &sv_canvas_get_rendering(canvas)->sections, look, &ray, &point);
        if (leaf && leaf->source == site->leaf->id &&
            sv_vec3_equal(sv_affine_column(&leaf->to_world, 3), sv_affine_column(&site->to_world, 3)) &&
            sv_vec3_distance(point, self->point) > STROKE_SPACING * self->radius &&
            take_hold(self, sv_affine_point(&site->to_leaf, point), &rest))
            extend_stroke(self, canvas, rest);
    }
    self->drag.start = pointer->at;
}

static void drag(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvBrushTool *self = SV_BRUSH_TOOL(tool);
    if (self->step.kind == SV_STEP_MAGNET)
        pull(self, canvas, pointer);
    else
        paint(self, canvas, pointer);
}

static void let_go(SvBrushTool *self)
{
    sv_step_clear(&self->step);
    g_clear_pointer(&self->caster, sv_caster_free);
    g_clear_pointer(&self->scene, sv_scene_unref);
}

static void release(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SV_TOOL_CLASS(sv_brush_tool_parent_class)->release(tool, canvas, pointer);
    let_go(SV_BRUSH_TOOL(tool));
}

static void cancel(SvTool *tool, SvCanvas *canvas)
{
    SV_TOOL_CLASS(sv_brush_tool_parent_class)->cancel(tool, canvas);
    let_go(SV_BRUSH_TOOL(tool));
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    SvBrushTool *self = SV_BRUSH_TOOL(tool);
    SV_TOOL_CLASS(sv_brush_tool_parent_class)->draw(tool, canvas, cr);
    const SvStep *step = sv_step_tool_live_step(self);
    if (!step || step->kind != SV_STEP_MAGNET)
        return;
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    const SvVec3 offset = sv_affine_direction(&sv_step_tool_site(self)->to_world, step->offset);
    const SvVec3 tip = sv_vec3_add(self->point, offset);
    sv_overlay_line(cr, camera, self->point, tip, SV_OVERLAY_PLAIN, 1);
    sv_overlay_dot(cr, camera, tip, SV_OVERLAY_ACTIVE, 4);
    g_autofree char *length =
        sv_length_to_string(sv_round_to(sv_vec3_length(offset), sv_vec3_length(offset) / 100));
    SvVec3 seen;
    if (sv_camera_project(camera, tip, &seen))
        sv_overlay_label(cr, camera, (SvVec2){seen.x + 56, seen.y - 26}, SV_OVERLAY_PLAIN, length);
}

static void on_radius_edited(SvBrushTool *self)
{
    self->radius = sv_number_field_get_value(self->radius_field);
    self->has_own_radius = true;
}

static void on_way_chosen(SvBrushTool *self, GParamSpec *property G_GNUC_UNUSED, GtkDropDown *ways)
{
    self->way = (Way)gtk_drop_down_get_selected(ways);
}

static GtkWidget *create_options(SvTool *tool, SvCanvas *canvas G_GNUC_UNUSED)
{
    SvBrushTool *self = SV_BRUSH_TOOL(tool);
    self->radius_field = sv_number_field_new(&radius_spec, -1);
    sv_number_field_set_value(self->radius_field, self->radius);
    g_signal_connect_object(self->radius_field, "edited", G_CALLBACK(on_radius_edited), self,
                            G_CONNECT_SWAPPED);
    gtk_widget_add_css_class(GTK_WIDGET(self->radius_field), "bar-field");
    GtkWidget *bar = sv_control_row(3, gtk_label_new(_("Radius")), self->radius_field, NULL);
    if (sv_step_tool_settings(self)->kind == SV_STEP_MAGNET) {
        GtkWidget *ways =
            sv_drop_down_new(way_labels, _("Which way to pull; Shift switches to or from the normal"));
        g_signal_connect_object(ways, "notify::selected", G_CALLBACK(on_way_chosen), self, G_CONNECT_SWAPPED);
        gtk_box_append(GTK_BOX(bar), ways);
    }
    gtk_box_append(GTK_BOX(bar), sv_step_tool_create_settings(self));
    return bar;
}

static void sv_brush_tool_finalize(GObject *object)
{
    let_go(SV_BRUSH_TOOL(object));
    G_OBJECT_CLASS(sv_brush_tool_parent_class)->finalize(object);
}

static void sv_brush_tool_class_init(SvBrushToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_brush_tool_finalize;
    tool->hover = hover;
    tool->press = press;
    tool->drag = drag;
    tool->release = release;
    tool->cancel = cancel;
    tool->draw = draw;
    tool->create_options = create_options;
}

static void sv_brush_tool_init(SvBrushTool *self)
{
    self->radius = 5;
}
