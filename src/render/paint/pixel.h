/* Arithmetic on premultiplied pixels, two channels at a time. */
#pragma once

#include "model/view.h"
#include "render/frame.h"

#define SV_ALPHA_SHIFT (G_BYTE_ORDER == G_LITTLE_ENDIAN ? 24 : 0)

static inline unsigned sv_pixel_alpha(SvPixel pixel)
{
    return pixel >> SV_ALPHA_SHIFT & 255;
}

static inline SvPixel sv_pixel_from_colour(SvColour colour)
{
    const double alpha = CLAMP(colour.alpha, 0, 1), channels[4] = {colour.red, colour.green, colour.blue, 1};
    SvPixel pixel = 0;
    for (int i = 0; i < 4; i++)
        pixel |= (SvPixel)(CLAMP(channels[i], 0, 1) * alpha * 255 + 0.5) << (8 * i);
    return GUINT32_TO_LE(pixel);
}

/* Every channel times `share` / 255, rounded. It serves for one pixel and for a vector of them. */
#define SV_PIXEL_FADE(pixel, share)                                                                          \
    __extension__({                                                                                          \
        const __auto_type even_ = ((pixel)&0x00ff00ffU) * (share) + 0x00800080U;                             \
        const __auto_type odd_ = ((pixel) >> 8 & 0x00ff00ffU) * (share) + 0x00800080U;                       \
        ((even_ + (even_ >> 8 & 0x00ff00ffU)) >> 8 & 0x00ff00ffU) |                                          \
            ((odd_ + (odd_ >> 8 & 0x00ff00ffU)) & 0xff00ff00U);                                              \
    })

static inline SvPixel sv_pixel_fade(SvPixel pixel, unsigned share)
{
    return SV_PIXEL_FADE(pixel, share);
}

static inline SvPixel sv_pixel_over(SvPixel upper, SvPixel lower)
{
    return upper + sv_pixel_fade(lower, 255 - sv_pixel_alpha(upper));
}

/* The colour times `share` / 255, with the same alpha. */
#define SV_PIXEL_DARKEN(pixel, share)                                                                        \
    ((SV_PIXEL_FADE(pixel, share) & ~(255U << SV_ALPHA_SHIFT)) | ((pixel)&255U << SV_ALPHA_SHIFT))
