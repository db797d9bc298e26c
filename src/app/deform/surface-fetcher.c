#include "app/deform/surface-fetcher.h"

#include "evaluation/fusing.h"
#include "model/steps/replay.h"

#include <gio/gio.h>

/* While it is fetching, the other thread reads `leaf` and `index`. */
struct _SvSurfaceFetcher {
    GObject parent_instance;
    SvNode *leaf;
    size_t index;
    SvDeformedMesh *surface;
    bool is_fetching;
};

G_DEFINE_FINAL_TYPE(SvSurfaceFetcher, sv_surface_fetcher, G_TYPE_OBJECT)

static void fetch(GTask *task, gpointer source, gpointer document, GCancellable *cancellable G_GNUC_UNUSED)
{
    const SvSurfaceFetcher *self = source;
    sv_document_fuse_node(document, self->leaf, self->index, NULL);
    g_task_return_pointer(task, sv_replay_surface(self->leaf, self->index),
                          (GDestroyNotify)sv_deformed_mesh_free);
}

static void on_fetched(GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    SvSurfaceFetcher *self = SV_SURFACE_FETCHER(source);
    self->surface = g_task_propagate_pointer(G_TASK(result), NULL);
    self->is_fetching = false;
    g_signal_emit_by_name(self, "fetched");
}

SvDeformedMesh *sv_surface_fetcher_get(SvSurfaceFetcher *self, const SvDocument *document,
                                       const SvStepSite *site)
{
    if (self->is_fetching || (self->leaf == site->leaf && self->index == site->index))
        return self->surface;
    sv_surface_fetcher_forget(self);
    self->leaf = sv_node_ref(site->leaf);
    self->index = site->index;
    self->is_fetching = true;
    g_autoptr(GTask) task = g_task_new(self, NULL, on_fetched, NULL);
    g_task_set_task_data(task, sv_document_ref(document), (GDestroyNotify)sv_document_unref);
    g_task_run_in_thread(task, fetch);
    return NULL;
}

void sv_surface_fetcher_forget(SvSurfaceFetcher *self)
{
    if (self->is_fetching)
        return;
    g_clear_pointer(&self->leaf, sv_node_unref);
    g_clear_pointer(&self->surface, sv_deformed_mesh_free);
}

static void sv_surface_fetcher_finalize(GObject *object)
{
    sv_surface_fetcher_forget(SV_SURFACE_FETCHER(object));
    G_OBJECT_CLASS(sv_surface_fetcher_parent_class)->finalize(object);
}

static void sv_surface_fetcher_class_init(SvSurfaceFetcherClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_surface_fetcher_finalize;
    g_signal_new("fetched", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void sv_surface_fetcher_init(SvSurfaceFetcher *self G_GNUC_UNUSED)
{
}
