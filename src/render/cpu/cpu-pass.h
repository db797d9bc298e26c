/* What the cpu engine hands to its kernel. Private to render/cpu. */
#pragma once

#include "geometry/floats.h"
#include "render/cpu/screen-tree.h"
#include "render/walk-setup.h"

/* Tiles are the tasks of the threads, and blocks are what a tree is evaluated for. Both lie on a grid of the
 * whole picture, so a pixel does not depend on which rectangle was asked for. */
enum {

    SV_BLOCK_SIDE = 16
};

/* normal . p <= offset, in camera space, with a unit normal. */
typedef struct {
    SvVec3 normal;
    double offset;
    int index; /* in SvSections */
} SvCutPlane;

/* One pass. It is constant while tiles are drawn. */
typedef struct {
    const SvPass *pass;
    SvFrame *frame;
    SvRect rect; /* of the frame */
    SvAffine world_to_camera;
    bool culling;
    bool needs_surface, needs_hints; /* for the frame or for SvPass.inspect */
    SvWalkSettings settings;         /* in the opaque mode only `mode` is set */
    const SvColour *only_colour;     /* what the opaque mode paints every leaf in; may be NULL */
    bool all_faces;                  /* faces that are no part of the result show too */

    /* The sections are one more convex leaf, numbered after the scene's: the part that stays, or the corner
     * that a cutaway takes. */
    uint32_t section_leaf;
    SvCutPlane cuts[SV_MAX_SECTIONS];
    int cut_count;

    const SvScreenNode *tree; /* with the sections; NULL when the scene is empty */
} SvCpuPass;

typedef struct SvTileLeaf SvTileLeaf;

/* The memory of one thread. */
typedef struct {
    SvArena row_arena, tile_arena, block_arena;
    SvArena stack; /* given back by whoever took it */

    int row;                      /* the top of the row of tiles that `row_tree` was pruned for */
    const SvScreenNode *row_tree; /* NULL when that row is empty */
    SvTileLeaf **leaves;          /* by leaf number; valid for the leaves of the current tile */
    size_t leaf_capacity;

    /* The current tile, for SvPass.inspect. It is out of date unless the tile has met the solid. */
    bool tile_met;
    _Alignas(SV_ARENA_ALIGNMENT) float tile_depths[SV_TILE_SIDE + 1][SV_TILE_SIDE];
    uint32_t tile_normals[SV_TILE_SIDE + 1][SV_TILE_SIDE], tile_leaves[SV_TILE_SIDE + 1][SV_TILE_SIDE],
        tile_hints[SV_TILE_SIDE + 1][SV_TILE_SIDE];
} SvScratch;

/* Draws the part of the frame that lies in the tile whose top left pixel is (x, y). `tree` is pruned for the
 * tile, or NULL when the tile is empty. */
typedef void (*SvKernel)(const SvCpuPass *cpu, SvScratch *scratch, const SvScreenNode *tree, int x, int y);

void sv_kernel_portable(const SvCpuPass *cpu, SvScratch *scratch, const SvScreenNode *tree, int x, int y);
void sv_kernel_avx2(const SvCpuPass *cpu, SvScratch *scratch, const SvScreenNode *tree, int x, int y);
void sv_kernel_avx512(const SvCpuPass *cpu, SvScratch *scratch, const SvScreenNode *tree, int x, int y);
