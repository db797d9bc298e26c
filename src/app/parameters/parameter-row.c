#include "app/parameters/parameter-row.h"

#include "app/widgets.h"
#include "base/error.h"
#include "base/resources.h"
#include "model/placement.h"

#include <math.h>

#define LARGEST_NUMBER 1e15
#define FINEST_STEP 1e-6

enum {
    FIELD_WIDTH = 76,
    SPACING = 4,
    STEPS_A_PAGE = 10,
};

struct _SvParameterRow {
    GtkBox parent_instance;
    GtkBox *header;
    GtkLabel *name, *description;
    GtkWidget *reset_button;
    const SvParameter *parameter;
    const SvSetting *chosen; /* during "edited" */
    bool showing;            /* the controls are being set from outside */
    bool is_held, has_slid;  /* the slider, by the pointer */

    /* Each is NULL unless the parameter needs it. */
    SvFieldSpec spec;
    SvNumberField *fields[SV_MAX_PARAMETER_NUMBERS];
    GtkRange *slider;
    GtkDropDown *choices;
    GtkSwitch *toggle;
    GtkEditable *entry;
};

G_DEFINE_FINAL_TYPE(SvParameterRow, sv_parameter_row, GTK_TYPE_BOX)

static void set_value(SvParameterRow *self, const SvSetting *value, SvEditPhase phase)
{
    if (self->showing)
        return;
    self->chosen = value;
    g_signal_emit_by_name(self, "edited", phase);
    self->chosen = NULL;
}

static void reset(SvParameterRow *self)
{
    set_value(self, &self->parameter->initial, SV_EDIT_COMMIT);
}

static gpointer labelled(SvParameterRow *self, GtkWidget *control)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(control), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   self->parameter->name, -1);
    return control;
}

static void add_below(SvParameterRow *self, gpointer control)
{
    gtk_box_insert_child_after(GTK_BOX(self), control, GTK_WIDGET(self->header));
}

static bool is_multiple(double number, double step)
{
    return isnan(number) || fabs(number / step - round(number / step)) < FINEST_STEP;
}

/* Without a step of its own, a parameter moves by the last decimal that its numbers use. */
static double choose_step(const SvParameter *parameter)
{
    if (parameter->step > 0)
        return parameter->step;
    for (int decimals = 0;; decimals++) {
        const double step = pow(10, -decimals);
        bool fits = is_multiple(parameter->minimum, step) && is_multiple(parameter->maximum, step);
        for (int i = 0; i < parameter->initial.count; i++)
            fits &= is_multiple(parameter->initial.numbers[i], step);
        if (fits || step <= FINEST_STEP)
            return step;
    }
}

static void on_number_edited(SvParameterRow *self, SvEditPhase phase)
{
    SvSetting value = self->parameter->initial;
    for (int i = 0; i < value.count; i++)
        value.numbers[i] = sv_number_field_get_value(self->fields[i]);
    set_value(self, &value, phase);
}

static GtkWidget *new_field(SvParameterRow *self, int index)
{
    self->fields[index] = sv_number_field_new(&self->spec, -1);
    g_signal_connect_swapped(self->fields[index], "edited", G_CALLBACK(on_number_edited), self);
    return GTK_WIDGET(self->fields[index]);
}

/* The slider is then placed by the refresh that follows, so it only ever rests on a step. */
static gboolean on_slider_moved(SvParameterRow *self, GtkScrollType how G_GNUC_UNUSED, double position)
{
    const SvFieldSpec *spec = &self->spec;
    const double stepped = spec->minimum + round((position - spec->minimum) / spec->step) * spec->step;
    SvSetting value = self->parameter->initial;
    value.numbers[0] = CLAMP(sv_tidy_number(stepped), spec->minimum, spec->maximum);
    self->has_slid = self->is_held;
    set_value(self, &value, self->is_held ? SV_EDIT_PREVIEW : SV_EDIT_STEP);
    return GDK_EVENT_STOP;
}

/* A range does not tell when a drag ends. */
static gboolean on_slider_event(SvParameterRow *self, GdkEvent *event)
{
    const GdkEventType type = gdk_event_get_event_type(event);
    if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN)
        self->is_held = true;
    if (type != GDK_BUTTON_RELEASE && type != GDK_TOUCH_END && type != GDK_TOUCH_CANCEL &&
        type != GDK_GRAB_BROKEN)
        return GDK_EVENT_PROPAGATE;
    const bool has_slid = self->has_slid;
    self->is_held = self->has_slid = false;
    if (has_slid)
        on_number_edited(self, SV_EDIT_COMMIT);
    return GDK_EVENT_PROPAGATE;
}

/* The wheel scrolls the panel. It must not change whichever slider passes under the pointer. */
static void ignore_wheel(GtkWidget *widget)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
            gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(controller), GTK_PHASE_NONE);
    }
}

static void add_slider(SvParameterRow *self)
{
    const SvFieldSpec *spec = &self->spec;
    GtkAdjustment *range = gtk_adjustment_new(spec->minimum, spec->minimum, spec->maximum, spec->step,
                                              STEPS_A_PAGE * spec->step, 0);
    self->slider = labelled(self, gtk_scale_new(GTK_ORIENTATION_HORIZONTAL, range));
    ignore_wheel(GTK_WIDGET(self->slider));
    g_signal_connect_swapped(self->slider, "change-value", G_CALLBACK(on_slider_moved), self);
    GtkEventController *events = gtk_event_controller_legacy_new();
    gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(events, "event", G_CALLBACK(on_slider_event), self);
    gtk_widget_add_controller(GTK_WIDGET(self), events);
    add_below(self, self->slider);
}

static void add_numbers(SvParameterRow *self)
{
    const SvParameter *parameter = self->parameter;
    self->spec = (SvFieldSpec){
        .label = parameter->name,
        .quantity = SV_QUANTITY_NUMBER,
        .minimum = isnan(parameter->minimum) ? -LARGEST_NUMBER : parameter->minimum,
        .maximum = isnan(parameter->maximum) ? LARGEST_NUMBER : parameter->maximum,
        .step = choose_step(parameter),
    };
    if (parameter->initial.kind == SV_SETTING_VECTOR) {
        GtkBox *fields = g_object_new(GTK_TYPE_BOX, "spacing", SPACING, "homogeneous", TRUE, NULL);
        for (int i = 0; i < parameter->initial.count; i++)
            gtk_box_append(fields, new_field(self, i));
        add_below(self, fields);
        return;
    }

    GtkWidget *field = new_field(self, 0);
    g_object_set(field, "width-request", FIELD_WIDTH, "hexpand", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_box_append(self->header, field);
    if (parameter->minimum < parameter->maximum)
        add_slider(self);
}

static void on_chosen(SvParameterRow *self)
{
    const guint index = gtk_drop_down_get_selected(self->choices);
    if (index < self->parameter->choices->len)
        set_value(self, &g_array_index(self->parameter->choices, SvChoice, index).value, SV_EDIT_COMMIT);
}

/* For the button alone, where GTK's own label would make the panel as wide as the choice. */
static void set_up_choice(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    gtk_list_item_set_child(
        item, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
}

static void bind_choice(GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
    gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                       gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

static void add_choices(SvParameterRow *self)
{
    GtkStringList *labels = gtk_string_list_new(NULL);
    for (guint i = 0; i < self->parameter->choices->len; i++)
        gtk_string_list_append(labels, g_array_index(self->parameter->choices, SvChoice, i).label);
    self->choices = labelled(self, gtk_drop_down_new(G_LIST_MODEL(labels), NULL));
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(set_up_choice), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_choice), NULL);
    gtk_drop_down_set_list_factory(self->choices, gtk_drop_down_get_factory(self->choices));
    gtk_drop_down_set_factory(self->choices, factory);
    g_signal_connect_swapped(self->choices, "notify::selected", G_CALLBACK(on_chosen), self);
    add_below(self, self->choices);
}

/* A value from the command line or a set may be none of the choices. It is listed last while it holds. */
static void show_choice(SvParameterRow *self, const SvSetting *value)
{
    const GArray *choices = self->parameter->choices;
    guint index = 0;
    while (index < choices->len && !sv_setting_equal(value, &g_array_index(choices, SvChoice, index).value))
        index++;
    GListModel *labels = gtk_drop_down_get_model(self->choices);
    const guint extra_count = g_list_model_get_n_items(labels) - choices->len;
    g_autofree char *other = index == choices->len ? sv_setting_format(value) : NULL;
    if (other || extra_count > 0)
        gtk_string_list_splice(GTK_STRING_LIST(labels), choices->len, extra_count,
                               (const char *[]){other, NULL});
    gtk_drop_down_set_selected(self->choices, index);
}

static void on_toggled(SvParameterRow *self)
{
    set_value(self, &(SvSetting){.kind = SV_SETTING_SWITCH, .on = gtk_switch_get_active(self->toggle)},
              SV_EDIT_COMMIT);
}

static void add_switch(SvParameterRow *self)
{
    self->toggle = labelled(self, g_object_new(GTK_TYPE_SWITCH, "valign", GTK_ALIGN_CENTER, NULL));
    g_signal_connect_swapped(self->toggle, "notify::active", G_CALLBACK(on_toggled), self);
    gtk_box_append(self->header, GTK_WIDGET(self->toggle));
}

static void on_typed(SvParameterRow *self)
{
    g_auto(SvSetting) value = {.kind = SV_SETTING_TEXT, .text = g_strdup(gtk_editable_get_text(self->entry))};
    set_value(self, &value, SV_EDIT_STEP);
}

static void leave_entry(GtkWidget *entry)
{
    gtk_widget_activate_action(entry, "workspace.focus-viewport", NULL);
}

static void add_entry(SvParameterRow *self)
{
    self->entry = labelled(self, gtk_entry_new());
    if (self->parameter->maximum >= 1)
        gtk_entry_set_max_length(GTK_ENTRY(self->entry), (int)fmin(self->parameter->maximum, G_MAXUINT16));
    g_signal_connect_swapped(self->entry, "changed", G_CALLBACK(on_typed), self);
    g_signal_connect(self->entry, "activate", G_CALLBACK(leave_entry), NULL);
    add_below(self, self->entry);
}

void sv_parameter_row_show(SvParameterRow *self, const SvSetting *value)
{
    self->showing = true;
    for (int i = 0; i < SV_MAX_PARAMETER_NUMBERS && self->fields[i]; i++)
        sv_number_field_set_value(self->fields[i], value->numbers[i]);
    if (self->slider)
        gtk_range_set_value(self->slider, value->numbers[0]);
    if (self->choices)
        show_choice(self, value);
    if (self->toggle)
        gtk_switch_set_active(self->toggle, value->on);
    if (self->entry && !g_str_equal(gtk_editable_get_text(self->entry), value->text))
        gtk_editable_set_text(self->entry, value->text);
    self->showing = false;

    const bool changed =
        gtk_widget_get_visible(self->reset_button) && !sv_setting_equal(value, &self->parameter->initial);
    gtk_widget_set_sensitive(self->reset_button, changed);
    sv_widget_set_css_class(GTK_WIDGET(self), "changed", changed);
}

const SvSetting *sv_parameter_row_get_value(SvParameterRow *self)
{
    return self->chosen;
}

const SvParameter *sv_parameter_row_get_parameter(SvParameterRow *self)
{
    return self->parameter;
}

SvNumberField *sv_parameter_row_get_field(SvParameterRow *self)
{
    return self->parameter->initial.kind == SV_SETTING_NUMBER ? self->fields[0] : NULL;
}

void sv_parameter_row_add_button(SvParameterRow *self, GtkWidget *button)
{
    gtk_widget_hide(self->reset_button);
    gtk_box_insert_child_after(self->header, button, self->reset_button);
}

SvParameterRow *sv_parameter_row_new(const SvParameter *parameter)
{
    SvParameterRow *self = g_object_new(SV_TYPE_PARAMETER_ROW, NULL);
    self->parameter = parameter;
    labelled(self, GTK_WIDGET(self));
    gtk_label_set_text(self->name, parameter->name);
    gtk_label_set_text(self->description, parameter->description);
    gtk_widget_set_visible(GTK_WIDGET(self->description), *parameter->description != '\0');
    g_autofree char *initial = sv_setting_format(&parameter->initial);
    g_autofree char *tip = g_strdup_printf(_("Reset to %s"), initial);
    gtk_widget_set_tooltip_text(self->reset_button, tip);

    if (parameter->choices->len > 0)
        add_choices(self);
    else if (parameter->initial.kind == SV_SETTING_SWITCH)
        add_switch(self);
    else if (parameter->initial.kind == SV_SETTING_TEXT)
        add_entry(self);
    else
        add_numbers(self);
    return self;
}

static void sv_parameter_row_class_init(SvParameterRowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_signal_new("edited", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_INT);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SV_RESOURCE_ROOT "/parameters/parameter-row.ui");
    gtk_widget_class_bind_template_child(widget_class, SvParameterRow, header);
    gtk_widget_class_bind_template_child(widget_class, SvParameterRow, name);
    gtk_widget_class_bind_template_child(widget_class, SvParameterRow, description);
    gtk_widget_class_bind_template_child(widget_class, SvParameterRow, reset_button);
    gtk_widget_class_bind_template_callback(widget_class, reset);
}

static void sv_parameter_row_init(SvParameterRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
