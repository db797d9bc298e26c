/* Offers the names of the document's parameters, below a line in which an expression is typed. Up and Down
 * choose one, and Tab or a click takes it. So does Enter, unless the name that was typed is complete. */
#pragma once

#include <gtk/gtk.h>

/* `box` holds the text, and gets the popover as a child. Its own key controllers come after this one. */
void sv_completion_attach(GtkBox *box, GtkEditable *text);

/* A box with an entry that has completion, for a place that has room for a whole expression. */
GtkWidget *sv_expression_entry_new(const char *label, GtkEntry **entry);
