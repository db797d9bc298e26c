/* The edges that a strip does not cross form a tree over the vertices, and the strip walks round that tree.
 * The bushier it is, the sooner the strip is done with each vertex. A breadth-first tree is bushy on an
 * irregular mesh but a comb on a grid, so here each vertex waits a random time before it branches. */
#include "base/heap.h"
#include "geometry/strips/weights.h"

typedef struct {
    SvDual *dual;
    float scale;
    GRand *random;
    bool *reached; /* for each vertex */
    bool *taken;   /* for each triangle: only one of its edges can be matched, so only one joins the tree */
    SvHeap front;  /* a half-edge out of each vertex that has yet to branch, by the time when it will */
} Growth;

/* Mostly short, but a few waits are long. They leave bays that later branches fill from all sides. */
static float random_wait(GRand *random)
{
    const double wait = -log(1 - g_rand_double(random));
    return (float)(wait * wait);
}

static void branch(Growth *growth, SvHeapEntry vertex)
{
    uint32_t spoke = vertex.item;
    do {
        const uint32_t twin = growth->dual->twins[spoke], to = sv_half_edge_from(growth->dual->mesh, twin);
        if (!growth->reached[to] && !growth->taken[spoke / 3] && !growth->taken[twin / 3]) {
            growth->reached[to] = growth->taken[spoke / 3] = growth->taken[twin / 3] = true;
            sv_dual_add_weight(growth->dual, spoke, growth->scale);
            sv_heap_push(&growth->front, (float)vertex.cost + random_wait(growth->random), twin);
        }
        spoke = sv_dual_turn(growth->dual, spoke);
    } while (spoke != vertex.item);
}

void sv_dual_weigh_vertex_tree(SvDual *dual, float scale)
{
    const SvMesh *mesh = dual->mesh;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree bool *reached = g_new0(bool, mesh->vertex_count);
    g_autofree bool *taken = g_new0(bool, mesh->triangle_count);
    Growth growth = {dual, scale, random, reached, taken, {0}};
    for (uint32_t root = 0; root < 3 * mesh->triangle_count; root++) {
        if (reached[sv_half_edge_from(mesh, root)])
            continue;
        reached[sv_half_edge_from(mesh, root)] = true;
        sv_heap_push(&growth.front, 0, root);
        for (size_t step = 0; growth.front.count > 0 && !sv_dual_is_cancelled(dual, step); step++)
            branch(&growth, sv_heap_pop(&growth.front));
        growth.front.count = 0;
    }
    sv_heap_clear(&growth.front);
}
