/* Paints a picture a band of rows at a time, and hands each on. */
#pragma once

#include "base/progress.h"
#include "output/legend-card.h"
#include "output/view-sheet.h"

#include <stdio.h>

typedef bool (*SvBandFunc)(gpointer receiver, const SvPixel *pixels, int row_count, GError **error);

typedef struct {
    SvPainter *painter;
    const SvPicture *picture;
    const SvViewSheet *sheet;   /* painted instead of the picture, whose size it has; may be NULL */
    const SvLegendCard *legend; /* may be NULL */

    const SvProgress *progress;
    int number, count; /* the progress is that of picture `number`, from 0, among `count` */
} SvBands;

/* From the top down. */
bool sv_bands_deliver(const SvBands *bands, SvBandFunc receive, gpointer receiver, GError **error);

/* Writes a PNG or a JPEG, by the suffix. After a failure or a cancel, an older file is whole. */
bool sv_bands_save(const SvBands *bands, const char *path, GError **error);

/* Writes the picture's depths as a PFM. */
bool sv_bands_write_depths(const SvBands *bands, FILE *stream, GError **error);

/* Adds messages (char *) to `warnings` if gl has given way to cpu, or its method has dropped fragments. */
void sv_add_painter_warnings(SvPainter *painter, GPtrArray *warnings);
