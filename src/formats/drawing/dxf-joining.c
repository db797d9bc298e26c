#include "formats/drawing/dxf-joining.h"

#include "geometry/planar/vec2.h"

#define NONE UINT32_MAX

/* A place where segments end. End 2s is where segment s starts, and 2s + 1 where it stops. */
typedef struct {
    SvVec2 cell, point;
    uint32_t first_end, last_end; /* of a list, whose head moves on past segments that have been used */
    uint32_t unused_count;
} Junction;

typedef struct {
    Junction *junctions;
    uint32_t junction_count, end_count;
    GHashTable *cells; /* a set of junctions */
    Junction **places; /* for each end */
    uint32_t *next_ends;
    bool *is_used; /* for each segment */
} Network;

static guint hash_cell(gconstpointer key)
{
    const Junction *junction = key;
    guint64 bits[2];
    memcpy(bits, &junction->cell, sizeof bits);
    const guint64 mixed =
        (bits[0] ^ bits[0] >> 29) * 0x9E3779B97F4A7C15 + (bits[1] ^ bits[1] >> 31) * 0xC2B2AE3D27D4EB4F;
    return (guint)(mixed >> 32);
}

static gboolean is_same_cell(gconstpointer a, gconstpointer b)
{
    return sv_vec2_equal(((const Junction *)a)->cell, ((const Junction *)b)->cell);
}

/* The junction in the point's own cell, or else in the nearest one around it, or else a new one. */
static Junction *junction_at(Network *network, SvVec2 point, bool rounds)
{
    static const SvVec2 steps[] = {{0, 0},   {-1, 0}, {0, -1}, {0, 1}, {1, 0},
                                   {-1, -1}, {-1, 1}, {1, -1}, {1, 1}};
    const SvVec2 cell = sv_dxf_round(point);
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        Junction *found = g_hash_table_lookup(
            network->cells, &(Junction){.cell = sv_vec2_add(cell, sv_vec2_scale(steps[i], SV_DXF_GRID))});
        if (found)
            return found;
    }
    Junction *junction = &network->junctions[network->junction_count++];
    *junction = (Junction){cell, rounds ? cell : point, NONE, NONE, 0};
    g_hash_table_add(network->cells, junction);
    return junction;
}

static void add_end(Network *network, Junction *junction)
{
    const uint32_t end = network->end_count++;
    network->places[end] = junction;
    network->next_ends[end] = NONE;
    *(junction->first_end == NONE ? &junction->first_end : &network->next_ends[junction->last_end]) = end;
    junction->last_end = end;
    junction->unused_count++;
}

static void add_segments(Network *network, const SvVec2 *points, size_t count, bool rounds)
{
    Junction *from = junction_at(network, points[0], rounds);
    for (size_t i = 1; i < count; i++) {
        Junction *to = junction_at(network, points[i], rounds);
        if (to == from)
            continue;
        add_end(network, from);
        add_end(network, to);
        from = to;
    }
}

/* Walks from an end for as long as there is a segment left to go on by. */
static void add_chain(SvPath *path, Network *network, uint32_t end)
{
    const Junction *start = network->places[end], *last = start;
    sv_path_move_to(path, start->point);
    while (end != NONE) {
        Junction *reached = network->places[end ^ 1];
        network->is_used[end / 2] = true;
        network->places[end]->unused_count--;
        reached->unused_count--;
        sv_path_line_to(path, reached->point);
        while (reached->first_end != NONE && network->is_used[reached->first_end / 2])
            reached->first_end = network->next_ends[reached->first_end];
        end = reached->first_end;
        last = reached;
    }
    if (last == start)
        sv_path_close(path);
}

SvPath *sv_path_new_joined(const SvPath *curves, bool rounds)
{
    const size_t most = curves->points->len;
    g_autofree Junction *junctions = g_new(Junction, most);
    g_autoptr(GHashTable) cells = g_hash_table_new(hash_cell, is_same_cell);
    g_autofree Junction **places = g_new(Junction *, 2 * most);
    g_autofree uint32_t *next_ends = g_new(uint32_t, 2 * most);
    g_autofree bool *is_used = g_new0(bool, most);
    Network network = {junctions, 0, 0, cells, places, next_ends, is_used};
    for (guint i = 0; i < curves->chains->len; i++) {
        const SvChain chain = sv_path_chain(curves, i);
        add_segments(&network, sv_path_points(curves, chain), chain.count, rounds);
    }
    SvPath *path = sv_path_new();
    for (uint32_t end = 0; end < network.end_count; end++)
        if (!is_used[end / 2] && places[end]->unused_count == 1)
            add_chain(path, &network, end);
    for (uint32_t end = 0; end < network.end_count; end += 2)
        if (!is_used[end / 2])
            add_chain(path, &network, end);
    return path;
}
