/* Finds the few planes of a convex leaf that bound it within a window: a square of pixels, either a tile or a
 * block. Each lane holds a plane. Faces are first culled by their bounding discs on the screen, and the rest
 * by testing their planes against the corners of the window's frustum. */
#pragma once

#include "render/cpu/kernel/tile.h"

/* A kept plane is its index times 4, plus these. One that turns edge-on within the window has both. */
enum {
    FACES_FRONT = 1,
    FACES_BACK = 2
};

/* The depths between which the rays of a window enter a leaf and leave it, slack included. */
typedef struct {
    float first_entry, last_entry, first_exit, last_exit;
} Ranges;

/* How far a vector of discs' centres lie outside a window, in the maximum norm. */
INLINE Floats distance_outside(const Discs *discs, int first, const Window *window)
{
    return maximum(absolute(load(discs->u + first) - window->middle_u),
                   absolute(load(discs->v + first) - window->middle_v)) -
           window->half_side;
}

/* Lists the faces whose discs come near a window, and returns how many there are.
 *
 * Within a convex region that it meets, a convex solid is bounded by the faces that reach into that region
 * alone. The window may miss the solid, so it is widened until it holds the centre of a face. The discs are
 * all those that reach into `within`, or the solid's every one if that is NULL. */
INLINE int cull_discs(const Discs *discs, int count, const Window *window, const Window *within,
                      uint32_t *kept)
{
    Floats nearest_centre = splat(INFINITY);
    unsigned touching = 0;
    for (int i = 0; i < count; i += LANES) {
        const Floats distance = distance_outside(discs, i, window);
        const Mask present = less_int(lane_numbers() + i, splat_int(count));
        touching |= lanes_of(present & at_most(distance, load(discs->radius + i)));
        const Mask usable = within ? present & less(distance_outside(discs, i, within), splat(0)) : present;
        nearest_centre = choose(usable, minimum(nearest_centre, distance), nearest_centre);
    }
    if (!touching)
        return 0;

    const float widening = MAX(least(nearest_centre), 0);
    int found = 0;
    for (int i = 0; i < count; i += LANES) {
        const Mask near = at_most(distance_outside(discs, i, window), load(discs->radius + i) + widening);
        found += compress_store(kept + found, near & less_int(lane_numbers() + i, splat_int(count)),
                                lane_numbers() + i);
    }
    return found;
}

/* Of the planes that face one way throughout a window, the one that cuts deepest into it. Depths are negated
 * for back planes, so that greater is always deeper. */
typedef struct {
    Floats score, corners[4];
    Ints index;
    Floats low, high; /* the greatest of the planes' least and greatest depths */
} LidSearch;

INLINE LidSearch start_search(float limit)
{
    const Floats bound = splat(limit);
    return (LidSearch){splat(-INFINITY), {bound, bound, bound, bound}, splat_int(-1), bound, bound};
}

INLINE void keep_deepest(LidSearch *search, Mask planes, Mask usable, Ints index, const Floats corners[4],
                         Floats low, Floats high, float sign)
{
    const Floats score = sign * ((corners[0] + corners[1]) + (corners[2] + corners[3]));
    const Mask wins = planes & usable & less(search->score, score);
    search->score = choose(wins, score, search->score);
    search->index = choose_int(wins, index, search->index);
#pragma GCC unroll 4
    for (int corner = 0; corner < 4; corner++)
        search->corners[corner] = choose(wins, sign * corners[corner], search->corners[corner]);
    search->low = choose(planes, maximum(search->low, sign > 0 ? low : -high), search->low);
    search->high = choose(planes, maximum(search->high, sign > 0 ? high : -low), search->high);
}

/* Two planes that close a window off, front and back: their indices and their depths at its corners. Where no
 * plane will do, the index is -1 and the end of the leaf's range stands in. */
typedef struct {
    int index[2];
    float corners[2][4];
} Lids;

INLINE Lids find_lids(const Tile *tile, const SvTileLeaf *placed, const Planes *planes, const Window *window,
                      Ranges *ranges)
{
    const float length = placed->furthest - placed->nearest;
    const float spread = fabsf(window->middle_u) + fabsf(window->middle_v) + 2 * window->half_side;
    LidSearch searches[2] = {start_search(placed->nearest), start_search(-placed->furthest)};
    for (int i = 0; i < planes->count; i += LANES) {
        Floats corners[4], low = splat(INFINITY), high = -low, least_facing = low, most_facing = high;
#pragma GCC unroll 4
        for (int corner = 0; corner < 4; corner++) {
            const Floats across =
                load(planes->x + i) * window->u[corner] + load(planes->y + i) * window->v[corner];
            const Floats facing = sv_facing(across, load(planes->t + i), splat(tile->convergence));
            corners[corner] = sv_crossing_depth(across, load(planes->offset + i), facing);
            low = minimum(low, corners[corner]);
            high = maximum(high, corners[corner]);
            least_facing = minimum(least_facing, facing);
            most_facing = maximum(most_facing, facing);
        }
        const Floats slack =
            2 * sv_crossing_slack(load(planes->tolerance + i), splat(spread), maximum(high, -low),
                                  minimum(absolute(least_facing), absolute(most_facing)));
        /* A lid that runs far outside the leaf would only lose precision. */
        const Mask usable = less(splat(MAX(tile->near, placed->nearest - length)), low) &
                            less(high, splat(placed->furthest + length));
        keep_deepest(&searches[0], less(most_facing, splat(0)), usable, lane_numbers() + i, corners,
                     low - slack, high + slack, 1);
        keep_deepest(&searches[1], less(splat(0), least_facing), usable, lane_numbers() + i, corners,
                     low - slack, high + slack, -1);
    }
    *ranges = (Ranges){greatest(searches[0].low), greatest(searches[0].high), -greatest(searches[1].high),
                       -greatest(searches[1].low)};

    Lids lids;
#pragma GCC unroll 2
    for (int side = 0; side < 2; side++) {
        const LidSearch *search = &searches[side];
        const int lane = first_lane(at_most(splat(greatest(search->score)), search->score));
        lids.index[side] = search->index[lane];
#pragma GCC unroll 4
        for (int corner = 0; corner < 4; corner++)
            lids.corners[side][corner] = (side ? -1 : 1) * pick(search->corners[corner], lane);
    }
    return lids;
}

/* Lists the planes that can bound the leaf within a window, and returns their number, or -1 if it is missed.
 *
 * The lids cut a convex piece with eight corners out of the window's frustum, and the piece holds all that
 * the window sees of the leaf. A plane that all eight corners satisfy takes nothing from that piece, and one
 * that none satisfies takes everything. */
INLINE int cull_planes(const Tile *tile, const SvTileLeaf *placed, const Planes *planes, const Window *window,
                       uint32_t *kept, Ranges *ranges)
{
    const Lids lids = find_lids(tile, placed, planes, window, ranges);
    if (ranges->first_entry > ranges->last_exit)
        return -1;

    int count = 0;
    for (int i = 0; i < planes->count; i += LANES) {
        Floats most = splat(-INFINITY), fewest = splat(INFINITY), most_facing = most, least_facing = fewest;
#pragma GCC unroll 4
        for (int corner = 0; corner < 4; corner++) {
            const Floats across =
                load(planes->x + i) * window->u[corner] + load(planes->y + i) * window->v[corner];
            const Floats facing = sv_facing(across, load(planes->t + i), splat(tile->convergence));
            const Floats start = across - load(planes->offset + i);
            const Floats at_front = start + facing * lids.corners[0][corner],
                         at_back = start + facing * lids.corners[1][corner];
            most = maximum(most, maximum(at_front, at_back));
            fewest = minimum(fewest, minimum(at_front, at_back));
            most_facing = maximum(most_facing, facing);
            least_facing = minimum(least_facing, facing);
        }
        const Ints index = lane_numbers() + i;
        const Mask is_lid =
            equal_int(index, splat_int(lids.index[0])) | equal_int(index, splat_int(lids.index[1]));
        if (any(less(splat(0), fewest) & ~is_lid))
            return -1;

        const Mask keep = less(splat(0), most) | is_lid;
        const Mask front = less(least_facing, splat(0)), back = at_most(splat(0), most_facing);
        if (any(keep & at_most(least_facing, splat(0)) & back)) {
            ranges->last_entry = INFINITY;
            ranges->first_exit = -INFINITY;
        }
        count += compress_store(kept + count, keep,
                                4 * index + choose_int(front, splat_int(FACES_FRONT), splat_int(0)) +
                                    choose_int(back, splat_int(FACES_BACK), splat_int(0)));
    }
    return count;
}
