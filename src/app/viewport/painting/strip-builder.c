#include "app/viewport/painting/strip-builder.h"

#include "app/viewport/canvas-control.h"
#include "model/strips.h"

typedef struct {
    SvCanvas *canvas;
    SvNode *root;          /* the last tree that was looked at */
    GCancellable *running; /* NULL between jobs */
} Builder;

static void build(GTask *task, gpointer source G_GNUC_UNUSED, gpointer root, GCancellable *cancellable)
{
    g_task_return_int(task, (gssize)sv_tree_build_strips(root, &(SvProgress){.cancellable = cancellable}));
}

/* A cancelled task returns -1. The builder may have been freed by then, so it is not touched. */
static void finish(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer data)
{
    const gssize count = g_task_propagate_int(G_TASK(result), NULL);
    if (count < 0)
        return;
    Builder *builder = data;
    g_clear_object(&builder->running);
    if (count > 0)
        sv_canvas_rebuild(builder->canvas);
}

static void forget(Builder *builder)
{
    g_cancellable_cancel(builder->running);
    g_clear_object(&builder->running);
    g_clear_pointer(&builder->root, sv_node_unref);
}

static void on_shown(Builder *builder)
{
    const SvRendering *rendering = sv_canvas_get_rendering(builder->canvas);
    /* Only a document that has just been opened comes without a viewpoint. */
    if (!rendering->request->has_viewpoint)
        forget(builder);
    /* Only the gl engine gains by strips. */
    if (rendering->engine != SV_ENGINE_GL || !rendering->final || builder->running ||
        rendering->request->document->root == builder->root)
        return;
    forget(builder);
    builder->root = sv_node_ref(rendering->request->document->root);
    builder->running = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(NULL, builder->running, finish, builder);
    g_task_set_task_data(task, sv_node_ref(builder->root), (GDestroyNotify)sv_node_unref);
    g_task_run_in_thread(task, build);
}

static void free_builder(gpointer data, GClosure *closure G_GNUC_UNUSED)
{
    forget(data);
    g_free(data);
}

void sv_strip_builder_attach(SvCanvas *canvas)
{
    Builder *builder = g_new0(Builder, 1);
    builder->canvas = canvas;
    g_signal_connect_data(canvas, "shown", G_CALLBACK(on_shown), builder, free_builder, G_CONNECT_SWAPPED);
}
