/* Four views on one sheet, laid out by third-angle projection: the top above the front, the right side beside
 * it, all three aligned and at one scale, and an isometric view in the spare corner. */
#pragma once

#include "render/picture.h"

enum {
    SV_VIEW_SHEET_LEAST_SIDE = 2
};

typedef struct SvViewSheet SvViewSheet;

/* `whole` gives everything but the viewpoint. Its scene is borrowed. */
SvViewSheet *sv_view_sheet_new(const SvPicture *whole);
void sv_view_sheet_free(SvViewSheet *sheet);

/* As sv_painter_paint(). */
bool sv_view_sheet_paint(const SvViewSheet *sheet, SvPainter *painter, int first_row, int row_count,
                         SvPixel *pixels, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvViewSheet, sv_view_sheet_free)
