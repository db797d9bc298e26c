#include "solid/box-tree.h"

#include "base/large-array.h"

#include <string.h>

enum {
    LEAF_BOXES = 8,
    MANY_NODES = 40,
};

typedef struct {
    SvBoxTree *tree;
    SvLanes *centres;
    uint32_t *spare;
} Builder;

static SvBox bound_centres(const Builder *self, const uint32_t *order, uint32_t count)
{
    SvBox bounds = {self->centres[order[0]], self->centres[order[0]]};
    for (uint32_t i = 1; i < count; i++)
        bounds = sv_box_unite(bounds, (SvBox){self->centres[order[i]], self->centres[order[i]]});
    return bounds;
}

/* Puts first the boxes that are in the lower half of `bounds`, and returns how many they are. */
static uint32_t partition(const Builder *self, uint32_t *order, uint32_t count, SvBox bounds, SvBox halves[2])
{
    const SvLanes size = bounds.max - bounds.min;
    int axis = 0;
    for (int i = 1; i < 4; i++)
        axis = size[i] > size[axis] ? i : axis;
    const float middle = bounds.min[axis] + size[axis] / 2;
    halves[0] = halves[1] = bounds;
    halves[0].max[axis] = halves[1].min[axis] = middle;

    uint32_t low = 0, high = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t index = order[i];
        const bool is_low = self->centres[index][axis] < middle;
        order[low] = self->spare[high] = index;
        low += is_low;
        high += !is_low;
    }
    memcpy(order + low, self->spare, high * sizeof *order);
    return low;
}

/* `bounds` holds the centres, though loosely. */
static SvBox build(const Builder *self, uint32_t first, uint32_t count, SvBox bounds)
{
    SvBoxTree *tree = self->tree;
    uint32_t *order = tree->order + first;
    const size_t node = tree->nodes.count;
    SV_ARRAY_ADD(&tree->nodes, (SvBoxNode){.first = first, .count = count});

    SvBox box = tree->boxes[order[0]];
    if (count <= LEAF_BOXES) {
        for (uint32_t i = 1; i < count; i++)
            box = sv_box_unite(box, tree->boxes[order[i]]);
    } else {
        SvBox halves[2];
        uint32_t low = partition(self, order, count, bounds, halves);
        if (low == 0 || low == count)
            low = partition(self, order, count, bound_centres(self, order, count), halves);
        if (low == 0 || low == count)
            low = count / 2;
        box = build(self, first, low, halves[0]);
        box = sv_box_unite(box, build(self, first + low, count - low, halves[1]));
    }
    tree->nodes.items[node].box = box;
    tree->nodes.items[node].end = (uint32_t)tree->nodes.count;
    return box;
}

SvBoxTree sv_box_tree_build(SvBox *boxes, size_t count)
{
    SvBoxTree tree = {.boxes = boxes, .order = g_new(uint32_t, count)};
    if (count == 0)
        return tree;
    g_autofree SvLanes *centres = SV_NEW_LARGE(SvLanes, count);
    g_autofree uint32_t *spare = g_new(uint32_t, count);
    for (size_t i = 0; i < count; i++) {
        tree.order[i] = (uint32_t)i;
        centres[i] = (boxes[i].min + boxes[i].max) / 2;
    }
    SV_ARRAY_RESERVE(&tree.nodes, count / 2 + 1);
    const Builder builder = {&tree, centres, spare};
    build(&builder, 0, (uint32_t)count, bound_centres(&builder, tree.order, (uint32_t)count));
    return tree;
}

void sv_box_tree_clear(SvBoxTree *tree)
{
    g_free(tree->order);
    g_free(tree->nodes.items);
}

static void pair_leaves(const SvBoxTree *tree, const SvBoxNode *one, const SvBoxNode *other,
                        SvPairVisitor visitor)
{
    for (uint32_t i = one->first; i < one->first + one->count; i++) {
        const SvBox box = tree->boxes[tree->order[i]];
        if (!sv_boxes_overlap(box, other->box))
            continue;
        uint32_t found[LEAF_BOXES], count = 0;
        for (uint32_t k = MAX(other->first, i + 1); k < other->first + other->count; k++) {
            found[count] = tree->order[k];
            count += sv_boxes_overlap(box, tree->boxes[tree->order[k]]);
        }
        for (uint32_t k = 0; k < count; k++)
            visitor.visit(tree->order[i], found[k], visitor.data);
    }
}

/* Going on in preorder from a leaf passes exactly the leaves after it. */
static void pair_with_later(const SvBoxTree *tree, size_t leaf, SvPairVisitor visitor)
{
    const SvBoxNode *nodes = tree->nodes.items;
    const SvBox box = nodes[leaf].box;
    for (size_t index = leaf, met = 0; index < tree->nodes.count;) {
        if (!sv_boxes_overlap(nodes[index].box, box) ||
            (++met > MANY_NODES && visitor.are_apart && visitor.are_apart(leaf, index, visitor.data))) {
            index = nodes[index].end;
            continue;
        }
        if (nodes[index].count <= LEAF_BOXES)
            pair_leaves(tree, &nodes[leaf], &nodes[index], visitor);
        index++;
    }
}

void sv_box_tree_visit_pairs(const SvBoxTree *tree, size_t first_node, size_t end_node, SvPairVisitor visitor)
{
    for (size_t index = first_node; index < end_node; index++)
        if (tree->nodes.items[index].count <= LEAF_BOXES)
            pair_with_later(tree, index, visitor);
}

void sv_box_tree_search(const SvBoxTree *tree, SvBox box, SvIndices *found)
{
    found->count = 0;
    for (size_t index = 0; index < tree->nodes.count;) {
        const SvBoxNode *node = &tree->nodes.items[index];
        if (!sv_boxes_overlap(node->box, box)) {
            index = node->end;
            continue;
        }
        for (uint32_t i = node->first; node->count <= LEAF_BOXES && i < node->first + node->count; i++)
            if (sv_boxes_overlap(box, tree->boxes[tree->order[i]]))
                SV_ARRAY_ADD(found, tree->order[i]);
        index++;
    }
}

static bool enlarge_below(SvBoxTree *tree, size_t at, uint32_t index, SvBox more)
{
    SvBoxNode *node = &tree->nodes.items[at];
    if (!sv_boxes_overlap(node->box, tree->boxes[index]))
        return false;
    bool found = false;
    if (node->count > LEAF_BOXES)
        found = enlarge_below(tree, at + 1, index, more) || enlarge_below(tree, node[1].end, index, more);
    else
        for (uint32_t i = 0; i < node->count; i++)
            found |= tree->order[node->first + i] == index;
    if (found)
        node->box = sv_box_unite(node->box, more);
    return found;
}

void sv_box_tree_enlarge(SvBoxTree *tree, uint32_t index, SvBox more)
{
    enlarge_below(tree, 0, index, more);
    tree->boxes[index] = sv_box_unite(tree->boxes[index], more);
}
