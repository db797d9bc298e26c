/* The result's hidden edges, as dashed lines. */
#pragma once

#include "render/paint/tile-marks.h"

/* It starts zeroed. */
typedef struct {
    SvTracer tracer;
    SvTileMarks marks;
    int period, gap; /* of the dashes, in pixels */
    int step;        /* between the pixels that tell a line's direction */
    int apron;       /* as in SvTracer */
} SvHiddenLines;

/* `scale` is as in SvPicture. */
void sv_hidden_lines_set(SvHiddenLines *hidden, const SvLines *lines, double scale);
void sv_hidden_lines_clear(SvHiddenLines *hidden);

/* Finds the edges behind the samples that `pass` has drawn. `engine` is a cpu engine. */
bool sv_hidden_lines_find(SvHiddenLines *hidden, SvEngine *engine, const SvPass *pass,
                          const SvSamples *samples, GError **error);

/* Resets `ink` to the dashes in `rect`. The samples covered it and its apron, as far as the picture does. */
void sv_hidden_lines_trace(const SvHiddenLines *hidden, SvRect rect, SvCoverage *ink);
