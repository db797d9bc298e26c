#include "app/tree/kind-menus.h"

#include "app/tree/node-labels.h"
#include "base/error.h"

/* Each list ends with SV_MENU_NONE. */
static const SvKindMenu add_sections[] = {SV_MENU_SOLIDS, SV_MENU_SPLINES, SV_MENU_FLATS, SV_MENU_NONE};
static const SvKindMenu combine_sections[] = {SV_MENU_BOOLEANS, SV_MENU_WRAPPERS,        SV_MENU_MODIFIERS,
                                              SV_MENU_PATTERNS, SV_MENU_FLAT_OPERATIONS, SV_MENU_NONE};

static const char *action_of(SvNodeKind kind)
{
    return sv_kind_is_leaf(kind) ? "edit.add" : "edit.wrap";
}

static GMenuModel *new_section(SvKindMenu section)
{
    GMenu *menu = g_menu_new();
    SvNodeKind kind;
    for (int place = 1; sv_kind_in_menu(section, place, &kind); place++) {
        g_autoptr(GMenuItem) item = g_menu_item_new(sv_kind_label(kind), NULL);
        g_menu_item_set_action_and_target(item, action_of(kind), "s", sv_kinds[kind].name);
        if (sv_kinds[kind].key)
            g_menu_item_set_attribute_value(item, "accel",
                                            g_variant_new_printf("<Alt>%c", sv_kinds[kind].key));
        g_menu_append_item(menu, item);
    }
    return G_MENU_MODEL(menu);
}

static void fill_menu(GMenu *menu, const SvKindMenu *sections)
{
    for (int i = 0; sections[i] != SV_MENU_NONE; i++) {
        g_autoptr(GMenuModel) section = new_section(sections[i]);
        g_menu_insert_section(menu, i, NULL, section);
    }
}

void sv_kind_menus_fill_add(GMenu *menu)
{
    fill_menu(menu, add_sections);
}

void sv_kind_menus_fill_combine(GMenu *menu)
{
    fill_menu(menu, combine_sections);
}

/* Returns `button`, which now follows `previous`. */
static GtkWidget *insert_button(GtkBox *row, GtkWidget *previous, GtkWidget *button, const char *label)
{
    gtk_widget_set_focus_on_click(button, FALSE);
    gtk_widget_add_css_class(button, "flat");
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    gtk_box_insert_child_after(row, button, previous);
    return button;
}

/* Returns the last of them. */
static GtkWidget *insert_buttons(GtkBox *row, GtkWidget *previous, SvKindMenu section)
{
    SvNodeKind kind;
    for (int place = 1; sv_kind_in_menu(section, place, &kind); place++) {
        const SvKind *info = &sv_kinds[kind];
        g_autofree char *icon = sv_kind_icon_name(kind);
        g_autofree char *label = sv_kind_is_leaf(kind) ? g_strdup_printf(_("Add %s"), sv_kind_label(kind))
                                                       : g_strdup(sv_kind_label(kind));
        g_autoptr(GString) tooltip = g_string_new(label);
        if (info->key) {
            g_autofree char *keys = gtk_accelerator_get_label((guint)info->key, GDK_ALT_MASK);
            g_string_append_printf(tooltip, " (%s)", keys);
        }
        if (info->explanation)
            g_string_append_printf(tooltip, "\n%s", _(info->explanation));
        GtkWidget *button =
            g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", tooltip->str, "action-target",
                         g_variant_new_string(info->name), "action-name", action_of(kind), NULL);
        previous = insert_button(row, previous, button, label);
    }
    return previous;
}

/* One button for a whole section, with the icon of its first kind. */
static void insert_menu_button(GtkBox *row, GtkWidget *previous, SvKindMenu section, const char *label)
{
    SvNodeKind first;
    sv_kind_in_menu(section, 1, &first);
    g_autofree char *icon = sv_kind_icon_name(first);
    g_autoptr(GMenuModel) menu = new_section(section);
    insert_button(row, previous,
                  g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", icon, "tooltip-text", label, "menu-model",
                               menu, NULL),
                  label);
}

void sv_kind_palette_fill_solids(GtkBox *row)
{
    insert_menu_button(row, insert_buttons(row, NULL, SV_MENU_SOLIDS), SV_MENU_SPLINES,
                       _("Add a Surface with Control Points"));
}

void sv_kind_palette_fill_combine(GtkBox *row)
{
    insert_buttons(row, insert_buttons(row, NULL, SV_MENU_BOOLEANS), SV_MENU_WRAPPERS);
}

void sv_kind_palette_fill_modify(GtkBox *row)
{
    insert_buttons(row, insert_buttons(row, NULL, SV_MENU_MODIFIERS), SV_MENU_PATTERNS);
}

void sv_kind_palette_fill_flats(GtkBox *row)
{
    insert_buttons(row, insert_buttons(row, NULL, SV_MENU_FLATS), SV_MENU_FLAT_OPERATIONS);
}
