#include "app/inspector/placement-panel.h"

#include "app/inspector/field-control.h"
#include "base/error.h"
#include "base/resources.h"

static const struct {
    SvNodeField field;
    const char *edit; /* the label of its undo entry */
} rows[] = {
    {SV_PROPERTY_POSITION, N_("Move")},
    {SV_PROPERTY_ROTATION, N_("Rotate")},
    {SV_PROPERTY_SCALE, N_("Scale")},
};

struct _SvPlacementPanel {
    SvPanel parent_instance;
    GtkBox *row_box;
    GtkWidget *key_note, *matrix_note;
    SvFieldControl *controls[G_N_ELEMENTS(rows)];
};

G_DEFINE_FINAL_TYPE(SvPlacementPanel, sv_placement_panel, SV_TYPE_PANEL)

static bool present(SvPanel *panel, const SvNode *node)
{
    SvPlacementPanel *self = SV_PLACEMENT_PANEL(panel);
    if (!node)
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++)
        sv_field_control_show(self->controls[i], node, sv_panel_get_time(panel));
    gtk_widget_set_visible(self->key_note, node->track != NULL);
    gtk_widget_set_visible(self->matrix_note, !sv_affine_is_identity(&node->matrix));
    return true;
}

static void on_edited(SvPlacementPanel *self, SvEditPhase phase, SvFieldControl *control)
{
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++)
        if (control == self->controls[i])
            sv_panel_edit(self, &(SvPanelEdit){_(rows[i].edit), SV_SCOPE_NODE, phase, GTK_WIDGET(control),
                                               sv_panel_apply_field});
}

static void sv_placement_panel_class_init(SvPlacementPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    SV_PANEL_CLASS(class)->present = present;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SV_RESOURCE_ROOT "/inspector/placement-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, SvPlacementPanel, row_box);
    gtk_widget_class_bind_template_child(widget_class, SvPlacementPanel, key_note);
    gtk_widget_class_bind_template_child(widget_class, SvPlacementPanel, matrix_note);
}

static void sv_placement_panel_init(SvPlacementPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        self->controls[i] = sv_field_control_new(&sv_node_fields[rows[i].field]);
        g_signal_connect_swapped(self->controls[i], "edited", G_CALLBACK(on_edited), self);
        gtk_box_append(self->row_box, GTK_WIDGET(self->controls[i]));
    }
}
