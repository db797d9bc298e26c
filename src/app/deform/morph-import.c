#include "app/deform/morph-import.h"

#include "base/error.h"
#include "formats/mesh/morph-file.h"
#include "interaction/sculpting/gesture.h"
#include "interaction/step-site.h"
#include "model/steps/step-edit.h"
#include "model/tree.h"

typedef struct {
    SvNode *original, *leaf; /* the second is the thread's to change */
    char *path;
    SvStep step;
} Import;

static void free_import(gpointer data)
{
    Import *import = data;
    sv_node_unref(import->original);
    sv_node_unref(import->leaf);
    g_free(import->path);
    sv_step_clear(&import->step);
    g_free(import);
}

static void read_target(GTask *task, gpointer session G_GNUC_UNUSED, gpointer data,
                        GCancellable *cancellable G_GNUC_UNUSED)
{
    Import *import = data;
    GError *error = NULL;
    g_autoptr(SvMesh) original = sv_morph_file_prepare(import->leaf, false, &error);
    if (original && sv_morph_file_read(&import->step, import->leaf, original, import->path, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_read(GObject *object, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    SvSession *session = SV_SESSION(object);
    const Import *import = g_task_get_task_data(G_TASK(result));
    const SvDocument *document = sv_undo_stack_current(sv_session_get_undo_stack(session));
    g_autoptr(GError) error = NULL;
    if (!g_task_propagate_boolean(G_TASK(result), &error)) {
        sv_session_report_failure(session, _("Could Not Morph"), error);
        return;
    }
    if (sv_tree_find(document->root, import->leaf->id) != import->original) {
        sv_session_notify(session, _("The solid changed while the morph’s target was being read"));
        return;
    }
    const SvStepSite site = {.leaf = import->leaf,
                             .index =
                                 sv_steps_insertion_index(import->leaf->steps, sv_session_get_time(session))};
    g_autoptr(SvGesture) gesture = sv_gesture_new(document, NULL, &site);
    g_auto(SvGestureDraft) made = sv_gesture_apply(gesture, NULL, &import->step);
    sv_session_commit(session, made.draft, _("Morph"));
    sv_session_set_time(session, sv_step_end_time(made.draft, made.node, made.index));
}

void sv_morph_import(SvSession *session, SvNodeId leaf, const char *path)
{
    const SvNode *node = sv_tree_find(sv_session_get_document(session)->root, leaf);
    if (!node || !node->mesh || sv_steps_count(node->steps) >= SV_MAX_STEPS)
        return;
    Import *import = g_new(Import, 1);
    *import =
        (Import){sv_node_ref(node), sv_node_copy(node), g_strdup(path), sv_gesture_step_new(SV_STEP_MORPH)};
    g_autoptr(GTask) task = g_task_new(session, NULL, on_read, NULL);
    g_task_set_task_data(task, import, free_import);
    g_task_run_in_thread(task, read_target);
}
