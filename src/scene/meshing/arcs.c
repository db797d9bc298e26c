#include "scene/meshing/arcs.h"

enum {
    TASK_CROSSINGS = 2048,
    ARC_RAYS = 24,     /* that one arc may spend */
    MOST_WEIGHED = 24, /* crossings around a face, beyond which their pairing is not searched for */
};

typedef struct {
    const SvSampling *sampling;
    const SvProbe *probe;
    SvArcs *arcs;
    GArray *bends; /* of this task */
    uint16_t task;
    GArray *around; /* the face's crossings, counter-clockwise */

    int normal, corner[3];
    SvBounds region; /* the face, and the tolerance around it */
    int rays_left;
} Face;

static const SvEdgeCrossing *crossing_at(const Face *face, unsigned place)
{
    return &face->sampling->crossings[g_array_index(face->around, uint32_t, place)];
}

/* The direction of the outline at a facet. It is shorter where the facet leans towards the face. */
static SvVec3 tangent(const Face *face, const SvFacet *facet)
{
    SvVec3 up = {0};
    up.at[face->normal] = 1;
    return sv_vec3_cross(up, facet->normal);
}

/* Where the outline would turn if it had only these two facets: ahead of one, behind the other, on the face.
 */
static bool predict_turn(const Face *face, const SvFacet *from, const SvFacet *to, SvVec3 *turn)
{
    const SvVec3 leaving = sv_vec3_unit(tangent(face, from)), arriving = sv_vec3_unit(tangent(face, to));
    const double rate = sv_vec3_dot(to->normal, leaving), tolerance = face->sampling->tolerance;
    if (rate == 0)
        return false;
    const double ahead = -sv_facet_height(to, from->point) / rate;
    *turn = sv_vec3_add_scaled(from->point, leaving, ahead);
    return ahead >= -tolerance && sv_vec3_dot(sv_vec3_sub(to->point, *turn), arriving) >= -tolerance &&
           sv_region_holds(face->region, *turn);
}

static void add_bend(Face *face, SvVec3 point, const SvFacet *beyond)
{
    g_array_append_vals(face->bends, &(SvBend){point, *beyond}, 1);
}

/* A ray out of the solid that should meet the outline between two facets. */
static SvRay aim_between(const Face *face, const SvFacet *from, const SvFacet *to, const SvVec3 *turn)
{
    const SvVec3 middle = sv_vec3_mix(from->point, to->point, 0.5);
    const SvVec3 outward = tangent(face, &(SvFacet){.normal = sv_vec3_sub(from->point, to->point)});
    const SvVec3 leaving = sv_vec3_unit(tangent(face, from)), arriving = sv_vec3_unit(tangent(face, to));

    /* An outline that doubles back is the rim of a wall or the end of a slit, and is found along it. */
    SvVec3 direction = turn ? sv_vec3_sub(*turn, middle) : sv_vec3_sub(leaving, arriving);
    if (!turn && sv_vec3_dot(leaving, arriving) > -0.5)
        direction = outward;
    return (SvRay){middle,
                   sv_vec3_unit(sv_vec3_scale(direction, sv_vec3_dot(direction, outward) < 0 ? -1 : 1))};
}

/* Adds the bends between two facets. Each ray either confirms the predicted turn or finds a facet between. */
static void trace(Face *face, const SvFacet *from, const SvFacet *to)
{
    if (sv_sampling_same_face(face->sampling, from, to))
        return;
    const double tolerance = face->sampling->tolerance;
    const SvVec3 chord = sv_vec3_sub(to->point, from->point);
    SvVec3 turn;
    const bool predicted = predict_turn(face, from, to, &turn);
    const bool settled = predicted ? sv_vec3_length(sv_vec3_cross(chord, sv_vec3_sub(turn, from->point))) <=
                                         tolerance * sv_vec3_length(chord)
                                   : sv_vec3_length(chord) <= tolerance;

    SvFacet found;
    if (!settled && face->rays_left-- > 0) {
        const SvRay ray = aim_between(face, from, to, predicted ? &turn : NULL);
        if (sv_vec3_length(ray.direction) > 0.5 && sv_probe_exit(face->probe, &ray, face->region, &found) &&
            !(predicted && sv_vec3_distance(found.point, turn) <= tolerance)) {
            trace(face, from, &found);
            trace(face, &found, to);
            return;
        }
    }
    add_bend(face, predicted ? turn : sv_vec3_mix(from->point, to->point, 0.5), to);
}

/* The face's boundary runs up its first edge and second, and down the other two. An arc starts where the
 * boundary leaves the solid. */
static bool starts_arc(const Face *face, const SvEdgeCrossing *crossing)
{
    const int u = sv_axis_after(face->normal, 1), v = sv_axis_after(face->normal, 2);
    const bool rising =
        crossing->axis == u ? crossing->node[v] == face->corner[v] : crossing->node[u] != face->corner[u];
    return crossing->entering != rising;
}

static void order_ends(const Face *face, unsigned a, unsigned b, const SvEdgeCrossing *ends[2])
{
    const bool forward = starts_arc(face, crossing_at(face, a));
    ends[0] = crossing_at(face, forward ? a : b);
    ends[1] = crossing_at(face, forward ? b : a);
}

static void join(Face *face, unsigned a, unsigned b)
{
    const SvEdgeCrossing *ends[2];
    order_ends(face, a, b, ends);
    const uint32_t first = face->bends->len;
    face->rays_left = ARC_RAYS;
    trace(face, &ends[0]->facet, &ends[1]->facet);

    /* Straight along an edge, it would be the same side of a triangle as an arc of a neighbouring face. */
    const int slots[2] = {sv_arc_slot(ends[0], face->normal, face->corner),
                          sv_arc_slot(ends[1], face->normal, face->corner)};
    if (face->bends->len == first && ends[0]->axis == ends[1]->axis && slots[0] == slots[1])
        add_bend(face, sv_vec3_mix(ends[0]->facet.point, ends[1]->facet.point, 0.5), &ends[1]->facet);

    const SvEdgeCrossing *all = face->sampling->crossings;
    for (int i = 0; i < 2; i++)
        face->arcs->ends[ends[i] - all][slots[i]] =
            (SvArcEnd){ends[1 - i] - all, first, face->task, face->bends->len - first, i == 0};
}

/* The length of the likeliest arc, and more for each assumption that it needs. */
static double weigh(const Face *face, unsigned a, unsigned b)
{
    const SvEdgeCrossing *ends[2];
    order_ends(face, a, b, ends);
    SvFacet from = ends[0]->facet;
    const SvFacet *to = &ends[1]->facet;
    from.colour = to->colour;
    if (sv_sampling_same_face(face->sampling, &from, to))
        return 0;
    const double length = sv_vec3_distance(from.point, to->point);
    SvVec3 turn;
    if (!predict_turn(face, &from, to, &turn))
        return length + 4 * face->sampling->lattice.spacing;

    /* Where two solids only touch, both pairings are as long. Turning left keeps the solids apart. */
    const bool left = sv_vec3_cross(from.normal, to->normal).at[face->normal] > 0;
    return sv_vec3_distance(from.point, turn) + sv_vec3_distance(turn, to->point) +
           (left ? 0 : face->sampling->tolerance);
}

/* For the crossings from i up to j, the partner of i in their lightest pairing. */
typedef uint8_t Partners[MOST_WEIGHED + 1][MOST_WEIGHED + 1];

static void join_span(Face *face, Partners partners, unsigned from, unsigned to)
{
    if (from == to)
        return;
    const unsigned partner = partners[from][to];
    join(face, from, partner);
    join_span(face, partners, from + 1, partner);
    join_span(face, partners, partner + 1, to);
}

/* Arcs cannot cross, so each divides the rest into two smaller problems. */
static void join_lightest(Face *face, unsigned count)
{
    double least[MOST_WEIGHED + 1][MOST_WEIGHED + 1];
    Partners partners;
    for (unsigned i = 0; i <= count; i++)
        least[i][i] = 0;
    for (unsigned span = 2; span <= count; span += 2)
        for (unsigned from = 0, to = span; to <= count; from++, to++)
            for (unsigned partner = from + 1; partner < to; partner += 2) {
                const double weight =
                    weigh(face, from, partner) + least[from + 1][partner] + least[partner + 1][to];
                if (partner == from + 1 || weight < least[from][to]) {
                    least[from][to] = weight;
                    partners[from][to] = partner;
                }
            }
    join_span(face, partners, 0, count);
}

/* Returns false as soon as it meets a crossing before `owner`: a face is traced for its first one alone. */
static bool gather(Face *face, uint32_t owner)
{
    const int u = sv_axis_after(face->normal, 1), v = sv_axis_after(face->normal, 2);
    g_array_set_size(face->around, 0);
    for (int side = 0; side < 4; side++) {
        int node[3] = {face->corner[0], face->corner[1], face->corner[2]};
        node[u] += side == 1;
        node[v] += side == 2;
        uint32_t first;
        const uint32_t count = sv_sampling_edge(face->sampling, side % 2 ? v : u, node, &first);
        if (count > 0 && first < owner)
            return false;
        for (uint32_t i = 0; i < count; i++)
            g_array_append_vals(face->around, &(uint32_t){side < 2 ? first + i : first + count - 1 - i}, 1);
    }
    return true;
}

static void trace_face(Face *face)
{
    const double tolerance = face->sampling->tolerance;
    SvBounds square = sv_lattice_cell(&face->sampling->lattice, face->corner);
    square.max.at[face->normal] = square.min.at[face->normal];
    face->region = sv_bounds_grow(square, sv_vec3(tolerance, tolerance, tolerance));

    const unsigned count = face->around->len;
    if (count > 2 && count <= MOST_WEIGHED) {
        join_lightest(face, count);
        return;
    }
    for (unsigned i = 0; i < count; i += 2)
        join(face, i, i + 1);
}

typedef struct {
    const SvSampling *sampling;
    SvArcs *arcs;
    GPtrArray *task_bends;
} Job;

static void trace_task(size_t task, int worker, gpointer data)
{
    const Job *job = data;
    const SvSampling *sampling = job->sampling;
    g_autoptr(GArray) around = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    Face face = {sampling, &sampling->probes[worker], job->arcs, job->task_bends->pdata[task],
                 task,     .around = around};
    for (uint32_t owner = task * TASK_CROSSINGS; owner < MIN((task + 1) * TASK_CROSSINGS, sampling->count);
         owner++)
        for (int slot = 0; slot < 4; slot++) {
            const SvEdgeCrossing *crossing = &sampling->crossings[owner];
            face.normal = sv_axis_after(crossing->axis, 1 + slot / 2);
            for (int axis = 0; axis < 3; axis++)
                face.corner[axis] = crossing->node[axis];
            face.corner[3 - face.normal - crossing->axis] -= slot % 2;
            if (gather(&face, owner))
                trace_face(&face);
        }
}

SvArcs *sv_arcs_new(const SvSampling *sampling, GError **error)
{
    G_STATIC_ASSERT(SV_MAX_EDGE_CROSSINGS / TASK_CROSSINGS < UINT16_MAX);
    const size_t task_count = (sampling->count + TASK_CROSSINGS - 1) / TASK_CROSSINGS;
    g_autoptr(GPtrArray) task_bends = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (size_t i = 0; i < task_count; i++)
        g_ptr_array_add(task_bends, g_array_new(FALSE, FALSE, sizeof(SvBend)));
    g_autoptr(SvArcs) arcs = g_new(SvArcs, 1);
    arcs->ends = g_malloc_n(sampling->count, sizeof *arcs->ends);
    arcs->bends = g_array_new(FALSE, FALSE, sizeof(SvBend));
    if (!sv_sampling_run(sampling, SV_STAGE_ARCS, task_count, trace_task, &(Job){sampling, arcs, task_bends},
                         error))
        return NULL;

    g_autofree uint32_t *starts = g_new(uint32_t, task_count);
    for (size_t i = 0; i < task_count; i++) {
        GArray *bends = task_bends->pdata[i];
        starts[i] = arcs->bends->len;
        g_array_append_vals(arcs->bends, bends->data, bends->len);
    }
    for (uint32_t i = 0; i < sampling->count; i++)
        for (int slot = 0; slot < 4; slot++)
            arcs->ends[i][slot].first_bend += starts[arcs->ends[i][slot].task];
    return g_steal_pointer(&arcs);
}

void sv_arcs_free(SvArcs *arcs)
{
    g_array_unref(arcs->bends);
    g_free(arcs->ends);
    g_free(arcs);
}
