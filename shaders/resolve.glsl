/* What the passes that walk have in common. A pixel's last one writes its sample, and the others discard. */

layout(location = 0) out uint out_colour;
layout(location = 1) out float out_depth;
layout(location = 2) out uint out_normal;
layout(location = 3) out uint out_leaf;

layout(std430, binding = 1) buffer Walks { SvWalk walks[]; };

SvTriple triple(vec3 vector)
{
    return SvTriple(vector.x, vector.y, vector.z);
}

SvSpot sv_host_spot(SvHost host, SvWalkRay ray, uint node, uint triangle)
{
    if (CARRIES_NORMALS) {
        SvTriple normal = triple(normalize(unpack_normal(triangle)));
        return SvSpot(normal, normal, SV_FAR, node);
    }
    Leaf leaf = fetch_leaf(imageLoad(nodes, int(node) * 2).w);
    uvec4 a = triangle_texel(triangle, 0), b = triangle_texel(triangle, 1), c = triangle_texel(triangle, 2);
    vec3 normal = place_normal(leaf, uintBitsToFloat(triangle_texel(triangle, 3).xyz));
    return sv_triangle_spot(host, ray, node,
                            SvWalkTriangle(triple(place_corner(leaf, a)), triple(place_corner(leaf, b)), triple(place_corner(leaf, c)),
                                           triple(place_normal(leaf, unpack_normal(a.w))),
                                           triple(place_normal(leaf, unpack_normal(b.w))),
                                           triple(place_normal(leaf, unpack_normal(c.w))), triple(normalize(normal))));
}

/* Tells the engine of anything that spoils this pixel, so that it draws the tile again with more room. */
void report_trouble()
{
    if (tally_full)
        status.tally_full = 1u;

    /* llvmpipe has a budget for all of a shader's loops, after which each runs just once. */
    uint lap = 0u;
    while (lap < tile.sentinel_laps)
        lap++;
    if (lap != tile.sentinel_laps)
        status.cut_short = 1u;
}

void write_sample(SvWalkRay ray, SvShown shown)
{
    SvSample result = sv_walk_sample(HOST, ray, shown);
    out_colour = result.colour;
    out_depth = result.depth;
    out_normal = result.normal;
    out_leaf = result.leaf;
}

/* A walk that has taken what count.frag found. */
SvWalk start_counted_walk(uint pixel)
{
    SvWalk walk = sv_walk_start(false);
    for (uint place = 0u; tile.counted && place < tile.tally_places; place++) {
        uint entry = 2u * (pixel * tile.tally_places + place);
        int winding = int(windings[entry + 1u]);
        if (winding != 0)
            sv_walk_take(HOST, walk, SvWalkCrossing(SV_BEHIND, SV_BEHIND, windings[entry] - 1u, 0u, winding));
    }
    return walk;
}
