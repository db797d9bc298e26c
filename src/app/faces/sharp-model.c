#include "app/faces/sharp-model.h"

#include "evaluation/evaluation.h"
#include "model/edit.h"
#include "model/tree.h"

typedef struct {
    SvSharpModel *model; /* with no scene yet */
    GArray *isolation;
} Request;

static SvSharpModel *begin_model(SvSession *session, SvNodeId target)
{
    SvSharpModel *model = g_new(SvSharpModel, 1);
    *model = (SvSharpModel){.document = sv_document_ref(sv_session_get_document(session)),
                            .target = target,
                            .time = sv_session_get_time(session),
                            .chosen = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref)};
    return model;
}

static void set_scene(SvSharpModel *model, const SvScene *scene)
{
    const SvSections sections = sv_document_sections(model->document, model->time);
    model->tracer = sv_edge_tracer_new(scene);
    model->view = sv_caster_new(scene, &sections);
}

SvSharpModel *sv_sharp_model_new(SvSession *session, const SvScene *scene)
{
    SvSharpModel *model = begin_model(session, 0);
    set_scene(model, scene);
    return model;
}

void sv_sharp_model_free(SvSharpModel *model)
{
    g_clear_pointer(&model->tracer, sv_edge_tracer_free);
    g_clear_pointer(&model->view, sv_caster_free);
    g_ptr_array_unref(model->chosen);
    sv_document_unref(model->document);
    g_free(model);
}

static void free_request(gpointer data)
{
    Request *request = data;
    g_clear_pointer(&request->model, sv_sharp_model_free);
    g_array_unref(request->isolation);
    g_free(request);
}

static void run(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data, GCancellable *cancellable)
{
    Request *request = data;
    SvSharpModel *model = request->model;
    g_autoptr(SvDocument) sharp = sv_document_copy(model->document);
    sv_node_set_edges(sv_edit_node(sharp, model->target), NULL);
    const SvProgress progress = {.cancellable = cancellable};
    g_autoptr(SvScene) scene =
        sv_scene_new(sharp, &(SvSceneParams){.time = model->time,
                                             .only = (const SvNodeId *)request->isolation->data,
                                             .only_count = request->isolation->len,
                                             .progress = &progress});
    if (g_task_return_error_if_cancelled(task))
        return;
    set_scene(model, scene);
    const SvEdgeList *edges = sv_tree_find(model->document->root, model->target)->edges;
    for (size_t i = 0; edges && i < edges->count; i++) {
        sv_edge_tracer_reset(model->tracer);
        GPtrArray *runs = sv_edge_trace(model->tracer, sharp->root, model->time, &edges->edges[i]);
        g_ptr_array_add(model->chosen, runs ? runs : g_ptr_array_new());
    }
    g_task_return_pointer(task, g_steal_pointer(&request->model), (GDestroyNotify)sv_sharp_model_free);
}

void sv_sharp_model_start(SvSession *session, SvNodeId target, GCancellable *cancellable,
                          GAsyncReadyCallback done, gpointer owner)
{
    size_t count;
    const SvNodeId *ids = sv_session_get_isolation(session, &count);
    Request *request = g_new(Request, 1);
    *request = (Request){begin_model(session, target),
                         g_array_append_vals(g_array_new(false, false, sizeof *ids), ids, (guint)count)};
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, done, owner);
    g_task_set_task_data(task, request, free_request);
    g_task_run_in_thread(task, run);
}

SvSharpModel *sv_sharp_model_finish(GAsyncResult *result)
{
    return g_task_propagate_pointer(G_TASK(result), NULL);
}
