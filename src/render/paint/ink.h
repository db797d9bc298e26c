/* Lines as coverage: a round pen is pressed at points along them, and each pixel keeps the most that any
 * press gave it. So the order of the presses does not matter, nor does a repeated one. */
#pragma once

#include "render/paint/tile.h"

enum {
    SV_PEN_PHASE_BITS = 3, /* a press is placed to an eighth of a pixel */
    SV_PEN_PHASES = 1 << SV_PEN_PHASE_BITS,
    SV_PEN_CHUNK = 16,  /* bytes of a stamp's row that are pressed at once */
    SV_PEN_WIDEST = 96, /* pixels; a wider pen is this wide */
};

typedef struct {
    double width;     /* in pixels; with 0, the pen has no stamps and is not pressed */
    int side, stride; /* a stamp's rows, and the bytes in each */
    int lead;         /* in phases, from a press back to the corner of its stamp */
    uint8_t *stamps;  /* one for each phase in y and in x */
} SvPen;

/* The pen starts zeroed. Setting the width that it has already costs nothing. */
void sv_pen_set_width(SvPen *pen, double width);
void sv_pen_clear(SvPen *pen);

/* How many pixels away from a press its ink may be. */
static inline int sv_pen_reach(const SvPen *pen)
{
    return pen->stamps ? (pen->side + 1) / 2 : 0;
}

/* The coverage of a rectangle of the picture, from 0 to 255. It starts zeroed. */
typedef struct {
    SvRect rect; /* with the margin */
    uint8_t *coverage;
    size_t capacity;
} SvInk;

/* Makes the ink blank over `rect`, with room for the presses of a pen of this reach that can touch it. */
void sv_ink_reset(SvInk *ink, SvRect rect, int reach);
void sv_ink_clear(SvInk *ink);

static inline uint8_t *sv_ink_at(const SvInk *ink, int x, int y)
{
    return ink->coverage + (size_t)(y - ink->rect.y) * ink->rect.width + (x - ink->rect.x);
}

/* x and y are in phases from the picture's corner. */
static inline void sv_ink_press(const SvInk *ink, const SvPen *pen, int x, int y)
{
    x -= pen->lead;
    y -= pen->lead;
    const int side = pen->side, stride = pen->stride, width = ink->rect.width;
    const int phase = (y & (SV_PEN_PHASES - 1)) * SV_PEN_PHASES + (x & (SV_PEN_PHASES - 1));
    const uint8_t *restrict stamp = pen->stamps + (size_t)phase * side * stride;
    uint8_t *restrict row = sv_ink_at(ink, x >> SV_PEN_PHASE_BITS, y >> SV_PEN_PHASE_BITS);
    for (int i = 0; i < side; i++, row += width, stamp += stride)
        for (int chunk = 0; chunk < stride; chunk += SV_PEN_CHUNK)
            for (int j = 0; j < SV_PEN_CHUNK; j++)
                row[chunk + j] = MAX(row[chunk + j], stamp[chunk + j]);
}

/* Covers `rect` with the lines that an engine drew. */
void sv_ink_gather(const SvInk *ink, const SvSamples *samples, SvRect rect);

/* Lays `colour` over a row of pixels, as far as `coverage` says. */
void sv_ink_lay(const uint8_t *coverage, SvPixel colour, SvPixel *pixels, int count);
