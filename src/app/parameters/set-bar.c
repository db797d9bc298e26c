#include "app/parameters/set-bar.h"

#include "app/documents/alert.h"
#include "app/documents/paths.h"
#include "app/parameters/set-store.h"
#include "app/viewport/controls.h"
#include "base/error.h"
#include "base/resources.h"

#define SET_KEY "set"

struct _SvSetBar {
    GtkBox parent_instance;
    GtkLabel *title, *note, *file_name;
    GtkPopover *popover;
    GtkWidget *scroller, *reset_button;
    GtkBox *rows;
    GtkEditable *entry; /* it keeps the name of the set that was last chosen */
    GtkButton *save_button;
    SvParameterList *list;
    SvSetStore *store;
};

G_DEFINE_FINAL_TYPE(SvSetBar, sv_set_bar, GTK_TYPE_BOX)

static GtkWindow *window_of(SvSetBar *self)
{
    return GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
}

static bool has_set(SvSetBar *self, const char *name)
{
    return g_strv_contains(sv_set_store_get_names(self->store), name);
}

static const char *name_values(SvSetBar *self)
{
    const char *chosen = gtk_editable_get_text(self->entry);
    if (has_set(self, chosen) && sv_set_store_matches(self->store, chosen))
        return chosen;
    if (!sv_parameter_list_is_changed(self->list, NULL))
        return _("Default Values");
    for (const char *const *name = sv_set_store_get_names(self->store); *name; name++)
        if (sv_set_store_matches(self->store, *name))
            return *name;
    return _("Changed Values");
}

static void show_title(SvSetBar *self)
{
    gtk_label_set_text(self->title, name_values(self));
    gtk_widget_set_sensitive(self->reset_button, sv_parameter_list_is_changed(self->list, NULL));
}

static char *typed_name(SvSetBar *self)
{
    return g_strstrip(g_strdup(gtk_editable_get_text(self->entry)));
}

static void offer_saving(SvSetBar *self)
{
    g_autofree char *name = typed_name(self);
    gtk_button_set_label(self->save_button, has_set(self, name) ? _("Replace") : _("Save"));
    gtk_widget_set_sensitive(GTK_WIDGET(self->save_button), *name && sv_set_store_get_path(self->store));
}

static void save(SvSetBar *self)
{
    if (!gtk_widget_get_sensitive(GTK_WIDGET(self->save_button)))
        return;
    g_autofree char *name = typed_name(self);
    sv_set_store_save(self->store, name);
    gtk_popover_popdown(self->popover);
}

static void reset(SvSetBar *self)
{
    gtk_editable_set_text(self->entry, "");
    sv_parameter_list_reset(self->list);
}

static void apply(SvSetBar *self, GObject *button)
{
    const char *name = g_object_get_data(button, SET_KEY);
    gtk_editable_set_text(self->entry, name);
    sv_set_store_apply(self->store, name);
    show_title(self);
    gtk_popover_popdown(self->popover);
}

static void on_removal_answered(SvSetBar *self, const char *response, GObject *dialog)
{
    if (g_str_equal(response, "destroy"))
        sv_set_store_remove(self->store, g_object_get_data(dialog, SET_KEY));
}

/* The handler gets the bar first, and last the object that holds the set's name. */
static void connect_for_set(SvSetBar *self, gpointer object, const char *name, const char *signal,
                            GCallback handler)
{
    g_object_set_data_full(object, SET_KEY, g_strdup(name), g_free);
    g_signal_connect_object(object, signal, handler, self, G_CONNECT_SWAPPED);
}

static void ask_to_remove(SvSetBar *self, GObject *button)
{
    const char *name = g_object_get_data(button, SET_KEY);
    g_autofree char *heading = g_strdup_printf(_("Delete “%s”?"), name);
    const SvQuestion question = {heading, _("The set is removed from its file, which cannot be undone."),
                                 _("_Cancel"), _("_Delete"), NULL};
    gtk_popover_popdown(self->popover);
    connect_for_set(self, sv_ask(window_of(self), &question), name, "response",
                    G_CALLBACK(on_removal_answered));
}

static GtkWidget *new_row(SvSetBar *self, const char *name)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", name, "xalign", 0.0F, "ellipsize", PANGO_ELLIPSIZE_END,
                     "max-width-chars", 1, "css-classes", (const char *[]){"body", NULL}, NULL);
    GtkWidget *choose =
        g_object_new(GTK_TYPE_BUTTON, "child", label, "has-frame", FALSE, "hexpand", TRUE, NULL);
    GtkWidget *remove = sv_control_icon_button("user-trash-symbolic", _("Delete Set"));
    connect_for_set(self, choose, name, "clicked", G_CALLBACK(apply));
    connect_for_set(self, remove, name, "clicked", G_CALLBACK(ask_to_remove));
    return sv_control_row(0, choose, remove, NULL);
}

static void list_sets(SvSetBar *self)
{
    const char *const *names = sv_set_store_get_names(self->store);
    for (GtkWidget *row; (row = gtk_widget_get_first_child(GTK_WIDGET(self->rows)));)
        gtk_box_remove(self->rows, row);
    for (size_t i = 0; names[i]; i++)
        gtk_box_append(self->rows, new_row(self, names[i]));

    const GError *error = sv_set_store_get_error(self->store);
    g_autofree char *note = g_utf8_make_valid(error ? error->message : _("No sets are saved yet"), -1);
    g_autofree char *file_name = sv_path_title(sv_set_store_get_path(self->store));
    gtk_label_set_text(self->note, note);
    gtk_label_set_text(self->file_name, file_name);
    gtk_widget_set_visible(GTK_WIDGET(self->note), names[0] == NULL);
    gtk_widget_set_visible(self->scroller, names[0] != NULL);
    offer_saving(self);
    show_title(self);
}

static void on_failed(SvSetBar *self, const GError *error)
{
    sv_alert(window_of(self), _("Could Not Save the Parameter Sets"), error->message);
}

void sv_set_bar_set_path(SvSetBar *self, const char *path)
{
    gtk_editable_set_text(self->entry, "");
    sv_set_store_set_path(self->store, path);
}

static void on_file_chosen(GObject *self, const char *path)
{
    sv_set_bar_set_path(SV_SET_BAR(self), path);
}

static void choose_file(SvSetBar *self)
{
    gtk_popover_popdown(self->popover);
    sv_path_choose_by_suffix(window_of(self), _("Open Parameter Sets"), "json",
                             sv_set_store_get_path(self->store), on_file_chosen, self);
}

SvSetBar *sv_set_bar_new(SvParameterList *list)
{
    SvSetBar *self = g_object_new(SV_TYPE_SET_BAR, NULL);
    self->list = g_object_ref(list);
    self->store = sv_set_store_new(list);
    g_signal_connect_object(list, "declared", G_CALLBACK(show_title), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(list, "changed", G_CALLBACK(show_title), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->store, "changed", G_CALLBACK(list_sets), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->store, "failed", G_CALLBACK(on_failed), self, G_CONNECT_SWAPPED);
    list_sets(self);
    return self;
}

static void sv_set_bar_finalize(GObject *object)
{
    g_object_unref(SV_SET_BAR(object)->store);
    g_object_unref(SV_SET_BAR(object)->list);
    G_OBJECT_CLASS(sv_set_bar_parent_class)->finalize(object);
}

static void sv_set_bar_class_init(SvSetBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_set_bar_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/parameters/set-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, SvSetBar, title);
    gtk_widget_class_bind_template_child(widget_class, SvSetBar, note);
    gtk_widget_class_bind_template_child(widget_class, SvSetBar, file_name);
    gtk_widget_class_bind_template_child(widget_class, SvSetBar, popover);
    gtk_widget_class_bind_template_child(widget_class, SvSetBar, scroller);
    gtk_widget_class_bind_template_child(widget_class, SvSetBar, reset_button);
    gtk_widget_class_bind_template_child(widget_class, SvSetBar, rows);
    gtk_widget_class_bind_template_child(widget_class, SvSetBar, entry);
    gtk_widget_class_bind_template_child(widget_class, SvSetBar, save_button);
    gtk_widget_class_bind_template_callback(widget_class, offer_saving);
    gtk_widget_class_bind_template_callback(widget_class, save);
    gtk_widget_class_bind_template_callback(widget_class, reset);
    gtk_widget_class_bind_template_callback(widget_class, choose_file);
}

static void sv_set_bar_init(SvSetBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
