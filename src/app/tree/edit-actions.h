/* The actions that edit the tree. They have the prefix "edit", and are enabled to suit the selection. */
#pragma once

#include "app/documents/loader.h"
#include "app/viewport/viewport.h"

#include <gtk/gtk.h>

#define SV_TYPE_EDIT_ACTIONS (sv_edit_actions_get_type())
G_DECLARE_FINAL_TYPE(SvEditActions, sv_edit_actions, SV, EDIT_ACTIONS, GSimpleActionGroup)

/* Inserts them into `window`, which keeps them. */
void sv_edit_actions_install(GtkWindow *window, SvLoader *loader, SvViewport *viewport);
