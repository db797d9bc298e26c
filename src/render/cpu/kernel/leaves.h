/* Prepares a leaf for a tile and for a block, when a ray first comes near it. A leaf that stays hidden costs
 * nothing but its footprint. */
#pragma once

#include "render/cpu/kernel/convex.h"
#include "render/cpu/kernel/patches.h"

struct BlockLeaf {
    const SvTileLeaf *placed;
    bool missed;

    /* Convex */
    Sides sides;
    VectorSet known; /* the spans that have been found */
    Span *spans;

    /* Meshes */
    size_t next_patch;
    float horizon;
};

/* Planes win unless a face is only a few pixels large. */
INLINE bool draws_as_planes(const Tile *tile, const SvTileLeaf *placed)
{
    const SvSurface *surface = placed->leaf->surface;
    if (!surface->polytope || !SV_RULE_HOLDS(placed->leaf->rule, 1) || tile->job->view == SV_VIEW_WIREFRAME)
        return false;
    if (surface->polytope->face_count <= 64)
        return true;
    const SvVec3 size = sv_affine_extent(&placed->to_camera, sv_bounds_size(surface->bounds));
    const double pixel = tile->job->pass->camera.pixel_size * (1 + tile->convergence * placed->nearest);
    return size.x * size.y > 16 * pixel * pixel * (double)surface->polytope->face_count;
}

/* A deformation step may use one surface twice in a row, under two rules. Both read the same crossings. */
INLINE const SvTileLeaf *find_twin(const Tile *tile, uint32_t leaf)
{
    const SvScene *scene = tile->job->pass->scene;
    const uint32_t twin = scene->leaves[leaf].repeat ? leaf - 1 : leaf + 1;
    const bool paired = twin < scene->leaf_count && scene->leaves[MAX(leaf, twin)].repeat;
    return paired ? tile->scratch->leaves[twin] : NULL;
}

static const SvTileLeaf *tile_leaf(const Tile *tile, const SvFootprint *node)
{
    SvTileLeaf **slot = &tile->scratch->leaves[node->leaf];
    if (*slot)
        return *slot;

    SvTileLeaf *placed = *slot = sv_arena_new(&tile->scratch->tile_arena, SvTileLeaf, 1);
    placed->leaf = NULL;
    placed->nearest = node->nearest;
    placed->furthest = node->furthest;
    placed->hull = NULL;
    placed->sheets = NULL;
    const SvTileLeaf *twin = NULL;
    if (node->leaf != tile->job->section_leaf) {
        placed->leaf = &tile->job->pass->scene->leaves[node->leaf];
        place_leaf(tile, placed);
        twin = find_twin(tile, node->leaf);
    }

    if (!placed->leaf || draws_as_planes(tile, placed))
        placed->hull = new_hull(tile, placed);
    else
        placed->sheets = twin && twin->sheets ? twin->sheets : new_sheets(tile, placed);
    return placed;
}

static BlockLeaf *new_block_leaf(const Block *block, const SvFootprint *node)
{
    SvArena *arena = &block->tile->scratch->block_arena;
    BlockLeaf *leaf = sv_arena_new(arena, BlockLeaf, 1);
    *leaf = (BlockLeaf){.placed = tile_leaf(block->tile, node), .horizon = -INFINITY};
    if (leaf->placed->hull && find_sides(block, leaf->placed, &leaf->sides))
        leaf->spans = sv_arena_new(arena, Span, VECTORS);
    else
        leaf->missed = !leaf->placed->sheets;
    return leaf;
}

INLINE BlockLeaf *block_leaf(const Block *block, const SvFootprint *node)
{
    BlockLeaf **slot = &block->leaves[node - block->tree];
    if (!*slot)
        *slot = new_block_leaf(block, node);
    return *slot;
}

INLINE const Span *span_of(const Block *block, BlockLeaf *leaf, VectorSet vector)
{
    if (!(leaf->known & only(vector))) {
        leaf->known |= only(vector);
        find_span(block, leaf->placed, &leaf->sides, vector, &leaf->spans[vector]);
    }
    return &leaf->spans[vector];
}

INLINE Mask span_holds(const Span *span, Floats at)
{
    return at_most(span->entry.near, at) & less(at, span->exit.near);
}

/* Whether a mesh's rule holds just after `at`, which is before the horizon. Also finds the next crossing. */
INLINE Mask sheets_hold(const Block *block, const SvTileLeaf *placed, VectorSet vector, Floats at,
                        Crossings *next)
{
    Ints before = {0}, beyond = {0};
    *next = (Crossings){splat(INFINITY), splat(INFINITY), splat_int(0)};
    for (const Sheet *sheet = placed->sheets->sheets[block->index][vector]; sheet; sheet = sheet->next) {
        const Crossings *crossings = &sheet->crossings;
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
    const Ints winding = placed->sheets->ahead ? before : -beyond;
    return less_int(SV_RULE_HOLDS(placed->leaf->rule, winding), splat_int(0));
}
