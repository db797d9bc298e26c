/* Chooses, saves and deletes named sets of parameter values, and resets them all. */
#pragma once

#include "app/parameters/parameter-list.h"

#include <gtk/gtk.h>

#define SV_TYPE_SET_BAR (sv_set_bar_get_type())
G_DECLARE_FINAL_TYPE(SvSetBar, sv_set_bar, SV, SET_BAR, GtkBox)

SvSetBar *sv_set_bar_new(SvParameterList *list);

/* The file that holds the sets, until the user chooses another. With NULL, none can be saved. */
void sv_set_bar_set_path(SvSetBar *self, const char *path);
