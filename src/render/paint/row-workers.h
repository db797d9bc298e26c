/* A parallel loop over the rows of a rectangle, in which each thread has a scratch image for drawing lines.
 */
#pragma once

#include "base/workers.h"
#include "render/paint/coverage.h"

typedef struct {
    SvWorkers *workers; /* borrowed */
    SvCoverage *inks;   /* one for each */
} SvRowWorkers;

typedef void (*SvStripFunc)(gconstpointer job, SvRect strip, SvCoverage *ink);

SvRowWorkers sv_row_workers_new(SvWorkers *workers);
void sv_row_workers_clear(SvRowWorkers *row_workers);

/* Each strip looks again at `apron` rows on both sides of it, so strips are tall beside that. */
void sv_row_workers_run(const SvRowWorkers *row_workers, SvRect rect, int apron, SvStripFunc run,
                        gconstpointer job);
