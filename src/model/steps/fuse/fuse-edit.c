#include "model/steps/fuse/fuse-edit.h"

#include "model/edit.h"
#include "model/steps/fuse/fused.h"
#include "model/steps/step-edit.h"
#include "model/tree.h"

static double operands_duration(const SvNode *group)
{
    g_autoptr(SvDocument) operands = sv_document_new();
    for (size_t i = 0; i < group->child_count; i++)
        sv_node_append(operands->root, sv_node_ref(group->children[i]));
    return sv_document_duration(operands);
}

static SvNodeId choose_holder(SvDocument *draft, const SvNodeId *ids, size_t count, double time)
{
    g_autoptr(GArray) chosen = sv_tree_order(draft->root, ids, count);
    for (size_t i = 0; count == 1 && ids[0] == draft->root->id && i < draft->root->child_count; i++)
        g_array_append_val(chosen, draft->root->children[i]->id);
    const SvNode *only =
        chosen->len == 1 ? sv_tree_find(draft->root, g_array_index(chosen, SvNodeId, 0)) : NULL;
    if (only && (only->mesh || !sv_node_is_leaf(only)))
        return only->id;
    return sv_edit_wrap(draft, (const SvNodeId *)chosen->data, chosen->len, SV_NODE_UNION, time);
}

SvFusePlace sv_edit_fuse(SvDocument *draft, const SvNodeId *ids, size_t count, double time)
{
    SvNode *node = sv_edit_node(draft, choose_holder(draft, ids, count, time));
    if (!node || sv_steps_count(node->steps) >= SV_MAX_STEPS)
        return (SvFusePlace){0};
    g_auto(SvStep) step = sv_step_new_fuse(SV_SHARDS_KEPT);
    size_t index = sv_steps_insertion_index(node->steps, time);
    if (sv_node_is_fused_group(node))
        index = MAX(index, 1);
    else if (!sv_node_is_leaf(node))
        step.delay = operands_duration(node);
    sv_node_insert_step(node, index, &step);
    return (SvFusePlace){node->id, index};
}
