#include "app/inspector/field-control.h"

#include "app/inspector/field-row.h"
#include "app/inspector/font-button.h"
#include "base/error.h"

struct _SvFieldControl {
    GtkBox parent_instance;
    const SvField *field;

    /* It has one of these. */
    SvFieldRow *numbers;
    GtkCheckButton *check;
    GtkDropDown *choices;
    GtkEditable *text;
};

G_DEFINE_FINAL_TYPE(SvFieldControl, sv_field_control, GTK_TYPE_BOX)

/* A direction passes through zero as its numbers are typed in turn; it is applied once it has a length. */
static void on_numbers_edited(SvFieldControl *self, SvEditPhase phase)
{
    if (self->field->type == SV_FIELD_DIRECTION && sv_vec3_length(sv_field_row_get_value(self->numbers)) == 0)
        phase = SV_EDIT_CANCEL;
    g_signal_emit_by_name(self, "edited", phase);
}

static void on_chosen(SvFieldControl *self)
{
    g_signal_emit_by_name(self, "edited", SV_EDIT_COMMIT);
}

static void on_typed(SvFieldControl *self)
{
    g_signal_emit_by_name(self, "edited", SV_EDIT_STEP);
}

static void append_labelled(SvFieldControl *self, GtkWidget *widget)
{
    const char *label = _(self->field->spec.label);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    gtk_box_append(GTK_BOX(self),
                   g_object_new(GTK_TYPE_LABEL, "label", label, "xalign", 0.0, "hexpand", TRUE, NULL));
    gtk_box_append(GTK_BOX(self), widget);
}

static void add_choices(SvFieldControl *self)
{
    GtkStringList *labels = gtk_string_list_new(NULL);
    for (const SvFieldChoice *choice = self->field->choices; choice->word; choice++)
        gtk_string_list_append(labels, _(choice->label));
    self->choices = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(labels), NULL));
    g_signal_connect_swapped(self->choices, "notify::selected", G_CALLBACK(on_chosen), self);
    append_labelled(self, GTK_WIDGET(self->choices));
}

static void add_text(SvFieldControl *self)
{
    self->text =
        g_object_new(GTK_TYPE_ENTRY, "enable-undo", FALSE, "placeholder-text",
                     self->field->flags & SV_FIELD_FONT ? "Liberation Sans:style=Regular" : "", NULL);
    g_signal_connect_swapped(self->text, "changed", G_CALLBACK(on_typed), self);
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    append_labelled(self, GTK_WIDGET(self->text));
    if (self->field->flags & SV_FIELD_FONT)
        gtk_box_append(GTK_BOX(self), sv_font_button_new(self->text));
}

SvFieldControl *sv_field_control_new(const SvField *field)
{
    SvFieldControl *self = g_object_new(SV_TYPE_FIELD_CONTROL, "spacing", 4, "tooltip-text",
                                        field->hint ? _(field->hint) : NULL, NULL);
    self->field = field;
    if (field->type == SV_FIELD_FLAG || field->flags & SV_FIELD_SWITCH) {
        self->check = GTK_CHECK_BUTTON(gtk_check_button_new_with_label(_(field->spec.label)));
        g_signal_connect_swapped(self->check, "toggled", G_CALLBACK(on_chosen), self);
        gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->check));
    } else if (field->type == SV_FIELD_CHOICE) {
        add_choices(self);
    } else if (field->type == SV_FIELD_TEXT) {
        add_text(self);
    } else {
        self->numbers = sv_field_row_new(&field->spec, sv_field_number_count(field));
        g_signal_connect_swapped(self->numbers, "edited", G_CALLBACK(on_numbers_edited), self);
        gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->numbers));
    }
    return self;
}

const SvField *sv_field_control_get_field(SvFieldControl *self)
{
    return self->field;
}

static double shown_factor(const SvField *field)
{
    return field->flags & SV_FIELD_DIAMETER ? 2 : 1;
}

/* A check box adds 1 to the field's least value, which for a flag is 0. */
void sv_field_control_show(SvFieldControl *self, const SvShape *shape)
{
    const SvField *field = self->field;
    const SvVec3 numbers = sv_field_get(field, shape);
    if (self->numbers)
        sv_field_row_set_value(self->numbers, sv_vec3_scale(numbers, shown_factor(field)));
    else if (self->check)
        gtk_check_button_set_active(self->check, numbers.x > field->least);
    else if (self->choices)
        gtk_drop_down_set_selected(self->choices, (guint)numbers.x);
    else if (!g_str_equal(gtk_editable_get_text(self->text), sv_field_get_text(field, shape)))
        gtk_editable_set_text(self->text, sv_field_get_text(field, shape));
}

void sv_field_control_apply(SvFieldControl *self, SvShape *shape)
{
    const SvField *field = self->field;
    if (self->numbers)
        sv_field_set(field, shape,
                     sv_vec3_scale(sv_field_row_get_value(self->numbers), 1 / shown_factor(field)));
    else if (self->check)
        sv_field_set(field, shape, sv_vec3(field->least + gtk_check_button_get_active(self->check), 0, 0));
    else if (self->choices)
        sv_field_set(field, shape, sv_vec3(gtk_drop_down_get_selected(self->choices), 0, 0));
    else
        sv_field_set_text(field, shape, gtk_editable_get_text(self->text));
}

static void sv_field_control_class_init(SvFieldControlClass *class)
{
    g_signal_new("edited", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_INT);
}

static void sv_field_control_init(SvFieldControl *self G_GNUC_UNUSED)
{
}
