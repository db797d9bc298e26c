#include "base/progress-share.h"

static void report(double fraction, gpointer listener)
{
    const SvProgressShare *share = listener;
    sv_progress_update(share->whole, ((double)share->step + fraction) / (double)share->step_count, NULL);
}

const SvProgress *sv_progress_share(SvProgressShare *share, const SvProgress *whole, size_t step,
                                    size_t step_count)
{
    *share = (SvProgressShare){{whole ? whole->cancellable : NULL, report, share}, whole, step, step_count};
    return &share->progress;
}
