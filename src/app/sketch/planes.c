#include "app/sketch/planes.h"

#include "app/viewport/overlay.h"
#include "base/error.h"
#include "interaction/navigation.h"

/* A tile runs between these distances from the origin, in pixels. */
#define TILE_START 14.0
#define TILE_END 104.0

/* How many times as large as the sketch the view is, to keep it clear of the bars. */
#define ROOM ((SvVec2){1.45, 1.8})

#define EMPTY_SIZE 60.0 /* that a sketch with nothing in it is given */

static const struct {
    const char *label;
    SvAffine frame;
} planes[SV_GROUND_PLANE_COUNT] = {
    [SV_GROUND_TOP] = {N_("Top"), {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}}},
    [SV_GROUND_FRONT] = {N_("Front"), {{{1, 0, 0, 0}, {0, 0, -1, 0}, {0, 1, 0, 0}}}},
    [SV_GROUND_SIDE] = {N_("Side"), {{{0, 0, 1, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}}}},
};

const char *sv_ground_plane_label(SvGroundPlane plane)
{
    return _(planes[plane].label);
}

SvAffine sv_ground_plane_frame(SvGroundPlane plane)
{
    return planes[plane].frame;
}

/* The tiles lie toward the eye, like the corner of a room, so that none hides another. */
static SvVec3 tile_side(const SvCamera *camera, SvGroundPlane plane, int axis)
{
    const SvVec3 side = sv_affine_column(&planes[plane].frame, axis);
    return sv_vec3_scale(side, sv_vec3_dot(side, camera->forward) > 0 ? -1 : 1);
}

static SvVec3 tile_point(const SvCamera *camera, SvGroundPlane plane, double across, double upward)
{
    return sv_vec3_add_scaled(sv_vec3_scale(tile_side(camera, plane, 0), across), tile_side(camera, plane, 1),
                              upward);
}

/* The length of a pixel at the tile, or 0 when the tile does not show. */
static double measure_tile(SvCanvas *canvas, SvGroundPlane plane)
{
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    SvVec3 seen;
    if (!sv_camera_project(camera, sv_vec3(0, 0, 0), &seen) ||
        fabs(sv_vec3_dot(camera->forward, sv_affine_column(&planes[plane].frame, 2))) < 0.1)
        return 0;
    const double pixel = sv_camera_pixel_size_at(camera, seen.z), middle = (TILE_START + TILE_END) / 2;
    SvBoundary face;
    return sv_camera_project(camera, tile_point(camera, plane, middle * pixel, middle * pixel), &seen) &&
                   !sv_canvas_pick(canvas, (SvVec2){seen.x, seen.y}, &face)
               ? pixel
               : 0;
}

bool sv_ground_plane_pick(SvCanvas *canvas, const SvRay *ray, SvGroundPlane *plane)
{
    double nearest = INFINITY;
    for (SvGroundPlane each = 0; each < SV_GROUND_PLANE_COUNT; each++) {
        const SvAffine *frame = &planes[each].frame;
        const SvVec3 normal = sv_affine_column(frame, 2);
        const double distance = -sv_vec3_dot(ray->origin, normal) / sv_vec3_dot(ray->direction, normal);
        const SvVec3 hit = sv_vec3_add_scaled(ray->origin, ray->direction, distance);
        const double pixel = measure_tile(canvas, each);
        const double across = sv_vec3_dot(hit, tile_side(sv_canvas_get_camera(canvas), each, 0)),
                     upward = sv_vec3_dot(hit, tile_side(sv_canvas_get_camera(canvas), each, 1));
        if (distance < nearest && fmin(across, upward) > TILE_START * pixel &&
            fmax(across, upward) < TILE_END * pixel) {
            nearest = distance;
            *plane = each;
        }
    }
    return nearest < INFINITY;
}

void sv_ground_planes_draw(cairo_t *cr, SvCanvas *canvas, const SvGroundPlane *hovered)
{
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    for (SvGroundPlane plane = 0; plane < SV_GROUND_PLANE_COUNT; plane++) {
        const double pixel = measure_tile(canvas, plane);
        const double start = TILE_START * pixel, end = TILE_END * pixel;
        const SvVec3 corners[] = {tile_point(camera, plane, start, start),
                                  tile_point(camera, plane, end, start), tile_point(camera, plane, end, end),
                                  tile_point(camera, plane, start, end)};
        SvVec3 middle;
        if (pixel == 0 || !sv_camera_project(camera, sv_vec3_mix(corners[0], corners[2], 0.5), &middle))
            continue;
        const SvOverlayColour colour = hovered && *hovered == plane ? SV_OVERLAY_ACTIVE : SV_OVERLAY_ACCENT;
        sv_overlay_trace(cr, camera, corners, 4, true);
        sv_overlay_set_colour(cr, colour, 0.2);
        cairo_fill_preserve(cr);
        sv_overlay_stroke(cr, colour, 1.5);
        sv_overlay_label(cr, camera, (SvVec2){middle.x, middle.y}, colour, sv_ground_plane_label(plane));
    }
}

SvAffine sv_sketch_frame_on(const SvFace *face, SvVec3 point)
{
    SvAttachment centred = {.anchors = {SV_ANCHOR_CENTRE, SV_ANCHOR_CENTRE}};
    sv_face_fit_attachment(face, &centred);
    return sv_face_frame_at(face, face->outline->len > 0 ? sv_affine_column(&centred.frame, 3) : point);
}

static SvBounds bound_sketch(const SvSketchEditor *editor)
{
    const SvProfile *profile = editor->profile;
    const SvVec2 low = profile->solved->face_low, high = profile->solved->face_high;
    const SvBounds face = {sv_vec3(low.x, low.y, 0), sv_vec3(high.x, high.y, 0)};
    return sv_bounds_unite(face, sv_strands_bounds(profile->strands));
}

SvViewpoint sv_viewpoint_facing(const SvViewpoint *viewpoint, const SvSketchEditor *editor,
                                const SvCamera *camera)
{
    SvBounds bounds = bound_sketch(editor);
    const SvVec3 normal = sv_vec3_unit(sv_affine_normal(&editor->to_sketch, sv_vec3(0, 0, 1)));
    SvViewpoint facing = sv_viewpoint_with_projection(viewpoint, true);
    facing = sv_viewpoint_look_from(&facing, normal);
    if (sv_bounds_diagonal(bounds) == 0) {
        facing.ortho_height = fmax(facing.ortho_height, EMPTY_SIZE);
        return sv_viewpoint_shift(
            &facing,
            sv_vec3_scale(normal, sv_vec3_dot(normal, sv_vec3_sub(sv_affine_column(&editor->to_world, 3),
                                                                  facing.target))));
    }
    const SvVec3 size =
        sv_vec3_scale(sv_bounds_size(bounds), sv_vec3_length(sv_affine_column(&editor->to_world, 0)));
    facing.ortho_height = fmax(ROOM.y * size.y, ROOM.x * size.x * camera->height / camera->width);
    return sv_viewpoint_shift(
        &facing, sv_vec3_sub(sv_affine_point(&editor->to_world, sv_bounds_centre(bounds)), facing.target));
}
