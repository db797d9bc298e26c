#include "model/undo.h"

typedef struct {
    SvDocument *document;
    char *label; /* of the edit that led here */
} Entry;

struct SvUndoStack {
    GArray *entries;
    guint current;
    bool amendable;
    SvDocument *saved;
};

static void clear_entry(gpointer data)
{
    Entry *entry = data;
    sv_document_unref(entry->document);
    g_free(entry->label);
}

static const Entry *entry_at(const SvUndoStack *stack, guint index)
{
    return &g_array_index(stack->entries, Entry, index);
}

/* Makes the entry number `index`, and the last. */
static void put(SvUndoStack *stack, guint index, const SvDocument *document, const char *label)
{
    const Entry entry = {sv_document_ref(document), g_strdup(label)};
    g_array_set_size(stack->entries, index);
    g_array_append_val(stack->entries, entry);
    stack->current = index;
    stack->amendable = index > 0;
}

SvUndoStack *sv_undo_stack_new(const SvDocument *document)
{
    SvUndoStack *stack = g_new0(SvUndoStack, 1);
    stack->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    g_array_set_clear_func(stack->entries, clear_entry);
    put(stack, 0, document, NULL);
    sv_undo_stack_set_saved(stack, document);
    return stack;
}

void sv_undo_stack_free(SvUndoStack *stack)
{
    g_clear_pointer(&stack->saved, sv_document_unref);
    g_array_unref(stack->entries);
    g_free(stack);
}

const SvDocument *sv_undo_stack_current(const SvUndoStack *stack)
{
    return entry_at(stack, stack->current)->document;
}

void sv_undo_stack_push(SvUndoStack *stack, const SvDocument *document, const char *label)
{
    put(stack, stack->current + 1, document, label);
}

void sv_undo_stack_amend(SvUndoStack *stack, const SvDocument *document, const char *label)
{
    const bool fold = stack->amendable && sv_undo_stack_is_modified(stack);
    put(stack, stack->current + !fold, document, label);
}

const char *sv_undo_stack_undo_label(const SvUndoStack *stack)
{
    return entry_at(stack, stack->current)->label;
}

const char *sv_undo_stack_redo_label(const SvUndoStack *stack)
{
    return stack->current + 1 < stack->entries->len ? entry_at(stack, stack->current + 1)->label : NULL;
}

bool sv_undo_stack_undo(SvUndoStack *stack)
{
    if (stack->current == 0)
        return false;
    stack->current--;
    stack->amendable = false;
    return true;
}

bool sv_undo_stack_redo(SvUndoStack *stack)
{
    if (stack->current + 1 == stack->entries->len)
        return false;
    stack->current++;
    return true;
}

void sv_undo_stack_set_saved(SvUndoStack *stack, const SvDocument *document)
{
    SvDocument *saved = document ? sv_document_ref(document) : NULL;
    g_clear_pointer(&stack->saved, sv_document_unref);
    stack->saved = saved;
}

bool sv_undo_stack_is_modified(const SvUndoStack *stack)
{
    return sv_undo_stack_current(stack) != stack->saved;
}
