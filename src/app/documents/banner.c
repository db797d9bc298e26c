#include "app/documents/banner.h"

#include "base/error.h"
#include "base/resources.h"

struct _SvBanner {
    AdwBin parent_instance;
    GtkInfoBar *bar;
    GtkLabel *message;
};

G_DEFINE_FINAL_TYPE(SvBanner, sv_banner, ADW_TYPE_BIN)

static void update(SvBanner *self, SvLoader *loader)
{
    const GError *error = sv_loader_get_error(loader);
    const bool stale = sv_loader_is_stale(loader);
    gtk_info_bar_set_revealed(self->bar, error || stale);
    if (!error && !stale)
        return;

    g_autofree char *text = g_utf8_make_valid(
        stale
            ? _("The file has changed on disk. Reloading it replaces your edits, which Undo can bring back.")
            : error->message,
        -1);
    gtk_info_bar_set_message_type(self->bar, stale ? GTK_MESSAGE_WARNING : GTK_MESSAGE_ERROR);
    gtk_label_set_text(self->message, text);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->message), text);
}

static void dismiss(GtkInfoBar *bar)
{
    gtk_info_bar_set_revealed(bar, FALSE);
}

void sv_banner_follow(SvBanner *self, SvLoader *loader)
{
    g_signal_connect_object(loader, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
}

static void sv_banner_class_init(SvBannerClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/documents/banner.ui");
    gtk_widget_class_bind_template_child(widget_class, SvBanner, bar);
    gtk_widget_class_bind_template_child(widget_class, SvBanner, message);
    gtk_widget_class_bind_template_callback(widget_class, dismiss);
}

static void sv_banner_init(SvBanner *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
