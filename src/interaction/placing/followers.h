/* What goes along when nodes are moved: those that are attached to their faces. */
#pragma once

#include "model/node.h"

/* The ids (SvNodeId) given, and after them those of all the solids that follow them, directly or not. */
GArray *sv_tree_with_followers(const SvNode *root, const SvNodeId *ids, size_t count);

/* Those of the ids that follow none of the others, and so must be moved themselves. */
GArray *sv_tree_leaders(const SvNode *root, const SvNodeId *ids, size_t count);

/* The outermost of the nodes that `id` is, or lies within; NULL for none. */
const SvNode *sv_tree_find_holder(const SvNode *root, const SvNodeId *ids, size_t count, SvNodeId id);
