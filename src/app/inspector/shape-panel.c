/* Shows the fields of the node's kind, each with the control that its type calls for. */
#include "app/inspector/shape-panel.h"

#include "app/inspector/field-control.h"
#include "base/error.h"
#include "base/resources.h"

struct _SvShapePanel {
    SvPanel parent_instance;
    GtkWidget *heading, *row_box;
    GtkLabel *note;
    const SvField *fields; /* those that have controls now */
};

G_DEFINE_FINAL_TYPE(SvShapePanel, sv_shape_panel, SV_TYPE_PANEL)

static void change_field(SvPanel *panel, GtkWidget *control, SvDocument *draft G_GNUC_UNUSED, SvNode *node)
{
    /* A control that loses the focus as the selection moves on speaks of the node before. */
    if (sv_node_kind(node)->fields != SV_SHAPE_PANEL(panel)->fields)
        return;
    sv_field_control_apply(SV_FIELD_CONTROL(control), &node->shape);
    sv_shape_drop_derived(sv_node_kind(node)->fields, &node->shape);
    sv_node_tessellate(node);
}

static void on_edited(SvShapePanel *self, SvEditPhase phase, SvFieldControl *control)
{
    sv_panel_edit(self, &(SvPanelEdit){_(sv_field_control_get_field(control)->spec.label), SV_SCOPE_NODE,
                                       phase, GTK_WIDGET(control), change_field});
}

static void make_controls(SvShapePanel *self, const SvField *fields)
{
    for (GtkWidget *old; (old = gtk_widget_get_first_child(self->row_box));) {
        g_signal_handlers_disconnect_by_data(old, self);
        gtk_box_remove(GTK_BOX(self->row_box), old);
    }
    self->fields = fields;
    for (const SvField *field = fields; field->name; field++) {
        if (!field->spec.label)
            continue;
        SvFieldControl *control = sv_field_control_new(field);
        g_signal_connect_swapped(control, "edited", G_CALLBACK(on_edited), self);
        gtk_box_append(GTK_BOX(self->row_box), GTK_WIDGET(control));
    }
}

static bool present(SvPanel *panel, const SvNode *node)
{
    SvShapePanel *self = SV_SHAPE_PANEL(panel);
    if (!node)
        return false;
    const SvKind *kind = sv_node_kind(node);
    if (kind->fields != self->fields)
        make_controls(self, kind->fields);
    GtkWidget *first = gtk_widget_get_first_child(self->row_box);
    for (GtkWidget *control = first; control; control = gtk_widget_get_next_sibling(control)) {
        const SvField *field = sv_field_control_get_field(SV_FIELD_CONTROL(control));
        gtk_widget_set_visible(control, !field->applies || field->applies(&node->shape));
        sv_field_control_show(SV_FIELD_CONTROL(control), &node->shape);
    }

    /* A group is explained beside the choice of its operation. */
    const char *note = node->fault;
    if (!note && kind->explanation && sv_node_is_leaf(node))
        note = _(kind->explanation);
    gtk_label_set_text(self->note, note ? note : "");
    gtk_widget_set_visible(GTK_WIDGET(self->note), note != NULL);
    gtk_widget_set_visible(self->heading, first != NULL);
    gtk_widget_set_visible(self->row_box, first != NULL);
    return first || note;
}

static void sv_shape_panel_class_init(SvShapePanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    SV_PANEL_CLASS(class)->present = present;
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/inspector/shape-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, SvShapePanel, heading);
    gtk_widget_class_bind_template_child(widget_class, SvShapePanel, row_box);
    gtk_widget_class_bind_template_child(widget_class, SvShapePanel, note);
}

static void sv_shape_panel_init(SvShapePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
