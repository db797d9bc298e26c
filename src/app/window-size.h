/* Keeps a window's size from one start to the next, among the preferences. */
#pragma once

#include <gtk/gtk.h>

/* The window has its application. A stored size that makes no sense is passed over. */
void sv_window_size_restore(GtkWindow *window);
void sv_window_size_remember(GtkWindow *window);
