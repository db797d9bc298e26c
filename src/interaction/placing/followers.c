#include "interaction/placing/followers.h"

#include "model/faces/attachment.h"
#include "model/tree.h"

static void add_subtree(GHashTable *set, const SvNode *node)
{
    g_hash_table_add(set, GUINT_TO_POINTER(node->id));
    for (size_t i = 0; i < node->child_count; i++)
        add_subtree(set, node->children[i]);
}

static GHashTable *subtrees_of(const GPtrArray *nodes)
{
    GHashTable *set = sv_id_set_new(NULL, 0);
    for (guint i = 0; i < nodes->len; i++)
        add_subtree(set, nodes->pdata[i]);
    return set;
}

static bool follows(const SvNode *node, GHashTable *moving)
{
    return node->attachment && node->attachment->state == SV_ATTACHMENT_HELD &&
           sv_id_set_contains(moving, node->attachment->face.node);
}

/* Cutters follow too, but are no solids. */
static void add_followers(const SvNode *node, GHashTable *moving, GArray *ids)
{
    if (sv_id_set_contains(moving, node->id) || !sv_node_is_operand(node))
        return;
    if (follows(node, moving)) {
        add_subtree(moving, node);
        g_array_append_val(ids, node->id);
        return;
    }
    for (size_t i = 0; i < (node->kind == SV_NODE_DIFFERENCE ? MIN(1, node->child_count) : node->child_count);
         i++)
        add_followers(node->children[i], moving, ids);
}

GArray *sv_tree_with_followers(const SvNode *root, const SvNodeId *ids, size_t count)
{
    g_autoptr(GPtrArray) nodes = sv_tree_outermost(root, ids, count);
    g_autoptr(GHashTable) moving = subtrees_of(nodes);
    GArray *all = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(SvNodeId)), ids, count);
    for (guint known = 0; known < all->len;) {
        known = all->len;
        add_followers(root, moving, all);
    }
    return all;
}

GArray *sv_tree_leaders(const SvNode *root, const SvNodeId *ids, size_t count)
{
    g_autoptr(GArray) all = sv_tree_with_followers(root, ids, count);
    g_autoptr(GPtrArray) carried = sv_tree_outermost(root, (const SvNodeId *)all->data, all->len);
    g_autoptr(GHashTable) moving = subtrees_of(carried);
    g_autoptr(GPtrArray) nodes = sv_tree_outermost(root, ids, count);
    GArray *leaders = g_array_new(FALSE, FALSE, sizeof(SvNodeId));
    for (guint i = 0; i < nodes->len; i++)
        if (!follows(nodes->pdata[i], moving))
            g_array_append_val(leaders, ((const SvNode *)nodes->pdata[i])->id);
    return leaders;
}

const SvNode *sv_tree_find_holder(const SvNode *root, const SvNodeId *ids, size_t count, SvNodeId id)
{
    g_autoptr(GHashTable) set = sv_id_set_new(ids, count);
    g_autoptr(GPtrArray) path = sv_tree_path(root, id);
    for (guint i = 0; i < path->len; i++)
        if (sv_id_set_contains(set, ((const SvNode *)path->pdata[i])->id))
            return path->pdata[i];
    return NULL;
}
