#include "app/workspace.h"

#include "app/dock.h"
#include "app/documents/banner.h"
#include "app/export/model-dialog.h"
#include "app/export/picture-actions.h"
#include "app/placing/align-actions.h"
#include "app/placing/unit-offer.h"
#include "app/sidebar.h"
#include "app/source/source-pane.h"
#include "app/timeline/timeline.h"
#include "app/tree/edit-actions.h"
#include "app/tree/kind-menus.h"
#include "app/tree/tree-panel.h"
#include "app/viewport/viewport.h"
#include "base/error.h"
#include "base/resources.h"

struct _SvWorkspace {
    AdwBin parent_instance;
    SvDock *dock;
    SvSidebar *sidebar;
    GtkBox *centre;
    GtkPaned *above_source;
    SvSourcePane *source;
    AdwToastOverlay *toasts;
    GMenu *add_menu, *combine_menu, *align_menu;
    GMenuModel *edit_menu, *source_menu;
    SvSession *session; /* kept alive by the panels */
    GtkWidget *viewport;
};

G_DEFINE_FINAL_TYPE(SvWorkspace, sv_workspace, ADW_TYPE_BIN)

static void add_shortcut(GtkShortcutController *controller, const char *keys, const char *action,
                         GVariant *target)
{
    GtkShortcut *shortcut =
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys), gtk_named_action_new(action));
    gtk_shortcut_set_arguments(shortcut, target);
    gtk_shortcut_controller_add_shortcut(controller, shortcut);
}

/* A menu's "accel" attributes only label its items. This makes them work, so that keys are written once. */
static void add_menu_shortcuts(GtkShortcutController *controller, GMenuModel *menu)
{
    for (int i = 0; i < g_menu_model_get_n_items(menu); i++) {
        g_autofree char *keys = NULL, *action = NULL;
        g_autoptr(GVariant) target =
            g_menu_model_get_item_attribute_value(menu, i, G_MENU_ATTRIBUTE_TARGET, NULL);
        if (g_menu_model_get_item_attribute(menu, i, "accel", "s", &keys) &&
            g_menu_model_get_item_attribute(menu, i, G_MENU_ATTRIBUTE_ACTION, "s", &action))
            add_shortcut(controller, keys, action, target);

        g_autoptr(GMenuLinkIter) links = g_menu_model_iterate_item_links(menu, i);
        for (GMenuModel *link; g_menu_link_iter_get_next(links, NULL, &link); g_object_unref(link))
            add_menu_shortcuts(controller, link);
    }
}

/* These come after the focused widget, so a text field keeps Delete, Ctrl+C and the like. */
static void install_shortcuts(SvWorkspace *self, GtkWindow *window, GMenuModel *export_menu)
{
    GtkShortcutController *controller = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new());
    add_menu_shortcuts(controller, self->edit_menu);
    add_menu_shortcuts(controller, export_menu);
    add_shortcut(controller, "<Control>g", "edit.wrap", g_variant_new_string("union"));
    add_menu_shortcuts(controller, self->source_menu);
    add_shortcut(controller, "F9", "workspace.show-tree", NULL);
    add_shortcut(controller, "<Shift>F9", "workspace.show-inspector", NULL);
    gtk_widget_add_controller(GTK_WIDGET(window), GTK_EVENT_CONTROLLER(controller));
}

static void rename_selection(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                             gpointer data)
{
    SvWorkspace *self = data;
    if (!sv_session_get_selected_node(self->session))
        return;
    gtk_widget_show(sv_dock_get_slot(self->dock, SV_DOCK_INSPECTOR));
    sv_sidebar_start_renaming(self->sidebar);
}

static void focus_viewport(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                           gpointer self)
{
    gtk_widget_grab_focus(self);
}

static void toggle_source(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                          gpointer self)
{
    sv_source_pane_toggle(SV_WORKSPACE(self)->source);
}

static void add_panel_action(GSimpleActionGroup *group, const char *name, GtkWidget *slot)
{
    g_autoptr(GPropertyAction) action = g_property_action_new(name, slot, "visible");
    g_action_map_add_action(G_ACTION_MAP(group), G_ACTION(action));
}

static void install_actions(SvWorkspace *self, GtkWindow *window)
{
    static const GActionEntry entries[] = {
        {.name = "rename", .activate = rename_selection},
        {.name = "focus-viewport", .activate = focus_viewport},
        {.name = "toggle-source", .activate = toggle_source},
    };
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(group), entries, G_N_ELEMENTS(entries), self);
    add_panel_action(group, "show-tree", sv_dock_get_slot(self->dock, SV_DOCK_TREE));
    add_panel_action(group, "show-inspector", sv_dock_get_slot(self->dock, SV_DOCK_INSPECTOR));
    gtk_widget_insert_action_group(GTK_WIDGET(window), "workspace", G_ACTION_GROUP(group));
}

static int expected_width(GtkWindow *window)
{
    int width, height;
    gtk_window_get_default_size(window, &width, &height);
    return gtk_widget_get_width(GTK_WIDGET(window)) > 0 ? gtk_widget_get_width(GTK_WIDGET(window)) : width;
}

GtkWidget *sv_workspace_new(GtkWindow *window, SvLoader *loader, GMenu *menu)
{
    SvWorkspace *self = g_object_new(SV_TYPE_WORKSPACE, NULL);
    self->session = sv_loader_get_session(loader);
    self->viewport = sv_viewport_new(self->session, self->edit_menu);
    sv_edit_actions_install(window, loader, SV_VIEWPORT(self->viewport));
    sv_align_actions_install(window, self->session);
    adw_toast_overlay_set_child(self->toasts, self->viewport);
    gtk_box_prepend(self->centre, sv_unit_offer_new(loader));
    gtk_box_prepend(self->centre, sv_banner_new(loader));
    gtk_box_append(self->centre, sv_timeline_new(self->session));
    self->source = sv_source_pane_new(self->session);
    gtk_paned_set_end_child(self->above_source, GTK_WIDGET(self->source));
    self->sidebar = SV_SIDEBAR(sv_sidebar_new(loader));
    self->dock = sv_dock_new(self->above_source, sv_tree_panel_new(loader, self->edit_menu),
                             GTK_WIDGET(self->sidebar), expected_width(window));
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->dock));
    install_actions(self, window);

    g_autoptr(GMenu) export_menu = g_menu_new();
    sv_model_export_install(window, self->session, sv_loader_get_inputs(loader), export_menu);
    sv_picture_actions_install(window, SV_VIEWPORT(self->viewport), sv_loader_get_inputs(loader),
                               export_menu);
    install_shortcuts(self, window, G_MENU_MODEL(export_menu));

    g_menu_append_submenu(menu, _("E_xport"), G_MENU_MODEL(export_menu));
    g_menu_append_submenu(menu, _("_Edit"), self->edit_menu);
    g_menu_append_submenu(menu, _("_View"), sv_viewport_get_menu(SV_VIEWPORT(self->viewport)));
    g_menu_append_section(menu, NULL, self->source_menu);
    return GTK_WIDGET(self);
}

AdwToastOverlay *sv_workspace_get_toasts(SvWorkspace *self)
{
    return self->toasts;
}

static gboolean sv_workspace_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(SV_WORKSPACE(widget)->viewport);
}

static void sv_workspace_class_init(SvWorkspaceClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->grab_focus = sv_workspace_grab_focus;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/workspace.ui");
    gtk_widget_class_bind_template_child(widget_class, SvWorkspace, centre);
    gtk_widget_class_bind_template_child(widget_class, SvWorkspace, above_source);
    gtk_widget_class_bind_template_child(widget_class, SvWorkspace, source_menu);
    gtk_widget_class_bind_template_child(widget_class, SvWorkspace, toasts);
    gtk_widget_class_bind_template_child(widget_class, SvWorkspace, edit_menu);
    gtk_widget_class_bind_template_child(widget_class, SvWorkspace, add_menu);
    gtk_widget_class_bind_template_child(widget_class, SvWorkspace, combine_menu);
    gtk_widget_class_bind_template_child(widget_class, SvWorkspace, align_menu);
}

static void sv_workspace_init(SvWorkspace *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    sv_kind_menus_fill_add(self->add_menu);
    sv_kind_menus_fill_combine(self->combine_menu);
    sv_align_menu_fill(self->align_menu);
}
