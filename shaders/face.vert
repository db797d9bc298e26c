/* Sends each triangle to the fragment shader whole, on a triangle that is a little larger.
 *
 * A rasteriser snaps vertices to a grid, so near an edge it would give a pixel a face that its ray misses, at
 * the depth of that face's plane: a sliver along every flush edge. Here it only proposes pixels, and
 * face.glsl decides. */

#if WITH_SORTED_TRIANGLES
layout(binding = 2) uniform usamplerBuffer order; /* a leaf's slot, and a triangle */
#else
layout(location = 0) in mat3x4 leaf_points;
layout(location = 3) in mat3x4 leaf_normals;
layout(location = 6) in vec4 leaf_rect;
layout(location = 7) in uvec4 leaf_about;
#endif

flat out vec4 face_a, face_b, face_c; /* corners; w holds the tolerance, the least depth and the greatest */
flat out vec4 face_plane;
flat out uvec4 face_names; /* node, triangle, a number that no other face has, flags */
flat out vec4 face_view;   /* pixel_offset(), the pixel size and the convergence, at hand for every fragment */
flat out mat3 face_normals; /* for shading, at the corners */
out float gl_ClipDistance[4];

const vec4 NOWHERE = vec4(2.0, 2.0, 2.0, 1.0);

/* Twice the 1/256 pixel that a vertex may be snapped by, and float rounding for each pixel of distance. */
const float MARGIN = 1.0 / 128.0, MARGIN_GROWTH = 1e-6;

/* A corner of a triangle that holds everything within `margin` of a, b and c. */
vec2 enlarge(vec2 a, vec2 b, vec2 c, float margin, int corner)
{
    vec3 sides = vec3(distance(b, c), distance(c, a), distance(a, b));
    float perimeter = sides.x + sides.y + sides.z;
    float turn = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    if (abs(turn) > 2.0 * margin * perimeter) {
        vec2 incentre = a + ((b - a) * sides.y + (c - a) * sides.z) / perimeter;
        vec2 point = corner == 0 ? a : corner == 1 ? b : c;
        return point + (point - incentre) * (margin * perimeter / abs(turn));
    }

    /* A sliver's corners would fly off, so cover the rectangle on its longest side. */
    float longest = max(max(sides.x, sides.y), sides.z);
    vec2 from = longest == sides.x ? b : longest == sides.y ? c : a;
    vec2 to = longest == sides.x ? c : longest == sides.y ? a : b;
    vec2 along = longest > 0.0 ? (to - from) / longest : vec2(1.0, 0.0);
    vec2 up = vec2(-along.y, along.x) * (turn < 0.0 ? -1.0 : 1.0);
    float height = abs(turn) / max(longest, margin) + 2.0 * margin;
    vec2 foot = 0.5 * (from + to) - up * margin;
    return corner == 2 ? foot + up * 2.0 * height : foot + along * (longest + 2.0 * margin) * float(2 * corner - 1);
}

/* Whether three points all lie beyond one side of the tile's frustum. It holds behind the eye too. */
bool is_beside_tile(vec3 a, vec3 b, vec3 c)
{
    vec3 divisors = vec3(divisor(a.z), divisor(b.z), divisor(c.z));
    vec3 xs = vec3(a.x, b.x, c.x), ys = vec3(a.y, b.y, c.y);
    vec2 first = pixel_ray(ivec2(-1)), last = pixel_ray(tile.size);
    return all(lessThan(xs, first.x * divisors)) || all(greaterThan(xs, last.x * divisors)) ||
           all(greaterThan(ys, first.y * divisors)) || all(lessThan(ys, last.y * divisors));
}

vec4 position(vec3 a, vec3 b, vec3 c, int corner)
{
    if (max(max(a.z, b.z), c.z) < settings.near || is_beside_tile(a, b, c))
        return NOWHERE;
    vec2 pa = project(a), pb = project(b), pc = project(c);
    vec2 low = min(min(pa, pb), pc), high = max(max(pa, pb), pc);
    vec2 reach = max(abs(low), abs(high)) + picture_middle;
    float margin = MARGIN + MARGIN_GROWTH * max(reach.x, reach.y);
    if (divisor(min(min(a.z, b.z), c.z)) < 1e-5 || !(margin < 1.0))
        return cover_position(corner);
    if (any(equal(floor(low - margin + 0.5), floor(high + margin + 0.5))))
        return NOWHERE; /* between two rows or two columns of pixel centres */
    return clip_position(enlarge(pa, pb, pc, margin, corner));
}

void main()
{
    int corner = gl_VertexID % 3;
#if WITH_SORTED_TRIANGLES
    uvec2 entry = texelFetch(order, gl_VertexID / 3).xy;
    Leaf leaf = fetch_leaf(entry.x);
    uint triangle = entry.y;
#else
    Leaf leaf = Leaf(leaf_points, leaf_normals, leaf_rect, leaf_about);
    uint triangle = uint(gl_VertexID / 3);
#endif
    uvec4 corners[3] = {triangle_texel(triangle, 0), triangle_texel(triangle, 1), triangle_texel(triangle, 2)};
    vec3 a = place_corner(leaf, corners[0]), b = place_corner(leaf, corners[1]), c = place_corner(leaf, corners[2]);

    vec4 plane = uintBitsToFloat(triangle_texel(triangle, 3));
    vec3 normal = place_normal(leaf, plane.xyz);
    float shrink = 1.0 / length(normal);
    normal *= shrink;
    face_plane = vec4(normal, plane.w * shrink + dot(normal, transpose(leaf.points)[3]));
    for (int i = 0; i < 3; i++)
        face_normals[i] = place_normal(leaf, unpack_normal(corners[i].w)) * shrink;

    vec3 world_normal = normal * mat3(world_axes[0].xyz, world_axes[1].xyz, world_axes[2].xyz);
    face_a = vec4(a, dot(abs(world_normal), transpose(leaf.normals)[3]) + uintBitsToFloat(leaf.about.x));
    face_view = vec4(pixel_offset(), settings.pixel_size, settings.convergence);
    face_b = vec4(b, min(min(a.z, b.z), c.z));
    face_c = vec4(c, max(max(a.z, b.z), c.z));
    face_names = uvec4(leaf.about.y, triangle, leaf.about.z + triangle, leaf.about.w | (tile.counting_at_near ? LEAF_COUNTED_AT_NEAR : 0u));

    float facing = dot(normal, vec3(a.xy * settings.convergence, divisor(a.z)));
    bool needless = (leaf.about.w & LEAF_FRONTS_ONLY) != 0u && facing > 0.01 * divisor(a.z);
    gl_Position = needless || leaf.rect.x >= leaf.rect.z ? NOWHERE : position(a, b, c, corner);

    /* The sides lie between pixels, so a ray gets all of a leaf's crossings or none. */
    vec2 pixels = (gl_Position.xy + 1.0) * 0.5 * vec2(tile.size) + vec2(tile.origin);
    vec4 inside = vec4(pixels - leaf.rect.xy, leaf.rect.zw - pixels);
    gl_ClipDistance = float[4](inside.x, inside.y, inside.z, inside.w);
}
