/* Paints the frames of a drag. It keeps the last picture, and paints again only where the next can differ. */
#pragma once

#include "render/picture.h"

/* It starts zeroed. */
typedef struct {
    SvPicture picture; /* it holds references to the scenes */
    GBytes *pixels;    /* NULL until a picture has been painted */
    double share;      /* of that picture's pixels, those that were painted for it */
} SvRetoucher;

/* Returns the whole picture's SvPixel, or NULL on failure. Clear the retoucher before changing the painter.
 */
GBytes *sv_retoucher_paint(SvRetoucher *retoucher, SvPainter *painter, const SvPicture *picture,
                           GError **error);

void sv_retoucher_clear(SvRetoucher *retoucher);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvRetoucher, sv_retoucher_clear)
