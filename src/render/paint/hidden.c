/* Lines are found between samples and have no length to measure dashes along, so they are drawn whole and cut
 * afterwards: a steep line at regular rows of the picture, and a flat one at regular columns. The gradients
 * of the ink around a pixel tell which it is on. Edges that lie behind one another thus share their gaps. */
#include "render/paint/hidden.h"

/* In the viewer's pixels, for a line that is one wide. */
#define DASH_PERIOD 8.0
#define DASH_GAP 3.0

/* A line is steep from a little below 45 degrees, so that the common slope of just 45 is not on the border.
 */
#define STEEP_BIAS 1.2

enum {
    RADIUS = 2 /* of the window of gradients, in steps */
};

void sv_hidden_lines_set(SvHiddenLines *hidden, const SvLines *lines, double scale)
{
    /* All kinds are as thin as the thinnest, as in a drawing. */
    double width = SV_MAX_LINE_WIDTH;
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        if (lines->widths[kind] > 0)
            width = MIN(width, lines->widths[kind]);
    SvLines thinned = *lines;
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        thinned.widths[kind] = MIN(lines->widths[kind], width);
    sv_tracer_set_lines(&hidden->tracer, &thinned, scale);

    const double unit = CLAMP(MAX(width, 1) * scale, 0.5, SV_PEN_WIDEST);
    hidden->period = (int)lround(DASH_PERIOD * unit);
    hidden->gap = (int)lround(DASH_GAP * unit);
    hidden->step = (int)ceil(unit / 2);
    hidden->apron = hidden->tracer.apron + (RADIUS + 1) * hidden->step;
}

void sv_hidden_lines_clear(SvHiddenLines *hidden)
{
    sv_tracer_clear(&hidden->tracer);
    sv_tile_marks_clear(&hidden->marks);
}

bool sv_hidden_lines_find(SvHiddenLines *hidden, SvEngine *engine, const SvPass *pass,
                          const SvSamples *samples, GError **error)
{
    SvPass peeling = *pass;
    peeling.peels = true;
    sv_tile_marks_begin(&hidden->marks, &hidden->tracer.lines, samples, &peeling);
    return sv_engine_draw(engine, &peeling,
                          &(SvFrame){.width = samples->frame.width, .height = samples->frame.height}, error);
}

static bool is_steep(const uint8_t *centre, ptrdiff_t right, ptrdiff_t down)
{
    int across = 0, along = 0;
    for (int y = -RADIUS; y <= RADIUS; y++)
#pragma GCC unroll 5
        for (int x = -RADIUS; x <= RADIUS; x++) {
            const uint8_t *pixel = centre + y * down + x * right;
            across += abs(pixel[right] - pixel[-right]);
            along += abs(pixel[down] - pixel[-down]);
        }
    return STEEP_BIAS * across > along;
}

void sv_hidden_lines_trace(const SvHiddenLines *hidden, SvRect rect, SvCoverage *ink)
{
    sv_tile_marks_trace(&hidden->marks, &hidden->tracer, sv_rect_grow(rect, (RADIUS + 1) * hidden->step),
                        ink);

    /* The gaps are cut once they are all known, since directions come from whole lines. */
    g_autoptr(GPtrArray) gaps = g_ptr_array_new();
    const ptrdiff_t down = (ptrdiff_t)hidden->step * sv_rect_width(ink->rect);
    for (int y = rect.y0; y < rect.y1; y++) {
        uint8_t *const row = sv_coverage_at(ink, rect.x0, y);
        const bool cuts_steep = y % hidden->period < hidden->gap;
        for (int x = rect.x0; x < rect.x1; x++) {
            uint8_t *pixel = row + (x - rect.x0);
            uint64_t next_eight;
            memcpy(&next_eight, pixel, sizeof next_eight);
            if (next_eight == 0) {
                x += sizeof next_eight - 1;
            } else if (*pixel) {
                const bool cuts_flat = x % hidden->period < hidden->gap;
                if (cuts_steep == cuts_flat ? cuts_steep : is_steep(pixel, hidden->step, down) == cuts_steep)
                    g_ptr_array_add(gaps, pixel);
            }
        }
    }
    for (guint i = 0; i < gaps->len; i++)
        *(uint8_t *)gaps->pdata[i] = 0;
}
