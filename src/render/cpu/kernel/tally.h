/* The tree's state along the rays of one vector: which nodes they are in, and what medium that makes. It is
 * shaders/walk-tree.h with a ray in each lane. */
#pragma once

#include "render/cpu/kernel/leaves.h"

typedef struct Tally Tally;

/* One node of the block's tree. */
struct Tally {
    Ints count;    /* a leaf's winding number; a group's balance, offset so that the group is in above 0 */
    Ints in;       /* -1 or 0 */
    Tally *parent; /* NULL for the solid's root and for the sections */
    const SvScreenNode *node;

    /* For a leaf. */
    const SvLeaf *leaf; /* NULL for the sections */
    BlockLeaf *prepared;
    SvRule rule;
    SvWalkMaterial material;
    bool unlisted; /* it bears on the medium, and is not among the leaves that a ray may be in */
};

/* What fills a stretch of each ray, as in SvMedium. */
typedef struct {
    Mask solid, overlap, self_crossing, ruled_out;
    Ints colour, part, winding;
} Medium;

INLINE Mask is_in(const Tally *tally)
{
    return less_int(tally->in, splat_int(0));
}

INLINE Mask nonzero(Ints numbers)
{
    return ~equal_int(numbers, splat_int(0));
}

INLINE void reset_tally(Tally *tally)
{
    tally->count = splat_int(1 - (int32_t)tally->node->needed);
    tally->in = splat_int(0);
}

/* Adds to a leaf's winding numbers and carries the changes of state upward. Returns the leaf's own: 1 where
 * it comes in, and -1 where it goes out. */
INLINE Ints wind(Tally *tally, Ints change)
{
    tally->count += change;
    Ints in = SV_RULE_HOLDS(tally->rule, tally->count);
    const Ints own = tally->in - in;
    tally->in = in;
    for (Ints turn = own; tally->parent;) {
        const bool negated = tally->node->negated;
        tally = tally->parent;
        tally->count += negated ? -turn : turn;
        in = tally->count > 0;
        turn = tally->in - in;
        tally->in = in;
        if (tally->parent && !any(nonzero(turn)))
            break;
    }
    return own;
}

INLINE Mask crosses_itself(Ints winding)
{
    return nonzero(winding & ~1);
}

/* Of the leaves that give material, the most opaque gives the colour, and of those the last in the tree. */
INLINE void add_material(const Tally *tally, Medium *medium, Ints *best_rank)
{
    Mask gives = is_in(tally);
    for (const Tally *above = tally->parent; above; above = above->parent)
        gives &= is_in(above);
    const Ints part = splat_int((int32_t)tally->material.part);
    const Ints rank = splat_int((int32_t)(tally->material.colour >> 24 << 23 | tally->node->leaf));
    medium->overlap |= gives & less_int(splat_int(-1), *best_rank) & nonzero(medium->part - part);

    const Mask wins = gives & less_int(*best_rank, rank);
    *best_rank = choose_int(wins, rank, *best_rank);
    medium->colour = choose_int(wins, splat_int((int32_t)tally->material.colour), medium->colour);
    medium->part = choose_int(wins, part, medium->part);
}

G_STATIC_ASSERT(SV_MAX_LEAVES <= 1 << 23); /* a rank is an alpha above a leaf's number */

/* `listed` has every leaf that bears on the medium and winds round some ray. It loses those that no longer
 * do. */
INLINE Medium find_medium(const Tally *root, Tally **listed, size_t *count)
{
    Medium medium = {.solid = is_in(root)};
    Ints best_rank = splat_int(-1), history = {0};
    for (size_t i = *count; i-- > 0;) {
        Tally *tally = listed[i];
        const SvLeaf *leaf = tally->leaf;
        if (!any(nonzero(tally->count))) {
            tally->unlisted = true;
            listed[i] = listed[--*count];
            continue;
        }
        if (leaf->deformed && !sv_leaf_is_auxiliary(leaf)) {
            history += tally->count;
        } else if (!leaf->deformed) {
            medium.winding += tally->count;
            medium.self_crossing |= crosses_itself(tally->count);
            medium.ruled_out |= nonzero(tally->count) & ~is_in(tally);
        }
        if (!leaf->cutter)
            add_material(tally, &medium, &best_rank);
    }
    medium.winding += history;
    medium.self_crossing |= crosses_itself(history);
    medium.ruled_out |= nonzero(history);
    return medium;
}
