/* How a long job reports and learns that it should stop. Every function accepts NULL for "nobody listens". */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

/* Called on the job's threads. `fraction` runs from 0 to 1. */
typedef void (*SvProgressFunc)(double fraction, gpointer listener);

typedef struct {
    GCancellable *cancellable; /* borrowed; may be NULL */
    SvProgressFunc report;     /* may be NULL */
    gpointer listener;
} SvProgress;

/* Reports `fraction`. Returns false, with G_IO_ERROR_CANCELLED, when the job should stop. */
bool sv_progress_update(const SvProgress *progress, double fraction, GError **error);

bool sv_progress_is_cancelled(const SvProgress *progress);
