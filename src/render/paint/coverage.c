#include "render/paint/coverage.h"

#include "render/paint/pixel.h"
#include "render/simd.h"

void sv_pen_clear(SvPen *pen)
{
    g_free(pen->stamps);
    *pen = (SvPen){0};
}

/* Coverage falls from full to none over one pixel, so across a line it sums to the width wherever the line
 * lies. A line thinner than a pixel is a fainter one. */
void sv_pen_set_width(SvPen *pen, double width)
{
    width = width > 0 ? MIN(width, SV_PEN_WIDEST) : 0;
    if (width == pen->width)
        return;
    sv_pen_clear(pen);
    if (width == 0)
        return;

    const double radius = MAX(width, 1) / 2 + 0.5, strength = 255 * MIN(width, 1);
    pen->width = width;
    pen->lead = (int)lround((radius - 0.5) * SV_PEN_PHASES);
    pen->side = MAX((int)ceil(2 * radius), SV_PEN_LEAST_SIDE);
    pen->stride = pen->side + SV_PEN_CHUNK;
    pen->stamps = g_malloc0_n(SV_PEN_PHASES * SV_PEN_PHASES * pen->side + 1, pen->stride);

    uint8_t *row = pen->stamps + SV_PEN_CHUNK;
    for (int phase = 0; phase < SV_PEN_PHASES * SV_PEN_PHASES; phase++) {
        const int phase_x = phase % SV_PEN_PHASES, phase_y = phase / SV_PEN_PHASES;
        const SvVec2 press = {(double)(phase_x + pen->lead) / SV_PEN_PHASES,
                              (double)(phase_y + pen->lead) / SV_PEN_PHASES};
        for (int y = 0; y < pen->side; y++, row += pen->stride)
            for (int x = 0; x < pen->side; x++) {
                const double inside = radius - hypot(x + 0.5 - press.x, y + 0.5 - press.y);
                row[x] = (uint8_t)lround(strength * CLAMP(inside, 0, 1));
            }
    }
}

void sv_coverage_reset(SvCoverage *ink, SvRect rect, int reach)
{
    ink->rect = sv_rect_grow(rect, 2 * reach + 1);
    ink->rect.x1 = ink->rect.x0 + (sv_rect_width(ink->rect) / SV_PEN_CHUNK + 1) * SV_PEN_CHUNK;
    const size_t size = (size_t)sv_rect_width(ink->rect) * sv_rect_height(ink->rect);
    if (size > ink->capacity) {
        g_free(ink->values);
        ink->values = g_malloc(size);
        ink->capacity = size;
    }
    memset(ink->values, 0, size);
}

void sv_coverage_clear(SvCoverage *ink)
{
    g_free(ink->values);
    *ink = (SvCoverage){0};
}

void sv_coverage_gather(const SvCoverage *ink, const SvSamples *samples, SvRect rect)
{
    const int side = samples->side;
    for (int y = rect.y0; y < rect.y1; y++) {
        const uint8_t *lines = samples->frame.lines + sv_samples_index(samples, rect.x0, y);
        uint8_t *coverage = sv_coverage_at(ink, rect.x0, y);
        for (int x = 0; x < sv_rect_width(rect); x++, lines += side) {
            int covered = 0;
            for (int row = 0; row < side; row++)
                for (int column = 0; column < side; column++)
                    covered += lines[row * samples->frame.width + column];
            coverage[x] = covered ? covered / (side * side) : 0;
        }
    }
}

SV_VECTORISED void sv_coverage_lay(const uint8_t *coverage, SvPixel colour, SvPixel *pixels, int count)
{
    int x = 0;
    for (; x + LANES <= count; x += LANES) {
        uint64_t bytes;
        memcpy(&bytes, coverage + x, sizeof bytes);
        if (bytes == 0)
            continue;
        const uint8_t *c = coverage + x;
        const Words share = {c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7]};
        const Words ink = SV_PIXEL_FADE(colour, share);
        const Words under = (Words)load_ints(pixels + x);
        store_ints(pixels + x, (Ints)(ink + SV_PIXEL_FADE(under, 255 - (ink >> SV_ALPHA_SHIFT & 255))));
    }
    for (; x < count; x++)
        pixels[x] = sv_pixel_over(sv_pixel_fade(colour, coverage[x]), pixels[x]);
}
