#include "app/documents/messages.h"

#include "app/documents/load-messages.h"
#include "app/viewport/controls.h"
#include "base/error.h"
#include "base/resources.h"

enum {
    SPACING = 8,
    LINE_CHARACTERS = 48,
    MOST_LINES = 8, /* of one message; Copy All has the rest */
};

struct _SvMessages {
    AdwBin parent_instance;
    AdwButtonContent *summary;
    GtkPopover *popover;
    GtkListView *list;
    GtkStringList *texts; /* of `messages`, while the popover shows */
    SvLoader *loader;     /* weak */
    SvLoadJob *job;       /* that `messages` borrow from */
    GArray *messages;
};

G_DEFINE_FINAL_TYPE(SvMessages, sv_messages, ADW_TYPE_BIN)

static const struct {
    const char *icon, *icon_class, *text_class;
} looks[] = {
    [SV_MESSAGE_ERROR] = {"dialog-error-symbolic", "error", NULL},
    [SV_MESSAGE_FAULT] = {"dialog-error-symbolic", "warning", NULL},
    [SV_MESSAGE_WARNING] = {"dialog-warning-symbolic", "warning", NULL},
    [SV_MESSAGE_ECHO] = {"dialog-information-symbolic", "dim-label", "monospace"},
};

static const SvMessage *message_at(SvMessages *self, guint index)
{
    return &g_array_index(self->messages, SvMessage, index);
}

static bool has_line(const SvMessage *message)
{
    return message->origin && message->origin->path;
}

static void set_up_row(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    GtkWidget *icon = g_object_new(GTK_TYPE_IMAGE, "valign", GTK_ALIGN_START, "margin-top", 2, NULL);
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "hexpand", TRUE, "wrap", TRUE, "wrap-mode",
                     PANGO_WRAP_WORD_CHAR, "width-chars", LINE_CHARACTERS, "max-width-chars", LINE_CHARACTERS,
                     "lines", MOST_LINES, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    GtkWidget *arrow = sv_control_named(gtk_image_new_from_icon_name("go-next-symbolic"), _("Show the line"));
    gtk_list_item_set_child(item, sv_control_row(SPACING, icon, label, arrow, NULL));
}

static void bind_row(SvMessages *self, GtkListItem *item)
{
    const SvMessage *message = message_at(self, gtk_list_item_get_position(item));
    GtkWidget *icon = gtk_widget_get_first_child(gtk_list_item_get_child(item));
    GtkWidget *label = gtk_widget_get_next_sibling(icon);
    gtk_image_set_from_icon_name(GTK_IMAGE(icon), looks[message->kind].icon);
    gtk_widget_set_css_classes(icon, (const char *[]){looks[message->kind].icon_class, NULL});
    gtk_label_set_text(GTK_LABEL(label), gtk_string_object_get_string(gtk_list_item_get_item(item)));
    gtk_widget_set_css_classes(label, (const char *[]){looks[message->kind].text_class, NULL});
    gtk_widget_set_visible(gtk_widget_get_next_sibling(label), has_line(message));
    gtk_list_item_set_activatable(item, has_line(message));
}

static void fill_list(SvMessages *self)
{
    g_autoptr(GPtrArray) texts = g_ptr_array_new_null_terminated(self->messages->len + 1, g_free, TRUE);
    for (guint i = 0; i < self->messages->len; i++)
        g_ptr_array_add(texts, sv_message_format(message_at(self, i), self->job));
    gtk_string_list_splice(self->texts, 0, g_list_model_get_n_items(G_LIST_MODEL(self->texts)),
                           (const char *const *)texts->pdata);
}

static void show_line(SvMessages *self, guint index)
{
    gtk_popover_popdown(self->popover);
    sv_session_show_source(sv_loader_get_session(self->loader), message_at(self, index)->origin);
}

static void copy_all(SvMessages *self)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < self->messages->len; i++)
        g_string_append_printf(text, "%s\n", gtk_string_list_get_string(self->texts, i));
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text->str);
    gtk_popover_popdown(self->popover);
}

static void summarise(SvMessages *self)
{
    const guint count = self->messages->len;
    guint warnings = 0, problems = 0;
    for (guint i = 0; i < count; i++) {
        warnings += message_at(self, i)->kind == SV_MESSAGE_WARNING;
        problems += message_at(self, i)->kind != SV_MESSAGE_ECHO;
    }
    g_autofree char *label = warnings == count
                                 ? g_strdup_printf(ngettext("%u Warning", "%u Warnings", count), count)
                                 : g_strdup_printf(ngettext("%u Message", "%u Messages", count), count);
    adw_button_content_set_label(self->summary, label);
    adw_button_content_set_icon_name(self->summary,
                                     problems ? "dialog-warning-symbolic" : "dialog-information-symbolic");
    gtk_widget_set_css_classes(GTK_WIDGET(self->summary),
                               (const char *[]){problems ? "warning" : NULL, NULL});
    gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
}

static void update(SvMessages *self)
{
    if (!self->loader)
        return;
    gtk_string_list_splice(self->texts, 0, g_list_model_get_n_items(G_LIST_MODEL(self->texts)), NULL);
    g_clear_pointer(&self->messages, g_array_unref);
    g_set_object(&self->job, sv_loader_get_result(self->loader));
    self->messages =
        sv_load_messages_list(self->job, sv_session_get_document(sv_loader_get_session(self->loader))->root);
    summarise(self);
    if (gtk_widget_get_visible(GTK_WIDGET(self->popover)))
        fill_list(self);
}

void sv_messages_follow(SvMessages *self, SvLoader *loader)
{
    g_set_weak_pointer(&self->loader, loader);
    g_signal_connect_object(loader, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(sv_loader_get_session(loader), "state-changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
}

static void sv_messages_dispose(GObject *object)
{
    SvMessages *self = SV_MESSAGES(object);
    g_clear_weak_pointer(&self->loader);
    G_OBJECT_CLASS(sv_messages_parent_class)->dispose(object);
    g_clear_pointer(&self->messages, g_array_unref);
    g_clear_object(&self->job);
}

static void sv_messages_class_init(SvMessagesClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = sv_messages_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/documents/messages.ui");
    gtk_widget_class_bind_template_child(widget_class, SvMessages, summary);
    gtk_widget_class_bind_template_child(widget_class, SvMessages, popover);
    gtk_widget_class_bind_template_child(widget_class, SvMessages, list);
    gtk_widget_class_bind_template_callback(widget_class, fill_list);
    gtk_widget_class_bind_template_callback(widget_class, show_line);
    gtk_widget_class_bind_template_callback(widget_class, copy_all);
}

static void sv_messages_init(SvMessages *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->texts = gtk_string_list_new(NULL);
    g_autoptr(GtkNoSelection) rows = gtk_no_selection_new(G_LIST_MODEL(self->texts));
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(set_up_row), NULL);
    g_signal_connect_swapped(factory, "bind", G_CALLBACK(bind_row), self);
    gtk_list_view_set_factory(self->list, factory);
    gtk_list_view_set_model(self->list, GTK_SELECTION_MODEL(rows));
}
