#include "app/deform/warp-tool.h"

#include "app/deform/step-editor.h"
#include "app/deform/step-labels.h"
#include "app/viewport/controls.h"
#include "app/viewport/tools/handle-overlay.h"
#include "base/error.h"
#include "model/placement.h"

/* In pixels. */
#define ARROW_LENGTH 64.0
#define RANGE_ARROW_LENGTH 30.0
#define BEND_PIXELS 0.8 /* for each degree */

#define BEND_STEP 5.0
#define TAPER_STEP 0.05
#define LEAST_RANGE 0.02

typedef enum {
    HANDLE_START,
    HANDLE_END,
    HANDLE_AMOUNT,
    HANDLE_SECOND_AMOUNT, /* at right angles to the first; a twist has none */
    HANDLE_COUNT,
    HANDLE_NONE = HANDLE_COUNT,
} Role;

static const SvFieldSpec angle_spec = {
    N_("Angle"), SV_QUANTITY_ANGLE, -SV_MAX_WARP_DEGREES, SV_MAX_WARP_DEGREES, 5, false};
static const SvFieldSpec scale_spec = {N_("Scale at the end"), SV_QUANTITY_NUMBER, SV_MIN_WARP_SCALE,
                                       SV_MAX_WARP_SCALE,      TAPER_STEP,         false};

struct _SvWarpTool {
    SvStepTool parent_instance;
    SvCanvas *canvas; /* it owns the options, which alone use this */
    SvNumberField *amount_field;
    double range[2]; /* where the warp starts and ends, as shares of the leaf's extent along the axis */

    SvBounds bounds; /* of the surface at the site */

    Role role; /* of the handle under the pointer or being dragged */
    bool is_dragging;
    SvDrag drag;
    SvVec2 at;
    double first_share; /* of the end of the range that is being dragged */
};

G_DEFINE_FINAL_TYPE(SvWarpTool, sv_warp_tool, SV_TYPE_STEP_TOOL)

SvTool *sv_warp_tool_new(SvWarpKind kind)
{
    SvTool *tool = g_object_new(SV_TYPE_WARP_TOOL, NULL);
    SvStep *settings = sv_step_tool_settings(tool);
    *settings = sv_gesture_step_new(SV_STEP_WARP);
    settings->warp.kind = kind;
    return tool;
}

static const SvStepSite *aim(SvWarpTool *self, SvCanvas *canvas)
{
    const SvStepSite *site =
        sv_step_tool_aim(self, canvas, sv_session_get_selected_node(sv_canvas_get_session(canvas)), NULL);
    const SvDeformedMesh *surface = site ? sv_step_tool_surface(self, canvas) : NULL;
    if (!surface)
        return NULL;
    self->bounds = sv_step_tool_bounds(surface);
    return sv_bounds_size(self->bounds).at[sv_step_tool_settings(self)->warp.axis] > 1e3 * SV_MIN_WARP_LENGTH
               ? site
               : NULL;
}

/* The warp runs through the middle of the leaf's box. */
static SvStep new_step(SvWarpTool *self, double amount)
{
    SvStep step = *sv_step_tool_settings(self);
    SvWarp *warp = &step.warp;
    const double extent = sv_bounds_size(self->bounds).at[warp->axis], precision = 1e-5 * extent;
    warp->start = sv_bounds_centre(self->bounds);
    warp->start.at[warp->axis] = self->bounds.min.at[warp->axis] + self->range[0] * extent;
    warp->start = sv_vec3_round_to(warp->start, precision);
    warp->length = sv_round_to((self->range[1] - self->range[0]) * extent, precision);
    warp->amount = amount;
    return step;
}

static SvVec3 axis_of(const SvWarp *warp)
{
    SvVec3 axis = {{0}};
    axis.at[warp->axis] = 1;
    return axis;
}

static double half_width(SvWarpTool *self, SvVec3 across)
{
    return fmax(sv_vec3_dot(sv_vec3_abs(across), sv_bounds_size(self->bounds)) / 2,
                0.01 * sv_bounds_diagonal(self->bounds));
}

static bool sets_range(Role role)
{
    return role == HANDLE_START || role == HANDLE_END;
}

static SvHandle make_arrow(const SvStepSite *site, const SvCamera *camera, SvVec3 point, SvVec3 direction,
                           double pixels)
{
    const SvVec3 anchor = sv_affine_point(&site->to_world, point);
    return (SvHandle){SV_HANDLE_ARROW, .anchor = anchor,
                      .direction = sv_vec3_unit(sv_affine_direction(&site->to_world, direction)),
                      .size = pixels * sv_camera_pixel_size_near(camera, anchor)};
}

/* Fills in the handle of each role. A twist has no second amount, and that handle gets no size. */
static void lay_out(SvWarpTool *self, const SvStepSite *site, const SvCamera *camera,
                    SvHandle handles[HANDLE_COUNT])
{
    const SvWarp warp = new_step(self, 0).warp;
    const SvVec3 axis = axis_of(&warp), end = sv_vec3_add_scaled(warp.start, axis, warp.length);
    handles[HANDLE_START] = make_arrow(site, camera, warp.start,
                                       sv_vec3_scale(axis, -copysign(1, warp.length)), RANGE_ARROW_LENGTH);
    handles[HANDLE_END] =
        make_arrow(site, camera, end, sv_vec3_scale(axis, copysign(1, warp.length)), RANGE_ARROW_LENGTH);
    for (int i = 0; i < 2; i++) {
        const SvVec3 across = sv_warp_across(&warp, warp.towards + 90 * i);
        handles[i == 0 ? HANDLE_AMOUNT : HANDLE_SECOND_AMOUNT] = make_arrow(
            site, camera, sv_vec3_add_scaled(end, across, half_width(self, across)), across, ARROW_LENGTH);
    }
    if (warp.kind != SV_WARP_TWIST)
        return;

    const SvVec3 first = handles[HANDLE_AMOUNT].direction, centre = handles[HANDLE_END].anchor;
    const SvVec3 normal = sv_vec3_unit(sv_vec3_cross(first, handles[HANDLE_SECOND_AMOUNT].direction));
    const double radius = hypot(sv_vec3_distance(handles[HANDLE_AMOUNT].anchor, centre),
                                sv_vec3_distance(handles[HANDLE_SECOND_AMOUNT].anchor, centre));
    handles[HANDLE_AMOUNT] =
        (SvHandle){SV_HANDLE_RING, .anchor = centre, .direction = normal,
                   .across = {first, sv_vec3_cross(normal, first)},
                   .size = CLAMP(radius, handles[HANDLE_AMOUNT].size, 2 * handles[HANDLE_AMOUNT].size)};
    handles[HANDLE_SECOND_AMOUNT].size = 0;
}

static Role find_handle(SvWarpTool *self, SvCanvas *canvas, SvVec2 at, SvHandle handles[HANDLE_COUNT])
{
    const SvStepSite *site = aim(self, canvas);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    if (!site)
        return HANDLE_NONE;
    lay_out(self, site, camera, handles);
    SvHandle shown[HANDLE_COUNT];
    Role roles[HANDLE_COUNT];
    size_t count = 0;
    for (Role role = 0; role < HANDLE_COUNT; role++)
        if (handles[role].size > 0) {
            roles[count] = role;
            shown[count++] = handles[role];
        }
    const SvHandle *found = sv_handles_find(shown, count, camera, at);
    return found ? roles[found - shown] : HANDLE_NONE;
}

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvHandle handles[HANDLE_COUNT];
    SV_WARP_TOOL(tool)->role =
        pointer ? find_handle(SV_WARP_TOOL(tool), canvas, pointer->at, handles) : HANDLE_NONE;
}

static bool press(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvWarpTool *self = SV_WARP_TOOL(tool);
    SvHandle handles[HANDLE_COUNT];
    self->role = find_handle(self, canvas, pointer->at, handles);
    if (self->role == HANDLE_NONE)
        return false;
    self->drag = sv_drag_begin(&handles[self->role], sv_canvas_get_camera(canvas), pointer->at, NULL);
    self->first_share = self->range[self->role == HANDLE_END];
    self->is_dragging = true;
    return true;
}

/* The ends may pass each other, which turns the warp round. */
static void drag_range(SvWarpTool *self, SvVec3 displacement)
{
    const int axis = sv_step_tool_settings(self)->warp.axis;
    const double share =
        sv_round_to(self->first_share + displacement.at[axis] / sv_bounds_size(self->bounds).at[axis], 0.01);
    if (fabs(CLAMP(share, 0, 1) - self->range[self->role != HANDLE_END]) >= LEAST_RANGE)
        self->range[self->role == HANDLE_END] = CLAMP(share, 0, 1);
}

static double snapped(double value, double step, bool coarse)
{
    const double unit = coarse ? step : step / 50;
    return sv_tidy_number(round(value / unit) * unit);
}

static SvStep dragged_step(SvWarpTool *self, SvVec3 displacement, bool coarse)
{
    SvStep step = new_step(self, 0);
    SvWarp *warp = &step.warp;
    const double moved = self->drag.motion.amounts[0],
                 towards = warp->towards + 90 * (self->role == HANDLE_SECOND_AMOUNT);
    if (warp->kind == SV_WARP_TAPER) {
        const SvVec3 across = sv_warp_across(warp, towards);
        const double scale =
            snapped(1 + sv_vec3_dot(displacement, across) / half_width(self, across), TAPER_STEP, coarse);
        warp->amount = CLAMP(scale, SV_MIN_WARP_SCALE, SV_MAX_WARP_SCALE);
        return step;
    }
    const double pixels = moved / sv_camera_pixel_size_near(&self->drag.camera, self->drag.handle.anchor);
    const double degrees =
        snapped(warp->kind == SV_WARP_TWIST ? moved : pixels / BEND_PIXELS, BEND_STEP, coarse);
    warp->amount = CLAMP(degrees, -SV_MAX_WARP_DEGREES, SV_MAX_WARP_DEGREES);
    warp->towards = warp->kind == SV_WARP_BEND ? fmod(towards, 360) : 0;
    return step;
}

static void drag(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvWarpTool *self = SV_WARP_TOOL(tool);
    self->at = pointer->at;
    sv_drag_update(&self->drag, pointer->at, (SvSnapping){0});
    const SvVec3 displacement =
        sv_affine_direction(&sv_step_tool_site(self)->to_leaf, sv_affine_column(&self->drag.motion.map, 3));
    if (sets_range(self->role)) {
        drag_range(self, displacement);
        return;
    }
    const SvStep step = dragged_step(self, displacement, sv_snapping_for(canvas, pointer).angles);
    const SvStep *live = sv_step_tool_live_step(self);
    if (step.warp.amount != (live ? live->warp.amount : step.warp.kind == SV_WARP_TAPER))
        sv_step_tool_preview(self, canvas, &step);
}

static void cancel(SvTool *tool, SvCanvas *canvas)
{
    SV_WARP_TOOL(tool)->is_dragging = false;
    SV_TOOL_CLASS(sv_warp_tool_parent_class)->cancel(tool, canvas);
}

/* A drag that comes back to where it began makes no step. */
static void release(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    const SvStep *live = sv_step_tool_live_step(tool);
    if (live && live->warp.amount != (live->warp.kind == SV_WARP_TAPER))
        SV_TOOL_CLASS(sv_warp_tool_parent_class)->release(tool, canvas, pointer);
    cancel(tool, canvas);
}

static void draw_amount(SvWarpTool *self, cairo_t *cr, const SvCamera *camera, const SvWarp *warp)
{
    g_autofree char *number = sv_quantity_format(warp->amount, 6);
    g_autofree char *text =
        warp->kind == SV_WARP_TAPER ? g_strconcat("× ", number, NULL) : g_strconcat(number, "°", NULL);
    sv_overlay_label(cr, camera, (SvVec2){self->at.x + 50, self->at.y - 26}, SV_OVERLAY_PLAIN, text);
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    SvWarpTool *self = SV_WARP_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    const SvStepSite *site = aim(self, canvas);
    if (!site) {
        sv_step_tool_draw_selection_hint(self, canvas, cr);
        return;
    }
    SV_TOOL_CLASS(sv_warp_tool_parent_class)->draw(tool, canvas, cr);
    SvHandle handles[HANDLE_COUNT];
    lay_out(self, site, camera, handles);
    cairo_set_dash(cr, (double[]){3, 5}, 2, 0);
    sv_overlay_line(cr, camera, handles[HANDLE_START].anchor, handles[HANDLE_END].anchor, SV_OVERLAY_PLAIN,
                    1);
    cairo_set_dash(cr, NULL, 0, 0);
    for (Role i = 0; i < HANDLE_COUNT; i++)
        if (handles[i].size > 0)
            sv_overlay_handle(cr, camera, &handles[i],
                              i == self->role ? SV_OVERLAY_ACTIVE
                              : sets_range(i) ? SV_OVERLAY_PLAIN
                                              : SV_OVERLAY_ACCENT);
    if (sv_step_tool_live_step(self))
        draw_amount(self, cr, camera, &sv_step_tool_live_step(self)->warp);
}

static void on_axis_chosen(SvWarpTool *self, GParamSpec *property G_GNUC_UNUSED, GtkDropDown *axes)
{
    sv_step_tool_settings(self)->warp.axis = (int)gtk_drop_down_get_selected(axes);
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static void on_apply(SvWarpTool *self)
{
    sv_number_field_finish_typing(GTK_WIDGET(self->amount_field));
    if (self->is_dragging || !aim(self, self->canvas))
        return;
    const SvStep step = new_step(self, sv_number_field_get_value(self->amount_field));
    sv_step_tool_preview(self, self->canvas, &step);
    release(SV_TOOL(self), self->canvas, NULL);
}

static GtkWidget *create_options(SvTool *tool, SvCanvas *canvas)
{
    SvWarpTool *self = SV_WARP_TOOL(tool);
    const SvWarp *warp = &sv_step_tool_settings(self)->warp;
    self->canvas = canvas;
    self->amount_field = sv_number_field_new(warp->kind == SV_WARP_TAPER ? &scale_spec : &angle_spec, -1);
    sv_number_field_set_value(self->amount_field, warp->kind == SV_WARP_TAPER ? 0.5 : 90);
    gtk_widget_add_css_class(GTK_WIDGET(self->amount_field), "bar-field");
    GtkWidget *axes = sv_drop_down_new(sv_axis_labels, _("The leaf’s own axis to work along"));
    gtk_drop_down_set_selected(GTK_DROP_DOWN(axes), warp->axis);
    GtkWidget *apply = gtk_button_new_with_label(sv_step_label(sv_step_tool_settings(self)));
    gtk_widget_add_css_class(apply, "suggested-action");
    g_signal_connect_object(axes, "notify::selected", G_CALLBACK(on_axis_chosen), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(apply, "clicked", G_CALLBACK(on_apply), self, G_CONNECT_SWAPPED);
    return sv_control_row(3, gtk_label_new(_("Axis")), axes, self->amount_field, apply,
                          sv_step_tool_create_settings(self), NULL);
}

static void sv_warp_tool_class_init(SvWarpToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    tool->hover = hover;
    tool->press = press;
    tool->drag = drag;
    tool->release = release;
    tool->cancel = cancel;
    tool->draw = draw;
    tool->create_options = create_options;
}

static void sv_warp_tool_init(SvWarpTool *self)
{
    self->range[1] = 1;
    self->role = HANDLE_NONE;
}
