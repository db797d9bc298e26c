/* The cpu engine's kernel. It is compiled once for each width of vector, with LANES and KERNEL defined.
 *
 * The tree is pruned for a row of tiles, for a tile, and again for each block of 16 x 16 pixels, where a few
 * leaves are left. The block's rays then seek the first place where the root is in (seek.h), which prepares
 * only the leaves that they come near (leaves.h): convex ones as planes (convex.h), and others as triangles,
 * from near to far (segments.h, triangles.h). Each pixel is shaded once (shade.h). The modes that look past
 * the first surface scan through all the crossings instead (scan.h), and blend a coat of colour at each
 * layer (coats.h) or keep the layers for hidden lines (peels.h). */
#pragma once

#include "render/cpu/kernel/coats.h"
#include "render/cpu/kernel/peels.h"

static void aim_rays(Tile *tile)
{
    for (int i = 0; i < SV_TILE_SIDE; i++) {
        const SvVec2 point = ray_point(tile, tile->x + i, tile->y + i);
        for (int k = 0; k < ROWS; k++)
            tile->u[i / 4][4 * k + i % 4] = (float)point.x;
        for (int k = 0; k < 4; k++)
            tile->v[i / ROWS][i % ROWS * 4 + k] = (float)point.y;
    }
}

/* A face that lies in a section plane stays a face: the plane is a cap only where it parts material. */
static void prefer_faces(const Block *block, Place *places, VectorSet vectors)
{
    const uint32_t section = block->tile->cpu->section_leaf;
    const SvScreenNode *solid = block->tree + (block->tree[1].leaf == section ? 2 : 1);
    const float step = 1e-3f * (solid->furthest - solid->nearest);
    Place trial[VECTORS];
    FOR_EACH_VECTOR(v, vectors)
    {
        const Mask caps = alive(&places[v]) & equal_int(places[v].leaf, splat_int((int32_t)section));
        trial[v] = places[v];
        trial[v].far =
            choose(caps, maximum(places[v].near - step, splat(block->tile->near)), splat(INFINITY));
        vectors ^= (VectorSet)!any(caps) << v;
    }
    const Outcome outcome = seek(block, solid, true, trial, vectors, NULL);
    FOR_EACH_VECTOR(v, outcome.moved & ~outcome.lost)
    take(&places[v], alive(&trial[v]) & at_most(places[v].near, trial[v].far), &trial[v]);
}

/* Returns the vectors that met the solid. */
static VectorSet show_first_surface(const Block *block, VectorSet vectors, Samples *samples)
{
    /* A ray that does not have to move starts inside the solid, and shows the near plane as a cap. */
    const Tile *tile = block->tile;
    Place places[VECTORS];
    FOR_EACH_VECTOR(v, vectors)
    places[v] = (Place){splat(tile->near), splat(tile->near), splat_int(-1),
                        splat_int((int32_t)tile->cpu->section_leaf)};

    vectors &= ~seek(block, block->tree, true, places, vectors, NULL).lost;
    if (tile->cpu->cut_count > 0)
        prefer_faces(block, places, vectors);
    shade(block, places, vectors, samples);
    return vectors;
}

static void draw_block(const Tile *tile, const SvScreenNode *row_tree, int index)
{
    const SvCpuPass *cpu = tile->cpu;
    const int column = index % BLOCKS_ACROSS, row = index / BLOCKS_ACROSS;
    Block block = {
        .window = window_of(tile, column * SV_BLOCK_SIDE, row * SV_BLOCK_SIDE, SV_BLOCK_SIDE),
        .tile = tile,
        .u = &tile->u[4 * column],
        .v = &tile->v[VECTORS / 4 * row],
        .x = tile->x + column * SV_BLOCK_SIDE,
        .y = tile->y + row * SV_BLOCK_SIDE,
        .index = index,
    };
    const SvRect square = {block.x, block.y, block.x + SV_BLOCK_SIDE, block.y + SV_BLOCK_SIDE};
    const SvRect visible = sv_rect_intersect(square, cpu->rect);
    if (sv_rect_is_empty(visible))
        return;

    prefetch_block(cpu, visible);
    SvArena *arena = &tile->scratch->block_arena;
    sv_arena_reset(arena);
    SvScreenNode *tree = sv_arena_new(arena, SvScreenNode, row_tree->size);
    if (sv_screen_tree_prune(row_tree, square, NULL, tree) == 0) {
        store_nothing(cpu, visible);
        return;
    }
    block.tree = tree;
    block.leaves = memset(sv_arena_new(arena, BlockLeaf *, tree->size), 0, tree->size * sizeof(BlockLeaf *));

    Samples samples;
    const VectorSet vectors = vectors_under(&block, visible) & vectors_under(&block, tree->rect);
    if (cpu->pass->peels) {
        peel_block(&block, vectors);
        return;
    }
    const VectorSet hits = sees_through(&block) ? blend_layers(&block, vectors, &samples)
                                                : show_first_surface(&block, vectors, &samples);
    store_samples(&block, visible, &samples, hits);
}

void KERNEL(const SvCpuPass *cpu, SvScratch *scratch, const SvScreenNode *tree, int x, int y)
{
    if (!tree) {
        store_nothing(cpu, sv_rect_intersect((SvRect){x, y, x + SV_TILE_SIDE, y + SV_TILE_SIDE}, cpu->rect));
        return;
    }
    /* A twin that is not in the tile must not look prepared either. */
    for (const SvScreenNode *node = tree; node < tree + tree->size; node++)
        if (node->operation == SV_OPERATOR_LEAF)
            for (uint32_t leaf = node->leaf - (node->leaf > 0);
                 leaf <= MIN(node->leaf + 1, cpu->section_leaf); leaf++)
                scratch->leaves[leaf] = NULL;

    Tile tile;
    tile.cpu = cpu;
    tile.scratch = scratch;
    tile.x = x;
    tile.y = y;
    tile.convergence = (float)cpu->pass->camera.convergence;
    tile.near = (float)cpu->pass->camera.near;
    tile.peels = cpu->pass->peels ? new_peels(&scratch->tile_arena) : NULL;
    aim_rays(&tile);
    tile.window = window_of(&tile, 0, 0, SV_TILE_SIDE);
    SvScreenNode *row_tree = sv_arena_new(&scratch->tile_arena, SvScreenNode, tree->size);
    for (int row = 0; row < BLOCKS_ACROSS; row++) {
        const SvRect strip = {x, y + row * SV_BLOCK_SIDE, x + SV_TILE_SIDE, y + (row + 1) * SV_BLOCK_SIDE};
        if (sv_screen_tree_prune(tree, strip, NULL, row_tree) == 0) {
            store_nothing(cpu, sv_rect_intersect(strip, cpu->rect));
            continue;
        }
        for (int column = 0; column < BLOCKS_ACROSS; column++)
            draw_block(&tile, row_tree, row * BLOCKS_ACROSS + column);
    }
    if (tile.peels)
        report_peels(&tile);
    else
        report_tile(&tile, 0);
}
