/* After Botsch and Kobbelt, "A remeshing approach to multiresolution modeling", 2004. Each round splits long
 * edges, collapses short ones, flips edges towards a Delaunay triangulation, and moves each vertex towards
 * the middle of its neighbours and back onto the original surface.
 *
 * An edit is made only if it keeps the shape: within a small share of an edge in the band along the seams,
 * and exactly beyond it, where triangles are merely graded. In a thin wedge even that can make the two sides
 * cross. The work then starts again, and leaves the triangles around each such place alone. */
#include "geometry/remesh/remesh.h"

#include "geometry/deform/nearest.h"
#include "geometry/float-rounding.h"
#include "geometry/overlap/crossing-pairs.h"
#include "geometry/remesh/band.h"
#include "geometry/stars.h"

#include <float.h>

/* As shares of the length that an edge should have. */
#define LONGEST (4.0 / 3)
#define SHORTEST (2.0 / 3)
#define SLACK 0.03 /* by which a collapse may lengthen an edge that is too long already */

/* In steps between floats: a move that counts as none, and a height at which a triangle has a direction. */
#define EXACT 2
#define NOISE 30

/* No edit turns a triangle further than to this cosine. */
#define LEAST_COSINE 0.8

/* An edge is flipped when the cotangents of the angles that face it add up to less than this. */
#define FLIP_COTANGENTS (-0.01)

enum {
    MOST_ROUNDS = 14,
    SETTLING_ROUNDS = 4, /* that follow the last to split an edge far too long */
    FLIP_PASSES = 4,
    ATTEMPTS = 4,

    /* Splitting stops at so many times the triangles, and so many more. Only a thicket of seams gets there.
     */
    MOST_GROWTH = 6,
    SPARE_TRIANGLES = 8000,
};

typedef struct {
    const SvMesh *original;
    const SvStars *stars; /* of the original */
    double rounding;
    bool *is_pinned; /* for each vertex of the original: no edit may touch its triangles */
    SvBand band;
} Remeshing;

static SvVec3 position_of(const Remeshing *job, uint32_t vertex)
{
    return job->band.linked.mesh->vertices[vertex];
}

static SvVec3 tip_of(const Remeshing *job, uint32_t half_edge)
{
    return position_of(job, sv_half_edge_to(job->band.linked.mesh, half_edge));
}

static SvVec3 apex_of(const Remeshing *job, uint32_t half_edge)
{
    return tip_of(job, sv_half_edge_next(half_edge));
}

static SvVec3 normal_of(SvVec3 a, SvVec3 b, SvVec3 c)
{
    return sv_vec3_cross(sv_vec3_sub(b, a), sv_vec3_sub(c, a));
}

static SvVec3 nearest_in(const SvVec3 corners[3], SvVec3 point)
{
    return sv_triangle_blend(corners, sv_triangle_nearest(corners, point));
}

static bool is_pinned(const Remeshing *job, uint32_t vertex)
{
    return vertex < job->original->vertex_count && job->is_pinned[vertex];
}

static bool is_triangle_pinned(const Remeshing *job, uint32_t half_edge)
{
    const uint32_t *corner = job->band.linked.mesh->triangles[half_edge / 3].corner;
    return is_pinned(job, corner[0]) || is_pinned(job, corner[1]) || is_pinned(job, corner[2]);
}

static bool is_edge_pinned(const Remeshing *job, uint32_t half_edge)
{
    return is_triangle_pinned(job, half_edge) ||
           is_triangle_pinned(job, sv_linked_twin(&job->band.linked, half_edge));
}

static double tolerance_at(const Remeshing *job, uint32_t vertex)
{
    return EXACT * job->rounding +
           (sv_band_holds(&job->band, vertex) ? sv_band_vertex(&job->band, vertex)->tolerance : 0);
}

/* The nearest point of the original surface, found by walking downhill from the triangle `home`. */
static SvVec3 project(const Remeshing *job, SvVec3 point, uint32_t *home)
{
    SvVec3 best = point, corners[3];
    double least = INFINITY;
    for (uint32_t from = UINT32_MAX; from != *home;) {
        from = *home;
        for (int k = 0; k < 3; k++) {
            const uint32_t *star = &job->stars->first[job->original->triangles[from].corner[k]];
            for (uint32_t i = star[0]; i < star[1]; i++) {
                const uint32_t triangle = job->stars->corners[i] / 3;
                sv_triangle_gather(job->original->triangles[triangle], job->original->vertices, corners);
                const SvVec3 nearest = nearest_in(corners, point);
                if (sv_vec3_distance(nearest, point) < least) {
                    least = sv_vec3_distance(nearest, point);
                    best = nearest;
                    *home = triangle;
                }
            }
        }
    }
    return best;
}

static double length_of(const Remeshing *job, uint32_t half_edge)
{
    return sv_vec3_distance(tip_of(job, sv_half_edge_previous(half_edge)), tip_of(job, half_edge));
}

/* The vertex that would split an edge, and the length that edges should have there. */
typedef struct {
    SvVec3 position;
    SvBandVertex vertex;
    double size;
} Middle;

static Middle middle_of_edge(const Remeshing *job, uint32_t half_edge)
{
    const SvBand *band = &job->band;
    const uint32_t twin = sv_linked_twin(&band->linked, half_edge);
    const uint32_t around[] = {half_edge, twin, sv_half_edge_previous(half_edge),
                               sv_half_edge_previous(twin)};
    Middle middle = {sv_vec3_round_to_floats(sv_vec3_mix(tip_of(job, half_edge), tip_of(job, twin), 0.5)),
                     *sv_band_vertex(band, sv_half_edge_from(band->linked.mesh, half_edge)), INFINITY};
    for (size_t i = 0; i < G_N_ELEMENTS(around); i++) {
        const uint32_t vertex = sv_half_edge_from(band->linked.mesh, around[i]);
        const double size = sv_band_size_at(band, vertex, middle.position);
        if (size < middle.size) {
            middle.size = size;
            middle.vertex = *sv_band_vertex(band, vertex);
            middle.vertex.distance = sv_vec3_distance(middle.position, middle.vertex.seam_point);
        }
    }
    if (sv_linked_kind(&band->linked, half_edge) == SV_EDGE_SEAM) {
        middle.size = middle.vertex.size;
        middle.vertex.seam_point = middle.position;
        middle.vertex.distance = 0;
    }
    return middle;
}

static void split(const Remeshing *job, uint32_t half_edge)
{
    Middle middle = middle_of_edge(job, half_edge);
    project(job, middle.position, &middle.vertex.home);
    const uint32_t vertex = sv_linked_mesh_split(&job->band.linked, half_edge, middle.position);
    g_array_append_val(job->band.vertices, middle.vertex);
    g_array_append_val(job->band.near, vertex);
}

/* Goes on to ever longer edges, as far as one that is the longest of both its triangles. */
static uint32_t find_terminal_edge(const Remeshing *job, uint32_t half_edge)
{
    for (uint32_t from = UINT32_MAX; from != half_edge;) {
        from = half_edge;
        const uint32_t twin = sv_linked_twin(&job->band.linked, from);
        const uint32_t others[] = {sv_half_edge_next(from), sv_half_edge_previous(from),
                                   sv_half_edge_next(twin), sv_half_edge_previous(twin)};
        for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
            if (length_of(job, others[i]) > length_of(job, half_edge))
                half_edge = others[i];
    }
    return half_edge;
}

/* Longer edges beside it are split first, or they would be left with ever thinner triangles: Rivara, "New
 * longest-edge algorithms for the refinement and/or improvement of unstructured triangulations", 1997.
 * Returns how many times too long the edge was. */
static double split_if_long(const Remeshing *job, uint32_t half_edge)
{
    const SvLinkedMesh *linked = &job->band.linked;
    const double excess = length_of(job, half_edge) / (LONGEST * middle_of_edge(job, half_edge).size);
    const uint32_t from = sv_half_edge_from(linked->mesh, half_edge),
                   to = sv_half_edge_to(linked->mesh, half_edge);
    for (; excess > 1 && half_edge != SV_NO_SPOKE; half_edge = sv_linked_mesh_find_edge(linked, from, to)) {
        const uint32_t terminal = find_terminal_edge(job, half_edge);
        if (is_edge_pinned(job, terminal))
            return 0;
        split(job, terminal);
    }
    return excess;
}

/* The uint32_t edges of the triangles about the near vertices, each as one of its half-edges. */
static GArray *list_edges(const Remeshing *job)
{
    const SvLinkedMesh *linked = &job->band.linked;
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autofree bool *is_listed = g_new0(bool, 3 * linked->mesh->triangle_count);
    for (guint i = 0; i < job->band.near->len; i++)
        SV_EACH_SPOKE (spoke, linked, g_array_index(job->band.near, uint32_t, i)) {
            const uint32_t sides[] = {spoke, sv_half_edge_next(spoke)};
            for (size_t k = 0; k < G_N_ELEMENTS(sides); k++) {
                if (!is_listed[sides[k]])
                    g_array_append_val(edges, sides[k]);
                is_listed[sides[k]] = is_listed[sv_linked_twin(linked, sides[k])] = true;
            }
        }
    return edges;
}

/* Returns the greatest excess. */
static double split_long_edges(const Remeshing *job)
{
    g_autoptr(GArray) edges = list_edges(job);
    double excess = 0;
    const size_t most = MOST_GROWTH * job->original->triangle_count + SPARE_TRIANGLES;
    for (guint i = 0; i < edges->len && job->band.linked.mesh->triangle_count < most; i++)
        excess = fmax(excess, split_if_long(job, g_array_index(edges, uint32_t, i)));
    return excess;
}

/* Returns how many creases leave the vertex, and gives the first two. */
static int find_creases(const Remeshing *job, uint32_t vertex, uint32_t creases[2])
{
    int count = 0;
    SV_EACH_SPOKE (spoke, &job->band.linked, vertex)
        if (sv_linked_kind(&job->band.linked, spoke) != SV_EDGE_PLAIN && count++ < 2)
            creases[count - 1] = spoke;
    return count;
}

static double distance_to_segment(SvVec3 a, SvVec3 b, SvVec3 point)
{
    return sv_vec3_distance(sv_vec3_mix(a, b, sv_segment_nearest(a, b, point)), point);
}

/* Whether a vertex can go to `goal`, which may be a neighbour's place. No triangle may turn far or lose its
 * area, and the surface and any crease must still pass by where the vertex was. */
static bool keeps_shape(const Remeshing *job, uint32_t vertex, SvVec3 goal)
{
    const SvLinkedMesh *linked = &job->band.linked;
    const SvVec3 old = position_of(job, vertex);
    SvVec3 mean_normal = {0};
    SV_EACH_SPOKE (spoke, linked, vertex)
        mean_normal = sv_vec3_add(mean_normal, normal_of(old, tip_of(job, spoke), apex_of(job, spoke)));

    double off_surface = INFINITY, off_crease = INFINITY;
    SV_EACH_SPOKE (spoke, linked, vertex) {
        const SvVec3 b = tip_of(job, spoke), c = apex_of(job, spoke);
        if (is_triangle_pinned(job, spoke))
            return false;
        if (sv_linked_kind(linked, spoke) != SV_EDGE_PLAIN)
            off_crease = fmin(off_crease, distance_to_segment(goal, b, old));
        if (sv_vec3_equal(b, goal) || sv_vec3_equal(c, goal))
            continue;
        const double noise = NOISE * job->rounding, height = sv_triangle_height(old, b, c);
        const SvVec3 normal = sv_vec3_unit(normal_of(goal, b, c));
        if (height > noise ? sv_triangle_height(goal, b, c) <= noise ||
                                 sv_vec3_dot(normal, sv_vec3_unit(normal_of(old, b, c))) < LEAST_COSINE
                           : sv_vec3_dot(normal, mean_normal) <= 0)
            return false;
        off_surface = fmin(off_surface, sv_vec3_distance(nearest_in((SvVec3[]){goal, b, c}, old), old));
    }
    return (isfinite(off_crease) ? off_crease : off_surface) <= tolerance_at(job, vertex);
}

static double longest_spoke_from(const Remeshing *job, uint32_t vertex, SvVec3 hub)
{
    double longest = 0;
    SV_EACH_SPOKE (spoke, &job->band.linked, vertex)
        longest = fmax(longest, sv_vec3_distance(hub, tip_of(job, spoke)));
    return longest;
}

/* A vertex goes along its shortest edge that will do. On a crease that is one of the crease's own; and a
 * corner stays, unless the edge is too short to matter. */
static void collapse_if_crowded(const Remeshing *job, uint32_t vertex)
{
    if (vertex < job->original->vertex_count && !sv_band_holds(&job->band, vertex))
        return;
    const SvLinkedMesh *linked = &job->band.linked;
    const SvVec3 position = position_of(job, vertex);
    const double size = sv_band_size_at(&job->band, vertex, position);
    const double longest = fmax(LONGEST * size, longest_spoke_from(job, vertex, position) + SLACK * size);
    uint32_t creases[2], best = SV_NO_SPOKE;
    const int crease_count = find_creases(job, vertex, creases);
    double least = SHORTEST * size;
    SV_EACH_SPOKE (spoke, linked, vertex) {
        const SvVec3 goal = tip_of(job, spoke);
        const double length = sv_vec3_distance(position, goal);
        const bool may_leave = sv_linked_kind(linked, spoke) == SV_EDGE_PLAIN
                                   ? crease_count == 0
                                   : crease_count == 2 || length < tolerance_at(job, vertex);
        if (length < least && may_leave && longest_spoke_from(job, vertex, goal) <= longest &&
            keeps_shape(job, vertex, goal)) {
            least = length;
            best = spoke;
        }
    }
    if (best != SV_NO_SPOKE)
        sv_linked_mesh_collapse(linked, best);
}

static double cotangent_at(SvVec3 apex, SvVec3 a, SvVec3 b)
{
    return sv_vec3_dot(sv_vec3_sub(a, apex), sv_vec3_sub(b, apex)) /
           fmax(DBL_MIN, sv_vec3_length(normal_of(apex, a, b)));
}

/* The triangles a b c and b a d would become d b c and c a d. */
static bool flip_if_better(const Remeshing *job, uint32_t half_edge)
{
    const SvLinkedMesh *linked = &job->band.linked;
    const uint32_t twin = sv_linked_twin(linked, half_edge);
    const SvVec3 a = tip_of(job, twin), b = tip_of(job, half_edge), c = apex_of(job, half_edge),
                 d = apex_of(job, twin);
    if (sv_linked_kind(linked, half_edge) != SV_EDGE_PLAIN ||
        !(cotangent_at(c, a, b) + cotangent_at(d, a, b) < FLIP_COTANGENTS) || is_edge_pinned(job, half_edge))
        return false;
    const SvVec3 across = sv_vec3_unit(sv_vec3_cross(sv_vec3_sub(b, a), sv_vec3_sub(c, d)));
    const double tolerance = fmin(tolerance_at(job, sv_half_edge_from(linked->mesh, half_edge)),
                                  tolerance_at(job, sv_half_edge_from(linked->mesh, twin)));
    return fabs(sv_vec3_dot(across, sv_vec3_sub(c, a))) <= tolerance &&
           sv_vec3_dot(sv_vec3_unit(normal_of(d, b, c)), across) > LEAST_COSINE &&
           sv_vec3_dot(sv_vec3_unit(normal_of(c, a, d)), across) > LEAST_COSINE &&
           sv_linked_mesh_flip(linked, half_edge);
}

static void flip_edges(const Remeshing *job)
{
    bool has_flipped = true;
    for (int pass = 0; pass < FLIP_PASSES && has_flipped; pass++) {
        g_autoptr(GArray) edges = list_edges(job);
        has_flipped = false;
        for (guint i = 0; i < edges->len; i++)
            has_flipped |= flip_if_better(job, g_array_index(edges, uint32_t, i));
    }
}

/* The place that evens out the vertex's two edges along a crease. */
static SvVec3 middle_of_crease(const Remeshing *job, SvVec3 position, const uint32_t creases[2])
{
    const SvVec3 a = tip_of(job, creases[0]), b = tip_of(job, creases[1]);
    const double to_a = sv_vec3_distance(position, a), to_b = sv_vec3_distance(position, b);
    return sv_vec3_mix(position, to_a > to_b ? a : b, fabs(to_a - to_b) / (2 * fmax(to_a, to_b)));
}

static SvVec3 middle_of_fan(const Remeshing *job, uint32_t vertex)
{
    const SvVec3 position = position_of(job, vertex);
    SvVec3 sum = {0}, normal = {0};
    int count = 0;
    SV_EACH_SPOKE (spoke, &job->band.linked, vertex) {
        sum = sv_vec3_add(sum, sv_vec3_sub(tip_of(job, spoke), position));
        normal = sv_vec3_add(normal, normal_of(position, tip_of(job, spoke), apex_of(job, spoke)));
        count++;
    }
    normal = sv_vec3_unit(normal);
    const SvVec3 way = sv_vec3_add_scaled(sum, normal, -sv_vec3_dot(sum, normal));
    return sv_vec3_add_scaled(
        position, way, 1 / fmax(count, 2 * sv_vec3_length(way) / sv_band_vertex(&job->band, vertex)->size));
}

static void relax(const Remeshing *job, uint32_t vertex)
{
    uint32_t creases[2];
    const int crease_count = find_creases(job, vertex, creases);
    if ((crease_count != 0 && crease_count != 2) || !sv_band_holds(&job->band, vertex))
        return;
    const SvVec3 middle = crease_count == 0 ? middle_of_fan(job, vertex)
                                            : middle_of_crease(job, position_of(job, vertex), creases);
    SvBandVertex *relaxed = sv_band_vertex(&job->band, vertex);
    const SvVec3 goal = sv_vec3_round_to_floats(project(job, middle, &relaxed->home));
    if (sv_vec3_distance(goal, middle) < relaxed->size / 4 && keeps_shape(job, vertex, goal))
        job->band.linked.mesh->vertices[vertex] = goal;
}

static void for_near_vertices(const Remeshing *job, void (*edit)(const Remeshing *job, uint32_t vertex))
{
    for (guint i = 0; i < job->band.near->len; i++) {
        const uint32_t vertex = g_array_index(job->band.near, uint32_t, i);
        if (sv_linked_first_spoke(&job->band.linked, vertex) != SV_NO_SPOKE)
            edit(job, vertex);
    }
}

static bool run_rounds(const Remeshing *job, const SvProgress *progress)
{
    sv_band_measure(&job->band);
    for (int round = 0, left = SETTLING_ROUNDS; round < MOST_ROUNDS && left > 0; round++) {
        if (!sv_progress_update(progress, (double)round / (round + left), NULL))
            return false;
        left = split_long_edges(job) > 2 ? SETTLING_ROUNDS : left - 1;
        flip_edges(job);
        sv_band_measure(&job->band);
        for_near_vertices(job, collapse_if_crowded);
        flip_edges(job);
        for_near_vertices(job, relax);
    }
    return true;
}

static void pin_under(const Remeshing *job, SvTriangle triangle)
{
    for (int k = 0; k < 3; k++) {
        uint32_t home = sv_band_vertex(&job->band, triangle.corner[k])->home;
        project(job, position_of(job, triangle.corner[k]), &home);
        for (int i = 0; i < 3; i++)
            job->is_pinned[job->original->triangles[home].corner[i]] = true;
    }
}

/* Drops the collapsed triangles, and pins the places where the others now cross. Returns whether none do. */
static bool finish(const Remeshing *job)
{
    SvMesh *mesh = job->band.linked.mesh;
    const SvMesh *original = job->original;
    g_autofree bool *is_new = g_new(bool, mesh->triangle_count);
    g_autoptr(GArray) triangles = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        const SvTriangle triangle = mesh->triangles[i];
        const uint32_t place = triangles->len;
        if (triangle.corner[0] == triangle.corner[1])
            continue;
        is_new[place] = i >= original->triangle_count;
        for (int k = 0; k < 3 && !is_new[place]; k++)
            is_new[place] = !sv_vec3_equal(mesh->vertices[triangle.corner[k]],
                                           original->vertices[original->triangles[i].corner[k]]);
        mesh->triangles[place] = triangle;
        g_array_append_val(triangles, place);
    }
    mesh->triangle_count = triangles->len;

    g_autoptr(GArray) pairs = sv_mesh_find_crossing_pairs(mesh, triangles, is_new);
    for (guint i = 0; i < pairs->len; i++) {
        const SvTrianglePair pair = g_array_index(pairs, SvTrianglePair, i);
        pin_under(job, mesh->triangles[pair.first]);
        pin_under(job, mesh->triangles[pair.second]);
    }
    g_debug("remeshed %zu triangles to %zu, of which %u pairs cross", original->triangle_count,
            mesh->triangle_count, pairs->len);
    return pairs->len == 0;
}

SvMesh *sv_mesh_remesh_seams(const SvMesh *mesh, const uint32_t *twins, const bool *is_seam,
                             const SvProgress *progress)
{
    const SvBounds bounds = sv_mesh_bounds(mesh);
    const double rounding =
        FLT_EPSILON * sv_vec3_length(sv_vec3_max(sv_vec3_abs(bounds.min), sv_vec3_abs(bounds.max)));
    g_auto(SvStars) stars = sv_stars_find(mesh);
    g_autofree bool *pins = g_new0(bool, mesh->vertex_count);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        g_auto(SvBand) band = sv_band_new(mesh, twins, is_seam, NOISE * rounding);
        const Remeshing job = {mesh, &stars, rounding, pins, band};
        if (!run_rounds(&job, progress))
            return NULL;
        if (finish(&job))
            return sv_mesh_ref(band.linked.mesh);
    }
    return sv_mesh_copy(mesh);
}
