/* Inks feature lines, with a pen for each kind. */
#pragma once

#include "render/paint/coverage.h"
#include "render/paint/marks.h"

/* It starts zeroed. */
typedef struct {
    SvLines lines; /* with the widths of the pens */
    SvPen pens[SV_LINE_KIND_COUNT];
    int apron; /* how many pixels about a rectangle have samples that bear on its lines */
} SvTracer;

/* `scale` is as in SvPicture. */
void sv_tracer_set_lines(SvTracer *tracer, const SvLines *lines, double scale);
void sv_tracer_clear(SvTracer *tracer);

/* Presses those marks that can reach `rect`, for which `ink` has been reset with the apron. */
void sv_tracer_press(const SvTracer *tracer, const SvMark *marks, size_t count, SvRect rect,
                     const SvCoverage *ink);

/* Resets `ink` to the lines in `rect`. The samples cover it and its apron, as far as the picture does.
 */
void sv_tracer_trace(const SvTracer *tracer, const SvSamples *samples, SvRect rect, SvCoverage *ink);
