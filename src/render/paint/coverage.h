/* Lines as coverage: a round pen is pressed at points along them, and each pixel keeps the most that any
 * press gave it. So the order of the presses does not matter, nor does a repeated one. */
#pragma once

#include "render/paint/samples.h"

enum {
    SV_PEN_PHASE_BITS = 3, /* a press is placed to an eighth of a pixel */
    SV_PEN_PHASES = 1 << SV_PEN_PHASE_BITS,
    SV_PEN_LEAST_SIDE = 3,
    SV_PEN_CHUNK = 16,  /* bytes of a stamp's row that are pressed at once */
    SV_PEN_WIDEST = 96, /* pixels; a wider pen is this wide */
};

typedef struct {
    double width;     /* in pixels; with 0, the pen has no stamps and is not pressed */
    int side, stride; /* of a stamp, and between its rows, which have a chunk of zeros between them */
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
    uint8_t *values;
    size_t capacity;
} SvCoverage;

/* Makes the ink blank over `rect`, with room for the presses of a pen of this reach that can touch it. */
void sv_coverage_reset(SvCoverage *ink, SvRect rect, int reach);
void sv_coverage_clear(SvCoverage *ink);

static inline uint8_t *sv_coverage_at(const SvCoverage *ink, int x, int y)
{
    return ink->values + (size_t)(y - ink->rect.y0) * sv_rect_width(ink->rect) + (x - ink->rect.x0);
}

static inline void sv_coverage_press_chunk(uint8_t *restrict chunk, const uint8_t *restrict stamp)
{
    for (int i = 0; i < SV_PEN_CHUNK; i++)
        chunk[i] = MAX(chunk[i], stamp[i]);
}

/* x and y are in phases from the picture's corner. The chunks keep to one grid and the stamp slides over
 * them, since the next press reads what this one wrote, and a processor stalls on that unless the places
 * match. */
static inline void sv_coverage_press(const SvCoverage *ink, const SvPen *pen, int x, int y)
{
    x -= pen->lead;
    y -= pen->lead;
    const size_t side = pen->side, stride = pen->stride, width = sv_rect_width(ink->rect);
    const size_t phase = (y & (SV_PEN_PHASES - 1)) * SV_PEN_PHASES + (x & (SV_PEN_PHASES - 1));
    const size_t slide = (size_t)((x >> SV_PEN_PHASE_BITS) - ink->rect.x0) % SV_PEN_CHUNK;
    const uint8_t *stamp = pen->stamps + phase * side * stride + SV_PEN_CHUNK - slide;
    uint8_t *corner = sv_coverage_at(ink, x >> SV_PEN_PHASE_BITS, y >> SV_PEN_PHASE_BITS) - slide;
    for (size_t chunk = 0; chunk < slide + side; chunk += SV_PEN_CHUNK) {
#pragma GCC unroll 3
        for (size_t row = 0; row < SV_PEN_LEAST_SIDE; row++)
            sv_coverage_press_chunk(corner + row * width + chunk, stamp + row * stride + chunk);
        for (size_t row = SV_PEN_LEAST_SIDE; row < side; row++)
            sv_coverage_press_chunk(corner + row * width + chunk, stamp + row * stride + chunk);
    }
}

/* Covers `rect` with the lines that an engine drew. */
void sv_coverage_gather(const SvCoverage *ink, const SvSamples *samples, SvRect rect);

/* Lays `colour` over a row of pixels, as far as `coverage` says. */
void sv_coverage_lay(const uint8_t *coverage, SvPixel colour, SvPixel *pixels, int count);
