/* Notices when files are saved, whether in place or by renaming, and when missing ones appear. It belongs to
 * the thread that made it, and calls back from that thread's main context. */
#pragma once

#include <glib.h>

typedef struct SvWatch SvWatch;

/* Called once for a burst of changes, when they have stopped. It may change or free the watch. */
typedef void (*SvWatchFunc)(gpointer listener);

SvWatch *sv_watch_new(SvWatchFunc changed, gpointer listener);
void sv_watch_free(SvWatch *watch);

/* Replaces the files, which are absolute paths, as in SvLoadReport.dependencies. `since` is g_get_real_time()
 * from before they were read: a file that is new to the watch and was saved after that counts as a change. */
void sv_watch_set_files(SvWatch *watch, const GPtrArray *paths, gint64 since);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvWatch, sv_watch_free)
