/* Undo and redo: a list of whole documents, which share every node and mesh that an edit left alone. */
#pragma once

#include "model/document.h"

typedef struct SvHistory SvHistory;

/* Starts at `document`, which counts as saved. The history takes its own references throughout. */
SvHistory *sv_history_new(const SvDocument *document);
void sv_history_free(SvHistory *history);

const SvDocument *sv_history_current(const SvHistory *history);

/* Adds an entry, and forgets those that were undone. */
void sv_history_push(SvHistory *history, const SvDocument *document, const char *label);

/* Folds one more change into the latest entry, so that a run of small ones is undone at once. Adds an entry
 * instead when the latest has been saved, undone or redone. */
void sv_history_amend(SvHistory *history, const SvDocument *document, const char *label);

/* The label of the entry that would be undone or redone; NULL when there is none. */
const char *sv_history_undo_label(const SvHistory *history);
const char *sv_history_redo_label(const SvHistory *history);

bool sv_history_undo(SvHistory *history);
bool sv_history_redo(SvHistory *history);

/* Records which document is in the file; NULL when none is. */
void sv_history_set_saved(SvHistory *history, const SvDocument *document);
bool sv_history_is_modified(const SvHistory *history);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvHistory, sv_history_free)
