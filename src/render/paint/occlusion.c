#include "render/paint/occlusion.h"

#include "geometry/floats.h"
#include "render/extent.h"
#include "render/framing.h"
#include "render/paint/pixel.h"
#include "render/simd.h"

enum {
    DIRECTIONS = 160,
    GROUPS = DIRECTIONS / LANES,
    SIDE = 320,
    SCATTER_POINTS = 512,
    FARTHEST = UINT16_MAX,
};

/* How dark a point is that sees no sky. */
#define STRENGTH 0.62F

/* A point is lifted this many texels off its face, so that the face does not shade itself. */
#define LIFT 1.3F

/* Each direction is tried from its own point of a disc about the sample, this many texels in radius, so that
 * the edges of their shadows do not show. */
#define SCATTER 5.0

/* Samples of a pixel share one value when their depths differ by less than this many pixels. */
#define SAME_SURFACE 4.0F

/* For eight directions, a function of a point that is measured from the centre. */
typedef struct {
    float factors[3][LANES], offset[LANES];
} Linear;

typedef struct {
    Linear towards; /* the sky, as a unit vector */
    Linear column, row, depth;
} Group;

struct SvOcclusion {
    SvVec3 centre;
    Group groups[GROUPS];
    float texel;                                   /* the largest of any image */
    float scatter[2][SCATTER_POINTS + DIRECTIONS]; /* x and y in the disc. A pixel takes a run of them */
    uint16_t depths[DIRECTIONS][SIDE * SIDE];
};

/* Evenly spread over the sphere, on a Fibonacci spiral. */
static SvVec3 sky_direction(int index)
{
    const double z = 1 - (2 * index + 1.0) / DIRECTIONS, angle = index * G_PI * (3 - sqrt(5)) + 0.3;
    return sv_vec3(sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z);
}

static void set_linear(Linear *linear, int lane, SvVec3 factors, double offset)
{
    for (int axis = 0; axis < 3; axis++)
        linear->factors[axis][lane] = (float)factors.at[axis];
    linear->offset[lane] = (float)offset;
}

static void add_image(SvOcclusion *occlusion, int index, const SvCamera *camera, const float *depths,
                      double radius)
{
    Group *group = &occlusion->groups[index / LANES];
    const int lane = index % LANES;
    const double steps = FARTHEST / (2 * radius);
    SvVec3 centre;
    sv_camera_project(camera, occlusion->centre, &centre);
    set_linear(&group->towards, lane, sv_vec3_scale(camera->forward, -1), 0);
    set_linear(&group->column, lane, sv_vec3_scale(camera->right, 1 / camera->pixel_size), centre.x);
    set_linear(&group->row, lane, sv_vec3_scale(camera->up, -1 / camera->pixel_size), centre.y);
    set_linear(&group->depth, lane, sv_vec3_scale(camera->forward, steps), radius * steps);
    occlusion->texel = MAX(occlusion->texel, (float)camera->pixel_size);

    const float nearest = (float)(centre.z - radius);
    for (int i = 0; i < SIDE * SIDE; i++) {
        const float step = (depths[i] - nearest) * (float)steps;
        occlusion->depths[index][i] = depths[i] > 0 ? (uint16_t)CLAMP(step, 0, FARTHEST) : FARTHEST;
    }
}

/* Any run of this sequence covers the disc evenly. Its steps are the inverse powers of the plastic number. */
static void scatter_points(SvOcclusion *occlusion)
{
    for (int i = 0; i < SCATTER_POINTS + DIRECTIONS; i++) {
        const double radius = SCATTER * occlusion->texel * sqrt(fmod(i * 0.7548776662, 1));
        const double angle = 2 * G_PI * i * 0.5698402910;
        occlusion->scatter[0][i] = (float)(radius * cos(angle));
        occlusion->scatter[1][i] = (float)(radius * sin(angle));
    }
}

SvOcclusion *sv_occlusion_new(SvEngine *engine, const SvScene *scene, const SvSections *sections,
                              const GArray *extent)
{
    const SvBounds bounds = sv_extent_bounds(extent);
    const double radius = 0.55 * sv_bounds_diagonal(bounds);
    SvOcclusion *occlusion = g_new0(SvOcclusion, 1);
    occlusion->centre = sv_bounds_centre(bounds);

    g_autoptr(SvFrame) frame = sv_frame_new(SIDE, SIDE, SV_PLANE_DEPTH);
    SvPass pass = {.scene = scene, .sections = *sections, .look = {.style = SV_STYLE_SHADED}, .scale = 1};
    for (int i = 0; i < DIRECTIONS; i++) {
        SvViewpoint viewpoint = {.eye = sv_vec3_add(occlusion->centre, sky_direction(i)),
                                 .target = occlusion->centre,
                                 .ortho_height = 1};
        viewpoint = sv_viewpoint_fit_about(&viewpoint, sv_extent_points(extent), extent->len, 1, false);
        pass.camera = sv_camera_new(&viewpoint, SIDE, SIDE, scene->bounds);
        if (sv_engine_draw(engine, &pass, frame, NULL))
            add_image(occlusion, i, &pass.camera, frame->depth, radius);
    }
    scatter_points(occlusion);
    return occlusion;
}

void sv_occlusion_free(SvOcclusion *occlusion)
{
    g_free(occlusion);
}

INLINE Floats evaluate(const Linear *linear, const Floats point[3])
{
    return load(linear->factors[0]) * point[0] + load(linear->factors[1]) * point[1] +
           load(linear->factors[2]) * point[2] + load(linear->offset);
}

INLINE Ints texel_of(Floats coordinate)
{
    return to_ints(saturate(coordinate * (1.0F / SIDE)) * (SIDE - 0.01F));
}

/* A place on the result, from the centre, with its unit normal and two unit tangents. */
typedef struct {
    vec3s point, normal, tangents[2];
    unsigned first_scatter;
} Site;

/* The share of the sky's light that is kept from the site. */
static SV_VECTORISED float hidden_share(const SvOcclusion *occlusion, const Site *site)
{
    const Floats normal[3] = {splat(site->normal.raw[0]), splat(site->normal.raw[1]),
                              splat(site->normal.raw[2])};
    Floats all = {0}, hidden = {0};
    for (int g = 0; g < GROUPS; g++) {
        const Group *group = &occlusion->groups[g];
        const Floats weight = saturate(evaluate(&group->towards, normal));
        const Ints lit = weight > 0;
        if (!lanes_of(lit))
            continue;
        const size_t run = site->first_scatter + g * LANES;
        Floats point[3];
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; axis++)
            point[axis] = site->point.raw[axis] +
                          site->tangents[0].raw[axis] * load(&occlusion->scatter[0][run]) +
                          site->tangents[1].raw[axis] * load(&occlusion->scatter[1][run]);

        const Ints at =
            lit & (texel_of(evaluate(&group->row, point)) * SIDE + texel_of(evaluate(&group->column, point)));
        const uint16_t(*images)[SIDE * SIDE] = occlusion->depths + g * LANES;
        const Ints first = {images[0][at[0]], images[1][at[1]], images[2][at[2]], images[3][at[3]],
                            images[4][at[4]], images[5][at[5]], images[6][at[6]], images[7][at[7]]};
        all += weight;
        hidden += (Floats)((Ints)weight & (to_floats(first) < evaluate(&group->depth, point)) &
                           (first != FARTHEST));
    }
    float total = 0, lost = 0;
    for (int lane = 0; lane < LANES; lane++) {
        total += all[lane];
        lost += hidden[lane];
    }
    return total > 0 ? lost / total : 0;
}

/* How much of its light, in 255ths, the sample at (x, y) of the whole picture keeps. */
static unsigned brightness(const SvOcclusion *occlusion, const SvCamera *camera, int x, int y, float depth,
                           SvPackedNormal packed)
{
    const SvVec2 plane = sv_camera_plane_point(camera, x + 0.5, y + 0.5);
    const double t = depth - camera->distance, spread = 1 + camera->convergence * t;
    const SvVec3 seen = sv_normal_unpack(packed);
    const SvVec3 place =
        sv_vec3_add_scaled(sv_vec3(plane.x * spread, plane.y * spread, t), seen, LIFT * occlusion->texel);
    const SvVec3 tangent =
        sv_vec3_unit(sv_vec3_cross(seen, fabs(seen.x) < 0.7 ? sv_vec3(1, 0, 0) : sv_vec3(0, 1, 0)));
    const SvVec3 other_tangent = sv_vec3_cross(seen, tangent);

    Site site = {.first_scatter = ((x * 0x9e3779b1U ^ y * 0x85ebca6bU) * 0xc2b2ae35U >> 16) % SCATTER_POINTS};
    for (int axis = 0; axis < 3; axis++) {
        const SvVec3 to_world =
            sv_vec3(camera->right.at[axis], camera->up.at[axis], camera->forward.at[axis]);
        site.point.raw[axis] =
            (float)(camera->origin.at[axis] - occlusion->centre.at[axis] + sv_vec3_dot(to_world, place));
        site.normal.raw[axis] = (float)sv_vec3_dot(to_world, seen);
        site.tangents[0].raw[axis] = (float)sv_vec3_dot(to_world, tangent);
        site.tangents[1].raw[axis] = (float)sv_vec3_dot(to_world, other_tangent);
    }
    return (unsigned)(255.5F - 255 * STRENGTH * hidden_share(occlusion, &site));
}

static void darken_pixel(const SvOcclusion *occlusion, const SvSamples *samples, int x, int y)
{
    const SvFrame *frame = &samples->frame;
    const int side = samples->side;
    const size_t first = sv_samples_index(samples, x, y);
    float known_depth = 0, slack = 0;
    unsigned share = 255;
    for (int row = 0; row < side; row++)
        for (int column = 0; column < side; column++) {
            const size_t i = first + (size_t)row * frame->width + column;
            const float depth = frame->depth[i];
            if (!(depth > 0))
                continue;
            if (fabsf(depth - known_depth) > slack) {
                share = brightness(occlusion, &samples->camera, x * side + column, y * side + row, depth,
                                   frame->normals[i]);
                known_depth = depth;
                slack = SAME_SURFACE * (float)(side * sv_camera_pixel_size_at(&samples->camera, depth));
            }
            frame->colour[i] = sv_pixel_darken(frame->colour[i], share);
        }
}

void sv_occlusion_apply(const SvOcclusion *occlusion, const SvSamples *samples, SvRect rect)
{
    for (int y = rect.y0; y < rect.y1; y++)
        for (int x = rect.x0; x < rect.x1; x++)
            darken_pixel(occlusion, samples, x, y);
}
