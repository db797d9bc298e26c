#include "app/documents/autosave.h"

#include "base/error.h"

enum {
    DELAY_MS = 1000,
    REST_FACTOR = 10, /* a large document is written for at most one part in so many of the time */
};

struct _SvAutosave {
    GObject parent_instance;
    SvSession *session;
    guint timeout, delay_ms;
    bool outdated, writing, failing;
    gint64 write_start;

    GMutex mutex; /* guards `draft` */
    SvDraft *draft;
    bool stopped; /* set on the UI thread, with the mutex held */
};

G_DEFINE_FINAL_TYPE(SvAutosave, sv_autosave, G_TYPE_OBJECT)

typedef struct {
    SvDocument *document; /* NULL when nothing is unsaved */
    char *origin;
} Work;

static Work *take_work(SvAutosave *self)
{
    Work *work = g_new0(Work, 1);
    if (sv_session_is_modified(self->session))
        work->document = sv_session_snapshot(self->session);
    work->origin = g_strdup(sv_session_get_path(self->session));
    return work;
}

static void free_work(Work *work)
{
    g_clear_pointer(&work->document, sv_document_unref);
    g_free(work->origin);
    g_free(work);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Work, free_work)

static bool store(SvDraft *draft, const Work *work, GError **error)
{
    if (work->document)
        return sv_draft_write(draft, work->document, work->origin, error);
    sv_draft_discard(draft);
    return true;
}

static void store_in_thread(GTask *task, gpointer source, gpointer work,
                            GCancellable *cancellable G_GNUC_UNUSED)
{
    SvAutosave *self = source;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);
    GError *error = NULL;
    if (self->stopped || store(self->draft, work, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void schedule(SvAutosave *self);

static void on_stored(GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    SvAutosave *self = SV_AUTOSAVE(source);
    g_autoptr(GError) error = NULL;
    if (!g_task_propagate_boolean(G_TASK(result), &error) && !self->failing) {
        g_autofree char *message = g_strdup_printf(_("Autosave failed: %s"), error->message);
        sv_session_notify(self->session, message);
    }
    self->failing = error != NULL;
    self->writing = false;
    self->delay_ms = MAX(DELAY_MS, REST_FACTOR * (g_get_monotonic_time() - self->write_start) / 1000);
    if (self->outdated)
        schedule(self);
}

static void start_storing(gpointer data)
{
    SvAutosave *self = data;
    self->timeout = 0;
    self->outdated = false;
    self->writing = true;
    self->write_start = g_get_monotonic_time();
    g_autoptr(GTask) task = g_task_new(self, NULL, on_stored, NULL);
    g_task_set_task_data(task, take_work(self), (GDestroyNotify)free_work);
    g_task_run_in_thread(task, store_in_thread);
}

static void schedule(SvAutosave *self)
{
    self->outdated = true;
    if (self->stopped || self->writing)
        return;
    if (!sv_session_is_modified(self->session)) {
        g_clear_handle_id(&self->timeout, g_source_remove);
        start_storing(self);
    } else if (!self->timeout) {
        self->timeout = g_timeout_add_once(self->delay_ms, start_storing, self);
    }
}

SvAutosave *sv_autosave_new(SvSession *session)
{
    SvAutosave *self = g_object_new(SV_TYPE_AUTOSAVE, NULL);
    self->session = g_object_ref(session);
    g_signal_connect_object(session, "state-changed", G_CALLBACK(schedule), self, G_CONNECT_SWAPPED);
    return self;
}

void sv_autosave_adopt(SvAutosave *self, SvDraft *draft)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);
    sv_draft_discard(self->draft);
    sv_draft_free(self->draft);
    self->draft = draft;
}

void sv_autosave_stop(SvAutosave *self, bool keep)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);
    if (self->stopped)
        return;
    self->stopped = true;
    g_clear_handle_id(&self->timeout, g_source_remove);

    g_autoptr(Work) work = keep ? take_work(self) : g_new0(Work, 1);
    g_autoptr(GError) error = NULL;
    if (!store(self->draft, work, &error))
        g_printerr("selvage: %s\n", error->message);
}

static void sv_autosave_finalize(GObject *object)
{
    SvAutosave *self = SV_AUTOSAVE(object);
    g_clear_handle_id(&self->timeout, g_source_remove);
    sv_draft_free(self->draft);
    g_mutex_clear(&self->mutex);
    g_object_unref(self->session);
    G_OBJECT_CLASS(sv_autosave_parent_class)->finalize(object);
}

static void sv_autosave_class_init(SvAutosaveClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_autosave_finalize;
}

static void sv_autosave_init(SvAutosave *self)
{
    g_mutex_init(&self->mutex);
    self->draft = sv_draft_new();
    self->delay_ms = DELAY_MS;
}
