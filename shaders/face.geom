/* Sends each triangle to the fragment shader whole, on a triangle that is a little larger.
 *
 * A rasteriser snaps vertices to a grid, so near an edge it would give a pixel a face that its ray misses, at
 * the depth of that face's plane: a sliver along every flush edge. Here it only proposes pixels, and
 * face.glsl decides. */

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

in vec3 corner_point[];
in uvec2 corner_names[];

/* The corners' w holds the tolerance, the least depth and the greatest. */
invariant flat out vec4 face_a, face_b, face_c, face_plane;
invariant flat out vec4 face_view; /* pixel_offset(), the pixel size and the convergence, at hand for every fragment */
flat out uvec4 face_names;  /* node, face, a number that no other face has, flags */
flat out mat3 face_normals; /* for shading, at the corners */
out float gl_ClipDistance[4];

/* Twice the 1/256 pixel that a vertex may be snapped by, and float rounding for each pixel of distance. */
const float MARGIN = 1.0 / 128.0, MARGIN_GROWTH = 1e-6;

/* A triangle that holds everything within `margin` of a, b and c. */
mat3x2 enlarge(vec2 a, vec2 b, vec2 c, float margin)
{
    vec3 sides = vec3(distance(b, c), distance(c, a), distance(a, b));
    float perimeter = sides.x + sides.y + sides.z;
    float turn = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
    if (abs(turn) > 2.0 * margin * perimeter) {
        vec2 incentre = a + ((b - a) * sides.y + (c - a) * sides.z) / perimeter;
        return mat3x2(a, b, c) + mat3x2(a - incentre, b - incentre, c - incentre) * (margin * perimeter / abs(turn));
    }

    /* A sliver's corners would fly off, so cover the rectangle on its longest side. */
    float longest = max(max(sides.x, sides.y), sides.z);
    vec2 from = longest == sides.x ? b : longest == sides.y ? c : a;
    vec2 to = longest == sides.x ? c : longest == sides.y ? a : b;
    vec2 along = longest > 0.0 ? (to - from) / longest : vec2(1.0, 0.0);
    vec2 up = vec2(-along.y, along.x) * (turn < 0.0 ? -1.0 : 1.0);
    float height = abs(turn) / max(longest, margin) + 2.0 * margin;
    vec2 foot = 0.5 * (from + to) - up * margin;
    along *= longest + 2.0 * margin;
    return mat3x2(foot - along, foot + along, foot + up * 2.0 * height);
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

/* The triangle to rasterise, in the tile's pixels. Returns false if no ray can cross the face. */
bool propose(vec3 a, vec3 b, vec3 c, out mat3x2 corners)
{
    vec2 pa = project(a), pb = project(b), pc = project(c);
    vec2 low = min(min(pa, pb), pc), high = max(max(pa, pb), pc);
    vec2 reach = max(abs(low), abs(high)) + picture_middle;
    float margin = MARGIN + MARGIN_GROWTH * max(reach.x, reach.y);
    bool projects = divisor(min(min(a.z, b.z), c.z)) >= 1e-5 && margin < 1.0;
    bool between_pixels = projects && any(equal(floor(low - margin + 0.5), floor(high + margin + 0.5)));
    corners = projects ? enlarge(pa, pb, pc, margin) : mat3x2(0.0, 0.0, 2.0 * tile.size.x, 0.0, 0.0, 2.0 * tile.size.y);
    return max(max(a.z, b.z), c.z) >= settings.near && !is_beside_tile(a, b, c) && !between_pixels;
}

/* The depth for the early test at a corner: never beyond where a crossing of the face begins. It is that of the
 * plane, moved towards the eye by all that could be wrong. A face that is nearly edge on is never rejected. */
float early_depth(vec2 corner, vec4 plane, float tolerance, float nearest)
{
    vec2 ray = (corner - 0.5 + pixel_offset() + NUDGE) * vec2(settings.pixel_size, -settings.pixel_size);
    float steepness = plane.z + settings.convergence * plane.w;
    float error = 2.0 * (tolerance + SV_FLOAT_TOLERANCE * 4.0 * settings.reach) / divisor(nearest) + 0.05 * settings.pixel_size;
    float depth = raster_depth((plane.w - dot(plane.xy, ray)) / steepness - error / abs(steepness));
    return abs(steepness) < 0.05 || divisor(nearest) < 0.05 ? -1.0 : depth - 1e-4;
}

void main()
{
    vec3 a = corner_point[0], b = corner_point[1], c = corner_point[2];
    mat3x2 corners;
    if (!propose(a, b, c, corners))
        return;

    uint face = corner_names[0].y + (SORTED_TRIANGLES ? 0u : FACE_TEXELS * uint(gl_PrimitiveIDIn));
    Leaf leaf = fetch_leaf(corner_names[0].x);
    vec4 own_plane = fetch_plane(face);
    vec3 scaled = place_normal(leaf, own_plane.xyz);
    precise float shrink = 1.0 / sqrt(exact_dot(scaled, scaled));
    precise vec3 normal = scaled * shrink;
    precise vec4 plane = vec4(normal, own_plane.w * shrink + exact_dot(normal, last_column(leaf.points)));
    bool faces_away = dot(normal, vec3(a.xy * settings.convergence, divisor(a.z))) > 0.01 * divisor(a.z);
    if ((faces_away && (leaf.about.w & LEAF_FRONTS_ONLY) != 0u) || leaf.rect.x >= leaf.rect.z)
        return;

    vec3 world_normal = apply_rows(mat3x4(world_axes[0], world_axes[1], world_axes[2]), normal);
    precise float tolerance = exact_dot(abs(world_normal), last_column(leaf.normals)) + uintBitsToFloat(leaf.about.x);
    float nearest = min(min(a.z, b.z), c.z), furthest = max(max(a.z, b.z), c.z);
    mat3 normals = transpose(mat3(leaf.normals)) * fetch_shading_normals(face) * shrink;
    for (int i = 0; i < 3; i++) {
        face_a = vec4(a, tolerance);
        face_b = vec4(b, nearest);
        face_c = vec4(c, furthest);
        face_plane = plane;
        face_view = vec4(pixel_offset(), settings.pixel_size, settings.convergence);
        face_names = uvec4(leaf.about.y, face, leaf.about.z + face, leaf.about.w | (tile.counting_at_near ? LEAF_COUNTED_AT_NEAR : 0u));
        face_normals = normals;
        gl_Position = clip_position(corners[i]);
        if (EARLY_DEPTH)
            gl_Position.z = 2.0 * early_depth(corners[i], plane, tolerance, nearest) - 1.0;

        /* The sides lie between pixels, so a ray gets all of a leaf's crossings or none. */
        vec2 pixels = corners[i] + vec2(tile.origin);
        vec4 inside = vec4(pixels - leaf.rect.xy, leaf.rect.zw - pixels);
        gl_ClipDistance = float[4](inside.x, inside.y, inside.z, inside.w);
        EmitVertex();
    }
}
