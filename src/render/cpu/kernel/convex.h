/* Convex leaves. A ray is inside one from the last of its front planes to the first of its back planes, so
 * nothing is rasterised. Each tile, and then each block, keeps only the planes that bound the leaf there. */
#pragma once

#include "render/cpu/kernel/tile.h"

/* A kept plane is its index times 4, plus these. */
enum {
    FACES_FRONT = 1,
    FACES_BACK = 2
};

typedef struct {
    float x, y, t, offset, tolerance;
    int32_t face;
} Side;

/* A convex leaf within a block. */
typedef struct {
    Side *fronts, *backs;
    int front_count, back_count;
} Sides;

typedef struct {
    Crossings entry, exit;
} Span;

INLINE Floats load(const float *numbers)
{
    return *(const Floats *)numbers;
}

static inline Planes new_planes(SvArena *arena, int count)
{
    const int padded = (count + LANES - 1) / LANES * LANES;
    float *numbers = sv_arena_new(arena, float, 4 * padded);
    return (Planes){numbers, numbers + padded, numbers + 2 * padded, numbers + 3 * padded, count};
}

/* Fills up the last vector with planes of all zeros, which every point satisfies. */
INLINE Planes pad_planes(Planes planes)
{
    const int last = planes.count / LANES * LANES;
    float *const columns[4] = {planes.x, planes.y, planes.t, planes.offset};
    for (int i = 0; i < 4 && last < planes.count; i++)
        *(Floats *)(columns[i] + last) = choose(less_int(lane_numbers() + last, splat_int(planes.count)),
                                                load(columns[i] + last), splat(0));
    return planes;
}

/* The planes through which the window's middle ray enters and leaves; -1 where there is none. */
INLINE void find_bounding_planes(const Planes *planes, const Window *window, float convergence, int found[2])
{
    Floats best[2] = {splat(-INFINITY), splat(-INFINITY)};
    Ints index[2] = {splat_int(-1), splat_int(-1)};
    for (int i = 0; i < planes->count; i += LANES) {
        const Floats across = load(planes->x + i) * window->middle_u + load(planes->y + i) * window->middle_v;
        const Floats facing = sv_facing(across, load(planes->t + i), splat(convergence));
        const Floats depth = sv_crossing_depth(across, load(planes->offset + i), facing);
        const Mask later = less(facing, splat(0)) & less(best[0], depth);
        const Mask sooner = less(splat(0), facing) & less(best[1], -depth);
        best[0] = choose(later, depth, best[0]);
        best[1] = choose(sooner, -depth, best[1]);
        index[0] = choose_int(later, lane_numbers() + i, index[0]);
        index[1] = choose_int(sooner, lane_numbers() + i, index[1]);
    }
    for (int side = 0; side < 2; side++)
        found[side] = index[side][first_lane(at_most(splat(greatest(best[side])), best[side]))];
}

INLINE bool all_four(Quad a, Quad b)
{
    const __typeof__(a < b) below = a < b;
    return below[0] & below[1] & below[2] & below[3];
}

/* The depths of a plane at the window's corners, or `fallback` if it does not close the window off: when it
 * turns edge-on there, or runs far outside the leaf. `sign` is -1 for a front plane. */
INLINE Quad corner_depths(const Tile *tile, const SvTileLeaf *placed, const Planes *planes, int i,
                          const Window *window, float sign)
{
    const Quad zero = {0}, fallback = zero + (sign < 0 ? placed->nearest : placed->furthest);
    if (i < 0)
        return fallback;
    const Quad across = planes->x[i] * window->u + planes->y[i] * window->v;
    const Quad facing = planes->t[i] + tile->convergence * across;
    const Quad depth = (planes->offset[i] - across) / facing;
    const float length = placed->furthest - placed->nearest;
    const bool closes = all_four(zero, facing * sign) &
                        all_four(zero + MAX(tile->near, placed->nearest - length), depth) &
                        all_four(depth, zero + (placed->furthest + length));
    return closes ? depth : fallback;
}

/* Lists the planes that can bound the leaf within a window, and returns their number, or -1 if it is missed.
 *
 * Two of the planes cut a convex piece with eight corners out of the window's frustum, and the piece holds
 * all that the window sees of the leaf. A plane that all eight corners satisfy takes nothing from that piece,
 * and one that none satisfies takes everything. */
INLINE int cull_planes(const Tile *tile, const SvTileLeaf *placed, const Planes *planes, const Window *window,
                       uint32_t *kept)
{
    int bounding[2];
    find_bounding_planes(planes, window, tile->convergence, bounding);
    const Quad front = corner_depths(tile, placed, planes, bounding[0], window, -1);
    const Quad back = corner_depths(tile, placed, planes, bounding[1], window, 1);
    if (all_four(back, front))
        return -1;

    int count = 0;
    for (int i = 0; i < planes->count; i += LANES) {
        Floats most = splat(-INFINITY), least = splat(INFINITY), most_facing = most, least_facing = least;
#pragma GCC unroll 4
        for (int corner = 0; corner < 4; corner++) {
            const Floats across =
                load(planes->x + i) * window->u[corner] + load(planes->y + i) * window->v[corner];
            const Floats facing = sv_facing(across, load(planes->t + i), splat(tile->convergence));
            const Floats start = across - load(planes->offset + i);
            const Floats at_front = start + facing * front[corner], at_back = start + facing * back[corner];
            most = maximum(most, maximum(at_front, at_back));
            least = minimum(least, minimum(at_front, at_back));
            most_facing = maximum(most_facing, facing);
            least_facing = minimum(least_facing, facing);
        }
        const Ints index = lane_numbers() + i;
        const Mask is_bounding =
            equal_int(index, splat_int(bounding[0])) | equal_int(index, splat_int(bounding[1]));
        if (any(less(splat(0), least) & ~is_bounding))
            return -1;

        const unsigned fronts = lanes_of(less(least_facing, splat(0))),
                       backs = lanes_of(at_most(splat(0), most_facing));
        for (unsigned lanes = lanes_of(less(splat(0), most) | is_bounding); lanes; lanes &= lanes - 1) {
            const unsigned lane = (unsigned)__builtin_ctz(lanes);
            kept[count++] =
                4 * (i + lane) + FACES_FRONT * (fronts >> lane & 1) + FACES_BACK * (backs >> lane & 1);
        }
    }
    return count;
}

static inline Planes polytope_planes(const SvTileLeaf *placed, SvArena *arena)
{
    typedef double Doubles __attribute__((vector_size(4 * LANES), aligned(8)));
    typedef float Half __attribute__((vector_size(2 * LANES)));

    const SvPolytope *polytope = placed->leaf->surface->polytope;
    const Planes planes = new_planes(arena, (int)polytope->face_count);
    const double(*m)[4] = placed->normals.m;
    const SvVec3 centre = sv_affine_column(&placed->to_camera, 3);
    for (int i = 0; i < planes.count; i += LANES / 2) {
        const Doubles a = *(const Doubles *)(polytope->columns[0] + i),
                      b = *(const Doubles *)(polytope->columns[1] + i),
                      c = *(const Doubles *)(polytope->columns[2] + i);
        const Doubles x = m[0][0] * a + m[0][1] * b + m[0][2] * c,
                      y = m[1][0] * a + m[1][1] * b + m[1][2] * c,
                      t = m[2][0] * a + m[2][1] * b + m[2][2] * c;
        const Doubles offset = *(const Doubles *)(polytope->columns[3] + i) * placed->stretch + x * centre.x +
                               y * centre.y + t * centre.z;
        *(Half *)(planes.x + i) = __builtin_convertvector(x, Half);
        *(Half *)(planes.y + i) = __builtin_convertvector(y, Half);
        *(Half *)(planes.t + i) = __builtin_convertvector(t, Half);
        *(Half *)(planes.offset + i) = __builtin_convertvector(offset, Half);
    }
    return pad_planes(planes);
}

static inline Planes section_planes(const SvJob *job, SvArena *arena)
{
    const Planes planes = new_planes(arena, job->cut_count);
    for (int i = 0; i < planes.count; i++) {
        const SvCutPlane *cut = &job->cuts[i];
        planes.x[i] = (float)cut->normal.x;
        planes.y[i] = (float)cut->normal.y;
        planes.t[i] = (float)cut->normal.z;
        planes.offset[i] = (float)cut->offset;
    }
    return pad_planes(planes);
}

/* Returns NULL when the leaf misses the tile. */
static Hull *new_hull(const Tile *tile, const SvTileLeaf *placed)
{
    SvArena *arena = &tile->scratch->tile_arena, *stack = &tile->scratch->stack;
    const SvArenaMark mark = stack->mark;
    const Planes all = placed->leaf ? polytope_planes(placed, stack) : section_planes(tile->job, stack);
    uint32_t *kept = sv_arena_new(stack, uint32_t, all.count);
    const Window window = window_of(tile, tile->x, tile->y, SV_TILE_SIDE);
    const int count = cull_planes(tile, placed, &all, &window, kept);
    stack->mark = mark;
    if (count < 0)
        return NULL;

    Hull *hull = sv_arena_new(arena, Hull, 1);
    *hull = (Hull){new_planes(arena, count), sv_arena_new(arena, float, count),
                   sv_arena_new(arena, uint32_t, count), sv_arena_new(arena, Facet, count)};
    for (int i = 0; i < count; i++) {
        const uint32_t source = kept[i] / 4;
        const SvVec3 normal = sv_vec3(all.x[source], all.y[source], all.t[source]);
        const double scale = 1 / sv_vec3_length(normal);
        hull->planes.x[i] = (float)(normal.x * scale);
        hull->planes.y[i] = (float)(normal.y * scale);
        /* Adding zero makes a -0 positive, so that a plane along the rays counts as a back plane. */
        hull->planes.t[i] = (float)(normal.z * scale) + 0.0f;
        hull->planes.offset[i] = (float)(all.offset[source] * scale);
        hull->tolerances[i] =
            placed->leaf ? face_tolerance(tile, placed->leaf, sv_vec3_scale(normal, scale)) : 0;
        hull->sources[i] = source;
        hull->facets[i].known = false;
    }
    pad_planes(hull->planes);
    return hull;
}

/* Returns false when the leaf misses the block. */
static bool find_sides(const Block *block, const SvTileLeaf *placed, Sides *sides)
{
    const Hull *hull = placed->hull;
    const Planes *planes = &hull->planes;
    SvArena *arena = &block->tile->scratch->block_arena;
    uint32_t *kept = sv_arena_new(arena, uint32_t, planes->count);
    const Window window = window_of(block->tile, block->x, block->y, SV_BLOCK_SIDE);
    const int count = cull_planes(block->tile, placed, planes, &window, kept);
    if (count < 0)
        return false;

    Side *fronts = sv_arena_new(arena, Side, 2 * count);
    *sides = (Sides){.fronts = fronts, .backs = fronts + count};
    for (int k = 0; k < count; k++) {
        const int32_t i = (int32_t)(kept[k] / 4);
        const Side side = {planes->x[i],      planes->y[i],        planes->t[i],
                           planes->offset[i], hull->tolerances[i], i};
        sides->fronts[sides->front_count] = sides->backs[sides->back_count] = side;
        sides->front_count += (kept[k] & FACES_FRONT) != 0;
        sides->back_count += (kept[k] & FACES_BACK) != 0;
    }
    return true;
}

/* Finds the last of the front planes or the first of the back ones, and returns its depth. The ends of the
 * leaf's range stand in for planes that were culled; their face is -1. */
INLINE Floats cross_sides(const Block *block, const SvTileLeaf *placed, const Side *sides, int count,
                          bool front, VectorSet vector, Crossings *crossings)
{
    const Floats u = block->u[vector % 4], v = block->v[vector / 4],
                 convergence = splat(block->tile->convergence);
    Floats best = splat(front ? placed->nearest : placed->furthest), best_facing = splat(INFINITY),
           tolerance = splat(0);
    Ints face = splat_int(-1);
    for (const Side *side = sides; side < sides + count; side++) {
        const Floats across = side->x * u + side->y * v;
        const Floats facing = sv_facing(across, splat(side->t), convergence);
        const Floats depth = sv_crossing_depth(across, splat(side->offset), facing);
        const Mask wins = front ? less(facing, splat(0)) & less(best, depth)
                                : at_most(splat(0), facing) & less(depth, best);
        best = choose(wins, depth, best);
        best_facing = choose(wins, facing, best_facing);
        tolerance = choose(wins, splat(side->tolerance), tolerance);
        face = choose_int(wins, splat_int(side->face), face);
    }
    const Floats slack = minimum(sv_crossing_slack(tolerance, absolute(u) + absolute(v), best, best_facing),
                                 splat(placed->furthest - placed->nearest));
    *crossings = (Crossings){best - slack, best + slack, face};
    return best;
}

/* A ray that misses the leaf has left it before it starts. */
INLINE void find_span(const Block *block, const SvTileLeaf *placed, const Sides *sides, VectorSet vector,
                      Span *span)
{
    const Floats entry =
        cross_sides(block, placed, sides->fronts, sides->front_count, true, vector, &span->entry);
    const Floats exit =
        cross_sides(block, placed, sides->backs, sides->back_count, false, vector, &span->exit);
    span->exit.near = choose(less(entry, exit), span->exit.near, splat(-INFINITY));
}
