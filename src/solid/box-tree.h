/* A bounding volume hierarchy that finds which of many boxes overlap. */
#pragma once

#include "solid/array.h"

#include <float.h>

/* Three coordinates, and a fourth for any other quantity that must agree. */
typedef float SvLanes __attribute__((vector_size(16)));
typedef int32_t SvLaneMask __attribute__((vector_size(16)));

typedef struct {
    SvLanes min, max;
} SvBox;

static inline SvLanes sv_lanes_choose(SvLaneMask mask, SvLanes yes, SvLanes no)
{
    return (SvLanes)((mask & (SvLaneMask)yes) | (~mask & (SvLaneMask)no));
}

static inline SvBox sv_box_unite(SvBox a, SvBox b)
{
    return (SvBox){sv_lanes_choose(a.min < b.min, a.min, b.min),
                   sv_lanes_choose(a.max > b.max, a.max, b.max)};
}

/* Touching counts. */
static inline bool sv_boxes_overlap(SvBox a, SvBox b)
{
    typedef uint64_t Halves __attribute__((vector_size(16)));
    const Halves apart = (Halves)((a.min > b.max) | (b.min > a.max));
    return (apart[0] | apart[1]) == 0;
}

/* Rounding is monotonic, so the boxes of bounds that overlap do too. */
static inline SvBox sv_box_around(SvVec3 point, double margin)
{
    return (SvBox){{(float)(point.x - margin), (float)(point.y - margin), (float)(point.z - margin), 0},
                   {(float)(point.x + margin), (float)(point.y + margin), (float)(point.z + margin), 0}};
}

static inline SvBox sv_box_of_triangle(SvVec3 a, SvVec3 b, SvVec3 c, double margin)
{
    return sv_box_unite(sv_box_around(a, margin),
                        sv_box_unite(sv_box_around(b, margin), sv_box_around(c, margin)));
}

typedef struct {
    SvBox box;
    uint32_t first, count; /* its stretch of `order` */
    uint32_t end;          /* nodes are in preorder, and this is the index after its last descendant */
} SvBoxNode;

typedef struct {
    SvBox *boxes;    /* borrowed */
    uint32_t *order; /* of the boxes */
    SV_ARRAY(SvBoxNode) nodes;
} SvBoxTree;

SvBoxTree sv_box_tree_build(SvBox *boxes, size_t count);
void sv_box_tree_clear(SvBoxTree *tree);

typedef struct {
    void (*visit)(uint32_t one, uint32_t other, gpointer data);
    /* May be NULL. Where a leaf's box meets very many, it is asked whether nothing in that leaf can meet
     * anything in a node, which is then passed over. */
    bool (*are_apart)(size_t leaf, size_t node, gpointer data);
    gpointer data;
} SvPairVisitor;

/* Over ranges that cover all the nodes, each pair of overlapping boxes is visited once. */
void sv_box_tree_visit_pairs(const SvBoxTree *tree, size_t first_node, size_t end_node,
                             SvPairVisitor visitor);

/* Replaces `found` with the boxes that overlap this one. */
void sv_box_tree_search(const SvBoxTree *tree, SvBox box, SvIndices *found);

/* Makes one of the boxes hold `more` as well. */
void sv_box_tree_enlarge(SvBoxTree *tree, uint32_t index, SvBox more);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvBoxTree, sv_box_tree_clear)
