#include "app/inspector/name-panel.h"

#include "app/tree/node-labels.h"
#include "base/error.h"
#include "base/resources.h"

struct _SvNamePanel {
    SvPanel parent_instance;
    GtkImage *icon;
    GtkEntry *name;
    GtkLabel *note, *explanation;
    GtkWidget *operation_box;
    GtkDropDown *operation;
    SvNodeKind operations[SV_NODE_KIND_COUNT]; /* in the order of the list */
    GtkWidget *former_focus;                   /* weak */
};

G_DEFINE_FINAL_TYPE(SvNamePanel, sv_name_panel, SV_TYPE_PANEL)

/* NULL for no name. */
static char *typed_name(SvNamePanel *self)
{
    g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->name))));
    return *name ? g_steal_pointer(&name) : NULL;
}

static bool present(SvPanel *panel, const SvNode *node)
{
    SvNamePanel *self = SV_NAME_PANEL(panel);
    if (!node)
        return false;

    g_autofree char *icon = sv_node_icon_name(node);
    g_autofree char *title = sv_node_default_title(node);
    g_autofree char *typed = typed_name(self);
    if (g_strcmp0(gtk_image_get_icon_name(self->icon), icon) != 0)
        gtk_image_set_from_icon_name(self->icon, icon);
    gtk_entry_set_placeholder_text(self->name, title);
    if (g_strcmp0(typed, node->name) != 0)
        gtk_editable_set_text(GTK_EDITABLE(self->name), node->name ? node->name : "");

    size_t count;
    sv_session_get_selection(sv_panel_get_session(panel), &count);
    g_autofree char *note =
        g_strdup_printf(ngettext("The last of %zu selected. Appearance applies to all.",
                                 "The last of %zu selected. Appearance applies to all.", count),
                        count);
    gtk_label_set_text(self->note, note);
    gtk_widget_set_visible(GTK_WIDGET(self->note), count > 1);

    gtk_widget_set_visible(self->operation_box, !sv_node_is_leaf(node));
    if (!sv_node_is_leaf(node)) {
        guint position = 0;
        while (self->operations[position] != node->kind)
            position++;
        gtk_drop_down_set_selected(self->operation, position);
        gtk_label_set_text(self->explanation, _(sv_node_kind(node)->explanation));
    }
    return true;
}

static void change_name(SvPanel *panel, GtkWidget *control G_GNUC_UNUSED, SvDocument *draft G_GNUC_UNUSED,
                        SvNode *node)
{
    g_free(node->name);
    node->name = typed_name(SV_NAME_PANEL(panel));
}

static void on_name_changed(SvNamePanel *self)
{
    sv_panel_edit(
        self, &(SvPanelEdit){_("Rename"), SV_SCOPE_NODE, SV_EDIT_STEP, GTK_WIDGET(self->name), change_name});
}

static void change_operation(SvPanel *panel, GtkWidget *control, SvDocument *draft G_GNUC_UNUSED,
                             SvNode *node)
{
    sv_node_set_operator(
        node, SV_NAME_PANEL(panel)->operations[gtk_drop_down_get_selected(GTK_DROP_DOWN(control))]);
}

static void on_operation_chosen(SvNamePanel *self)
{
    sv_panel_edit(self, &(SvPanelEdit){_("Change Operation"), SV_SCOPE_NODE, SV_EDIT_COMMIT,
                                       GTK_WIDGET(self->operation), change_operation});
}

void sv_name_panel_start_renaming(SvNamePanel *self)
{
    g_set_weak_pointer(&self->former_focus, gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(self))));
    gtk_widget_grab_focus(GTK_WIDGET(self->name));
}

static void stop_renaming(SvNamePanel *self)
{
    if (!self->former_focus || !gtk_widget_grab_focus(self->former_focus))
        gtk_widget_activate_action(GTK_WIDGET(self), "workspace.focus-viewport", NULL);
    g_clear_weak_pointer(&self->former_focus);
}

static gboolean on_key_pressed(SvNamePanel *self, guint key)
{
    if (key == GDK_KEY_Escape)
        stop_renaming(self);
    return key == GDK_KEY_Escape;
}

static void sv_name_panel_dispose(GObject *object)
{
    g_clear_weak_pointer(&SV_NAME_PANEL(object)->former_focus);
    G_OBJECT_CLASS(sv_name_panel_parent_class)->dispose(object);
}

static void sv_name_panel_class_init(SvNamePanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = sv_name_panel_dispose;
    SV_PANEL_CLASS(class)->present = present;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/inspector/name-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, SvNamePanel, icon);
    gtk_widget_class_bind_template_child(widget_class, SvNamePanel, name);
    gtk_widget_class_bind_template_child(widget_class, SvNamePanel, note);
    gtk_widget_class_bind_template_child(widget_class, SvNamePanel, operation_box);
    gtk_widget_class_bind_template_child(widget_class, SvNamePanel, operation);
    gtk_widget_class_bind_template_child(widget_class, SvNamePanel, explanation);
    gtk_widget_class_bind_template_callback(widget_class, on_name_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_operation_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_key_pressed);
    gtk_widget_class_bind_template_callback(widget_class, stop_renaming);
}

static void sv_name_panel_init(SvNamePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    guint count = 0;
    for (SvNodeKind kind = 0; kind < SV_NODE_KIND_COUNT; kind++)
        if (!sv_kind_is_leaf(kind)) {
            self->operations[count++] = kind;
            gtk_string_list_append(labels, sv_kind_label(kind));
        }
    gtk_drop_down_set_model(self->operation, G_LIST_MODEL(labels));
}
