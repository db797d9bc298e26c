/* The scene's tree as the camera sees it: where in the picture, and at what depths, each node can be in. */
#pragma once

#include "render/cpu/arena.h"
#include "render/engine.h"

/* A node with its footprint: its bounds in pixels of the whole picture, and in depth. They are stored in
 * preorder like the scene's nodes, but hold sizes and no indices, so that a subtree can be moved. */
typedef struct {
    SvRect rect;
    float nearest, furthest; /* t, with a margin for tolerance and rounding */
    uint32_t size;           /* of its subtree, itself included */
    uint32_t leaf;           /* SV_NO_INDEX for a group */
    uint32_t needed;         /* as in SvSceneNode */
    SvOperator operation : 8;
    bool negated;
} SvScreenNode;

/* Fills in nodes[i] for the scene's nodes from `first` up to `end`. Groups are not yet bounded. */
void sv_screen_tree_project(const SvScene *scene, const SvCamera *camera, size_t first, size_t end,
                            SvScreenNode *nodes);

/* Bounds the groups by their children. With `whole`, every group is bounded and pruned as a union, so that it
 * keeps all its leaves; only `needed` then tells what it is. */
void sv_screen_tree_bound(SvScreenNode *root, bool whole);

/* Copies the part of a tree that can matter within `rect` to `pruned`, which needs as much room as the tree
 * has, and returns its size: 0 when the root is out throughout. With `scratch`, it also orders the operands
 * of unions, and the negated ones of intersections, from near to far. */
uint32_t sv_screen_tree_prune(const SvScreenNode *root, SvRect rect, SvArena *scratch, SvScreenNode *pruned);
