#include "app/inspector/placement-panel.h"

#include "app/inspector/field-row.h"
#include "base/error.h"
#include "base/resources.h"
#include "model/placement.h"

enum {
    POSITION,
    ROTATION,
    SCALE,
    ROW_COUNT,
};

static const SvFieldSpec specs[ROW_COUNT] = {
    [POSITION] = {N_("Position"), SV_QUANTITY_LENGTH, -1e12, 1e12, 1, false},
    [ROTATION] = {N_("Rotation"), SV_QUANTITY_ANGLE, -1e9, 1e9, 1, false},
    [SCALE] = {N_("Scale"), SV_QUANTITY_NUMBER, -1e9, 1e9, 0.05, true},
};

struct _SvPlacementPanel {
    SvPanel parent_instance;
    GtkBox *row_box;
    GtkWidget *key_note, *matrix_note;
    SvFieldRow *rows[ROW_COUNT];
};

G_DEFINE_FINAL_TYPE(SvPlacementPanel, sv_placement_panel, SV_TYPE_PANEL)

static double current_time(SvPanel *panel)
{
    return sv_session_get_time(sv_panel_get_session(panel));
}

static bool present(SvPanel *panel, const SvNode *node)
{
    SvPlacementPanel *self = SV_PLACEMENT_PANEL(panel);
    if (!node)
        return false;
    const SvPlacement placement = sv_node_placement(node, current_time(panel));
    sv_field_row_set_value(self->rows[POSITION], placement.translation);
    sv_field_row_set_value(self->rows[ROTATION], placement.rotation);
    sv_field_row_set_value(self->rows[SCALE], placement.scale);
    gtk_widget_set_visible(self->key_note, node->track != NULL);
    gtk_widget_set_visible(self->matrix_note, !sv_affine_is_identity(&node->matrix));
    return true;
}

static void change_placement(SvPanel *panel, GtkWidget *row G_GNUC_UNUSED, SvDocument *draft G_GNUC_UNUSED,
                             SvNode *node)
{
    SvFieldRow *const *rows = SV_PLACEMENT_PANEL(panel)->rows;
    const SvPlacement placement = {sv_field_row_get_value(rows[POSITION]),
                                   sv_field_row_get_value(rows[ROTATION]),
                                   sv_field_row_get_value(rows[SCALE])};
    sv_node_set_placement(node, current_time(panel), &placement);
}

static void on_edited(SvPlacementPanel *self, SvEditPhase phase, SvFieldRow *row)
{
    const char *label = row == self->rows[POSITION]   ? _("Move")
                        : row == self->rows[ROTATION] ? _("Rotate")
                                                      : _("Scale");
    sv_panel_edit(self, &(SvPanelEdit){label, SV_SCOPE_NODE, phase, GTK_WIDGET(row), change_placement});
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
    for (int i = 0; i < ROW_COUNT; i++) {
        self->rows[i] = sv_field_row_new(&specs[i], 3);
        g_signal_connect_swapped(self->rows[i], "edited", G_CALLBACK(on_edited), self);
        gtk_box_append(self->row_box, GTK_WIDGET(self->rows[i]));
    }
}
