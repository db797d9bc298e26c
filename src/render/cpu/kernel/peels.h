/* Depth peeling in one scan, for SvPass.peels: every place where a ray enters or leaves the solid is kept
 * until the tile is done, and then reported a layer at a time. */
#pragma once

#include "render/cpu/kernel/scan.h"
#include "render/cpu/kernel/store.h"

/* The k-th link of a vector's list has the k-th place on each ray, as in SvFrame. */
struct Peel {
    Ints depth, normals, leaves, hints;
    Peel *next;
};

INLINE Peel **new_peels(SvArena *arena)
{
    return memset(sv_arena_new(arena, Peel *, BLOCKS * VECTORS), 0, BLOCKS * VECTORS * sizeof(Peel *));
}

/* Puts each ray's place into the first link that has its lane free. */
INLINE void add_peel(const Scan *scan, Peel **link, const Place *place)
{
    const Tile *tile = scan->block->tile;
    const Sight sight = look(scan->block, scan->vector, place, depth_of(place), true);
    const Ints depth = frame_depth(tile, place);
    for (Mask rays = alive(place); any(rays); link = &(*link)->next) {
        if (!*link) {
            *link = sv_arena_new(&tile->scratch->tile_arena, Peel, 1);
            **link = (Peel){0};
        }
        Peel *peel = *link;
        const Mask placed = rays & ~nonzero(peel->depth);
        peel->depth = choose_int(placed, depth, peel->depth);
        peel->normals = choose_int(placed, sight.packed, peel->normals);
        peel->leaves = choose_int(placed, sight.leaf, peel->leaves);
        peel->hints = choose_int(placed, sight.hints, peel->hints);
        rays &= ~placed;
    }
}

static void peel_block(const Block *block, VectorSet vectors)
{
    Scan scan;
    if (!begin_block(&scan, block, vectors))
        return;
    FOR_EACH_VECTOR(v, vectors)
    {
        Peel **link = &block->tile->peels[(size_t)block->index * VECTORS + v];
        Mask was_solid = {0}, was_inside = {0};
        for (bool going = begin_vector(&scan, v); going; going = next_layer(&scan, NULL)) {
            const Mask solid = is_in(scan.root), inside = solid & kept_rays(&scan);
            if (any(inside ^ was_inside)) {
                const Place place = elect_faces(&scan, inside ^ was_inside, was_solid);
                add_peel(&scan, link, &place);
                while (*link && !any(~nonzero((*link)->depth)))
                    link = &(*link)->next;
            }
            was_solid = solid;
            was_inside = inside;
        }
    }
}

/* Moves the first link of each of a block's lists into the tile's planes. */
static void store_next_peels(const Tile *tile, int block)
{
    static const Peel nothing;
    Peel **lists = tile->peels + block * VECTORS;
    bool met = false;
    for (int v = 0; v < VECTORS; v++)
        met |= lists[v] != NULL;
    if (!met)
        return;

    Samples samples;
    for (int v = 0; v < VECTORS; v++) {
        const Peel *peel = lists[v] ? lists[v] : &nothing;
        samples.depth[v] = peel->depth;
        samples.normals[v] = peel->normals;
        samples.leaves[v] = peel->leaves;
        samples.hints[v] = peel->hints;
        lists[v] = peel->next;
    }
    store_in_tile(tile->scratch, block, &samples);
}

static void report_peels(const Tile *tile)
{
    int layer = 0;
    do {
        for (int block = 0; block < BLOCKS; block++)
            store_next_peels(tile, block);
    } while (report_tile(tile, layer++));
}
