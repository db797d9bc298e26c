/* Questions about a tree of nodes. Each takes one pass over the tree at most, and returns borrowed nodes. */
#pragma once

#include "model/node.h"

/* NULL when the tree has no such node. */
const SvNode *sv_tree_find(const SvNode *root, SvNodeId id);

/* The nodes (const SvNode *) from the root down to `id`, both included; empty when there is no such node. */
GPtrArray *sv_tree_path(const SvNode *root, SvNodeId id);

/* NULL for the root and for an unknown node. `index`, which may be NULL, gets its place among the children.
 */
const SvNode *sv_tree_parent(const SvNode *root, SvNodeId id, size_t *index);

/* To the world at `time`, from the node's own space. Under a pattern it leads to the first copy. */
SvAffine sv_tree_world_transform(const SvNode *root, SvNodeId id, double time);

/* Those of `ids` that the tree has (const SvNode *), in the order given and each once. */
GPtrArray *sv_tree_find_all(const SvNode *root, const SvNodeId *ids, size_t count);

/* The same without the root, and without nodes that lie below another of them: what an edit of a selection
 * acts on. */
GPtrArray *sv_tree_outermost(const SvNode *root, const SvNodeId *ids, size_t count);

/* The ids (SvNodeId) of the same nodes, in the order of the tree. */
GArray *sv_tree_order(const SvNode *root, const SvNodeId *ids, size_t count);

/* Whether the tree, with its patterns repeated, keeps to SV_MAX_LEAVES and SV_MAX_NESTING. */
bool sv_tree_is_within_limits(const SvNode *root);

/* Whether it has a recipe or a fault: anything that evaluation computes or reports. */
bool sv_tree_has_recipes(const SvNode *root);

/* A set of ids, as keys made by GUINT_TO_POINTER(). */
GHashTable *sv_id_set_new(const SvNodeId *ids, size_t count);

static inline bool sv_id_set_contains(GHashTable *set, SvNodeId id)
{
    return g_hash_table_contains(set, GUINT_TO_POINTER(id));
}
