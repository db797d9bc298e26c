#include "app/placing/mesh-size-panel.h"

#include "app/inspector/field-row.h"
#include "base/error.h"
#include "model/placement.h"

static const SvFieldSpec size_spec = {N_("Size"), SV_QUANTITY_LENGTH, 0, 1e9, 1, true};

struct _SvMeshSizePanel {
    SvPanel parent_instance;
    SvFieldRow *row;
    GtkCheckButton *lock;
    uint64_t measured; /* the serial of the mesh that `bounds` are of */
    SvBounds bounds;
    SvVec3 shown;
};

G_DEFINE_FINAL_TYPE(SvMeshSizePanel, sv_mesh_size_panel, SV_TYPE_PANEL)

static double time_of(SvPanel *panel)
{
    return sv_session_get_time(sv_panel_get_session(panel));
}

/* With a scale of 1. */
static SvVec3 plain_size(const SvMeshSizePanel *self, const SvNode *node)
{
    return sv_bounds_size(sv_affine_bounds(&node->matrix, self->bounds));
}

static bool present(SvPanel *panel, const SvNode *node)
{
    SvMeshSizePanel *self = SV_MESH_SIZE_PANEL(panel);
    if (!node || sv_node_kind(node)->family != SV_FAMILY_MESH || !node->mesh || node->mesh->vertex_count == 0)
        return false;
    if (self->measured != node->mesh->serial)
        self->bounds = sv_mesh_bounds(node->mesh);
    self->measured = node->mesh->serial;

    const SvVec3 size = plain_size(self, node),
                 scale = sv_vec3_abs(sv_node_placement(node, time_of(panel)).scale);
    sv_field_row_set_value(self->row, sv_vec3(size.x * scale.x, size.y * scale.y, size.z * scale.z));
    self->shown = sv_field_row_get_value(self->row);
    return true;
}

static void change_size(SvPanel *panel, GtkWidget *row G_GNUC_UNUSED, SvDocument *draft G_GNUC_UNUSED,
                        SvNode *node)
{
    const SvMeshSizePanel *self = SV_MESH_SIZE_PANEL(panel);
    const SvVec3 wanted = sv_field_row_get_value(self->row), size = plain_size(self, node);
    SvPlacement placement = sv_node_placement(node, time_of(panel));
    for (int typed = 0; typed < 3; typed++) {
        const double factor = wanted.at[typed] / (size.at[typed] * fabs(placement.scale.at[typed]));
        if (wanted.at[typed] == self->shown.at[typed] || !isnormal(factor))
            continue;
        for (int axis = 0; axis < 3; axis++)
            if (axis == typed || gtk_check_button_get_active(self->lock))
                placement.scale.at[axis] = sv_tidy_number(placement.scale.at[axis] * factor);
        break;
    }
    sv_node_set_placement(node, time_of(panel), &placement);
}

static void on_edited(SvMeshSizePanel *self, SvEditPhase phase)
{
    sv_panel_edit(self, &(SvPanelEdit){_("Scale"), SV_SCOPE_NODE, phase, GTK_WIDGET(self->row), change_size});
}

static void sv_mesh_size_panel_class_init(SvMeshSizePanelClass *class)
{
    SV_PANEL_CLASS(class)->present = present;
}

static void sv_mesh_size_panel_init(SvMeshSizePanel *self)
{
    self->row = sv_field_row_new(&size_spec, 3);
    self->lock = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", _("Keep proportions"), "active", TRUE, NULL);
    g_signal_connect_swapped(self->row, "edited", G_CALLBACK(on_edited), self);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->row));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->lock));
}
