/* The light rig, which follows the camera, and the hatching of caps. It follows common.h. */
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

#endif
