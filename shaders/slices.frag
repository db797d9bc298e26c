/* Hybrid layer peeling (Carr, Mech and Miller, "Coherent Layer Peeling for Transparent High-Depth-Complexity
 * Scenes", algorithm 1): slices are never peeled. Each round draws them all in order, and blends those that lie
 * between the last layer and the one in hand, where that stretch is in the solid. */

layout(std430, binding = 1) readonly buffer Walks { SvWalk walks[]; };

flat in int slice;

layout(location = 0) out vec4 tint;

/* A slice is lit alike from every side. */
SvSpot sv_host_spot(SvHost host, SvWalkRay ray, uint node, uint triangle)
{
    return sv_plane_spot(host, ray, SvTriple(0.0, 0.0, -1.0), node);
}

bool lies_between(vec2 ray, float from, float to)
{
    float across = settings.slices.x * ray.x + settings.slices.y * ray.y;
    vec2 heights = across - settings.slices.offset + sv_facing(across, settings.slices.t, settings.convergence) * vec2(from, to);
    return from < to && (heights.x < float(slice)) != (heights.y < float(slice));
}

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    uint index = pixel_index(pixel);
    Window window = pixel_window(index);
    if (!lies_between(pixel_ray(pixel), window.passed.x, window.layers.x))
        discard;

    float from = window.passed.x, to = -SV_FAR;
    for (Scan scan = hold_scan(index); scan.remaining != 0u; hold_next(scan))
        to = max(to, held_crossing(scan.place).near);
    SvWalkRay ray = walk_ray(pixel);
    SvMedium medium = walks[index].medium;
    if (!sv_is_solid(medium) || !(lies_between(vec2(ray.u, ray.v), max(from, ray.opening.far), min(to, ray.closing.near)) ||
                                  lies_between(vec2(ray.u, ray.v), max(from, ray.reopening.far), to)))
        discard;
    SvTint painted = sv_paint_slice(HOST, medium, slice);
    tint = vec4(painted.red, painted.green, painted.blue, painted.alpha);
}
