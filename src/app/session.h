/* What one window is working on: the document with its undo stack, the selection, the time and the camera.
 * Widgets talk to each other through it alone. It lives on the UI thread.
 *
 * Signals, none with arguments: "document-changed", "selection-changed", "time-changed", "viewpoint-changed",
 * "isolation-changed", "loaded" when another file replaces the document (not when one is reloaded), and
 * "state-changed" when the path, the undo stack or what is saved changes. "notified" carries a message,
 * "failed" a heading and a message, "source-wanted" an SvOrigin, and "overriding" an SvDocument and a label.
 */
#pragma once

#include "app/parameters/parameter-list.h"
#include "formats/load.h"
#include "model/undo.h"

#include <glib-object.h>

#define SV_TYPE_SESSION (sv_session_get_type())
G_DECLARE_FINAL_TYPE(SvSession, sv_session, SV, SESSION, GObject)

SvSession *sv_session_new(void);

/* Resolved at the time, so where properties have keys, a change of the time is a change of the document too.
 * Borrowed until the next change; take a reference to keep it or to hand it to a thread. */
const SvDocument *sv_session_get_document(SvSession *self);

/* A draft of the same, without any preview. */
SvDocument *sv_session_new_draft(SvSession *self);

/* The file that the document came from or was saved to, or NULL. */
const char *sv_session_get_path(SvSession *self);

/* What to call the document: its file's name, or else the title that it was loaded with, or "Untitled". */
char *sv_session_title(SvSession *self);

/* A name to offer for a file made from the document: its title, with `suffix` in place of its own. */
char *sv_session_file_name(SvSession *self, const char *suffix);

/* Makes `document` the current one, as one undo entry named by the translated `label`. It ends a preview.
 * Both this and sv_session_preview() take their own reference.
 *
 * No edit need know what drives the values that it sets. One that has keys gets a key at the time. If it has
 * an expression, the document is only previewed, and "overriding" has the user asked; the answer is a cancel
 * or the second function. */
void sv_session_commit(SvSession *self, const SvDocument *document, const char *label);
void sv_session_commit_settled(SvSession *self, const SvDocument *document, const char *label);

/* Commits one of a run of small changes, such as the steps of a spin button. Those that follow each other
 * quickly with the same `source` and selection are one undo entry. */
void sv_session_commit_step(SvSession *self, const SvDocument *document, const char *label,
                            gconstpointer source);

/* Folds a change into the latest undo entry, or adds one of the same name if that has been saved. */
void sv_session_amend(SvSession *self, const SvDocument *document);

/* Commits a document that differs from the current one only in which nodes are hidden. */
void sv_session_commit_hiding(SvSession *self, const SvDocument *document, const char *label);

/* Takes the current document with what evaluation has found out about it. It is no edit, and no undo entry.
 */
void sv_session_refresh(SvSession *self, const SvDocument *document);

/* The current entry of the undo stack, or what it has been refreshed to. Borrowed until the next change. */
const SvDocument *sv_session_get_committed(SvSession *self);

/* Whether closing would lose work. Saving never overwrites a .scad, a .csg or a mesh, so there hiding,
 * sections and the look are ways of looking at the file, and do not count. */
bool sv_session_is_modified(SvSession *self);

/* Whether loading the file again would replace an edit, or a gesture that is making one. */
bool sv_session_has_edits(SvSession *self);

/* Shows `document` during a gesture, outside the undo stack, until a commit or a cancel. */
void sv_session_preview(SvSession *self, const SvDocument *document);
void sv_session_cancel_preview(SvSession *self);
bool sv_session_is_previewing(SvSession *self);

/* For the document without any preview. */
const SvUndoStack *sv_session_get_undo_stack(SvSession *self);

/* Undo goes back through the edits of the document, and then through the changes of a .scad's parameters,
 * each of which began the document afresh. A label is NULL when there is nothing to do. */
const char *sv_session_undo_label(SvSession *self);
const char *sv_session_redo_label(SvSession *self);
void sv_session_undo(SvSession *self);
void sv_session_redo(SvSession *self);

/* The selected nodes, the most recent last. Borrowed until the next change. */
const SvNodeId *sv_session_get_selection(SvSession *self, size_t *count);
void sv_session_set_selection(SvSession *self, const SvNodeId *ids, size_t count);

/* The most recently selected node in the current document, or NULL. */
const SvNode *sv_session_get_selected_node(SvSession *self);

/* The nodes that are shown alone; none when everything shows. */
const SvNodeId *sv_session_get_isolation(SvSession *self, size_t *count);
void sv_session_set_isolation(SvSession *self, const SvNodeId *ids, size_t count);

/* In seconds; INFINITY is the end, wherever that moves. */
double sv_session_get_time(SvSession *self);
void sv_session_set_time(SvSession *self, double time);

/* The same, with the end as a number. */
double sv_session_finite_time(SvSession *self);

/* Goes to `time`, at which a step of the selected node ends, and remembers which step that was. */
void sv_session_visit_step(SvSession *self, size_t index, double time);
size_t sv_session_get_visited_step(SvSession *self);

/* Whether the file is a .scad that uses $t. The loader then loads it again for each time, off the UI thread,
 * with $t running from 0 to 1 over SV_SCAD_SECONDS. */
bool sv_session_uses_scad_time(SvSession *self);

/* When the animation ends, in seconds: that of the document, or the cycle of $t. */
double sv_session_duration(SvSession *self);

/* What a .scad offers for changing. It lasts as long as the session. */
SvParameterList *sv_session_get_parameters(SvSession *self);

/* Moving the camera is no undo entry; saving puts it into the file. Returns false while none has been set, as
 * after loading a file without one: the viewport then frames the result. */
bool sv_session_get_viewpoint(SvSession *self, SvViewpoint *viewpoint);

/* With NULL, the viewport frames the result again. */
void sv_session_set_viewpoint(SvSession *self, const SvViewpoint *viewpoint);

/* Shows a short plain-text message in the window. */
void sv_session_notify(SvSession *self, const char *message);

/* Shows an error in a dialog, under a translated heading. */
void sv_session_report_failure(SvSession *self, const char *heading, const GError *error);

/* Shows a line of a source, with the calls that led there. */
void sv_session_show_source(SvSession *self, SvOrigin *origin);

typedef struct {
    const SvDocument *document;
    bool uses_scad_time;
    bool unsaved;      /* no file holds all of it */
    const char *title; /* for as long as it has no file; may be NULL */
} SvContent;

/* Starts afresh with what came from `path`, which may be NULL. */
void sv_session_load(SvSession *self, const char *path, const SvContent *content);

/* Takes a newer state of the same file. The camera and the time stay. Where there are edits to come back to
 * it is an undo entry; otherwise the undo stack starts afresh. */
void sv_session_reload(SvSession *self, const SvContent *content);

/* A new document: the committed one with the camera in it, as it should be saved. */
SvDocument *sv_session_snapshot(SvSession *self);

/* Records that the file at `path` holds `document`, an entry of the undo stack. */
void sv_session_set_saved(SvSession *self, const SvDocument *document, const char *path);
