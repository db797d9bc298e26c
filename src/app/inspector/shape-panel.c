/* Shows the fields of the node's kind, each with the control that its type calls for. */
#include "app/inspector/shape-panel.h"

#include "app/inspector/field-control.h"
#include "app/inspector/rereading.h"
#include "base/error.h"
#include "base/resources.h"
#include "model/parameters/driver.h"

struct _SvShapePanel {
    SvPanel parent_instance;
    GtkWidget *heading, *row_box;
    GtkLabel *note;
    const SvField *fields; /* those that have controls now */
    SvNode *shown;         /* NULL unless it has a linked file */
};

G_DEFINE_FINAL_TYPE(SvShapePanel, sv_shape_panel, SV_TYPE_PANEL)

static void change_field(SvPanel *panel, GtkWidget *control, SvDocument *draft, SvNode *node)
{
    /* A control that loses the focus as the selection moves on speaks of the node before. */
    if (sv_node_kind(node)->fields == SV_SHAPE_PANEL(panel)->fields)
        sv_panel_apply_field(panel, control, draft, node);
}

static void reread(SvShapePanel *self, SvFieldControl *control, const char *label)
{
    g_autoptr(SvNode) node = sv_node_copy(self->shown);
    sv_field_control_apply(control, NULL, node, 0);
    const SvDigest before = sv_node_digest_fields(self->shown), after = sv_node_digest_fields(node);
    if (!sv_digest_equal(&before, &after))
        sv_reread_drawing(sv_panel_get_session(SV_PANEL(self)), g_steal_pointer(&node), label);
}

static void on_edited(SvShapePanel *self, SvEditPhase phase, SvFieldControl *control)
{
    const SvField *field = sv_field_control_get_field(control);
    if (!(field->flags & SV_FIELD_READS_FILE))
        sv_panel_edit(self, &(SvPanelEdit){_(field->spec.label), SV_SCOPE_NODE, phase, GTK_WIDGET(control),
                                           change_field});
    else if (self->shown && sv_node_kind(self->shown)->fields == self->fields &&
             (phase == SV_EDIT_STEP || phase == SV_EDIT_COMMIT))
        reread(self, control, _(field->spec.label));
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
    g_autoptr(SvNode) old = self->shown;
    self->shown = node && node->source ? sv_node_ref(node) : NULL;
    if (!node)
        return false;
    const SvKind *kind = sv_node_kind(node);
    if (kind->fields != self->fields)
        make_controls(self, kind->fields);
    GtkWidget *first = gtk_widget_get_first_child(self->row_box);
    for (GtkWidget *control = first; control; control = gtk_widget_get_next_sibling(control)) {
        const SvField *field = sv_field_control_get_field(SV_FIELD_CONTROL(control));
        g_autofree char *expression = sv_node_expression_text(node, sv_property_whole(field));
        const bool applies = field->flags & SV_FIELD_READS_FILE
                                 ? node->source != NULL
                                 : !field->applies || field->applies(&node->shape);
        gtk_widget_set_visible(control, applies || expression);
        sv_field_control_show(SV_FIELD_CONTROL(control), node, sv_panel_get_time(panel));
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

static void sv_shape_panel_finalize(GObject *object)
{
    g_clear_pointer(&SV_SHAPE_PANEL(object)->shown, sv_node_unref);
    G_OBJECT_CLASS(sv_shape_panel_parent_class)->finalize(object);
}

static void sv_shape_panel_class_init(SvShapePanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_shape_panel_finalize;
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
