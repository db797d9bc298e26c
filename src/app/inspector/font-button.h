/* A button that shows the installed fonts, and types the chosen one into a field as a Fontconfig pattern. */
#pragma once

#include <gtk/gtk.h>

GtkWidget *sv_font_button_new(GtkEditable *field);
