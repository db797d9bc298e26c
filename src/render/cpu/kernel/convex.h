/* Convex leaves. A ray is inside one from the last of its front planes to the first of its back planes, so
 * nothing is rasterised. Each tile, and then each block, keeps only the planes that bound the leaf there. */
#pragma once

#include "render/cpu/kernel/culling.h"

/* With no more faces than this, culling them by their discs first does not pay. */
enum {
    FEW_FACES = 32
};

/* A convex leaf within a block: indices into its hull. */
typedef struct {
    uint32_t *fronts, *backs;
    int front_count, back_count;
    Ranges ranges;
} Sides;

INLINE float *new_column(SvArena *arena, int count)
{
    return sv_arena_new(arena, float, count + LANES);
}

INLINE Planes new_planes(SvArena *arena, int count)
{
    const int padded = (count + LANES - 1) / LANES * LANES;
    float *numbers = sv_arena_new(arena, float, 5 * padded);
    return (Planes){
        numbers, numbers + padded, numbers + 2 * padded, numbers + 3 * padded, numbers + 4 * padded, count};
}

/* Copies the chosen numbers of a column, and fills up the last vector with zeros. A plane of all zeros is one
 * that every point satisfies. */
INLINE void gather_column(float *target, const float *column, const uint32_t *indices, int count)
{
    for (int i = 0; i < count; i += LANES)
        *(Floats *)(target + i) = gather(column, indices + i, MIN(count - i, LANES));
}

INLINE Planes gather_planes(SvArena *arena, const Planes *planes, const uint32_t *indices, int count)
{
    const Planes chosen = new_planes(arena, count);
    gather_column(chosen.x, planes->x, indices, count);
    gather_column(chosen.y, planes->y, indices, count);
    gather_column(chosen.t, planes->t, indices, count);
    gather_column(chosen.offset, planes->offset, indices, count);
    gather_column(chosen.tolerance, planes->tolerance, indices, count);
    return chosen;
}

INLINE Discs gather_discs(SvArena *arena, const Discs *discs, const uint32_t *indices, int count)
{
    const Discs chosen = {new_column(arena, count), new_column(arena, count), new_column(arena, count)};
    gather_column(chosen.u, discs->u, indices, count);
    gather_column(chosen.v, discs->v, indices, count);
    gather_column(chosen.radius, discs->radius, indices, count);
    return chosen;
}

/* The leaf is wholly ahead of the near plane. */
static Discs project_discs(const Tile *tile, const SvTileLeaf *placed, SvArena *arena)
{
    const SvPolytope *polytope = placed->leaf->surface->polytope;
    const int count = (int)polytope->face_count;
    const mat4s rows = glms_mat4_transpose(sv_affine_to_floats(&placed->to_camera));
    const vec4 *m = rows.raw;
    float rate[3];
    for (int row = 0; row < 3; row++)
        rate[row] = glms_vec3_norm(glms_vec3(rows.col[row]));
    const float least_w = 1 + tile->convergence * placed->nearest;
    const float rounding =
        1e-5f * (fabsf(m[0][3]) + fabsf(m[1][3]) + (placed->furthest - placed->nearest)) / least_w;

    const Discs discs = {new_column(arena, count), new_column(arena, count), new_column(arena, count)};
    for (int i = 0; i < count; i += LANES) {
        Floats sphere[4], p[3];
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            memcpy(&sphere[k], polytope->spheres[k] + i, sizeof(Floats));
#pragma GCC unroll 3
        for (int row = 0; row < 3; row++)
            p[row] = (m[row][0] * sphere[0] + m[row][1] * sphere[1]) + (m[row][2] * sphere[2] + m[row][3]);
        const Floats w = 1 + tile->convergence * p[2], u = p[0] / w, v = p[1] / w;
        const Floats aside =
            MAX(rate[0], rate[1]) + maximum(absolute(u), absolute(v)) * (tile->convergence * rate[2]);
        *(Floats *)(discs.u + i) = u;
        *(Floats *)(discs.v + i) = v;
        *(Floats *)(discs.radius + i) =
            sphere[3] * aside / maximum(w - sphere[3] * (tile->convergence * rate[2]), splat(least_w)) +
            rounding;
    }
    return discs;
}

/* The polytope's chosen faces in camera space. They are placed in double precision, so that a huge leaf is as
 * exact near the camera as a small one. */
static Planes place_planes(const Tile *tile, const SvTileLeaf *placed, const uint32_t *faces, int count,
                           SvArena *arena)
{
    const SvLeaf *leaf = placed->leaf;
    const double(*m)[4] = placed->normals.m;
    const SvVec3 centre = sv_affine_column(&placed->to_camera, 3);
    const Planes planes = new_planes(arena, count);
    for (int i = 0; i < count; i += LANES) {
        Half halves[4][2] = {{{0}}};
        for (int half = 0, first = i; half < 2 && first < count; half++, first += LANES / 2) {
            Doubles local[4], n[3];
#pragma GCC unroll 4
            for (int k = 0; k < 4; k++)
                local[k] = gather_doubles(leaf->surface->polytope->columns[k], faces + first,
                                          MIN(count - first, LANES / 2));
#pragma GCC unroll 3
            for (int row = 0; row < 3; row++) {
                n[row] = m[row][0] * local[0] + m[row][1] * local[1] + m[row][2] * local[2];
                halves[row][half] = to_half(n[row]);
            }
            halves[3][half] =
                to_half(local[3] * placed->stretch + n[0] * centre.x + n[1] * centre.y + n[2] * centre.z);
        }
        const Floats x = join(halves[0]), y = join(halves[1]), t = join(halves[2]);
        const Floats scale = 1 / root(x * x + y * y + t * t + 1e-30f);
        *(Floats *)(planes.x + i) = x * scale;
        *(Floats *)(planes.y + i) = y * scale;
        /* Adding zero makes a -0 positive, so that a plane along the rays counts as a back plane. */
        *(Floats *)(planes.t + i) = t * scale + 0.0f;
        *(Floats *)(planes.offset + i) = join(halves[3]) * scale;
        *(Floats *)(planes.tolerance + i) = face_tolerances(tile, leaf, x * scale, y * scale, t * scale);
    }
    return planes;
}

static Planes section_planes(const SvCpuPass *cpu, SvArena *arena)
{
    const Planes planes = new_planes(arena, cpu->cut_count);
    memset(planes.x, 0, 5 * (size_t)(planes.y - planes.x) * sizeof(float));
    for (int i = 0; i < planes.count; i++) {
        const SvCutPlane *cut = &cpu->cuts[i];
        planes.x[i] = (float)cut->normal.x;
        planes.y[i] = (float)cut->normal.y;
        planes.t[i] = (float)cut->normal.z + 0.0f;
        planes.offset[i] = (float)cut->offset;
    }
    return planes;
}

/* Keeps the hull's planes that bound it within the tile. Returns false when it misses the tile. */
static bool narrow_hull(const Tile *tile, const SvTileLeaf *placed, Hull *hull)
{
    SvArena *arena = &tile->scratch->tile_arena;
    uint32_t *kept = sv_arena_new(&tile->scratch->stack, uint32_t, hull->planes.count + LANES);
    Ranges ranges;
    const int count = cull_planes(tile, placed, &hull->planes, &tile->window, kept, &ranges);
    if (count < 0 || hull->planes.count <= LANES)
        return count >= 0;
    for (int i = 0; i < count; i++) {
        kept[i] /= 4;
        hull->sources[i] = hull->sources[kept[i]];
    }
    hull->planes = gather_planes(arena, &hull->planes, kept, count);
    if (hull->discs.u)
        hull->discs = gather_discs(arena, &hull->discs, kept, count);
    return true;
}

/* Returns NULL when the leaf misses the tile. A leaf that is not `large` spans only a few blocks. */
static Hull *new_hull(const Tile *tile, const SvTileLeaf *placed, bool large)
{
    SvArena *arena = &tile->scratch->tile_arena, *stack = &tile->scratch->stack;
    const SvArenaMark mark = stack->mark;
    int count = placed->leaf ? (int)placed->leaf->surface->polytope->face_count : tile->cpu->cut_count;
    Hull *hull = sv_arena_new(arena, Hull, 1);
    hull->sources = sv_arena_new(arena, uint32_t, count + LANES);
    hull->discs.u = NULL;
    if (count > FEW_FACES && placed->nearest > tile->near) {
        const Discs discs = project_discs(tile, placed, stack);
        count = cull_discs(&discs, count, &tile->window, NULL, hull->sources);
        hull->discs = gather_discs(arena, &discs, hull->sources, count);
    } else {
        for (int i = 0; i < count; i += LANES)
            *(Ints *)(hull->sources + i) = lane_numbers() + i;
    }
    hull->planes = placed->leaf ? place_planes(tile, placed, hull->sources, count, arena)
                                : section_planes(tile->cpu, arena);
    const bool met = count > 0 && (!large || narrow_hull(tile, placed, hull));
    stack->mark = mark;
    if (!met)
        return NULL;
    hull->facets =
        memset(sv_arena_new(arena, Facet *, hull->planes.count), 0, hull->planes.count * sizeof(Facet *));
    return hull;
}

/* Returns false when the leaf misses the block. */
static bool find_sides(const Block *block, const SvTileLeaf *placed, Sides *sides)
{
    const Hull *hull = placed->hull;
    SvArena *arena = &block->tile->scratch->block_arena;
    Planes planes = hull->planes;
    const int room = planes.count + LANES;
    uint32_t *kept = sv_arena_new(arena, uint32_t, 3 * room), *near = NULL;
    if (hull->discs.u && planes.count > LANES) {
        near = kept + 2 * room;
        const int count = cull_discs(&hull->discs, planes.count, &block->window, &block->tile->window, near);
        if (count == 0)
            return false;
        planes = gather_planes(arena, &planes, near, count);
    }
    const int count = cull_planes(block->tile, placed, &planes, &block->window, kept, &sides->ranges);

    uint32_t *fronts = kept, *backs = kept + room;
    int front_count = 0, back_count = 0;
    for (int i = 0; i < count; i++) {
        const uint32_t plane = kept[i];
        fronts[front_count] = backs[back_count] = near ? near[plane / 4] : plane / 4;
        front_count += (plane & FACES_FRONT) != 0;
        back_count += (plane & FACES_BACK) != 0;
    }
    *sides = (Sides){fronts, backs, front_count, back_count, sides->ranges};
    return count >= 0;
}

/* Finds the last of the front planes or the first of the back ones. The ends of the leaf's range stand in for
 * planes that were culled; their face is -1. */
INLINE Crossings cross_sides(const Block *block, const SvTileLeaf *placed, const Sides *sides, bool front,
                             VectorSet vector)
{
    const Planes planes = placed->hull->planes;
    const Floats u = block->u[vector % 4], v = block->v[vector / 4],
                 convergence = splat(block->tile->convergence);
    Floats best = splat(front ? placed->nearest : placed->furthest), best_facing = splat(INFINITY),
           tolerance = splat(0);
    Ints face = splat_int(-1);
    const uint32_t *side = front ? sides->fronts : sides->backs;
    for (const uint32_t *end = side + (front ? sides->front_count : sides->back_count); side < end; side++) {
        const Floats across = planes.x[*side] * u + planes.y[*side] * v;
        const Floats facing = sv_facing(across, splat(planes.t[*side]), convergence);
        const Floats depth = sv_crossing_depth(across, splat(planes.offset[*side]), facing);
        const Mask wins = front ? less(facing, splat(0)) & less(best, depth)
                                : at_most(splat(0), facing) & less(depth, best);
        best = choose(wins, depth, best);
        best_facing = choose(wins, facing, best_facing);
        tolerance = choose(wins, splat(planes.tolerance[*side]), tolerance);
        face = choose_int(wins, splat_int((int32_t)*side), face);
    }
    const Floats slack = minimum(sv_crossing_slack(tolerance, absolute(u) + absolute(v), best, best_facing),
                                 splat(placed->furthest - placed->nearest));
    return (Crossings){best - slack, best + slack, face};
}
