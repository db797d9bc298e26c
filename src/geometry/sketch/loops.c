/* The strands are the edges of a graph. Each edge outside a spanning forest closes one loop with the forest's
 * path between its ends. Every loop of the graph is a sum of those (they are a cycle basis), so together they
 * cover all that is enclosed, and nothing else. Unlike tracing faces, this holds when strands cross or lie on
 * each other. */
#include "geometry/sketch/loops.h"

#include "geometry/disjoint-sets.h"
#include "geometry/planar/boolean.h"

#define NONE UINT32_MAX

/* The half-edge 2 s + e leaves the end e of strand s. */
typedef struct {
    const SvStrands *strands;
    uint32_t *toward_root; /* for each end, a half-edge that leaves it, or NONE */
    uint32_t *depths;      /* for each end, from 1 */
} Forest;

static void clear_forest(Forest *forest)
{
    g_free(forest->toward_root);
    g_free(forest->depths);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Forest, clear_forest)

static uint32_t source_of(const Forest *forest, uint32_t half_edge)
{
    return sv_strand(forest->strands, half_edge / 2)->ends[half_edge % 2];
}

/* Breadth first, which keeps the loops short. */
static Forest grow_forest(const SvStrands *strands)
{
    const uint32_t end_count = strands->end_count;
    const Forest forest = {strands, g_new(uint32_t, end_count + 1), g_new0(uint32_t, end_count + 1)};
    g_autofree uint32_t *first = g_new(uint32_t, end_count + 1), *queue = g_new(uint32_t, end_count + 1);
    g_autofree uint32_t *next = g_new(uint32_t, 2 * strands->all->len + 1);
    for (uint32_t end = 0; end < end_count; end++)
        first[end] = forest.toward_root[end] = NONE;
    for (uint32_t edge = 0; edge < 2 * strands->all->len; edge++)
        if (!sv_strand(strands, edge / 2)->is_guide) {
            next[edge] = first[source_of(&forest, edge)];
            first[source_of(&forest, edge)] = edge;
        }
    for (uint32_t root = 0, head = 0, tail = 0; root < end_count; root++) {
        if (forest.depths[root] > 0)
            continue;
        forest.depths[root] = 1;
        for (queue[tail++] = root; head < tail; head++)
            for (uint32_t edge = first[queue[head]]; edge != NONE; edge = next[edge]) {
                const uint32_t reached = source_of(&forest, edge ^ 1);
                if (forest.depths[reached] > 0)
                    continue;
                forest.depths[reached] = forest.depths[queue[head]] + 1;
                forest.toward_root[reached] = edge ^ 1;
                queue[tail++] = reached;
            }
    }
    return forest;
}

static bool closes_loop(const Forest *forest, uint32_t index)
{
    const SvStrand *strand = sv_strand(forest->strands, index);
    return !strand->is_guide && forest->toward_root[strand->ends[0]] != 2 * index &&
           forest->toward_root[strand->ends[1]] != 2 * index + 1;
}

/* The half-edges (uint32_t) of the loop that a strand closes, in order. */
static GArray *follow_loop(const Forest *forest, uint32_t index)
{
    GArray *loop = g_array_new(false, false, sizeof(uint32_t));
    g_array_append_vals(loop, &(uint32_t){2 * index}, 1);
    uint32_t behind = source_of(forest, 2 * index), ahead = source_of(forest, 2 * index + 1);
    while (behind != ahead) {
        const bool goes_ahead = forest->depths[ahead] >= forest->depths[behind];
        const uint32_t edge = forest->toward_root[goes_ahead ? ahead : behind];
        g_array_insert_vals(loop, goes_ahead ? loop->len : 0, &(uint32_t){goes_ahead ? edge : edge ^ 1}, 1);
        *(goes_ahead ? &ahead : &behind) = source_of(forest, edge ^ 1);
    }
    return loop;
}

static SvRegion *fill_loop(const Forest *forest, uint32_t index, const SvProgress *progress, GError **error)
{
    g_autoptr(GArray) loop = follow_loop(forest, index);
    g_autoptr(GArray) points = g_array_new(false, false, sizeof(SvVec2));
    for (guint i = 0; i < loop->len; i++) {
        const uint32_t edge = g_array_index(loop, uint32_t, i);
        const SvStrand *strand = sv_strand(forest->strands, edge / 2);
        for (guint step = 0; step + 1 < strand->points->len; step++)
            g_array_append_vals(points, sv_strand_point(strand, edge % 2, step), 1);
    }
    g_autoptr(SvRegion) outline = sv_region_new();
    sv_region_add_loop(outline, (const SvVec2 *)points->data, points->len);
    return sv_region_new_resolved(outline, SV_FILL_NONZERO, progress, error);
}

/* Disjoint sets of the strands, in which those of a loop are one. It marks the others as open. */
static uint32_t *group_loops(const Forest *forest)
{
    const guint count = forest->strands->all->len;
    uint32_t *groups = sv_sets_new(count + 1);
    for (uint32_t i = 0; i < count; i++)
        sv_strand(forest->strands, i)->is_open = !sv_strand(forest->strands, i)->is_guide;
    for (uint32_t i = 0; i < count; i++) {
        g_autoptr(GArray) loop = closes_loop(forest, i) ? follow_loop(forest, i) : NULL;
        for (guint j = 0; loop && j < loop->len; j++) {
            sv_sets_unite(groups, i, g_array_index(loop, uint32_t, j) / 2);
            sv_strand(forest->strands, g_array_index(loop, uint32_t, j) / 2)->is_open = false;
        }
    }
    return groups;
}

void sv_strands_mark_open(SvStrands *strands)
{
    g_auto(Forest) forest = grow_forest(strands);
    g_free(group_loops(&forest));
}

static void clear_enclosure(gpointer enclosure)
{
    g_clear_pointer(&((SvEnclosure *)enclosure)->region, sv_region_free);
}

GArray *sv_strands_enclose(SvStrands *strands, const SvProgress *progress, GError **error)
{
    g_auto(Forest) forest = grow_forest(strands);
    g_autofree uint32_t *groups = group_loops(&forest);
    g_autofree guint *numbers = g_new0(guint, strands->all->len + 1); /* of each group's enclosure, from 1 */
    g_autoptr(GArray) enclosures = g_array_new(false, false, sizeof(SvEnclosure));
    g_array_set_clear_func(enclosures, clear_enclosure);
    for (uint32_t i = 0; i < strands->all->len; i++) {
        if (!closes_loop(&forest, i))
            continue;
        g_autoptr(SvRegion) region = fill_loop(&forest, i, progress, error);
        guint *number = &numbers[sv_sets_find(groups, i)];
        if (!region)
            return NULL;
        if (*number == 0) {
            g_array_append_vals(enclosures,
                                &(SvEnclosure){g_steal_pointer(&region), source_of(&forest, 2 * i)}, 1);
            *number = enclosures->len;
            continue;
        }
        SvEnclosure *enclosure = &g_array_index(enclosures, SvEnclosure, *number - 1);
        g_autoptr(SvRegion) before = enclosure->region;
        enclosure->region =
            sv_region_new_boolean(SV_REGION_UNION, (const SvRegion *[]){before, region}, 2, progress, error);
        if (!enclosure->region)
            return NULL;
    }
    return g_steal_pointer(&enclosures);
}
