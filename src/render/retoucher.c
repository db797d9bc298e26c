#include "render/retoucher.h"

#include "render/damage.h"

GBytes *sv_retoucher_paint(SvRetoucher *retoucher, SvPainter *painter, const SvPicture *picture,
                           GError **error)
{
    const size_t count = (size_t)picture->width * picture->height, size = count * sizeof(SvPixel);
    const SvRect area = retoucher->pixels ? sv_picture_damage(&retoucher->picture, picture)
                                          : (SvRect){0, 0, picture->width, picture->height};
    const double share = (double)sv_rect_width(area) * sv_rect_height(area) / (double)count;

    /* Whoever got the last pixels may still be showing them. */
    g_autofree SvPixel *pixels =
        share < 1 ? g_memdup2(g_bytes_get_data(retoucher->pixels, NULL), size) : g_malloc(size);
    if (share > 0 &&
        !sv_painter_paint_rect(painter, picture, area, pixels + (size_t)area.y0 * picture->width, error))
        return NULL;

    SvRetoucher next = {*picture, g_bytes_new_take(g_steal_pointer(&pixels), size), share};
    sv_scene_ref(picture->scene);
    if (picture->selection)
        sv_scene_ref(picture->selection);
    sv_retoucher_clear(retoucher);
    *retoucher = next;
    return g_bytes_ref(next.pixels);
}

void sv_retoucher_clear(SvRetoucher *retoucher)
{
    if (!retoucher->pixels)
        return;
    g_bytes_unref(retoucher->pixels);
    sv_scene_unref((SvScene *)retoucher->picture.scene);
    if (retoucher->picture.selection)
        sv_scene_unref((SvScene *)retoucher->picture.selection);
    *retoucher = (SvRetoucher){0};
}
