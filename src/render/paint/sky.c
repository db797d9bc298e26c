#include "render/paint/sky.h"

#include "geometry/floats.h"
#include "render/extent.h"
#include "render/framing.h"

#include "render/simd.h"

enum {
    DIRECTIONS = 160,
    GROUPS = DIRECTIONS / LANES,
    BELT_DIRECTIONS = DIRECTIONS / 4,
    SIDE = 320,

    FARTHEST = UINT16_MAX,
};

/* A point is lifted this many texels off its face, so that the face does not shade itself. */
#define LIFT 1.3F

/* Each direction is tried from its own point of a disc about the sample, this many texels in radius, so that
 * the edges of their shadows do not show. */
#define SCATTER 5.0

/* For eight directions, a function of a point that is measured from the centre. */
typedef struct {
    float factors[3][LANES], offset[LANES];
} Linear;

typedef struct {
    Linear towards; /* the sky, as a unit vector */
    Linear column, row, depth;
} Group;

struct SvSky {
    SvVec3 centre;
    Group groups[GROUPS];
    float texel;                  /* the largest of any image */
    float scatter[2][DIRECTIONS]; /* x and y in the disc */
    uint16_t depths[DIRECTIONS][SIDE * SIDE];
};

/* Evenly spread over the sphere, on a Fibonacci spiral. */
static SvVec3 sky_direction(int index)
{
    const double z = 1 - (2 * index + 1.0) / DIRECTIONS, angle = index * G_PI * (3 - sqrt(5)) + 0.3;
    return sv_vec3(sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z);
}

static int compare_bearings(const void *a, const void *b)
{
    const SvVec3 *first = a, *second = b;
    const double turn = atan2(first->y, first->x) - atan2(second->y, second->x);
    return (turn > 0) - (turn < 0);
}

/* The directions of a group lie close together, so that a face can pass over whole groups that are behind it.
 */
static void list_directions(SvVec3 directions[DIRECTIONS])
{
    for (int i = 0; i < DIRECTIONS; i++)
        directions[i] = sky_direction(i);
    for (int first = 0; first < DIRECTIONS; first += BELT_DIRECTIONS)
        qsort(directions + first, BELT_DIRECTIONS, sizeof *directions, compare_bearings);
}

static void set_linear(Linear *linear, int lane, SvVec3 factors, double offset)
{
    for (int axis = 0; axis < 3; axis++)
        linear->factors[axis][lane] = (float)factors.at[axis];
    linear->offset[lane] = (float)offset;
}

static void add_image(SvSky *sky, int index, const SvCamera *camera, const float *depths, double radius)
{
    Group *group = &sky->groups[index / LANES];
    const int lane = index % LANES;
    const double steps = FARTHEST / (2 * radius);
    SvVec3 centre;
    sv_camera_project(camera, sky->centre, &centre);
    set_linear(&group->towards, lane, sv_vec3_scale(camera->forward, -1), 0);
    set_linear(&group->column, lane, sv_vec3_scale(camera->right, 1 / camera->pixel_size), centre.x);
    set_linear(&group->row, lane, sv_vec3_scale(camera->up, -1 / camera->pixel_size), centre.y);
    set_linear(&group->depth, lane, sv_vec3_scale(camera->forward, steps), radius * steps);
    sky->texel = MAX(sky->texel, (float)camera->pixel_size);

    const float nearest = (float)(centre.z - radius);
    for (int i = 0; i < SIDE * SIDE; i++) {
        const float step = (depths[i] - nearest) * (float)steps;
        sky->depths[index][i] = depths[i] > 0 ? (uint16_t)CLAMP(step, 0, FARTHEST) : FARTHEST;
    }
}

/* Any run of this sequence, and so any part of the sky, covers the disc evenly. Its steps are the inverse
 * powers of the plastic number. */
static void scatter_points(SvSky *sky)
{
    for (int i = 0; i < DIRECTIONS; i++) {
        const double radius = SCATTER * sky->texel * sqrt(fmod(i * 0.7548776662, 1));
        const double angle = 2 * G_PI * i * 0.5698402910;
        sky->scatter[0][i] = (float)(radius * cos(angle));
        sky->scatter[1][i] = (float)(radius * sin(angle));
    }
}

SvSky *sv_sky_new(SvEngine *engine, const SvScene *scene, const SvSections *sections, const GArray *extent)
{
    const SvBounds bounds = sv_extent_bounds(extent);
    const double radius = 0.55 * sv_bounds_diagonal(bounds);
    SvSky *sky = g_new0(SvSky, 1);
    sky->centre = sv_bounds_centre(bounds);

    g_autoptr(SvFrame) frame = sv_frame_new(SIDE, SIDE, SV_PLANE_DEPTH);
    SvPass pass = {.scene = scene, .sections = *sections, .look = {.style = SV_STYLE_SHADED}, .scale = 1};
    SvVec3 directions[DIRECTIONS];
    list_directions(directions);
    for (int i = 0; i < DIRECTIONS; i++) {
        SvViewpoint viewpoint = {
            .eye = sv_vec3_add(sky->centre, directions[i]), .target = sky->centre, .ortho_height = 1};
        viewpoint = sv_viewpoint_fit_about(&viewpoint, sv_extent_points(extent), extent->len, 1, false);
        pass.camera = sv_camera_new(&viewpoint, SIDE, SIDE, scene->bounds);
        if (sv_engine_draw(engine, &pass, frame, NULL))
            add_image(sky, i, &pass.camera, frame->depth, radius);
    }
    scatter_points(sky);
    return sky;
}

void sv_sky_free(SvSky *sky)
{
    g_free(sky);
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

} Site;

static SV_VECTORISED float hidden_share(const SvSky *sky, const Site *site)
{
    const Floats normal[3] = {splat(site->normal.raw[0]), splat(site->normal.raw[1]),
                              splat(site->normal.raw[2])};
    Floats all = {0}, hidden = {0};
    for (int g = 0; g < GROUPS; g++) {
        const Group *group = &sky->groups[g];
        const Floats weight = saturate(evaluate(&group->towards, normal));
        const Ints lit = weight > 0;
        if (!lanes_of(lit))
            continue;
        const size_t run = (size_t)g * LANES;
        Floats point[3];
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; axis++)
            point[axis] = site->point.raw[axis] + site->tangents[0].raw[axis] * load(&sky->scatter[0][run]) +
                          site->tangents[1].raw[axis] * load(&sky->scatter[1][run]);

        const Ints at =
            lit & (texel_of(evaluate(&group->row, point)) * SIDE + texel_of(evaluate(&group->column, point)));
        const uint16_t(*images)[SIDE * SIDE] = sky->depths + g * LANES;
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

double sv_sky_blur(const SvSky *sky)
{
    return SCATTER * sky->texel;
}

float sv_sky_hidden_share(const SvSky *sky, SvVec3 point, SvVec3 normal)
{
    Site site = {.normal = sv_vec3_to_floats(normal)};
    site.point =
        glms_vec3_muladds(site.normal, LIFT * sky->texel, sv_vec3_to_floats(sv_vec3_sub(point, sky->centre)));

    /* A tangent at a pole goes along with the shortest turn from there to the normal. It jumps only opposite
     * the pole, which is below and off every axis. */
    static const vec3s pole = {{0.36F, -0.48F, 0.8F}}, across_pole = {{0.8F, 0.6F, 0}};
    const float turn =
        glms_vec3_dot(site.normal, across_pole) / fmaxf(1 + glms_vec3_dot(site.normal, pole), 1e-3F);
    site.tangents[0] = glms_vec3_muladds(glms_vec3_add(site.normal, pole), -turn, across_pole);
    site.tangents[1] = glms_vec3_cross(site.normal, site.tangents[0]);
    return hidden_share(sky, &site);
}
