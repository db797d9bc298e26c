/* The marks of a frame, found while the engine draws it.
 *
 * Writing a frame's depths, normals and leaves to memory and reading them back takes as long as drawing it.
 * So each tile is marked while it is in the cache, and only its borders are kept, to be compared afterwards.
 */
#pragma once

#include "render/paint/tracer.h"

typedef struct SvMarkedTile SvMarkedTile;

/* It starts zeroed. */
typedef struct {
    SvMarker marker;
    SvRect area; /* the frame, in samples */
    SvRect grid; /* the tiles that it touches */
    SvMarkedTile *tiles;
    size_t capacity;
} SvTileMarks;

/* Makes `pass` report its tiles. It is about to draw `samples` on the cpu engine. */
void sv_tile_marks_begin(SvTileMarks *tile_marks, const SvLines *lines, const SvSamples *samples,
                         SvPass *pass);

/* After the pass, finds the marks between tiles. */
void sv_tile_marks_finish(SvTileMarks *tile_marks, SvWorkers *workers);

/* Resets `ink` to the lines in `rect`. */
void sv_tile_marks_trace(const SvTileMarks *tile_marks, const SvTracer *tracer, SvRect rect, SvCoverage *ink);

void sv_tile_marks_clear(SvTileMarks *tile_marks);
