/* What the passes that walk have in common. A pixel's last one writes its sample, and the others discard. */

layout(location = 0) out uint out_colour;
layout(location = 1) out float out_depth;
layout(location = 2) out uint out_normal;
layout(location = 3) out uint out_leaf;
layout(location = 4) out uint out_hint;

layout(std430, binding = 1) buffer Walks { SvWalk walks[]; };
layout(binding = 14) uniform usamplerBuffer windings; /* from count.frag */

SvTriple triple(vec3 vector)
{
    return SvTriple(vector.x, vector.y, vector.z);
}

SvWalkTriangle place_triangle(uint node, uint triangle)
{
    Leaf leaf = fetch_leaf(texelFetch(nodes, int(node) * 2).w);
    mat3 normals = fetch_shading_normals(triangle);
#define CORNER(i) triple(place_point(leaf.points, fetch_corner(triangle, i)))
#define SHADING(i) triple(place_normal(leaf, normals[i]))
    return SvWalkTriangle(CORNER(0), CORNER(1), CORNER(2), SHADING(0), SHADING(1), SHADING(2),
                          triple(normalize(place_normal(leaf, fetch_plane(triangle).xyz))));
}

SvSpot sv_host_spot(SvHost host, SvWalkRay ray, uint node, uint triangle)
{
#if WITH_PLANES
    if (!MESHES || triangle >= PLANE_FACE)
        return plane_spot(ray, node, triangle & ~PLANE_FACE);
#endif
    if (CARRIES_NORMALS) {
        SvTriple normal = triple(normalize(unpack_normal(triangle)));
        return SvSpot(normal, normal, SV_FAR, node, 0u);
    }
    SvSpot spot = sv_triangle_spot(host, ray, node, place_triangle(node, triangle));
    if ((fetch_leaf(texelFetch(nodes, int(node) * 2).w).about.w & LEAF_PAINTED) != 0u)
        spot.paint = fetch_paint(triangle);
    return spot;
}

/* A pass that carries normals draws no lines. */
uint find_hint(SvWalkRay ray, SvShown shown)
{
    if (CARRIES_NORMALS || shown.node == SV_NONE)
        return 0u;
    if (shown.node >= SV_FIRST_CAP)
        return shading_hint(sv_cap_spot(HOST, ray, shown.node).shading);
#if WITH_PLANES
    if (!MESHES || shown.triangle >= PLANE_FACE)
        return plane_hint(ray, shown.triangle & ~PLANE_FACE, shown.depth);
#endif
    SvWalkTriangle face = place_triangle(shown.node, shown.triangle);
    bool is_piece = (fetch_leaf(texelFetch(nodes, int(shown.node) * 2).w).about.w & LEAF_PIECE) != 0u;
    bool is_convex = (sv_host_node(HOST, shown.node).flags & SV_NODE_CONVEX) != 0u;
    return shading_hint(sv_triangle_spot(HOST, ray, shown.node, face).shading) | turn_hint(face_curvature(face), shown.depth) |
           (is_convex ? 0u : cover_hints(face, ray)) | (is_piece ? SV_HINT_PIECE : 0u);
}

/* Keeps a pixel for the next round. */
void stay_undecided(uint pixel, Window window)
{
    keep_window(pixel, window);
    status.later_rounds = tile.round + 1u;
}

void write_sample(SvWalkRay ray, SvShown shown)
{
    SvSample result = sv_walk_sample(HOST, ray, shown);
    out_colour = result.colour;
    out_depth = result.depth;
    out_normal = result.normal;
    out_leaf = result.leaf;
    out_hint = find_hint(ray, shown);
}

/* A walk that has taken what count.frag found. */
SvWalk start_counted_walk(uint pixel)
{
    SvWalk walk = sv_walk_start(false);
    for (uint place = 0u; tile.counted && place < tile.tally_places && has_laps(); place++, laps++) {
        uvec2 entry = texelFetch(windings, int(pixel * tile.tally_places + place)).xy;
        if (entry.y != 0u)
            sv_walk_take(HOST, walk, SvWalkCrossing(SV_BEHIND, SV_BEHIND, entry.x - 1u, 0u, int(entry.y)));
    }
    return walk;
}
