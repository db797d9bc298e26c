/* The small widgets that the viewport's bars and panels are made of. */
#pragma once

#include <gtk/gtk.h>

/* `label` becomes the widget's tooltip and its accessible name. Returns the widget. */
GtkWidget *sv_control_named(GtkWidget *widget, const char *label);

GtkWidget *sv_control_icon_button(const char *icon, const char *label);
GtkWidget *sv_control_spin_button(double least, double most, double step, int digits, const char *label);
GtkWidget *sv_control_heading(const char *text);

/* Sets the value as it will be displayed. A spin button reads its text back when it loses the focus, and
 * would report the rounding as a change. */
void sv_control_show_number(GtkSpinButton *spin, double value);

/* A box of the widgets, which end in NULL. */
GtkWidget *sv_control_row(int spacing, ...) G_GNUC_NULL_TERMINATED;

/* It has the size of `content`, and scrolls when it is given less height. */
GtkWidget *sv_control_scroller(GtkWidget *content);

/* A popover that scrolls when the window is too low for `content`. */
GtkWidget *sv_control_popover(GtkWidget *content);
