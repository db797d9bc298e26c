/* The walk's host on the GPU: the scene's tables, and the tally of the few nodes whose count is not zero.
 *
 * With TALLY_REGISTERS places the tally lives in registers, for a walk that ends in one pass. With none it is
 * a hash table in a buffer, which lasts between passes and can have any size. */

/* Calls `step(i)` for each i below a count of at most 16. An array that is only ever indexed by constants
 * stays in registers, and compilers cannot be trusted to unroll a loop. */
#define UNROLL_1(step, count, i) if ((i) < (count)) step((i) % (count))
#define UNROLL_4(step, count, i)                                                                     \
    UNROLL_1(step, count, i); UNROLL_1(step, count, i + 1); UNROLL_1(step, count, i + 2); UNROLL_1(step, count, i + 3)
#define UNROLL(step, count)                                                                          \
    UNROLL_4(step, count, 0); UNROLL_4(step, count, 4); UNROLL_4(step, count, 8); UNROLL_4(step, count, 12)

layout(binding = 10) uniform usamplerBuffer nodes; /* SvGlNode */

int sv_host_mode(SvHost host)
{
    return MODE;
}

bool sv_host_has_one_material(SvHost host)
{
    return ONE_MATERIAL;
}

SvWalkNode sv_host_node(SvHost host, uint node)
{
    /* The walk's loops climb the tree, and end at a node with no parent. */
    uvec4 texel = texelFetch(nodes, int(node) * 2);
    laps++;
    return SvWalkNode(has_laps() ? uint(int(texel.x) >> 9) : SV_NONE, int(texel.y), texel.x & 511u, texel.z);
}

SvWalkMaterial sv_host_material(SvHost host, uint node)
{
    uvec4 texel = texelFetch(nodes, int(node) * 2 + 1);
    return SvWalkMaterial(texel.x, texel.y);
}

#if TALLY_REGISTERS > 0

uint tally_nodes[TALLY_REGISTERS];
int tally_counts[TALLY_REGISTERS];
uint tally_used = 0u;

void tally_open(uint cell)
{
#define FREE(i) tally_nodes[i] = SV_NONE, tally_counts[i] = 0
    UNROLL(FREE, TALLY_REGISTERS);
}

int sv_host_count(SvHost host, uint node)
{
    int count = 0;
#define READ_COUNT(i) count = tally_nodes[i] == node ? tally_counts[i] : count
    UNROLL(READ_COUNT, TALLY_REGISTERS);
    return count;
}

/* Puts a node and its count in the first place that has `sought`. */
void tally_offer(int place, uint sought, uint node, int count, inout bool placed)
{
    bool here = !placed && tally_nodes[place] == sought;
    tally_nodes[place] = here ? node : tally_nodes[place];
    tally_counts[place] = here ? count : tally_counts[place];
    tally_used = here ? max(tally_used, uint(place + 1)) : tally_used;
    placed = placed || here;
}

int sv_host_add(SvHost host, uint node, int change)
{
    int before = sv_host_count(host, node), after = before + change;
    bool placed = false;
#define OFFER(i) tally_offer(i, before == 0 ? SV_NONE : node, after == 0 ? SV_NONE : node, after, placed)
    UNROLL(OFFER, TALLY_REGISTERS);
    trouble |= placed ? 0u : TALLY_FULL;
    return after;
}

uint sv_host_tally_size(SvHost host)
{
    return tally_used;
}

uint sv_host_tally_node(SvHost host, uint place)
{
    uint node = SV_NONE;
#define READ_NODE(i) node = uint(i) == place ? tally_nodes[i] : node
    UNROLL(READ_NODE, TALLY_REGISTERS);
    return node;
}

#else
/* Linear probing. An entry is a node plus one and its count, and is zero when it is free. */

const uint LONGEST_PROBE = 24u;
uint tally_start;

void tally_open(uint cell)
{
    tally_start = cell * tile.tally_places;
}

uint tally_wrap(uint place)
{
    return place & (tile.tally_places - 1u);
}

uint tally_home(uint node)
{
    return tally_wrap(node * 0x9e3779b1u >> 8);
}

/* The node's place or else the free one where it belongs, and what is there. Returns false with neither. */
bool tally_find(uint node, out uint place, out uvec2 entry)
{
    place = tally_home(node);
    for (uint probes = min(tile.tally_places, LONGEST_PROBE); probes > 0u; probes--) {
        laps++;
        entry = status.tallies[tally_start + place];
        if (entry.x == node + 1u || entry.x == 0u)
            return true;
        place = tally_wrap(place + 1u);
    }
    return false;
}

/* Later entries move into the gap, so that no probe ends early. */
void tally_remove(uint gap)
{
    uint place = gap;
    for (uint probes = tile.tally_places - 1u; probes > 0u && has_laps(); probes--) {
        laps++;
        place = tally_wrap(place + 1u);
        uvec2 entry = status.tallies[tally_start + place];
        if (entry.x == 0u)
            break;
        if (tally_wrap(place - tally_home(entry.x - 1u)) >= tally_wrap(place - gap)) {
            status.tallies[tally_start + gap] = entry;
            gap = place;
        }
    }
    status.tallies[tally_start + gap] = uvec2(0u);
}

int sv_host_count(SvHost host, uint node)
{
    uint place;
    uvec2 entry;
    return tally_find(node, place, entry) ? int(entry.y) : 0;
}

int sv_host_add(SvHost host, uint node, int change)
{
    uint place;
    uvec2 entry;
    if (!tally_find(node, place, entry)) {
        trouble |= TALLY_FULL;
        return change;
    }
    int after = int(entry.y) + change;
    if (after == 0)
        tally_remove(place);
    else
        status.tallies[tally_start + place] = uvec2(node + 1u, after);
    return after;
}

uint sv_host_tally_size(SvHost host)
{
    return has_laps() ? tile.tally_places : 0u;
}

uint sv_host_tally_node(SvHost host, uint place)
{
    laps++;
    return status.tallies[tally_start + place].x - 1u;
}
#endif
