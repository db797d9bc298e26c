/* Raskar, "Hardware Support for Non-photorealistic Rendering". With no knowledge of its neighbours, each face gets
 * quads along its edges, and the depth test in fins.frag decides which of them show:
 *
 *     silhouette (2.1)          ridge (2.2)              valley (2.3)
 *     a back face is widened    a front face gets a      and a fin that rises
 *     in its own plane          fin that falls away      at the other threshold
 *
 * Front and back are those of the result, so a cutter's ridge is a valley. However a quad is tilted, it is made
 * to reach just over a pixel from its edge, and the pen gives the line its width. */

layout(triangles) in;
layout(triangle_strip, max_vertices = 24) out;

in vec3 corner_point[];
in uvec2 corner_names[];

flat out vec4 leaf_rect;
flat out vec3 edge_from, edge_to;
flat out vec3 face_normal, quad_normal;
flat out ivec3 quad_about; /* the kind of line, and the steps in x and in y that lead back over the edge */

const float REACH = 1.1;

/* Narrows `span` to the part of an edge where a height, given at its ends, is positive. */
void keep_above(inout vec2 span, float from, float to)
{
    if (from < 0.0)
        span.x = max(span.x, to > from ? from / (from - to) : 2.0);
    else if (to < 0.0)
        span.y = min(span.y, from / (from - to));
}

vec2 visible_span(vec3 from, vec3 to)
{
    vec2 first = pixel_ray(ivec2(-2)), last = pixel_ray(tile.size + 1);
    vec2 span = vec2(0.0, 1.0);
    keep_above(span, from.z - settings.near, to.z - settings.near);
    keep_above(span, from.x - first.x * divisor(from.z), to.x - first.x * divisor(to.z));
    keep_above(span, last.x * divisor(from.z) - from.x, last.x * divisor(to.z) - to.x);
    keep_above(span, first.y * divisor(from.z) - from.y, first.y * divisor(to.z) - to.y);
    keep_above(span, from.y - last.y * divisor(from.z), to.y - last.y * divisor(to.z));
    return span;
}

/* Many edges of a fine mesh lie between two rows and two columns of pixel centres. */
bool crosses_a_step(vec2 start, vec2 end)
{
    return start != end && floor(min(start, end) + 0.49) != floor(max(start, end) + 0.51);
}

struct Edge {
    vec3 from, to;
    vec2 start, end; /* of its visible part, in pixels */
    vec3 middle;     /* of that part */
    vec3 normal;     /* of its face */
    vec4 rect;       /* of its leaf */
};

/* A quad that leaves the edge in a direction. */
void emit_quad(Edge edge, vec3 direction, int kind)
{
    if (!uses_quads(kind))
        return;
    vec2 along = normalize(edge.end - edge.start), aside = vec2(-along.y, along.x);
    vec2 seen = (direction.xy * divisor(edge.middle.z) - edge.middle.xy * settings.convergence * direction.z) * vec2(1.0, -1.0);
    aside = dot(aside, seen) < 0.0 ? -aside : aside;
    for (int corner = 0; corner < 4; corner++) {
        leaf_rect = edge.rect;
        edge_from = edge.from;
        edge_to = edge.to;
        face_normal = edge.normal;
        quad_normal = cross(edge.to - edge.from, direction);
        quad_about = ivec3(kind, aside.x < 0.0 ? 1 : -1, aside.y < 0.0 ? 1 : -1);
        gl_Position = clip_position((corner < 2 ? edge.start - REACH * along : edge.end + REACH * along) +
                                    aside * ((corner & 1) == 0 ? REACH : 1.0 - REACH));
        EmitVertex();
    }
    EndPrimitive();
}

void attach(vec3 from, vec3 to, vec3 opposite, vec3 normal, vec4 rect)
{
    vec2 span = visible_span(from, to);
    Edge edge = Edge(from, to, project(mix(from, to, span.x)), project(mix(from, to, span.y)),
                     mix(from, to, 0.5 * (span.x + span.y)), normal, rect);
    if (span.x >= span.y || !crosses_a_step(edge.start, edge.end))
        return;

    vec3 outward = normalize(cross(to - from, normal));
    outward = dot(outward, opposite - from) > 0.0 ? -outward : outward;
    bool front = dot(normal, vec3(from.xy * settings.convergence, divisor(from.z))) < 0.0;
    emit_quad(edge, front ? lines.ridge.x * outward - lines.ridge.y * normal : outward, front ? SV_LINE_RIDGE : SV_LINE_SILHOUETTE);
    if (front)
        emit_quad(edge, lines.valley.x * outward + lines.valley.y * normal, SV_LINE_VALLEY);
}

void main()
{
    Leaf leaf = fetch_leaf(corner_names[0].x);
    vec3 normal = normalize(place_normal(leaf, fetch_plane(corner_names[0].y + FACE_TEXELS * uint(gl_PrimitiveIDIn)).xyz));
    normal = (leaf.about.w & LEAF_CUTTER) != 0u ? -normal : normal;
    vec3 a = corner_point[0], b = corner_point[1], c = corner_point[2];
    attach(a, b, c, normal, leaf.rect);
    attach(b, c, a, normal, leaf.rect);
    attach(c, a, b, normal, leaf.rect);
}
