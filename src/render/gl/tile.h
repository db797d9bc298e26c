/* A rectangle of the picture that fits in memory, and the steps that every method takes on it. None of them
 * waits for the GPU: what a tile found out is known only once the frame has been read back. */
#pragma once

#include "render/gl/draws.h"
#include "render/gl/plan.h"
#include "render/gl/programs.h"
#include "render/gl/targets.h"
#include "render/gl/triangle-order.h"

/* How a tile went. */
typedef struct {
    SvRect rect;
    SvGlLayout layout;
    unsigned first_passes,
        later_passes; /* over the geometry: to the end of round 0, and in each round after */
    SvGlStatus status;
} SvGlReport;

typedef struct {
    /* These last as long as the engine. */
    SvGlScene *gl_scene;
    SvGlPrograms *programs;
    SvGlDraws *draws, *starting_draws, *line_draws;
    SvGlTriangleOrder *order;
    SvGlTargets targets;
    SvGlReadback *readback;
    SvGlBuffer stores[SV_GL_STORE_COUNT], block_buffer;
    GLuint empty_vertex_array;
    GLuint queries[2]
                  [SV_GL_MOST_BATCHES + 1]; /* for even rounds and odd ones; the last is the whole tile's */
    SvGlLimits limits;
    bool counts_work;
    SvEngineStats *stats;

    SvGlPlan plan;
    SvGlReport *report;
    bool carries_normals;
    SvGlTileBlock block;
} SvGlTile;

/* The first needs the context, and borrows `stats` to count in. */
void sv_gl_tile_init(SvGlTile *tile, const SvEngineParams *params, bool software, SvEngineStats *stats);
void sv_gl_tile_clear(SvGlTile *tile);

/* Sets up the stores and the targets for `plan`, and for the rectangle and layout of `report`. */
void sv_gl_tile_begin(SvGlTile *tile, SvGlReport *report, const SvFrame *frame);

/* Has the planes and the report's status read back. */
void sv_gl_tile_end(SvGlTile *tile, SvFrame *frame);

void sv_gl_tile_upload_block(SvGlTile *tile);
void sv_gl_tile_empty_hold(SvGlTile *tile);

/* Uses the variant of a program for the tile's method, once the passes before have written their stores. */
void sv_gl_tile_use(SvGlTile *tile, SvGlProgram program, SvGlSwitches switches);

/* These stand around the draws of a pass over the geometry, and count it. */
void sv_gl_tile_begin_pass(SvGlTile *tile, SvGlProgram program, SvGlSwitches switches);
void sv_gl_tile_end_pass(SvGlTile *tile);

/* It is on, except for programs that do not have face.geom. */
void sv_gl_clip_to_leaves(bool clipping);

/* Runs the program in use once for each pixel. */
void sv_gl_tile_cover(SvGlTile *tile);
void sv_gl_tile_cover_rect(SvGlTile *tile, SvRect rect);

/* Starts a round, and has the GPU find out whether any pixel is still undecided. With `batches`, it also
 * finds which of the batches of `draws` such a pixel has still to peel. */
void sv_gl_tile_begin_round(SvGlTile *tile, uint32_t round, bool batches);

enum {
    SV_GL_WHOLE_TILE = SV_GL_MOST_BATCHES
};

/* The GPU skips the draws and clears between these if nothing remains of a batch, or of SV_GL_WHOLE_TILE. */
void sv_gl_tile_if_remaining(const SvGlTile *tile, int batch);
void sv_gl_tile_end_if(const SvGlTile *tile);

/* Walks what is held, if any pixel is undecided. */
void sv_gl_tile_walk(SvGlTile *tile, SvGlProgram program, SvGlSwitches switches);

/* Counts the winding numbers where peeling starts. */
void sv_gl_tile_begin_peeling(SvGlTile *tile);

/* Puts every crossing of the selected leaves into the hold. */
void sv_gl_capture_crossings(SvGlTile *tile, SvGlSelection selection);

/* The directions. Each draws the tile into its targets, unless the plan has too little room. */
void sv_gl_capture(SvGlTile *tile);
void sv_gl_peel(SvGlTile *tile);
void sv_gl_peel_coherently(SvGlTile *tile);
