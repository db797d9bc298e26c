/* Finds the feature lines of the result in a frame's depths, normals and leaves.
 *
 * The frame shows the boolean result and nothing else, so there is no line where a surface was trimmed away,
 * a cutter's ridge comes out as a valley, and a deforming mesh needs no adjacency. */
#pragma once

#include "render/paint/ink.h"

/* It starts zeroed. */
typedef struct {
    SvPen pens[SV_LINE_KIND_COUNT];

    /* Of the least bend that draws each kind; infinite for a kind that needs none. An intersection's is the
     * gentlest of the bends. */
    float cosines[SV_LINE_KIND_COUNT];
    int reach; /* the most of any pen */
} SvTracer;

/* `scale` is as in SvPicture. */
void sv_tracer_set_lines(SvTracer *tracer, const SvLines *lines, double scale);
void sv_tracer_clear(SvTracer *tracer);

/* How many pixels about a rectangle have samples that bear on its lines. */
int sv_tracer_apron(const SvTracer *tracer);

/* Resets `ink` to the lines in `rect`. The samples cover it and its apron, as far as the picture does. With
 * `from_inside`, the frame shows where rays leave the solid, so what looks like a ridge is a valley. */
void sv_tracer_trace(const SvTracer *tracer, const SvSamples *samples, SvRect rect, bool from_inside,
                     SvInk *ink);
