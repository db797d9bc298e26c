/* The marks of a frame, found while the engine draws it.
 *
 * Writing a frame's depths, normals and leaves to memory and reading them back takes as long as drawing it.
 * So each tile is marked while it is in the cache, and only its borders are kept, to be compared afterwards.
 *
 * Hidden edges are found in the same way, in a pass that peels. Every edge of the solid is a crease or a
 * contour in some layer. Behind a contour the layers of two neighbouring samples no longer match, so only the
 * first layer in which a pair has a line counts; and if that is the front one, the line is not hidden. */
#pragma once

#include "render/paint/tracer.h"

typedef struct SvMarkedTile SvMarkedTile;

/* It starts zeroed. */
typedef struct {
    SvMarker markers[2]; /* for the layers where rays enter the solid, and for those where they leave */
    int step;            /* from one tile to the next */
    SvRect area;         /* the frame, in samples */
    SvRect grid;         /* the tiles that it touches */
    SvMarkedTile *tiles;
    size_t capacity;
} SvTileMarks;

/* Makes `pass` report its tiles. It is about to draw `samples` on the cpu engine. If it peels, the marks are
 * those of the hidden edges. */
void sv_tile_marks_begin(SvTileMarks *tile_marks, const SvLines *lines, const SvSamples *samples,
                         SvPass *pass);

/* After a pass that does not peel, finds the marks between tiles. */
void sv_tile_marks_finish(SvTileMarks *tile_marks, SvWorkers *workers);

/* Resets `ink` to the lines in `rect`. */
void sv_tile_marks_trace(const SvTileMarks *tile_marks, const SvTracer *tracer, SvRect rect, SvCoverage *ink);

void sv_tile_marks_clear(SvTileMarks *tile_marks);
