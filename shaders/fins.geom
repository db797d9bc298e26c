/* Raskar, "Hardware Support for Non-photorealistic Rendering": with no knowledge of its neighbours, a back
 * face is widened to show silhouettes, and a front face gets fins at the threshold angles to show ridges and
 * valleys. Front and back are those of the result, so a cutter's ridge is a valley.
 *
 * An edge's two fins share one quad that reaches just over a pixel to each side, and carry their own planes. */

layout(triangles) in;
layout(triangle_strip, max_vertices = 12) out;

in vec3 corner_point[];
in uvec2 corner_names[];
vec3 normal; vec4 rect;

flat out vec4 leaf_rect;
flat out vec3 edge_from, edge_to;
flat out vec3 face_normal, face_outward; /* the second lies in the face, and points out over the edge */
flat out vec3 ridge_fin, valley_fin;     /* their normals; zero on a back face */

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

void attach(vec3 from, vec3 to, vec3 opposite, bool front)
{
    vec2 span = visible_span(from, to);
    vec2 start = project(mix(from, to, span.x)), end = project(mix(from, to, span.y));
    if (span.x >= span.y || !crosses_a_step(start, end))
        return;

    vec3 outward = normalize(cross(to - from, normal));
    outward = dot(outward, opposite - from) > 0.0 ? -outward : outward;
    vec2 along = REACH * normalize(end - start), aside = vec2(-along.y, along.x);
    for (int corner = 0; corner < 4; corner++) {
        leaf_rect = rect;
        edge_from = from;
        edge_to = to;
        face_normal = normal;
        face_outward = outward;
        ridge_fin = front ? lines.ridge.x * normal + lines.ridge.y * outward : vec3(0.0);
        valley_fin = front ? lines.valley.x * normal - lines.valley.y * outward : vec3(0.0);
        gl_Position = clip_position((corner < 2 ? start - along : end + along) + ((corner & 1) == 0 ? aside : -aside));
        EmitVertex();
    }
    EndPrimitive();
}

void main()
{
    vec3 a = corner_point[0], b = corner_point[1], c = corner_point[2];
    Leaf leaf = fetch_leaf(corner_names[0].x);
    rect = leaf.rect;
    normal = normalize(place_normal(leaf, fetch_plane(corner_names[0].y + FACE_TEXELS * uint(gl_PrimitiveIDIn)).xyz)) *
             ((leaf.about.w & LEAF_CUTTER) != 0u ? -1.0 : 1.0);
    bool front = dot(normal, vec3(a.xy * settings.convergence, divisor(a.z))) < 0.0;
    attach(a, b, c, front);
    attach(b, c, a, front);
    attach(c, a, b, front);
}
