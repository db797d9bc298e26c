/* The walk's host on the GPU: the scene's tables, and the tally of the few nodes whose count is not zero.
 *
 * With TALLY_REGISTERS places the tally lives in registers, for a walk that ends in one pass. With none it is
 * a hash table in a buffer, which lasts between passes and can have any size. */

bool tally_full = false;
uint laps = 0u; /* of the loops that depend on the scene */

int sv_host_view(SvHost host)
{
    return VIEW;
}

SvWalkNode sv_host_node(SvHost host, uint node)
{
    uvec4 texel = texelFetch(nodes, int(node) * 2);
    return SvWalkNode(texel.x, int(texel.y), texel.z, texel.w);
}

SvWalkMaterial sv_host_material(SvHost host, uint node)
{
    uvec4 texel = texelFetch(nodes, int(node) * 2 + 1);
    return SvWalkMaterial(texel.x, texel.y);
}

SvTriple triple(vec3 vector)
{
    return SvTriple(vector.x, vector.y, vector.z);
}

SvTriple place_normal(mat3x4 matrix, uvec4 corner)
{
    return triple(vec4(ivec3(corner.www << uvec3(22, 12, 2)) >> 22, 0.0) * matrix);
}

SvWalkTriangle sv_host_triangle(SvHost host, uint node, uint triangle)
{
    uint leaf = sv_host_node(host, node).leaf;
    mat3x4 points = leaf_matrix(leaf, 0), normals = leaf_matrix(leaf, 3);
    uvec4 a = triangle_texel(triangle, 0), b = triangle_texel(triangle, 1), c = triangle_texel(triangle, 2);
    vec3 normal = vec4(uintBitsToFloat(triangle_texel(triangle, 3).xyz), 0.0) * normals;
    return SvWalkTriangle(triple(place_corner(points, a)), triple(place_corner(points, b)),
                          triple(place_corner(points, c)), place_normal(normals, a), place_normal(normals, b),
                          place_normal(normals, c), triple(normalize(normal)));
}

#if TALLY_REGISTERS > 0
/* Every loop is over all the places, so that it unrolls and nothing is indexed at run time. */

uint tally_nodes[TALLY_REGISTERS];
int tally_counts[TALLY_REGISTERS];
uint tally_used = 0u;

void tally_open(uint cell)
{
    for (int i = 0; i < TALLY_REGISTERS; i++) {
        tally_nodes[i] = SV_NONE;
        tally_counts[i] = 0;
    }
}

int sv_host_count(SvHost host, uint node)
{
    int count = 0;
    for (int i = 0; i < TALLY_REGISTERS; i++)
        count = tally_nodes[i] == node ? tally_counts[i] : count;
    return count;
}

int sv_host_add(SvHost host, uint node, int change)
{
    int before = sv_host_count(host, node), after = before + change;
    uint sought = before == 0 ? SV_NONE : node;
    bool placed = false;
    for (int i = 0; i < TALLY_REGISTERS; i++) {
        bool here = !placed && tally_nodes[i] == sought;
        tally_nodes[i] = here ? (after == 0 ? SV_NONE : node) : tally_nodes[i];
        tally_counts[i] = here ? after : tally_counts[i];
        tally_used = here ? max(tally_used, uint(i + 1)) : tally_used;
        placed = placed || here;
    }
    tally_full = tally_full || !placed;
    return after;
}

uint sv_host_tally_size(SvHost host)
{
    return tally_used;
}

uint sv_host_tally_node(SvHost host, uint place)
{
    uint node = SV_NONE;
    for (int i = 0; i < TALLY_REGISTERS; i++)
        node = uint(i) == place ? tally_nodes[i] : node;
    return node;
}

#else
/* Linear probing. An entry is a node plus one and its count, and is zero when it is free. */

layout(std430, binding = 5) buffer Tallies { uvec2 tallies[]; };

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
        entry = tallies[tally_start + place];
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
    for (uint probes = tile.tally_places - 1u; probes > 0u; probes--) {
        laps++;
        place = tally_wrap(place + 1u);
        uvec2 entry = tallies[tally_start + place];
        if (entry.x == 0u)
            break;
        if (tally_wrap(place - tally_home(entry.x - 1u)) >= tally_wrap(place - gap)) {
            tallies[tally_start + gap] = entry;
            gap = place;
        }
    }
    tallies[tally_start + gap] = uvec2(0u);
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
        tally_full = true;
        return change;
    }
    int after = int(entry.y) + change;
    if (after == 0)
        tally_remove(place);
    else
        tallies[tally_start + place] = uvec2(node + 1u, after);
    return after;
}

uint sv_host_tally_size(SvHost host)
{
    return tile.tally_places;
}

uint sv_host_tally_node(SvHost host, uint place)
{
    laps++;
    return tallies[tally_start + place].x - 1u;
}
#endif
