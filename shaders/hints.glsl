/* A sample's hint for the lines, as line-thresholds.h lays it out. */

vec3 vector(SvTriple from)
{
    return vec3(from.x, from.y, from.t);
}

uint shading_hint(SvTriple shading)
{
    return packSnorm4x8(vec4(vector(shading), 0.0));
}

/* How fast the shading normal turns along an edge. */
float edge_curvature(SvTriple from, SvTriple to, SvTriple from_normal, SvTriple to_normal)
{
    return distance(normalize(vector(from_normal)), normalize(vector(to_normal))) / max(distance(vector(from), vector(to)), 1e-30);
}

float face_curvature(SvWalkTriangle face)
{
    return length(vec3(edge_curvature(face.a, face.b, face.normal_a, face.normal_b), edge_curvature(face.b, face.c, face.normal_b, face.normal_c),
                       edge_curvature(face.c, face.a, face.normal_c, face.normal_a)));
}

uint turn_hint(float curvature, float depth)
{
    float turns = curvature * settings.pixel_size * divisor(depth) / SV_LEAST_TURN;
    return uint(min(ceil(log2(max(turns, 1.0))), float(SV_HINT_MOST_TURN))) << SV_HINT_TURN_SHIFT;
}

/* `step` is in pixels, with y up. */
uint cover_hint(SvWalkTriangle face, SvWalkRay ray, vec2 step, uint bit)
{
    vec2 beyond = vec2(ray.u, ray.v) + step * (1.0 + SV_COVER_MARGIN) * settings.pixel_size;
    vec2 a = beside_ray(vector(face.a), beyond), b = beside_ray(vector(face.b), beyond), c = beside_ray(vector(face.c), beyond);
    vec3 weights = vec3(edge_weight(a, b), edge_weight(b, c), edge_weight(c, a));
    return all(greaterThan(weights, vec3(0.0))) || all(lessThan(weights, vec3(0.0))) ? bit : 0u;
}

uint cover_hints(SvWalkTriangle face, SvWalkRay ray)
{
    return cover_hint(face, ray, vec2(1.0, 0.0), SV_HINT_COVERS_RIGHT) |
           cover_hint(face, ray, vec2(0.0, -1.0), SV_HINT_COVERS_BELOW) |
           cover_hint(face, ray, vec2(-1.0, 0.0), SV_HINT_COVERS_LEFT) | cover_hint(face, ray, vec2(0.0, 1.0), SV_HINT_COVERS_ABOVE);
}
