#include "app/faces/edges-panel.h"

#include "app/faces/face-labels.h"
#include "app/viewport/controls.h"
#include "base/error.h"
#include "interaction/edge-pick.h"

enum {
    MOST_ROWS = 40 /* of edges that are in no trouble */
};

struct _SvEdgesPanel {
    SvPanel parent_instance;
    GtkWidget *rows;
    SvEdgeList *shown; /* may be NULL */
};

G_DEFINE_FINAL_TYPE(SvEdgesPanel, sv_edges_panel, SV_TYPE_PANEL)

static void remove_edge(SvPanel *panel G_GNUC_UNUSED, GtkWidget *button, SvDocument *draft, SvNode *node)
{
    sv_edit_remove_edge(draft, node->id, GPOINTER_TO_SIZE(g_object_get_data(G_OBJECT(button), "index")));
}

static void on_remove_clicked(SvEdgesPanel *self, GtkWidget *button)
{
    sv_panel_edit(self, &(SvPanelEdit){_("Remove Edge"), SV_SCOPE_NODE, SV_EDIT_COMMIT, button, remove_edge});
}

static GtkLabel *new_label(const char *text, const char *style)
{
    GtkLabel *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "hexpand", TRUE, "wrap",
                                   TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(label), style);
    return label;
}

static GtkWidget *new_row(SvEdgesPanel *self, const SvNode *node, size_t index)
{
    const SvEdgeName *edge = &node->edges->edges[index];
    g_autofree char *name = sv_edge_label(node, edge);
    g_autofree char *text = edge->state == SV_EDGE_LOST      ? g_strdup_printf(_("%s: gone"), name)
                            : edge->state == SV_EDGE_CRAMPED ? g_strdup_printf(_("%s: no room"), name)
                                                             : g_strdup(name);
    GtkWidget *button = sv_control_icon_button("list-remove-symbolic", _("Remove Edge"));
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    g_object_set_data(G_OBJECT(button), "index", GSIZE_TO_POINTER(index));
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_remove_clicked), self);
    return sv_control_row(4, new_label(text, edge->state == SV_EDGE_BLENDED ? "body" : "warning"), button,
                          NULL);
}

static bool present(SvPanel *panel, const SvNode *node)
{
    SvEdgesPanel *self = SV_EDGES_PANEL(panel);
    if (!node || !sv_node_has_edges(node))
        return false;
    if (node->edges == self->shown)
        return true;
    g_clear_pointer(&self->shown, g_atomic_rc_box_release);
    self->shown = node->edges ? g_atomic_rc_box_acquire(node->edges) : NULL;
    for (GtkWidget *row; (row = gtk_widget_get_first_child(self->rows));)
        gtk_box_remove(GTK_BOX(self->rows), row);
    for (size_t i = 0; node->edges && i < node->edges->count; i++)
        if (i < MOST_ROWS || node->edges->edges[i].state != SV_EDGE_BLENDED)
            gtk_box_append(GTK_BOX(self->rows), new_row(self, node, i));
    return true;
}

static void sv_edges_panel_finalize(GObject *object)
{
    g_clear_pointer(&SV_EDGES_PANEL(object)->shown, g_atomic_rc_box_release);
    G_OBJECT_CLASS(sv_edges_panel_parent_class)->finalize(object);
}

static void sv_edges_panel_class_init(SvEdgesPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_edges_panel_finalize;
    SV_PANEL_CLASS(class)->present = present;
}

static void sv_edges_panel_init(SvEdgesPanel *self)
{
    self->rows = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(new_label(_("Edges"), "heading")));
    gtk_box_append(GTK_BOX(self), self->rows);
    gtk_box_append(
        GTK_BOX(self),
        GTK_WIDGET(new_label(_("To add more, choose the Fillet tool and click them."), "dim-label")));
}
