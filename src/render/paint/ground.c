#include "render/paint/ground.h"

#include "render/paint/pixel.h"
#include "render/simd.h"

/* A middle grey shows on light and dark backgrounds alike. */
#define GRID_COLOUR ((SvColour){0.47, 0.5, 0.55, 1})
#define FINE_OPACITY 0.26
#define COARSE_OPACITY 0.44

/* In heights of the view at the target: the least spacing of lines, and how far the grid reaches. */
#define LEAST_SPACING 0.012
#define REACH 1.25

#define AXIS_WIDTH 1.4
#define AXIS_OPACITY 0.85
#define NEGATIVE_AXIS_OPACITY 0.3

/* A face in the plane of the grid hides it: the grid must be nearer by this many pixels' worth of depth. */
#define DEPTH_BIAS 1.5

bool sv_ground_row(const SvCamera *camera, double height, double y, SvGroundRow *row)
{
    const SvRay ray = sv_camera_ray(camera, camera->width / 2.0, y);
    const double distance = (height - ray.origin.z) / ray.direction.z;
    if (!(distance > 0) || fabs(ray.direction.z) < 1e-6)
        return false;

    const SvVec3 middle = sv_vec3_add_scaled(ray.origin, ray.direction, distance);
    row->depth = distance * sv_vec3_dot(ray.direction, camera->forward);
    const SvVec3 step = sv_vec3_scale(camera->right, sv_camera_pixel_size_at(camera, row->depth));
    row->step = (SvVec2){step.x, step.y};
    row->start = (SvVec2){middle.x - step.x * camera->width / 2, middle.y - step.y * camera->width / 2};
    return true;
}

SvGrid sv_grid_new(const SvCamera *camera, const SvViewpoint *viewpoint, double scale)
{
    const double distance = sv_vec3_distance(viewpoint->eye, viewpoint->target);
    const double shown = sv_camera_pixel_size_at(camera, distance) * camera->height;
    const double level = log10(shown * LEAST_SPACING), decade = ceil(level);

    /* As the view widens, the fine lines fade away and the coarse ones become the fine, so nothing jumps. */
    const double room = MIN((decade - level) * 2.5, 1);
    return (SvGrid){
        .camera = *camera,
        .centre = {viewpoint->target.x, viewpoint->target.y},
        .radius = REACH * shown,
        .spacing = pow(10, decade),
        .fine = (float)(FINE_OPACITY * room),
        .coarse = (float)(FINE_OPACITY + (COARSE_OPACITY - FINE_OPACITY) * room),
        .width = (float)scale,
    };
}

/* One world coordinate along a row, in spacings from a coarse line near the grid's centre. */
typedef struct {
    float start, step;             /* its value at picture x is start + x step */
    float start_below, step_below; /* the same for how much it changes to the next row */
    float centre;
} Coordinate;

static Coordinate coordinate_new(const SvGrid *grid, double centre, SvVec2 here, SvVec2 below)
{
    const double origin = round(centre / (10 * grid->spacing)) * 10 * grid->spacing, unit = 1 / grid->spacing;
    return (Coordinate){(float)((here.x - origin) * unit), (float)(here.y * unit),
                        (float)((below.x - here.x) * unit), (float)((below.y - here.y) * unit),
                        (float)((centre - origin) * unit)};
}

/* The coverage of the lines at whole values of `value`, which changes by 1 in `period` pixels. Lines too
 * close to tell apart fade out, instead of making moiré. */
INLINE Floats cover_lines(Floats value, Floats period, float width)
{
    const float rounder = 0x1.8p23F;
    const Floats away = absolute(value - ((value + rounder) - rounder)) * period;
    return saturate(0.5F * MAX(width, 1) + 0.5F - away) * saturate(period * (0.125F / width) - 0.25F);
}

INLINE Floats squared_offset(const Coordinate *coordinate, Floats x)
{
    const Floats offset = coordinate->start - coordinate->centre + x * coordinate->step;
    return offset * offset;
}

INLINE Floats cover_grid(const SvGrid *grid, const Coordinate *coordinate, Floats x)
{
    const Floats value = coordinate->start + x * coordinate->step;
    const Floats down = absolute(coordinate->start_below + x * coordinate->step_below);
    const Floats across = splat(fabsf(coordinate->step));

    /* The length of the gradient, to a twentieth. */
    const Floats period = 1 / (0.56F * maximum(down, across) + 0.4F * (down + across));
    return maximum(grid->fine * cover_lines(value, period, grid->width),
                   grid->coarse * cover_lines(value * 0.1F, period * 10, grid->width));
}

typedef struct {
    int x, y, count, stride;
    const float *depths;
    SvPixel *pixels;
} Span;

/* Eight pixels from the `i`th, or as many as are left. Returns their depths. */
INLINE Floats load_span(const Span *span, int i, Words *pixels)
{
    if (span->stride == 1 && i + LANES <= span->count) {
        *pixels = (Words)load_ints(span->pixels + i);
        return load(span->depths + i);
    }
    Floats depths = {0};
    for (int lane = 0; lane < MIN(span->count - i, LANES); lane++) {
        (*pixels)[lane] = span->pixels[i + lane];
        depths[lane] = span->depths[(i + lane) * span->stride];
    }
    return depths;
}

static SV_VECTORISED void paint_lines(const SvGrid *grid, const Span *span, const SvGroundRow *row,
                                      const SvGroundRow *below)
{
    const Coordinate along_x = coordinate_new(grid, grid->centre.x, (SvVec2){row->start.x, row->step.x},
                                              (SvVec2){below->start.x, below->step.x});
    const Coordinate along_y = coordinate_new(grid, grid->centre.y, (SvVec2){row->start.y, row->step.y},
                                              (SvVec2){below->start.y, below->step.y});
    const float falloff = (float)pow(grid->spacing / grid->radius, 2), strength = 255 * MIN(grid->width, 1);
    const float depth =
        (float)(row->depth + DEPTH_BIAS * (fabs(below->depth - row->depth) +
                                           sv_camera_pixel_size_at(&grid->camera, row->depth) / 4));
    const SvPixel colour = sv_pixel_from_colour(GRID_COLOUR);

    for (int i = 0; i < span->count; i += LANES) {
        const Floats x = to_floats(lane_numbers() + (span->x + i)) + 0.5F;
        const Floats fade = 1 - (squared_offset(&along_x, x) + squared_offset(&along_y, x)) * falloff;
        if (!any(fade > 0))
            continue;

        Words pixels = {0};
        const Floats solid = load_span(span, i, &pixels);
        const Ints hidden = (solid > 0) & (solid < depth);
        const Ints shown = (fade > 0) & ~(hidden & ((Ints)(pixels >> SV_ALPHA_SHIFT & 255) == 255));
        if (!any(shown))
            continue;

        const Floats cover = maximum(cover_grid(grid, &along_x, x), cover_grid(grid, &along_y, x));
        const Words lines = SV_PIXEL_FADE(colour, (Words)(shown & to_ints(cover * fade * fade * strength)));
        const Words upper = (Words)choose_int(hidden, (Ints)pixels, (Ints)lines);
        pixels = upper + SV_PIXEL_FADE(upper ^ pixels ^ lines, 255 - (upper >> SV_ALPHA_SHIFT & 255));
        store_some(span->pixels + i, span->count - i, pixels);
    }
}

/* Adds an axis to one pixel that it covers by `coverage`. */
static void paint_axis_pixel(const SvGrid *grid, const Span *span, int axis, int i, double coverage)
{
    static const SvColour colours[3] = {{0.86, 0.24, 0.24, 1}, {0.25, 0.66, 0.29, 1}, {0.23, 0.45, 0.9, 1}};

    /* The axis's nearest point to the pixel's ray. */
    const SvRay ray = sv_camera_ray(&grid->camera, span->x + i + 0.5, span->y + 0.5);
    const double cosine = ray.direction.at[axis], towards = sv_vec3_dot(ray.origin, ray.direction);
    SvVec3 point = sv_vec3(0, 0, 0);
    point.at[axis] = (ray.origin.at[axis] - cosine * towards) / (1 - cosine * cosine);

    const double depth = sv_vec3_dot(sv_vec3_sub(point, ray.origin), grid->camera.forward);
    const double away = sv_vec3_distance(point, sv_vec3(grid->centre.x, grid->centre.y, 0)) / grid->radius;
    const double fade = 1 - away * away * (axis == 2 ? 4 : 1);
    if (!(depth > 0 && fade > 0))
        return;
    SvColour colour = colours[axis];
    colour.alpha = coverage * fade * (point.at[axis] >= 0 ? AXIS_OPACITY : NEGATIVE_AXIS_OPACITY);
    const double bias = 4 * DEPTH_BIAS * MAX(grid->width, 1) * sv_camera_pixel_size_at(&grid->camera, depth);
    const float solid = span->depths[i * span->stride];
    const SvPixel line = sv_pixel_from_colour(colour), pixel = span->pixels[i];
    span->pixels[i] =
        solid > 0 && solid < depth + bias ? sv_pixel_over(pixel, line) : sv_pixel_over(line, pixel);
}

/* The rays that meet an axis lie in one plane, which is a straight line in the picture. */
static void paint_axis(const SvGrid *grid, const Span *span, int axis)
{
    const SvCamera *camera = &grid->camera;
    SvVec3 direction = sv_vec3(0, 0, 0);
    direction.at[axis] = 1;
    const SvVec3 sight = sv_vec3_add_scaled(camera->forward, camera->origin, -camera->convergence);
    const SvVec3 normal = sv_vec3_cross(direction, sight);
    const double right = sv_vec3_dot(normal, camera->right), up = sv_vec3_dot(normal, camera->up);
    const double length = hypot(right, up);
    if (!(length > 1e-6))
        return;

    /* The signed distance in pixels from the line is first + i slope. */
    const SvVec2 plane = sv_camera_plane_point(camera, span->x + 0.5, span->y + 0.5);
    const double first = (sv_vec3_dot(normal, camera->origin) + right * plane.x + up * plane.y) /
                         (length * camera->pixel_size);
    const double slope = right / length, reach = AXIS_WIDTH * grid->width / 2 + 0.5;
    const double middle = slope != 0 ? -first / slope : 0,
                 half = slope != 0 ? reach / fabs(slope) : span->count;
    const int end = (int)CLAMP(middle + half + 1, 0, span->count);
    for (int i = (int)CLAMP(middle - half, 0, span->count); i < end; i++) {
        const double coverage = reach - fabs(first + i * slope);
        if (coverage > 0)
            paint_axis_pixel(grid, span, axis, i, MIN(coverage, 1));
    }
}

void sv_grid_paint(const SvGrid *grid, int x, int y, int count, const float *depths, int stride,
                   SvPixel *pixels)
{
    Span span = {.x = x, .y = y, .count = count, .stride = stride, .depths = depths};
    span.pixels = pixels;
    SvGroundRow row, below;
    if (sv_ground_row(&grid->camera, 0, y + 0.5, &row) && sv_ground_row(&grid->camera, 0, y + 1.5, &below))
        paint_lines(grid, &span, &row, &below);
    for (int axis = 0; axis < 3; axis++)
        paint_axis(grid, &span, axis);
}
