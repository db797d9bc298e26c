#include "app/viewport/controls.h"

#include "app/widgets.h"
#include "base/error.h"
#include "model/parameters/entry.h"

#include <math.h>

#define TALLEST_POPOVER 520

GtkWidget *sv_control_named(GtkWidget *widget, const char *label)
{
    gtk_widget_set_tooltip_text(widget, label);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    return widget;
}

GtkWidget *sv_control_icon_button(const char *icon, const char *label)
{
    return sv_control_named(g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "has-frame", FALSE, NULL),
                            label);
}

/* These take what a number field does, but none keeps an expression. What is refused leaves the value alone.
 */
static int on_spin_input(GtkSpinButton *spin, double *value)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(spin));
    SvSession *session = sv_widget_get_session(GTK_WIDGET(spin));
    if (sv_quantity_parse(text, SV_QUANTITY_NUMBER, value))
        return TRUE;
    *value = gtk_spin_button_get_value(spin);
    if (!session)
        return TRUE;
    g_auto(SvEntry) entry = {0};
    g_autoptr(GError) error = NULL;
    const bool is_number = sv_entry_read(&entry, text, SV_QUANTITY_LENGTH,
                                         sv_session_get_document(session)->parameters, &error) &&
                           !entry.name && entry.value.kind == SV_SETTING_NUMBER;
    g_autofree char *sentence =
        sv_capitalise(error       ? error->message
                      : is_number ? _("this field cannot keep an expression, so it takes the value")
                                  : _("this field takes a number"));
    if (is_number)
        *value = entry.value.numbers[0];
    if (!is_number || entry.expression)
        sv_session_notify(session, sentence);
    return TRUE;
}

GtkWidget *sv_control_spin_button(double least, double most, double step, int digits, const char *label)
{
    GtkWidget *spin = gtk_spin_button_new_with_range(least, most, step);
    g_object_set(spin, "digits", digits, "value", CLAMP(0.0, least, most), "width-chars", 3,
                 "max-width-chars", 3, "valign", GTK_ALIGN_CENTER, "numeric", FALSE, NULL);
    g_signal_connect(spin, "input", G_CALLBACK(on_spin_input), NULL);
    return sv_control_named(spin, label);
}

void sv_control_show_number(GtkSpinButton *spin, double value)
{
    const double scale = pow(10, gtk_spin_button_get_digits(spin));
    gtk_spin_button_set_value(spin, round(value * scale) / scale + 0.0);
}

GtkWidget *sv_control_heading(const char *text)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0F, NULL);
    gtk_widget_add_css_class(label, "heading");
    return label;
}

GtkWidget *sv_control_row(int spacing, ...)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, spacing);
    va_list widgets;
    va_start(widgets, spacing);
    for (GtkWidget *widget; (widget = va_arg(widgets, GtkWidget *));)
        gtk_box_append(GTK_BOX(row), widget);
    va_end(widgets);
    return row;
}

GtkWidget *sv_control_scroller(GtkWidget *content)
{
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", content, "hscrollbar-policy", GTK_POLICY_NEVER,
                        "propagate-natural-height", TRUE, NULL);
}

GtkWidget *sv_control_popover(GtkWidget *content)
{
    gtk_widget_add_css_class(content, "viewport-panel");
    GtkWidget *scroller = sv_control_scroller(content);
    gtk_scrolled_window_set_max_content_height(GTK_SCROLLED_WINDOW(scroller), TALLEST_POPOVER);
    return g_object_new(GTK_TYPE_POPOVER, "child", scroller, NULL);
}
