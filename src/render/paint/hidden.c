#include "render/paint/hidden.h"

#include <float.h>

typedef struct {
    const SvHiddenLines *hidden;
    SvRect rect;
    bool leaving;
} Peel;

static void trace_strip(gconstpointer job, SvRect strip, SvCoverage *ink)
{
    const Peel *peel = job;
    sv_tracer_trace(&peel->hidden->tracer, &peel->hidden->store.samples, strip, peel->leaving, ink);
    for (int y = strip.y0; y < strip.y1; y++) {
        const uint8_t *found = sv_coverage_at(ink, strip.x0, y);
        uint8_t *coverage = peel->hidden->coverage + (size_t)(y - peel->rect.y0) * sv_rect_width(strip);
        for (int x = 0; x < sv_rect_width(strip); x++)
            coverage[x] = MAX(coverage[x], found[x]);
    }
}

/* One width for every kind: a contour's copies in later frames then lie under its own line. */
static SvLines thinned(SvLines lines)
{
    double width = INFINITY;
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        if (lines.widths[kind] > 0)
            width = MIN(width, lines.widths[kind]);
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        lines.widths[kind] = MIN(lines.widths[kind], width);
    return lines;
}

/* Moves each ray's start to where the frame stopped it. Returns whether any ray is still going. */
static bool advance(const SvFrame *frame, float *starts)
{
    bool going = false;
    for (size_t i = 0; i < (size_t)frame->width * frame->height; i++) {
        const bool advanced = frame->depth[i] > starts[i];
        starts[i] = advanced ? frame->depth[i] : FLT_MAX;
        going |= advanced;
    }
    return going;
}

bool sv_hidden_lines_find(SvHiddenLines *hidden, SvEngine *engine, const SvRowWorkers *row_workers,
                          const SvPass *pass, int side, SvRect area, SvRect rect, GError **error)
{
    const SvLines lines = thinned(pass->look.lines);
    sv_tracer_set_lines(&hidden->tracer, &lines, pass->scale / side);
    g_free(hidden->coverage);
    hidden->coverage = g_malloc0_n(sv_rect_width(rect), sv_rect_height(rect));

    SvFrame *frame =
        &sv_sample_store_arrange(&hidden->store, &pass->camera, side, area, SV_PLANE_DEPTH | SV_PLANE_SURFACE)
             ->frame;
    g_autofree float *starts = g_new0(float, (size_t)frame->width * frame->height);
    SvPass deeper = *pass;
    deeper.look = (SvLook){.style = SV_STYLE_SHADED};
    deeper.backdrop = NULL;
    deeper.inspect = NULL;
    for (int count = 0;; count++) {
        if (!sv_engine_draw(engine, &deeper, frame, error))
            return false;
        if (!advance(frame, starts))
            return true;
        if (count > 0)
            sv_row_workers_run(row_workers, rect, hidden->tracer.apron, trace_strip,
                               &(Peel){hidden, rect, count % 2 == 1});
        deeper.start_depths = starts;
    }
}

void sv_hidden_lines_clear(SvHiddenLines *hidden)
{
    sv_tracer_clear(&hidden->tracer);
    sv_sample_store_clear(&hidden->store);
    g_clear_pointer(&hidden->coverage, g_free);
}
