#include "app/deform/fuse/tidier.h"

#include "evaluation/fusing.h"
#include "interaction/step-site.h"
#include "model/edit.h"
#include "model/steps/fuse/fused.h"
#include "model/steps/step-edit.h"
#include "model/tree.h"

/* The session keeps the last search that has not come to its end. */
#define SEARCH_KEY "sv-shard-search"

typedef struct {
    SvNodeId node;
    size_t first, count; /* the steps from `first` up to `count` */
} Search;

typedef struct {
    Search search;
    SvDocument *document;
} Job;

static void free_job(gpointer job)
{
    sv_document_unref(((Job *)job)->document);
    g_free(job);
}

static void run_job(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data, GCancellable *cancellable)
{
    const Job *job = data;
    g_task_return_boolean(task, sv_steps_left_shards(job->document,
                                                     sv_tree_find(job->document->root, job->search.node),
                                                     job->search.first, job->search.count,
                                                     &(SvProgress){.cancellable = cancellable}));
}

static void on_searched(GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    g_autoptr(GError) error = NULL;
    const bool has_shards = g_task_propagate_boolean(G_TASK(result), &error);
    if (error)
        return;
    g_object_set_data(source, SEARCH_KEY, NULL);
    if (!has_shards)
        return;

    SvSession *session = SV_SESSION(source);
    const Search *search = &((const Job *)g_task_get_task_data(G_TASK(result)))->search;
    g_autoptr(SvDocument) draft = sv_document_copy(sv_session_get_document(session));
    SvNode *node = sv_edit_node(draft, search->node);
    g_auto(SvStep) fuse = sv_step_new_fuse(SV_SHARDS_DROPPED);
    sv_node_insert_step(node, search->count, &fuse);
    if (sv_session_get_time(session) == sv_steps_end(node->steps, search->count - 1))
        sv_session_set_time(session, sv_step_end_time(draft, node, search->count));
    sv_session_amend(session, draft);
}

void sv_tidy_after_gesture(SvSession *session, SvNodeId node, size_t index)
{
    const SvDocument *document = sv_session_get_document(session);
    const SvNode *holder = sv_tree_find(document->root, node);
    if (!holder || index >= sv_steps_count(holder->steps) || sv_steps_count(holder->steps) >= SV_MAX_STEPS ||
        sv_steps_get(holder->steps, index)->rule != SV_STEP_POSITIVE)
        return;
    const Search *unfinished = g_object_get_data(G_OBJECT(session), SEARCH_KEY);
    const Search search = {
        node, unfinished && unfinished->node == node ? MIN(unfinished->first, index) : index, index + 1};
    g_object_set_data_full(G_OBJECT(session), SEARCH_KEY, g_memdup2(&search, sizeof search), g_free);

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_signal_connect_object(session, "document-changed", G_CALLBACK(g_cancellable_cancel), cancellable,
                            G_CONNECT_SWAPPED);
    g_autoptr(GTask) task = g_task_new(session, cancellable, on_searched, NULL);
    g_task_set_task_data(task, g_memdup2(&(Job){search, sv_document_ref(document)}, sizeof(Job)), free_job);
    g_task_run_in_thread(task, run_job);
}
