#include "app/deform/fuse/fuse-bar.h"

#include "app/viewport/controls.h"
#include "base/error.h"
#include "evaluation/fusing.h"
#include "model/steps/fuse/fused.h"

#include <stdatomic.h>

#define NOT_BEGUN (-1.0)

enum {
    TICK_MILLISECONDS = 150
};

/* It makes one fusion at most, so that the next is that of the latest document. A gesture's previews thus do
 * not stop a fusion that they all need, as they stop the thread that paints. */
typedef struct {
    SvDocument *document;
    _Atomic double fraction;
    char *fault;
} Job;

struct _SvFuseBar {
    AdwBin parent_instance;
    SvSession *session;
    GtkProgressBar *progress;
    GtkWidget *cancel;

    GTask *task; /* NULL at rest */
    guint timer;
};

G_DEFINE_FINAL_TYPE(SvFuseBar, sv_fuse_bar, ADW_TYPE_BIN)

static void free_job(gpointer data)
{
    Job *job = data;
    sv_document_unref(job->document);
    g_free(job->fault);
    g_free(job);
}

static void note_progress(double fraction, gpointer job)
{
    ((Job *)job)->fraction = fraction;
}

static void run_job(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    g_task_return_boolean(
        task,
        sv_document_fuse_next(job->document, &(SvProgress){cancellable, note_progress, job}, &job->fault));
}

static gboolean show_progress(gpointer data)
{
    SvFuseBar *self = data;
    const double fraction = ((const Job *)g_task_get_task_data(self->task))->fraction;
    if (fraction != NOT_BEGUN) {
        gtk_progress_bar_set_fraction(self->progress, fraction);
        gtk_widget_set_visible(self->cancel,
                               sv_undo_stack_undo_label(sv_session_get_undo_stack(self->session)) &&
                                   !sv_session_is_previewing(self->session));
        gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
    }
    return G_SOURCE_CONTINUE;
}

static void stop(SvFuseBar *self)
{
    if (self->task)
        g_cancellable_cancel(g_task_get_cancellable(self->task));
    g_clear_object(&self->task);
    g_clear_handle_id(&self->timer, g_source_remove);
}

static void start(SvFuseBar *self);

/* A cancelled task fails, so a bar that has gone is not touched. */
static void on_finished(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    const bool has_made_one = g_task_propagate_boolean(G_TASK(result), &error);
    if (error)
        return;
    SvFuseBar *self = data;
    const Job *job = g_task_get_task_data(G_TASK(result));
    const bool is_current = job->document == sv_session_get_document(self->session);
    if (job->fault && is_current && !sv_session_is_previewing(self->session))
        sv_session_report_failure(self->session, _("Could Not Fuse"),
                                  &(GError){SV_ERROR, SV_ERROR_FAILED, job->fault});
    g_clear_object(&self->task);
    if (has_made_one || !is_current)
        start(self);
    if (!self->task) {
        stop(self);
        gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
    }
}

static void start(SvFuseBar *self)
{
    const SvDocument *document = sv_session_get_document(self->session);
    if (self->task || !sv_tree_has_fuse(document->root))
        return;
    Job *job = g_new0(Job, 1);
    job->document = sv_document_ref(document);
    job->fraction = NOT_BEGUN;
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    self->task = g_task_new(NULL, cancellable, on_finished, self);
    g_task_set_task_data(self->task, job, free_job);
    g_task_run_in_thread(self->task, run_job);
    if (!self->timer)
        self->timer = g_timeout_add(TICK_MILLISECONDS, show_progress, self);
}

static void restart(SvFuseBar *self)
{
    stop(self);
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
    start(self);
}

static void on_cancel(SvFuseBar *self)
{
    sv_session_undo(self->session);
    restart(self);
}

GtkWidget *sv_fuse_bar_new(SvSession *session)
{
    SvFuseBar *self = g_object_new(SV_TYPE_FUSE_BAR, "visible", FALSE, "halign", GTK_ALIGN_CENTER, NULL);
    self->session = g_object_ref(session);
    self->progress = g_object_new(GTK_TYPE_PROGRESS_BAR, "valign", GTK_ALIGN_CENTER, NULL);
    self->cancel = g_object_new(GTK_TYPE_BUTTON, "label", _("Cancel"), "tooltip-text",
                                _("Stop, and undo the last edit"), "focus-on-click", FALSE, NULL);
    GtkWidget *row = sv_control_row(12, gtk_label_new(_("Fusing")), self->progress, self->cancel, NULL);
    gtk_widget_set_css_classes(row, (const char *[]){"osd", "result-notice", NULL});
    adw_bin_set_child(ADW_BIN(self), row);
    g_signal_connect_swapped(self->cancel, "clicked", G_CALLBACK(on_cancel), self);
    g_signal_connect_object(session, "document-changed", G_CALLBACK(start), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "loaded", G_CALLBACK(restart), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void sv_fuse_bar_dispose(GObject *object)
{
    SvFuseBar *self = SV_FUSE_BAR(object);
    stop(self);
    if (self->session)
        g_signal_handlers_disconnect_by_data(self->session, self);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(sv_fuse_bar_parent_class)->dispose(object);
}

static void sv_fuse_bar_class_init(SvFuseBarClass *class)
{
    G_OBJECT_CLASS(class)->dispose = sv_fuse_bar_dispose;
}

static void sv_fuse_bar_init(SvFuseBar *self G_GNUC_UNUSED)
{
}
