/* The geometry passes of peeling (Vasilakis and Fudos, "Depth-fighting Aware Methods for Multi-fragment
 * Rendering"). COUNT and PUT give the layers in hand to the hold, and SEEK finds the layers after them.
 *
 * A depth test would need depths between 0 and 1, and there is only one. As in dual depth peeling, MIN
 * blending into a float target does its job for both ends. */

#if WITH_EARLY_DEPTH
layout(early_fragment_tests) in;
#endif

layout(location = 0) out vec2 next_layers;

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    uint index = pixel_index(pixel);
    Window window = pixel_window(index);
    if (is_finished(window))
        discard;
    SvWalkCrossing crossing;
    if (!find_crossing(crossing) || SV_IS_PASSED(crossing.near, window.passed.x) || crossing.far >= window.passed.y)
        discard;
    if (!is_beyond_start(crossing, pixel))
        discard;

    bool front = SV_IS_PASSED(crossing.near, window.layers.x);
    bool in_hand = front || crossing.far >= window.layers.y;
    uvec2 numbers = front ? window.numbers.xy : window.numbers.zw;
    if (in_hand && (HOLD != HOLD_PAIR || (FACE_NUMBER >= numbers.x && FACE_NUMBER <= numbers.y))) {
#if WITH_COUNT
        hold_count(cell_index(index, front ? 0 : 1), FACE_NUMBER);
#elif WITH_PUT
        hold_put(cell_index(index, front ? 0 : 1), crossing, FACE_NUMBER);
#endif
    }

#if WITH_SEEK
    if (in_hand)
        discard;
    next_layers = vec2(crossing.far, CELLS == 2 ? -crossing.near : SV_FAR);
#endif
}
