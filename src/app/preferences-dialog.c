#include "app/preferences-dialog.h"

#include "app/documents/paths.h"
#include "app/preferences.h"
#include "base/error.h"
#include "base/resources.h"

struct _SvPreferencesDialog {
    AdwPreferencesWindow parent_instance;
    GtkEditable *openscad, *editor;
    GApplication *application;
};

G_DEFINE_FINAL_TYPE(SvPreferencesDialog, sv_preferences_dialog, ADW_TYPE_PREFERENCES_WINDOW)

static void show_preference(SvPreferencesDialog *self, GtkEditable *row, const char *name)
{
    g_autofree char *value = sv_preference_get(self->application, name);
    gtk_editable_set_text(row, value);
}

/* One that was not changed is not written, since it may come from the command line. */
static void store_preference(SvPreferencesDialog *self, GtkEditable *row, const char *name)
{
    g_autofree char *old = sv_preference_get(self->application, name);
    g_autofree char *typed = g_strstrip(g_strdup(gtk_editable_get_text(row)));
    if (!g_str_equal(old, typed))
        sv_preference_set(self->application, name, typed);
}

static void apply(SvPreferencesDialog *self)
{
    store_preference(self, self->openscad, SV_PREFERENCE_OPENSCAD);
    store_preference(self, self->editor, SV_PREFERENCE_EDITOR);
}

static gboolean on_closing(SvPreferencesDialog *self)
{
    apply(self);
    return GDK_EVENT_PROPAGATE;
}

static void on_openscad_chosen(GObject *object, const char *path)
{
    SvPreferencesDialog *self = SV_PREFERENCES_DIALOG(object);
    g_autofree char *text = g_filename_display_name(path);
    gtk_editable_set_text(self->openscad, text);
    apply(self);
}

static void choose_openscad(SvPreferencesDialog *self)
{
    sv_path_choose_by_suffix(GTK_WINDOW(self), _("Choose a Program"), NULL, NULL, on_openscad_chosen, self);
}

void sv_preferences_dialog_present(GtkApplication *application)
{
    SvPreferencesDialog *self =
        g_object_new(SV_TYPE_PREFERENCES_DIALOG, "transient-for",
                     gtk_application_get_active_window(application), "destroy-with-parent", TRUE, NULL);
    self->application = G_APPLICATION(application);
    show_preference(self, self->openscad, SV_PREFERENCE_OPENSCAD);
    show_preference(self, self->editor, SV_PREFERENCE_EDITOR);
    gtk_window_present(GTK_WINDOW(self));
}

static void sv_preferences_dialog_class_init(SvPreferencesDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/preferences-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, SvPreferencesDialog, openscad);
    gtk_widget_class_bind_template_child(widget_class, SvPreferencesDialog, editor);
    gtk_widget_class_bind_template_callback(widget_class, apply);
    gtk_widget_class_bind_template_callback(widget_class, on_closing);
    gtk_widget_class_bind_template_callback(widget_class, choose_openscad);
}

static void sv_preferences_dialog_init(SvPreferencesDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
