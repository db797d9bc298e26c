#include "geometry/deform/geodesic.h"

#include "base/heap.h"
#include "geometry/stars.h"

/* A smaller gain, as a share of the limit, is not passed on. */
#define LEAST_GAIN 1e-5

enum {
    FAN_TRIANGLES = 16 /* that are crossed together */
};

/* A triangle passes the front on to both of its other corners, one in each lane. */
typedef double Pair __attribute__((vector_size(2 * sizeof(double))));
typedef int64_t PairMask __attribute__((vector_size(sizeof(Pair))));

static inline Pair choose(PairMask mask, Pair yes, Pair no)
{
    return (Pair)((mask & (PairMask)yes) | (~mask & (PairMask)no));
}

static inline Pair above_zero(Pair value)
{
    return (Pair)((value > 0) & (PairMask)value);
}

static inline Pair root(Pair square)
{
    return (Pair){sqrt(square[0]), sqrt(square[1])};
}

/* The distances of the corners `p` and `q`. For each, the source is in the triangle's plane, `to_a` from `a`
 * and `to_other` from the other one. When the straight way misses the edge between those two, it is the way
 * through `a`. */
G_ALWAYS_INLINE static inline Pair unfold(SvVec3 a, SvVec3 p, SvVec3 q, double to_a, Pair to_other)
{
    const SvVec3 to_p = sv_vec3_sub(p, a), to_q = sv_vec3_sub(q, a);
    const Pair arm_square = {sv_vec3_dot(to_p, to_p), sv_vec3_dot(to_q, to_q)}, arm = root(arm_square);
    const Pair base = {arm[1], arm[0]};
    const Pair source_x = (to_a * to_a - to_other * to_other + base * base) / (2 * base);
    const Pair source_y = root(above_zero(to_a * to_a - source_x * source_x));
    const Pair x = sv_vec3_dot(to_p, to_q) / base, y = root(above_zero(arm_square - x * x));
    const Pair crossing = source_x + (x - source_x) * source_y / (source_y + y);
    const PairMask has_source =
        (to_a - to_other < base) & (to_other - to_a < base) & (base < to_a + to_other);
    return choose(has_source & (crossing >= 0) & (crossing <= base),
                  root((x - source_x) * (x - source_x) + (y + source_y) * (y + source_y)), to_a + arm);
}

typedef struct {
    const SvVec3 *at;
    double limit;
    double *distances;
    SvHeap heap;
} Marching;

/* A triangle at the vertex that is being visited, with what it gave for the distances that its corners had.
 */
typedef struct {
    Pair known, found;
    uint32_t corners[2];
} Crossing;

G_ALWAYS_INLINE static inline void cross(const Marching *job, SvHeapEntry from, Crossing *crossing)
{
    const uint32_t p = crossing->corners[0], q = crossing->corners[1];
    crossing->known = (Pair){job->distances[q], job->distances[p]};
    crossing->found = unfold(job->at[from.item], job->at[p], job->at[q], from.cost, crossing->known);
}

/* The triangles are all crossed first, so that their long chains of roots and quotients run side by side. The
 * few that then depend on a new distance are crossed again. */
static void visit_fan(Marching *job, SvHeapEntry from, Crossing *fan, size_t count)
{
    for (size_t i = 0; i < count; i++)
        cross(job, from, &fan[i]);
    for (Crossing *crossing = fan; crossing < fan + count; crossing++)
#pragma GCC unroll 2
        for (int lane = 0; lane < 2; lane++) {
            if (job->distances[crossing->corners[1 - lane]] != crossing->known[lane])
                cross(job, from, crossing);
            const uint32_t vertex = crossing->corners[lane];
            const double distance = crossing->found[lane];
            if (!(distance < job->distances[vertex] - LEAST_GAIN * job->limit))
                continue;
            job->distances[vertex] = distance;
            if (distance <= job->limit)
                sv_heap_push(&job->heap, distance, vertex);
        }
}

void sv_geodesic_spread(const SvMesh *mesh, double limit, double *distances)
{
    g_auto(SvStars) stars = sv_stars_find(mesh);
    Marching job = {.at = mesh->vertices, .limit = limit, .distances = distances};
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        if (distances[vertex] <= limit)
            sv_heap_push(&job.heap, distances[vertex], vertex);

    while (job.heap.count > 0) {
        const SvHeapEntry visit = sv_heap_pop(&job.heap);
        if (visit.cost > distances[visit.item])
            continue;
        const uint32_t end = stars.first[visit.item + 1];
        for (uint32_t i = stars.first[visit.item]; i < end;) {
            Crossing fan[FAN_TRIANGLES];
            size_t count = 0;
            for (; count < FAN_TRIANGLES && i < end; count++, i++)
                for (int lane = 0; lane < 2; lane++)
                    fan[count].corners[lane] = sv_corner_vertex(mesh, stars.corners[i], 1 + lane);
            visit_fan(&job, visit, fan, count);
        }
    }
    sv_heap_clear(&job.heap);
}
