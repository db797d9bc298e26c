#include "app/inspector/number-field.h"

#include "app/inspector/completion.h"
#include "app/widgets.h"
#include "base/error.h"
#include "base/resources.h"
#include "model/parameters/resolve.h"

#include <math.h>

#define PIXELS_A_STEP 4.0

enum {
    SHORT_DIGITS = 6, /* at rest */
    FULL_DIGITS = 14, /* for typing */
};

struct _SvNumberField {
    GtkBox parent_instance;
    GtkLabel *letter, *unit;
    GtkWidget *text;
    GtkGesture *drag;
    const SvFieldSpec *spec;
    double value, drag_start;
    guint32 entry_time; /* of the press that gave it the focus */
    bool focused, typed, dragging;

    bool keeps_expressions;
    char *expression;     /* that drives it; may be NULL */
    const SvEntry *entry; /* during "edited" */
};

G_DEFINE_FINAL_TYPE(SvNumberField, sv_number_field, GTK_TYPE_BOX)

const char *sv_quantity_unit(SvQuantity quantity)
{
    switch (quantity) {
    case SV_QUANTITY_LENGTH:
        return _("mm");
    case SV_QUANTITY_ANGLE:
        return "°";
    case SV_QUANTITY_PERCENT:
        return "%";
    default:
        return "";
    }
}

static void show_value(SvNumberField *self)
{
    g_autofree char *text = self->focused && self->expression && !self->dragging
                                ? g_strdup(self->expression)
                                : sv_quantity_format(self->value, self->focused ? FULL_DIGITS : SHORT_DIGITS);
    if (!g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(self->text))))
        gtk_editable_set_text(GTK_EDITABLE(self->text), text);
    self->typed = false;
    gtk_widget_remove_css_class(GTK_WIDGET(self), "error");
}

static void edit(SvNumberField *self, double value, SvEditPhase phase)
{
    self->value = value;
    show_value(self);
    g_signal_emit_by_name(self, "edited", phase);
}

static void on_typed(SvNumberField *self)
{
    self->typed = true;
    gtk_widget_remove_css_class(GTK_WIDGET(self), "error");
}

static void notify(SvNumberField *self, const char *cause)
{
    g_autofree char *sentence = sv_capitalise(cause);
    gtk_widget_activate_action(GTK_WIDGET(self), "win.notify", "s", sentence);
}

static bool read_text(SvNumberField *self, SvEntry *entry, GError **error)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(self->text));
    SvSession *session = sv_widget_get_session(GTK_WIDGET(self));
    g_autoptr(SvParameterTable) table =
        session ? sv_parameter_table_ref(sv_session_get_document(session)->parameters)
                : sv_parameter_table_new();
    if (!sv_entry_read(entry, text, self->spec->quantity, table, error)) {
        g_prefix_error(error, _("in “%s”, "), text);
        return false;
    }
    if (self->spec->quantity == SV_QUANTITY_COUNT)
        entry->value.numbers[0] = round(entry->value.numbers[0]);
    if (entry->name && !self->keeps_expressions)
        g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("%s cannot follow a parameter"),
                    _(self->spec->label));
    else if (entry->value.kind != SV_SETTING_NUMBER)
        g_set_error(error, SV_ERROR, SV_ERROR_INVALID, _("%s must be a number"), _(self->spec->label));
    else if (sv_field_spec_check(self->spec, entry->value.numbers[0], error))
        return true;
    else if (entry->expression)
        sv_explain_refused_value(error, sv_lone_expression_text(entry->expression), &entry->value);
    return false;
}

/* Returns false, and leaves the text to be mended, when it gives no allowed number. */
static bool apply_text(SvNumberField *self, GError **error)
{
    if (self->typed && g_strcmp0(gtk_editable_get_text(GTK_EDITABLE(self->text)), self->expression) != 0) {
        g_auto(SvEntry) entry = {0};
        if (!read_text(self, &entry, error))
            return false;
        if (entry.expression && !self->keeps_expressions) {
            g_autofree char *message = g_strdup_printf(
                _("%s cannot keep an expression, so it takes the value"), _(self->spec->label));
            notify(self, message);
        }
        self->entry = &entry;
        if (entry.value.numbers[0] != self->value || self->expression ||
            (entry.expression && self->keeps_expressions))
            edit(self, entry.value.numbers[0], SV_EDIT_COMMIT);
        self->entry = NULL;
    }
    show_value(self);
    return true;
}

static bool apply_or_refuse_text(SvNumberField *self)
{
    g_autoptr(GError) error = NULL;
    if (apply_text(self, &error))
        return true;
    notify(self, error->message);
    gtk_widget_add_css_class(GTK_WIDGET(self), "error");
    return false;
}

static void drop_focus(SvNumberField *self)
{
    gtk_widget_activate_action(GTK_WIDGET(self), "workspace.focus-viewport", NULL);
}

/* Enter hands the keyboard back to the viewport, whose shortcuts are letters and digits. */
static void on_entered(SvNumberField *self)
{
    if (apply_or_refuse_text(self))
        drop_focus(self);
    else
        gtk_editable_select_region(GTK_EDITABLE(self->text), 0, -1);
}

static void on_focus_entered(SvNumberField *self)
{
    self->focused = true;
    gtk_widget_set_can_target(self->text, TRUE);
    if (!self->typed) {
        show_value(self);
        gtk_editable_select_region(GTK_EDITABLE(self->text), 0, -1);
    }
}

static void on_focus_left(SvNumberField *self)
{
    self->focused = false;
    gtk_widget_set_can_target(self->text, FALSE);
    apply_or_refuse_text(self);
    show_value(self);
    gtk_editable_select_region(GTK_EDITABLE(self->text), 0, 0);
}

/* Shift makes steps ten times as large, and Ctrl a tenth. */
static double stepped(SvNumberField *self, double start, double steps, GdkModifierType state)
{
    const bool fine = (state & GDK_CONTROL_MASK) && self->spec->quantity != SV_QUANTITY_COUNT;
    const double step = self->spec->step * (state & GDK_SHIFT_MASK ? 10 : fine ? 0.1 : 1);
    const double value = round((start + steps * step) * 1e9) / 1e9;
    return sv_field_spec_check(self->spec, value, NULL) ? value : self->value;
}

static void cancel_drag(SvNumberField *self)
{
    if (!self->dragging)
        return;
    self->dragging = false;
    edit(self, self->drag_start, SV_EDIT_CANCEL);
}

static gboolean on_key_pressed(SvNumberField *self, guint key, guint code G_GNUC_UNUSED,
                               GdkModifierType state)
{
    if (key == GDK_KEY_Escape) {
        cancel_drag(self);
        gtk_gesture_set_state(self->drag, GTK_EVENT_SEQUENCE_DENIED);
        show_value(self);
        drop_focus(self);
        return GDK_EVENT_STOP;
    }
    if ((key != GDK_KEY_Up && key != GDK_KEY_Down) || (state & GDK_ALT_MASK) || self->dragging)
        return GDK_EVENT_PROPAGATE;

    apply_text(self, NULL);
    const double value = stepped(self, self->value, key == GDK_KEY_Up ? 1 : -1, state);
    if (value != self->value)
        edit(self, value, SV_EDIT_STEP);
    gtk_editable_select_region(GTK_EDITABLE(self->text), 0, -1);
    return GDK_EVENT_STOP;
}

/* A field that is being typed in leaves the pointer to its text, but for the second half of a double click on
 * it, which would undo the selection that the first half made. */
static void on_drag_begun(SvNumberField *self)
{
    const guint32 time = gtk_event_controller_get_current_event_time(GTK_EVENT_CONTROLLER(self->drag));
    int double_click_time;
    g_object_get(gtk_widget_get_settings(GTK_WIDGET(self)), "gtk-double-click-time", &double_click_time,
                 NULL);
    if (!self->focused) {
        self->entry_time = time;
        gtk_widget_grab_focus(self->text);
    }
    const bool entering = time - self->entry_time <= (guint32)double_click_time;
    gtk_gesture_set_state(self->drag, entering ? GTK_EVENT_SEQUENCE_CLAIMED : GTK_EVENT_SEQUENCE_DENIED);
    self->drag_start = self->value;
}

static void on_dragged(SvNumberField *self, double distance)
{
    self->dragging |= fabs(distance) >= 2 * PIXELS_A_STEP;
    const GdkModifierType state =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(self->drag));
    const double value = stepped(self, self->drag_start, round(distance / PIXELS_A_STEP), state);
    if (self->dragging && value != self->value)
        edit(self, value, SV_EDIT_PREVIEW);
}

static void on_drag_ended(SvNumberField *self)
{
    if (!self->dragging)
        return;
    self->dragging = false;
    edit(self, self->value, self->value == self->drag_start ? SV_EDIT_CANCEL : SV_EDIT_COMMIT);
    drop_focus(self);
}

SvNumberField *sv_number_field_new(const SvFieldSpec *spec, int axis)
{
    static const char *const letters[] = {"X", "Y", "Z"};
    static const char *const classes[] = {"axis-x", "axis-y", "axis-z"};

    SvNumberField *self = g_object_new(SV_TYPE_NUMBER_FIELD, NULL);
    self->spec = spec;
    if (axis >= 0) {
        gtk_label_set_text(self->letter, letters[axis]);
        gtk_widget_add_css_class(GTK_WIDGET(self->letter), classes[axis]);
    }
    gtk_widget_set_visible(GTK_WIDGET(self->letter), axis >= 0);
    gtk_widget_set_visible(GTK_WIDGET(self->unit), axis < 0);
    gtk_label_set_text(self->unit, sv_quantity_unit(spec->quantity));

    g_autofree char *name = g_strjoin(" ", _(spec->label), axis >= 0 ? letters[axis] : NULL, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->text), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    show_value(self);
    return self;
}

double sv_number_field_get_value(SvNumberField *self)
{
    return self->value;
}

void sv_number_field_set_value(SvNumberField *self, double value)
{
    if (value == self->value)
        return;
    self->value = value;
    show_value(self);
}

void sv_number_field_keep_expressions(SvNumberField *self)
{
    self->keeps_expressions = true;
}

void sv_number_field_set_driver(SvNumberField *self, const char *expression, bool has_keys, bool has_problem)
{
    sv_widget_set_css_class(GTK_WIDGET(self), "driven", expression != NULL);
    sv_widget_set_css_class(GTK_WIDGET(self), "keyed", has_keys && !expression);
    sv_widget_set_css_class(GTK_WIDGET(self), "stale", has_problem);
    if (g_strcmp0(expression, self->expression) == 0)
        return;
    g_free(self->expression);
    self->expression = g_strdup(expression);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   expression ? expression : "", -1);
    show_value(self);
}

const SvEntry *sv_number_field_get_entry(SvNumberField *self)
{
    return self->keeps_expressions ? self->entry : NULL;
}

void sv_number_field_finish_typing(GtkWidget *widget)
{
    GtkRoot *root = gtk_widget_get_root(widget);
    GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;
    GtkWidget *field = focus ? gtk_widget_get_ancestor(focus, SV_TYPE_NUMBER_FIELD) : NULL;
    if (field && !apply_or_refuse_text(SV_NUMBER_FIELD(field)))
        show_value(SV_NUMBER_FIELD(field));
}

static void sv_number_field_finalize(GObject *object)
{
    g_free(SV_NUMBER_FIELD(object)->expression);
    G_OBJECT_CLASS(sv_number_field_parent_class)->finalize(object);
}

static void sv_number_field_class_init(SvNumberFieldClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_number_field_finalize;
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_signal_new("edited", SV_TYPE_NUMBER_FIELD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                 G_TYPE_INT);
    gtk_widget_class_set_css_name(widget_class, "entry");
    gtk_widget_class_set_template_from_resource(widget_class, SV_RESOURCE_ROOT "/inspector/number-field.ui");
    gtk_widget_class_bind_template_child(widget_class, SvNumberField, letter);
    gtk_widget_class_bind_template_child(widget_class, SvNumberField, unit);
    gtk_widget_class_bind_template_child(widget_class, SvNumberField, text);
    gtk_widget_class_bind_template_child(widget_class, SvNumberField, drag);
    gtk_widget_class_bind_template_callback(widget_class, on_typed);
    gtk_widget_class_bind_template_callback(widget_class, on_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_focus_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_focus_left);
    gtk_widget_class_bind_template_callback(widget_class, on_key_pressed);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_begun);
    gtk_widget_class_bind_template_callback(widget_class, on_dragged);
    gtk_widget_class_bind_template_callback(widget_class, on_drag_ended);
    gtk_widget_class_bind_template_callback(widget_class, cancel_drag);
}

static void sv_number_field_init(SvNumberField *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    sv_completion_attach(GTK_BOX(self), GTK_EDITABLE(self->text));
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "ew-resize");
}
