#include "interaction/navigation.h"

#include "render/extent.h"
#include "render/framing.h"

/* Straight above the target, a viewpoint cannot say which way it faces. */
#define STEEPEST_DEGREES 89.99

/* The heights of picture that zooming stays between. */
#define LEAST_HEIGHT 1e-6
#define GREATEST_HEIGHT 1e12

/* The pixels at each edge of a viewport that a fitted solid stays out of. */
#define CONTROLS_MARGIN 36.0

/* An empty scene is framed as if it held a solid of this size, so that the first ones added are in view. */
#define ROOM_SIZE 60.0

static SvAffine rotation_to(SvBearing bearing)
{
    return sv_affine_rotation(sv_vec3(-bearing.upward, 0, bearing.around));
}

SvViewpoint sv_viewpoint_orbit(const SvViewpoint *viewpoint, SvVec3 pivot, double around, double upward)
{
    const SvBearing old = sv_viewpoint_bearing(viewpoint);
    const SvAffine before = rotation_to(old);
    const SvAffine after = rotation_to(
        (SvBearing){old.around + around, CLAMP(old.upward + upward, -STEEPEST_DEGREES, STEEPEST_DEGREES)});
    SvAffine undo;
    sv_affine_invert(&before, &undo);
    const SvAffine turn = sv_affine_multiply(&after, &undo);

    SvViewpoint turned = *viewpoint;
    turned.eye = sv_vec3_add(pivot, sv_affine_direction(&turn, sv_vec3_sub(viewpoint->eye, pivot)));
    turned.target = sv_vec3_add(pivot, sv_affine_direction(&turn, sv_vec3_sub(viewpoint->target, pivot)));
    return turned;
}

SvViewpoint sv_viewpoint_shift(const SvViewpoint *viewpoint, SvVec3 offset)
{
    SvViewpoint shifted = *viewpoint;
    shifted.eye = sv_vec3_add(viewpoint->eye, offset);
    shifted.target = sv_vec3_add(viewpoint->target, offset);
    return shifted;
}

SvViewpoint sv_viewpoint_zoom(const SvViewpoint *viewpoint, SvVec3 anchor, double factor)
{
    /* The target slides to the anchor's depth, so that what is being looked at sets the scale of the picture.
     */
    const SvVec3 forward = sv_vec3_unit(sv_vec3_sub(viewpoint->target, viewpoint->eye));
    const double depth = sv_vec3_dot(sv_vec3_sub(anchor, viewpoint->eye), forward);
    SvViewpoint zoomed = *viewpoint;
    zoomed.eye = sv_vec3_mix(anchor, viewpoint->eye, factor);
    zoomed.target = sv_vec3_add_scaled(zoomed.eye, forward, depth * factor);
    zoomed.ortho_height *= factor;

    const double height = sv_viewpoint_height(&zoomed);
    const double least = LEAST_HEIGHT * MAX(1, sv_vec3_length(anchor));
    return depth > 0 && (factor < 1 ? height > least : height < GREATEST_HEIGHT) ? zoomed : *viewpoint;
}

static SvViewpoint stand_back(const SvViewpoint *viewpoint, SvVec3 direction, double range)
{
    SvViewpoint moved = *viewpoint;
    moved.eye = sv_vec3_add_scaled(viewpoint->target, sv_vec3_unit(direction), range);
    return moved;
}

SvViewpoint sv_viewpoint_look_from(const SvViewpoint *viewpoint, SvVec3 direction)
{
    return stand_back(viewpoint, direction, sv_viewpoint_range(viewpoint));
}

SvViewpoint sv_viewpoint_with_projection(const SvViewpoint *viewpoint, bool orthographic)
{
    const double height = sv_viewpoint_height(viewpoint);
    SvViewpoint changed = *viewpoint;
    changed.ortho_height = orthographic ? height : 0;
    if (orthographic || viewpoint->ortho_height == 0)
        return changed;
    if (!(changed.fov > 0))
        changed.fov = SV_DEFAULT_FOV;
    return stand_back(&changed, sv_vec3_sub(changed.eye, changed.target),
                      height / (2 * tan(changed.fov * G_PI / 360)));
}

SvViewpoint sv_viewpoint_clear_of(const SvViewpoint *viewpoint, SvBounds bounds)
{
    if (viewpoint->ortho_height == 0 || sv_bounds_is_empty(bounds))
        return *viewpoint;
    const SvVec3 back = sv_vec3_unit(sv_vec3_sub(viewpoint->eye, viewpoint->target));
    const double needed = sv_vec3_dot(sv_vec3_sub(sv_bounds_centre(bounds), viewpoint->target), back) +
                          sv_bounds_diagonal(bounds);
    return needed > sv_viewpoint_range(viewpoint) ? stand_back(viewpoint, back, needed) : *viewpoint;
}

SvViewpoint sv_viewpoint_show(const SvViewpoint *viewpoint, const SvScene *scene, const SvSections *sections,
                              int width, int height)
{
    const double inner_width = MAX(width - 2 * CONTROLS_MARGIN, width / 2.0);
    const double inner_height = MAX(height - 2 * CONTROLS_MARGIN, height / 2.0);
    const double aspect = inner_width / inner_height;
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    sv_extent_sample(scene, sections, points);
    const SvBounds room = {sv_vec3(-ROOM_SIZE / 3, -ROOM_SIZE / 3, 0),
                           sv_vec3(ROOM_SIZE * 2 / 3, ROOM_SIZE * 2 / 3, ROOM_SIZE / 3)};
    const SvViewpoint fitted =
        points->len > 0
            ? sv_viewpoint_fit_points(viewpoint, &g_array_index(points, SvVec3, 0), points->len, aspect)
            : sv_viewpoint_fit(viewpoint, room, aspect);
    return sv_viewpoint_zoom(&fitted, fitted.target, height / inner_height);
}

SvViewpoint sv_viewpoint_mix(const SvViewpoint *from, const SvViewpoint *to, double fraction)
{
    if (fraction >= 1)
        return *to;
    const SvViewpoint start = sv_viewpoint_with_projection(from, to->ortho_height > 0);
    const SvBearing a = sv_viewpoint_bearing(&start), b = sv_viewpoint_bearing(to);
    const SvBearing bearing = {a.around + remainder(b.around - a.around, 360) * fraction,
                               a.upward + (b.upward - a.upward) * fraction};
    SvViewpoint mixed = {
        .target = sv_vec3_mix(start.target, to->target, fraction),
        .fov = start.fov + (to->fov - start.fov) * fraction,
        .ortho_height = start.ortho_height + (to->ortho_height - start.ortho_height) * fraction,
    };
    return stand_back(&mixed, sv_bearing_direction(bearing),
                      sv_viewpoint_range(&start) *
                          pow(sv_viewpoint_range(to) / sv_viewpoint_range(&start), fraction));
}
