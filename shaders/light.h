/* The light rig, which follows the camera, and the hatching of caps, wires and slices. It follows common.h.
 */
#ifndef SV_LIGHT_H
#define SV_LIGHT_H

/* These take a unit normal in camera space that faces the eye, so its t is negative. A channel of the lit
 * surface is its sRGB colour times sv_light(), plus sv_gloss(). */

/* A key light above the left shoulder, a fill from the right and a sky, placed so that the three faces of a
 * box differ clearly from every usual direction and none is black. */
SV_FUNCTION real sv_light(real x, real y, real t)
{
    real key = sv_max(x * -0.42f + y * 0.46f + t * -0.782f, sv_real(0.0f));
    real fill = sv_max(x * 0.80f + y * -0.10f + t * -0.592f, sv_real(0.0f));
    return 0.45f + 0.07f * y + 0.55f * key + 0.18f * fill;
}

/* A broad, faint highlight of the key light: enough to show curvature without burning out a flat face. */
SV_FUNCTION real sv_gloss(real x, real y, real t)
{
    real gloss = sv_max(x * -0.27f + y * 0.33f + t * -0.904f, sv_real(0.0f));
    gloss = gloss * gloss;
    gloss = gloss * gloss;
    gloss = gloss * gloss;
    gloss = gloss * gloss;
    return 0.13f * gloss * gloss;
}

/* How much of a pixel a cap's hatching covers. x and y are the pixel's centre in the whole picture, and
 * `scale` is SvPass.scale. `slant` is 1 or -1, so that the caps of neighbouring planes differ. */
SV_FUNCTION real sv_hatch(real x, real y, real slant, real scale)
{
    real period = 11.0f * scale;
    real phase = (x + slant * y) / period;
    real away = sv_abs(phase - sv_floor(phase) - 0.5f) * period * 0.7071f;
    return sv_min(sv_max(0.5f * scale + 0.5f - away, sv_real(0.0f)), sv_real(1.0f));
}

/* What multiplies the colour of a cap, which has no gloss. It is lit more evenly than a face. */
SV_FUNCTION real sv_cap_light(real light, real hatch)
{
    return (0.52f + 0.42f * light) * (1.0f - 0.45f * hatch);
}

/* The drawing styles fill with white, and with this grey on caps. */
SV_FUNCTION real sv_cap_ink(real hatch)
{
    return 1.0f - 0.85f * hatch;
}

/* How much of a pixel a wire covers, at this distance in pixels from its edge. */
SV_FUNCTION real sv_wire_cover(real distance, real scale)
{
    return sv_min(sv_max(0.5f * scale + 0.5f - distance, sv_real(0.0f)), sv_real(1.0f));
}

/* The last of `count` slices below a height, at which slice i is at i. It is -1 below them all. */
SV_FUNCTION real sv_slice_below(real height, real count)
{
    return sv_floor(sv_min(sv_max(height, sv_real(-0.5f)), count - 0.5f));
}

/* The stack is about as dense with any count, and lighter towards its top so that the slices differ. */
SV_FUNCTION real sv_slice_opacity(real count)
{
    return sv_min(7.0f / count, sv_real(0.45f));
}

SV_FUNCTION real sv_slice_light(real slice, real count)
{
    return 0.45f + 0.55f * (slice + 1.0f) / count;
}

/* Slices of one opacity, whose light changes evenly, blend in closed form: to one coat with the light of
 * their mean, each weighted by how much of it shows. This is that mean for a ray that goes from above slice
 * `from` to above slice `to`. `clear` is the share of the light that passes them all. */
SV_FUNCTION real sv_mean_slice(real from, real to, real opacity, real clear)
{
    real count = sv_abs(to - from), tiny = sv_real(1e-6f);
    real passed = (1.0f - opacity) / sv_max(opacity, tiny) - count * clear / sv_max(1.0f - clear, tiny);
    return from + 0.5f +
           (to - from) / sv_max(count, tiny) * (0.5f + sv_min(sv_max(passed, sv_real(0.0f)), count));
}

#endif
