/* Every way to join loops is queued by its cost, and used if its loops are still apart. An operation touches
 * only edges whose sides it unites, so that one test also tells whether an earlier one has spoilt it. */
#include "geometry/strips/loops.h"

#include "base/heap.h"
#include "geometry/disjoint-sets.h"

/* What changing the mesh costs besides the weight lost. Edges weigh up to 2, so nodal vertices nearly always
 * go first; with cheaper splits, the mesh would grow twice as much. */
#define SWAP_COST 4.0F
#define SPLIT_COST 8.0F

/* A pair is flat when it bends no more than doubles round. */
#define FLATNESS 1e-13

typedef enum {
    NODAL_VERTEX,
    MATCHED_EDGE,
    OPERATION_KINDS,
} Operation;

enum {
    MOST_SPOKES = 16 /* a vertex with more is hardly ever nodal, and is not tried */
};

typedef struct {
    const SvDual *dual;
    uint32_t *matched;
    uint32_t *loops; /* sets of triangles */
} Joining;

static bool is_matched(const Joining *joining, uint32_t half_edge)
{
    return joining->matched[half_edge / 3] == half_edge;
}

static uint32_t loop_of(const Joining *joining, uint32_t half_edge)
{
    return sv_sets_find(joining->loops, half_edge / 3);
}

/* Around a nodal vertex, every second edge is matched and no loop comes by twice. Lists the matched ones from
 * `first` on, and returns how many there are, or 0 when the vertex is not nodal. */
static int nodal_spokes(const Joining *joining, uint32_t first, uint32_t spokes[MOST_SPOKES])
{
    int count = 0;
    uint32_t spoke = first;
    do {
        if (count == MOST_SPOKES || !is_matched(joining, spoke))
            return 0;
        for (int i = 0; i < count; i++)
            if (loop_of(joining, spokes[i]) == loop_of(joining, spoke))
                return 0;
        spokes[count++] = spoke;
        spoke = sv_dual_turn(joining->dual, sv_dual_turn(joining->dual, spoke));
    } while (spoke != first);
    return count;
}

static void queue_nodal_vertex(const Joining *joining, uint32_t first, SvHeap *queue)
{
    uint32_t spokes[MOST_SPOKES];
    const int count = nodal_spokes(joining, first, spokes);
    float cost = 0;
    for (int i = 0; i < count; i++) {
        if (spokes[i] < first)
            return; /* the vertex is queued once, for its least spoke */
        cost += joining->dual->weights[spokes[i]] -
                joining->dual->weights[sv_dual_turn(joining->dual, spokes[i])];
    }
    if (count > 1)
        sv_heap_push(queue, cost, first * OPERATION_KINDS + NODAL_VERTEX);
}

static void toggle_nodal_vertex(const Joining *joining, uint32_t first)
{
    uint32_t spokes[MOST_SPOKES];
    const int count = nodal_spokes(joining, first, spokes);
    for (int i = 0; i < count; i++) {
        const uint32_t next = sv_dual_turn(joining->dual, spokes[i]), twin = joining->dual->twins[next];
        joining->matched[next / 3] = next;
        joining->matched[twin / 3] = twin;
        sv_sets_unite(joining->loops, first / 3, spokes[i] / 3);
    }
}

/* Whether the two triangles of an edge make a flat, convex quadrilateral. */
static bool may_swap(const SvDual *dual, uint32_t half_edge)
{
    const SvMesh *mesh = dual->mesh;
    const SvVec3 a = mesh->vertices[sv_half_edge_from(mesh, half_edge)];
    const SvVec3 b = mesh->vertices[sv_half_edge_to(mesh, half_edge)];
    const SvVec3 c = mesh->vertices[sv_half_edge_from(mesh, sv_half_edge_previous(half_edge))];
    const SvVec3 d = mesh->vertices[sv_half_edge_from(mesh, sv_half_edge_previous(dual->twins[half_edge]))];
    const SvVec3 normal = sv_vec3_unit(sv_mesh_triangle_normal(mesh, half_edge / 3)),
                 diagonal = sv_vec3_sub(c, d);
    const double length = sv_vec3_length(diagonal), least_area = 1e-3 * length * sv_vec3_distance(a, b);
    return fabs(sv_vec3_dot(normal, diagonal)) <= FLATNESS * length &&
           sv_vec3_dot(normal, sv_mesh_triangle_normal(mesh, sv_dual_neighbour(dual, half_edge))) > 0 &&
           sv_vec3_dot(normal, sv_vec3_cross(diagonal, sv_vec3_sub(a, d))) > least_area &&
           sv_vec3_dot(normal, sv_vec3_cross(sv_vec3_sub(b, d), diagonal)) > least_area;
}

static void queue_operations(const Joining *joining, SvHeap *queue)
{
    const SvDual *dual = joining->dual;
    for (uint32_t triangle = 0; triangle < dual->mesh->triangle_count; triangle++) {
        const uint32_t half_edge = joining->matched[triangle], twin = dual->twins[half_edge];
        if (loop_of(joining, half_edge) == loop_of(joining, twin))
            continue;
        queue_nodal_vertex(joining, half_edge, queue);
        if (half_edge < twin)
            sv_heap_push(queue,
                         2 * dual->weights[half_edge] + (may_swap(dual, half_edge) ? SWAP_COST : SPLIT_COST),
                         half_edge * OPERATION_KINDS + MATCHED_EDGE);
    }
}

SvJoint *sv_dual_join_loops(const SvDual *dual, uint32_t *matched)
{
    const size_t count = dual->mesh->triangle_count;
    g_autofree uint32_t *loops = sv_sets_new(count);
    Joining joining = {.dual = dual, .loops = loops};
    joining.matched = matched;
    for (uint32_t half_edge = 0; half_edge < 3 * count; half_edge++)
        if (!is_matched(&joining, half_edge))
            sv_sets_unite(loops, half_edge / 3, sv_dual_neighbour(dual, half_edge));

    g_auto(SvHeap) queue = {0};
    queue_operations(&joining, &queue);
    SvJoint *joints = g_new0(SvJoint, count);
    while (queue.count > 0 && !sv_dual_is_cancelled(dual, queue.count)) {
        const uint32_t item = sv_heap_pop(&queue).item, half_edge = item / OPERATION_KINDS;
        const uint32_t triangle = half_edge / 3, mate = sv_dual_neighbour(dual, half_edge);
        if (item % OPERATION_KINDS == NODAL_VERTEX)
            toggle_nodal_vertex(&joining, half_edge);
        else if (sv_sets_unite(loops, triangle, mate))
            joints[triangle] = joints[mate] = may_swap(dual, half_edge) ? SV_JOINT_SWAP : SV_JOINT_SPLIT;
    }
    return joints;
}
