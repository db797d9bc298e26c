#include "app/documents/messages.h"

#include "base/error.h"
#include "base/resources.h"

struct _SvMessages {
    AdwBin parent_instance;
    AdwButtonContent *summary;
    GtkTextBuffer *text;
    SvLoader *loader; /* weak */
};

G_DEFINE_FINAL_TYPE(SvMessages, sv_messages, ADW_TYPE_BIN)

static void append(SvMessages *self, const char *line, const char *tag)
{
    g_autofree char *valid = g_utf8_make_valid(line, -1);
    GtkTextIter end;
    gtk_text_buffer_get_end_iter(self->text, &end);
    if (!gtk_text_iter_is_start(&end))
        gtk_text_buffer_insert(self->text, &end, "\n", 1);
    gtk_text_buffer_insert_with_tags_by_name(self->text, &end, valid, -1, tag, NULL);
}

static void append_section(SvMessages *self, const char *heading, const GPtrArray *lines, const char *tag)
{
    if (lines->len > 0)
        append(self, heading, "heading");
    for (guint i = 0; i < lines->len; i++)
        append(self, lines->pdata[i], tag);
}

static void update(SvMessages *self)
{
    SvLoader *loader = self->loader;
    if (!loader || (sv_loader_is_busy(loader) && !sv_session_uses_scad_time(sv_loader_get_session(loader))))
        return;
    const SvLoadReport *report = sv_loader_get_report(loader);
    const GError *error = sv_loader_get_error(loader);
    g_autoptr(GPtrArray) warnings = sv_loader_list_warnings(loader);
    const guint problems = warnings->len + (error != NULL);
    const guint count = report ? problems + report->echoes->len : 0;
    gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
    gtk_text_buffer_set_text(self->text, "", 0);
    if (count == 0)
        return;

    if (error) {
        append(self, _("Error"), "heading");
        append(self, error->message, NULL);
    }
    append_section(self, _("Warnings"), warnings, NULL);
    append_section(self, _("Echoes"), report->echoes, "code");

    g_autofree char *label = warnings->len == count
                                 ? g_strdup_printf(ngettext("%u Warning", "%u Warnings", count), count)
                                 : g_strdup_printf(ngettext("%u Message", "%u Messages", count), count);
    adw_button_content_set_label(self->summary, label);
    adw_button_content_set_icon_name(self->summary,
                                     problems ? "dialog-warning-symbolic" : "dialog-information-symbolic");
    if (problems)
        gtk_widget_add_css_class(GTK_WIDGET(self->summary), "warning");
    else
        gtk_widget_remove_css_class(GTK_WIDGET(self->summary), "warning");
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
    g_clear_weak_pointer(&SV_MESSAGES(object)->loader);
    G_OBJECT_CLASS(sv_messages_parent_class)->dispose(object);
}

static void sv_messages_class_init(SvMessagesClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = sv_messages_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/documents/messages.ui");
    gtk_widget_class_bind_template_child(widget_class, SvMessages, summary);
    gtk_widget_class_bind_template_child(widget_class, SvMessages, text);
}

static void sv_messages_init(SvMessages *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
