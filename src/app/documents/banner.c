#include "app/documents/banner.h"

#include "app/documents/load-messages.h"
#include "base/error.h"
#include "base/resources.h"

struct _SvBanner {
    AdwBin parent_instance;
    GtkInfoBar *bar;
    GtkImage *icon;
    GtkLabel *message;
    GtkWidget *show_button, *reload_button;
    SvSession *session;
    SvOrigin *origin;
    char *dismissed; /* the text that the user closed, which stays away until there is another */
};

G_DEFINE_FINAL_TYPE(SvBanner, sv_banner, ADW_TYPE_BIN)

typedef struct {
    char *text; /* NULL for no notice */
    GtkMessageType type;
    SvOrigin *origin;
    bool offers_reload;
} Notice;

static const char *explain_lag(SvLag lag)
{
    switch (lag) {
    case SV_LAG_FILE:
        return _(
            "The file has changed on disk. Reloading it replaces your edits, which Undo can bring back.");
    case SV_LAG_INPUTS:
        return _("An edited model does not follow its parameters or $t. Reloading it replaces your edits, "
                 "which Undo can bring back.");
    case SV_LAG_CANCELLED:
        return _("Loading was cancelled, so the picture is out of date.");
    case SV_LAG_NONE:
        break;
    }
    return NULL;
}

static char *describe_faults(const GArray *messages, SvLoadJob *job)
{
    g_autofree char *first = sv_message_format(&g_array_index(messages, SvMessage, 0), job);
    guint count = 0;
    for (guint i = 0; i < messages->len; i++)
        count += g_array_index(messages, SvMessage, i).kind == SV_MESSAGE_FAULT;
    return g_strdup_printf(ngettext("%u part is left out. %s", "%u parts are left out. The first: %s", count),
                           count, first);
}

static Notice choose_notice(SvLoader *loader)
{
    const char *lag = explain_lag(sv_loader_get_lag(loader));
    if (lag)
        return (Notice){g_strdup(lag), GTK_MESSAGE_WARNING, .offers_reload = true};

    SvLoadJob *result = sv_loader_get_result(loader);
    g_autoptr(GArray) messages =
        sv_load_messages_list(result, sv_session_get_document(sv_loader_get_session(loader))->root);
    const SvMessage *first = messages->len > 0 ? &g_array_index(messages, SvMessage, 0) : NULL;
    if (first && first->kind == SV_MESSAGE_ERROR)
        return (Notice){sv_message_format(first, result), GTK_MESSAGE_ERROR, first->origin,
                        .offers_reload = !first->origin};
    if (first && first->kind == SV_MESSAGE_FAULT)
        return (Notice){describe_faults(messages, result), GTK_MESSAGE_WARNING, .origin = first->origin};
    if (result && sv_load_job_get_report(result)->only_in_preview)
        return (Notice){
            g_strdup(_("This model is empty unless $preview is true, so it is shown with $preview on.")),
            .type = GTK_MESSAGE_INFO};
    return (Notice){0};
}

static void update(SvBanner *self, SvLoader *loader)
{
    const Notice notice = choose_notice(loader);
    g_autofree char *text = notice.text;
    if (g_strcmp0(text, self->dismissed) != 0)
        g_clear_pointer(&self->dismissed, g_free);
    gtk_info_bar_set_revealed(self->bar, text && !self->dismissed);
    if (!text)
        return;

    sv_origin_unref(self->origin);
    self->origin = notice.origin && notice.origin->path ? sv_origin_ref(notice.origin) : NULL;
    gtk_info_bar_set_message_type(self->bar, notice.type);
    gtk_image_set_from_icon_name(self->icon, notice.type == GTK_MESSAGE_INFO ? "dialog-information-symbolic"
                                                                             : "dialog-warning-symbolic");
    gtk_label_set_text(self->message, text);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->message), text);
    gtk_widget_set_visible(self->show_button, self->origin != NULL);
    gtk_widget_set_visible(self->reload_button, notice.offers_reload);
}

static void dismiss(SvBanner *self)
{
    g_free(self->dismissed);
    self->dismissed = g_strdup(gtk_label_get_text(self->message));
    gtk_info_bar_set_revealed(self->bar, FALSE);
}

static void show_line(SvBanner *self)
{
    sv_session_show_source(self->session, self->origin);
}

GtkWidget *sv_banner_new(SvLoader *loader)
{
    SvBanner *self = g_object_new(SV_TYPE_BANNER, NULL);
    self->session = g_object_ref(sv_loader_get_session(loader));
    g_signal_connect_object(loader, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void sv_banner_finalize(GObject *object)
{
    SvBanner *self = SV_BANNER(object);
    g_object_unref(self->session);
    sv_origin_unref(self->origin);
    g_free(self->dismissed);
    G_OBJECT_CLASS(sv_banner_parent_class)->finalize(object);
}

static void sv_banner_class_init(SvBannerClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_banner_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/documents/banner.ui");
    gtk_widget_class_bind_template_child(widget_class, SvBanner, bar);
    gtk_widget_class_bind_template_child(widget_class, SvBanner, icon);
    gtk_widget_class_bind_template_child(widget_class, SvBanner, message);
    gtk_widget_class_bind_template_child(widget_class, SvBanner, show_button);
    gtk_widget_class_bind_template_child(widget_class, SvBanner, reload_button);
    gtk_widget_class_bind_template_callback(widget_class, dismiss);
    gtk_widget_class_bind_template_callback(widget_class, show_line);
}

static void sv_banner_init(SvBanner *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
