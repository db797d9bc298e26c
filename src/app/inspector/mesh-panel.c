#include "app/inspector/mesh-panel.h"

#include "app/tree/node-labels.h"
#include "base/error.h"
#include "base/resources.h"

struct _SvMeshPanel {
    SvPanel parent_instance;
    GtkLabel *heading, *counts, *link, *repairs;
    GtkWidget *embed, *missing_note, *repairs_box;
};

G_DEFINE_FINAL_TYPE(SvMeshPanel, sv_mesh_panel, SV_TYPE_PANEL)

static bool present(SvPanel *panel, const SvNode *node)
{
    SvMeshPanel *self = SV_MESH_PANEL(panel);
    if (!node || !sv_node_is_imported(node))
        return false;

    const size_t count = node->mesh ? node->mesh->triangle_count : 0;
    g_autofree char *counts = g_strdup_printf(ngettext("%zu triangle", "%zu triangles", count), count);
    g_autofree char *link =
        node->source ? g_filename_display_name(node->source) : g_strdup(_("Embedded in the document"));
    gtk_label_set_text(self->heading, sv_kind_label(node->kind));
    gtk_label_set_text(self->counts, node->mesh ? counts : "");
    gtk_label_set_text(self->link, link);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->link), node->source ? link : NULL);
    gtk_widget_set_visible(self->missing_note, sv_node_is_missing(node));
    gtk_widget_set_sensitive(self->embed, node->source && !sv_node_is_missing(node));

    gtk_widget_set_visible(self->repairs_box, node->repairs != NULL);
    gtk_label_set_text(self->repairs, node->repairs ? node->repairs : "");
    return true;
}

static void drop_link(SvPanel *panel G_GNUC_UNUSED, GtkWidget *control G_GNUC_UNUSED,
                      SvDocument *draft G_GNUC_UNUSED, SvNode *node)
{
    if (!node->source || sv_node_is_missing(node))
        return;
    if (!node->name)
        node->name = sv_node_default_title(node);
    g_clear_pointer(&node->source, g_free);
}

static void on_embed_clicked(SvMeshPanel *self)
{
    sv_panel_edit(self,
                  &(SvPanelEdit){_("Embed"), SV_SCOPE_SELECTION, SV_EDIT_COMMIT, self->embed, drop_link});
}

static void sv_mesh_panel_class_init(SvMeshPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    SV_PANEL_CLASS(class)->present = present;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/inspector/mesh-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, SvMeshPanel, heading);
    gtk_widget_class_bind_template_child(widget_class, SvMeshPanel, counts);
    gtk_widget_class_bind_template_child(widget_class, SvMeshPanel, link);
    gtk_widget_class_bind_template_child(widget_class, SvMeshPanel, missing_note);
    gtk_widget_class_bind_template_child(widget_class, SvMeshPanel, embed);
    gtk_widget_class_bind_template_child(widget_class, SvMeshPanel, repairs_box);
    gtk_widget_class_bind_template_child(widget_class, SvMeshPanel, repairs);
    gtk_widget_class_bind_template_callback(widget_class, on_embed_clicked);
}

static void sv_mesh_panel_init(SvMeshPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
