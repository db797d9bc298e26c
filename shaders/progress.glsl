/* How far each pixel has got, for the methods that walk in several passes. */

/* Crossings that start no later than `passed.x`, or end no earlier than `passed.y`, have been peeled. The
 * layers in hand end at `layers.x` and start at `layers.y`. */
struct Window {
    vec2 passed, layers;
    uvec4 numbers; /* for each of those layers, the range of its faces' numbers that is still to be peeled */
};

layout(rgba32ui, binding = 3) uniform uimageBuffer windows;

const uvec4 ALL_NUMBERS = uvec4(0u, SV_NONE, 0u, SV_NONE);
const Window UNTOUCHED = Window(vec2(-SV_FAR, SV_FAR), vec2(-SV_FAR, SV_FAR), ALL_NUMBERS);
const Window FINISHED = Window(vec2(SV_FAR, -SV_FAR), vec2(SV_FAR, -SV_FAR), ALL_NUMBERS);

Window pixel_window(uint pixel)
{
    if (tile.round == 0u)
        return UNTOUCHED;
    vec4 depths = uintBitsToFloat(imageLoad(windows, int(pixel) * 2));
    return Window(depths.xy, depths.zw, imageLoad(windows, int(pixel) * 2 + 1));
}

void keep_window(uint pixel, Window window)
{
    imageStore(windows, int(pixel) * 2, floatBitsToUint(vec4(window.passed, window.layers)));
    imageStore(windows, int(pixel) * 2 + 1, window.numbers);
}

bool is_finished(Window window)
{
    return window.passed.x == SV_FAR;
}

SvWalkRay walk_ray(ivec2 pixel)
{
    vec2 centre = vec2(pixel + tile.origin) + 0.5, ray = pixel_ray(pixel);
    return sv_walk_ray(HOST, centre.x, centre.y, ray.x, ray.y);
}

/* Peeling starts where the sections first keep the ray, from the winding numbers that count.frag finds. */
bool is_beyond_start(SvWalkCrossing crossing, ivec2 pixel)
{
    return crossing.far >= walk_ray(pixel).opening.near;
}
