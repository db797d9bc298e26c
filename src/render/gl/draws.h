/* The triangles that matter to a tile, as indexed indirect commands: one call draws many leaves. */
#pragma once

#include "render/gl/gl-scene.h"

enum {
    SV_GL_MOST_BATCHES = 16
};

/* With none, all that may show. */
typedef enum {
    SV_GL_DRAW_AT_NEAR = 1 << 0,    /* only the leaves that the near plane may pass through */
    SV_GL_DRAW_AT_START = 1 << 1,   /* only those, and the ones that a section plane may */
    SV_GL_DRAW_WITH_BACKS = 1 << 2, /* even the back faces that a leaf hides */
    SV_GL_DRAW_NO_INTERVALS = 1 << 3,
} SvGlSelection;

/* Leaves at about one depth, and a box around them. */
typedef struct {
    size_t first, end; /* in the commands */
    SvRect rect;
    float near, far;
} SvGlBatch;

typedef struct {
    const SvGlScene *gl_scene;
    SvEngineStats *stats;
    SvRect tile;
    GArray *commands, *instances;
    GHashTable *fronts;                    /* SvFront, by slot */
    uint64_t generation;                   /* of the scene that they are for */
    SvGlBatch batches[SV_GL_MOST_BATCHES]; /* none is empty */
    int batch_count;
    SvGlBuffer command_buffer, instance_buffer;
    GLuint vertex_array;
} SvGlDraws;

/* It borrows both, and adds what it culls to `stats`. */
SvGlDraws *sv_gl_draws_new(const SvGlScene *gl_scene, SvEngineStats *stats);
void sv_gl_draws_free(SvGlDraws *draws);

/* Leaves are dealt into batches by depth, so that peeling is done with a whole batch at about one time. */
void sv_gl_draws_set(SvGlDraws *draws, SvRect tile, SvGlSelection selection, int most_batches);

void sv_gl_draws_issue_batch(const SvGlDraws *draws, int batch);
void sv_gl_draws_issue(const SvGlDraws *draws);

/* The most triangles to give the GPU in one go. */
size_t sv_gl_triangles_at_once(const SvGlScene *gl_scene);

static inline bool sv_gl_draws_are_empty(const SvGlDraws *draws)
{
    return draws->commands->len == 0;
}
