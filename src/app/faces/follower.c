#include "app/faces/follower.h"

#include "evaluation/attachments.h"
#include "evaluation/edge-states.h"
#include "model/faces/face-name.h"

#include <gio/gio.h>

enum {
    REST_MILLISECONDS = 120 /* for which the time must stand still */
};

typedef struct {
    SvSession *session; /* which owns this */
    GCancellable *job;  /* the latest */
    guint timer;
    bool is_refreshing;
} Follower;

typedef struct {
    SvDocument *document;
    double time;
} Request;

static void free_request(gpointer request)
{
    sv_document_unref(((Request *)request)->document);
    g_free(request);
}

static void run(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data, GCancellable *cancellable)
{
    const Request *request = data;
    const SvProgress progress = {.cancellable = cancellable};
    const SvSceneParams params = {.time = request->time, .progress = &progress};
    g_autoptr(SvDocument) followed = sv_document_follow_faces(request->document, &params);
    g_task_return_pointer(task, sv_document_check_edges(followed, &params),
                          (GDestroyNotify)sv_document_unref);
}

/* A cancelled job gives nothing, and so never reaches a follower that has gone. */
static void on_done(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer data)
{
    g_autoptr(SvDocument) document = g_task_propagate_pointer(G_TASK(result), NULL);
    Follower *follower = data;
    if (!document || document == sv_session_get_document(follower->session))
        return;
    follower->is_refreshing = true;
    sv_session_refresh(follower->session, document);
    follower->is_refreshing = false;
}

static void stop(Follower *follower)
{
    g_cancellable_cancel(follower->job);
    g_clear_object(&follower->job);
    g_clear_handle_id(&follower->timer, g_source_remove);
}

static void start(Follower *follower)
{
    if (follower->is_refreshing)
        return;
    stop(follower);
    const SvDocument *document = sv_session_get_document(follower->session);
    if (sv_session_is_previewing(follower->session) || !sv_tree_names_faces(document->root))
        return;
    follower->job = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(NULL, follower->job, on_done, follower);
    Request *request = g_new(Request, 1);
    *request = (Request){sv_document_ref(document), sv_session_get_time(follower->session)};
    g_task_set_task_data(task, request, free_request);
    g_task_run_in_thread(task, run);
}

static void on_rest(gpointer data)
{
    Follower *follower = data;
    follower->timer = 0;
    start(follower);
}

static void on_time_changed(Follower *follower)
{
    stop(follower);
    follower->timer = g_timeout_add_once(REST_MILLISECONDS, on_rest, follower);
}

static void free_follower(gpointer follower)
{
    stop(follower);
    g_free(follower);
}

void sv_follow_faces_in(SvSession *session)
{
    Follower *follower = g_new0(Follower, 1);
    follower->session = session;
    g_object_set_data_full(G_OBJECT(session), "face-follower", follower, free_follower);
    g_signal_connect_swapped(session, "document-changed", G_CALLBACK(start), follower);
    g_signal_connect_swapped(session, "time-changed", G_CALLBACK(on_time_changed), follower);
}
