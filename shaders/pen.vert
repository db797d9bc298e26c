/* A triangle about each press of the pen. */

layout(binding = 9) uniform usamplerBuffer listed_presses;

flat out ivec2 press;
flat out float width;

void main()
{
    uvec2 listed = texelFetch(listed_presses, gl_VertexID / 3).xy;
    press = ivec2(listed.x, listed.y & ((1u << PRESS_KIND_SHIFT) - 1u));
    width = line_width(int(listed.y >> PRESS_KIND_SHIFT));

    int corner = gl_VertexID % 3;
    vec2 direction = corner == 0 ? vec2(0.0, 2.0) : vec2(corner == 1 ? 1.74 : -1.74, -1.0);
    gl_Position = clip_position(vec2(press) / 256.0 + direction * (0.5 * max(width, 1.0) + 0.51));
}
