/* Knows the state in which a session's file was last read or written, and watches it and the files that it
 * uses for changes by other programs. */
#pragma once

#include "formats/watch.h"
#include "model/document.h"

typedef struct SvFileTracker SvFileTracker;

SvFileTracker *sv_file_tracker_new(SvWatchFunc changed, gpointer listener);
void sv_file_tracker_free(SvFileTracker *tracker);

/* Notes the file's state before it is read, so that a change during the reading is not missed. */
void sv_file_tracker_begin_reading(SvFileTracker *tracker, const char *path);

/* Watches the file, which may be NULL, and `dependencies`, which may be too. With `taken`, the session now
 * holds what was read. */
void sv_file_tracker_end_reading(SvFileTracker *tracker, const char *path, const GPtrArray *dependencies,
                                 bool taken);

/* Watches a file that has just been saved, and those that its document links. The save is not reported. */
void sv_file_tracker_note_saved(SvFileTracker *tracker, const char *path, const SvDocument *document);

/* Whether the file is there, and is no longer as the session has it. */
bool sv_file_tracker_has_changed(const SvFileTracker *tracker, const char *path);
