#include "app/export/picture-actions.h"

#include "app/export/film-dialog.h"
#include "app/export/picture-export.h"
#include "app/export/snapshot-dialog.h"
#include "base/error.h"

/* It lives as long as the window's actions. The dialogs are made when first wanted, and go with the window.
 */
typedef struct {
    GtkWindow *window;
    SvViewport *viewport;
    SvScadInputs *inputs;
    SvSnapshotDialog *snapshot_dialog;
    SvFilmDialog *film_dialog;
} Host;

static void export_picture(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                           gpointer data)
{
    Host *host = data;
    if (!host->snapshot_dialog)
        host->snapshot_dialog = g_object_new(SV_TYPE_SNAPSHOT_DIALOG, "transient-for", host->window, NULL);
    sv_snapshot_dialog_present(host->snapshot_dialog, host->viewport);
}

static void export_film(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer data)
{
    Host *host = data;
    if (!host->film_dialog)
        host->film_dialog = g_object_new(SV_TYPE_FILM_DIALOG, "transient-for", host->window, NULL);
    sv_film_dialog_present(host->film_dialog, host->viewport, host->inputs);
}

static void on_painted(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer data)
{
    g_autoptr(SvSession) session = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(SvPictureExport) picture = sv_picture_export_paint_finish(result, &error);
    if (error) {
        sv_session_notify(session, error->message);
        return;
    }
    gdk_clipboard_set_texture(gdk_display_get_clipboard(gdk_display_get_default()), picture->texture);
    sv_picture_export_announce(picture, session);
}

static void copy_picture(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                         gpointer data)
{
    const Host *host = data;
    sv_picture_export_paint_async(sv_picture_export_new(host->viewport), NULL, on_painted,
                                  g_object_ref(sv_viewport_get_session(host->viewport)));
}

static void append_item(GMenu *menu, const char *label, const char *action, const char *keys)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(label, action);
    g_menu_item_set_attribute(item, "accel", "s", keys);
    g_menu_append_item(menu, item);
}

void sv_picture_actions_install(GtkWindow *window, SvViewport *viewport, SvScadInputs *inputs, GMenu *menu)
{
    static const GActionEntry entries[] = {
        {.name = "export", .activate = export_picture},
        {.name = "film", .activate = export_film},
        {.name = "copy", .activate = copy_picture},
    };
    Host *host = g_new(Host, 1);
    *host = (Host){.window = window, .viewport = viewport, .inputs = inputs};
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();
    g_object_set_data_full(G_OBJECT(group), "host", host, g_free);
    g_action_map_add_action_entries(G_ACTION_MAP(group), entries, G_N_ELEMENTS(entries), host);
    gtk_widget_insert_action_group(GTK_WIDGET(window), "picture", G_ACTION_GROUP(group));

    append_item(menu, _("Export _Picture…"), "picture.export", "<Control>p");
    append_item(menu, _("Export _Film…"), "picture.film", "<Control><Shift>p");
    append_item(menu, _("_Copy Picture"), "picture.copy", "<Control><Shift>c");
}
