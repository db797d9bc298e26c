/* Writes blocks and empty rectangles to the frame. Every plane has 32 bits a pixel. */
#pragma once

#include "render/cpu/kernel/shade.h"

INLINE size_t frame_offset(const SvCpuPass *cpu, int x, int y)
{
    return (size_t)(y - cpu->rect.y0) * cpu->frame->width + (x - cpu->rect.x0);
}

INLINE int32_t backdrop_at(const SvCpuPass *cpu, int y)
{
    return cpu->pass->backdrop
               ? (int32_t)cpu->pass->backdrop[CLAMP(y, cpu->rect.y0, cpu->rect.y1 - 1) - cpu->rect.y0]
               : 0;
}

INLINE void fill_row(gpointer plane, size_t offset, int count, int32_t value)
{
    if (!plane)
        return;
    int32_t *row = (int32_t *)plane + offset;
    const Ints values = splat_int(value);
    int x = 0;
    for (; x + LANES <= count; x += LANES)
        memcpy(row + x, &values, sizeof values);
    for (; x < count; x++)
        memcpy(row + x, &value, sizeof value);
}

static void store_nothing(const SvCpuPass *cpu, SvRect rect)
{
    const SvFrame frame = *cpu->frame;
    for (int y = rect.y0; y < rect.y1; y++) {
        const size_t offset = frame_offset(cpu, rect.x0, y);
        fill_row(frame.colour, offset, rect.x1 - rect.x0, backdrop_at(cpu, y));
        fill_row(frame.depth, offset, rect.x1 - rect.x0, 0);
        fill_row(frame.normals, offset, rect.x1 - rect.x0, 0);
        fill_row(frame.leaves, offset, rect.x1 - rect.x0, (int32_t)SV_LEAF_NONE);
    }
}

/* The frame is larger than the caches, so its lines are fetched while the block is worked out. */
INLINE void prefetch_block(const SvCpuPass *cpu, SvRect rect)
{
    const SvFrame frame = *cpu->frame;
    for (int y = rect.y0; y < rect.y1; y++) {
        const size_t offset = frame_offset(cpu, rect.x1 - 1, y);
        if (frame.colour)
            __builtin_prefetch(frame.colour + offset, 1);
        if (frame.depth)
            __builtin_prefetch(frame.depth + offset, 1);
        if (frame.normals)
            __builtin_prefetch(frame.normals + offset, 1);
        if (frame.leaves)
            __builtin_prefetch(frame.leaves + offset, 1);
    }
}

/* The backdrop under a row of the block's vectors. */
INLINE Ints backdrop_under(const Block *block, int row)
{
    Ints backdrop = {0};
    for (int k = 0; k < ROWS; k++)
        backdrop = choose_int(equal_int(lane_numbers() >> 2, splat_int(k)),
                              splat_int(backdrop_at(block->tile->cpu, block->y + row * ROWS + k)), backdrop);
    return backdrop;
}

/* A pixel that is not 0 is opaque, or lies over the backdrop already. */
INLINE void lay_backdrop(const Block *block, Ints *colours)
{
    for (int row = 0; row < VECTORS / 4; row++) {
        const Ints backdrop = backdrop_under(block, row);
        for (int v = 4 * row; v < 4 * row + 4; v++)
            colours[v] = choose_int(equal_int(colours[v], splat_int(0)), backdrop, colours[v]);
    }
}

INLINE void store_rows(uint32_t *row, size_t stride, const Ints *vectors)
{
#pragma GCC unroll 16
    for (int y = 0; y < SV_BLOCK_SIDE; y++, row += stride) {
#pragma GCC unroll 4
        for (int column = 0; column < 4; column++)
            memcpy(row + 4 * column, (const Quad *)&vectors[y / ROWS * 4 + column] + y % ROWS, sizeof(Quad));
    }
}

INLINE void store_plane(const Block *block, gpointer plane, SvRect rect, const Ints *vectors)
{
    if (!plane)
        return;
    const size_t stride = (size_t)block->tile->cpu->frame->width;
    uint32_t *target = (uint32_t *)plane + frame_offset(block->tile->cpu, rect.x0, rect.y0);
    const bool whole = rect.x1 - rect.x0 == SV_BLOCK_SIDE && rect.y1 - rect.y0 == SV_BLOCK_SIDE;

    uint32_t pixels[SV_BLOCK_SIDE][SV_BLOCK_SIDE];
    store_rows(whole ? target : pixels[0], whole ? stride : SV_BLOCK_SIDE, vectors);
    for (int y = rect.y0; !whole && y < rect.y1; y++, target += stride)
        memcpy(target, &pixels[y - block->y][rect.x0 - block->x], (rect.x1 - rect.x0) * sizeof *target);
}

static void store_in_tile(SvScratch *scratch, int block, const Samples *samples)
{
    if (!scratch->tile_met)
        memset(scratch->tile_normals, 0, sizeof scratch->tile_normals);
    scratch->tile_met = true;

    const size_t first =
        (size_t)(block / BLOCKS_ACROSS * SV_TILE_SIDE + block % BLOCKS_ACROSS) * SV_BLOCK_SIDE;
    store_rows((uint32_t *)(gpointer)scratch->tile_depths + first, SV_TILE_SIDE, samples->depth);
    store_rows((uint32_t *)scratch->tile_normals + first, SV_TILE_SIDE, samples->normals);
    store_rows((uint32_t *)scratch->tile_leaves + first, SV_TILE_SIDE, samples->leaves);
    store_rows((uint32_t *)scratch->tile_hints + first, SV_TILE_SIDE, samples->hints);
}

/* Hands what store_in_tile() has kept to SvPass.inspect. Returns false if there was nothing. */
static bool report_tile(const Tile *tile, int layer)
{
    SvScratch *scratch = tile->scratch;
    if (!scratch->tile_met)
        return false;
    const SvFrame planes = {SV_TILE_SIDE,
                            SV_TILE_SIDE,
                            .depth = (float *)scratch->tile_depths,
                            .normals = (uint32_t *)scratch->tile_normals,
                            .leaves = (uint32_t *)scratch->tile_leaves,
                            .hints = (uint32_t *)scratch->tile_hints};
    tile->cpu->pass->inspect(&planes, tile->x, tile->y, layer, tile->cpu->pass->inspector);
    scratch->tile_met = false;
    return true;
}

/* `rect` is the part of the block that is in the frame. The vectors that are not `hits` saw nothing. */
static void store_samples(const Block *block, SvRect rect, Samples *samples, VectorSet hits)
{
    FOR_EACH_VECTOR(v, vectors_under(block, rect) & ~hits)
    {
        samples->colour[v] = samples->depth[v] = samples->normals[v] = samples->hints[v] = splat_int(0);
        samples->leaves[v] = splat_int((int32_t)SV_LEAF_NONE);
    }
    const SvFrame *frame = block->tile->cpu->frame;
    if (frame->colour && block->tile->cpu->pass->backdrop)
        lay_backdrop(block, samples->colour);
    store_plane(block, frame->colour, rect, samples->colour);
    store_plane(block, frame->depth, rect, samples->depth);
    store_plane(block, frame->normals, rect, samples->normals);
    store_plane(block, frame->leaves, rect, samples->leaves);
    store_plane(block, frame->hints, rect, samples->hints);
    if (hits && block->tile->cpu->pass->inspect)
        store_in_tile(block->tile->scratch, block->index, samples);
}
