#include "app/inspector/field-row.h"

#include "base/error.h"

enum {
    SPACING = 4,
    SINGLE_FIELD_WIDTH = 130,
};

struct _SvFieldRow {
    GtkBox parent_instance;
    SvNumberField *fields[3];
    int count;
    GtkWidget *label;
};

G_DEFINE_FINAL_TYPE(SvFieldRow, sv_field_row, GTK_TYPE_BOX)

static void on_edited(SvFieldRow *self, SvEditPhase phase)
{
    g_signal_emit_by_name(self, "edited", phase);
}

static GtkWidget *add_field(SvFieldRow *self, const SvFieldSpec *spec, int axis)
{
    SvNumberField *field = sv_number_field_new(spec, axis);
    self->fields[self->count++] = field;
    g_signal_connect_swapped(field, "edited", G_CALLBACK(on_edited), self);
    return GTK_WIDGET(field);
}

static GtkWidget *new_label(const char *text)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                        PANGO_ELLIPSIZE_END, NULL);
}

/* Several fields fill the width, so the label and the unit go above them. */
static void add_vector(SvFieldRow *self, const SvFieldSpec *spec, int count)
{
    GtkWidget *caption = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, SPACING);
    GtkWidget *unit =
        gtk_label_new(spec->quantity == SV_QUANTITY_ANGLE ? _("degrees") : sv_quantity_unit(spec->quantity));
    gtk_widget_add_css_class(unit, "dim-label");
    gtk_box_append(GTK_BOX(caption), self->label);
    gtk_box_append(GTK_BOX(caption), unit);

    GtkWidget *fields = g_object_new(GTK_TYPE_BOX, "spacing", SPACING, "homogeneous", TRUE, NULL);
    for (int axis = 0; axis < count; axis++)
        gtk_box_append(GTK_BOX(fields), add_field(self, spec, axis));

    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_box_append(GTK_BOX(self), caption);
    gtk_box_append(GTK_BOX(self), fields);
}

SvFieldRow *sv_field_row_new(const SvFieldSpec *spec, int count)
{
    SvFieldRow *self = g_object_new(SV_TYPE_FIELD_ROW, "spacing", SPACING, NULL);
    self->label = new_label(_(spec->label));
    if (count > 1) {
        add_vector(self, spec, count);
        return self;
    }
    GtkWidget *field = add_field(self, spec, -1);
    gtk_widget_set_size_request(field, SINGLE_FIELD_WIDTH, -1);
    gtk_box_append(GTK_BOX(self), self->label);
    gtk_box_append(GTK_BOX(self), field);
    return self;
}

SvNumberField *sv_field_row_get_field(SvFieldRow *self, int index)
{
    return self->fields[index];
}

void sv_field_row_add_button(SvFieldRow *self, GtkWidget *button)
{
    GtkWidget *line = gtk_widget_get_parent(self->label);
    gtk_box_insert_child_after(GTK_BOX(line), button,
                               self->count > 1 ? gtk_widget_get_last_child(line) : self->label);
}

SvVec3 sv_field_row_get_value(SvFieldRow *self)
{
    SvVec3 value = {0};
    for (int i = 0; i < self->count; i++)
        value.at[i] = sv_number_field_get_value(self->fields[i]);
    return value;
}

void sv_field_row_set_value(SvFieldRow *self, SvVec3 value)
{
    for (int i = 0; i < self->count; i++)
        sv_number_field_set_value(self->fields[i], value.at[i]);
}

static void sv_field_row_class_init(SvFieldRowClass *class)
{
    g_signal_new("edited", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_INT);
}

static void sv_field_row_init(SvFieldRow *self G_GNUC_UNUSED)
{
}
