/* With SLICES, the walk that follows takes what slices.frag has blended, in place of working the slices out. A round
 * closes one layer, so all of that goes to the first stretch that it asks about. */
#if WITH_SLICES

layout(binding = 17) uniform sampler2D blended_slices;

bool has_taken_slices = false;

SvTint take_slices()
{
    vec4 blended = has_taken_slices ? vec4(0.0) : texelFetch(blended_slices, ivec2(gl_FragCoord.xy), 0);
    has_taken_slices = true;
    return SvTint(blended.r, blended.g, blended.b, blended.a);
}

#define sv_paint_slices(host, ray, medium, from, to) take_slices()

#endif
