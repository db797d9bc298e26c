/* Sets a widget's children in a row, and goes on to further rows when it is too narrow. A label stays with
 * the control that follows it. */
#pragma once

#include <gtk/gtk.h>

#define SV_TYPE_WRAP_LAYOUT (sv_wrap_layout_get_type())
G_DECLARE_FINAL_TYPE(SvWrapLayout, sv_wrap_layout, SV, WRAP_LAYOUT, GtkLayoutManager)

GtkLayoutManager *sv_wrap_layout_new(void);
