#include "app/export/model-dialog.h"

#include "app/export/format-row.h"
#include "app/export/job-bar.h"
#include "app/export/save-dialog.h"
#include "base/error.h"
#include "base/resources.h"
#include "output/export-parts.h"
#include "output/mesh-sequence.h"
#include "output/model-export.h"

typedef enum {
    SCOPE_MODEL,
    SCOPE_PARTS,
    SCOPE_SELECTION,
    SCOPE_ISOLATION,
    SCOPE_COUNT,
} Scope;

static const struct {
    const char *label, *explanation;
    const SvNodeId *(*get_nodes)(SvSession *session, size_t *count); /* NULL for all */
} scopes[SCOPE_COUNT] = {
    [SCOPE_MODEL] = {N_("Whole Model"), N_("All that is not hidden"), NULL},
    [SCOPE_PARTS] = {N_("Each Part"),
                     N_("A file for each node at the top of the tree, and each half of a split"), NULL},
    [SCOPE_SELECTION] = {N_("Selection"), N_("The selected nodes alone, where they are"),
                         sv_session_get_selection},
    [SCOPE_ISOLATION] = {N_("Isolated Nodes"), N_("What the view shows now"), sv_session_get_isolation},
};

struct _SvModelDialog {
    AdwWindow parent_instance;
    SvJobBar *job_bar;
    AdwComboRow *format, *scope;
    GtkWidget *mesh_group, *sections_row, *plane_note, *animation_row;
    GtkSwitch *simplify, *sections, *animation;
    GtkSpinButton *accuracy, *fps;
    Scope offered[SCOPE_COUNT]; /* the rows of `scope` */
    SvSession *session;         /* kept alive by the parent */
    SvScadInputs *inputs;       /* so is this */
};

G_DEFINE_FINAL_TYPE(SvModelDialog, sv_model_dialog, ADW_TYPE_WINDOW)

/* It owns all that `params` refers to, since the session moves on while it runs. */
typedef struct {
    SvModelExport params;
    SvMeshSequence sequence; /* in its place, when that has a path */
    SvLoadOptions *scad_options;
    SvDocument *document;
    SvNodeId *nodes;
    char *path, *scad_path, *summary;
    GPtrArray *warnings;
} Export;

static Scope chosen_scope(SvModelDialog *self)
{
    const guint row = adw_combo_row_get_selected(self->scope);
    return row < SCOPE_COUNT ? self->offered[row] : SCOPE_MODEL;
}

static const SvFormat *chosen_format(SvModelDialog *self)
{
    return sv_format_at(SV_FORMATS_EXPORTED, adw_combo_row_get_selected(self->format));
}

static bool can_animate(SvModelDialog *self)
{
    return sv_session_duration(self->session) > 0 && chosen_scope(self) != SCOPE_PARTS;
}

static bool animates(SvModelDialog *self)
{
    return can_animate(self) && chosen_format(self)->kind == SV_FORMAT_MESH &&
           gtk_switch_get_active(self->animation);
}

static void add_sequence(SvModelDialog *self, Export *export)
{
    SvAnimation animation = sv_animation_default();
    animation.fps = gtk_spin_button_get_value(self->fps);
    if (sv_session_uses_scad_time(self->session)) {
        animation.scad_path = export->scad_path = g_strdup(sv_session_get_path(self->session));
        export->scad_options = sv_scad_inputs_new_options(self->inputs);
        animation.scad_options = *export->scad_options;
    }
    export->sequence = (SvMeshSequence){
        .document = export->document,
        .scene = export->params.scene,
        .animation = animation,
        .path = export->path,
        .sectioned = gtk_switch_get_active(self->sections),
        .accuracy = export->params.accuracy,
    };
}

static GStrv list_paths(const Export *export)
{
    return export->sequence.path ? sv_mesh_sequence_list_paths(&export->sequence)
                                 : sv_model_export_list_paths(&export->params);
}

static Export *export_new(SvModelDialog *self, const char *path)
{
    const Scope scope = chosen_scope(self);
    size_t count = 0;
    const SvNodeId *nodes = scopes[scope].get_nodes ? scopes[scope].get_nodes(self->session, &count) : NULL;
    const double time = sv_session_get_time(self->session);
    Export *export = g_new0(Export, 1);
    export->document = sv_document_ref(sv_session_get_document(self->session));
    export->nodes = g_memdup2(nodes, count * sizeof *nodes);
    export->path = g_strdup(path);
    export->warnings = g_ptr_array_new_with_free_func(g_free);
    export->params = (SvModelExport){
        .document = export->document,
        .scene = {.time = time, .only = export->nodes, .only_count = count},
        .path = export->path,
        .separate_parts = scope == SCOPE_PARTS,
        .accuracy = gtk_switch_get_active(self->simplify) ? gtk_spin_button_get_value(self->accuracy) : 0,
    };
    if (gtk_switch_get_active(self->sections) || sv_format_find(SV_FORMAT_DRAWING, path))
        export->params.sections = sv_document_sections(export->document, time);
    if (animates(self))
        add_sequence(self, export);
    return export;
}

static void export_free(gpointer data)
{
    Export *export = data;
    sv_document_unref(export->document);
    g_ptr_array_unref(export->warnings);
    g_clear_pointer(&export->scad_options, sv_load_options_free);
    g_free(export->scad_path);
    g_free(export->nodes);
    g_free(export->summary);
    g_free(export->path);
    g_free(export);
}

static bool run_export(gpointer data, const SvProgress *progress, GError **error)
{
    Export *export = data;
    export->summary = export->sequence.path
                          ? sv_mesh_sequence_save(&export->sequence, progress, export->warnings, error)
                          : sv_model_export_run(&export->params, progress, export->warnings, error);
    return export->summary != NULL;
}

/* The dialog stays open, since the warnings may call for another try. */
static void on_done(gpointer data, const GError *error, GObject *owner)
{
    const Export *export = data;
    if (error)
        return;
    g_auto(GStrv) paths = list_paths(export);
    g_autofree char *name = g_filename_display_basename(paths[0]);
    g_autoptr(GString) report = g_string_new(NULL);
    g_string_printf(report, paths[1] ? _("Exported “%s” and so on. %s") : _("Exported “%s”. %s"), name,
                    export->summary);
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

static bool is_open(SvModelDialog *self, const char *path)
{
    const char *open_path = sv_session_get_path(self->session);
    g_autofree char *open = open_path ? file_identity(open_path) : NULL, *chosen = file_identity(path);
    return open && g_strcmp0(open, chosen) == 0;
}

static void on_path_confirmed(GtkWindow *window, const char *path)
{
    SvModelDialog *self = SV_MODEL_DIALOG(window);
    sv_job_bar_run(self->job_bar,
                   &(SvExportJob){_("Exporting"), run_export, on_done, export_new(self, path), export_free},
                   self);
}

static void on_path_chosen(GtkWindow *window, const char *path)
{
    SvModelDialog *self = SV_MODEL_DIALOG(window);
    Export *export = export_new(self, path);
    g_auto(GStrv) files = list_paths(export);
    export_free(export);
    for (char **file = files; *file; file++)
        if (is_open(self, *file)) {
            sv_job_bar_show_message(self->job_bar, _("That is the file that is open. Choose another name."),
                                    true);
            return;
        }
    sv_confirm_save_path(window, path, files, on_path_confirmed);
}

static void on_export_clicked(SvModelDialog *self)
{
    gtk_spin_button_update(self->accuracy);
    gtk_spin_button_update(self->fps);
    sv_choose_save_path(GTK_WINDOW(self), _("Save Model"), self->session, chosen_format(self)->suffixes[0],
                        on_path_chosen);
}

static bool can_offer(SvModelDialog *self, Scope scope)
{
    size_t count = 1;
    if (scopes[scope].get_nodes)
        scopes[scope].get_nodes(self->session, &count);
    return count > 0;
}

static void explain_choices(SvModelDialog *self)
{
    const SvFormat *format = chosen_format(self);
    const Scope scope = chosen_scope(self);
    const SvSections *sections = &sv_session_get_document(self->session)->sections;
    bool is_cut = false;
    for (int i = 0; i < sections->count; i++)
        is_cut |= !sections->planes[i].disabled;
    const bool exceeds_view = !scopes[scope].get_nodes && can_offer(self, SCOPE_ISOLATION);
    adw_action_row_set_subtitle(ADW_ACTION_ROW(self->format), _(format->purpose));
    adw_action_row_set_subtitle(ADW_ACTION_ROW(self->scope),
                                exceeds_view ? _("More than the view shows: it is isolating some nodes")
                                             : _(scopes[scope].explanation));
    gtk_widget_set_visible(self->mesh_group, format->kind == SV_FORMAT_MESH);
    gtk_widget_set_visible(self->animation_row, can_animate(self));
    gtk_widget_set_visible(gtk_widget_get_ancestor(GTK_WIDGET(self->fps), ADW_TYPE_ACTION_ROW),
                           animates(self));
    adw_action_row_set_subtitle(ADW_ACTION_ROW(self->animation_row),
                                sv_mesh_sequence_plays(format) ? _("One file that plays")
                                                               : _("A numbered file for each frame"));
    gtk_widget_set_visible(self->sections_row, is_cut);
    gtk_widget_set_visible(self->plane_note, format->kind == SV_FORMAT_DRAWING);
    gtk_label_set_text(
        GTK_LABEL(self->plane_note),
        is_cut ? _("The outline is where the first section plane meets the solid.")
               : _("The outline is that of a flat model, from above. For any other, add a section plane."));
}

/* What the view shows is chosen: the isolated nodes, or else the model. That goes in one file, unless it is
 * split or went in parts last time. */
static void offer_scopes(SvModelDialog *self)
{
    const bool in_parts = chosen_scope(self) == SCOPE_PARTS ||
                          sv_export_parts_has_halves(sv_session_get_document(self->session));
    const Scope wanted = can_offer(self, SCOPE_ISOLATION) ? SCOPE_ISOLATION
                         : in_parts                       ? SCOPE_PARTS
                                                          : SCOPE_MODEL;
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    guint count = 0, row = 0;
    for (Scope scope = 0; scope < SCOPE_COUNT; scope++)
        if (can_offer(self, scope)) {
            gtk_string_list_append(labels, _(scopes[scope].label));
            row = scope == wanted ? count : row;
            self->offered[count++] = scope;
        }
    adw_combo_row_set_model(self->scope, G_LIST_MODEL(labels));
    adw_combo_row_set_selected(self->scope, row);
    explain_choices(self);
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
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, simplify);
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, scope);
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, plane_note);
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, sections);
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, accuracy);
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, animation_row);
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, animation);
    gtk_widget_class_bind_template_child(widget_class, SvModelDialog, fps);
    gtk_widget_class_bind_template_callback(widget_class, on_export_clicked);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void sv_model_dialog_init(SvModelDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    sv_format_row_fill(self->format, SV_FORMATS_EXPORTED);
    gtk_window_set_focus(GTK_WINDOW(self), gtk_window_get_default_widget(GTK_WINDOW(self)));
    g_signal_connect_swapped(self->format, "notify::selected", G_CALLBACK(explain_choices), self);
    g_signal_connect_swapped(self->scope, "notify::selected", G_CALLBACK(explain_choices), self);
    g_signal_connect_swapped(self->animation, "notify::active", G_CALLBACK(explain_choices), self);
}

/* The dialog is made when first wanted. Closing only hides it, so it keeps its choices. */
typedef struct {
    GtkWindow *window;
    SvSession *session;
    SvScadInputs *inputs;
    SvModelDialog *dialog;
} Host;

static void present(Host *host)
{
    if (!host->dialog) {
        host->dialog = g_object_new(SV_TYPE_MODEL_DIALOG, "transient-for", host->window, NULL);
        host->dialog->session = host->session;
        host->dialog->inputs = host->inputs;
    }
    offer_scopes(host->dialog);
    gtk_window_present(GTK_WINDOW(host->dialog));
}

void sv_model_export_install(GtkWindow *window, SvSession *session, SvScadInputs *inputs, GMenu *menu)
{
    Host *host = g_memdup2(&(Host){window, session, inputs, NULL}, sizeof(Host));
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
