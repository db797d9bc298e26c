/* Keeps a session in step with its file: opens it, watches it and all that it reads, and loads it again after
 * a change on disk or, for a model that uses $t, in time. It never discards an edit unasked.
 *
 * Signals: "changed" when what the getters return does; "started" (SvLoadJob); "refused" (SvLoadJob) when a
 * file could not be opened and the session stays as it was; "displaced" (SvLoadJob) when a file was read but
 * the session had been edited meanwhile. */
#pragma once

#include "app/documents/load-job.h"
#include "app/session.h"

#define SV_TYPE_LOADER (sv_loader_get_type())
G_DECLARE_FINAL_TYPE(SvLoader, sv_loader, SV, LOADER, GObject)

/* `definitions` are for OpenSCAD, and may be NULL. */
SvLoader *sv_loader_new(SvSession *session, const char *const *definitions);
SvSession *sv_loader_get_session(SvLoader *self);
const char *const *sv_loader_get_definitions(SvLoader *self);

/* These replace the session's document. A NULL `name` is the first example, and a NULL `origin` no file. */
void sv_loader_open(SvLoader *self, const char *path);
void sv_loader_open_example(SvLoader *self, const char *name);
void sv_loader_open_empty(SvLoader *self);
void sv_loader_open_recovered(SvLoader *self, const SvDocument *document, const char *origin);

/* Loads the file again even if it was edited here; undo then brings the edits back. */
void sv_loader_reload(SvLoader *self);

/* Reads another file, with the same display of progress. Borrowed: it lives until it has finished. */
SvLoadJob *sv_loader_read(SvLoader *self, const char *path);

/* Cancels every job that is running, as the window closes. */
void sv_loader_stop(SvLoader *self);

/* Bracket a save, so that it is not taken for another program's. `saved` is NULL after a failure. */
void sv_loader_begin_save(SvLoader *self);
void sv_loader_end_save(SvLoader *self, const SvDocument *saved);

/* Whether the file itself is no longer as it was loaded or saved. */
bool sv_loader_file_has_changed(SvLoader *self);

/* Whether a file is being opened or loaded again. */
bool sv_loader_is_busy(SvLoader *self);

/* Whether a change on disk was passed over, since there are edits here. */
bool sv_loader_is_stale(SvLoader *self);

/* Why the file does not load at present, and what its last loading reported. Both may be NULL. */
const GError *sv_loader_get_error(SvLoader *self);
const SvLoadReport *sv_loader_get_report(SvLoader *self);

/* The report's warnings, less those about missing meshes that have since been relinked or deleted. The array
 * is new, and its strings are borrowed. */
GPtrArray *sv_loader_list_warnings(SvLoader *self);
