#include "app/export/job-bar.h"

#include "base/resources.h"

#include <stdatomic.h>

enum {
    REFRESH_MILLISECONDS = 100
};

typedef struct {
    SvExportJob job;
    GObject *owner;
    GApplication *application; /* held; may be NULL */
    SvProgress progress;
    _Atomic double fraction;
    bool abandoned;
} Run;

struct _SvJobBar {
    AdwBin parent_instance;
    GtkRevealer *revealer;
    GtkWidget *working, *cancel_button;
    GtkProgressBar *progress_bar;
    GtkLabel *message;
    Run *run;
    guint timer;
};

G_DEFINE_FINAL_TYPE(SvJobBar, sv_job_bar, ADW_TYPE_BIN)

enum {
    PROPERTY_RUNNING = 1
};

static bool is_running(SvJobBar *self)
{
    return self->run != NULL;
}

void sv_job_bar_show_message(SvJobBar *self, const char *message, bool is_error)
{
    g_autofree char *valid = g_utf8_make_valid(message, -1);
    gtk_label_set_text(self->message, valid);
    gtk_widget_set_css_classes(GTK_WIDGET(self->message), (const char *[]){is_error ? "error" : NULL, NULL});
    gtk_widget_hide(self->working);
    gtk_widget_show(GTK_WIDGET(self->message));
    gtk_revealer_set_reveal_child(self->revealer, TRUE);
}

static void note_progress(double fraction, gpointer listener)
{
    Run *run = listener;
    run->fraction = fraction;
}

static gboolean refresh(gpointer data)
{
    const SvJobBar *self = data;
    const double fraction = self->run->fraction;
    if (fraction > 0)
        gtk_progress_bar_set_fraction(self->progress_bar, fraction);
    else
        gtk_progress_bar_pulse(self->progress_bar);
    return G_SOURCE_CONTINUE;
}

static void work(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                 GCancellable *cancellable G_GNUC_UNUSED)
{
    const Run *run = data;
    GError *error = NULL;
    if (run->job.run(run->job.data, &run->progress, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void show_outcome(SvJobBar *self, const Run *run, const GError *error)
{
    if (error && !g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        sv_job_bar_show_message(self, error->message, true);
    else
        gtk_revealer_set_reveal_child(self->revealer, FALSE);
    if (run->job.done)
        run->job.done(run->job.data, error, run->owner);
}

static void on_finished(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer data)
{
    g_autoptr(SvJobBar) self = data;
    g_autofree Run *run = g_steal_pointer(&self->run);
    g_autoptr(GError) error = NULL;
    g_task_propagate_boolean(G_TASK(result), &error);
    g_clear_handle_id(&self->timer, g_source_remove);
    g_object_notify(G_OBJECT(self), "running");
    if (!run->abandoned)
        show_outcome(self, run, error);

    if (run->job.free)
        run->job.free(run->job.data);
    g_object_unref(run->progress.cancellable);
    if (run->application)
        g_application_release(run->application);
}

void sv_job_bar_run(SvJobBar *self, const SvExportJob *job, gpointer owner)
{
    g_return_if_fail(!self->run);

    Run *run = self->run = g_new0(Run, 1);
    run->job = *job;
    run->owner = owner;
    run->progress = (SvProgress){g_cancellable_new(), note_progress, run};
    run->application = g_application_get_default();
    if (run->application)
        g_application_hold(run->application);

    gtk_progress_bar_set_text(self->progress_bar, job->label);
    gtk_progress_bar_set_fraction(self->progress_bar, 0);
    gtk_widget_set_sensitive(self->cancel_button, TRUE);
    gtk_widget_hide(GTK_WIDGET(self->message));
    gtk_widget_show(self->working);
    gtk_revealer_set_reveal_child(self->revealer, TRUE);
    self->timer = g_timeout_add(REFRESH_MILLISECONDS, refresh, self);
    g_object_notify(G_OBJECT(self), "running");

    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_finished, g_object_ref(self));
    g_task_set_task_data(task, run, NULL);
    g_task_run_in_thread(task, work);
}

static void cancel(SvJobBar *self)
{
    if (!self->run)
        return;
    g_cancellable_cancel(self->run->progress.cancellable);
    gtk_widget_set_sensitive(self->cancel_button, FALSE);
}

static void sv_job_bar_unmap(GtkWidget *widget)
{
    SvJobBar *self = SV_JOB_BAR(widget);
    cancel(self);
    if (self->run)
        self->run->abandoned = true;
    g_clear_handle_id(&self->timer, g_source_remove);
    gtk_revealer_set_reveal_child(self->revealer, FALSE);
    GTK_WIDGET_CLASS(sv_job_bar_parent_class)->unmap(widget);
}

static void sv_job_bar_get_property(GObject *object, guint id G_GNUC_UNUSED, GValue *value,
                                    GParamSpec *spec G_GNUC_UNUSED)
{
    g_value_set_boolean(value, is_running(SV_JOB_BAR(object)));
}

static void sv_job_bar_class_init(SvJobBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->get_property = sv_job_bar_get_property;
    widget_class->unmap = sv_job_bar_unmap;
    g_object_class_install_property(
        G_OBJECT_CLASS(class), PROPERTY_RUNNING,
        g_param_spec_boolean("running", NULL, NULL, FALSE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));

    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/export/job-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, SvJobBar, revealer);
    gtk_widget_class_bind_template_child(widget_class, SvJobBar, working);
    gtk_widget_class_bind_template_child(widget_class, SvJobBar, cancel_button);
    gtk_widget_class_bind_template_child(widget_class, SvJobBar, progress_bar);
    gtk_widget_class_bind_template_child(widget_class, SvJobBar, message);
    gtk_widget_class_bind_template_callback(widget_class, cancel);
}

static void sv_job_bar_init(SvJobBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
