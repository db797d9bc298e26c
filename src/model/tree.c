#include "model/tree.h"

const SvNode *sv_tree_find(const SvNode *root, SvNodeId id)
{
    const SvNode *found = root->id == id ? root : NULL;
    for (size_t i = 0; !found && i < root->child_count; i++)
        found = sv_tree_find(root->children[i], id);
    return found;
}

static bool extend_path(const SvNode *node, SvNodeId id, GPtrArray *path)
{
    bool found = node->id == id;
    for (size_t i = 0; !found && i < node->child_count; i++)
        found = extend_path(node->children[i], id, path);
    if (found)
        g_ptr_array_insert(path, 0, (gpointer)node);
    return found;
}

GPtrArray *sv_tree_path(const SvNode *root, SvNodeId id)
{
    GPtrArray *path = g_ptr_array_new();
    extend_path(root, id, path);
    return path;
}

const SvNode *sv_tree_parent(const SvNode *root, SvNodeId id, size_t *index)
{
    for (size_t i = 0; i < root->child_count; i++) {
        if (root->children[i]->id == id) {
            if (index)
                *index = i;
            return root;
        }
        const SvNode *parent = sv_tree_parent(root->children[i], id, index);
        if (parent)
            return parent;
    }
    return NULL;
}

static SvAffine parent_transform(const SvNode *root, SvNodeId id, double time)
{
    g_autoptr(GPtrArray) path = sv_tree_path(root, id);
    SvAffine transform = sv_affine_identity();
    for (guint i = 0; i + 1 < path->len; i++) {
        const SvAffine own = sv_node_transform(path->pdata[i], time);
        const SvAffine first_copy = sv_node_copy_transform(path->pdata[i], 0);
        transform = sv_affine_multiply(&transform, &own);
        transform = sv_affine_multiply(&transform, &first_copy);
    }
    return transform;
}

SvAffine sv_tree_world_transform(const SvNode *root, SvNodeId id, double time)
{
    const SvNode *node = sv_tree_find(root, id);
    const SvAffine outer = parent_transform(root, id, time);
    const SvAffine own = node ? sv_node_transform(node, time) : sv_affine_identity();
    return sv_affine_multiply(&outer, &own);
}

GHashTable *sv_id_set_new(const SvNodeId *ids, size_t count)
{
    GHashTable *set = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; i < count; i++)
        g_hash_table_add(set, GUINT_TO_POINTER(ids[i]));
    return set;
}

static void index_descendants(const SvNode *node, GHashTable *wanted, bool outermost, GHashTable *found)
{
    for (size_t i = 0; i < node->child_count; i++) {
        SvNode *child = node->children[i];
        const bool match = sv_id_set_contains(wanted, child->id);
        if (match)
            g_hash_table_insert(found, GUINT_TO_POINTER(child->id), child);
        if (!(match && outermost))
            index_descendants(child, wanted, outermost, found);
    }
}

static GPtrArray *collect(const SvNode *root, const SvNodeId *ids, size_t count, bool outermost)
{
    g_autoptr(GHashTable) wanted = sv_id_set_new(ids, count);
    g_autoptr(GHashTable) found = g_hash_table_new(NULL, NULL);
    if (!outermost)
        g_hash_table_insert(found, GUINT_TO_POINTER(root->id), (gpointer)root);
    if (count > 0)
        index_descendants(root, wanted, outermost, found);

    GPtrArray *nodes = g_ptr_array_new();
    for (size_t i = 0; i < count; i++) {
        gpointer node;
        if (g_hash_table_steal_extended(found, GUINT_TO_POINTER(ids[i]), NULL, &node))
            g_ptr_array_add(nodes, node);
    }
    return nodes;
}

GPtrArray *sv_tree_find_all(const SvNode *root, const SvNodeId *ids, size_t count)
{
    return collect(root, ids, count, false);
}

GPtrArray *sv_tree_outermost(const SvNode *root, const SvNodeId *ids, size_t count)
{
    return collect(root, ids, count, true);
}

static void list_outermost(const SvNode *node, GHashTable *wanted, GArray *ids)
{
    for (size_t i = 0; i < node->child_count; i++) {
        if (sv_id_set_contains(wanted, node->children[i]->id))
            g_array_append_val(ids, node->children[i]->id);
        else
            list_outermost(node->children[i], wanted, ids);
    }
}

GArray *sv_tree_order(const SvNode *root, const SvNodeId *ids, size_t count)
{
    g_autoptr(GHashTable) wanted = sv_id_set_new(ids, count);
    GArray *ordered = g_array_new(FALSE, FALSE, sizeof(SvNodeId));
    list_outermost(root, wanted, ordered);
    return ordered;
}

/* Infinite where the tree is too deep. */
static double count_leaves(const SvNode *node, int depth)
{
    if (depth > SV_MAX_NESTING)
        return INFINITY;
    double count = sv_node_is_leaf(node);
    for (size_t i = 0; i < node->child_count; i++)
        count += count_leaves(node->children[i], depth + 1);
    return count * sv_node_copy_count(node);
}

bool sv_tree_is_within_limits(const SvNode *root)
{
    return count_leaves(root, 0) <= SV_MAX_LEAVES;
}

bool sv_tree_has_recipes(const SvNode *root)
{
    bool found = sv_node_kind(root)->since_version_2 || root->fault || root->attachment;
    for (size_t i = 0; i < root->child_count && !found; i++)
        found = sv_tree_has_recipes(root->children[i]);
    return found;
}
