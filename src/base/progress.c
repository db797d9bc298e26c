#include "base/progress.h"

bool sv_progress_update(const SvProgress *progress, double fraction, GError **error)
{
    if (!progress)
        return true;
    if (progress->report)
        progress->report(fraction, progress->listener);
    return !g_cancellable_set_error_if_cancelled(progress->cancellable, error);
}

bool sv_progress_is_cancelled(const SvProgress *progress)
{
    return progress && g_cancellable_is_cancelled(progress->cancellable);
}
