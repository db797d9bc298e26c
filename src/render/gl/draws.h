/* The triangles that matter to a tile, as indirect commands: one call draws any number of leaves. */
#pragma once

#include "render/gl/gl-scene.h"

enum {
    SV_GL_MOST_BATCHES = 16
};

typedef enum {
    SV_GL_DRAW_ALL,
    SV_GL_DRAW_AT_NEAR,  /* the leaves that the near plane may pass through */
    SV_GL_DRAW_AT_START, /* those, and the ones that a section plane may */
} SvGlSelection;

typedef struct {
    GArray *commands;
    GHashTable *fronts;  /* SvFront, by slot */
    uint64_t generation; /* of the scene that they are for */
    int batch_count;
    size_t batch_ends[SV_GL_MOST_BATCHES]; /* in the commands */
    SvGlBuffer command_buffer;
    GLuint vertex_array;
} SvGlDraws;

SvGlDraws *sv_gl_draws_new(void);
void sv_gl_draws_free(SvGlDraws *draws);

/* Leaves are dealt into batches by depth, so that peeling is done with a whole batch at about one time. */
void sv_gl_draws_set(SvGlDraws *draws, const SvGlScene *gl_scene, SvRect tile, SvGlSelection selection,
                     int batch_count);

bool sv_gl_draws_batch_is_empty(const SvGlDraws *draws, int batch);
void sv_gl_draws_issue_batch(const SvGlDraws *draws, int batch);
void sv_gl_draws_issue(const SvGlDraws *draws);

static inline bool sv_gl_draws_are_empty(const SvGlDraws *draws)
{
    return draws->commands->len == 0;
}
