#include "render/framing.h"

#include "render/camera.h"

#include <string.h>

/* How much of the picture's width or height a fitted model takes. */
#define FILL 0.88

/* The half-width of what is framed when there is nothing. */
#define EMPTY_REACH 10.0

enum {
    CENTRING_ROUNDS = 4,
    TURN_STEPS = 36,
};

bool sv_standard_view(const char *name, SvVec3 *direction)
{
    static const struct {
        const char *name;
        SvVec3 direction;
    } views[] = {
        {"front", {{0, -1, 0}}},     {"back", {{0, 1, 0}}},
        {"left", {{-1, 0, 0}}},      {"right", {{1, 0, 0}}},
        {"top", {{0, 0, 1}}},        {"bottom", {{0, 0, -1}}},
        {"isometric", {{1, -1, 1}}}, {"default", {{0.45, -0.7, 0.555}}},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(views); i++)
        if (strcmp(name, views[i].name) == 0) {
            *direction = sv_vec3_unit(views[i].direction);
            return true;
        }
    return false;
}

/* A viewpoint being fitted. Points are measured from the target, along the camera's axes. */
typedef struct {
    SvViewpoint viewpoint;
    SvCamera camera;
    double aspect;
    SvVec2 slope; /* of the sides of the region to fill; 0 when orthographic */
} Fit;

static Fit fit_new(const SvViewpoint *viewpoint, double aspect)
{
    const double slope = viewpoint->ortho_height > 0 ? 0 : FILL * tan(viewpoint->fov * G_PI / 360);
    return (Fit){
        *viewpoint, sv_camera_new(viewpoint, 1, 1, sv_bounds_empty()), aspect, {slope * aspect, slope}};
}

static SvVec3 from_target(const Fit *fit, SvVec3 point)
{
    const SvVec3 offset = sv_vec3_sub(point, fit->viewpoint.target);
    return sv_vec3(sv_vec3_dot(offset, fit->camera.right), sv_vec3_dot(offset, fit->camera.up),
                   sv_vec3_dot(offset, fit->camera.forward));
}

/* Sets the distance, and the orthographic height, to the least that shows every point. */
static void back_away(Fit *fit, const SvVec3 *points, size_t count)
{
    const bool orthographic = fit->viewpoint.ortho_height > 0;
    double reach = 0, half_height = 0, distance = 0, nearest = 0;
    for (size_t i = 0; i < count; i++) {
        const SvVec3 p = from_target(fit, points[i]);
        const double aside = MAX(fabs(p.x) / fit->aspect, fabs(p.y));
        reach = MAX(reach, sv_vec3_length(p));
        half_height = MAX(half_height, aside);
        nearest = MIN(nearest, p.z);
        if (!orthographic)
            distance = MAX(distance, aside / fit->slope.y - p.z);
    }
    if (!(reach > 0))
        reach = EMPTY_REACH;

    if (orthographic)
        fit->viewpoint.ortho_height = 2 * (half_height > 0 ? half_height : reach) / FILL;
    distance = orthographic ? 4 * reach : MAX(distance, 0.1 * reach - nearest);
    fit->viewpoint.eye = sv_vec3_add_scaled(fit->viewpoint.target, fit->camera.forward, -distance);
}

/* The outermost point on one side of the picture, and how fast it moves there when the camera slides. */
typedef struct {
    double place, rate;
} Extreme;

/* Slides the camera so that opposite margins are equal, if the same points stay outermost. */
static void centre(Fit *fit, const SvVec3 *points, size_t count)
{
    const double distance = sv_vec3_distance(fit->viewpoint.eye, fit->viewpoint.target);
    const double convergence = fit->viewpoint.ortho_height > 0 ? 0 : 1 / distance;
    Extreme low[2] = {{INFINITY, 1}, {INFINITY, 1}}, high[2] = {{-INFINITY, 1}, {-INFINITY, 1}};
    for (size_t i = 0; i < count; i++) {
        const SvVec3 p = from_target(fit, points[i]);
        const double rate = 1 / (1 + convergence * p.z);
        for (int axis = 0; axis < 2; axis++) {
            const Extreme seen = {p.at[axis] * rate, rate};
            low[axis] = seen.place < low[axis].place ? seen : low[axis];
            high[axis] = seen.place > high[axis].place ? seen : high[axis];
        }
    }
    for (int axis = 0; axis < 2; axis++)
        fit->viewpoint.target =
            sv_vec3_add_scaled(fit->viewpoint.target, axis == 0 ? fit->camera.right : fit->camera.up,
                               (low[axis].place + high[axis].place) / (low[axis].rate + high[axis].rate));
}

SvViewpoint sv_viewpoint_fit_points(const SvViewpoint *viewpoint, const SvVec3 *points, size_t count,
                                    double aspect)
{
    if (count == 0)
        return sv_viewpoint_fit(viewpoint, sv_bounds_empty(), aspect);

    SvBounds bounds = sv_bounds_empty();
    for (size_t i = 0; i < count; i++)
        bounds = sv_bounds_add(bounds, points[i]);

    Fit fit = fit_new(viewpoint, aspect);
    fit.viewpoint.target = sv_bounds_centre(bounds);
    back_away(&fit, points, count);
    for (int round = 0; round < CENTRING_ROUNDS; round++) {
        centre(&fit, points, count);
        back_away(&fit, points, count);
    }
    return fit.viewpoint;
}

SvViewpoint sv_viewpoint_fit_about(const SvViewpoint *viewpoint, const SvVec3 *points, size_t count,
                                   double aspect, bool turning)
{
    const int steps = turning ? TURN_STEPS : 1;
    double distance = 0;
    SvViewpoint fitted = *viewpoint;
    fitted.ortho_height = 0;
    for (int step = 0; step < steps; step++) {
        const SvViewpoint turned = sv_viewpoint_turn(viewpoint, 360.0 * step / steps);
        Fit fit = fit_new(&turned, aspect);
        back_away(&fit, points, count);
        distance = MAX(distance, sv_vec3_distance(fit.viewpoint.eye, viewpoint->target));
        fitted.ortho_height = MAX(fitted.ortho_height, fit.viewpoint.ortho_height);
    }
    const SvVec3 back = sv_vec3_unit(sv_vec3_sub(viewpoint->eye, viewpoint->target));
    fitted.eye = sv_vec3_add_scaled(viewpoint->target, back, distance);
    return fitted;
}

SvViewpoint sv_viewpoint_fit(const SvViewpoint *viewpoint, SvBounds bounds, double aspect)
{
    if (!(sv_bounds_diagonal(bounds) > 0)) {
        const SvVec3 middle = sv_bounds_is_empty(bounds) ? sv_vec3(0, 0, 0) : bounds.min;
        bounds = sv_bounds_grow((SvBounds){middle, middle}, sv_vec3(EMPTY_REACH, EMPTY_REACH, EMPTY_REACH));
    }
    SvVec3 corners[8];
    for (int i = 0; i < 8; i++)
        corners[i] = sv_bounds_corner(bounds, i);
    return sv_viewpoint_fit_points(viewpoint, corners, G_N_ELEMENTS(corners), aspect);
}

SvViewpoint sv_viewpoint_default(SvBounds bounds, double aspect)
{
    SvViewpoint viewpoint = {.fov = SV_DEFAULT_FOV};
    sv_standard_view("default", &viewpoint.eye);
    return sv_viewpoint_fit(&viewpoint, bounds, aspect);
}

SvViewpoint sv_viewpoint_turn(const SvViewpoint *viewpoint, double degrees)
{
    SvViewpoint turned = *viewpoint;
    if (fmod(degrees, 360) != 0) {
        const SvAffine rotation = sv_affine_rotation(sv_vec3(0, 0, degrees));
        const SvVec3 back = sv_vec3_sub(viewpoint->eye, viewpoint->target);
        turned.eye = sv_vec3_add(viewpoint->target, sv_affine_direction(&rotation, back));
    }
    return turned;
}
