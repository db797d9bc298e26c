#include "app/documents/writer.h"

#include "evaluation/fusing.h"
#include "formats/document/document-file.h"

typedef struct {
    char *path;
    SvDocument *entry;    /* of the history */
    SvDocument *snapshot; /* the same with the camera */
} Writing;

static void free_writing(gpointer data)
{
    Writing *writing = data;
    sv_document_unref(writing->entry);
    sv_document_unref(writing->snapshot);
    g_free(writing->path);
    g_free(writing);
}

static void write_file(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                       GCancellable *cancellable G_GNUC_UNUSED)
{
    const Writing *writing = data;
    GError *error = NULL;
    sv_document_fuse_all(writing->snapshot);
    if (sv_document_save(writing->snapshot, writing->path, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

void sv_write_async(SvLoader *loader, const char *path, GAsyncReadyCallback callback, gpointer data)
{
    SvSession *session = sv_loader_get_session(loader);
    Writing *writing = g_new(Writing, 1);
    *writing =
        (Writing){g_strdup(path), sv_document_ref(sv_undo_stack_current(sv_session_get_undo_stack(session))),
                  sv_session_snapshot(session)};
    sv_loader_begin_save(loader);

    g_autoptr(GTask) task = g_task_new(loader, NULL, callback, data);
    g_task_set_task_data(task, writing, free_writing);
    g_task_run_in_thread(task, write_file);
}

bool sv_write_finish(GAsyncResult *result, GError **error)
{
    SvLoader *loader = g_task_get_source_object(G_TASK(result));
    const Writing *writing = g_task_get_task_data(G_TASK(result));
    const bool written = g_task_propagate_boolean(G_TASK(result), error);
    if (written)
        sv_session_set_saved(sv_loader_get_session(loader), writing->entry, writing->path);
    sv_loader_end_save(loader, written ? writing->entry : NULL);
    return written;
}
