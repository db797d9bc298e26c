#include "app/viewport/controls.h"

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

GtkWidget *sv_control_spin_button(double least, double most, double step, int digits, const char *label)
{
    GtkWidget *spin = gtk_spin_button_new_with_range(least, most, step);
    g_object_set(spin, "digits", digits, "value", CLAMP(0.0, least, most), "width-chars", 3,
                 "max-width-chars", 3, "valign", GTK_ALIGN_CENTER, NULL);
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
