/* The window that lists all keys. Those of the kinds and the tools come from their tables. */
#pragma once

#include <gtk/gtk.h>

GtkShortcutsWindow *sv_shortcuts_window_new(void);
