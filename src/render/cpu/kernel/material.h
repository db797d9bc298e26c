/* Whose material lies behind a visible face: of the leaves that make the root in, the last in the tree. */
#pragma once

#include "render/cpu/kernel/leaves.h"

INLINE Mask leaf_holds(const Block *block, BlockLeaf *leaf, VectorSet vector, Floats at)
{
    if (leaf->placed->hull)
        return convex_holds(block, leaf, vector, at);
    Crossings next;
    leaf->horizon = draw_segments(block, leaf->placed, &leaf->next_segment, 0,
                                  greatest(choose(less(at, splat(INFINITY)), at, splat(-INFINITY))));
    return mesh_holds(block, leaf->placed, vector, at, &next);
}

/* For each ray: -1 where the node is out just after `at`; 0 where it is in, but has no material, as the
 * sections do; and otherwise the leaf plus 1. */
static Ints find_material(const Block *block, const SvScreenNode *node, VectorSet vector, Floats at)
{
    const Ints out = splat_int(-1);
    const Mask near = at_most(splat(node->nearest), at) & less(at, splat(node->furthest));
    if (!(vectors_under(block, node->rect) & only(vector)) || !any(near))
        return out;
    if (node->operation == SV_OPERATOR_LEAF) {
        BlockLeaf *leaf = block_leaf(block, node);
        return leaf->missed ? out
                            : choose_int(near & leaf_holds(block, leaf, vector, at),
                                         splat_int(leaf->placed->leaf ? (int32_t)node->leaf + 1 : 0), out);
    }

    Ints material = out;
    for (const SvScreenNode *child = node + 1; child < node + node->size; child += child->size) {
        const Ints own = find_material(block, child, vector, at);
        const Mask absent = equal_int(own, out);
        if (node->operation == SV_OPERATOR_INTERSECTION)
            at = choose(child->negated ? ~absent : absent, splat(INFINITY), at);
        if (!child->negated)
            material = choose_int(less_int(material, own), own, material);
    }
    return choose_int(less(at, splat(INFINITY)), material, out);
}

/* The colour of every leaf that can give the tree its material, or NULL if two of them differ. */
static const SvColour *find_colour(const SvCpuPass *cpu, const SvScreenNode *tree)
{
    const SvColour *colour = NULL;
    for (const SvScreenNode *node = tree; node < tree + tree->size; node += node->negated ? node->size : 1) {
        if (node->negated || node->leaf >= cpu->section_leaf)
            continue;
        const SvColour *own = &cpu->pass->scene->leaves[node->leaf].colour;
        if (!colour)
            colour = own;
        else if (own->red != colour->red || own->green != colour->green || own->blue != colour->blue)
            return NULL;
    }
    return colour;
}
