/* Nodes that have fuses; see model/steps/fuse/fuse.h. Nothing here plays a step. */
#pragma once

#include "model/node.h"
#include "model/steps/fuse/fuse.h"
#include "model/steps/step.h"

/* Long enough that the solid before it can be looked at and worked on. */
#define SV_FUSE_SECONDS 0.1

/* A pending one. */
SvStep sv_step_new_fuse(SvShardFate shards);

/* Whether any of the first `count` steps is one. */
bool sv_steps_have_fuse(const SvSteps *steps, size_t count);
bool sv_tree_has_fuse(const SvNode *root);

static inline bool sv_node_is_fused_group(const SvNode *node)
{
    return node->steps && !sv_node_is_leaf(node);
}

/* Whether the node is a group whose own surface shows at `time`, in place of its operands. */
bool sv_group_is_fused_at(const SvNode *node, double time);

/* The diagonal of the rest bounds of a leaf or a fused group; 0 when it has no surface. */
double sv_node_rest_size(const SvNode *node);
