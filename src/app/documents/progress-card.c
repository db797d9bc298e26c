#include "app/documents/progress-card.h"

#include "base/error.h"
#include "base/resources.h"

enum {
    TICK_MS = 100,
    HIDDEN_TICKS = 4,
};

struct _SvProgressCard {
    AdwBin parent_instance;
    GtkLabel *title;
    GtkProgressBar *bar;
    GPtrArray *jobs; /* those that are running; the last is shown */
    guint timeout, ticks;
};

G_DEFINE_FINAL_TYPE(SvProgressCard, sv_progress_card, ADW_TYPE_BIN)

static SvLoadJob *shown_job(SvProgressCard *self)
{
    return self->jobs->pdata[self->jobs->len - 1];
}

static gboolean tick(gpointer data)
{
    SvProgressCard *self = data;
    if (++self->ticks < HIDDEN_TICKS)
        return G_SOURCE_CONTINUE;

    g_autofree char *name = sv_load_job_title(shown_job(self));
    g_autofree char *title = g_strdup_printf(_("Loading “%s”…"), name);
    const double fraction = sv_load_job_get_fraction(shown_job(self));
    gtk_label_set_text(self->title, title);
    if (fraction > 0)
        gtk_progress_bar_set_fraction(self->bar, fraction);
    else
        gtk_progress_bar_pulse(self->bar);
    gtk_widget_show(GTK_WIDGET(self));
    return G_SOURCE_CONTINUE;
}

/* When one run of a model follows another, the card shows only for those that are slow themselves. */
static void on_finished(SvProgressCard *self, SvLoadJob *job)
{
    g_ptr_array_remove(self->jobs, job);
    if (self->jobs->len == 0)
        g_clear_handle_id(&self->timeout, g_source_remove);
    else if (sv_load_job_is_cancelled(job))
        return;
    self->ticks = 0;
    /* A pulsing bar keeps the frame clock running, even while it is hidden. */
    gtk_progress_bar_set_fraction(self->bar, 0);
    gtk_widget_hide(GTK_WIDGET(self));
}

static void on_started(SvProgressCard *self, SvLoadJob *job)
{
    g_ptr_array_add(self->jobs, g_object_ref(job));
    g_signal_connect_object(job, "finished", G_CALLBACK(on_finished), self, G_CONNECT_SWAPPED);
    if (self->timeout)
        return;
    self->timeout = g_timeout_add(TICK_MS, tick, self);
}

static void cancel(SvProgressCard *self)
{
    if (self->jobs->len > 0)
        sv_load_job_cancel(shown_job(self));
}

void sv_progress_card_follow(SvProgressCard *self, SvLoader *loader)
{
    g_signal_connect_object(loader, "started", G_CALLBACK(on_started), self, G_CONNECT_SWAPPED);
}

static void sv_progress_card_dispose(GObject *object)
{
    SvProgressCard *self = SV_PROGRESS_CARD(object);
    g_clear_handle_id(&self->timeout, g_source_remove);
    g_clear_pointer(&self->jobs, g_ptr_array_unref);
    G_OBJECT_CLASS(sv_progress_card_parent_class)->dispose(object);
}

static void sv_progress_card_class_init(SvProgressCardClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = sv_progress_card_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/documents/progress-card.ui");
    gtk_widget_class_bind_template_child(widget_class, SvProgressCard, title);
    gtk_widget_class_bind_template_child(widget_class, SvProgressCard, bar);
    gtk_widget_class_bind_template_callback(widget_class, cancel);
}

static void sv_progress_card_init(SvProgressCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->jobs = g_ptr_array_new_with_free_func(g_object_unref);
}
