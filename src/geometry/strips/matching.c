/* The heaviest edges are matched greedily. Each triangle that is left over then gets a mate along an
 * augmenting path (Edmonds, "Paths, trees, and flowers"), which is sought in order of the weight that it
 * would lose. The dual graph is cubic and has no bridge, so by Petersen's theorem there always is one. */
#include "geometry/strips/matching.h"

#include "base/heap.h"

/* What a path pays for each step besides the weight it loses. It keeps searches close to their roots. */
#define STEP_COST 0.25F

typedef enum {
    UNSEEN,
    EVEN, /* an even number of edges from the root, so the search goes on from it */
    ODD,
} Label;

typedef struct {
    uint32_t mate;
    uint32_t parent; /* where an alternating path goes after arriving over the matched edge */
    uint32_t base;   /* toward the base of its blossom, as in union-find */
    uint32_t visit;  /* of the last search for a common base that came by */
    Label label;
} Node;

typedef struct {
    const SvDual *dual;
    Node *nodes;
    GArray *seen; /* uint32_t: the nodes to reset after a search, which is mostly tiny */
    SvHeap edges; /* half-edges that leave even nodes */
    uint32_t visit;
} Search;

/* Two triangles may share more than one edge. */
static uint32_t heaviest_edge_to(const SvDual *dual, uint32_t triangle, uint32_t other)
{
    uint32_t best = SV_NO_TRIANGLE;
    for (uint32_t half_edge = 3 * triangle; half_edge < 3 * triangle + 3; half_edge++)
        if (sv_dual_neighbour(dual, half_edge) == other &&
            (best == SV_NO_TRIANGLE || dual->weights[half_edge] > dual->weights[best]))
            best = half_edge;
    return best;
}

static void match_greedily(const SvDual *dual, Node *nodes)
{
    g_auto(SvHeap) edges = {0};
    for (uint32_t half_edge = 0; half_edge < 3 * dual->mesh->triangle_count; half_edge++)
        if (half_edge < dual->twins[half_edge] && dual->weights[half_edge] > 0)
            sv_heap_push(&edges, -dual->weights[half_edge], half_edge);
    while (edges.count > 0 && !sv_dual_is_cancelled(dual, edges.count)) {
        const uint32_t half_edge = sv_heap_pop(&edges).item;
        const uint32_t a = half_edge / 3, b = sv_dual_neighbour(dual, half_edge);
        if (nodes[a].mate == SV_NO_TRIANGLE && nodes[b].mate == SV_NO_TRIANGLE) {
            nodes[a].mate = b;
            nodes[b].mate = a;
        }
    }
}

static uint32_t base_of(Node *nodes, uint32_t node)
{
    while (nodes[node].base != node)
        node = nodes[node].base = nodes[nodes[node].base].base;
    return node;
}

static void set_label(Search *search, uint32_t node, Label label)
{
    if (search->nodes[node].label == UNSEEN)
        g_array_append_val(search->seen, node);
    search->nodes[node].label = label;
}

/* `loss` is that of the path so far. An edge costs what matching it would take from its far end. */
static void make_even(Search *search, uint32_t node, float loss)
{
    const SvDual *dual = search->dual;
    set_label(search, node, EVEN);
    for (uint32_t half_edge = 3 * node; half_edge < 3 * node + 3; half_edge++) {
        const uint32_t other = sv_dual_neighbour(dual, half_edge), mate = search->nodes[other].mate;
        if (mate == node || search->nodes[other].label == ODD)
            continue;
        const float given_up =
            mate == SV_NO_TRIANGLE ? 0 : dual->weights[heaviest_edge_to(dual, other, mate)];
        sv_heap_push(&search->edges, loss + given_up - dual->weights[half_edge] + STEP_COST, half_edge);
    }
}

/* Climbs from both nodes in turn, so the work is that of the blossom and not of the whole tree. */
static uint32_t common_base(Search *search, uint32_t a, uint32_t b)
{
    Node *nodes = search->nodes;
    uint32_t climbers[2] = {a, b};
    search->visit++;
    for (int turn = 0;; turn = !turn) {
        if (climbers[turn] == SV_NO_TRIANGLE)
            continue;
        const uint32_t base = base_of(nodes, climbers[turn]), mate = nodes[base].mate;
        if (nodes[base].visit == search->visit)
            return base;
        nodes[base].visit = search->visit;
        climbers[turn] = mate == SV_NO_TRIANGLE ? SV_NO_TRIANGLE : nodes[mate].parent;
    }
}

/* Adds one side of an odd cycle to the blossom of `base`. Its odd nodes become even by way of `across`. */
static void shrink_side(Search *search, uint32_t node, uint32_t across, uint32_t base, float loss)
{
    Node *nodes = search->nodes;
    while (base_of(nodes, node) != base) {
        const uint32_t mate = nodes[node].mate;
        nodes[node].parent = across;
        if (nodes[mate].label == ODD)
            make_even(search, mate, loss);
        if (nodes[node].base == node)
            nodes[node].base = base;
        if (nodes[mate].base == mate)
            nodes[mate].base = base;
        across = mate;
        node = nodes[mate].parent;
    }
}

static void flip_path(Node *nodes, uint32_t end)
{
    while (end != SV_NO_TRIANGLE) {
        const uint32_t parent = nodes[end].parent, next = nodes[parent].mate;
        nodes[end].mate = parent;
        nodes[parent].mate = end;
        end = next;
    }
}

/* Gives up once it has seen `reach` nodes. */
static void augment(Search *search, uint32_t root, size_t reach)
{
    Node *nodes = search->nodes;
    make_even(search, root, 0);
    while (search->edges.count > 0 && search->seen->len <= reach) {
        const SvHeapEntry edge = sv_heap_pop(&search->edges);
        const uint32_t from = edge.item / 3, to = sv_dual_neighbour(search->dual, edge.item);
        if (nodes[to].label == UNSEEN) {
            set_label(search, to, ODD);
            nodes[to].parent = from;
            if (nodes[to].mate == SV_NO_TRIANGLE) {
                flip_path(nodes, to);
                break;
            }
            make_even(search, nodes[to].mate, (float)edge.cost);
        } else if (nodes[to].label == EVEN && base_of(nodes, from) != base_of(nodes, to)) {
            const uint32_t base = common_base(search, from, to);
            shrink_side(search, from, to, base, (float)edge.cost);
            shrink_side(search, to, from, base, (float)edge.cost);
        }
    }
    for (guint i = 0; i < search->seen->len; i++) {
        const uint32_t node = g_array_index(search->seen, uint32_t, i);
        nodes[node] = (Node){.mate = nodes[node].mate, .base = node};
    }
    g_array_set_size(search->seen, 0);
    search->edges.count = search->visit = 0;
}

uint32_t *sv_dual_match(const SvDual *dual)
{
    const size_t count = dual->mesh->triangle_count;
    g_autofree Node *nodes = g_new(Node, count);
    for (uint32_t node = 0; node < count; node++)
        nodes[node] = (Node){.mate = SV_NO_TRIANGLE, .base = node};
    match_greedily(dual, nodes);

    /* Near pairs go first, or an early search would take a triangle from a better partner. */
    g_autoptr(GArray) seen = g_array_new(false, false, sizeof(uint32_t));
    Search search = {.dual = dual, .nodes = nodes, .seen = seen};
    for (size_t reach = 4; reach / 4 < count; reach *= 4)
        for (uint32_t node = 0; node < count; node++)
            if (nodes[node].mate == SV_NO_TRIANGLE && !sv_progress_is_cancelled(dual->progress))
                augment(&search, node, reach);
    sv_heap_clear(&search.edges);
    if (sv_progress_is_cancelled(dual->progress))
        return NULL;

    uint32_t *matched = g_new(uint32_t, count);
    for (uint32_t node = 0; node < count; node++) {
        if (node > nodes[node].mate)
            continue;
        matched[node] = heaviest_edge_to(dual, node, nodes[node].mate);
        matched[nodes[node].mate] = dual->twins[matched[node]];
    }
    return matched;
}
