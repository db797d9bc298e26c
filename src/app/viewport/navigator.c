#include "app/viewport/navigator.h"

#include "app/viewport/canvas-control.h"
#include "interaction/navigation.h"

#include <adwaita.h>

#define DEGREES_PER_PIXEL 0.4
#define GLIDE_MILLISECONDS 220

struct _SvNavigator {
    GObject parent_instance;
    SvCanvas *canvas;
    SvSession *session;

    SvViewpoint start, goal; /* of a drag or a glide */
    SvVec3 pivot;
    AdwAnimation *glide;
    GCancellable *fitting;
};

G_DEFINE_FINAL_TYPE(SvNavigator, sv_navigator, G_TYPE_OBJECT)

typedef struct {
    SvScene *scene;
    SvSections sections;
    SvViewpoint viewpoint;
    int width, height;
} Fit;

static void show(SvNavigator *self, const SvViewpoint *viewpoint)
{
    const SvViewpoint clear = sv_viewpoint_clear_of(viewpoint, sv_canvas_get_scene(self->canvas)->bounds);
    sv_session_set_viewpoint(self->session, &clear);
}

/* Stops any glide, and gives where the camera is. Returns false while there is no picture. */
static bool take_over(SvNavigator *self, SvViewpoint *viewpoint)
{
    g_cancellable_cancel(self->fitting);
    adw_animation_pause(self->glide);
    return sv_canvas_get_rendering(self->canvas) && sv_session_get_viewpoint(self->session, viewpoint);
}

/* The same, but gives where a glide was going, so that quick commands add up. */
static bool take_over_goal(SvNavigator *self, SvViewpoint *viewpoint)
{
    const bool gliding = adw_animation_get_state(self->glide) == ADW_ANIMATION_PLAYING;
    if (!take_over(self, viewpoint))
        return false;
    if (gliding)
        *viewpoint = self->goal;
    return true;
}

void sv_navigator_stop(SvNavigator *self)
{
    take_over(self, &self->start);
}

static void glide_to_fraction(double fraction, gpointer data)
{
    SvNavigator *self = data;
    const SvViewpoint viewpoint = sv_viewpoint_mix(&self->start, &self->goal, fraction);
    show(self, &viewpoint);
}

SvNavigator *sv_navigator_new(SvCanvas *canvas)
{
    SvNavigator *self = g_object_new(SV_TYPE_NAVIGATOR, NULL);
    self->canvas = g_object_ref(canvas);
    self->session = sv_canvas_get_session(canvas);
    self->glide = adw_timed_animation_new(GTK_WIDGET(canvas), 0, 1, GLIDE_MILLISECONDS,
                                          adw_callback_animation_target_new(glide_to_fraction, self, NULL));
    g_signal_connect_object(self->session, "loaded", G_CALLBACK(sv_navigator_stop), self, G_CONNECT_SWAPPED);
    return self;
}

static SvCamera camera_of(SvNavigator *self, const SvViewpoint *viewpoint)
{
    const SvCamera *shown = sv_canvas_get_camera(self->canvas);
    return sv_camera_new(viewpoint, shown->width, shown->height, sv_bounds_empty());
}

/* Returns whether the point is on the solid. Otherwise it is as far away as the target. */
static bool point_under(SvNavigator *self, const SvViewpoint *viewpoint, SvVec2 at, SvVec3 *point)
{
    const SvCamera camera = camera_of(self, viewpoint);
    const SvRay ray = sv_camera_ray(&camera, at.x, at.y);
    SvBoundary boundary;
    const bool hit = sv_caster_pick(sv_canvas_get_caster(self->canvas), &ray, &boundary);
    *point = hit ? boundary.point
                 : sv_vec3_add_scaled(ray.origin, ray.direction,
                                      camera.distance / sv_vec3_dot(ray.direction, camera.forward));
    return hit;
}

/* A drag that starts off the solid pivots about what is in the middle of the picture. */
void sv_navigator_grab(SvNavigator *self, const SvVec2 *at)
{
    if (!take_over(self, &self->start))
        return;
    if (at && point_under(self, &self->start, *at, &self->pivot))
        return;
    const SvCamera camera = camera_of(self, &self->start);
    const SvBounds bounds = sv_canvas_get_scene(self->canvas)->bounds;
    SvVec3 seen;
    const bool in_view = !sv_bounds_is_empty(bounds) &&
                         sv_camera_project(&camera, sv_bounds_centre(bounds), &seen) && seen.x > 0 &&
                         seen.x < camera.width && seen.y > 0 && seen.y < camera.height;
    self->pivot =
        sv_vec3_add_scaled(self->start.eye, camera.forward, in_view && seen.z > 0 ? seen.z : camera.distance);
}

SvVec3 sv_navigator_get_pivot(SvNavigator *self)
{
    return self->pivot;
}

static bool holds_camera(SvNavigator *self)
{
    SvViewpoint now;
    return sv_session_get_viewpoint(self->session, &now) &&
           !sv_vec3_equal(self->start.eye, self->start.target);
}

void sv_navigator_orbit(SvNavigator *self, SvVec2 displacement)
{
    if (!holds_camera(self))
        return;
    const SvViewpoint turned = sv_viewpoint_orbit(
        &self->start, self->pivot, -displacement.x * DEGREES_PER_PIXEL, displacement.y * DEGREES_PER_PIXEL);
    show(self, &turned);
}

void sv_navigator_pan(SvNavigator *self, SvVec2 displacement)
{
    if (!holds_camera(self))
        return;
    const SvCamera camera = camera_of(self, &self->start);
    const double pixel = sv_camera_pixel_size_near(&camera, self->pivot);
    const SvViewpoint shifted = sv_viewpoint_shift(
        &self->start, sv_vec3_add_scaled(sv_vec3_scale(camera.right, -displacement.x * pixel), camera.up,
                                         displacement.y * pixel));
    show(self, &shifted);
}

void sv_navigator_cancel(SvNavigator *self)
{
    if (holds_camera(self))
        sv_session_set_viewpoint(self->session, &self->start);
}

void sv_navigator_zoom(SvNavigator *self, const SvVec2 *at, double factor)
{
    SvViewpoint viewpoint;
    if (!take_over(self, &viewpoint))
        return;
    SvVec3 anchor = viewpoint.target;
    if (at)
        point_under(self, &viewpoint, *at, &anchor);
    viewpoint = sv_viewpoint_zoom(&viewpoint, anchor, factor);
    show(self, &viewpoint);
}

void sv_navigator_set_orthographic(SvNavigator *self, bool orthographic)
{
    SvViewpoint viewpoint;
    if (!take_over_goal(self, &viewpoint))
        return;
    viewpoint = sv_viewpoint_with_projection(&viewpoint, orthographic);
    show(self, &viewpoint);
}

void sv_navigator_go_to(SvNavigator *self, const SvViewpoint *viewpoint)
{
    if (!take_over(self, &self->start))
        return;
    self->goal = *viewpoint;
    adw_animation_play(self->glide);
}

void sv_navigator_look_from(SvNavigator *self, SvVec3 direction)
{
    SvViewpoint viewpoint;
    if (!take_over_goal(self, &viewpoint))
        return;
    viewpoint = sv_viewpoint_look_from(&viewpoint, direction);
    sv_navigator_go_to(self, &viewpoint);
}

void sv_navigator_turn(SvNavigator *self, double around, double upward)
{
    SvViewpoint viewpoint;
    if (!take_over_goal(self, &viewpoint))
        return;
    viewpoint = sv_viewpoint_orbit(&viewpoint, viewpoint.target, around, upward);
    sv_navigator_go_to(self, &viewpoint);
}

static void free_fit(gpointer data)
{
    Fit *fit = data;
    sv_scene_unref(fit->scene);
    g_free(fit);
}

static void measure_fit(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                        GCancellable *cancellable G_GNUC_UNUSED)
{
    Fit *fit = data;
    fit->viewpoint = sv_viewpoint_show(&fit->viewpoint, fit->scene, &fit->sections, fit->width, fit->height);
    g_task_return_boolean(task, TRUE);
}

static void finish_fit(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer data)
{
    const Fit *fit = g_task_get_task_data(G_TASK(result));
    if (g_task_propagate_boolean(G_TASK(result), NULL))
        sv_navigator_go_to(data, &fit->viewpoint);
}

void sv_navigator_fit(SvNavigator *self, bool selection)
{
    SvViewpoint viewpoint;
    if (!take_over_goal(self, &viewpoint))
        return;
    const SvRendering *rendering = sv_canvas_get_rendering(self->canvas);
    Fit *fit = g_new(Fit, 1);
    selection &= rendering->grip != NULL;
    *fit = (Fit){sv_scene_ref(selection ? rendering->grip->scene : rendering->scene),
                 selection ? (SvSections){.count = 0} : rendering->sections, viewpoint,
                 rendering->request->width, rendering->request->height};

    g_clear_object(&self->fitting);
    self->fitting = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(NULL, self->fitting, finish_fit, self);
    g_task_set_task_data(task, fit, free_fit);
    g_task_run_in_thread(task, measure_fit);
}

static void sv_navigator_finalize(GObject *object)
{
    SvNavigator *self = SV_NAVIGATOR(object);
    sv_navigator_stop(self);
    g_clear_object(&self->fitting);
    g_clear_object(&self->glide);
    g_clear_object(&self->canvas);
    G_OBJECT_CLASS(sv_navigator_parent_class)->finalize(object);
}

static void sv_navigator_class_init(SvNavigatorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_navigator_finalize;
}

static void sv_navigator_init(SvNavigator *self G_GNUC_UNUSED)
{
}
