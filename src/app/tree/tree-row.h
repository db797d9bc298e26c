/* One row of the tree: it shows a node, folds it, hides it, and is the source and the target of drags. */
#pragma once

#include "app/tree/outline.h"

#define SV_TYPE_TREE_ROW (sv_tree_row_get_type())
G_DECLARE_FINAL_TYPE(SvTreeRow, sv_tree_row, SV, TREE_ROW, GtkBox)

GtkWidget *sv_tree_row_new(SvOutline *outline);

void sv_tree_row_set_node(SvTreeRow *self, SvNodeId id);
SvNodeId sv_tree_row_get_node(SvTreeRow *self);

/* Selects the node alone, unless it is selected already. */
void sv_tree_row_ensure_selected(SvTreeRow *self);
