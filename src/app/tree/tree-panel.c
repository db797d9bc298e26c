#include "app/tree/tree-panel.h"

#include "app/tree/commands.h"
#include "app/tree/kind-menus.h"
#include "app/tree/linking.h"
#include "app/tree/tree-row.h"
#include "base/resources.h"

#define SCROLL_MARGIN 28.0 /* a drag this near the top or the bottom scrolls */

struct _SvTreePanel {
    GtkBox parent_instance;
    GtkListView *list;
    GtkScrolledWindow *scroller;
    GtkBox *solids_row, *flats_row, *combine_row, *modify_row;
    GtkMenuButton *menu_button;
    GtkWidget *hint, *isolation_bar;
    GtkWidget *menu_popover; /* made when it is first needed */
    SvLoader *loader;
    SvSession *session;
    SvOutline *outline;
    double scroll_speed;
    guint scroll_tick;
};

G_DEFINE_FINAL_TYPE(SvTreePanel, sv_tree_panel, GTK_TYPE_BOX)

static void set_up_item(SvTreePanel *self, GtkListItem *item)
{
    gtk_list_item_set_child(item, sv_tree_row_new(self->outline));
}

static void bind_item(SvTreePanel *self G_GNUC_UNUSED, GtkListItem *item)
{
    sv_tree_row_set_node(SV_TREE_ROW(gtk_list_item_get_child(item)),
                         sv_outline_item_id(gtk_list_item_get_item(item)));
}

static SvTreeRow *find_row(SvTreePanel *self, SvNodeId id)
{
    for (GtkWidget *item = gtk_widget_get_first_child(GTK_WIDGET(self->list)); item;
         item = gtk_widget_get_next_sibling(item)) {
        GtkWidget *row = gtk_widget_get_first_child(item);
        if (SV_IS_TREE_ROW(row) && sv_tree_row_get_node(SV_TREE_ROW(row)) == id)
            return SV_TREE_ROW(row);
    }
    return NULL;
}

static bool list_has_focus(SvTreePanel *self)
{
    return gtk_widget_get_state_flags(GTK_WIDGET(self->list)) & GTK_STATE_FLAG_FOCUS_WITHIN;
}

/* A row that goes would take the focus with it, so the list holds it meanwhile. This runs before the list
 * hears of the change. */
static void keep_focus(SvTreePanel *self, guint position G_GNUC_UNUSED, guint removed)
{
    if (removed > 0 && list_has_focus(self))
        gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), GTK_WIDGET(self->list));
}

/* Keeps the latest of the selection in sight and, if the list has the keyboard, under its cursor. */
static void follow_selection(SvTreePanel *self)
{
    const SvNode *node = sv_session_get_selected_node(self->session);
    guint position;
    if (!node)
        return;
    sv_outline_reveal(self->outline, node->id);
    if (!sv_outline_find(self->outline, node->id, &position))
        return;

    GtkWidget *list = GTK_WIDGET(self->list);
    size_t count;
    sv_session_get_selection(self->session, &count);
    const bool focused = list_has_focus(self);
    if (focused && count > 1)
        return; /* the user is extending a range, whose cursor may be at either end */
    gtk_widget_activate_action(list, "list.scroll-to-item", "u", position);
    SvTreeRow *row = focused ? find_row(self, node->id) : NULL;
    if (row)
        gtk_widget_grab_focus(gtk_widget_get_parent(GTK_WIDGET(row)));
}

static void update_notes(SvTreePanel *self)
{
    size_t isolated_count;
    sv_session_get_isolation(self->session, &isolated_count);
    gtk_widget_set_visible(self->isolation_bar, isolated_count > 0);
    gtk_widget_set_visible(self->hint, g_list_model_get_n_items(G_LIST_MODEL(self->outline)) == 0);
}

static void show_menu(SvTreePanel *self, double x, double y)
{
    if (!self->menu_popover) {
        self->menu_popover =
            gtk_popover_menu_new_from_model(gtk_menu_button_get_menu_model(self->menu_button));
        gtk_popover_set_has_arrow(GTK_POPOVER(self->menu_popover), FALSE);
        gtk_popover_set_position(GTK_POPOVER(self->menu_popover), GTK_POS_RIGHT);
        gtk_widget_set_valign(self->menu_popover, GTK_ALIGN_START);
        gtk_widget_set_parent(self->menu_popover, GTK_WIDGET(self));
    }
    gtk_widget_translate_coordinates(GTK_WIDGET(self->list), GTK_WIDGET(self), x, y, &x, &y);
    gtk_popover_set_pointing_to(GTK_POPOVER(self->menu_popover), &(GdkRectangle){x, y, 1, 1});
    gtk_popover_popup(GTK_POPOVER(self->menu_popover));
}

static void on_pressed(SvTreePanel *self, int press_count G_GNUC_UNUSED, double x, double y,
                       GtkGesture *gesture)
{
    GtkWidget *picked = gtk_widget_pick(GTK_WIDGET(self->list), x, y, GTK_PICK_DEFAULT);
    GtkWidget *row = picked ? gtk_widget_get_ancestor(picked, SV_TYPE_TREE_ROW) : NULL;
    if (picked == GTK_WIDGET(self->list))
        sv_command_select_none(self->session);
    if (!gdk_event_triggers_context_menu(gtk_gesture_get_last_event(gesture, NULL)))
        return;
    if (row)
        sv_tree_row_ensure_selected(SV_TREE_ROW(row));
    show_menu(self, x, y);
}

static void fold_or_climb(SvTreePanel *self, const SvNode *node)
{
    const SvOutlineEntry *entry = sv_outline_find(self->outline, node->id, NULL);
    if (entry && entry->expanded)
        sv_outline_set_expanded(self->outline, node->id, false);
    else
        sv_command_select_parent(self->session);
}

static gboolean on_key_pressed(SvTreePanel *self, guint key, guint code G_GNUC_UNUSED, GdkModifierType state)
{
    const SvNode *node = sv_session_get_selected_node(self->session);
    const GdkModifierType modifiers = state & gtk_accelerator_get_default_mod_mask();
    if (key == GDK_KEY_Menu || (key == GDK_KEY_F10 && modifiers == GDK_SHIFT_MASK))
        show_menu(self, gtk_widget_get_width(GTK_WIDGET(self->list)) / 2.0, 0);
    else if (node && !modifiers && key == GDK_KEY_Left)
        fold_or_climb(self, node);
    else if (node && !modifiers && key == GDK_KEY_Right)
        sv_outline_set_expanded(self->outline, node->id, true);
    else
        return GDK_EVENT_PROPAGATE;
    return GDK_EVENT_STOP;
}

static void on_activated(SvTreePanel *self)
{
    gtk_widget_activate_action(GTK_WIDGET(self), "workspace.rename", NULL);
}

static gboolean on_files_dropped(SvTreePanel *self, const GValue *value)
{
    for (const GSList *file = g_value_get_boxed(value); file; file = file->next)
        if (g_file_peek_path(file->data))
            sv_link_import(self->loader, g_file_peek_path(file->data));
    return TRUE;
}

/* Below the last row is the end of the document. */
static gboolean on_nodes_dropped(SvTreePanel *self, const GValue *value)
{
    if (g_value_get_object(value) != self->outline)
        return FALSE;
    sv_command_move(self->session, sv_session_get_document(self->session)->root->id, SIZE_MAX);
    return TRUE;
}

static gboolean scroll(GtkWidget *widget, GdkFrameClock *clock G_GNUC_UNUSED, gpointer data G_GNUC_UNUSED)
{
    SvTreePanel *self = SV_TREE_PANEL(widget);
    GtkAdjustment *adjustment = gtk_scrolled_window_get_vadjustment(self->scroller);
    gtk_adjustment_set_value(adjustment, gtk_adjustment_get_value(adjustment) + self->scroll_speed);
    if (self->scroll_speed == 0)
        self->scroll_tick = 0;
    return self->scroll_tick != 0;
}

static void on_drag_moved(SvTreePanel *self, double x G_GNUC_UNUSED, double y)
{
    const double bottom = gtk_widget_get_height(GTK_WIDGET(self->scroller)) - SCROLL_MARGIN;
    self->scroll_speed = (fmin(y - SCROLL_MARGIN, 0) + fmax(y - bottom, 0)) / 2;
    if (self->scroll_speed != 0 && !self->scroll_tick)
        self->scroll_tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll, NULL, NULL);
}

static void on_drag_left(SvTreePanel *self)
{
    self->scroll_speed = 0;
}

GtkWidget *sv_tree_panel_new(SvLoader *loader, GMenuModel *menu)
{
    SvTreePanel *self = g_object_new(SV_TYPE_TREE_PANEL, NULL);
    gtk_menu_button_set_menu_model(self->menu_button, menu);
    self->loader = g_object_ref(loader);
    self->session = sv_loader_get_session(loader);
    self->outline = sv_outline_new(self->session);
    g_signal_connect_object(self->outline, "items-changed", G_CALLBACK(keep_focus), self, G_CONNECT_SWAPPED);
    gtk_list_view_set_model(self->list, GTK_SELECTION_MODEL(self->outline));

    g_signal_connect_object(self->outline, "rows-changed", G_CALLBACK(update_notes), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->session, "isolation-changed", G_CALLBACK(update_notes), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->session, "selection-changed", G_CALLBACK(follow_selection), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->session, "state-changed", G_CALLBACK(follow_selection), self,
                            G_CONNECT_SWAPPED);
    update_notes(self);
    return GTK_WIDGET(self);
}

void sv_tree_panel_set_short(SvTreePanel *self, bool is_short)
{
    GtkWidget *palette = gtk_widget_get_parent(GTK_WIDGET(self->solids_row));
    for (GtkWidget *child = gtk_widget_get_first_child(palette); child;
         child = gtk_widget_get_next_sibling(child))
        if (GTK_IS_LABEL(child))
            gtk_widget_set_visible(child, !is_short);
}

static void sv_tree_panel_dispose(GObject *object)
{
    SvTreePanel *self = SV_TREE_PANEL(object);
    g_clear_pointer(&self->menu_popover, gtk_widget_unparent);
    G_OBJECT_CLASS(sv_tree_panel_parent_class)->dispose(object);
    g_clear_object(&self->outline);
    g_clear_object(&self->loader);
}

static void sv_tree_panel_class_init(SvTreePanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = sv_tree_panel_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/tree/tree-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, SvTreePanel, list);
    gtk_widget_class_bind_template_child(widget_class, SvTreePanel, scroller);
    gtk_widget_class_bind_template_child(widget_class, SvTreePanel, solids_row);
    gtk_widget_class_bind_template_child(widget_class, SvTreePanel, flats_row);
    gtk_widget_class_bind_template_child(widget_class, SvTreePanel, combine_row);
    gtk_widget_class_bind_template_child(widget_class, SvTreePanel, modify_row);
    gtk_widget_class_bind_template_child(widget_class, SvTreePanel, menu_button);
    gtk_widget_class_bind_template_child(widget_class, SvTreePanel, hint);
    gtk_widget_class_bind_template_child(widget_class, SvTreePanel, isolation_bar);
    gtk_widget_class_bind_template_callback(widget_class, set_up_item);
    gtk_widget_class_bind_template_callback(widget_class, bind_item);
    gtk_widget_class_bind_template_callback(widget_class, on_pressed);
    gtk_widget_class_bind_template_callback(widget_class, on_key_pressed);
    gtk_widget_class_bind_template_callback(widget_class, on_activated);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_moved);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_left);
}

static void accept_drops(SvTreePanel *self, GType type, GdkDragAction action, GCallback dropped)
{
    GtkDropTarget *target = gtk_drop_target_new(type, action);
    g_signal_connect_swapped(target, "drop", dropped, self);
    gtk_widget_add_controller(GTK_WIDGET(self->scroller), GTK_EVENT_CONTROLLER(target));
}

static void sv_tree_panel_init(SvTreePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    sv_kind_palette_fill_solids(self->solids_row);
    sv_kind_palette_fill_flats(self->flats_row);
    sv_kind_palette_fill_combine(self->combine_row);
    sv_kind_palette_fill_modify(self->modify_row);
    accept_drops(self, GDK_TYPE_FILE_LIST, GDK_ACTION_COPY, G_CALLBACK(on_files_dropped));
    accept_drops(self, SV_TYPE_OUTLINE, GDK_ACTION_MOVE, G_CALLBACK(on_nodes_dropped));
}
