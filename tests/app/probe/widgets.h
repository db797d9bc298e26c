/* Finds the program's widgets by name, and tells what they show. */
#pragma once

#include <gtk/gtk.h>

/* The window or dialog that was opened last, which is the one that gets the keys; NULL when none shows. */
GtkWindow *sv_probe_window(void);

/* The first widget on the screen, in that window, that `path` names; see tests/support/desktop.h. */
GtkWidget *sv_probe_find(const char *path);

/* The widget's place on the screen. Returns false when its middle is scrolled out of sight. */
bool sv_probe_locate(GtkWidget *widget, GdkRectangle *place);

/* The text of every label and entry that shows in the widget, and the current line of a text view, with "|"
 * between them. */
char *sv_probe_text(GtkWidget *widget);
