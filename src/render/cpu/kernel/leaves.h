/* Prepares a leaf for a tile and for a block, when a ray first comes near it. A leaf that stays hidden costs
 * nothing but its footprint. */
#pragma once

#include "render/cpu/kernel/convex.h"
#include "render/cpu/kernel/segments.h"

typedef enum {
    ENTRY,
    EXIT,
    END_COUNT
} End;

struct BlockLeaf {
    const SvTileLeaf *placed;
    bool missed;

    /* Convex */
    Sides sides;
    VectorSet known[END_COUNT];      /* the vectors whose entries, and whose exits, have been found */
    Crossings *crossings[END_COUNT]; /* by vector */

    /* Meshes */
    size_t next_segment;
    float horizon;
};

/* Roughly how many pixels the leaf covers. */
INLINE double leaf_area(const Tile *tile, const SvTileLeaf *placed)
{
    const SvVec3 size = sv_affine_extent(&placed->to_camera, sv_bounds_size(placed->leaf->surface->bounds));
    const double pixel = tile->cpu->pass->camera.pixel_size * (1 + tile->convergence * placed->nearest);
    return size.x * size.y / (pixel * pixel);
}

/* Planes win unless a face is only a few pixels large. */
INLINE bool draws_as_planes(const SvLeaf *leaf, double area)
{
    const SvPolytope *polytope = leaf->surface->polytope;
    return polytope && SV_RULE_HOLDS(leaf->rule, 1) &&
           (polytope->face_count <= 64 || area > 16 * (double)polytope->face_count);
}

/* A deformation step may use one surface twice in a row, under two rules. Both read the same crossings. */
INLINE const SvTileLeaf *find_twin(const Tile *tile, uint32_t leaf)
{
    const SvScene *scene = tile->cpu->pass->scene;
    const uint32_t twin = scene->leaves[leaf].repeat ? leaf - 1 : leaf + 1;
    const bool paired = twin < scene->leaf_count && scene->leaves[MAX(leaf, twin)].repeat;
    return paired ? tile->scratch->leaves[twin] : NULL;
}

static const SvTileLeaf *tile_leaf(const Tile *tile, const SvScreenNode *node)
{
    SvTileLeaf **slot = &tile->scratch->leaves[node->leaf];
    if (*slot)
        return *slot;

    SvTileLeaf *placed = *slot = sv_arena_new(&tile->scratch->tile_arena, SvTileLeaf, 1);
    placed->leaf = NULL;
    placed->nearest = node->nearest;
    placed->furthest = node->furthest;
    placed->is_piece = false;
    placed->hull = NULL;
    placed->raster = NULL;
    if (node->leaf == tile->cpu->section_leaf) {
        placed->hull = new_hull(tile, placed, true);
        return placed;
    }

    placed->leaf = &tile->cpu->pass->scene->leaves[node->leaf];
    placed->is_piece = tile->cpu->needs_hints && sv_leaf_is_piece(tile->cpu->pass->scene, placed->leaf);
    place_leaf(tile, placed);
    const double area = leaf_area(tile, placed);
    if (draws_as_planes(placed->leaf, area)) {
        placed->hull = new_hull(tile, placed, area > SV_TILE_SIDE * SV_TILE_SIDE);
    } else {
        const SvTileLeaf *twin = find_twin(tile, node->leaf);
        placed->raster = twin && twin->raster ? twin->raster : new_raster(tile, placed);
    }
    return placed;
}

static BlockLeaf *new_block_leaf(const Block *block, const SvScreenNode *node)
{
    SvArena *arena = &block->tile->scratch->block_arena;
    BlockLeaf *leaf = sv_arena_new(arena, BlockLeaf, 1);
    const SvTileLeaf *placed = leaf->placed = tile_leaf(block->tile, node);
    leaf->missed = placed->hull ? !find_sides(block, placed, &leaf->sides)
                                : !(placed->raster && placed->raster->blocks >> block->index & 1);
    leaf->next_segment = 0;
    for (int end = 0; end < END_COUNT; end++) {
        leaf->known[end] = 0;
        leaf->crossings[end] = placed->hull && !leaf->missed ? sv_arena_new(arena, Crossings, VECTORS) : NULL;
    }
    return leaf;
}

INLINE BlockLeaf *block_leaf(const Block *block, const SvScreenNode *node)
{
    BlockLeaf **slot = &block->leaves[node - block->tree];
    if (!*slot)
        *slot = new_block_leaf(block, node);
    return *slot;
}

INLINE const Crossings *convex_end(const Block *block, BlockLeaf *leaf, End end, VectorSet vector)
{
    if (!(leaf->known[end] & only(vector))) {
        leaf->known[end] |= only(vector);
        leaf->crossings[end][vector] = cross_sides(block, leaf->placed, &leaf->sides, end == ENTRY, vector);
    }
    return &leaf->crossings[end][vector];
}

/* The rays that are inside a convex leaf just after `at`. The block's ranges often spare it one end, or both.
 */
INLINE Mask convex_holds(const Block *block, BlockLeaf *leaf, VectorSet vector, Floats at)
{
    const Ranges *ranges = &leaf->sides.ranges;
    Mask inside = at_most(splat(ranges->first_entry), at) & less(at, splat(ranges->last_exit));
    if (any(inside & less(at, splat(ranges->last_entry))))
        inside &= at_most(convex_end(block, leaf, ENTRY, vector)->near, at);
    if (any(inside & at_most(splat(ranges->first_exit), at)))
        inside &= less(at, convex_end(block, leaf, EXIT, vector)->near);
    return inside;
}

/* Whether a mesh's rule holds just after `at`, which is before the horizon. Also finds the next crossing. */
INLINE Mask mesh_holds(const Block *block, const SvTileLeaf *placed, VectorSet vector, Floats at,
                       Crossings *next)
{
    Ints before = {0}, beyond = {0};
    *next = (Crossings){splat(INFINITY), splat(INFINITY), splat_int(0)};
    for (const Fragments *fragments = placed->raster->fragments[block->index][vector]; fragments;
         fragments = fragments->next) {
        const Crossings *crossings = &fragments->crossings;
        const Ints sign = 1 - 2 * (crossings->face & 1);
        const Mask passed = at_most(crossings->near, at),
                   ahead = less(crossings->near, splat(INFINITY)) & ~passed;
        before = choose_int(passed, before + sign, before);
        beyond = choose_int(ahead, beyond + sign, beyond);
        const Mask sooner = ahead & less(crossings->far, next->far);
        *next = (Crossings){choose(sooner, crossings->near, next->near),
                            choose(sooner, crossings->far, next->far),
                            choose_int(sooner, crossings->face, next->face)};
    }
    /* The crossings of a closed surface sum to zero, which stands in for those behind the eye. */
    const Ints winding = placed->raster->ahead ? before : -beyond;
    return less_int(SV_RULE_HOLDS(placed->leaf->rule, winding), splat_int(0));
}
