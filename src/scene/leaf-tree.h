/* A bounding-box hierarchy over a scene's leaves. A branch is divided when a search first enters it, so a
 * tree that answers one question costs time in proportion to the number of leaves, and no more. */
#pragma once

#include "scene/ray.h"

typedef struct SvLeafTree SvLeafTree;

/* Keeps no reference to the scene. Each leaf's box is grown by its tolerance and by `margin`. */
SvLeafTree *sv_leaf_tree_new(const SvScene *scene, double margin);
void sv_leaf_tree_free(SvLeafTree *tree);

/* The leaves whose boxes meet a whole line, roughly in order along it, or meet a box. The array is the
 * tree's, and lasts until the next search. */
const uint32_t *sv_leaf_tree_along(SvLeafTree *tree, const SvRay *line, size_t *count);
const uint32_t *sv_leaf_tree_within(SvLeafTree *tree, SvBounds bounds, size_t *count);

SvBounds sv_leaf_tree_bounds(const SvLeafTree *tree, uint32_t leaf);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvLeafTree, sv_leaf_tree_free)
