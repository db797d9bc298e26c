/* Each ray gives its exact length inside the result, so a wall counts however thin it is. The rays come in
 * three bundles at right angles, all askew to the axes so that no common face lies edge-on, and are jittered
 * on a grid that is refined until the volume is sure enough. */
#include "scene/mass-estimate.h"

#include "base/workers.h"
#include "scene/footprint.h"
#include "scene/summit.h"

enum {
    LEAST_CELLS = 400,
    FIRST_RAYS = 24000,
    MOST_RAYS = 4000000,
    MOST_HITS = 1000000, /* rays that miss cost little */
};

#define WANTED_ERROR 2.5e-4

/* Side 2a is the high end of axis a, and side 2a + 1 its low end. */
typedef struct {
    double height[6];
    SvVec3 inside[6];
} Outposts;

typedef struct {
    double volume, variance, area;
    SvVec3 moment;
    size_t hits;
    bool endless;
    Outposts outposts;
} Sums;

typedef struct {
    const SvScene *scene;
    const SvProgress *progress;
    SvWorkers *workers;
    SvCaster **casters; /* one for each worker */
    SvVec3 directions[3];
    SvFootprint footprints[3];
    size_t cell_count;
    int rays_across; /* each cell; even */
    Sums *cells;
    Outposts outposts;
} Sampling;

static double sign_of(int side)
{
    return side % 2 ? -1 : 1;
}

static Sums no_sums(void)
{
    Sums sums = {0};
    for (int side = 0; side < 6; side++)
        sums.outposts.height[side] = -INFINITY;
    return sums;
}

static void offer_outpost(Outposts *outposts, int side, double height, SvVec3 inside)
{
    if (height > outposts->height[side]) {
        outposts->height[side] = height;
        outposts->inside[side] = inside;
    }
}

static bool ends_half_space(const SvScene *scene, const SvBoundary *boundary)
{
    const SvLeaf *leaf = &scene->leaves[boundary->leaf];
    if (!leaf->half_space)
        return false;
    SvVec3 corners[3];
    sv_triangle_gather(leaf->surface->triangles[boundary->triangle], leaf->surface->vertices, corners);
    return fmin(corners[0].z, fmin(corners[1].z, corners[2].z)) < leaf->surface->bounds.max.z;
}

/* A piece of surface meets each bundle in proportion to |normal . direction|, so dividing by the sum over the
 * bundles counts it once, and no grazing ray counts for much. */
static void add_boundary(const Sampling *sampling, const SvBoundary *boundary, SvVec3 other_end,
                         double ray_area, Sums *sums)
{
    double exposure = 0;
    for (int bundle = 0; bundle < 3; bundle++)
        exposure += fabs(sv_vec3_dot(boundary->normal, sampling->directions[bundle]));
    sums->area += ray_area / exposure;
    sums->endless |= ends_half_space(sampling->scene, boundary);
    for (int side = 0; side < 6; side++)
        offer_outpost(&sums->outposts, side, sign_of(side) * boundary->point.at[side / 2],
                      sv_vec3_mix(boundary->point, other_end, 0.01));
}

/* Returns the volume that the ray adds. */
static double add_ray(const Sampling *sampling, SvCaster *caster, const SvRay *ray, double ray_area,
                      Sums *sums)
{
    size_t count;
    const SvBoundary *boundaries = sv_caster_boundaries(caster, ray, &count);
    double total = 0;
    for (size_t i = 0; i + 1 < count; i += 2) {
        const SvBoundary *in = &boundaries[i], *out = &boundaries[i + 1];
        const double volume = (out->distance - in->distance) * ray_area / 3;
        total += volume;
        sums->moment = sv_vec3_add_scaled(sums->moment, sv_vec3_mix(in->point, out->point, 0.5), volume);
        add_boundary(sampling, in, out->point, ray_area, sums);
        add_boundary(sampling, out, in->point, ray_area, sums);
    }
    sums->volume += total;
    sums->hits += count > 0;
    return total;
}

/* From 0 to 1, by Knuth's 64-bit congruence. */
static double next_random(uint64_t *state)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(*state >> 11) * 0x1p-53;
}

static void sample_cell(size_t task, int worker, gpointer data)
{
    const Sampling *sampling = data;
    Sums *sums = &sampling->cells[task];
    *sums = no_sums();
    if (sv_progress_is_cancelled(sampling->progress))
        return;
    size_t bundle = 0, index = task;
    while (index >= sampling->footprints[bundle].corners->len)
        index -= sampling->footprints[bundle++].corners->len;
    const SvFootprint *footprint = &sampling->footprints[bundle];
    const SvVec2 corner = g_array_index(footprint->corners, SvVec2, index);
    const SvVec2 step = {footprint->cell_size.x / sampling->rays_across,
                         footprint->cell_size.y / sampling->rays_across};
    const SvVec3 direction = sampling->directions[bundle];
    const SvVec3 base =
        sv_vec3_scale(direction, sv_vec3_dot(direction, sv_bounds_centre(sampling->scene->bounds)));

    /* The black and white squares of a chessboard are two estimates, whose difference shows the noise. */
    double imbalance = 0;
    uint64_t state = (task + 1) * (task + 1) * UINT64_C(0x9E3779B97F4A7C15);
    for (int row = 0; row < sampling->rays_across; row++)
        for (int column = 0; column < sampling->rays_across; column++) {
            const double x = corner.x + (column + next_random(&state)) * step.x;
            const double y = corner.y + (row + next_random(&state)) * step.y;
            const SvRay ray = {
                sv_vec3_add_scaled(sv_vec3_add_scaled(base, footprint->right, x), footprint->up, y),
                direction};
            const double volume = add_ray(sampling, sampling->casters[worker], &ray, step.x * step.y, sums);
            imbalance += (row + column) % 2 ? volume : -volume;
        }
    sums->variance = imbalance * imbalance;
}

static Sums cast_rays(Sampling *sampling, double rays)
{
    sampling->rays_across = 2 * (int)ceil(sqrt(rays / (double)sampling->cell_count) / 2);
    sv_workers_run(sampling->workers, sampling->cell_count, sample_cell, sampling);
    Sums total = no_sums();
    for (const Sums *cell = sampling->cells; cell < sampling->cells + sampling->cell_count; cell++) {
        total.volume += cell->volume;
        total.variance += cell->variance;
        total.area += cell->area;
        total.moment = sv_vec3_add(total.moment, cell->moment);
        total.hits += cell->hits;
        total.endless |= cell->endless;
        for (int side = 0; side < 6; side++)
            offer_outpost(&total.outposts, side, cell->outposts.height[side], cell->outposts.inside[side]);
    }
    return total;
}

static Sums cast_until_sure(Sampling *sampling)
{
    for (double rays = FIRST_RAYS;;) {
        const Sums sums = cast_rays(sampling, rays);
        rays = (double)sampling->cell_count * sampling->rays_across * sampling->rays_across;
        const double excess = sums.hits > 0 ? sqrt(sums.variance) / (WANTED_ERROR * sums.volume) : 4;
        const double room = fmin(MOST_RAYS / rays, MOST_HITS / (double)(sums.hits + 1));
        if (!(excess > 1) || room < 2 || (sums.hits == 0 && rays > 8 * FIRST_RAYS) ||
            !sv_progress_update(sampling->progress, 1 / excess, NULL))
            return sums;
        /* The error falls about as the rays' number to the power of 3/4. */
        rays *= fmin(room, CLAMP(1.2 * pow(excess, 4.0 / 3), 2, 16));
    }
}

static void find_summit(size_t side, int worker, gpointer data)
{
    Sampling *sampling = data;
    double *height = &sampling->outposts.height[side];
    *height = fmax(*height,
                   sv_caster_summit(sampling->casters[worker], sampling->scene->bounds, (int)side / 2,
                                    sign_of((int)side), sampling->outposts.inside[side], sampling->progress));
}

/* Rounded to the seven digits of their size that the search is good for. */
static SvBounds tight_bounds(Sampling *sampling, const Outposts *outposts)
{
    sampling->outposts = *outposts;
    sv_workers_run(sampling->workers, 6, find_summit, sampling);
    SvBounds bounds;
    for (size_t axis = 0; axis < 3; axis++) {
        const double high = sampling->outposts.height[2 * axis],
                     low = -sampling->outposts.height[2 * axis + 1];
        const double parts = pow(10, 6 - floor(log10(fmax(high - low, 1e-9))));
        bounds.min.at[axis] = round(low * parts) / parts + 0.0;
        bounds.max.at[axis] = round(high * parts) / parts + 0.0;
    }
    return bounds;
}

static SvMass measure(Sampling *sampling)
{
    const int worker_count = sv_workers_count(sampling->workers);
    g_autofree Sums *cells = g_new(Sums, sampling->cell_count);
    g_autoptr(GPtrArray) casters = g_ptr_array_new_with_free_func((GDestroyNotify)sv_caster_free);
    for (int i = 0; i < worker_count; i++)
        g_ptr_array_add(casters, sv_caster_new(sampling->scene, NULL));
    sampling->cells = cells;
    sampling->casters = (SvCaster **)casters->pdata;

    const Sums sums = cast_until_sure(sampling);
    if (!(sums.volume > 0))
        return (SvMass){.bounds = sv_bounds_empty()};
    return (SvMass){.volume = sums.volume,
                    .area = sums.area,
                    .centre = sv_vec3_scale(sums.moment, 1 / sums.volume),
                    .bounds = tight_bounds(sampling, &sums.outposts),
                    .endless = sums.endless,
                    .volume_error = sqrt(sums.variance)};
}

bool sv_scene_estimate_mass(const SvScene *scene, const SvProgress *progress, SvMass *mass, GError **error)
{
    g_autoptr(SvWorkers) workers = sv_workers_new(0);
    Sampling sampling = {.scene = scene, .progress = progress, .workers = workers};
    const SvAffine askew = sv_affine_rotation_about(sv_vec3(1, 1.1, 0.93), 58);
    for (int i = 0; i < 3; i++) {
        sampling.directions[i] = sv_affine_column(&askew, i);
        sampling.footprints[i] = sv_footprint_of(scene, sv_affine_column(&askew, (i + 1) % 3),
                                                 sv_affine_column(&askew, (i + 2) % 3), LEAST_CELLS);
        sampling.cell_count += sampling.footprints[i].corners->len;
    }
    *mass = sampling.cell_count > 0 ? measure(&sampling) : (SvMass){.bounds = sv_bounds_empty()};
    mass->estimated = true;
    for (int i = 0; i < 3; i++)
        sv_footprint_clear(&sampling.footprints[i]);
    return sv_progress_update(progress, 1, error);
}
