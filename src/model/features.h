/* Puts a new node where it works on the part that a user pointed at: a boss, a hole, a label.
 *
 * That part is the largest subtree around the leaf that lies within every pattern and split above it, so all
 * the copies get the feature. It is never within a shell, a hull or the like, which would work on the feature
 * too, nor within what a difference takes away. */
#pragma once

#include "model/document.h"

typedef enum {
    SV_FEATURE_ADDS,
    SV_FEATURE_CUTS,
} SvFeatureEffect;

/* The part that holds a node. NULL for the root and for an unknown node. */
const SvNode *sv_tree_find_part(const SvNode *root, SvNodeId id);

/* Takes over the reference to `node`, which is placed in the own space of `leaf` (any node that gives faces).
 * What adds goes beside the part. What cuts joins it if it is a difference, and otherwise makes it one; it
 * cuts the solids beside the part too, where attachments join them to it. */
void sv_edit_add_feature(SvDocument *draft, SvNodeId leaf, SvNode *node, SvFeatureEffect effect, double time);

/* Whether a difference takes the node itself away. */
SvFeatureEffect sv_tree_feature_effect(const SvNode *root, SvNodeId id);

/* Makes a node add to, or cut, the part that holds `leaf`. It stays where it is in the world, and a
 * difference that it leaves with nothing to take away goes. Returns false, changing nothing, when `leaf` is
 * within it. */
bool sv_edit_set_feature(SvDocument *draft, SvNodeId id, SvNodeId leaf, SvFeatureEffect effect, double time);
