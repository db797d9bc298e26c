#include "app/shortcuts-window.h"

#include "app/placing/align-actions.h"
#include "app/tool-table.h"
#include "app/tree/kind-menus.h"
#include "base/resources.h"

static void describe_keys(GMenuModel *menu, GString *children)
{
    for (int i = 0; i < g_menu_model_get_n_items(menu); i++) {
        g_autoptr(GMenuModel) section = g_menu_model_get_item_link(menu, i, G_MENU_LINK_SECTION);
        g_autofree char *label = NULL, *keys = NULL;
        if (section)
            describe_keys(section, children);
        if (!g_menu_model_get_item_attribute(menu, i, G_MENU_ATTRIBUTE_LABEL, "s", &label) ||
            !g_menu_model_get_item_attribute(menu, i, "accel", "s", &keys))
            continue;
        g_autoptr(GString) title = g_string_new(label);
        g_string_replace(title, "_", "", 1);
        g_autofree char *child = g_markup_printf_escaped(
            "<child><object class='GtkShortcutsShortcut'><property name='title'>%s</property>"
            "<property name='accelerator'>%s</property></object></child>",
            title->str, keys);
        g_string_append(children, child);
    }
}

static void list_menu(GString *description, const char *marker, GMenuModel *menu)
{
    g_autoptr(GString) children = g_string_new(NULL);
    describe_keys(menu, children);
    g_string_replace(description, marker, children->str, 1);
}

static void list_filled(GString *description, const char *marker, void (*fill)(GMenu *menu))
{
    g_autoptr(GMenu) menu = g_menu_new();
    fill(menu);
    list_menu(description, marker, G_MENU_MODEL(menu));
}

static void list_tools(GString *description, const char *marker, const GArray *tools, SvToolGroup group)
{
    g_autoptr(GMenuModel) menu = sv_tool_menu_new(tools, group);
    list_menu(description, marker, menu);
}

/* Before GTK 4.14, such a window can be filled only from its description. */
GtkShortcutsWindow *sv_shortcuts_window_new(void)
{
    g_autoptr(GBytes) bytes = g_resources_lookup_data(SV_RESOURCE_ROOT "/shortcuts.ui", 0, NULL);
    g_autoptr(GString) description = g_string_new(g_bytes_get_data(bytes, NULL));
    g_autoptr(GArray) tools = sv_tool_table_new();
    list_filled(description, "<!-- kinds to add -->", sv_kind_menus_fill_add);
    list_filled(description, "<!-- kinds that combine -->", sv_kind_menus_fill_combine);
    list_filled(description, "<!-- aligning -->", sv_align_menu_fill);
    list_tools(description, "<!-- general tools -->", tools, SV_TOOLS_GENERAL);
    list_tools(description, "<!-- modelling tools -->", tools, SV_TOOLS_MODELLING);
    list_tools(description, "<!-- sculpting tools -->", tools, SV_TOOLS_SCULPTING);
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_string(description->str, -1);
    return GTK_SHORTCUTS_WINDOW(gtk_builder_get_object(builder, "help_overlay"));
}
