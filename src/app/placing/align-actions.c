#include "app/placing/align-actions.h"

#include "app/placing/place-commands.h"
#include "base/error.h"

/* The sides are named as the standard views name them. */
static const struct {
    const char *name, *label;
    int axis;
    SvAlignment alignment;
} sides[] = {
    {"left", N_("Align _Left"), 0, SV_ALIGN_LOW},
    {"middle-x", N_("Centre Along _X"), 0, SV_ALIGN_MIDDLE},
    {"right", N_("Align _Right"), 0, SV_ALIGN_HIGH},
    {"front", N_("Align _Front"), 1, SV_ALIGN_LOW},
    {"middle-y", N_("Centre Along _Y"), 1, SV_ALIGN_MIDDLE},
    {"back", N_("Align _Back"), 1, SV_ALIGN_HIGH},
    {"bottom", N_("Align B_ottom"), 2, SV_ALIGN_LOW},
    {"middle-z", N_("Centre Along _Z"), 2, SV_ALIGN_MIDDLE},
    {"top", N_("Align _Top"), 2, SV_ALIGN_HIGH},
};

static void activate(SvSession *session, GVariant *side, GAction *action)
{
    if (sv_session_is_previewing(session))
        return;
    if (g_str_equal(g_action_get_name(action), "drop")) {
        sv_command_drop(session);
        return;
    }
    const SvAlignment across = side ? SV_ALIGN_NONE : SV_ALIGN_MIDDLE;
    SvAlignment alignments[3] = {across, across, SV_ALIGN_NONE};
    for (size_t i = 0; side && i < G_N_ELEMENTS(sides); i++)
        if (g_str_equal(sides[i].name, g_variant_get_string(side, NULL)))
            alignments[sides[i].axis] = sides[i].alignment;
    sv_command_align(session, alignments);
}

static void follow_selection(GSimpleAction *action, SvSession *session)
{
    g_simple_action_set_enabled(action, sv_session_get_selected_node(session) != NULL);
}

static void add_action(GActionMap *map, SvSession *session, const char *name, const GVariantType *parameter)
{
    g_autoptr(GSimpleAction) action = g_simple_action_new(name, parameter);
    g_signal_connect_object(action, "activate", G_CALLBACK(activate), session, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "selection-changed", G_CALLBACK(follow_selection), action,
                            G_CONNECT_SWAPPED);
    follow_selection(action, session);
    g_action_map_add_action(map, G_ACTION(action));
}

void sv_align_actions_install(GtkWindow *window, SvSession *session)
{
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();
    add_action(G_ACTION_MAP(group), session, "drop", NULL);
    add_action(G_ACTION_MAP(group), session, "centre", NULL);
    add_action(G_ACTION_MAP(group), session, "align", G_VARIANT_TYPE_STRING);
    gtk_widget_insert_action_group(GTK_WIDGET(window), "place", G_ACTION_GROUP(group));
}

static void append_with_keys(GMenu *menu, const char *label, const char *action, const char *keys)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(label, action);
    g_menu_item_set_attribute(item, "accel", "s", keys);
    g_menu_append_item(menu, item);
}

void sv_align_menu_fill(GMenu *menu)
{
    append_with_keys(menu, _("_Drop to the Floor"), "place.drop", "<Shift>z");
    append_with_keys(menu, _("_Centre"), "place.centre", "<Shift>x");
    for (int axis = 0; axis < 3; axis++) {
        g_autoptr(GMenu) section = g_menu_new();
        for (size_t i = 0; i < G_N_ELEMENTS(sides); i++) {
            g_autofree char *action = g_strconcat("place.align::", sides[i].name, NULL);
            if (sides[i].axis == axis)
                g_menu_append(section, _(sides[i].label), action);
        }
        g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
    }
}
