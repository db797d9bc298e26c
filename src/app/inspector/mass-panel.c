#include "app/inspector/mass-panel.h"

#include "base/error.h"
#include "base/resources.h"
#include "evaluation/evaluation.h"
#include "scene/mass.h"

enum {
    REST_MS = 300,
    DIGITS = 4, /* the measurements are sampled, and good for about so many */
};

struct _SvMassPanel {
    SvPanel parent_instance;
    GtkWidget *figures, *note;
    GtkLabel *size, *lowest, *highest, *volume, *area, *centre;
    SvDocument *document; /* what is shown or being measured; NULL when nothing is */
    double time;
    guint timeout;
    GCancellable *cancellable;
};

G_DEFINE_FINAL_TYPE(SvMassPanel, sv_mass_panel, SV_TYPE_PANEL)

typedef struct {
    SvDocument *document;
    double time;
    SvMass mass;
} Job;

static void free_job(gpointer data)
{
    Job *job = data;
    sv_document_unref(job->document);
    g_free(job);
}

static void measure(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    g_autoptr(SvScene) scene = sv_scene_new(job->document, &(SvSceneParams){.time = job->time});
    g_task_return_boolean(task,
                          sv_scene_mass(scene, &(SvProgress){.cancellable = cancellable}, &job->mass, NULL));
}

/* Rounds to the last digit that counts in a quantity as large as `magnitude`. */
static char *format_figure(double value, double magnitude)
{
    const double unit = magnitude > 0 ? pow(10, floor(log10(magnitude)) + 1 - DIGITS) : 1;
    return sv_quantity_format(round(value / unit) * unit, 12);
}

static void show_lengths(GtkLabel *label, SvVec3 lengths, const char *separator, double magnitude)
{
    g_auto(GStrv) figures = g_new0(char *, 4);
    for (int axis = 0; axis < 3; axis++)
        figures[axis] = format_figure(lengths.at[axis], magnitude);
    g_autofree char *joined = g_strjoinv(separator, figures);
    g_autofree char *text = g_strjoin(" ", joined, _("mm"), NULL);
    gtk_label_set_text(label, text);
}

/* A sampled amount can be off by a thousandth, so its last digit is worth about that or more. */
static void show_amount(GtkLabel *label, double amount, const char *unit)
{
    g_autofree char *figure = format_figure(amount, 7.5 * amount);
    g_autofree char *text = g_strjoin(" ", "≈", figure, unit, NULL);
    gtk_label_set_text(label, text);
}

static void on_measured(GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    if (!g_task_propagate_boolean(G_TASK(result), NULL))
        return;
    SvMassPanel *self = SV_MASS_PANEL(source);
    const SvMass *mass = &((const Job *)g_task_get_task_data(G_TASK(result)))->mass;
    const bool has_figures = !sv_bounds_is_empty(mass->bounds) && !mass->endless;
    gtk_widget_remove_css_class(self->figures, "dim-label");
    gtk_widget_set_visible(self->figures, has_figures);
    gtk_label_set_text(GTK_LABEL(self->note),
                       mass->endless ? _("A half-space gives the result no end.") : _("Nothing is solid."));
    gtk_widget_set_visible(self->note, !has_figures);
    if (!has_figures)
        return;

    const SvVec3 size = sv_bounds_size(mass->bounds);
    const double longest = fmax(size.x, fmax(size.y, size.z));
    show_lengths(self->size, size, " × ", longest);
    show_lengths(self->lowest, mass->bounds.min, sv_quantity_separator(), longest);
    show_lengths(self->highest, mass->bounds.max, sv_quantity_separator(), longest);
    show_lengths(self->centre, mass->centre, sv_quantity_separator(), longest);
    show_amount(self->volume, mass->volume, _("mm³"));
    show_amount(self->area, mass->area, _("mm²"));
}

static void start_measuring(gpointer data)
{
    SvMassPanel *self = data;
    self->timeout = 0;
    self->cancellable = g_cancellable_new();
    Job *job = g_new0(Job, 1);
    job->document = sv_document_ref(self->document);
    job->time = self->time;
    g_autoptr(GTask) task = g_task_new(self, self->cancellable, on_measured, NULL);
    g_task_set_task_data(task, job, free_job);
    g_task_run_in_thread(task, measure);
}

static void forget(SvMassPanel *self)
{
    g_clear_handle_id(&self->timeout, g_source_remove);
    g_cancellable_cancel(self->cancellable);
    g_clear_object(&self->cancellable);
    g_clear_pointer(&self->document, sv_document_unref);
}

static void update(SvMassPanel *self)
{
    SvSession *session = sv_panel_get_session(SV_PANEL(self));
    const SvDocument *document = sv_session_get_document(session);
    const double time = sv_session_get_time(session);
    if (self->document && self->document->root == document->root &&
        self->document->tolerance == document->tolerance && self->time == time)
        return;

    forget(self);
    self->document = sv_document_ref(document);
    self->time = time;
    self->timeout = g_timeout_add_once(REST_MS, start_measuring, self);
    gtk_widget_add_css_class(self->figures, "dim-label");
}

static bool present(SvPanel *panel, const SvNode *node)
{
    if (!node && gtk_widget_get_mapped(GTK_WIDGET(panel)))
        update(SV_MASS_PANEL(panel));
    return node == NULL;
}

static void sv_mass_panel_class_init(SvMassPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    SV_PANEL_CLASS(class)->present = present;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/inspector/mass-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, SvMassPanel, figures);
    gtk_widget_class_bind_template_child(widget_class, SvMassPanel, note);
    gtk_widget_class_bind_template_child(widget_class, SvMassPanel, size);
    gtk_widget_class_bind_template_child(widget_class, SvMassPanel, lowest);
    gtk_widget_class_bind_template_child(widget_class, SvMassPanel, highest);
    gtk_widget_class_bind_template_child(widget_class, SvMassPanel, volume);
    gtk_widget_class_bind_template_child(widget_class, SvMassPanel, area);
    gtk_widget_class_bind_template_child(widget_class, SvMassPanel, centre);
}

static void sv_mass_panel_init(SvMassPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect(self, "map", G_CALLBACK(update), NULL);
    g_signal_connect(self, "unmap", G_CALLBACK(forget), NULL);
}
