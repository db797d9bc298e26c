/* Decides when a session's file is read: to open it, after a change on disk, and whenever what a .scad is run
 * with changes. One reading runs at a time, and an edit is never discarded unasked. The other parts of the
 * work are in file-tracker.h, scad-inputs.h, reloader.h and load-messages.h.
 *
 * Signals: "changed" when what the getters return does; "started" (SvLoadJob); "opened" (SvLoadJob) when a
 * file was read and is the session's; "refused" (SvLoadJob) when one could not be opened and the session
 * stays as it was; "displaced" (SvLoadJob) when one was read but the session had been edited meanwhile. */
#pragma once

#include "app/documents/scad-inputs.h"

#define SV_TYPE_LOADER (sv_loader_get_type())
G_DECLARE_FINAL_TYPE(SvLoader, sv_loader, SV, LOADER, GObject)

/* `definitions` are for OpenSCAD, and may be NULL. */
SvLoader *sv_loader_new(SvSession *session, const char *const *definitions);
SvSession *sv_loader_get_session(SvLoader *self);
SvScadInputs *sv_loader_get_inputs(SvLoader *self);

/* These replace the session's document. A NULL `name` is the first example, and a NULL `origin` no file. */
void sv_loader_open(SvLoader *self, const char *path);
void sv_loader_open_example(SvLoader *self, const char *name);
void sv_loader_open_empty(SvLoader *self);
void sv_loader_open_recovered(SvLoader *self, const SvDocument *document, const char *origin);

/* Opens a .scad with a set of parameter values, as in SvLoadOptions. Both names may be NULL. */
void sv_loader_open_with_set(SvLoader *self, const char *path, const char *parameter_file,
                             const char *parameter_set);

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

/* Why the document is behind its file or its inputs, and is not catching up. */
typedef enum {
    SV_LAG_NONE,
    SV_LAG_FILE,      /* a change on disk was passed over, since there are edits here */
    SV_LAG_INPUTS,    /* so was a change of a parameter or of $t */
    SV_LAG_CANCELLED, /* the user stopped the reading */
} SvLag;

SvLag sv_loader_get_lag(SvLoader *self);

/* The file's latest reading that finished, well or not. NULL when there is none, as after a save. */
SvLoadJob *sv_loader_get_result(SvLoader *self);
