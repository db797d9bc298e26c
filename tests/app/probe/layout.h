/* Looks for what a user would call a broken layout. */
#pragma once

#include <gtk/gtk.h>

/* Lists the controls and labels that are cut off or lie over one another; empty when there are none. What is
 * scrolled out of sight does not count. */
char *sv_probe_layout_faults(GtkWindow *window);
