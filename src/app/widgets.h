/* Small things that many widgets need. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

/* The session of the window that the widget is in; NULL when there is none. */
SvSession *sv_widget_get_session(GtkWidget *widget);

void sv_widget_set_css_class(GtkWidget *widget, const char *name, bool has_it);

/* A label in small type that wraps to any width. `style` is a further CSS class. */
GtkLabel *sv_caption_new(const char *text, const char *style);

/* Shows the cause of an error as a sentence, or with NULL hides the label. */
void sv_caption_show_cause(GtkLabel *caption, const char *cause);

/* A copy that begins with a capital. */
char *sv_capitalise(const char *text);
