/* The page of a window that has a document: the tree, the viewport above the timeline and the source, and the
 * sidebar. */
#pragma once

#include "app/documents/loader.h"

#include <adwaita.h>

#define SV_TYPE_WORKSPACE (sv_workspace_get_type())
G_DECLARE_FINAL_TYPE(SvWorkspace, sv_workspace, SV, WORKSPACE, AdwBin)

/* Gives `window` the "edit" and "workspace" actions with their shortcuts, and appends to `menu`. */
GtkWidget *sv_workspace_new(GtkWindow *window, SvLoader *loader, GMenu *menu);

/* Where messages cover no control. */
AdwToastOverlay *sv_workspace_get_toasts(SvWorkspace *self);
