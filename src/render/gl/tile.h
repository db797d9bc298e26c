/* A rectangle of the picture that fits in memory, and the steps that every method takes on it. */
#pragma once

#include "render/gl/draws.h"
#include "render/gl/plan.h"
#include "render/gl/programs.h"
#include "render/gl/targets.h"
#include "render/gl/triangle-order.h"

typedef struct {
    /* These last as long as the engine. */
    SvGlScene *gl_scene;
    SvGlPrograms *programs;
    SvGlDraws *draws, *starting_draws;
    SvGlTriangleOrder *order;
    SvGlTargets targets;
    SvGlBuffer stores[SV_GL_STORE_COUNT], block_buffer;
    GLuint empty_vertex_array;
    GLuint queries[2][SV_GL_MOST_BATCHES];
    SvGlLimits limits;

    SvGlPlan plan;
    SvRect rect;
    bool carries_normals;
    SvGlTileBlock block;
    SvGlLayout layout;
    SvGlStatus status; /* after the last round */
    SvEngineStats stats;
} SvGlTile;

/* The first needs the context, and leaves `gl_scene` to the caller. */
void sv_gl_tile_init(SvGlTile *tile, size_t budget);
void sv_gl_tile_clear(SvGlTile *tile);

/* Sets up the stores and the targets for `plan` and `rect`. */
void sv_gl_tile_begin(SvGlTile *tile, const SvFrame *frame);

void sv_gl_tile_upload_block(SvGlTile *tile);

/* Starts a round, with nothing undecided in its status. */
void sv_gl_tile_begin_round(SvGlTile *tile, uint32_t round);
void sv_gl_tile_empty_hold(SvGlTile *tile);

/* Uses the variant of a program for the tile's method, once the passes before have written their stores. */
void sv_gl_tile_use(SvGlTile *tile, SvGlProgram program, SvGlSwitches switches);

/* It is on, except for programs that do not start with face.vert. */
void sv_gl_clip_to_leaves(bool clipping);

/* Runs the program in use once for each pixel. */
void sv_gl_tile_cover(SvGlTile *tile);

/* Walks what is held, and reads the status. Returns whether to go on with another round. */
bool sv_gl_tile_walk(SvGlTile *tile, SvGlProgram program, SvGlSwitches switches);

/* Returns false if the last round was spoilt for lack of room. */
bool sv_gl_tile_had_room(const SvGlTile *tile);

/* Starts round 0, and counts the winding numbers where peeling starts. */
void sv_gl_tile_begin_peeling(SvGlTile *tile);

/* The directions. Each draws the tile into its targets, or stops on running out of room. */
void sv_gl_capture(SvGlTile *tile);
void sv_gl_peel(SvGlTile *tile);
void sv_gl_peel_coherently(SvGlTile *tile);
