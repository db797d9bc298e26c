/* The walk through every layer, for the rays of one vector at once.
 *
 * Neighbouring rays mostly cross the same faces in the same order, so no ray's crossings are sorted. They
 * stay in the vectors that they were found in, each of one leaf, and those vectors are sorted by their
 * nearest lane. The next layer can then only involve the first unfinished vector and those whose depths
 * overlap its own:
 *
 *     depth ->    [ a ]   [  b  ]
 *                           [ c ]  [ d ]
 *
 * Here a is a layer by itself. b and c are compared lane by lane, and make one layer on the rays where they
 * are flush, and two on the others.
 *
 * So the work is nearly linear in the crossings, and the lanes keep in step, seeing the same face together.
 * What makes a layer is as in shaders/crossing.h. The sections are one more convex leaf, outside the tree. */
#pragma once

#include "render/cpu/kernel/seek.h"
#include "render/cpu/kernel/tally.h"

/* A crossing with one leaf on each ray. `near` and `far` are infinite where there is none, or it is passed.
 */
typedef struct {
    Crossings crossings;
    Ints change; /* in the winding number */
    Mask passed; /* the rays on which the latest layer took it */
    Tally *tally;
    float nearest, furthest; /* over the lanes */
} Event;

typedef struct {
    /* For the block. */
    const Block *block;
    Tally *tallies, *root, *sections; /* the last is NULL without any */
    Tally **leaves;                   /* those that the block's rays may meet */
    size_t leaf_count;
    bool cutaway;
    bool varied; /* the medium is more than solid or not: otherwise all of the solid has `colour` */
    uint32_t colour;

    /* For the vector. */
    VectorSet vector;
    Event *events, **sorted;
    float *keys;
    size_t count, next; /* of the sorted events; the first that may not be passed */
    Tally **listed;     /* as for find_medium() */
    size_t listed_count;
    Floats opening, closing; /* the sections keep nothing outside these depths */
    bool starts_inside;      /* some leaf winds round the start of a ray */

    /* The latest layer. */
    Event **members;
    size_t member_count;
    Mask rays; /* that have one */
    Floats near, far;
} Scan;

/* Fills in the tallies of a subtree, and lists its leaves but for those beyond the range that the sections
 * keep. */
static void add_tallies(Scan *scan, const SvScreenNode *node, Tally *parent, const Ranges *kept)
{
    const Block *block = scan->block;
    Tally *tally = &scan->tallies[node - block->tree];
    tally->node = node;
    tally->parent = parent;
    reset_tally(tally);
    for (const SvScreenNode *child = node + 1; child < node + node->size; child += child->size)
        add_tallies(scan, child, tally, kept);
    if (node->operation != SV_OPERATOR_LEAF || node->furthest < kept->first_entry ||
        node->nearest > kept->last_exit)
        return;

    BlockLeaf *prepared = tally->prepared = block_leaf(block, node);
    tally->leaf = prepared->placed->leaf;
    tally->rule = prepared->placed->raster ? tally->leaf->rule : SV_RULE_POSITIVE;
    tally->unlisted = false;
    if (prepared->missed || !tally->leaf)
        return;
    if (prepared->placed->raster)
        prepared->horizon = draw_segments(block, prepared->placed, &prepared->next_segment, 0, INFINITY);
    tally->material = sv_walk_material(tally->leaf);
    scan->leaves[scan->leaf_count++] = tally;
}

/* Most blocks show one material, and then the root's state says all about the medium. */
static void compare_materials(Scan *scan)
{
    const int mode = scan->block->tile->cpu->settings.mode;
    const Tally *first = NULL;
    scan->varied = mode == SV_MODE_WINDING;
    for (size_t i = 0; i < scan->leaf_count; i++) {
        const Tally *tally = scan->leaves[i];
        if (tally->leaf->cutter && !tally->leaf->deformed)
            continue;
        first = first ? first : tally;
        if (mode == SV_MODE_INTERFERENCE)
            scan->varied |= tally->material.part != first->material.part || tally->prepared->placed->raster ||
                            tally->leaf->deformed;
        else if (mode != SV_MODE_OPAQUE && mode != SV_MODE_COPLANARITY && mode != SV_MODE_RAW)
            scan->varied |= tally->material.colour != first->material.colour;
    }
    scan->colour = first ? first->material.colour : 0;
    for (size_t i = 0; i < scan->leaf_count; i++)
        scan->leaves[i]->unlisted =
            scan->varied && (!scan->leaves[i]->leaf->cutter || scan->leaves[i]->leaf->deformed);
}

/* The most events that any of the vectors has. */
static size_t count_events(const Scan *scan, VectorSet vectors)
{
    size_t total = 2;
    for (size_t i = 0; i < scan->leaf_count; i++) {
        const Raster *raster = scan->leaves[i]->prepared->placed->raster;
        size_t most = 2;
        FOR_EACH_VECTOR(v, raster ? vectors : 0)
        {
            size_t length = 0;
            for (const Fragments *link = raster->fragments[scan->block->index][v]; link; link = link->next)
                length++;
            most = MAX(most, length);
        }
        total += most;
    }
    return total;
}

/* Prepares every leaf of the block. Returns false when its rays can meet nothing. */
static bool begin_block(Scan *scan, const Block *block, VectorSet vectors)
{
    const SvCpuPass *cpu = block->tile->cpu;
    SvArena *arena = &block->tile->scratch->block_arena;
    const SvScreenNode *solid = block->tree;
    *scan = (Scan){.block = block,
                   .tallies = sv_arena_new(arena, Tally, solid->size),
                   .leaves = sv_arena_new(arena, Tally *, solid->size),
                   .cutaway = cpu->pass->sections.cutaway};

    Ranges kept = {.first_entry = -INFINITY, .last_exit = INFINITY};
    if (cpu->cut_count > 0) {
        const SvScreenNode *sections = solid + (solid[1].leaf == cpu->section_leaf ? 1 : solid->size - 1);
        solid += sections == solid + 1 ? 2 : 1;
        add_tallies(scan, sections, NULL, &kept);
        Tally *tally = &scan->tallies[sections - block->tree];
        if (tally->prepared->missed && !scan->cutaway)
            return false;
        scan->sections = tally->prepared->missed ? NULL : tally;
        kept = scan->cutaway ? kept : tally->prepared->sides.ranges;
    }
    scan->root = &scan->tallies[solid - block->tree];
    add_tallies(scan, solid, NULL, &kept);
    compare_materials(scan);

    const size_t room = count_events(scan, vectors);
    scan->events = sv_arena_new(arena, Event, room);
    scan->keys = sv_arena_new(arena, float, room + LANES);
    scan->sorted = sv_arena_new(arena, Event *, room);
    scan->members = sv_arena_new(arena, Event *, room);
    scan->listed = sv_arena_new(arena, Tally *, scan->leaf_count);
    return scan->leaf_count > 0;
}

INLINE Ints wind_leaf(Scan *scan, Tally *tally, Ints change)
{
    if (tally->unlisted) {
        tally->unlisted = false;
        scan->listed[scan->listed_count++] = tally;
    }
    return wind(tally, change);
}

/* Adds the crossings that lie where the ray is kept. Returns the changes of all that do not lie before that.
 */
INLINE Ints add_event(Scan *scan, Tally *tally, const Crossings *crossings, Mask rays, Ints change)
{
    const Mask ahead =
        rays & less(splat(scan->block->tile->near), crossings->near) & at_most(scan->opening, crossings->far);
    const Mask kept = ahead & at_most(crossings->near, scan->closing);
    Event *event = &scan->events[scan->count];
    event->crossings = (Crossings){choose(kept, crossings->near, splat(INFINITY)),
                                   choose(kept, crossings->far, splat(INFINITY)), crossings->face};
    event->change = change;
    event->tally = tally;
    event->nearest = scan->keys[scan->count] = least(event->crossings.near);
    event->furthest = greatest(choose(kept, crossings->far, splat(-INFINITY)));
    scan->count += any(kept);
    return choose_int(ahead, change, splat_int(0));
}

/* The crossings of a closed surface sum to zero, so those ahead tell its winding number at the start. */
INLINE void start_leaf(Scan *scan, Tally *tally, Ints ahead)
{
    if (any(nonzero(ahead))) {
        wind_leaf(scan, tally, -ahead);
        scan->starts_inside |= tally != scan->sections;
    }
}

INLINE void add_convex(Scan *scan, Tally *tally)
{
    const BlockLeaf *leaf = tally->prepared;
    const Crossings entry = cross_sides(scan->block, leaf->placed, &leaf->sides, true, scan->vector),
                    exit = cross_sides(scan->block, leaf->placed, &leaf->sides, false, scan->vector);
    const Mask met = less(entry.near + entry.far, exit.near + exit.far);
    if (any(met)) {
        const Ints entered = add_event(scan, tally, &entry, met, splat_int(1));
        start_leaf(scan, tally, entered + add_event(scan, tally, &exit, met, splat_int(-1)));
    }
    if (tally == scan->sections && !scan->cutaway) {
        scan->opening = choose(met, entry.near, splat(INFINITY));
        scan->closing = exit.far;
    }
}

INLINE void add_mesh(Scan *scan, Tally *tally)
{
    const Raster *raster = tally->prepared->placed->raster;
    Ints ahead = {0};
    for (const Fragments *link = raster->fragments[scan->block->index][scan->vector]; link; link = link->next)
        ahead += add_event(scan, tally, &link->crossings, less(link->crossings.near, splat(INFINITY)),
                           1 - 2 * (link->crossings.face & 1));
    start_leaf(scan, tally, ahead);
}

/* Each event's place is the number of those before it. Counting them in vectors has no branch to mispredict.
 */
INLINE void sort_events(Scan *scan)
{
    const int count = (int)scan->count;
    const Floats padding = splat(INFINITY);
    memcpy(scan->keys + count, &padding, sizeof padding);
    for (int first = 0; first < count; first += LANES) {
        const Floats keys = load(scan->keys + first);
        Ints places = {0};
        for (int i = 0; i < count; i++) {
            const Floats other = splat(scan->keys[i]);
            const Mask before =
                less(other, keys) | (at_most(other, keys) & less_int(splat_int(i), lane_numbers() + first));
            places = choose_int(before, places + 1, places);
        }
        for (int lane = 0; lane < MIN(count - first, LANES); lane++)
            scan->sorted[places[lane]] = &scan->events[first + lane];
    }
}

/* Finds a vector's crossings, and sets the tallies to the start of its rays. Returns false when there are
 * none. */
static bool begin_vector(Scan *scan, VectorSet vector)
{
    const Block *block = scan->block;
    for (Tally *tally = scan->root; tally < scan->root + scan->root->node->size; tally++)
        reset_tally(tally);
    while (scan->listed_count > 0)
        scan->listed[--scan->listed_count]->unlisted = true;
    scan->vector = vector;
    scan->count = scan->next = 0;
    scan->starts_inside = false;
    scan->opening = splat(-INFINITY);
    scan->closing = splat(INFINITY);
    if (scan->sections) {
        reset_tally(scan->sections);
        add_convex(scan, scan->sections);
    }

    const size_t of_sections = scan->count;
    for (size_t i = 0; i < scan->leaf_count; i++) {
        Tally *tally = scan->leaves[i];
        if (!(vectors_under(block, tally->node->rect) & only(vector)))
            continue;
        if (tally->prepared->placed->hull)
            add_convex(scan, tally);
        else
            add_mesh(scan, tally);
    }
    sort_events(scan);

    /* Before the first layer, the near plane stands in for one. */
    scan->member_count = 0;
    scan->rays = ~(Mask){0};
    scan->near = scan->far = splat(block->tile->near);
    return scan->count > of_sections || scan->starts_inside;
}

/* The rays that the sections keep, just after the latest layer. */
INLINE Mask kept_rays(const Scan *scan)
{
    if (!scan->sections)
        return ~(Mask){0};
    return scan->cutaway ? ~is_in(scan->sections) : is_in(scan->sections);
}

/* Moves some of the rays past their next layer. Returns false when there are no more. Where `trimmed` is not
 * NULL, it is set to the changes of winding number that their leaves' rules ignore. */
INLINE bool next_layer(Scan *scan, Ints *trimmed)
{
    Event **first = scan->sorted + scan->next, **const last = scan->sorted + scan->count;
    while (first < last && !any(less((*first)->crossings.far, splat(INFINITY))))
        first++;
    if (first == last)
        return false;

    const float horizon = (*first)->furthest;
    Floats far = (*first)->crossings.far, near = splat(-INFINITY);
    Event **end = first + 1;
    for (; end < last && (*end)->nearest <= horizon; end++)
        far = minimum(far, (*end)->crossings.far);
    const Mask rays = at_most(far, splat(horizon));

    size_t count = 0;
    for (Event **slot = first; slot < end; slot++) {
        Event *event = *slot;
        Crossings *crossings = &event->crossings;
        const Mask passed = rays & at_most(crossings->near, far);
        if (!any(passed))
            continue;
        scan->members[count++] = event;
        event->passed = passed;
        near = choose(passed, maximum(near, crossings->near), near);
        crossings->near = choose(passed, splat(INFINITY), crossings->near);
        crossings->far = choose(passed, splat(INFINITY), crossings->far);

        const Ints change = choose_int(passed, event->change, splat_int(0)),
                   turn = wind_leaf(scan, event->tally, change);
        if (trimmed && event->tally->leaf && !event->tally->leaf->deformed)
            *trimmed += choose_int(nonzero(turn), splat_int(0), change);
    }
    scan->next = (size_t)(first - scan->sorted) + (end == first + 1);
    scan->member_count = count;
    scan->rays = rays;
    scan->near = near;
    scan->far = far;
    return true;
}

/* Where `rays` are in the latest layer, and the face that stands for it there, by the ranks of sv_elect().
 * `was_solid` is the root's state before the layer. A section plane is a cap only where it parts material or
 * is alone. */
INLINE Place elect_faces(const Scan *scan, Mask rays, Mask was_solid)
{
    Place place = {scan->near, choose(rays, scan->far, splat(INFINITY)), splat_int(-1),
                   splat_int((int32_t)scan->block->tile->cpu->section_leaf)};
    if (scan->member_count == 1) {
        place.face = scan->members[0]->crossings.face;
        place.leaf = splat_int((int32_t)scan->members[0]->tally->node->leaf);
        return place;
    }
    const Mask solid = is_in(scan->root), leaving = was_solid & ~solid;
    Ints best = splat_int(-1);
    for (size_t i = 0; i < scan->member_count; i++) {
        const Event *event = scan->members[i];
        const SvLeaf *leaf = event->tally->leaf;
        const int32_t number = (int32_t)event->tally->node->leaf;
        Ints rank = choose_int(was_solid & solid, splat_int(INT32_MAX), splat_int(0));
        if (leaf) {
            const Mask brings_material =
                less_int(splat_int(0), leaf->cutter ? -event->change : event->change);
            rank = choose_int(brings_material ^ leaving, splat_int(1 << 29), splat_int(0)) +
                   (!leaf->cutter << 28) + number + 1;
        }
        const Mask wins =
            event->passed &
            (less_int(best, rank) | (equal_int(best, rank) & less_int(place.face, event->crossings.face)));
        best = choose_int(wins, rank, best);
        place.face = choose_int(wins, event->crossings.face, place.face);
        place.leaf = choose_int(wins, splat_int(number), place.leaf);
    }
    return place;
}
