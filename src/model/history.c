#include "model/history.h"

typedef struct {
    SvDocument *document;
    char *label; /* of the edit that led here */
} Entry;

struct SvHistory {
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

static const Entry *entry_at(const SvHistory *history, guint index)
{
    return &g_array_index(history->entries, Entry, index);
}

/* Makes the entry number `index`, and the last. */
static void put(SvHistory *history, guint index, const SvDocument *document, const char *label)
{
    const Entry entry = {sv_document_ref(document), g_strdup(label)};
    g_array_set_size(history->entries, index);
    g_array_append_val(history->entries, entry);
    history->current = index;
    history->amendable = index > 0;
}

SvHistory *sv_history_new(const SvDocument *document)
{
    SvHistory *history = g_new0(SvHistory, 1);
    history->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    g_array_set_clear_func(history->entries, clear_entry);
    put(history, 0, document, NULL);
    sv_history_set_saved(history, document);
    return history;
}

void sv_history_free(SvHistory *history)
{
    g_clear_pointer(&history->saved, sv_document_unref);
    g_array_unref(history->entries);
    g_free(history);
}

const SvDocument *sv_history_current(const SvHistory *history)
{
    return entry_at(history, history->current)->document;
}

void sv_history_push(SvHistory *history, const SvDocument *document, const char *label)
{
    put(history, history->current + 1, document, label);
}

void sv_history_amend(SvHistory *history, const SvDocument *document, const char *label)
{
    const bool fold = history->amendable && sv_history_is_modified(history);
    put(history, history->current + !fold, document, label);
}

const char *sv_history_undo_label(const SvHistory *history)
{
    return entry_at(history, history->current)->label;
}

const char *sv_history_redo_label(const SvHistory *history)
{
    return history->current + 1 < history->entries->len ? entry_at(history, history->current + 1)->label
                                                        : NULL;
}

bool sv_history_undo(SvHistory *history)
{
    if (history->current == 0)
        return false;
    history->current--;
    history->amendable = false;
    return true;
}

bool sv_history_redo(SvHistory *history)
{
    if (history->current + 1 == history->entries->len)
        return false;
    history->current++;
    return true;
}

void sv_history_set_saved(SvHistory *history, const SvDocument *document)
{
    SvDocument *saved = document ? sv_document_ref(document) : NULL;
    g_clear_pointer(&history->saved, sv_document_unref);
    history->saved = saved;
}

bool sv_history_is_modified(const SvHistory *history)
{
    return sv_history_current(history) != history->saved;
}
