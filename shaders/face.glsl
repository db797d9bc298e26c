/* A fragment of face.geom as a crossing. The edge test is that of Woop, Benthin and Wald, "Watertight
 * Ray/Triangle Intersection": the two triangles of an edge get exactly opposite values. */

flat in vec4 face_a, face_b, face_c;
flat in vec4 face_plane;
flat in uvec4 face_names;
flat in vec4 face_view;
flat in mat3 face_normals;

#define FACE_NUMBER face_names.z

/* A ray exactly on an edge counts as moved a little, first right and then up. */
float edge_side(vec2 from, vec2 to)
{
    float weight = edge_weight(from, to);
    return weight != 0.0 ? weight : from.y != to.y ? from.y - to.y : to.x - from.x;
}

/* The walk can shade from this alone, which is much cheaper than fetching the triangle again. */
uint shading_normal(vec2 a, vec2 b, vec2 c, float facing)
{
    vec3 weights = abs(vec3(edge_weight(b, c), edge_weight(c, a), edge_weight(a, b))) + 1e-30;
    vec3 normal = face_normals * (weights * (1.0 / (weights.x + weights.y + weights.z))) + face_plane.xyz * 1e-3;
    return pack_normal(normal * ((facing > 0.0 ? -1.0 : 1.0) * inversesqrt(dot(normal, normal))));
}

/* Returns false if the pixel's ray does not cross the face beyond the near plane. */
bool find_crossing(out SvWalkCrossing crossing)
{
    vec2 ray = pixel_ray(ivec2(gl_FragCoord.xy), face_view.xy, face_view.z);
    vec2 a = beside_ray(face_a.xyz, ray, face_view.w), b = beside_ray(face_b.xyz, ray, face_view.w), c = beside_ray(face_c.xyz, ray, face_view.w);
    vec3 sides = vec3(edge_side(b, c), edge_side(c, a), edge_side(a, b));
    bool anticlockwise = all(greaterThan(sides, vec3(0.0)));

    /* Seen edge on, a plane tells nothing of the depth, but the corners still do. */
    precise float across = face_plane.x * ray.x + face_plane.y * ray.y;
    precise float facing = sv_facing(across, face_plane.z, face_view.w);
    facing = abs(facing) < 1e-20 ? 1e-20 : facing;
    precise float depth = clamp(sv_crossing_depth(across, face_plane.w, facing), face_b.w, face_c.w);
    precise float tolerance = sv_crossing_slack(face_a.w, abs(ray.x) + abs(ray.y), depth, 1.0);
    precise float slack = min(tolerance / abs(facing), face_c.w - face_b.w + 4.0 * tolerance);
    precise vec2 interval = depth + vec2(-slack, slack);

    bool mirrored = (face_names.w & LEAF_MIRRORED) != 0u;
    crossing = SvWalkCrossing(interval.x, interval.y, face_names.x, CARRIES_NORMALS ? shading_normal(a, b, c, facing) : face_names.y, anticlockwise != mirrored ? 1 : -1);
    return (anticlockwise || all(lessThan(sides, vec3(0.0)))) && depth >= settings.near;
}
