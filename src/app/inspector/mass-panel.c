#include "app/inspector/mass-panel.h"

#include "base/error.h"
#include "base/resources.h"
#include "evaluation/evaluation.h"
#include "solid/mass.h"

enum {
    REST_MS = 300,
    EXACT_DIGITS = 6,
    ESTIMATED_DIGITS = 4,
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
    const SvProgress progress = {.cancellable = cancellable};
    GError *error = NULL;
    g_autoptr(SvScene) scene =
        sv_scene_new(job->document, &(SvSceneParams){.time = job->time, .progress = &progress});
    if (sv_progress_update(&progress, 0, &error) && sv_scene_check(scene, &error) &&
        sv_scene_mass(scene, &progress, &job->mass, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

/* Rounds to the last digit that counts in a quantity as large as `magnitude`. */
static char *format_figure(const SvMass *mass, double value, double magnitude)
{
    const int digits = mass->estimated ? ESTIMATED_DIGITS : EXACT_DIGITS;
    const double unit = magnitude > 0 ? pow(10, floor(log10(magnitude)) + 1 - digits) : 1;
    return sv_quantity_format(round(value / unit) * unit, 12);
}

static void show_lengths(GtkLabel *label, const SvMass *mass, SvVec3 lengths, const char *separator)
{
    const SvVec3 size = sv_bounds_size(mass->bounds);
    g_auto(GStrv) figures = g_new0(char *, 4);
    for (int axis = 0; axis < 3; axis++)
        figures[axis] = format_figure(mass, lengths.at[axis], fmax(size.x, fmax(size.y, size.z)));
    g_autofree char *joined = g_strjoinv(separator, figures);
    g_autofree char *text = g_strjoin(" ", joined, _("mm"), NULL);
    gtk_label_set_text(label, text);
}

/* An estimated amount can be off by a thousandth, so its last digit is worth about that or more. */
static void show_amount(GtkLabel *label, const SvMass *mass, double amount, const char *unit)
{
    g_autofree char *figure = format_figure(mass, amount, mass->estimated ? 7.5 * amount : amount);
    g_autofree char *text = g_strconcat(mass->estimated ? "≈ " : "", figure, " ", unit, NULL);
    gtk_label_set_text(label, text);
}

/* NULL when the figures speak for themselves. */
static char *new_note(const SvMass *mass, const GError *error)
{
    if (error)
        return g_strdup(error->message);
    if (mass->endless)
        return g_strdup(_("A half-space gives the result no end."));
    if (sv_bounds_is_empty(mass->bounds))
        return g_strdup(_("Nothing is solid."));
    return mass->estimated ? sv_mass_explain_estimate() : NULL;
}

static void on_measured(GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    g_autoptr(GError) error = NULL;
    g_task_propagate_boolean(G_TASK(result), &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    SvMassPanel *self = SV_MASS_PANEL(source);
    const SvMass *mass = &((const Job *)g_task_get_task_data(G_TASK(result)))->mass;
    const bool has_figures = !error && !sv_bounds_is_empty(mass->bounds) && !mass->endless;
    g_autofree char *note = new_note(mass, error);
    gtk_widget_remove_css_class(self->figures, "dim-label");
    gtk_widget_set_visible(self->figures, has_figures);
    gtk_label_set_text(GTK_LABEL(self->note), note ? note : "");
    gtk_widget_set_visible(self->note, note != NULL);
    if (!has_figures)
        return;

    show_lengths(self->size, mass, sv_bounds_size(mass->bounds), " × ");
    show_lengths(self->lowest, mass, mass->bounds.min, sv_quantity_separator());
    show_lengths(self->highest, mass, mass->bounds.max, sv_quantity_separator());
    show_lengths(self->centre, mass, mass->centre, sv_quantity_separator());
    show_amount(self->volume, mass, mass->volume, _("mm³"));
    show_amount(self->area, mass, mass->area, _("mm²"));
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
