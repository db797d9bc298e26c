/* The progress of one of a job's several steps, as a share of the whole. */
#pragma once

#include "base/progress.h"

typedef struct {
    SvProgress progress;
    const SvProgress *whole;
    size_t step, step_count;
} SvProgressShare;

/* The progress to give to step number `step`. It lives in `share`. `whole` may be NULL. */
const SvProgress *sv_progress_share(SvProgressShare *share, const SvProgress *whole, size_t step,
                                    size_t step_count);
