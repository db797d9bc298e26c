/* Passes the pixels that are undecided and have still to peel some of a box. An occlusion query on it lets the
 * GPU skip the box's leaves, or the whole round. With EARLY_DEPTH it writes where the layer in hand ends. */

layout(location = 0) uniform vec2 box; /* its least depth and its greatest */

void main()
{
    Window window = pixel_window(pixel_index(ivec2(gl_FragCoord.xy)));
#if WITH_EARLY_DEPTH
    gl_FragDepth = is_finished(window) ? 0.0 : raster_depth(window.layers.x / divisor(window.layers.x));
#else
    if (is_finished(window) || box.y < window.layers.x || box.x > window.layers.y || status.trouble != 0u)
        discard;
#endif
}
