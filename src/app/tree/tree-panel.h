/* The left panel: buttons that add and combine solids, above the document's tree. */
#pragma once

#include "app/documents/loader.h"

#include <gtk/gtk.h>

#define SV_TYPE_TREE_PANEL (sv_tree_panel_get_type())
G_DECLARE_FINAL_TYPE(SvTreePanel, sv_tree_panel, SV, TREE_PANEL, GtkBox)

/* `menu` is shown on a secondary click. */
GtkWidget *sv_tree_panel_new(SvLoader *loader, GMenuModel *menu);

/* A short panel has no headings in its palette. */
void sv_tree_panel_set_short(SvTreePanel *self, bool is_short);
