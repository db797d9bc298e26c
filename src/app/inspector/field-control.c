#include "app/inspector/field-control.h"

#include "app/inspector/drive-button.h"
#include "app/inspector/field-row.h"
#include "app/inspector/font-button.h"
#include "base/error.h"
#include "model/parameters/driver.h"
#include "model/placement.h"

struct _SvFieldControl {
    GtkBox parent_instance;
    const SvField *field;
    SvDriveButton *drive; /* NULL when the field takes no expressions */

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

static void on_driven(SvFieldControl *self, SvEditPhase phase)
{
    g_signal_emit_by_name(self, "edited", phase);
}

static void on_typed(SvFieldControl *self)
{
    g_signal_emit_by_name(self, "edited", SV_EDIT_STEP);
}

/* A line with `first` and the drive button, and then `last`, which may be NULL. */
static void append_line(SvFieldControl *self, GtkWidget *first, GtkWidget *last)
{
    GtkBox *line = g_object_new(GTK_TYPE_BOX, "spacing", 4, NULL);
    gtk_widget_set_hexpand(first, TRUE);
    gtk_box_append(line, first);
    if (self->drive)
        gtk_box_append(line, GTK_WIDGET(self->drive));
    if (last)
        gtk_box_append(line, last);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(line));
}

static GtkWidget *new_label_for(SvFieldControl *self, gpointer widget)
{
    const char *label = _(self->field->spec.label);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    return g_object_new(GTK_TYPE_LABEL, "label", label, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                        NULL);
}

static void add_choices(SvFieldControl *self)
{
    GtkStringList *labels = gtk_string_list_new(NULL);
    for (const SvFieldChoice *choice = self->field->choices; choice->word; choice++)
        gtk_string_list_append(labels, _(choice->label));
    self->choices = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(labels), NULL));
    g_signal_connect_swapped(self->choices, "notify::selected", G_CALLBACK(on_chosen), self);
    append_line(self, new_label_for(self, self->choices), GTK_WIDGET(self->choices));
}

static void leave_entry(GtkWidget *entry)
{
    gtk_widget_activate_action(entry, "workspace.focus-viewport", NULL);
}

static void add_text(SvFieldControl *self)
{
    self->text =
        g_object_new(GTK_TYPE_ENTRY, "enable-undo", FALSE, "placeholder-text",
                     self->field->flags & SV_FIELD_FONT ? "Liberation Sans:style=Regular" : "", NULL);
    if (self->field->flags & SV_FIELD_READS_FILE) {
        GtkEventController *focus = gtk_event_controller_focus_new();
        g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_chosen), self);
        gtk_widget_add_controller(GTK_WIDGET(self->text), focus);
        g_signal_connect(self->text, "activate", G_CALLBACK(leave_entry), NULL);
    } else {
        g_signal_connect_swapped(self->text, "changed", G_CALLBACK(on_typed), self);
    }
    append_line(self, new_label_for(self, self->text), NULL);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->text));
    if (self->field->flags & SV_FIELD_FONT)
        gtk_box_append(GTK_BOX(self), sv_font_button_new(self->text));
}

static void add_numbers(SvFieldControl *self)
{
    const int count = sv_field_number_count(self->field);
    self->numbers = sv_field_row_new(&self->field->spec, count);
    g_signal_connect_swapped(self->numbers, "edited", G_CALLBACK(on_numbers_edited), self);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->numbers));
    if (!self->drive)
        return;
    sv_field_row_add_button(self->numbers, GTK_WIDGET(self->drive));
    for (int i = 0; i < count; i++)
        sv_number_field_keep_expressions(sv_field_row_get_field(self->numbers, i));
}

SvFieldControl *sv_field_control_new(const SvField *field)
{
    SvFieldControl *self =
        g_object_new(SV_TYPE_FIELD_CONTROL, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2,
                     "tooltip-text", field->hint ? _(field->hint) : NULL, NULL);
    self->field = field;
    if (sv_field_takes_expressions(field)) {
        self->drive = sv_drive_button_new(field, GTK_WIDGET(self));
        g_signal_connect_swapped(self->drive, "edited", G_CALLBACK(on_driven), self);
    }
    if (field->type == SV_FIELD_FLAG || field->flags & SV_FIELD_SWITCH) {
        self->check = GTK_CHECK_BUTTON(gtk_check_button_new_with_label(_(field->spec.label)));
        g_signal_connect_swapped(self->check, "toggled", G_CALLBACK(on_chosen), self);
        append_line(self, GTK_WIDGET(self->check), NULL);
    } else if (field->type == SV_FIELD_CHOICE) {
        add_choices(self);
    } else if (field->type == SV_FIELD_TEXT) {
        add_text(self);
    } else {
        add_numbers(self);
    }
    if (self->drive)
        gtk_box_append(GTK_BOX(self), sv_drive_button_get_caption(self->drive));
    return self;
}

const SvField *sv_field_control_get_field(SvFieldControl *self)
{
    return self->field;
}

static SvVec3 *part_of(SvPlacement *placement, const SvField *field)
{
    return field == &sv_node_fields[SV_PROPERTY_POSITION]   ? &placement->translation
           : field == &sv_node_fields[SV_PROPERTY_ROTATION] ? &placement->rotation
                                                            : &placement->scale;
}

static void show_numbers(SvFieldControl *self, const SvNode *node, double time)
{
    const SvField *field = self->field;
    SvPlacement placement = sv_node_placement(node, time);
    const bool is_placement = sv_field_is_of_placement(field);
    const SvVec3 numbers = is_placement ? *part_of(&placement, field) : sv_field_get(field, &node->shape);
    const SvDriver *keys = sv_node_find_keys(node, sv_property_whole(field));
    sv_field_row_set_value(self->numbers, sv_vec3_scale(numbers, sv_field_shown_factor(field)));
    for (int i = 0; i < sv_field_number_count(field); i++) {
        const SvDriver *driver = sv_node_find_expression(node, sv_property_number(field, i));
        g_autofree char *expression = sv_node_shown_expression(node, sv_property_number(field, i));
        driver = driver ? driver : keys;
        sv_number_field_set_driver(sv_field_row_get_field(self->numbers, i), expression,
                                   keys || (is_placement && node->track), driver && driver->problem);
    }
}

/* A check box adds 1 to the field's least value, which for a flag is 0. */
void sv_field_control_show(SvFieldControl *self, const SvNode *node, double time)
{
    const SvField *field = self->field;
    const SvShape *shape = &node->shape;
    if (self->numbers)
        show_numbers(self, node, time);
    else if (self->check)
        gtk_check_button_set_active(self->check, sv_field_get(field, shape).x > field->least);
    else if (self->choices)
        gtk_drop_down_set_selected(self->choices, (guint)sv_field_get(field, shape).x);
    else if (!g_str_equal(gtk_editable_get_text(self->text), sv_field_get_text(field, shape)))
        gtk_editable_set_text(self->text, sv_field_get_text(field, shape));

    /* Each letter that was typed would override the expression. */
    if (self->text)
        gtk_editable_set_editable(self->text, !sv_node_find_expression(node, sv_property_whole(field)));
    if (self->drive)
        sv_drive_button_show(self->drive, node);
}

static void apply_numbers(SvFieldControl *self, SvDocument *draft, SvNode *node, double time)
{
    const SvField *field = self->field;
    SvVec3 numbers = sv_field_row_get_value(self->numbers);
    for (int i = 0; i < sv_field_number_count(field); i++)
        numbers.at[i] /= sv_field_shown_factor(field);
    if (sv_field_is_of_placement(field)) {
        SvPlacement placement = sv_node_placement(node, time);
        *part_of(&placement, field) = numbers;
        sv_node_set_placement(node, time, &placement);
    } else {
        sv_field_set(field, &node->shape, numbers);
    }
    for (int i = 0; i < sv_field_number_count(field); i++) {
        const SvEntry *entry = sv_number_field_get_entry(sv_field_row_get_field(self->numbers, i));
        if (entry && entry->name)
            sv_entry_define(entry, sv_edit_parameters(draft), time);
        if (entry)
            sv_entry_assign(entry, node, sv_property_number(field, i), NULL);
    }
}

static void apply_plain(SvFieldControl *self, SvShape *shape)
{
    const SvField *field = self->field;
    if (self->check)
        sv_field_set(field, shape, sv_vec3(field->least + gtk_check_button_get_active(self->check), 0, 0));
    else if (self->choices)
        sv_field_set(field, shape, sv_vec3(gtk_drop_down_get_selected(self->choices), 0, 0));
    else
        sv_field_set_text(field, shape, gtk_editable_get_text(self->text));
}

void sv_field_control_apply(SvFieldControl *self, SvDocument *draft, SvNode *node, double time)
{
    const bool is_driven = self->drive && sv_drive_button_apply(self->drive, draft, node);
    if (!is_driven && self->numbers)
        apply_numbers(self, draft, node, time);
    else if (!is_driven)
        apply_plain(self, &node->shape);
    if (sv_field_is_of_shape(self->field))
        sv_node_reshape(node);
}

static void sv_field_control_class_init(SvFieldControlClass *class)
{
    g_signal_new("edited", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_INT);
}

static void sv_field_control_init(SvFieldControl *self G_GNUC_UNUSED)
{
}
