#include "app/tree/tree-row.h"

#include "app/faces/face-labels.h"
#include "app/tree/commands.h"
#include "app/tree/node-labels.h"
#include "base/error.h"
#include "base/resources.h"

enum {
    INDENT = 12,
    DEEPEST_INDENT = 9, /* deeper rows would leave no room for a name */
};

typedef enum {
    ZONE_NONE,
    ZONE_BEFORE,
    ZONE_INTO,
    ZONE_AFTER,
} Zone;

struct _SvTreeRow {
    GtkBox parent_instance;
    GtkWidget *expander, *minus, *eye;
    GtkImage *icon;
    GtkLabel *title, *summary;
    SvOutline *outline;
    SvNodeId id;
};

G_DEFINE_FINAL_TYPE(SvTreeRow, sv_tree_row, GTK_TYPE_BOX)

static const SvOutlineEntry *entry_of(SvTreeRow *self)
{
    return sv_outline_find(self->outline, self->id, NULL);
}

static void set_class(gpointer widget, const char *name, bool present)
{
    if (present)
        gtk_widget_add_css_class(widget, name);
    else
        gtk_widget_remove_css_class(widget, name);
}

static void show_button(GtkWidget *button, const char *icon, const char *label)
{
    if (g_strcmp0(gtk_button_get_icon_name(GTK_BUTTON(button)), icon) == 0)
        return;
    gtk_button_set_icon_name(GTK_BUTTON(button), icon);
    gtk_widget_set_tooltip_text(button, label);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
}

static void show_node(SvTreeRow *self, const SvNode *node)
{
    g_autofree char *icon = sv_node_icon_name(node);
    g_autofree char *title = node->name ? g_strdup(node->name) : sv_node_default_title(node);
    g_autofree char *summary = sv_node_summary(node);
    if (g_strcmp0(gtk_image_get_icon_name(self->icon), icon) != 0)
        gtk_image_set_from_icon_name(self->icon, icon);
    gtk_label_set_text(self->title, title);
    gtk_label_set_text(self->summary, summary);
    show_button(self->eye, node->hidden ? "view-conceal-symbolic" : "view-reveal-symbolic",
                node->hidden ? _("Show") : _("Hide"));
    set_class(self->eye, "shown", !node->hidden);
    set_class(self->icon, "warning", sv_node_is_missing(node) || sv_node_has_face_trouble(node));
    set_class(self, "ghost", node->role == SV_ROLE_GHOST);
}

static void refresh(SvTreeRow *self)
{
    const SvOutlineEntry *entry = entry_of(self);
    if (!entry)
        return;
    show_node(self, entry->node);
    show_button(self->expander, entry->expanded ? "pan-down-symbolic" : "pan-end-symbolic",
                entry->expanded ? _("Collapse") : _("Expand"));
    gtk_widget_set_child_visible(self->expander, entry->node->child_count > 0);
    gtk_widget_set_margin_start(self->expander, INDENT * MIN(entry->depth, DEEPEST_INDENT));
    gtk_widget_set_visible(self->minus, entry->subtracted);
    set_class(self, "hidden", entry->hidden);
}

static void toggle_expanded(SvTreeRow *self)
{
    const SvOutlineEntry *entry = entry_of(self);
    if (entry)
        sv_outline_set_expanded(self->outline, self->id, !entry->expanded);
}

static void toggle_hidden(SvTreeRow *self)
{
    sv_command_toggle_hidden(sv_outline_get_session(self->outline), &self->id, 1);
}

void sv_tree_row_ensure_selected(SvTreeRow *self)
{
    guint position;
    if (sv_outline_find(self->outline, self->id, &position) &&
        !gtk_selection_model_is_selected(GTK_SELECTION_MODEL(self->outline), position))
        sv_session_set_selection(sv_outline_get_session(self->outline), &self->id, 1);
}

/* What is dragged is the selection, so the drag carries only the outline that has it. */
static GdkContentProvider *prepare_drag(SvTreeRow *self, double x G_GNUC_UNUSED, double y G_GNUC_UNUSED,
                                        GtkDragSource *source)
{
    sv_tree_row_ensure_selected(self);
    g_autoptr(GdkPaintable) picture = gtk_widget_paintable_new(GTK_WIDGET(self->icon));
    gtk_drag_source_set_icon(source, picture, -12, -12);
    return gdk_content_provider_new_typed(SV_TYPE_OUTLINE, self->outline);
}

static Zone zone_at(SvTreeRow *self, double y)
{
    const SvOutlineEntry *entry = entry_of(self);
    const double height = y / gtk_widget_get_height(GTK_WIDGET(self));
    if (!entry)
        return ZONE_NONE;
    if (sv_node_is_leaf(entry->node))
        return height < 0.5 ? ZONE_BEFORE : ZONE_AFTER;
    if (height < 0.25)
        return ZONE_BEFORE;
    return height < 0.75 || entry->expanded ? ZONE_INTO : ZONE_AFTER;
}

static void show_zone(SvTreeRow *self, Zone zone)
{
    set_class(self, "drop-before", zone == ZONE_BEFORE);
    set_class(self, "drop-into", zone == ZONE_INTO);
    set_class(self, "drop-after", zone == ZONE_AFTER);
}

static GdkDragAction on_drag_over(SvTreeRow *self, double x G_GNUC_UNUSED, double y)
{
    show_zone(self, zone_at(self, y));
    return GDK_ACTION_MOVE;
}

static void on_drag_left(SvTreeRow *self)
{
    show_zone(self, ZONE_NONE);
}

static gboolean on_drop(SvTreeRow *self, const GValue *value, double x G_GNUC_UNUSED, double y)
{
    const Zone zone = zone_at(self, y);
    const SvOutlineEntry *entry = entry_of(self);
    SvSession *session = sv_outline_get_session(self->outline);
    show_zone(self, ZONE_NONE);
    if (!entry || g_value_get_object(value) != self->outline)
        return FALSE;
    if (zone == ZONE_INTO)
        sv_command_move(session, self->id, SIZE_MAX);
    else
        sv_command_move(session, entry->parent->id, entry->index + (zone == ZONE_AFTER));
    return TRUE;
}

GtkWidget *sv_tree_row_new(SvOutline *outline)
{
    SvTreeRow *self = g_object_new(SV_TYPE_TREE_ROW, NULL);
    self->outline = g_object_ref(outline);
    g_signal_connect_object(outline, "rows-changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

void sv_tree_row_set_node(SvTreeRow *self, SvNodeId id)
{
    self->id = id;
    refresh(self);
}

SvNodeId sv_tree_row_get_node(SvTreeRow *self)
{
    return self->id;
}

static void sv_tree_row_finalize(GObject *object)
{
    g_object_unref(SV_TREE_ROW(object)->outline);
    G_OBJECT_CLASS(sv_tree_row_parent_class)->finalize(object);
}

static void sv_tree_row_class_init(SvTreeRowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_tree_row_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/tree/tree-row.ui");
    gtk_widget_class_bind_template_child(widget_class, SvTreeRow, expander);
    gtk_widget_class_bind_template_child(widget_class, SvTreeRow, minus);
    gtk_widget_class_bind_template_child(widget_class, SvTreeRow, icon);
    gtk_widget_class_bind_template_child(widget_class, SvTreeRow, title);
    gtk_widget_class_bind_template_child(widget_class, SvTreeRow, summary);
    gtk_widget_class_bind_template_child(widget_class, SvTreeRow, eye);
    gtk_widget_class_bind_template_callback(widget_class, toggle_expanded);
    gtk_widget_class_bind_template_callback(widget_class, toggle_hidden);
    gtk_widget_class_bind_template_callback(widget_class, prepare_drag);
}

static void sv_tree_row_init(SvTreeRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    GtkDropTarget *target = gtk_drop_target_new(SV_TYPE_OUTLINE, GDK_ACTION_MOVE);
    g_signal_connect_swapped(target, "motion", G_CALLBACK(on_drag_over), self);
    g_signal_connect_swapped(target, "leave", G_CALLBACK(on_drag_left), self);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
}
