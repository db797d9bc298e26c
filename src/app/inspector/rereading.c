#include "app/inspector/rereading.h"

#include "base/error.h"
#include "formats/drawing/drawing-node.h"
#include "model/edit.h"

#include <gio/gio.h>

#define LATEST_KEY "latest-rereading" /* on the session: an earlier one that ends later must not prevail */

typedef struct {
    SvNode *node;
    char *label;
    GPtrArray *warnings;
} Rereading;

static void free_rereading(gpointer data)
{
    Rereading *rereading = data;
    sv_node_unref(rereading->node);
    g_free(rereading->label);
    g_ptr_array_unref(rereading->warnings);
    g_free(rereading);
}

static void read_file(GTask *task, gpointer session G_GNUC_UNUSED, gpointer data,
                      GCancellable *cancellable G_GNUC_UNUSED)
{
    const Rereading *rereading = data;
    GError *error = NULL;
    if (sv_drawing_node_read(rereading->node, rereading->warnings, NULL, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_read(GObject *object, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    SvSession *session = SV_SESSION(object);
    const Rereading *rereading = g_task_get_task_data(G_TASK(result));
    if (g_object_get_data(object, LATEST_KEY) != rereading)
        return;
    g_autoptr(GError) error = NULL;
    if (!g_task_propagate_boolean(G_TASK(result), &error)) {
        sv_session_report_failure(session, _("Could Not Read the File"), error);
        return;
    }
    g_autoptr(SvDocument) draft = sv_session_new_draft(session);
    SvNode *node = sv_edit_node(draft, rereading->node->id);
    if (!node || g_strcmp0(node->source, rereading->node->source) != 0)
        return;
    sv_shape_release(sv_node_kind(node)->fields, &node->shape);
    node->shape = rereading->node->shape;
    sv_shape_acquire(sv_node_kind(node)->fields, &node->shape);
    sv_session_commit(session, draft, rereading->label);
    if (rereading->warnings->len > 0)
        sv_session_notify(session, rereading->warnings->pdata[0]);
}

void sv_reread_drawing(SvSession *session, SvNode *node, const char *label)
{
    Rereading *rereading = g_new(Rereading, 1);
    *rereading = (Rereading){node, g_strdup(label), g_ptr_array_new_with_free_func(g_free)};
    g_object_set_data(G_OBJECT(session), LATEST_KEY, rereading);
    g_autoptr(GTask) task = g_task_new(session, NULL, on_read, NULL);
    g_task_set_task_data(task, rereading, free_rereading);
    g_task_run_in_thread(task, read_file);
}
