/* The modes that look past the first surface. A block's crossings are found as for any other mode, and each
 * pixel's are then sorted and given to the walk that the gl engine runs too. */
#pragma once

#include "render/cpu/kernel/store.h"
#include "render/cpu/list.h"

/* A vector of crossings with one leaf. */
typedef struct {
    const Crossings *crossings;
    const SvTileLeaf *placed;
    unsigned lanes; /* the rays that have one */
    int change;     /* for a convex leaf; a mesh's faces tell by themselves */
} Strand;

static void add_strand(const Block *block, GArray *strands, const SvTileLeaf *placed,
                       const Crossings *crossings, Mask rays, int change)
{
    const Mask ahead =
        less(splat(block->tile->near), crossings->near) & less(crossings->near, splat(INFINITY));
    const Strand strand = {crossings, placed,
                           lanes_of(rays & ahead & less_int(splat_int(-1), crossings->face)), change};
    if (strand.lanes)
        g_array_append_val(strands, strand);
}

static void gather_strands(const Block *block, VectorSet vector, GArray *strands)
{
    g_array_set_size(strands, 0);
    for (const SvScreenNode *node = block->tree; node < block->tree + block->tree->size; node++) {
        if (node->leaf >= block->tile->cpu->section_leaf ||
            !(vectors_under(block, node->rect) & only(vector)))
            continue;
        BlockLeaf *leaf = block_leaf(block, node);
        if (leaf->missed)
            continue;
        if (leaf->placed->hull) {
            const Crossings *entry = convex_end(block, leaf, ENTRY, vector),
                            *exit = convex_end(block, leaf, EXIT, vector);
            const Mask met = less(entry->near + entry->far, exit->near + exit->far);
            add_strand(block, strands, leaf->placed, entry, met, 1);
            add_strand(block, strands, leaf->placed, exit, met, -1);
        } else {
            leaf->horizon = draw_segments(block, leaf->placed, &leaf->next_segment, 0, INFINITY);
            for (const Fragments *fragments = leaf->placed->raster->fragments[block->index][vector];
                 fragments; fragments = fragments->next)
                add_strand(block, strands, leaf->placed, &fragments->crossings, less(splat(0), splat(1)), 0);
        }
    }
}

static SvWalkCrossing crossing_of(const Strand *strand, int lane)
{
    const SvTileLeaf *placed = strand->placed;
    const uint32_t face = (uint32_t)strand->crossings->face[lane];
    return (SvWalkCrossing){
        .near = strand->crossings->near[lane],
        .far = strand->crossings->far[lane],
        .node = placed->leaf->node,
        .triangle = placed->hull
                        ? placed->leaf->surface->polytope->faces[placed->hull->sources[face]].triangle
                        : face / 2,
        .change = placed->hull ? strand->change : 1 - 2 * (int)(face % 2),
    };
}

static void walk_vector(const Block *block, VectorSet vector, const GArray *strands, Samples *samples)
{
    const Tile *tile = block->tile;
    const SvArenaMark mark = tile->scratch->stack.mark;
    SvWalkCrossing *crossings = sv_arena_new(&tile->scratch->stack, SvWalkCrossing, strands->len);
    for (int lane = 0; lane < LANES; lane++) {
        size_t count = 0;
        for (guint i = 0; i < strands->len; i++)
            if (g_array_index(strands, Strand, i).lanes >> lane & 1)
                crossings[count++] = crossing_of(&g_array_index(strands, Strand, i), lane);
        const int x = block->x + (int)vector % 4 * 4 + lane % 4,
                  y = block->y + (int)vector / 4 * ROWS + lane / 4;
        const SvSample sample =
            sv_walk_list(tile->scratch->walker, x, y, crossings, count, (SvPixel)backdrop_at(tile->cpu, y));
        samples->colour[vector][lane] = (int32_t)sample.colour;
        samples->depth[vector][lane] = ((Ints)splat(sample.depth))[0];
        samples->normals[vector][lane] = (int32_t)sample.normal;
        samples->leaves[vector][lane] = (int32_t)sample.leaf;
    }
    tile->scratch->stack.mark = mark;
}

/* Returns the vectors that met anything. */
static VectorSet walk_lists(const Block *block, VectorSet vectors, Samples *samples)
{
    g_autoptr(GArray) strands = g_array_sized_new(FALSE, FALSE, sizeof(Strand), 32);
    FOR_EACH_VECTOR(v, vectors)
    {
        gather_strands(block, v, strands);
        if (strands->len > 0)
            walk_vector(block, v, strands, samples);
        else
            vectors &= ~only(v);
    }
    return vectors;
}

/* In a scene that is translucent somewhere, most blocks need only their first surface. */
static bool needs_lists(const Block *block)
{
    const SvCpuPass *cpu = block->tile->cpu;
    if (cpu->mode != SV_MODE_TRANSLUCENT || cpu->all_faces)
        return cpu->mode != SV_MODE_OPAQUE;
    for (const SvScreenNode *node = block->tree; node < block->tree + block->tree->size; node++)
        if (node->leaf < cpu->section_leaf && cpu->pass->scene->leaves[node->leaf].colour.alpha < 1)
            return true;
    return false;
}
