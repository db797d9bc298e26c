#include "app/export/model-dialog.h"

#include "app/export/format-row.h"
#include "app/export/job-bar.h"
#include "app/export/save-dialog.h"
#include "base/error.h"
#include "base/resources.h"
#include "evaluation/evaluation.h"
#include "output/mesh-export.h"
#include "output/scad-export.h"

struct _SvModelDialog {
    AdwWindow parent_instance;
    SvJobBar *job_bar;
    AdwComboRow *format;
    GtkWidget *mesh_group, *sections_row;
    GtkSwitch *automatic, *sections;
    GtkSpinButton *accuracy;
    SvSession *session; /* kept alive by the parent */
};

G_DEFINE_FINAL_TYPE(SvModelDialog, sv_model_dialog, ADW_TYPE_WINDOW)

/* It owns all it refers to, since the session moves on while it runs. */
typedef struct {
    SvDocument *document;
    double time, accuracy;
    SvSections sections;
    char *path, *summary;
    GPtrArray *warnings;
} Export;

static void export_free(gpointer data)
{
    Export *export = data;
    sv_document_unref(export->document);
    g_ptr_array_unref(export->warnings);
    g_free(export->summary);
    g_free(export->path);
    g_free(export);
}

static bool run_export(gpointer data, const SvProgress *progress, GError **error)
{
    Export *export = data;
    const SvSceneParams params = {.time = export->time};
    if (sv_format_find(SV_FORMAT_SCAD, export->path))
        return sv_scad_export(export->document, &params, export->path, progress, export->warnings, error);

    g_autoptr(SvScene) scene = sv_scene_new(export->document, &params);
    export->summary = sv_mesh_export(scene, export->path,
                                     &(SvSolidMeshParams){export->accuracy, &export->sections, progress},
                                     export->warnings, error);
    return export->summary != NULL;
}

/* The dialog stays open, since the accuracy and the warnings may call for another try. */
static void on_done(gpointer data, const GError *error, GObject *owner)
{
    const Export *export = data;
    if (error)
        return;
    g_autofree char *name = g_filename_display_basename(export->path);
    g_autoptr(GString) report = g_string_new(NULL);
    g_string_printf(report, _("Exported “%s”."), name);
    if (export->summary)
        g_string_append_printf(report, " %s", export->summary);
    for (unsigned i = 0; i < export->warnings->len; i++)
        g_string_append_printf(report, "\n\n%s", (const char *)export->warnings->pdata[i]);
    sv_job_bar_show_message(SV_MODEL_DIALOG(owner)->job_bar, report->str, false);
}

static char *file_identity(const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GFileInfo) info =
        g_file_query_info(file, G_FILE_ATTRIBUTE_ID_FILE, G_FILE_QUERY_INFO_NONE, NULL, NULL);
    return info ? g_strdup(g_file_info_get_attribute_string(info, G_FILE_ATTRIBUTE_ID_FILE)) : NULL;
}

/* NULL when nothing speaks against the path. */
static const char *objection(SvModelDialog *self, const char *path)
{
    const char *open_path = sv_session_get_path(self->session);
    g_autofree char *open = open_path ? file_identity(open_path) : NULL, *chosen = file_identity(path);
    return open && g_strcmp0(open, chosen) == 0 ? _("That is the file that is open. Choose another name.")
                                                : NULL;
}

static void on_path_chosen(GtkWindow *window, const char *path)
{
    SvModelDialog *self = SV_MODEL_DIALOG(window);
    const char *refusal = objection(self, path);
    if (refusal) {
        sv_job_bar_show_message(self->job_bar, refusal, true);
        return;
    }
    Export *export = g_new0(Export, 1);
    export->document = sv_document_ref(sv_session_get_document(self->session));
    export->time = sv_session_get_time(self->session);
    export->path = g_strdup(path);
    export->warnings = g_ptr_array_new_with_free_func(g_free);
    if (!gtk_switch_get_active(self->automatic))
        export->accuracy = gtk_spin_button_get_value(self->accuracy);
    if (gtk_switch_get_active(self->sections))
        export->sections = sv_document_sections(export->document, export->time);
    sv_job_bar_run(self->job_bar, &(SvExportJob){_("Exporting"), run_export, on_done, export, export_free},
                   self);
}

static void on_export_clicked(SvModelDialog *self)
{
    gtk_spin_button_update(self->accuracy);
    sv_choose_save_path(
        GTK_WINDOW(self), _("Save Model"), self->session,
        sv_format_at(SV_FORMATS_EXPORTED, adw_combo_row_get_selected(self->format))->suffixes[0],
        on_path_chosen);
}

static void on_format_changed(SvModelDialog *self)
{
    const SvFormat *format = sv_format_at(SV_FORMATS_EXPORTED, adw_combo_row_get_selected(self->format));
    adw_action_row_set_subtitle(ADW_ACTION_ROW(self->format), _(format->purpose));
    gtk_widget_set_sensitive(self->mesh_group, format->kind == SV_FORMAT_MESH);
}

static void sv_model_dialog_class_init(SvModelDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(SV_TYPE_JOB_BAR);
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/export/model-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, job_bar);
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, format);
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, mesh_group);
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, sections_row);
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, automatic);
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, sections);
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, accuracy);
    gtk_widget_class_bind_template_callback(widget_class, on_export_clicked);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void sv_model_dialog_init(SvModelDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    sv_format_row_fill(self->format, SV_FORMATS_EXPORTED);
    gtk_window_set_focus(GTK_WINDOW(self), gtk_window_get_default_widget(GTK_WINDOW(self)));
    g_signal_connect_swapped(self->format, "notify::selected", G_CALLBACK(on_format_changed), self);
    on_format_changed(self);
}

/* The dialog is made when first wanted. Closing only hides it, so it keeps its choices. */
typedef struct {
    GtkWindow *window;
    SvSession *session;
    SvModelDialog *dialog;
} Host;

static void present(Host *host)
{
    if (!host->dialog) {
        host->dialog = g_object_new(SV_TYPE_MODEL_DIALOG, "transient-for", host->window, NULL);
        host->dialog->session = host->session;
    }
    gtk_widget_set_visible(host->dialog->sections_row,
                           sv_session_get_document(host->session)->sections.count > 0);
    gtk_window_present(GTK_WINDOW(host->dialog));
}

void sv_model_export_install(GtkWindow *window, SvSession *session, GMenu *menu)
{
    Host *host = g_memdup2(&(Host){window, session, NULL}, sizeof(Host));
    g_autoptr(GSimpleAction) action = g_simple_action_new("export", NULL);
    g_object_set_data_full(G_OBJECT(action), "host", host, g_free);
    g_signal_connect_swapped(action, "activate", G_CALLBACK(present), host);
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();
    g_action_map_add_action(G_ACTION_MAP(group), G_ACTION(action));
    gtk_widget_insert_action_group(GTK_WIDGET(window), "model", G_ACTION_GROUP(group));

    g_autoptr(GMenuItem) item = g_menu_item_new(_("_Export Model…"), "model.export");
    g_menu_item_set_attribute(item, "accel", "s", "<Control>e");
    g_menu_append_item(menu, item);
}
