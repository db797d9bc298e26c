#include "app/sketch/bar-field.h"

#include "base/error.h"
#include "model/edit.h"
#include "model/parameters/driver.h"

struct _SvBarField {
    GtkBox parent_instance;
    SvSession *session;
    SvNodeKind kind;
    const SvField *field;
    SvNumberField *number;
    SvNodeId shown;
};

G_DEFINE_FINAL_TYPE(SvBarField, sv_bar_field, GTK_TYPE_BOX)

SvNumberField *sv_bar_number_new(const SvFieldSpec *spec)
{
    SvNumberField *number = sv_number_field_new(spec, -1);
    sv_number_field_keep_expressions(number);
    gtk_widget_add_css_class(GTK_WIDGET(number), "bar-field");
    return number;
}

GtkWidget *sv_bar_find_text(GtkWidget *widget)
{
    GtkWidget *found = GTK_IS_TEXT(widget) ? widget : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = gtk_widget_get_visible(child) ? sv_bar_find_text(child) : NULL;
    return found;
}

void sv_bar_number_show(SvNumberField *number, const SvNode *node, SvProperty property, double value)
{
    const SvDriver *driver = sv_node_find_expression(node, property);
    g_autofree char *expression = sv_node_shown_expression(node, property);
    sv_number_field_set_value(number, value);
    sv_number_field_set_driver(number, expression, sv_node_find_keys(node, property),
                               driver && driver->problem);
}

static void on_edited(SvBarField *self, SvEditPhase phase)
{
    g_autoptr(SvDocument) draft = sv_session_new_draft(self->session);
    SvNode *node = sv_edit_node(draft, self->shown);
    const SvEntry *entry = sv_number_field_get_entry(self->number);
    if (!node || node->kind != self->kind || phase == SV_EDIT_CANCEL) {
        sv_session_cancel_preview(self->session);
        return;
    }
    sv_field_set(self->field, &node->shape, sv_vec3(sv_number_field_get_value(self->number), 0, 0));
    if (entry) {
        sv_entry_define(entry, sv_edit_parameters(draft), sv_session_get_time(self->session));
        sv_entry_assign(entry, node, sv_property_whole(self->field), NULL);
    }
    sv_node_reshape(node);
    if (phase == SV_EDIT_PREVIEW)
        sv_session_preview(self->session, draft);
    else
        sv_session_commit_step(self->session, draft, _(self->field->spec.label),
                               phase == SV_EDIT_STEP ? self : NULL);
}

SvBarField *sv_bar_field_new(SvSession *session, SvNodeKind kind, const char *name)
{
    SvBarField *self = g_object_new(SV_TYPE_BAR_FIELD, "spacing", 4, NULL);
    self->session = g_object_ref(session);
    self->kind = kind;
    self->field = sv_fields_find(sv_kinds[kind].fields, name);
    self->number = sv_bar_number_new(&self->field->spec);
    GtkWidget *label = gtk_label_new(_(self->field->spec.label));
    gtk_widget_add_css_class(label, "dim-label");
    gtk_box_append(GTK_BOX(self), label);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->number));
    g_signal_connect_swapped(self->number, "edited", G_CALLBACK(on_edited), self);
    return self;
}

void sv_bar_field_show(SvBarField *self, const SvNode *node)
{
    self->shown = node && node->kind == self->kind ? node->id : 0;
    if (self->shown)
        sv_bar_number_show(self->number, node, sv_property_whole(self->field),
                           sv_field_get(self->field, &node->shape).x);
    gtk_widget_set_visible(GTK_WIDGET(self), self->shown != 0);
}

static void sv_bar_field_finalize(GObject *object)
{
    g_object_unref(SV_BAR_FIELD(object)->session);
    G_OBJECT_CLASS(sv_bar_field_parent_class)->finalize(object);
}

static void sv_bar_field_class_init(SvBarFieldClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_bar_field_finalize;
}

static void sv_bar_field_init(SvBarField *self G_GNUC_UNUSED)
{
}
