#include "geometry/deform/geodesic.h"

#include "base/heap.h"
#include "geometry/stars.h"

/* A smaller gain, as a share of the limit, is not passed on. */
#define LEAST_GAIN 1e-5

/* Far more than that of any sum here. */
#define ROUNDING 1e-9

/* The distance of `c`, from a source in the triangle's plane that is `to_a` from `a` and `to_b` from `b`.
 * When the straight way misses the edge between those two, it is the way through `a`. */
static double unfold(SvVec3 a, SvVec3 b, SvVec3 c, double to_a, double to_b)
{
    const SvVec3 base = sv_vec3_sub(b, a), arm = sv_vec3_sub(c, a);
    const double length = sv_vec3_length(base), through_a = to_a + sv_vec3_length(arm);
    if (!(fabs(to_a - to_b) < length && length < to_a + to_b))
        return through_a;
    const double source_x = (to_a * to_a - to_b * to_b + length * length) / (2 * length);
    const double source_y = sqrt(MAX(0, to_a * to_a - source_x * source_x));
    const double x = sv_vec3_dot(arm, base) / length, y = sqrt(MAX(0, sv_vec3_dot(arm, arm) - x * x));
    const double crossing = source_x + (x - source_x) * source_y / (source_y + y);
    if (!(crossing >= 0 && crossing <= length))
        return through_a;
    return sqrt((x - source_x) * (x - source_x) + (y + source_y) * (y + source_y));
}

/* A quick test that unfold() will give more than `best`. The source is beyond the edge from `a` to `b`, so no
 * way from it is shorter than that to the edge. */
static inline bool is_hopeless(SvVec3 a, SvVec3 b, double to_a, double to_b, double best)
{
    const SvVec3 base = sv_vec3_sub(b, a);
    const double nearer = MIN(to_a, to_b);
    return best * best < (1 - ROUNDING) * nearer * nearer - 0.25 * (1 + ROUNDING) * sv_vec3_dot(base, base);
}

void sv_geodesic_spread(const SvMesh *mesh, double limit, double *distances)
{
    g_auto(SvStars) stars = sv_stars_find(mesh);
    g_auto(SvHeap) heap = {0};
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        if (distances[vertex] <= limit)
            sv_heap_push(&heap, distances[vertex], vertex);

    const SvVec3 *at = mesh->vertices;
    while (heap.count > 0) {
        const SvHeapEntry visit = sv_heap_pop(&heap);
        if (visit.cost > distances[visit.item])
            continue;
        for (uint32_t i = stars.first[visit.item]; i < stars.first[visit.item + 1]; i++)
            for (int turns = 1; turns <= 2; turns++) {
                const uint32_t next = sv_corner_vertex(mesh, stars.corners[i], turns);
                const uint32_t other = sv_corner_vertex(mesh, stars.corners[i], 3 - turns);
                if (is_hopeless(at[visit.item], at[other], visit.cost, distances[other],
                                distances[next] - LEAST_GAIN * limit))
                    continue;
                const double distance =
                    unfold(at[visit.item], at[other], at[next], visit.cost, distances[other]);
                if (!(distance < distances[next] - LEAST_GAIN * limit))
                    continue;
                distances[next] = distance;
                if (distance <= limit)
                    sv_heap_push(&heap, distance, next);
            }
    }
}
