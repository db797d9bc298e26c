/* The geometry passes of coherent layer peeling (Carr, Mech and Miller, "Coherent Layer Peeling for
 * Transparent High-Depth-Complexity Scenes", sections 5 and 6). The depth and stencil tests, which see
 * fragments in the order of their triangles, do the work: src/render/gl/coherent.c sets them.
 *
 * Depths here are those of map_depth(), and 1 is none. */

layout(binding = 3) uniform sampler2D first_found; /* r: the nearest drawn before the nearest of all */
layout(binding = 4) uniform sampler2D break_found; /* the nearest that breaks the sorted run after that */

layout(location = 0) out vec4 found;

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    uint index = pixel_index(pixel);
    Window window = pixel_window(index);
    if (is_finished(window))
        discard;
    SvWalkCrossing crossing;
    if (!find_crossing(crossing) || !is_beyond_start(crossing, pixel))
        discard;
    float depth = map_depth(crossing.near);
    if (depth <= window.passed.x)
        discard;

#if WITH_FIND_FIRST
    gl_FragDepth = depth;
    found = vec4(1.0, 1.0, 1.0, depth);
#elif WITH_FIND_BREAK
    if (depth >= texelFetch(first_found, pixel, 0).r)
        discard;
    gl_FragDepth = depth;
#else
    if (depth > min(texelFetch(first_found, pixel, 0).r, texelFetch(break_found, pixel, 0).r))
        discard;
    hold_put(index, crossing, FACE_NUMBER);
#endif
}
