#include "interaction/handles.h"

#include "geometry/plane.h"

/* In pixels. */
#define ARROW_SIZE 88.0
#define SECTION_ARROW_SIZE 56.0
#define RING_SIZE 76.0
#define REACH 9.0

/* Cosines between a handle's direction and the line of sight. */
#define END_ON 0.985
#define EDGE_ON 0.2

SvVec3 sv_camera_sight(const SvCamera *camera, SvVec3 point)
{
    return sv_vec3_unit(
        sv_vec3_add_scaled(sv_vec3_scale(camera->forward, camera->convergence > 0 ? camera->distance : 1),
                           sv_vec3_sub(point, camera->origin), camera->convergence > 0));
}

double sv_camera_pixel_size_near(const SvCamera *camera, SvVec3 point)
{
    return sv_camera_pixel_size_at(camera, sv_vec3_dot(sv_vec3_sub(point, camera->origin), camera->forward) +
                                               camera->distance);
}

static bool can_drag(const SvHandle *handle, const SvCamera *camera)
{
    const double facing = fabs(sv_vec3_dot(handle->direction, sv_camera_sight(camera, handle->anchor)));
    if (!(sv_camera_pixel_size_near(camera, handle->anchor) > 0))
        return false;
    if (handle->kind == SV_HANDLE_TILE)
        return facing > EDGE_ON;
    return handle->kind == SV_HANDLE_RING || handle->kind == SV_HANDLE_UNIFORM || facing < END_ON;
}

static SvHandle axis_handle(SvHandleKind kind, const SvVec3 axes[3], int axis, SvVec3 anchor, double size)
{
    return (SvHandle){.kind = kind,
                      .axis = axis,
                      .anchor = anchor,
                      .direction = axes[axis],
                      .across = {axes[(axis + 1) % 3], axes[(axis + 2) % 3]},
                      .size = size};
}

/* Along a slanting axis no coordinate can stay round, so it is the distance moved that the grid rounds. */
static double coordinate_along(SvVec3 direction, SvVec3 point)
{
    const SvVec3 size = sv_vec3_abs(direction);
    return MAX(size.x, MAX(size.y, size.z)) > 1 - 1e-14 ? sv_vec3_dot(direction, point) : 0;
}

static size_t add_movers(const SvGrip *grip, const SvVec3 axes[3], double pixel, SvHandle *handles)
{
    for (int axis = 0; axis < 3; axis++) {
        SvHandle *arrow = &handles[axis], *tile = &handles[3 + axis];
        *arrow = axis_handle(SV_HANDLE_ARROW, axes, axis, sv_grip_centre(grip), ARROW_SIZE * pixel);
        *tile = axis_handle(SV_HANDLE_TILE, axes, axis, arrow->anchor, arrow->size);
        arrow->readings[0] = coordinate_along(arrow->direction, grip->origin);
        for (int i = 0; i < 2; i++)
            tile->readings[i] = coordinate_along(tile->across[i], grip->origin);
    }
    return 6;
}

static size_t add_stretchers(const SvGrip *grip, SvHandle *handles)
{
    const SvAffine frame = sv_grip_frame(grip);
    size_t count = 0;
    for (int side = 0; side < 6; side++) {
        const int axis = side / 2;
        const bool high = side % 2, round = axis < grip->round_axes;
        SvVec3 anchor = sv_bounds_centre(grip->box), base = anchor;
        anchor.at[axis] = (high ? grip->box.max : grip->box.min).at[axis];
        base.at[axis] = (high ? grip->box.min : grip->box.max).at[axis];
        for (int i = 0; round && i < grip->round_axes; i++)
            base.at[i] = 0;
        const double length = fabs(anchor.at[axis] - base.at[axis]);
        if (length == 0)
            continue;

        SvHandle *handle = &handles[count++];
        *handle = axis_handle(SV_HANDLE_SIDE, grip->axes, axis, sv_affine_point(&frame, anchor), 0);
        handle->direction = sv_vec3_scale(handle->direction, high ? 1 : -1);
        handle->base = sv_affine_point(&frame, base);
        handle->round_axes = round ? grip->round_axes : 0;
        handle->readings[0] = round ? grip->radius : length;
    }
    if (count > 0)
        handles[count++] = axis_handle(SV_HANDLE_UNIFORM, grip->axes, 0, sv_grip_centre(grip), 0);
    return count;
}

size_t sv_handles_for_grip(const SvGrip *grip, SvTransformMode mode, bool own_axes, const SvCamera *camera,
                           SvHandle handles[SV_MAX_HANDLES])
{
    static const SvVec3 world_axes[3] = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}};
    const SvVec3 *axes = own_axes ? grip->axes : world_axes;
    const double pixel = sv_camera_pixel_size_near(camera, sv_grip_centre(grip));
    size_t count = 0;
    if (mode == SV_TRANSFORM_MOVE)
        count = add_movers(grip, axes, pixel, handles);
    else if (mode == SV_TRANSFORM_SCALE)
        count = add_stretchers(grip, handles);
    else
        for (; count < 3; count++)
            handles[count] =
                axis_handle(SV_HANDLE_RING, axes, (int)count, sv_grip_centre(grip), RING_SIZE * pixel);

    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (can_drag(&handles[i], camera))
            handles[kept++] = handles[i];
    return kept;
}

/* A point on the edge that is furthest out in the picture, and so clear of the cut, while still in reach. It
 * is off the middle, where the edges of two planes would cross. The edge is chosen as if the plane were moved
 * by `to_middle`, so that sliding it does not make the arrow jump. */
static void stand_on_edge(SvHandle *handle, const SvVec3 corners[4], SvVec3 to_middle, const SvCamera *camera)
{
    handle->anchor = sv_vec3_mix(corners[0], corners[2], 0.5);
    double best = -INFINITY;
    for (int i = 0; i < 4; i++) {
        const SvVec3 point = sv_vec3_mix(corners[i], corners[(i + 1) % 4], 0.35);
        SvVec3 seen, centred;
        if (!sv_camera_project(camera, point, &seen) ||
            !sv_camera_project(camera, sv_vec3_add(point, to_middle), &centred))
            continue;
        const double width = camera->width / 2.0, height = camera->height / 2.0;
        const bool in_reach =
            fabs(seen.x - width) < width - ARROW_SIZE && fabs(seen.y - height) < height - ARROW_SIZE;
        /* Of two edges that are as far out, the upper one wins. */
        const double merit = in_reach ? hypot(centred.x - width, centred.y - height) - centred.y / 16
                                      : -height - hypot(seen.x - width, seen.y - height);
        if (merit > best) {
            best = merit;
            handle->anchor = point;
            handle->across[0] = sv_vec3_unit(sv_vec3_sub(corners[(i + 1) % 4], corners[i]));
            handle->across[1] = sv_vec3_cross(handle->direction, handle->across[0]);
        }
    }
}

bool sv_handle_for_section(const SvSection *section, SvBounds bounds, const SvCamera *camera,
                           SvVec3 corners[4], SvHandle *handle)
{
    const SvPlane plane = {sv_vec3_unit(section->normal), section->offset / sv_vec3_length(section->normal)};
    const SvVec3 centre = sv_plane_nearest(plane, sv_bounds_centre(bounds));
    *handle = (SvHandle){.kind = SV_HANDLE_ARROW, .direction = plane.normal, .readings = {plane.offset}};
    handle->across[0] = sv_vec3_perpendicular(plane.normal);
    handle->across[1] = sv_vec3_cross(plane.normal, handle->across[0]);

    SvVec3 arms[2];
    for (int i = 0; i < 2; i++)
        arms[i] = sv_vec3_scale(handle->across[i],
                                sv_vec3_dot(sv_vec3_abs(handle->across[i]), sv_bounds_size(bounds)) / 2 +
                                    sv_bounds_diagonal(bounds) / 25);
    for (int i = 0; i < 4; i++)
        corners[i] = sv_vec3_add_scaled(sv_vec3_add_scaled(centre, arms[0], i == 1 || i == 2 ? 1 : -1),
                                        arms[1], i >= 2 ? 1 : -1);

    stand_on_edge(handle, corners, sv_vec3_sub(sv_bounds_centre(bounds), centre), camera);
    handle->size = SECTION_ARROW_SIZE * sv_camera_pixel_size_near(camera, handle->anchor);
    return can_drag(handle, camera);
}

static SvVec3 point_across(const SvHandle *handle, double first, double second)
{
    return sv_vec3_add_scaled(sv_vec3_add_scaled(handle->anchor, handle->across[0], first * handle->size),
                              handle->across[1], second * handle->size);
}

/* In the quarter towards the eye, where it is largest. The arrow of its own axis is seen through that quarter
 * when it points away, and the tile then takes the next. */
static size_t outline_tile(const SvHandle *handle, SvVec3 sight, SvVec3 *points)
{
    const bool crossed = sv_vec3_dot(sight, handle->direction) > 0;
    const double first = (sv_vec3_dot(sight, handle->across[0]) > EDGE_ON) != crossed ? -1 : 1;
    const double second = sv_vec3_dot(sight, handle->across[1]) > EDGE_ON ? -1 : 1;
    for (int i = 0; i < 5; i++)
        points[i] = point_across(handle, first * (i == 1 || i == 2 ? 0.56 : 0.32),
                                 second * (i == 2 || i == 3 ? 0.56 : 0.32));
    return 5;
}

/* The half that is towards the eye and a little more, or all of a ring that is seen from its axis. */
static size_t outline_ring(const SvHandle *handle, SvVec3 sight, SvVec3 *points)
{
    const double middle =
        atan2(-sv_vec3_dot(sight, handle->across[1]), -sv_vec3_dot(sight, handle->across[0]));
    const double span = fabs(sv_vec3_dot(sight, handle->direction)) > 0.9 ? 2 * G_PI : 1.1 * G_PI;
    for (int i = 0; i < SV_MAX_HANDLE_POINTS; i++) {
        const double angle = middle + span * (i / (SV_MAX_HANDLE_POINTS - 1.0) - 0.5);
        points[i] = point_across(handle, cos(angle), sin(angle));
    }
    return SV_MAX_HANDLE_POINTS;
}

bool sv_handle_for_axis(SvVec3 anchor, SvVec3 direction, int axis, const SvCamera *camera, SvHandle *handle)
{
    *handle = (SvHandle){SV_HANDLE_ARROW, axis, anchor, .direction = direction,
                         .size = ARROW_SIZE * sv_camera_pixel_size_near(camera, anchor)};
    handle->across[0] = sv_vec3_perpendicular(direction);
    handle->across[1] = sv_vec3_cross(direction, handle->across[0]);
    return can_drag(handle, camera);
}

size_t sv_handle_outline(const SvHandle *handle, const SvCamera *camera, SvVec3 points[SV_MAX_HANDLE_POINTS])
{
    switch (handle->kind) {
    case SV_HANDLE_ARROW:
        points[0] = sv_vec3_add_scaled(handle->anchor, handle->direction, 0.14 * handle->size);
        points[1] = sv_vec3_add_scaled(handle->anchor, handle->direction, handle->size);
        return 2;
    case SV_HANDLE_TILE:
        return outline_tile(handle, sv_camera_sight(camera, handle->anchor), points);
    case SV_HANDLE_RING:
        return outline_ring(handle, sv_camera_sight(camera, handle->anchor), points);
    default:
        points[0] = handle->anchor;
        return 1;
    }
}

static double distance_to_segment(SvVec3 point, SvVec3 from, SvVec3 to)
{
    const SvVec3 along = sv_vec3_sub(to, from);
    const double square = sv_vec3_dot(along, along);
    const double share = square > 0 ? sv_vec3_dot(sv_vec3_sub(point, from), along) / square : 0;
    return sv_vec3_distance(point, sv_vec3_mix(from, to, CLAMP(share, 0, 1)));
}

static double distance_on_screen(const SvHandle *handle, const SvCamera *camera, SvVec2 at)
{
    SvVec3 points[SV_MAX_HANDLE_POINTS];
    const size_t count = sv_handle_outline(handle, camera, points);
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        if (!sv_camera_project(camera, points[i], &points[i]))
            return INFINITY;
        points[i].z = 0;
        least = MIN(least, distance_to_segment(sv_vec3(at.x, at.y, 0), points[i > 0 ? i - 1 : 0], points[i]));
    }
    /* The middle of a tile counts as being on it. */
    if (handle->kind == SV_HANDLE_TILE)
        least = MIN(least, distance_to_segment(sv_vec3(at.x, at.y, 0), points[0], points[2]));
    return least;
}

const SvHandle *sv_handles_find(const SvHandle *handles, size_t count, const SvCamera *camera, SvVec2 at)
{
    const SvHandle *found = NULL;
    double least = REACH;
    for (size_t i = 0; i < count; i++) {
        const double distance = distance_on_screen(&handles[i], camera, at);
        if (distance < least) {
            least = distance;
            found = &handles[i];
        }
    }
    return found;
}
