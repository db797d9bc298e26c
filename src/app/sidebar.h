/* The right side of the workspace: the inspector and, for a model that has any, its parameters. */
#pragma once

#include "app/documents/loader.h"

#include <gtk/gtk.h>

#define SV_TYPE_SIDEBAR (sv_sidebar_get_type())
G_DECLARE_FINAL_TYPE(SvSidebar, sv_sidebar, SV, SIDEBAR, GtkBox)

GtkWidget *sv_sidebar_new(SvLoader *loader);

/* Turns to the inspector, with the focus in the selected node's name. */
void sv_sidebar_start_renaming(SvSidebar *self);
