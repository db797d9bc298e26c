#include "app/deform/step-editor.h"

#include "app/deform/rules/rule-chooser.h"
#include "app/deform/step-labels.h"
#include "app/inspector/field-row.h"
#include "app/viewport/controls.h"
#include "base/error.h"
#include "model/parameters/driver.h"
#include "model/parameters/step-settings.h"

struct _SvStepEditor {
    GtkBox parent_instance;
    bool showing;  /* the controls are being set from a step */
    size_t edited; /* the setting that changed last */
    GtkWidget *rows[SV_STEP_SETTING_COUNT], *controls[SV_STEP_SETTING_COUNT];
};

G_DEFINE_FINAL_TYPE(SvStepEditor, sv_step_editor, GTK_TYPE_BOX)

GtkWidget *sv_drop_down_new(const char *const *labels, const char *name)
{
    GtkStringList *list = gtk_string_list_new(NULL);
    for (; *labels; labels++)
        gtk_string_list_append(list, _(*labels));
    return sv_control_named(gtk_drop_down_new(G_LIST_MODEL(list), NULL), name);
}

static void on_field_edited(SvStepEditor *self, SvEditPhase phase, GtkWidget *control)
{
    if (self->showing)
        return;
    for (self->edited = 0; self->controls[self->edited] != control;)
        self->edited++;
    g_signal_emit_by_name(self, "edited", phase);
}

static void on_property_changed(SvStepEditor *self, GParamSpec *property G_GNUC_UNUSED, GtkWidget *control)
{
    on_field_edited(self, SV_EDIT_COMMIT, control);
}

static const char *const *choices_of(const SvStepSetting *setting)
{
    return setting->offset == offsetof(SvStep, rule)        ? sv_step_rule_labels
           : setting->offset == offsetof(SvStep, easing)    ? sv_easing_labels
           : setting->offset == offsetof(SvStep, warp.axis) ? sv_axis_labels
                                                            : sv_symmetry_labels;
}

static void add_row(SvStepEditor *self, size_t index, bool for_tool)
{
    const SvStepSetting *setting = &sv_step_settings[index];
    const char *name = _(setting->field.spec.label);
    GtkWidget *control, *row;
    if (setting->storage == SV_STORED_AS_CHOICE) {
        control = sv_drop_down_new(choices_of(setting), name);
        row = sv_control_row(
            6, g_object_new(GTK_TYPE_LABEL, "label", name, "xalign", 0.0F, "hexpand", TRUE, NULL), control,
            NULL);
        g_signal_connect_swapped(control, "notify::selected", G_CALLBACK(on_property_changed), self);
    } else if (setting->storage == SV_STORED_AS_FLAG) {
        row = control = gtk_check_button_new_with_label(name);
        g_signal_connect_swapped(control, "notify::active", G_CALLBACK(on_property_changed), self);
    } else {
        row = control =
            GTK_WIDGET(sv_field_row_new(&setting->field.spec, sv_step_setting_number_count(setting)));
        for (int i = 0; !for_tool && i < sv_step_setting_number_count(setting); i++)
            sv_number_field_keep_expressions(sv_field_row_get_field(SV_FIELD_ROW(control), i));
        g_signal_connect_swapped(control, "edited", G_CALLBACK(on_field_edited), self);
    }
    if (setting->offset == offsetof(SvStep, rule)) {
        GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
        gtk_box_append(GTK_BOX(column), row);
        gtk_box_append(GTK_BOX(column), sv_rule_chooser_explain(GTK_DROP_DOWN(control)));
        row = column;
    }
    self->rows[index] = row;
    self->controls[index] = control;
    gtk_box_append(GTK_BOX(self), row);
}

SvStepEditor *sv_step_editor_new(bool for_tool)
{
    SvStepEditor *self =
        g_object_new(SV_TYPE_STEP_EDITOR, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
    for (size_t i = 0; i < SV_STEP_SETTING_COUNT; i++)
        if (sv_step_settings[i].for_tool || !for_tool)
            add_row(self, i, for_tool);
    return self;
}

static void show_value(const SvStepSetting *setting, GtkWidget *control, const SvStep *step)
{
    const SvVec3 numbers = sv_step_setting_get(setting, step);
    if (setting->storage == SV_STORED_AS_CHOICE)
        gtk_drop_down_set_selected(GTK_DROP_DOWN(control), (guint)numbers.x);
    else if (setting->storage == SV_STORED_AS_FLAG)
        gtk_check_button_set_active(GTK_CHECK_BUTTON(control), numbers.x != 0);
    else
        sv_field_row_set_value(SV_FIELD_ROW(control),
                               sv_vec3_scale(numbers, sv_field_shown_factor(&setting->field)));
}

void sv_step_editor_show(SvStepEditor *self, const SvStep *step)
{
    self->showing = true;
    for (size_t i = 0; i < SV_STEP_SETTING_COUNT; i++) {
        const bool applies = sv_step_has_setting(step, &sv_step_settings[i]);
        if (self->rows[i])
            gtk_widget_set_visible(self->rows[i], applies);
        if (self->rows[i] && applies)
            show_value(&sv_step_settings[i], self->controls[i], step);
    }
    self->showing = false;
}

static SvNumberField *number_field(SvStepEditor *self, size_t setting, int number)
{
    return sv_field_row_get_field(SV_FIELD_ROW(self->controls[setting]), number);
}

void sv_step_editor_show_drivers(SvStepEditor *self, const SvNode *node, size_t index)
{
    for (size_t i = 0; i < SV_STEP_SETTING_COUNT; i++)
        for (int number = 0; number < sv_step_setting_number_count(&sv_step_settings[i]); number++) {
            const SvProperty property = sv_step_property(node, index, &sv_step_settings[i], number);
            const SvDriver *driver = sv_node_find_expression(node, property);
            g_autofree char *expression = sv_node_shown_expression(node, property);
            sv_number_field_set_driver(number_field(self, i, number), expression, false,
                                       driver && driver->problem);
        }
}

void sv_step_editor_apply(SvStepEditor *self, SvStep *step)
{
    const SvStepSetting *setting = &sv_step_settings[self->edited];
    GtkWidget *control = self->controls[self->edited];
    SvVec3 numbers = {0};
    if (setting->storage == SV_STORED_AS_CHOICE)
        numbers.x = gtk_drop_down_get_selected(GTK_DROP_DOWN(control));
    else if (setting->storage == SV_STORED_AS_FLAG)
        numbers.x = gtk_check_button_get_active(GTK_CHECK_BUTTON(control));
    else
        numbers = sv_field_row_get_value(SV_FIELD_ROW(control));
    numbers.x /= sv_field_shown_factor(&setting->field);
    sv_step_setting_set(setting, step, numbers);
}

void sv_step_editor_apply_entries(SvStepEditor *self, SvDocument *draft, SvNode *node, size_t index,
                                  double time)
{
    const SvStepSetting *setting = &sv_step_settings[self->edited];
    for (int number = 0; number < sv_step_setting_number_count(setting); number++) {
        const SvEntry *entry = sv_number_field_get_entry(number_field(self, self->edited, number));
        if (entry && entry->name)
            sv_entry_define(entry, sv_edit_parameters(draft), time);
        if (entry)
            sv_entry_assign(entry, node, sv_step_property(node, index, setting, number), NULL);
    }
}

GtkWidget *sv_step_editor_get_control(SvStepEditor *self)
{
    return self->controls[self->edited];
}

static void sv_step_editor_class_init(SvStepEditorClass *class)
{
    g_signal_new("edited", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_INT);
}

static void sv_step_editor_init(SvStepEditor *self G_GNUC_UNUSED)
{
}
