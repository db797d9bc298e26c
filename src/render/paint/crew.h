/* Threads that share a tile between them in strips of whole rows. */
#pragma once

#include "base/workers.h"
#include "render/paint/ink.h"

typedef struct {
    SvWorkers *workers; /* borrowed */
    SvInk *inks;        /* one for each */
} SvCrew;

typedef void (*SvStripFunc)(gconstpointer job, SvArea strip, SvInk *ink);

SvCrew sv_crew_new(SvWorkers *workers);
void sv_crew_clear(SvCrew *crew);

/* Each strip looks again at `apron` rows on both sides of it, so strips are tall beside that. */
void sv_crew_run(const SvCrew *crew, SvArea rect, int apron, SvStripFunc run, gconstpointer job);
