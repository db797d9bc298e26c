/* A point of the convex hull has a half-space of open sky above it, so of any two opposite orthographic views
 * one sees it. The views are off every axis, where thin plates and wires do not slip between the pixels. */
#include "render/extent.h"

enum {
    PROBE_SIDE = 384,
    MOST_ROUNDS = 5,
};

/* Ghosts that make the whole this many times larger than the result are left to run out of the picture. */
#define GHOST_GROWTH 2.5

SvBounds sv_extent_bounds(const GArray *points)
{
    SvBounds bounds = sv_bounds_empty();
    for (guint i = 0; i < points->len; i++)
        bounds = sv_bounds_add(bounds, g_array_index(points, SvVec3, i));
    return bounds;
}

/* Appends those points of a row of depths that are on its convex hull, as seen from the camera's side. */
static void add_row(const SvCamera *camera, const float *depths, int y, GArray *points)
{
    int hull[PROBE_SIDE], count = 0;
    for (int x = 0; x < PROBE_SIDE; x++) {
        if (!(depths[x] > 0))
            continue;
        for (; count >= 2; count--) {
            const int a = hull[count - 2], b = hull[count - 1];
            if ((depths[b] - depths[a]) * (x - a) < (depths[x] - depths[a]) * (b - a))
                break;
        }
        hull[count++] = x;
    }
    for (int i = 0; i < count; i++) {
        const SvRay ray = sv_camera_ray(camera, hull[i] + 0.5, y + 0.5);
        const SvVec3 point = sv_vec3_add_scaled(ray.origin, ray.direction, depths[hull[i]]);
        g_array_append_val(points, point);
    }
}

static void probe(SvEngine *engine, SvPass *pass, SvBounds region, GArray *points)
{
    g_autoptr(SvFrame) frame = sv_frame_new(PROBE_SIDE, PROBE_SIDE, SV_PLANE_DEPTH);
    const double diagonal = sv_bounds_diagonal(region);
    const SvVec3 middle = sv_bounds_centre(region), direction = sv_vec3(0.53, -0.61, 0.59);
    for (int side = -1; side <= 1; side += 2) {
        const SvViewpoint viewpoint = {.eye = sv_vec3_add_scaled(middle, direction, side * diagonal),
                                       .target = middle,
                                       .ortho_height = diagonal};
        pass->camera = sv_camera_new(&viewpoint, PROBE_SIDE, PROBE_SIDE, pass->scene->bounds);
        if (!sv_engine_draw(engine, pass, frame, NULL))
            continue;
        for (int y = 0; y < PROBE_SIDE; y++)
            add_row(&pass->camera, frame->depth + y * PROBE_SIDE, y, points);
    }
}

/* Closes in on the result for as long as it fills little of what is probed. */
void sv_extent_sample_solid(SvEngine *engine, const SvScene *scene, const SvSections *sections,
                            GArray *points)
{
    SvPass pass = {.scene = scene, .look = {.style = SV_STYLE_SHADED}, .scale = 1};
    if (sections)
        pass.sections = *sections;

    SvBounds region = scene->bounds;
    for (int round = 0; round < MOST_ROUNDS && sv_bounds_diagonal(region) > 0; round++) {
        probe(engine, &pass, region, points);
        const double margin = 4 * sv_bounds_diagonal(region) / PROBE_SIDE;
        const SvBounds found = sv_bounds_grow(sv_extent_bounds(points), sv_vec3(margin, margin, margin));
        if (sv_bounds_diagonal(found) > sv_bounds_diagonal(region) / 2)
            break;
        region = found;
    }
}

static void add_ghosts(SvEngine *engine, const SvScene *scene, const SvSections *sections, GArray *points)
{
    g_autoptr(GArray) ghosts = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    sv_extent_sample_solid(engine, scene->ghosts, sections, ghosts);
    const SvBounds solid = sv_extent_bounds(points), whole = sv_bounds_unite(solid, sv_extent_bounds(ghosts));
    if (points->len == 0 || sv_bounds_diagonal(whole) < GHOST_GROWTH * sv_bounds_diagonal(solid))
        g_array_append_vals(points, ghosts->data, ghosts->len);
}

void sv_extent_sample(const SvScene *scene, const SvSections *sections, GArray *points)
{
    g_autoptr(SvEngine) engine = sv_engine_new(&(SvEngineParams){.kind = SV_ENGINE_CPU}, NULL);
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    sv_extent_sample_solid(engine, scene, sections, found);
    if (scene->ghosts)
        add_ghosts(engine, scene, sections, found);

    /* Too thin to be hit, or empty: the bounds are all that is known. */
    if (found->len < 2 && !sv_bounds_is_empty(scene->bounds))
        for (int i = 0; i < 8; i++) {
            const SvVec3 corner = sv_bounds_corner(scene->bounds, i);
            g_array_append_val(found, corner);
        }
    g_array_append_vals(points, found->data, found->len);
}
