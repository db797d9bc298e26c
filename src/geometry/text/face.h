/* One font, open in FreeType and HarfBuzz, with the glyphs that have been drawn from it. It is for one thread
 * at a time. Lengths are for text of size 1. */
#pragma once

#include "geometry/text/text.h"

#include <hb.h>

typedef struct SvTypeface SvTypeface;

typedef struct {
    SvRegion *region; /* resolved */
    SvVec2 min, max;  /* of its control points, rounded outward a little */
} SvGlyph;

/* `index` chooses from a file with several fonts. */
SvTypeface *sv_typeface_open(const char *path, int index, GError **error);
void sv_typeface_free(SvTypeface *face);

size_t sv_typeface_bytes(const SvTypeface *face);
SvFontMetrics sv_typeface_metrics(const SvTypeface *face);

/* Turns the buffer's characters into glyphs, with positions in units of 1 / SV_FACE_UNITS. */
void sv_typeface_shape(SvTypeface *face, hb_buffer_t *buffer);
enum {
    SV_FACE_UNITS = 100000
};

/* With so many segments for each curve. The face keeps it. A glyph that has no outline is empty. */
const SvGlyph *sv_typeface_glyph(SvTypeface *face, unsigned index, int segments, GError **error);
