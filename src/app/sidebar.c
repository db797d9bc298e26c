#include "app/sidebar.h"

#include "app/documents/paths.h"
#include "app/inspector/inspector.h"
#include "app/parameters/document-parameters.h"
#include "app/parameters/parameter-panel.h"
#include "app/parameters/set-bar.h"
#include "base/resources.h"
#include "formats/format.h"
#include "formats/openscad/parameter-sets.h"
#include "model/parameters/table.h"

struct _SvSidebar {
    GtkBox parent_instance;
    GtkWidget *tabs, *parameters_page, *inspector_page, *preview_row;
    GtkStack *pages;
    GtkViewport *parameters_slot;
    GtkSwitch *preview_switch;
    SvSetBar *sets;
    GtkWidget *own_parameters;
    SvLoader *loader;
    bool has_turned; /* to the parameters by itself, for this file */
    bool showing;    /* the switch is being set from the model */
};

G_DEFINE_FINAL_TYPE(SvSidebar, sv_sidebar, GTK_TYPE_BOX)

static SvSession *session_of(SvSidebar *self)
{
    return sv_loader_get_session(self->loader);
}

static void on_preview_switched(SvSidebar *self)
{
    if (!self->showing)
        sv_scad_inputs_set_preview(sv_loader_get_inputs(self->loader),
                                   gtk_switch_get_active(self->preview_switch) ? SV_PREVIEW_ON
                                                                               : SV_PREVIEW_OFF);
}

/* Once a run has read $preview, the switch stays for as long as the file does: another run may not get so
 * far. */
static void show_preview_switch(SvSidebar *self)
{
    SvLoadJob *result = sv_loader_get_result(self->loader);
    const SvLoadReport *report = result ? sv_load_job_get_report(result) : NULL;
    if (!report || report->uses_preview)
        gtk_widget_set_visible(self->preview_row, report != NULL);
    const SvPreviewMode mode = sv_scad_inputs_get_preview(sv_loader_get_inputs(self->loader));
    self->showing = true;
    gtk_switch_set_active(self->preview_switch, mode == SV_PREVIEW_IF_EMPTY
                                                    ? report && report->only_in_preview
                                                    : mode == SV_PREVIEW_ON);
    self->showing = false;
}

static bool has_own_parameters(SvSidebar *self)
{
    return sv_parameter_count(sv_session_get_document(session_of(self))->parameters) > 0;
}

/* The page comes to the front when it first has parameters, or the switch that a note speaks of. */
static void update(SvSidebar *self)
{
    show_preview_switch(self);
    const bool has_parameters = sv_parameter_list_count(sv_session_get_parameters(session_of(self))) > 0;
    const char *path = sv_session_get_path(session_of(self));
    const bool offers_own = !path || sv_path_is_document(path) || has_own_parameters(self);
    gtk_widget_set_visible(self->own_parameters, offers_own);
    const bool has_page = has_parameters || offers_own || gtk_widget_get_visible(self->preview_row);
    gtk_widget_set_visible(GTK_WIDGET(self->sets), has_parameters);
    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(self->parameters_slot)),
                           has_parameters || offers_own);
    gtk_widget_set_visible(self->tabs, has_page);
    if (!has_page) {
        self->has_turned = false;
        gtk_stack_set_visible_child(self->pages, self->inspector_page);
    } else if (!self->has_turned && (has_parameters || gtk_switch_get_active(self->preview_switch))) {
        self->has_turned = true;
        gtk_stack_set_visible_child(self->pages, self->parameters_page);
    }
}

static void on_loaded(SvSidebar *self)
{
    const char *model = sv_session_get_path(session_of(self));
    const char *named = sv_scad_inputs_get_parameter_file(sv_loader_get_inputs(self->loader));
    g_autofree char *beside =
        model && sv_format_find(SV_FORMATS_OPENSCAD, model) ? sv_parameter_sets_path(model) : NULL;
    sv_set_bar_set_path(self->sets, named ? named : beside);
    gtk_widget_hide(self->preview_row);
    gtk_stack_set_visible_child(self->pages,
                                has_own_parameters(self) ? self->parameters_page : self->inspector_page);
    self->has_turned = false;
}

/* A document is edited, where a .scad is only looked at: so there a selection calls for the inspector. */
static void on_selection_changed(SvSidebar *self)
{
    if (gtk_widget_get_visible(self->own_parameters) && sv_session_get_selected_node(session_of(self)))
        gtk_stack_set_visible_child(self->pages, self->inspector_page);
}

GtkWidget *sv_sidebar_new(SvLoader *loader)
{
    SvSidebar *self = g_object_new(SV_TYPE_SIDEBAR, NULL);
    self->loader = g_object_ref(loader);
    SvParameterList *parameters = sv_session_get_parameters(session_of(self));
    self->sets = sv_set_bar_new(parameters);
    gtk_box_prepend(GTK_BOX(self->parameters_page), GTK_WIDGET(self->sets));
    GtkWidget *both = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    self->own_parameters = sv_document_parameters_new(session_of(self));
    gtk_box_append(GTK_BOX(both), sv_parameter_panel_new(parameters));
    gtk_box_append(GTK_BOX(both), self->own_parameters);
    gtk_viewport_set_child(self->parameters_slot, both);
    adw_bin_set_child(ADW_BIN(self->inspector_page), sv_inspector_new(session_of(self)));
    g_signal_connect_object(loader, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session_of(self), "loaded", G_CALLBACK(on_loaded), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session_of(self), "state-changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(session_of(self), "selection-changed", G_CALLBACK(on_selection_changed), self,
                            G_CONNECT_SWAPPED);
    gtk_stack_set_visible_child(self->pages, self->inspector_page);
    update(self);
    return GTK_WIDGET(self);
}

void sv_sidebar_start_renaming(SvSidebar *self)
{
    gtk_stack_set_visible_child(self->pages, self->inspector_page);
    sv_inspector_start_renaming(SV_INSPECTOR(adw_bin_get_child(ADW_BIN(self->inspector_page))));
}

static void sv_sidebar_finalize(GObject *object)
{
    g_object_unref(SV_SIDEBAR(object)->loader);
    G_OBJECT_CLASS(sv_sidebar_parent_class)->finalize(object);
}

static void sv_sidebar_class_init(SvSidebarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_sidebar_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/sidebar.ui");
    gtk_widget_class_bind_template_child(widget_class, SvSidebar, tabs);
    gtk_widget_class_bind_template_child(widget_class, SvSidebar, parameters_page);
    gtk_widget_class_bind_template_child(widget_class, SvSidebar, inspector_page);
    gtk_widget_class_bind_template_child(widget_class, SvSidebar, preview_row);
    gtk_widget_class_bind_template_child(widget_class, SvSidebar, pages);
    gtk_widget_class_bind_template_child(widget_class, SvSidebar, parameters_slot);
    gtk_widget_class_bind_template_child(widget_class, SvSidebar, preview_switch);
    gtk_widget_class_bind_template_callback(widget_class, on_preview_switched);
}

static void sv_sidebar_init(SvSidebar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
