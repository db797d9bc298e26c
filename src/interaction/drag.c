#include "interaction/drag.h"

#include "model/placement.h"

/* In pixels. */
#define FACE_REACH 11.0
#define LEAST_GRID_STEP 4.0
#define DOUBLING_PIXELS 140.0

#define ANGLE_STEP 15.0
#define ANGLE_REACH 4.0
#define FACTOR_STEP 0.05

/* Below this cosine a ring is too nearly edge on for the pointer to go round it. */
#define OPEN_RING 0.25

double sv_grid_step(double pixel_size)
{
    const double least = LEAST_GRID_STEP * pixel_size, power = pow(10, ceil(log10(least)));
    return power / 2 >= least ? power / 2 : power;
}

SvDrag sv_drag_begin(const SvHandle *handle, const SvCamera *camera, SvVec2 at, SvSnapper *snapper)
{
    SvDrag drag = {*handle, *camera, at, snapper, .motion = {.map = sv_affine_identity()}};
    if (handle->kind == SV_HANDLE_SIDE) {
        sv_snapper_keep_side(snapper, sv_plane_through(handle->anchor, handle->direction));
        drag.motion.amounts[0] = handle->readings[0];
    } else if (handle->kind == SV_HANDLE_UNIFORM) {
        drag.motion.amounts[0] = 1;
    }
    return drag;
}

/* Where the pointer is in a plane through the anchor, measured from the anchor. */
static bool point_in_plane(const SvDrag *drag, SvVec2 at, SvVec3 normal, SvVec3 *point)
{
    const SvRay ray = sv_camera_ray(&drag->camera, at.x, at.y);
    const SvVec3 origin = sv_vec3_sub(ray.origin, drag->handle.anchor);
    const double facing = sv_vec3_dot(normal, ray.direction),
                 distance = -sv_vec3_dot(normal, origin) / facing;
    *point = sv_vec3_add_scaled(origin, ray.direction, distance);
    return fabs(facing) > 0.01 && (distance > 0 || drag->camera.convergence == 0);
}

static bool displacement_in_plane(const SvDrag *drag, SvVec2 at, SvVec3 normal, SvVec3 *displacement)
{
    SvVec3 from, to;
    if (!point_in_plane(drag, drag->start, normal, &from) || !point_in_plane(drag, at, normal, &to))
        return false;
    *displacement = sv_vec3_sub(to, from);
    return true;
}

static SvVec3 sight_of(const SvDrag *drag)
{
    return sv_camera_sight(&drag->camera, drag->handle.anchor);
}

/* Through the plane that holds the line and faces the eye best. */
static bool displacement_along(const SvDrag *drag, SvVec2 at, SvVec3 direction, double *distance)
{
    const SvVec3 sight = sight_of(drag);
    SvVec3 displacement;
    if (!displacement_in_plane(
            drag, at, sv_vec3_unit(sv_vec3_add_scaled(sight, direction, -sv_vec3_dot(sight, direction))),
            &displacement))
        return false;
    *distance = sv_vec3_dot(displacement, direction);
    return true;
}

/* The length along a direction that one pixel of the pointer's movement covers. */
static double pixel_along(const SvDrag *drag, SvVec3 direction)
{
    const double sine = sv_vec3_length(sv_vec3_cross(direction, sight_of(drag)));
    return sv_camera_pixel_size_near(&drag->camera, drag->handle.anchor) / MAX(sine, 0.3);
}

/* Snaps a change so that the resulting value is on the grid, or to zero if that is nearer. */
static double round_change(const SvDrag *drag, double reading, double change)
{
    const double step = sv_grid_step(sv_camera_pixel_size_near(&drag->camera, drag->handle.anchor));
    const double rounded = sv_tidy_number(round((reading + change) / step) * step) - reading;
    return fabs(change) < fabs(rounded - change) ? 0 : rounded;
}

static bool snap_to_face(const SvDrag *drag, SvVec3 *offset, SvVec3 direction, SvMotion *motion)
{
    SvFlush *flush = &motion->flush[motion->flush_count];
    if (!sv_snapper_slide(drag->snapper, *offset, direction, FACE_REACH * pixel_along(drag, direction),
                          flush))
        return false;
    *offset = sv_vec3_add_scaled(*offset, direction, flush->correction);
    motion->flush_count++;
    return true;
}

static bool slide_arrow(const SvDrag *drag, SvVec2 at, SvSnapping snapping, SvMotion *motion)
{
    const SvVec3 direction = drag->handle.direction;
    double distance;
    if (!displacement_along(drag, at, direction, &distance))
        return false;
    SvVec3 offset = sv_vec3_scale(direction, distance);
    if (!(snapping.faces && snap_to_face(drag, &offset, direction, motion)) && snapping.grid)
        offset = sv_vec3_scale(direction, round_change(drag, drag->handle.readings[0], distance));
    motion->map = sv_affine_translation(offset);
    motion->amounts[0] = sv_vec3_dot(offset, direction);
    return true;
}

static bool would_unseat(const SvMotion *motion, SvVec3 direction)
{
    for (int i = 0; i < motion->flush_count; i++)
        if (fabs(sv_vec3_dot(motion->flush[i].fixed.plane.normal, direction)) > 1e-14)
            return true;
    return false;
}

static bool slide_tile(const SvDrag *drag, SvVec2 at, SvSnapping snapping, SvMotion *motion)
{
    const SvHandle *handle = &drag->handle;
    SvVec3 offset;
    if (!displacement_in_plane(drag, at, handle->direction, &offset))
        return false;
    offset = sv_vec3_add_scaled(offset, handle->direction, -sv_vec3_dot(offset, handle->direction));

    /* To snap to a second face as well, the motion slides along the first. */
    if (snapping.faces && (snap_to_face(drag, &offset, handle->across[0], motion) ||
                           snap_to_face(drag, &offset, handle->across[1], motion)))
        snap_to_face(drag, &offset,
                     sv_vec3_unit(sv_vec3_cross(handle->direction, motion->flush[0].fixed.plane.normal)),
                     motion);

    for (int i = 0; i < 2; i++) {
        motion->amounts[i] = sv_vec3_dot(offset, handle->across[i]);
        if (snapping.grid && !would_unseat(motion, handle->across[i]))
            motion->amounts[i] = round_change(drag, handle->readings[i], motion->amounts[i]);
    }
    motion->map = sv_affine_translation(sv_vec3_add_scaled(
        sv_vec3_scale(handle->across[0], motion->amounts[0]), handle->across[1], motion->amounts[1]));
    return true;
}

/* A linear map, made to leave `point` where it is. */
static SvAffine about(SvVec3 point, SvAffine linear)
{
    const SvVec3 shift = sv_vec3_sub(point, sv_affine_direction(&linear, point));
    for (int row = 0; row < 3; row++)
        linear.m[row][3] = shift.at[row];
    return linear;
}

SvVec3 sv_drag_first_spoke(const SvDrag *drag)
{
    const SvVec3 axis = drag->handle.direction, sight = sight_of(drag);
    SvVec3 point;
    if (fabs(sv_vec3_dot(axis, sight)) < OPEN_RING || !point_in_plane(drag, drag->start, axis, &point))
        point = sv_vec3_cross(sv_vec3_cross(sight, axis), axis);
    return sv_vec3_unit(point);
}

static bool follow_ring(SvDrag *drag, SvVec2 at)
{
    const SvVec3 axis = drag->handle.direction, sight = sight_of(drag);
    if (fabs(sv_vec3_dot(axis, sight)) < OPEN_RING) {
        double distance;
        if (!displacement_along(drag, at, sv_vec3_unit(sv_vec3_cross(sight, axis)), &distance))
            return false;
        drag->degrees = distance / drag->handle.size * 180 / G_PI;
        return true;
    }
    SvVec3 from, to;
    if (!point_in_plane(drag, drag->start, axis, &from) || !point_in_plane(drag, at, axis, &to))
        return false;
    const double degrees =
        atan2(sv_vec3_dot(sv_vec3_cross(from, to), axis), sv_vec3_dot(from, to)) * 180 / G_PI;
    drag->degrees += remainder(degrees - drag->degrees, 360);
    return true;
}

static bool turn_ring(SvDrag *drag, SvVec2 at, SvSnapping snapping, SvMotion *motion)
{
    if (!follow_ring(drag, at))
        return false;
    const SvHandle *handle = &drag->handle;
    const SvAffine loose = about(handle->anchor, sv_affine_rotation_about(handle->direction, drag->degrees));
    double degrees = snapping.angles ? round(drag->degrees / ANGLE_STEP) * ANGLE_STEP : drag->degrees;
    if (snapping.faces &&
        sv_snapper_turn(drag->snapper, &loose, handle->direction, ANGLE_REACH, &motion->flush[0])) {
        degrees = sv_tidy_number(drag->degrees + motion->flush[0].correction);
        motion->flush_count = 1;
    }
    motion->map = about(handle->anchor, sv_affine_rotation_about(handle->direction, degrees));
    motion->amounts[0] = degrees;
    return true;
}

/* Multiplies the part of a vector along a unit direction by `along`, and the rest by `aside`. */
static SvAffine stretching(SvVec3 direction, double along, double aside)
{
    SvAffine linear = sv_affine_scaling(sv_vec3(aside, aside, aside));
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            linear.m[row][column] += (along - aside) * direction.at[row] * direction.at[column];
    return linear;
}

static bool pull_side(const SvDrag *drag, SvVec2 at, SvSnapping snapping, SvMotion *motion)
{
    const SvHandle *handle = &drag->handle;
    const double length = sv_vec3_dot(sv_vec3_sub(handle->anchor, handle->base), handle->direction);
    const double reading = handle->readings[0];
    double distance;
    if (!displacement_along(drag, at, handle->direction, &distance))
        return false;

    SvVec3 offset = sv_vec3_scale(handle->direction, distance);
    const bool flush = snapping.faces && snap_to_face(drag, &offset, handle->direction, motion);
    double factor = 1 + sv_vec3_dot(offset, handle->direction) / length;
    if (!flush && snapping.grid)
        factor = 1 + round_change(drag, reading, reading * (factor - 1)) / reading;
    /* A side cannot be pushed through its opposite. */
    if (!(factor > 1e-6))
        return false;

    /* The axis of a cylinder is the grip's third, which follows its first and precedes its second. */
    motion->map =
        about(handle->base, handle->round_axes == 2
                                ? stretching(handle->across[1 - handle->axis], 1, factor)
                                : stretching(handle->direction, factor, handle->round_axes ? factor : 1));
    motion->amounts[0] = reading * factor;
    return true;
}

static bool scale_uniformly(const SvDrag *drag, SvVec2 at, SvSnapping snapping, SvMotion *motion)
{
    double factor = exp2((at.x - drag->start.x + drag->start.y - at.y) / DOUBLING_PIXELS);
    if (snapping.grid)
        factor = sv_tidy_number(MAX(1, round(factor / FACTOR_STEP)) * FACTOR_STEP);
    motion->map = about(drag->handle.anchor, sv_affine_scaling(sv_vec3(factor, factor, factor)));
    motion->amounts[0] = factor;
    return true;
}

static bool follow(SvDrag *drag, SvVec2 at, SvSnapping snapping, SvMotion *motion)
{
    switch (drag->handle.kind) {
    case SV_HANDLE_ARROW:
        return slide_arrow(drag, at, snapping, motion);
    case SV_HANDLE_TILE:
        return slide_tile(drag, at, snapping, motion);
    case SV_HANDLE_RING:
        return turn_ring(drag, at, snapping, motion);
    case SV_HANDLE_SIDE:
        return pull_side(drag, at, snapping, motion);
    default:
        return scale_uniformly(drag, at, snapping, motion);
    }
}

static bool differ(const SvAffine *a, const SvAffine *b)
{
    for (int column = 0; column < 4; column++)
        if (sv_vec3_distance(sv_affine_column(a, column), sv_affine_column(b, column)) > 1e-13)
            return true;
    return false;
}

bool sv_drag_update(SvDrag *drag, SvVec2 at, SvSnapping snapping)
{
    const SvAffine before = drag->motion.map;
    SvMotion motion = {0};
    if (follow(drag, at, snapping, &motion))
        drag->motion = motion;
    return differ(&before, &drag->motion.map);
}

bool sv_drag_has_moved(const SvDrag *drag)
{
    const SvAffine identity = sv_affine_identity();
    return differ(&drag->motion.map, &identity);
}

SvDocument *sv_drag_apply(const SvDrag *drag, const SvGrip *grip)
{
    return sv_grip_carry(grip, &drag->motion.map,
                         drag->handle.kind == SV_HANDLE_RING ? drag->motion.amounts[0] : 0);
}
