/* Carries which nodes are hidden from one state of a file's tree to the next, by their ids. */
#pragma once

#include "model/document.h"

/* Brings a set of ids (see sv_id_set_new()) up to date with a tree. Ids that the tree lacks stay, so a part
 * that comes and goes with a parameter comes back hidden. */
void sv_hidden_collect(GHashTable *hidden, const SvNode *root);

/* Hides those nodes in a draft, as in model/edit.h. */
void sv_hidden_apply(GHashTable *hidden, SvDocument *draft);
