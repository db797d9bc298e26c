#include "geometry/deform/refine.h"

#include "base/parallel.h"
#include "geometry/deform/edge-map.h"

/* Bisection stops at these, however extreme a step's numbers are. */
enum {
    MOST_NEW_VERTICES = 200000,
    MOST_GENERATIONS = 64,
};

/* A contour that passes this near to the height of an edge's end does not cut it. */
#define SLICE_MARGIN 0.3
#define CONTOUR_PRECISION 0.02

enum {
    CONTOUR_GUESSES = 16
};

typedef struct {
    uint32_t vertex;
    SvPackedNormal normal;
} Corner;

static Corner facet_corner(const SvPatchFacet *facet, int index)
{
    return (Corner){facet->triangle.corner[index % 3], facet->normals[index % 3]};
}

static SvPatchFacet make_facet(Corner a, Corner b, Corner c, uint32_t origin)
{
    return (SvPatchFacet){{{a.vertex, b.vertex, c.vertex}}, {a.normal, b.normal, c.normal}, origin};
}

static Corner corner_between(Corner a, Corner b, double fraction, uint32_t vertex)
{
    if (a.normal == b.normal)
        return (Corner){vertex, a.normal};
    const SvVec3 normal = sv_vec3_mix(sv_normal_unpack(a.normal), sv_normal_unpack(b.normal), fraction);
    return (Corner){vertex, sv_normal_pack(sv_vec3_unit(normal))};
}

static uint32_t split_edge(SvPatch *patch, uint32_t from, uint32_t to)
{
    return sv_patch_add_vertex(
        patch, sv_patch_vertex_between(sv_patch_vertex(patch, from), sv_patch_vertex(patch, to), 0.5));
}

static GArray *take_facets(SvPatch *patch)
{
    GArray *facets = patch->facets;
    patch->facets = g_array_sized_new(FALSE, FALSE, sizeof(SvPatchFacet), facets->len);
    return facets;
}

typedef struct {
    SvPatch *patch;
    SvEdgeTest test;
    gconstpointer context;
    SvEdgeMap middles;
} Bisection;

static bool is_split(const Bisection *job, uint32_t from, uint32_t to)
{
    uint32_t middle;
    if (job->middles.count >= MOST_NEW_VERTICES)
        return sv_edge_map_find(&job->middles, from, to, &middle);
    const SvPatchVertex *a = sv_patch_vertex(job->patch, MIN(from, to));
    const SvPatchVertex *b = sv_patch_vertex(job->patch, MAX(from, to));
    return MAX(a->generation, b->generation) < MOST_GENERATIONS && job->test(a, b, job->context);
}

/* The corner at which the longest edge to split starts, or -1. */
static int choose_edge(const Bisection *job, const SvPatchFacet *facet)
{
    int chosen = -1;
    double longest = -1;
    for (int i = 0; i < 3; i++) {
        const uint32_t from = facet_corner(facet, i).vertex, to = facet_corner(facet, i + 1).vertex;
        const SvVec3 edge =
            sv_vec3_sub(sv_patch_vertex(job->patch, from)->before, sv_patch_vertex(job->patch, to)->before);
        if (sv_vec3_dot(edge, edge) > longest && is_split(job, from, to)) {
            longest = sv_vec3_dot(edge, edge);
            chosen = i;
        }
    }
    return chosen;
}

static void bisect_facet(Bisection *job, SvPatchFacet facet)
{
    const int edge = choose_edge(job, &facet);
    if (edge < 0) {
        g_array_append_val(job->patch->facets, facet);
        return;
    }
    const Corner a = facet_corner(&facet, edge), b = facet_corner(&facet, edge + 1);
    uint32_t vertex;
    if (!sv_edge_map_find(&job->middles, a.vertex, b.vertex, &vertex)) {
        vertex = split_edge(job->patch, a.vertex, b.vertex);
        sv_edge_map_set(&job->middles, a.vertex, b.vertex, vertex);
    }
    const Corner middle = corner_between(a, b, 0.5, vertex), apex = facet_corner(&facet, edge + 2);
    bisect_facet(job, make_facet(a, middle, apex, facet.origin));
    bisect_facet(job, make_facet(middle, b, apex, facet.origin));
}

void sv_patch_bisect(SvPatch *patch, SvEdgeTest test, gconstpointer context)
{
    Bisection job = {patch, test, context, {0}};
    g_autoptr(GArray) facets = take_facets(patch);
    for (size_t i = 0; i < facets->len; i++)
        bisect_facet(&job, g_array_index(facets, SvPatchFacet, i));
    sv_edge_map_clear(&job.middles);
}

static bool is_well_inside(const SvVec3 corners[3], SvVec3 point, double clearance)
{
    if (sv_vec3_distance(corners[0], corners[1]) < clearance ||
        sv_triangle_is_beyond(corners, point, clearance))
        return false;
    for (int i = 0; i < 3; i++) {
        const SvVec3 a = corners[i], b = corners[(i + 1) % 3];
        if (sv_vec3_distance(sv_vec3_mix(a, b, sv_segment_nearest(a, b, point)), point) < clearance)
            return false;
    }
    return sv_vec3_distance(sv_triangle_blend(corners, sv_triangle_nearest(corners, point)), point) <
           1e-6 * clearance;
}

static void pierce_facet(SvPatch *patch, size_t index, SvVec3 weights)
{
    const SvPatchFacet facet = *sv_patch_facet(patch, index);
    const Corner a = facet_corner(&facet, 0), b = facet_corner(&facet, 1), c = facet_corner(&facet, 2);
    const double fraction = weights.y / (weights.x + weights.y);
    const SvPatchVertex on_edge =
        sv_patch_vertex_between(sv_patch_vertex(patch, a.vertex), sv_patch_vertex(patch, b.vertex), fraction);
    const SvPatchVertex *apex = sv_patch_vertex(patch, c.vertex);
    SvPatchVertex vertex = sv_patch_vertex_between(&on_edge, apex, weights.z);
    vertex.parents =
        (SvVertexParents){on_edge.parents.from, on_edge.parents.to, apex->id, fraction, weights.z};

    const Corner centre =
        corner_between(corner_between(a, b, fraction, 0), c, weights.z, sv_patch_add_vertex(patch, vertex));
    const SvPatchFacet others[2] = {make_facet(b, c, centre, facet.origin),
                                    make_facet(c, a, centre, facet.origin)};
    *sv_patch_facet(patch, index) = make_facet(a, b, centre, facet.origin);
    g_array_insert_vals(patch->facets, index, others, 2);
}

void sv_patch_pierce(SvPatch *patch, SvVec3 point, double clearance)
{
    for (size_t i = 0; i < patch->facets->len; i++) {
        SvVec3 corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = sv_patch_vertex(patch, sv_patch_facet(patch, i)->triangle.corner[k])->before;
        if (is_well_inside(corners, point, clearance))
            pierce_facet(patch, i, sv_triangle_nearest(corners, point));
    }
}

typedef struct {
    SvPatch *patch;
    int count;
    SvHeightFunc height;
    gconstpointer context;
    GArray *heights; /* double, for each vertex */
    SvEdgeMap first_cuts;
    GArray *long_side, *short_sides; /* Corner: the two ways from a facet's lowest corner to its highest */
} Slicing;

static double height_of(const Slicing *job, Corner corner)
{
    return g_array_index(job->heights, double, corner.vertex);
}

/* Adds the vertex at which a rising edge meets a contour, beyond `low` of the way. Returns how far that is.
 */
static double cut_edge(Slicing *job, Corner from, Corner to, double low, double contour)
{
    const SvPatchVertex *a = sv_patch_vertex(job->patch, from.vertex),
                        *b = sv_patch_vertex(job->patch, to.vertex);
    double high = 1,
           fraction = (contour - height_of(job, from)) / (height_of(job, to) - height_of(job, from));
    SvPatchVertex cut;
    for (int i = 0; i < CONTOUR_GUESSES; i++) {
        if (!(fraction > low && fraction < high))
            fraction = (low + high) / 2;
        cut = sv_patch_vertex_between(a, b, fraction);
        const double miss = job->height(&cut, job->context) - contour;
        if (fabs(miss) < CONTOUR_PRECISION)
            break;
        *(miss < 0 ? &low : &high) = fraction;
    }
    sv_patch_add_vertex(job->patch, cut);
    g_array_append_val(job->heights, contour);
    return fraction;
}

/* Appends the cuts of a rising edge, and then its upper end. */
static void climb_edge(Slicing *job, Corner from, Corner to, GArray *chain)
{
    const double bottom = height_of(job, from), top = height_of(job, to);
    const double first = fmax(0, ceil(bottom + SLICE_MARGIN)),
                 last = fmin(job->count, floor(top - SLICE_MARGIN));
    if (top - bottom > 1 && first <= last) {
        uint32_t vertex = job->patch->vertices->len;
        const bool is_cut = sv_edge_map_find(&job->first_cuts, from.vertex, to.vertex, &vertex);
        if (!is_cut)
            sv_edge_map_set(&job->first_cuts, from.vertex, to.vertex, vertex);
        double fraction = 0;
        for (int contour = (int)first; contour <= (int)last; contour++, vertex++) {
            fraction = is_cut ? sv_patch_vertex(job->patch, vertex)->parents.fraction
                              : cut_edge(job, from, to, fraction, contour);
            const Corner cut = corner_between(from, to, fraction, vertex);
            g_array_append_val(chain, cut);
        }
    }
    g_array_append_val(chain, to);
}

static void add_slice_facet(const Slicing *job, const SvPatchFacet *whole, bool reversed, Corner a, Corner b,
                            Corner c)
{
    const SvPatchFacet facet = make_facet(a, reversed ? c : b, reversed ? b : c, whole->origin);
    g_array_append_val(job->patch->facets, facet);
}

/* Zips the two sides together from the bottom. The long side has a cut on every contour that the others have.
 */
static void slice_facet(Slicing *job, const SvPatchFacet *facet)
{
    int lowest = 0;
    for (int i = 1; i < 3; i++)
        if (height_of(job, facet_corner(facet, i)) < height_of(job, facet_corner(facet, lowest)))
            lowest = i;
    const bool reversed =
        height_of(job, facet_corner(facet, lowest + 1)) > height_of(job, facet_corner(facet, lowest + 2));
    const Corner bottom = facet_corner(facet, lowest),
                 middle = facet_corner(facet, lowest + (reversed ? 2 : 1));
    const Corner top = facet_corner(facet, lowest + (reversed ? 1 : 2));

    g_array_set_size(job->long_side, 0);
    g_array_set_size(job->short_sides, 0);
    climb_edge(job, bottom, top, job->long_side);
    if (job->long_side->len == 1) {
        g_array_append_val(job->patch->facets, *facet);
        return;
    }
    climb_edge(job, bottom, middle, job->short_sides);
    climb_edge(job, middle, top, job->short_sides);

    const Corner *left = &g_array_index(job->long_side, Corner, 0),
                 *left_end = left + job->long_side->len - 2;
    const Corner *right = &g_array_index(job->short_sides, Corner, 0);
    const Corner *right_end = right + job->short_sides->len - 2;
    add_slice_facet(job, facet, reversed, bottom, *right, *left);
    while (left < left_end || right < right_end) {
        const bool on_left =
            right == right_end || (left < left_end && height_of(job, left[1]) < height_of(job, right[1]));
        add_slice_facet(job, facet, reversed, *left, *right, on_left ? left[1] : right[1]);
        if (on_left)
            left++;
        else
            right++;
    }
    add_slice_facet(job, facet, reversed, *left, *right, top);
}

static void measure_heights(size_t first, size_t end, gpointer data)
{
    const Slicing *job = data;
    for (size_t i = first; i < end; i++)
        g_array_index(job->heights, double, i) = job->height(sv_patch_vertex(job->patch, i), job->context);
}

static inline bool is_steep(const Slicing *job, const SvPatchFacet *facet)
{
    const double a = height_of(job, facet_corner(facet, 0)), b = height_of(job, facet_corner(facet, 1)),
                 c = height_of(job, facet_corner(facet, 2));
    return (fabs(a - b) > 1) | (fabs(b - c) > 1) | (fabs(c - a) > 1);
}

void sv_patch_slice(SvPatch *patch, int count, SvHeightFunc height, gconstpointer context)
{
    g_autoptr(GArray) heights = g_array_new(FALSE, FALSE, sizeof(double));
    g_array_set_size(heights, patch->vertices->len);
    g_autoptr(GArray) long_side = g_array_new(FALSE, FALSE, sizeof(Corner));
    g_autoptr(GArray) short_sides = g_array_new(FALSE, FALSE, sizeof(Corner));
    Slicing job = {patch, count, height, context, heights, {0}, long_side, short_sides};
    sv_parallel_for(heights->len, SV_PATCH_GRAIN, measure_heights, &job);

    g_autoptr(GArray) facets = take_facets(patch);
    for (guint first = 0, end = 0; first < facets->len; first = ++end) {
        while (end < facets->len && !is_steep(&job, &g_array_index(facets, SvPatchFacet, end)))
            end++;
        g_array_append_vals(patch->facets, &g_array_index(facets, SvPatchFacet, first), end - first);
        if (end < facets->len)
            slice_facet(&job, &g_array_index(facets, SvPatchFacet, end));
    }
    sv_edge_map_clear(&job.first_cuts);
}
