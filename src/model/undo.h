/* Undo and redo: a list of whole documents, which share every node and mesh that an edit left alone. */
#pragma once

#include "model/document.h"

typedef struct SvUndoStack SvUndoStack;

/* Starts at `document`, which counts as saved. The stack takes its own references throughout. */
SvUndoStack *sv_undo_stack_new(const SvDocument *document);
void sv_undo_stack_free(SvUndoStack *stack);

const SvDocument *sv_undo_stack_current(const SvUndoStack *stack);

/* Adds an entry, and forgets those that were undone. */
void sv_undo_stack_push(SvUndoStack *stack, const SvDocument *document, const char *label);

/* Folds one more change into the latest entry, so that a run of small ones is undone at once. Adds an entry
 * instead when the latest has been saved, undone or redone. */
void sv_undo_stack_amend(SvUndoStack *stack, const SvDocument *document, const char *label);

/* The label of the entry that would be undone or redone; NULL when there is none. */
const char *sv_undo_stack_undo_label(const SvUndoStack *stack);
const char *sv_undo_stack_redo_label(const SvUndoStack *stack);

bool sv_undo_stack_undo(SvUndoStack *stack);
bool sv_undo_stack_redo(SvUndoStack *stack);

/* Records which document is in the file; NULL when none is. */
void sv_undo_stack_set_saved(SvUndoStack *stack, const SvDocument *document);
bool sv_undo_stack_is_modified(const SvUndoStack *stack);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvUndoStack, sv_undo_stack_free)
