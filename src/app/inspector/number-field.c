#include "app/inspector/number-field.h"

#include "base/error.h"
#include "base/resources.h"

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
    g_autofree char *text = sv_quantity_format(self->value, self->focused ? FULL_DIGITS : SHORT_DIGITS);
    if (!g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(self->text))))
        gtk_editable_set_text(GTK_EDITABLE(self->text), text);
    self->typed = false;
    gtk_widget_remove_css_class(GTK_WIDGET(self), "error");
}

static bool is_allowed(SvNumberField *self, double value)
{
    return value >= self->spec->minimum && value <= self->spec->maximum &&
           !(self->spec->nonzero && value == 0);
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

/* Returns false, and leaves the text to be mended, when it is no allowed number. */
static bool apply_text(SvNumberField *self)
{
    double value = self->value;
    if (self->typed &&
        (!sv_quantity_parse(gtk_editable_get_text(GTK_EDITABLE(self->text)), self->spec->quantity, &value) ||
         !is_allowed(self, value)))
        return false;
    if (value != self->value)
        edit(self, value, SV_EDIT_COMMIT);
    show_value(self);
    return true;
}

static char *explain_refusal(const SvFieldSpec *spec, const char *text)
{
    double value;
    if (!sv_quantity_parse(text, spec->quantity, &value))
        return g_strdup_printf(_("“%s” is not a number or a sum"), text);
    if (value == 0 && spec->nonzero)
        return g_strdup_printf(_("%s cannot be 0"), _(spec->label));
    g_autofree char *limit = sv_quantity_format(CLAMP(value, spec->minimum, spec->maximum), FULL_DIGITS);
    return g_strdup_printf(value < spec->minimum ? _("%s cannot be below %s") : _("%s cannot be above %s"),
                           _(spec->label), limit);
}

static void refuse_text(SvNumberField *self)
{
    g_autofree char *message = explain_refusal(self->spec, gtk_editable_get_text(GTK_EDITABLE(self->text)));
    gtk_widget_activate_action(GTK_WIDGET(self), "win.notify", "s", message);
    gtk_widget_add_css_class(GTK_WIDGET(self), "error");
}

static void drop_focus(SvNumberField *self)
{
    gtk_widget_activate_action(GTK_WIDGET(self), "workspace.focus-viewport", NULL);
}

/* Enter hands the keyboard back to the viewport, whose shortcuts are letters and digits. */
static void on_entered(SvNumberField *self)
{
    if (apply_text(self)) {
        drop_focus(self);
        return;
    }
    refuse_text(self);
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
    if (!apply_text(self))
        refuse_text(self);
    show_value(self);
    gtk_editable_select_region(GTK_EDITABLE(self->text), 0, 0);
}

/* Shift makes steps ten times as large, and Ctrl a tenth. */
static double stepped(SvNumberField *self, double start, double steps, GdkModifierType state)
{
    const bool fine = (state & GDK_CONTROL_MASK) && self->spec->quantity != SV_QUANTITY_COUNT;
    const double step = self->spec->step * (state & GDK_SHIFT_MASK ? 10 : fine ? 0.1 : 1);
    const double value = round((start + steps * step) * 1e9) / 1e9;
    return is_allowed(self, value) ? value : self->value;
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

    apply_text(self);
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

void sv_number_field_finish_typing(GtkWidget *widget)
{
    GtkRoot *root = gtk_widget_get_root(widget);
    GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;
    GtkWidget *field = focus ? gtk_widget_get_ancestor(focus, SV_TYPE_NUMBER_FIELD) : NULL;
    if (field && !apply_text(SV_NUMBER_FIELD(field)))
        show_value(SV_NUMBER_FIELD(field));
}

static void sv_number_field_class_init(SvNumberFieldClass *class)
{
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
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "ew-resize");
}
