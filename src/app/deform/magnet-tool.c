#include "app/deform/magnet-tool.h"

#include "app/deform/step-editor.h"
#include "app/viewport/tools/handle-overlay.h"
#include "base/error.h"

#define USUAL_RADIUS 0.15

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

struct _SvMagnetTool {
    SvBrushTool parent_instance;
    Way way;

    /* During a gesture */
    SvStep step;
    SvVec3 point, normal; /* of the anchor, in the world */
    bool along_normal;
    SvDrag drag;
};

G_DEFINE_FINAL_TYPE(SvMagnetTool, sv_magnet_tool, SV_TYPE_BRUSH_TOOL)

SvTool *sv_magnet_tool_new(void)
{
    return g_object_new(SV_TYPE_MAGNET_TOOL, NULL);
}

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvVec3 point = {{0}};
    const SvStepSite *site = pointer ? sv_brush_tool_aim(tool, canvas, pointer, &point) : NULL;
    SvStep probe = site ? sv_brush_tool_new_step(tool) : (SvStep){0};
    probe.passes = 0;
    sv_step_tool_imprint(tool, canvas, site ? &probe : NULL, point);
}

static void begin_pull(SvMagnetTool *self, const SvCamera *camera, const SvPointer *pointer)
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

static void begin(SvBrushTool *tool, SvCanvas *canvas, const SvPointer *pointer, SvVec3 point)
{
    SvMagnetTool *self = SV_MAGNET_TOOL(tool);
    const SvStepSite *site = sv_step_tool_site(self);
    const SvAnchor anchor = sv_brush_tool_anchor(self, canvas, point);
    self->step = sv_brush_tool_new_step(self);
    self->step.curved = self->way == WAY_ARC;
    self->step.anchor = anchor.rest;
    self->step.normal = sv_vec3_round_to(anchor.normal, NORMAL_PRECISION);
    self->point = sv_affine_point(&site->to_world, anchor.position);
    self->normal = sv_vec3_unit(sv_affine_normal(&site->to_leaf, anchor.normal));
    begin_pull(self, sv_canvas_get_camera(canvas), pointer);
}

static void move(SvBrushTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvMagnetTool *self = SV_MAGNET_TOOL(tool);
    if (!sv_drag_update(&self->drag, pointer->at, (SvSnapping){0}))
        return;
    const SvVec3 offset = self->along_normal ? sv_vec3_scale(self->normal, self->drag.motion.amounts[0])
                                             : sv_affine_column(&self->drag.motion.map, 3);
    self->step.offset = sv_step_site_offset(sv_step_tool_site(self), &self->drag, offset);
    sv_step_tool_preview(self, canvas, &self->step);
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    SvMagnetTool *self = SV_MAGNET_TOOL(tool);
    SV_TOOL_CLASS(sv_magnet_tool_parent_class)->draw(tool, canvas, cr);
    const SvStep *step = sv_step_tool_live_step(self);
    if (!step)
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

static void on_way_chosen(SvMagnetTool *self, GParamSpec *property G_GNUC_UNUSED, GtkDropDown *ways)
{
    self->way = (Way)gtk_drop_down_get_selected(ways);
}

static void add_options(SvBrushTool *tool, SvCanvas *canvas G_GNUC_UNUSED, GtkBox *bar)
{
    GtkWidget *ways =
        sv_drop_down_new(way_labels, _("Which way to pull; Shift switches to or from the normal"));
    g_signal_connect_object(ways, "notify::selected", G_CALLBACK(on_way_chosen), tool, G_CONNECT_SWAPPED);
    gtk_box_append(bar, ways);
}

static void sv_magnet_tool_class_init(SvMagnetToolClass *class)
{
    SV_TOOL_CLASS(class)->hover = hover;
    SV_TOOL_CLASS(class)->draw = draw;
    SV_BRUSH_TOOL_CLASS(class)->begin = begin;
    SV_BRUSH_TOOL_CLASS(class)->move = move;
    SV_BRUSH_TOOL_CLASS(class)->add_options = add_options;
}

static void sv_magnet_tool_init(SvMagnetTool *self)
{
    SvStep *settings = sv_step_tool_settings(self);
    *settings = sv_gesture_step_new(SV_STEP_MAGNET);
    settings->brush.core = 0.25;
    sv_brush_tool_set_usual_radius(self, USUAL_RADIUS);
}
