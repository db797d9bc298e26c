#include "model/features.h"

#include "model/edit.h"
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

static Place make_room(SvDocument *draft, const SvNode *part, SvFeatureEffect effect, double time)
{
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
    const Place place = part ? make_room(draft, part, effect, time) : (Place){draft->root->id, SIZE_MAX};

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
    const Place place = make_room(draft, part, effect, time);
    sv_edit_move(draft, &id, 1, place.parent, place.index, time);

    const SvNode *left = sv_tree_find(draft->root, former);
    if (left->kind == SV_NODE_DIFFERENCE && left->child_count == 1 && !left->name && !left->steps)
        g_array_unref(sv_edit_ungroup(draft, former, time));
    return true;
}
