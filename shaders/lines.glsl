/* What the passes that draw feature lines share: the resolved surface, and how it passes from pixel to pixel.
 *
 * A line is found where it crosses the step from a pixel's centre to the next one right or down, and is then
 * inked with a round pen, which keeps its width uniform and its joints whole. */

/* Beside the values of SvLineKind, which the engine defines. */
#define NO_LINE (-1)

layout(std140, binding = 2) uniform Lines
{
    vec4 widths[2];
    vec2 ridge, valley; /* the cosine and sine of each threshold */
    float intersection_cosine, smooth_chord; /* as in SvMarker */
    uint quads; /* a bit for each kind of line that fins.geom is to draw */
    bool traps;
}
lines;

layout(binding = 5) uniform sampler2D resolved_depths;
layout(binding = 6) uniform usampler2D resolved_normals;
layout(binding = 7) uniform usampler2D resolved_leaves;

/* A press of the pen is x and y in 256ths of a pixel from the tile's corner, with the kind above y. */
#define PRESS_KIND_SHIFT 28

float line_width(int kind)
{
    return lines.widths[kind >> 2][kind & 3];
}

bool uses_quads(int kind)
{
    return (lines.quads >> kind & 1u) != 0u;
}

/* Where a pixel's ray first enters the solid. */
struct Hit {
    bool found;
    vec3 point, normal;
    vec3 sight; /* the ray's direction, with a t of 1 */
    uint leaf;
};

Hit resolved_hit(ivec2 pixel)
{
    float depth = texelFetch(resolved_depths, pixel, 0).x;
    vec2 ray = pixel_ray(pixel);
    return Hit(depth > 0.0, vec3(ray * divisor(depth - settings.distance), depth - settings.distance),
               unpack_normal(texelFetch(resolved_normals, pixel, 0).x) / 511.0,
               vec3(ray * settings.convergence, 1.0), texelFetch(resolved_leaves, pixel, 0).x);
}

/* The paper's second depth buffer: how far a point is in front of a hit's plane, in thicknesses of a shell
 * that is `pixels` thick and as much again as rounding needs. Between -1 and 1 it is trapped. */
float shell_height(Hit hit, vec3 point, float pixels)
{
    float thickness = pixels * settings.pixel_size * divisor(point.z) + SV_NORMAL_ERROR * abs(point.z - hit.point.z) +
                      SV_DEPTH_ERROR * (point.z + settings.distance);
    return dot(hit.normal, point - hit.point) / thickness;
}

/* Between bent faces, facets too small to be seen explain more of a step than between parallel ones. */
float shell_pixels(vec3 normal, vec3 other)
{
    return dot(normal, other) > SV_FLAT_COSINE ? SV_FLAT_STEP : SV_BENT_STEP;
}

bool is_in_front(Hit hit, Hit other)
{
    return hit.found && (!other.found || hit.point.z < other.point.z);
}
