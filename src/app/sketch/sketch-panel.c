#include "app/sketch/sketch-panel.h"

#include "app/sketch/bar.h"
#include "base/error.h"

struct _SvSketchPanel {
    SvPanel parent_instance;
    GtkWidget *edit, *sketch_effect, *label_effect;
};

G_DEFINE_FINAL_TYPE(SvSketchPanel, sv_sketch_panel, SV_TYPE_PANEL)

static bool present(SvPanel *panel, const SvNode *node)
{
    const SvSketchPanel *self = SV_SKETCH_PANEL(panel);
    if (!node)
        return false;
    const bool is_sketch = sv_kind_is_sketch(node->kind), is_label = node->kind == SV_NODE_LABEL;
    gtk_widget_set_visible(self->edit, is_sketch);
    gtk_widget_set_visible(self->sketch_effect, is_sketch && node->kind != SV_NODE_SKETCH);
    gtk_widget_set_visible(self->label_effect, is_label);
    return is_sketch || is_label;
}

static void sv_sketch_panel_class_init(SvSketchPanelClass *class)
{
    SV_PANEL_CLASS(class)->present = present;
}

static void sv_sketch_panel_init(SvSketchPanel *self)
{
    self->edit = g_object_new(GTK_TYPE_BUTTON, "label", _("Edit Sketch"), "action-name", "sketch.edit",
                              "tooltip-text", _("Or double-click it in the view"), NULL);
    self->sketch_effect = sv_effect_buttons_new(_("Add"), _("Cut"));
    self->label_effect = sv_effect_buttons_new(_("Raised"), _("Engraved"));
    gtk_box_set_homogeneous(GTK_BOX(self->sketch_effect), TRUE);
    gtk_box_set_homogeneous(GTK_BOX(self->label_effect), TRUE);
    gtk_box_append(GTK_BOX(self), self->edit);
    gtk_box_append(GTK_BOX(self), self->sketch_effect);
    gtk_box_append(GTK_BOX(self), self->label_effect);
}
