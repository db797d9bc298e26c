/* The scene's tree as the camera sees it: where in the picture, and at what depths, each node can be in. */
#pragma once

#include "render/cpu/arena.h"
#include "render/engine.h"

/* Pixels of the whole picture; the ends are not included. */
typedef struct {
    int x0, y0, x1, y1;
} SvRect;

/* Footprints are stored in preorder like the scene's nodes, but hold sizes and no indices, so that a subtree
 * can be moved. */
typedef struct {
    SvRect rect;
    float nearest, furthest; /* t, with a margin for tolerance and rounding */
    uint32_t size;           /* of its subtree, itself included */
    uint32_t leaf;           /* SV_NO_INDEX for a group */
    SvOperator operation;
    bool negated;
} SvFootprint;

static inline SvRect sv_rect_intersect(SvRect a, SvRect b)
{
    return (SvRect){MAX(a.x0, b.x0), MAX(a.y0, b.y0), MIN(a.x1, b.x1), MIN(a.y1, b.y1)};
}

static inline bool sv_rect_is_empty(SvRect rect)
{
    return (rect.x0 >= rect.x1) | (rect.y0 >= rect.y1);
}

/* Fills in footprints[i] for the scene's nodes from `first` up to `end`. Groups are not yet bounded. */
void sv_footprints_project(const SvScene *scene, const SvCamera *camera, size_t first, size_t end,
                           SvFootprint *footprints);

/* Bounds the groups by their children. With `whole`, a group holds all its leaves, cutters too. */
void sv_footprints_bound(SvFootprint *root, bool whole);

/* Copies the part of a tree that can matter within `rect` to `pruned`, which needs as much room as the tree
 * has, and returns its size: 0 when the root is out throughout. With `scratch`, it also orders the operands
 * of unions, and the negated ones of intersections, from near to far. */
uint32_t sv_footprints_prune(const SvFootprint *root, SvRect rect, SvArena *scratch, SvFootprint *pruned);
