/* The walk, for all of a block's rays at once and with nothing sorted.
 *
 * To seek is to move each ray forward to the first layer after which a node is in, or out. A leaf does it
 * from its crossings. A union is in at the nearest place where any child is. It is out where all of them are,
 * and that place is found by letting them push the ray in turn until none does. An intersection is the same
 * with in and out exchanged. No ray moves past the answer, so leaves beyond it are never looked at. */
#pragma once

#include "render/cpu/kernel/leaves.h"

/* Where the rays of a vector are: just after this crossing. `far` is infinite for a ray with nowhere to go.
 */
typedef struct {
    Floats near, far;
    Ints face, leaf;
} Place;

typedef struct {
    VectorSet moved;
    VectorSet lost; /* none of their rays has anywhere to go; their places are left undefined */
} Outcome;

/* What an earlier child of a group has found for some vectors. No answer beyond it is of any use. */
typedef struct Rival {
    const Place *best;
    VectorSet found;
    const struct Rival *outer; /* NULL at the top of the tree */
} Rival;

static Outcome seek(const Block *block, const SvScreenNode *node, bool in, Place *places, VectorSet vectors,
                    const Rival *rival);

INLINE Mask alive(const Place *place)
{
    return less(place->far, splat(INFINITY));
}

INLINE void take(Place *place, Mask rays, const Place *other)
{
    *place = (Place){choose(rays, other->near, place->near), choose(rays, other->far, place->far),
                     choose_int(rays, other->face, place->face), choose_int(rays, other->leaf, place->leaf)};
}

INLINE void move(Place *place, Mask rays, const Crossings *to, uint32_t leaf)
{
    take(place, rays, &(Place){to->near, to->far, to->face, splat_int((int32_t)leaf)});
}

static Outcome enter_convex(const Block *block, BlockLeaf *leaf, uint32_t number, Place *places,
                            VectorSet vectors)
{
    const Ranges ranges = leaf->sides.ranges;
    Outcome outcome = {0};
    FOR_EACH_VECTOR(v, vectors)
    {
        Place *place = &places[v];
        Mask inside = less(place->far, splat(ranges.last_exit)),
             moving = inside & less(place->far, splat(ranges.last_entry));
        if (any(moving)) {
            const Crossings *entry = convex_end(block, leaf, ENTRY, v);
            moving &= less(place->far, entry->near);
            move(place, moving, entry, number);
        }
        if (any(inside & at_most(splat(ranges.first_exit), place->far)))
            inside &= less(place->far, convex_end(block, leaf, EXIT, v)->near);
        place->far = choose(inside, place->far, splat(INFINITY));
        outcome.moved |= (VectorSet)any(moving & inside) << v;
        outcome.lost |= (VectorSet)!any(inside) << v;
    }
    return outcome;
}

static Outcome leave_convex(const Block *block, BlockLeaf *leaf, uint32_t number, Place *places,
                            VectorSet vectors)
{
    Outcome outcome = {0};
    FOR_EACH_VECTOR(v, vectors)
    {
        const Mask inside = convex_holds(block, leaf, v, places[v].far);
        if (any(inside)) {
            move(&places[v], inside, convex_end(block, leaf, EXIT, v), number);
            outcome.moved |= only(v);
        }
    }
    return outcome;
}

INLINE Floats limit_of(const Rival *rival, VectorSet v)
{
    while (rival && !(rival->found & only(v)))
        rival = rival->outer;
    return rival ? rival->best[v].far : splat(INFINITY);
}

/* Moves the rays as far as the crossings before the horizon allow, and gives up those that have nothing to
 * find before `limit`. Returns false if any need more. */
INLINE bool cross_fragments(const Block *block, const BlockLeaf *leaf, uint32_t number, bool in, VectorSet v,
                            Floats limit, Place *place, Outcome *outcome)
{
    const Floats horizon = splat(leaf->horizon);
    for (;;) {
        Crossings next;
        const Mask holds = mesh_holds(block, leaf->placed, v, place->far, &next);
        const Mask known = less(place->far, horizon), wrong = (in ? ~holds : holds) & known;
        const Mask moving = wrong & at_most(next.far, horizon);
        if (!any(moving)) {
            const Mask hopeless = wrong & less(limit, minimum(next.near, horizon));
            place->far = choose(hopeless, splat(INFINITY), place->far);
            outcome->lost |= (VectorSet)!any(alive(place)) << v;
            return !any(alive(place) & (wrong | ~known));
        }
        move(place, moving, &next, number);
        outcome->moved |= only(v);
    }
}

static Outcome seek_mesh(const Block *block, BlockLeaf *leaf, uint32_t number, bool in, Place *places,
                         VectorSet vectors, const Rival *rival)
{
    Outcome outcome = {0};
    for (size_t batch = 0;; batch = 2 * batch + 1) {
        Floats furthest = splat(-INFINITY);
        FOR_EACH_VECTOR(v, vectors)
        furthest = choose(alive(&places[v]), maximum(furthest, places[v].far), furthest);
        leaf->horizon = draw_segments(block, leaf->placed, &leaf->next_segment, batch, greatest(furthest));

        FOR_EACH_VECTOR(v, vectors)
        vectors ^=
            (VectorSet)cross_fragments(block, leaf, number, in, v, limit_of(rival, v), &places[v], &outcome)
            << v;
        if (!vectors)
            return outcome;
    }
}

/* The children of an intersection are asked the opposite when they are negated. */
INLINE bool child_goal(const SvScreenNode *child, bool in)
{
    return in != child->negated;
}

/* Finds the first place where every child has the answer that is asked of it. */
static Outcome seek_all(const Block *block, const SvScreenNode *group, bool in, Place *places,
                        VectorSet vectors, const Rival *rival)
{
    SvArena *stack = &block->tile->scratch->stack;
    const SvArenaMark mark = stack->mark;
    /* For each child: first the vectors to ask it about, then those that it moved. */
    VectorSet *sets = sv_arena_new(stack, VectorSet, group->size);

    Outcome outcome = {0};
    for (bool first = true;; first = false) {
        VectorSet moved = first ? vectors : 0;
        size_t count = 0;
        for (const SvScreenNode *child = group + 1; child < group + group->size;
             child += child->size, count++) {
            const VectorSet asked = (first ? moved : moved | sets[count]) & ~outcome.lost;
            const Outcome step =
                asked ? seek(block, child, child_goal(child, in), places, asked, rival) : (Outcome){0};
            moved |= sets[count] = step.moved;
            outcome.lost |= step.lost;
        }
        /* A child has to look again at what a later one moved. */
        VectorSet later = 0, again = 0;
        while (count-- > 0) {
            const VectorSet own = sets[count];
            again = sets[count] = later;
            later |= own;
        }
        outcome.moved |= later;
        if (!(again & ~outcome.lost))
            break;
    }
    stack->mark = mark;
    return outcome;
}

/* Of two places in one layer the later leaf wins, so that flush faces do not take turns. */
INLINE void keep_nearer(Place *best, const Place *other)
{
    const Mask sooner = less(other->far, best->near) | ~alive(best);
    const Mask flush = at_most(other->near, best->far) & less_int(best->leaf, other->leaf);
    take(best, alive(other) & (sooner | flush), other);
}

/* Finds the first place where any child has the answer that is asked of it. */
static Outcome seek_any(const Block *block, const SvScreenNode *group, bool in, Place *places,
                        VectorSet vectors, const Rival *rival)
{
    SvArena *stack = &block->tile->scratch->stack;
    const SvArenaMark mark = stack->mark;
    Place *best = sv_arena_new(stack, Place, 2 * VECTORS), *trial = best + VECTORS;

    VectorSet found = 0;
    for (const SvScreenNode *child = group + 1; child < group + group->size; child += child->size) {
        const bool goal = child_goal(child, in);
        VectorSet asked = goal ? vectors & vectors_under(block, child->rect) : vectors;
        /* No child can better a ray that need not move, or be in before its footprint begins. */
        const Floats earliest = splat(goal ? child->nearest : -INFINITY);
        FOR_EACH_VECTOR(v, asked & found)
        asked ^= (VectorSet)!any(less(places[v].far, best[v].far) & at_most(earliest, best[v].far)) << v;
        if (!asked)
            continue;

        Place *work = asked & found ? trial : best;
        FOR_EACH_VECTOR(v, asked)
        work[v] = places[v];
        asked &= ~seek(block, child, goal, work, asked, &(Rival){best, found, rival}).lost;
        if (work == trial) {
            FOR_EACH_VECTOR(v, asked & found)
            keep_nearer(&best[v], &trial[v]);
            FOR_EACH_VECTOR(v, asked & ~found)
            best[v] = trial[v];
        }
        found |= asked;
    }

    Outcome outcome = {.lost = vectors & ~found};
    FOR_EACH_VECTOR(v, found)
    {
        outcome.moved |= (VectorSet)any(less(places[v].far, best[v].far) & alive(&best[v])) << v;
        places[v] = best[v];
    }
    stack->mark = mark;
    return outcome;
}

/* The vectors with a ray that is between two depths. */
INLINE VectorSet vectors_between(const Place *places, VectorSet vectors, float nearest, float furthest)
{
    VectorSet between = 0;
    if (VECTORS > 16 || __builtin_popcountll(vectors) <= 4) {
        FOR_EACH_VECTOR(v, vectors)
        between |=
            (VectorSet)any(at_most(splat(nearest), places[v].far) & less(places[v].far, splat(furthest)))
            << v;
        return between;
    }
    /* Testing them all, those with no place too, is quicker than a loop whose length cannot be foreseen. */
#pragma GCC unroll 16
    for (int v = VECTORS - 1; v >= 0; v--)
        between =
            2 * between + any(at_most(splat(nearest), places[v].far) & less(places[v].far, splat(furthest)));
    return between & vectors;
}

/* Leaves out of `vectors` those that need not move, and those that cannot. */
INLINE Outcome seek_leaf(const Block *block, const SvScreenNode *node, bool in, Place *places,
                         VectorSet *vectors, const Rival *rival)
{
    BlockLeaf *leaf = block_leaf(block, node);
    if (leaf->missed) {
        *vectors = 0;
        return (Outcome){0};
    }
    if (!leaf->placed->hull)
        return seek_mesh(block, leaf, node->leaf, in, places, *vectors, rival);
    return (in ? enter_convex : leave_convex)(block, leaf, node->leaf, places, *vectors);
}

/* Moves the rays of `vectors` to the first place, from where they are, at which the node is `in`. */
static Outcome seek(const Block *block, const SvScreenNode *node, bool in, Place *places, VectorSet vectors,
                    const Rival *rival)
{
    /* Outside its footprint a node is out. A convex leaf that is already prepared knows its depths better. */
    const BlockLeaf *known = block->leaves[node - block->tree];
    const bool narrowed = known && known->placed->hull;
    VectorSet near = known && known->missed ? 0 : vectors & vectors_under(block, node->rect);
    if (near && !(in && node->operation == SV_OPERATOR_LEAF && known))
        near = vectors_between(places, near,
                               in         ? -INFINITY
                               : narrowed ? known->sides.ranges.first_entry
                                          : node->nearest,
                               narrowed ? known->sides.ranges.last_exit : node->furthest);

    Outcome outcome = {0};
    if (near && node->operation == SV_OPERATOR_LEAF)
        outcome = seek_leaf(block, node, in, places, &near, rival);
    else if (near && in == (node->operation == SV_OPERATOR_UNION))
        outcome = seek_any(block, node, in, places, near, rival);
    else if (near)
        outcome = seek_all(block, node, in, places, near, rival);
    if (in)
        outcome.lost |= vectors & ~near;
    return outcome;
}
