#include "app/tree/linking.h"

#include "app/tree/commands.h"
#include "app/tree/node-labels.h"
#include "base/error.h"
#include "formats/mesh/morph-file.h"
#include "model/edit.h"
#include "model/tree.h"

#define TARGET_KEY "target-node"
#define DRAWING_HEIGHT 2

/* The tree that the job read, or NULL after saying why there is none. */
static const SvNode *read_root(SvSession *session, SvLoadJob *job)
{
    if (sv_load_job_is_cancelled(job))
        return NULL;
    if (sv_load_job_get_error(job)) {
        sv_session_report_failure(session, _("Could Not Read the File"), sv_load_job_get_error(job));
        return NULL;
    }
    const SvLoadReport *report = sv_load_job_get_report(job);
    if (report->warnings->len > 0)
        sv_session_notify(session, sv_load_report_warning(report, 0)->text);
    sv_session_cancel_preview(session);
    return sv_load_job_get_document(job)->root;
}

static void on_imported(SvSession *session, SvLoadJob *job)
{
    const SvNode *root = read_root(session, job);
    if (!root)
        return;
    g_autoptr(SvNode) node = sv_node_duplicate(root->child_count == 1 ? root->children[0] : root);
    if (!node->name && !node->source)
        node->name = sv_load_job_title(job);
    if (node->kind == SV_NODE_DRAWING && !sv_command_adds_flat(session)) {
        SvNode *extrusion = sv_node_new(SV_NODE_EXTRUSION);
        extrusion->shape.height = DRAWING_HEIGHT;
        sv_node_append(extrusion, node);
        node = extrusion;
    }
    sv_command_import(session, node, sv_load_job_get_document(job));
}

void sv_link_import(SvLoader *loader, const char *path)
{
    g_signal_connect_object(sv_loader_read(loader, path), "finished", G_CALLBACK(on_imported),
                            sv_loader_get_session(loader), G_CONNECT_SWAPPED);
}

static void find_fellows(const SvNode *node, const SvNode *target, GArray *ids)
{
    if (node == target || (sv_node_is_missing(node) && node->kind == target->kind &&
                           g_strcmp0(node->source, target->source) == 0))
        g_array_append_val(ids, node->id);
    for (size_t i = 0; i < node->child_count; i++)
        find_fellows(node->children[i], target, ids);
}

/* The fields of a drawing or a height map say how its file was read, so they go with it. */
static void relink(SvNode *leaf, const SvNode *linked)
{
    g_clear_pointer(&leaf->mesh, sv_mesh_unref);
    g_free(leaf->source);
    g_free(leaf->repairs);
    g_clear_pointer(&leaf->fault, g_free);
    sv_shape_release(sv_node_kind(leaf)->fields, &leaf->shape);
    leaf->mesh = linked->mesh ? sv_mesh_ref(linked->mesh) : NULL;
    leaf->source = g_strdup(linked->source);
    leaf->repairs = g_strdup(linked->repairs);
    leaf->shape = linked->shape;
    sv_shape_acquire(sv_node_kind(leaf)->fields, &leaf->shape);
}

typedef struct {
    SvDocument *before, *draft;
    GPtrArray *leaves; /* the draft's, which are the thread's to change */
} Relinking;

static void free_relinking(gpointer data)
{
    Relinking *relinking = data;
    sv_document_unref(relinking->before);
    sv_document_unref(relinking->draft);
    g_ptr_array_unref(relinking->leaves);
    g_free(relinking);
}

static void renew_morphs(GTask *task, gpointer session G_GNUC_UNUSED, gpointer data,
                         GCancellable *cancellable G_GNUC_UNUSED)
{
    const Relinking *relinking = data;
    GError *error = NULL;
    for (guint i = 0; i < relinking->leaves->len && !error; i++)
        sv_morph_file_renew(relinking->leaves->pdata[i], &error);
    if (error)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
}

static void on_morphs_renewed(GObject *object, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    SvSession *session = SV_SESSION(object);
    const Relinking *relinking = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    if (!g_task_propagate_boolean(G_TASK(result), &error))
        sv_session_report_failure(session, _("Could Not Morph"), error);
    else if (sv_session_get_document(session) != relinking->before)
        sv_session_notify(session, _("The solid changed while the morph’s target was being read"));
    else
        sv_session_commit(session, relinking->draft, _("Relink"));
}

static void on_replacement_read(SvSession *session, SvLoadJob *job)
{
    const SvNode *root = read_root(session, job);
    const SvNode *tree = sv_session_get_document(session)->root;
    const SvNode *target = sv_tree_find(tree, GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(job), TARGET_KEY)));
    if (!root || !target)
        return;
    const SvNode *linked = root->child_count == 1 ? root->children[0] : root;
    if (!linked->source || sv_node_is_missing(linked) || linked->kind != target->kind) {
        sv_session_notify(session, target->kind == SV_NODE_MESH
                                       ? _("Only a file that holds a single mesh can be linked")
                                       : _("Only a file of the same kind can be linked"));
        return;
    }

    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(SvNodeId));
    find_fellows(tree, target, ids);
    Relinking *relinking = g_new(Relinking, 1);
    relinking->draft = sv_command_draft(session);
    relinking->before = sv_document_ref(sv_session_get_document(session));
    relinking->leaves = sv_edit_nodes(relinking->draft, (const SvNodeId *)ids->data, ids->len);
    for (guint i = 0; i < relinking->leaves->len; i++)
        relink(relinking->leaves->pdata[i], linked);
    g_autoptr(GTask) task = g_task_new(session, NULL, on_morphs_renewed, NULL);
    g_task_set_task_data(task, relinking, free_relinking);
    g_task_run_in_thread(task, renew_morphs);
}

void sv_link_replace(SvLoader *loader, const char *path)
{
    SvSession *session = sv_loader_get_session(loader);
    const SvNode *selected = sv_session_get_selected_node(session);
    if (!selected)
        return;
    SvLoadJob *job = sv_loader_read(loader, path);
    g_object_set_data(G_OBJECT(job), TARGET_KEY, GUINT_TO_POINTER(selected->id));
    g_signal_connect_object(job, "finished", G_CALLBACK(on_replacement_read), session, G_CONNECT_SWAPPED);
}
