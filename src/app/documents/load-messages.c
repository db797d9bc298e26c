#include "app/documents/load-messages.h"

#include "app/tree/node-labels.h"

static void add(GArray *messages, SvMessageKind kind, const char *text, SvOrigin *origin)
{
    const SvMessage message = {kind, text, origin};
    g_array_append_val(messages, message);
}

static bool misses(const SvNode *node, const char *file)
{
    if (node->source && sv_node_is_missing(node))
        return g_str_equal(node->source, file);
    for (size_t i = 0; i < node->child_count; i++)
        if (misses(node->children[i], file))
            return true;
    return false;
}

static bool is_answered(const SvWarning *warning, const SvDocument *loaded, const SvNode *root)
{
    return warning->kind == SV_WARNING_MISSING_FILE && loaded &&
           misses(loaded->root, warning->missing_file) && !misses(root, warning->missing_file);
}

static void add_notes(GArray *messages, SvLoadJob *job, bool faults)
{
    size_t count;
    const SvNote *notes = sv_load_job_get_notes(job, &count);
    for (size_t i = 0; i < count; i++)
        if (notes[i].is_fault == faults)
            add(messages, faults ? SV_MESSAGE_FAULT : SV_MESSAGE_WARNING, notes[i].text, notes[i].origin);
}

GArray *sv_load_messages_list(SvLoadJob *job, const SvNode *root)
{
    GArray *messages = g_array_new(FALSE, FALSE, sizeof(SvMessage));
    if (!job)
        return messages;

    const SvLoadReport *report = sv_load_job_get_report(job);
    if (sv_load_job_get_error(job))
        add(messages, SV_MESSAGE_ERROR, sv_load_job_get_error(job)->message, report->error_origin);
    add_notes(messages, job, true);
    add_notes(messages, job, false);
    for (guint i = 0; i < report->warnings->len; i++) {
        const SvWarning *warning = sv_load_report_warning(report, i);
        if (!is_answered(warning, sv_load_job_get_document(job), root))
            add(messages, SV_MESSAGE_WARNING, warning->text, warning->origin);
    }
    for (guint i = 0; i < report->echoes->len; i++)
        add(messages, SV_MESSAGE_ECHO, report->echoes->pdata[i], NULL);
    return messages;
}

char *sv_message_format(const SvMessage *message, SvLoadJob *job)
{
    g_autoptr(GString) text = g_string_new(message->text);
    const char *path = sv_load_job_get_path(job);
    g_autofree char *folder = path ? g_strndup(path, strrchr(path, G_DIR_SEPARATOR) + 1 - path) : NULL;
    if (message->kind != SV_MESSAGE_ECHO && folder && strlen(folder) > 1)
        g_string_replace(text, folder, "", 0);
    return g_utf8_make_valid(text->str, -1);
}
