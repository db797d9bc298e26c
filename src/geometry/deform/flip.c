#include "geometry/deform/flip.h"

#include "geometry/deform/edge-map.h"

#define NO_EDGE UINT32_MAX

/* How far from one plane four corners may be, as a share of their coordinates. */
#define PLANE_ROUNDING 1e-14

/* Keeps the diagonals of rectangles, which are ties, from flipping to and fro. */
#define LEAST_GAIN 1e-6

enum {
    MOST_FLIPS = 16 /* for each facet */
};

/* An edge is named by the corner that it starts at: 3 * facet + i. */
typedef struct {
    SvPatch *patch;
    uint32_t *twins; /* the same edge in the facet beyond it */
    GArray *doubtful;
} Flipping;

static uint32_t turn(uint32_t edge, uint32_t turns)
{
    return edge - edge % 3 + (edge + turns) % 3;
}

static uint32_t *vertex_at(const Flipping *job, uint32_t edge)
{
    return &sv_patch_facet(job->patch, edge / 3)->triangle.corner[edge % 3];
}

static SvVec3 point_at(const Flipping *job, uint32_t edge)
{
    return sv_patch_vertex(job->patch, *vertex_at(job, edge))->before;
}

static void pair(const Flipping *job, uint32_t edge, uint32_t twin)
{
    job->twins[edge] = twin;
    if (twin == NO_EDGE)
        return;
    job->twins[twin] = edge;
    g_array_append_val(job->doubtful, edge);
}

static void find_twins(const Flipping *job)
{
    g_auto(SvEdgeMap) firsts = {0};
    g_autofree bool *is_new = g_new(bool, job->patch->vertices->len);
    for (size_t i = 0; i < job->patch->vertices->len; i++)
        is_new[i] = sv_patch_vertex(job->patch, i)->generation > 0;
    for (uint32_t edge = 0; edge < 3 * job->patch->facets->len; edge++) {
        job->twins[edge] = NO_EDGE;
        if (!sv_triangle_is_marked(sv_patch_facet(job->patch, edge / 3)->triangle, is_new))
            continue;
        const uint32_t from = *vertex_at(job, edge), to = *vertex_at(job, turn(edge, 1));
        uint32_t first;
        if (!sv_edge_map_find(&firsts, from, to, &first))
            sv_edge_map_set(&firsts, from, to, edge);
        else if (job->twins[first] == NO_EDGE && *vertex_at(job, first) == to && first / 3 != edge / 3)
            pair(job, edge, first);
    }
}

/* Whether the two facets are flat together, and the angles that face the edge sum to more than a half turn.
 */
static bool should_flip(const Flipping *job, uint32_t edge)
{
    const SvVec3 a = point_at(job, edge), b = point_at(job, turn(edge, 1));
    const SvVec3 c = point_at(job, turn(edge, 2)), d = point_at(job, turn(job->twins[edge], 2));
    const SvVec3 ca = sv_vec3_sub(a, c), cb = sv_vec3_sub(b, c), da = sv_vec3_sub(a, d),
                 db = sv_vec3_sub(b, d);
    const SvVec3 near = sv_vec3_cross(ca, cb), far = sv_vec3_cross(db, da);
    const double near_area = sv_vec3_length(near), far_area = sv_vec3_length(far);
    const double size = sv_vec3_length(a) + sv_vec3_distance(a, b) + sv_vec3_distance(c, d);
    return sv_vec3_dot(near, far) > 0 &&
           sv_vec3_dot(ca, cb) / near_area + sv_vec3_dot(da, db) / far_area < -LEAST_GAIN &&
           fabs(sv_vec3_dot(near, da)) <= PLANE_ROUNDING * size * (near_area + far_area);
}

static void copy_corner(const Flipping *job, uint32_t to, uint32_t from)
{
    *vertex_at(job, to) = *vertex_at(job, from);
    sv_patch_facet(job->patch, to / 3)->normals[to % 3] =
        sv_patch_facet(job->patch, from / 3)->normals[from % 3];
}

/* The facets abc and bad become adc and bcd. sv_half_edge_flip() would put them the other way round, and
 * later steps depend on their order, which is thus part of the format. */
static void flip(const Flipping *job, uint32_t edge)
{
    const uint32_t twin = job->twins[edge];
    const uint32_t beyond_bc = job->twins[turn(edge, 1)], beyond_ad = job->twins[turn(twin, 1)];
    copy_corner(job, turn(edge, 1), turn(twin, 2));
    copy_corner(job, turn(twin, 1), turn(edge, 2));
    pair(job, edge, beyond_ad);
    pair(job, twin, beyond_bc);
    pair(job, turn(edge, 1), turn(twin, 1));
    pair(job, turn(edge, 2), job->twins[turn(edge, 2)]);
    pair(job, turn(twin, 2), job->twins[turn(twin, 2)]);
}

void sv_patch_flip(SvPatch *patch)
{
    g_autofree uint32_t *twins = g_new(uint32_t, 3 * (size_t)patch->facets->len);
    g_autoptr(GArray) doubtful = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    const Flipping job = {patch, twins, doubtful};
    find_twins(&job);
    for (size_t left = MOST_FLIPS * (size_t)patch->facets->len; doubtful->len > 0 && left > 0;) {
        const uint32_t edge = g_array_index(doubtful, uint32_t, doubtful->len - 1);
        g_array_set_size(doubtful, doubtful->len - 1);
        if (twins[edge] != NO_EDGE && should_flip(&job, edge)) {
            flip(&job, edge);
            left--;
        }
    }
}
