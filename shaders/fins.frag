/* The depth tests for the quads of fins.geom, against the resolved surface. A widened back face and a ridge's fin
 * show where they are before it. A valley's fin shows where it is behind it, and yet before the second depth
 * buffer: the paper's between-test.
 *
 * The paper draws whole meshes. Here an edge may be trimmed away, or lie under a flush neighbour, so it counts only
 * where the surface on its own side holds it. A quad that shows marks the step from its pixel back over the edge. */

flat in vec4 leaf_rect;
flat in vec3 edge_from, edge_to;
flat in vec3 face_normal, quad_normal;
flat in ivec3 quad_about;

layout(location = 0) out vec4 marks; /* see find_marks() */

/* Where the edge crosses the step between two rays, and the point of the edge that is seen there. */
bool cross_step(vec2 ray, vec2 next_ray, out float share, out vec3 point)
{
    float side = edge_weight(beside_ray(edge_from, ray), beside_ray(edge_to, ray));
    float next_side = edge_weight(beside_ray(edge_from, next_ray), beside_ray(edge_to, next_ray));
    share = side / (side - next_side);
    vec2 from = beside_ray(edge_from, mix(ray, next_ray, share)), to = beside_ray(edge_to, mix(ray, next_ray, share));
    float along = dot(from, from - to) / dot(from - to, from - to);
    point = mix(edge_from, edge_to, along);
    return (side < 0.0) != (next_side < 0.0) && along >= 0.0 && along <= 1.0;
}

/* How far the quad is before the surface at a pixel, in what rounding could explain. */
float lead(ivec2 pixel, Hit hit)
{
    float across = dot(quad_normal.xy, pixel_ray(pixel));
    float depth = sv_crossing_depth(across, dot(quad_normal, edge_from), sv_facing(across, quad_normal.z, settings.convergence));
    return hit.found ? (hit.point.z - depth) / (4.0 * SV_DEPTH_ERROR * (depth + settings.distance)) : SV_FAR;
}

bool holds(Hit hit, vec3 point, float pixels)
{
    return hit.found && abs(shell_height(hit, point, pixels)) < 1.0;
}

/* `beyond` is under the quad, and `within` is on the other side of the edge. */
bool shows(int kind, float before, Hit beyond, Hit within, vec3 point)
{
    if (kind == SV_LINE_SILHOUETTE)
        return before > 1.0 && holds(within, point, 0.5) && !holds(beyond, point, SV_FLAT_STEP);

    /* Near a corner, the facet under a fin is not the edge's neighbour, and may hide it by a hair. The surface has
     * to bend by most of the threshold for the depth test to mean anything. */
    float least_bend = cos(0.8 * acos(kind == SV_LINE_RIDGE ? lines.ridge.x : lines.valley.x));
    return dot(beyond.normal, within.normal) < least_bend && (kind == SV_LINE_RIDGE ? before > 1.0 : before < -1.0) &&
           holds(beyond, point, SV_FLAT_STEP) &&
           holds(within, point, SV_FLAT_STEP) && beyond.leaf == within.leaf && dot(within.normal, face_normal) > SV_FLAT_COSINE;
}

float mark_step(ivec2 pixel, Hit hit, ivec2 next)
{
    /* A tile beside the leaf's rectangle would not have drawn it at all. */
    vec2 place = vec2(next + tile.origin);
    bool is_drawn = all(greaterThanEqual(place, max(leaf_rect.xy, vec2(tile.origin)))) &&
                    all(lessThan(place, min(leaf_rect.zw, vec2(tile.origin + tile.size))));
    float share;
    vec3 point;
    if (!is_drawn || !cross_step(pixel_ray(pixel), pixel_ray(next), share, point))
        return 0.0;
    return shows(quad_about.x, lead(pixel, hit), hit, resolved_hit(next), point) ? float(2 * quad_about.x + 2) + share : 0.0;
}

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Hit hit = resolved_hit(pixel);
    vec2 found = vec2(mark_step(pixel, hit, pixel + ivec2(quad_about.y, 0)), mark_step(pixel, hit, pixel + ivec2(0, quad_about.z)));
    marks = vec4(found * vec2(greaterThan(quad_about.yz, ivec2(0))), found * vec2(lessThan(quad_about.yz, ivec2(0))));
}
