#include "app/tree/clipboard.h"

#include "app/tree/commands.h"
#include "base/error.h"
#include "formats/document/document-file.h"
#include "model/edit.h"
#include "model/parameters/table.h"
#include "model/tree.h"

#define MIME_TYPE "application/x-selvage+xml"

static void write_text(GTask *task, gpointer serializer, gpointer data G_GNUC_UNUSED,
                       GCancellable *cancellable)
{
    g_autoptr(GBytes) text =
        sv_document_serialise(g_value_get_boxed(gdk_content_serializer_get_value(serializer)), NULL);
    GError *error = NULL;
    if (g_output_stream_write_all(gdk_content_serializer_get_output_stream(serializer),
                                  g_bytes_get_data(text, NULL), g_bytes_get_size(text), NULL, cancellable,
                                  &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_written(GObject *serializer, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    GError *error = NULL;
    if (g_task_propagate_boolean(G_TASK(result), &error))
        gdk_content_serializer_return_success(GDK_CONTENT_SERIALIZER(serializer));
    else
        gdk_content_serializer_return_error(GDK_CONTENT_SERIALIZER(serializer), error);
}

static void serialise(GdkContentSerializer *serializer)
{
    g_autoptr(GTask) task =
        g_task_new(serializer, gdk_content_serializer_get_cancellable(serializer), on_written, NULL);
    g_task_run_in_thread(task, write_text);
}

static void read_text(GTask *task, gpointer deserializer, gpointer data G_GNUC_UNUSED,
                      GCancellable *cancellable)
{
    g_autoptr(GOutputStream) memory = g_memory_output_stream_new_resizable();
    GError *error = NULL;
    SvDocument *document = NULL;
    if (g_output_stream_splice(memory, gdk_content_deserializer_get_input_stream(deserializer),
                               G_OUTPUT_STREAM_SPLICE_CLOSE_TARGET, cancellable, &error) >= 0) {
        g_autoptr(GBytes) text = g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(memory));
        document = sv_document_parse(text, _("clipboard"), NULL, NULL, &error);
    }
    if (document)
        g_task_return_pointer(task, document, (GDestroyNotify)sv_document_unref);
    else
        g_task_return_error(task, error);
}

static void on_read(GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    GdkContentDeserializer *deserializer = GDK_CONTENT_DESERIALIZER(source);
    GError *error = NULL;
    g_value_take_boxed(gdk_content_deserializer_get_value(deserializer),
                       g_task_propagate_pointer(G_TASK(result), &error));
    if (error)
        gdk_content_deserializer_return_error(deserializer, error);
    else
        gdk_content_deserializer_return_success(deserializer);
}

static void deserialise(GdkContentDeserializer *deserializer)
{
    g_autoptr(GTask) task =
        g_task_new(deserializer, gdk_content_deserializer_get_cancellable(deserializer), on_read, NULL);
    g_task_run_in_thread(task, read_text);
}

static GType document_type(void)
{
    GType type = g_type_from_name("SvDocument");
    if (type)
        return type;
    type = g_boxed_type_register_static("SvDocument", (GBoxedCopyFunc)sv_document_ref,
                                        (GBoxedFreeFunc)sv_document_unref);
    gdk_content_register_serializer(type, MIME_TYPE, serialise, NULL, NULL);
    gdk_content_register_deserializer(MIME_TYPE, type, deserialise, NULL, NULL);
    return type;
}

void sv_clipboard_copy(GdkClipboard *clipboard, SvSession *session)
{
    const SvDocument *document = sv_session_get_document(session);
    size_t count;
    const SvNodeId *selection = sv_session_get_selection(session, &count);
    g_autoptr(GArray) ids = sv_tree_order(document->root, selection, count);
    g_autoptr(SvDocument) clipping = sv_document_new();
    sv_parameter_table_unref(clipping->parameters);
    clipping->parameters = sv_parameter_table_ref(document->parameters);
    sv_document_set_cache(clipping, document->cache);
    sv_document_set_root(clipping, sv_edit_copy(document, (const SvNodeId *)ids->data, ids->len,
                                                sv_session_get_time(session)));
    gdk_clipboard_set(clipboard, document_type(), clipping);
}

static void on_pasted(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(SvSession) session = data;
    g_autoptr(GError) error = NULL;
    const GValue *value = gdk_clipboard_read_value_finish(GDK_CLIPBOARD(clipboard), result, &error);
    if (!value)
        sv_session_notify(session,
                          error->domain == SV_ERROR ? error->message : _("The clipboard holds no solids"));
    else if (!sv_session_is_previewing(session))
        sv_command_paste(session, g_value_get_boxed(value));
}

void sv_clipboard_paste(GdkClipboard *clipboard, SvSession *session)
{
    gdk_clipboard_read_value_async(clipboard, document_type(), G_PRIORITY_DEFAULT, NULL, on_pasted,
                                   g_object_ref(session));
}
