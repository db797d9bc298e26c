/* Puts a bucket's layers together. From the top: the selection's outline, lines, hidden lines, the samples
 * with their ghosts, the grid where it is not in front, the shadow, and the background. */
#pragma once

#include "render/paint/ground.h"
#include "render/paint/hidden.h"
#include "render/paint/occlusion.h"
#include "render/paint/shadow.h"
#include "render/paint/tile-marks.h"

/* What a picture does not have is NULL. */
typedef struct {
    SvRect rect;
    SvPixel *pixels; /* the first of the rectangle */
    size_t stride;
    SvCamera camera; /* with the picture's pixels */

    const SvSamples *solid;
    const SvSky *sky;        /* for occlusion */
    const SvSamples *ghosts; /* with a tracer, it has normals where it is not hidden */

    const SvTracer *tracer;
    const SvTileMarks *tile_marks; /* without one, the solid has lines, or else normals to trace */
    SvPixel line_colour;
    const SvHiddenLines *hidden_lines;

    const SvSamples *selection;
    const SvTracer *outliner,
        *halo; /* the halo is white and wider, so that the outline shows on any colour */
    SvColour selection_colour;

    const SvGrid *grid;
    const SvShadow *shadow;
    const SvPixel *backdrop; /* one for each row of the picture */
} SvLayers;

/* Finishes a few whole rows of the bucket. Threads may finish different rows at once, each with its own
 * `ink`.
 */
void sv_layers_finish(const SvLayers *layers, SvRect strip, SvCoverage *ink);
