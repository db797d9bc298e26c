/* The result's hidden edges, found by peeling.
 *
 * Frame k shows the kth place where each ray enters or leaves the solid, and is traced like the first. Every
 * edge is a crease or a contour in some frame. A frame also jumps wherever a nearer contour changes the count
 * of places, but that is on a line already, so the union of all the frames' lines is exactly the edges. */
#pragma once

#include "render/paint/row-workers.h"
#include "render/paint/samples.h"
#include "render/paint/tracer.h"

/* It starts zeroed. */
typedef struct {
    SvTracer tracer;
    SvSampleStore store;
    uint8_t *coverage; /* for each pixel of the last rectangle */
} SvHiddenLines;

/* Sets `coverage` for `rect`. `pass` is the solid's, and its samples cover `area`, which is the rectangle
 * with the apron of the pass's lines. `engine` is a cpu engine. */
bool sv_hidden_lines_find(SvHiddenLines *hidden, SvEngine *engine, const SvRowWorkers *row_workers,
                          const SvPass *pass, int side, SvRect area, SvRect rect, GError **error);
void sv_hidden_lines_clear(SvHiddenLines *hidden);
