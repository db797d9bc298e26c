#include "model/features.h"

#include "geometry/disjoint-sets.h"
#include "model/edit.h"
#include "model/faces/attachment.h"
#include "model/placement.h"
#include "model/tree.h"

static bool is_cutter(const SvNode *parent, const SvNode *child)
{
    for (size_t i = 0; parent->kind == SV_NODE_DIFFERENCE && parent->children[i] != child; i++)
        if (sv_node_is_operand(parent->children[i]))
            return true;
    return false;
}

const SvNode *sv_tree_find_part(const SvNode *root, SvNodeId id)
{
    g_autoptr(GPtrArray) path = sv_tree_path(root, id);
    const SvNode *part = path->len > 1 ? path->pdata[1] : NULL;
    for (guint i = 1; i + 1 < path->len; i++) {
        const SvNode *group = path->pdata[i], *child = path->pdata[i + 1];
        if (sv_node_kind(group)->family == SV_FAMILY_OPERATION || is_cutter(group, child))
            break;
        if (sv_node_kind(group)->family == SV_FAMILY_PATTERN)
            part = child;
    }
    return part;
}

typedef struct {
    SvNodeId parent;
    size_t index;
} Place;

/* Notes under the id of each node which of the siblings holds it, counting from 1. */
static void list_holders(const SvNode *node, uint32_t holder, GHashTable *holders, GPtrArray *attached)
{
    g_hash_table_insert(holders, GUINT_TO_POINTER(node->id), GUINT_TO_POINTER(holder));
    if (node->attachment)
        g_ptr_array_add(attached, (gpointer)node);
    for (size_t i = 0; i < node->child_count; i++)
        list_holders(node->children[i], holder, holders, attached);
}

static uint32_t holder_of(GHashTable *holders, SvNodeId id)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(holders, GUINT_TO_POINTER(id)));
}

/* The part, united with the siblings that stand on it or that it stands on, but for the cutter. */
static const SvNode *unite_with_attached(SvDocument *draft, const SvNode *part, SvNodeId cutter, double time)
{
    const SvNode *parent = sv_tree_parent(draft->root, part->id, NULL);
    g_autoptr(GHashTable) holders = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) attached = g_ptr_array_new();
    for (uint32_t i = 0; i < parent->child_count; i++)
        if (parent->children[i]->id != cutter && sv_node_dimension(parent->children[i]) != SV_DIMENSION_FLAT)
            list_holders(parent->children[i], i + 1, holders, attached);
    g_autofree uint32_t *joined = sv_sets_new(parent->child_count + 1);
    for (guint i = 0; i < attached->len; i++) {
        const SvNode *node = attached->pdata[i];
        if (holder_of(holders, node->attachment->face.node) != 0)
            sv_sets_unite(joined, holder_of(holders, node->id),
                          holder_of(holders, node->attachment->face.node));
    }
    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(SvNodeId));
    for (uint32_t i = 0; i < parent->child_count; i++)
        if (sv_sets_find(joined, i + 1) == sv_sets_find(joined, holder_of(holders, part->id)))
            g_array_append_val(ids, parent->children[i]->id);
    if (ids->len < 2)
        return part;
    const SvNodeId united = sv_edit_wrap(draft, (const SvNodeId *)ids->data, ids->len, SV_NODE_UNION, time);
    return sv_tree_find(draft->root, united);
}

static Place make_room(SvDocument *draft, const SvNode *part, SvNodeId feature, SvFeatureEffect effect,
                       double time)
{
    if (effect == SV_FEATURE_CUTS)
        part = unite_with_attached(draft, part, feature, time);
    const SvNodeId id = part->id;
    if (effect == SV_FEATURE_CUTS && part->kind == SV_NODE_DIFFERENCE && !part->steps)
        return (Place){id, SIZE_MAX};
    if (effect == SV_FEATURE_CUTS)
        return (Place){sv_edit_wrap(draft, &id, 1, SV_NODE_DIFFERENCE, time), SIZE_MAX};
    size_t index;
    const SvNode *parent = sv_tree_parent(draft->root, id, &index);
    return (Place){parent->id, index + 1};
}

void sv_edit_add_feature(SvDocument *draft, SvNodeId leaf, SvNode *node, SvFeatureEffect effect, double time)
{
    const SvNode *part = sv_tree_find_part(draft->root, leaf);
    const Place place =
        part ? make_room(draft, part, node->id, effect, time) : (Place){draft->root->id, SIZE_MAX};

    /* The transforms above the new parent are left out, which keeps the numbers exact. */
    g_autoptr(SvNode) parent = sv_node_new(SV_NODE_UNION);
    const SvNode *holder = sv_tree_find(draft->root, place.parent);
    for (size_t i = 0; i < holder->child_count; i++)
        sv_node_append(parent, sv_node_ref(holder->children[i]));
    const SvAffine from_leaf = part ? sv_tree_world_transform(parent, leaf, time) : sv_affine_identity();
    sv_edit_insert(draft, place.parent, place.index, sv_node_carry(node, &from_leaf));
}

SvFeatureEffect sv_tree_feature_effect(const SvNode *root, SvNodeId id)
{
    size_t index;
    const SvNode *parent = sv_tree_parent(root, id, &index);
    return parent && is_cutter(parent, parent->children[index]) ? SV_FEATURE_CUTS : SV_FEATURE_ADDS;
}

bool sv_edit_set_feature(SvDocument *draft, SvNodeId id, SvNodeId leaf, SvFeatureEffect effect, double time)
{
    const SvNode *node = sv_tree_find(draft->root, id), *part = sv_tree_find_part(draft->root, leaf);
    if (!node || !part || sv_tree_find(node, leaf))
        return false;
    const SvNodeId former = sv_tree_parent(draft->root, id, NULL)->id;
    const Place place = make_room(draft, part, id, effect, time);
    sv_edit_move(draft, &id, 1, place.parent, place.index, time);

    const SvNode *left = sv_tree_find(draft->root, former);
    if (left->kind == SV_NODE_DIFFERENCE && left->child_count == 1 && !left->name && !left->steps)
        g_array_unref(sv_edit_ungroup(draft, former, time));
    return true;
}
