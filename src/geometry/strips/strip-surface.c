#include "geometry/strips/strip-surface.h"

#include "geometry/half-edges.h"
#include "geometry/strips/simple.h"
#include "geometry/surface/bodies.h"
#include "geometry/surface/shading-normals.h"

enum {
    LEAST_SHARE = 8 /* a child gets an eighth of its parent or more, which bounds the tree's depth */
};

typedef struct {
    const SvMesh *mesh;
    float *tail_costs; /* scratch, for each triangle */
    GArray *splits;
} Splitting;

/* The source's own normals, so that nothing changes on screen when the strip takes over. */
static SvPackedNormal *carry_normals(const SvMesh *source, const SvStrip *strip)
{
    g_autofree SvPackedNormal *known = sv_mesh_shading_normals(source);
    SvPackedNormal *normals = g_new(SvPackedNormal, 3 * strip->mesh->triangle_count);
    for (size_t i = 0; i < 3 * strip->mesh->triangle_count; i++) {
        const uint32_t corner = strip->corners[i] & ~SV_STRIP_MIDPOINT;
        normals[i] = known[corner];
        if (strip->corners[i] & SV_STRIP_MIDPOINT)
            normals[i] = sv_normal_pack(sv_vec3_unit(sv_vec3_add(
                sv_normal_unpack(known[corner]), sv_normal_unpack(known[sv_half_edge_next(corner)]))));
    }
    return normals;
}

static SvBounds add_triangle(SvBounds bounds, const SvMesh *mesh, uint32_t triangle)
{
    for (int k = 0; k < 3; k++)
        bounds = sv_bounds_add(bounds, mesh->vertices[mesh->triangles[triangle].corner[k]]);
    return bounds;
}

/* The surface area heuristic: a tile meets a sphere as often as it is large, and then has to look at its
 * childless segments. Counting those, not triangles, keeps them nearly full. */
static float run_cost(SvBounds bounds, uint32_t count)
{
    const SvVec3 size = sv_bounds_size(bounds);
    const uint32_t leaves = (count + SV_SEGMENT_TRIANGLES - 1) / SV_SEGMENT_TRIANGLES;
    return (float)(sv_vec3_dot(size, size) * leaves);
}

static uint32_t cheapest_split(const Splitting *splitting, uint32_t first, uint32_t count)
{
    SvBounds bounds = sv_bounds_empty();
    for (uint32_t i = count; i-- > 0;) {
        bounds = add_triangle(bounds, splitting->mesh, first + i);
        splitting->tail_costs[i] = run_cost(bounds, count - i);
    }
    const uint32_t least = count / LEAST_SHARE;
    uint32_t best = count / 2;
    float best_cost = INFINITY;
    bounds = sv_bounds_empty();
    for (uint32_t head = 1; head <= count - least; head++) {
        bounds = add_triangle(bounds, splitting->mesh, first + head - 1);
        const float cost = run_cost(bounds, head) + splitting->tail_costs[head];
        if (head >= least && cost < best_cost) {
            best = head;
            best_cost = cost;
        }
    }
    return best;
}

static void split_run(const Splitting *splitting, uint32_t first, uint32_t count)
{
    if (count <= SV_SEGMENT_TRIANGLES)
        return;
    const uint32_t head = cheapest_split(splitting, first, count);
    g_array_append_val(splitting->splits, head);
    split_run(splitting, first, head);
    split_run(splitting, first + head, count - head);
}

static uint32_t *choose_splits(const SvMesh *mesh)
{
    g_autofree float *tail_costs = g_new(float, mesh->triangle_count);
    const Splitting splitting = {mesh, tail_costs, g_array_new(false, false, sizeof(uint32_t))};
    split_run(&splitting, 0, (uint32_t)mesh->triangle_count);
    return (uint32_t *)g_array_free(splitting.splits, false);
}

SvSurface *sv_surface_new_strip(const SvMesh *mesh, SvStripWeights weights, const SvProgress *progress)
{
    g_autoptr(SvStrip) strip = sv_strip_new(mesh, weights, progress);
    if (!strip)
        return NULL;
    for (size_t i = 0, count = sv_mesh_colours_vary(mesh) ? strip->mesh->triangle_count : 0; i < count; i++)
        sv_mesh_set_colour(strip->mesh, i, 1, mesh->colours[strip->origins[i]]);
    g_autofree SvPackedNormal *normals = carry_normals(mesh, strip);
    g_autofree uint32_t *splits = sv_progress_is_cancelled(progress) ? NULL : choose_splits(strip->mesh);
    if (sv_progress_is_cancelled(progress))
        return NULL;
    SvSurface *surface = sv_surface_new(strip->mesh, &(SvSurfaceParams){.keep_order = true,
                                                                        .origins = strip->origins,
                                                                        .normals = normals,
                                                                        .splits = splits});
    surface->is_strip = true;
    surface->is_simple = sv_surface_test_simple(surface, progress);
    if (sv_progress_is_cancelled(progress))
        g_clear_pointer(&surface, sv_surface_unref);
    return surface;
}
