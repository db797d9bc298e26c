#include "render/paint/tracer.h"

void sv_tracer_set_lines(SvTracer *tracer, const SvLines *lines, double scale)
{
    tracer->lines = *lines;
    tracer->apron = 1;
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++) {
        sv_pen_set_width(&tracer->pens[kind], lines->widths[kind] * scale);
        tracer->lines.widths[kind] = tracer->pens[kind].width;
        tracer->apron = MAX(tracer->apron, sv_pen_reach(&tracer->pens[kind]) + 1);
    }
}

void sv_tracer_clear(SvTracer *tracer)
{
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        sv_pen_clear(&tracer->pens[kind]);
}

void sv_tracer_press(const SvTracer *tracer, const SvMark *marks, size_t count, SvRect rect,
                     const SvCoverage *ink)
{
    const SvRect near = sv_rect_scale(sv_rect_grow(rect, tracer->apron - 1), SV_PEN_PHASES);
    const SvCoverage own = *ink; /* which no press can overwrite, so it stays in registers */
    for (const SvMark *mark = marks; mark < marks + count; mark++) {
        const int y = mark->y_and_kind >> SV_MARK_KIND_BITS;
        if ((unsigned)(y - near.y0) <= (unsigned)sv_rect_height(near) &&
            (unsigned)(mark->x - near.x0) <= (unsigned)sv_rect_width(near))
            sv_coverage_press(&own, &tracer->pens[mark->y_and_kind & ((1 << SV_MARK_KIND_BITS) - 1)], mark->x,
                              y);
    }
}

void sv_tracer_trace(const SvTracer *tracer, const SvSamples *samples, SvRect rect, SvCoverage *ink)
{
    const SvCamera *camera = &samples->camera;
    const SvMarker marker = sv_marker_new(&tracer->lines, camera, samples->side, false);
    const SvRect area = sv_rect_intersect(sv_rect_scale(sv_rect_grow(rect, tracer->apron), samples->side),
                                          (SvRect){0, 0, camera->width, camera->height});
    g_autofree SvMark *marks = g_new(SvMark, 2 * sv_rect_width(area));
    sv_coverage_reset(ink, rect, tracer->apron);
    for (int y = area.y0; y < area.y1; y++)
        sv_tracer_press(tracer, marks, sv_marker_mark_rows(&marker, samples, area, y, y + 1, NULL, marks),
                        rect, ink);
}
