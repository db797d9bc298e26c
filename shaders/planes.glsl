/* The code of a region (src/render/gl/seek/region.c), and the faces of convex leaves in it. A face is a texel with
 * its plane, and one with its tolerance and the place of its shading. */

layout(binding = 16) uniform usamplerBuffer code;
layout(location = 0) uniform ivec2 region; /* where its code starts, and its shadings */

/* In place of a triangle, this plus where a face is in the code. */
#define PLANE_FACE 0x80000000u

uvec4 code_texel(uint place)
{
    return texelFetch(code, region.x + int(place));
}

/* Returns the depth, and how the plane faces the ray. Along the ray, a plane counts as facing away. */
vec2 cross_plane(vec4 plane, vec2 ray)
{
    precise float across = plane.x * ray.x + plane.y * ray.y;
    float facing = sv_facing(across, plane.z, settings.convergence);
    facing = abs(facing) < 1e-20 ? 1e-20 : facing;
    return vec2(sv_crossing_depth(across, plane.w, facing), facing);
}

/* The rows of the map from a point of a face to its shading normal, which is not of unit length. */
mat3x4 shading_map(uint face)
{
    int rows = region.y + int(code_texel(face + 1u).y);
    return mat3x4(uintBitsToFloat(texelFetch(code, rows)), uintBitsToFloat(texelFetch(code, rows + 1)), uintBitsToFloat(texelFetch(code, rows + 2)));
}

vec4 point_at(SvWalkRay ray, float depth)
{
    return vec4(vec2(ray.u, ray.v) * divisor(depth), depth, 1.0);
}

SvSpot plane_spot(SvWalkRay ray, uint node, uint face)
{
    vec4 plane = uintBitsToFloat(code_texel(face));
    vec2 crossing = cross_plane(plane, vec2(ray.u, ray.v));
    float side = crossing.y > 0.0 ? -1.0 : 1.0;
    vec3 normal = plane.xyz * side, shading = point_at(ray, crossing.x) * shading_map(face);
    shading *= side * inversesqrt(dot(shading, shading) + 1e-30);
    return SvSpot(SvTriple(normal.x, normal.y, normal.z), SvTriple(shading.x, shading.y, shading.z), SV_FAR, node, 0u);
}

uint plane_hint(SvWalkRay ray, uint face, float depth)
{
    mat3x4 map = shading_map(face);
    vec3 normal = uintBitsToFloat(code_texel(face).xyz);
    vec3 change = vec3(length(cross(map[0].xyz, normal)), length(cross(map[1].xyz, normal)), length(cross(map[2].xyz, normal)));
    return shading_hint(plane_spot(ray, 0u, face).shading) | turn_hint(length(change) / length(point_at(ray, depth) * map), depth);
}
