#include "app/documents/recent.h"

#include "app/documents/paths.h"

/* The file chooser records imports and exports under "Selvage". A group could not tell models from them,
 * since GTK 4.8 does not always save it. */
#define APPLICATION_NAME "Selvage models"

enum {
    MENU_LENGTH = 10
};

void sv_recent_add(const char *path)
{
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);
    g_autofree char *content_type = g_content_type_guess(path, NULL, 0, NULL);
    const GtkRecentData data = {
        .mime_type = content_type, .app_name = APPLICATION_NAME, .app_exec = "selvage %f"};
    if (uri)
        gtk_recent_manager_add_full(gtk_recent_manager_get_default(), uri, &data);
}

static int compare_latest_first(gconstpointer a, gconstpointer b)
{
    return g_date_time_compare(gtk_recent_info_get_modified((GtkRecentInfo *)b),
                               gtk_recent_info_get_modified((GtkRecentInfo *)a));
}

GStrv sv_recent_paths(size_t limit)
{
    GList *items =
        g_list_sort(gtk_recent_manager_get_items(gtk_recent_manager_get_default()), compare_latest_first);
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    for (const GList *item = items; item && limit > 0; item = item->next) {
        if (!gtk_recent_info_has_application(item->data, APPLICATION_NAME) ||
            !gtk_recent_info_exists(item->data))
            continue;
        g_autofree char *path = g_filename_from_uri(gtk_recent_info_get_uri(item->data), NULL, NULL);
        g_strv_builder_add(paths, path);
        limit--;
    }
    g_list_free_full(items, (GDestroyNotify)gtk_recent_info_unref);
    return g_strv_builder_end(paths);
}

static void fill_menu(GMenu *menu)
{
    g_auto(GStrv) paths = sv_recent_paths(MENU_LENGTH);
    g_menu_remove_all(menu);
    for (size_t i = 0; paths[i]; i++) {
        g_autofree char *title = sv_path_title(paths[i]);
        g_autoptr(GString) label = g_string_new(title);
        g_string_replace(label, "_", "__", 0); /* a single one would mark a mnemonic */
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target_value(item, "win.open-path", g_variant_new_bytestring(paths[i]));
        g_menu_append_item(menu, item);
    }
}

GMenuModel *sv_recent_menu_new(void)
{
    GMenu *menu = g_menu_new();
    g_signal_connect_object(gtk_recent_manager_get_default(), "changed", G_CALLBACK(fill_menu), menu,
                            G_CONNECT_SWAPPED);
    fill_menu(menu);
    return G_MENU_MODEL(menu);
}
