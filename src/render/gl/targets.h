/* The framebuffers that a tile is drawn into. They last as long as their context. */
#pragma once

#include "render/gl/readback.h"

typedef enum {
    SV_GL_TARGET_NONE,    /* for passes that write only to buffers */
    SV_GL_TARGET_FOUND,   /* floats, on SV_GL_UNIT_FOUND, with the depth and stencil of the next */
    SV_GL_TARGET_DEPTH,   /* depth and stencil, on SV_GL_UNIT_FOUND_DEPTH */
    SV_GL_TARGET_SLICES,  /* floats, on SV_GL_UNIT_SLICES */
    SV_GL_TARGET_SAMPLES, /* the planes of a frame */
    SV_GL_TARGET_COUNT,
} SvGlTarget;

enum {
    SV_GL_SAMPLE_PLANES = 5
};

typedef struct {
    GLuint framebuffers[SV_GL_TARGET_COUNT];
    GLuint planes[SV_GL_SAMPLE_PLANES], found, found_depth, slices;
    int width, height; /* of the textures */
} SvGlTargets;

/* Makes room for a tile, sets the viewport, and clears the planes that `frame` or its lines need. */
void sv_gl_targets_begin(SvGlTargets *targets, SvRect tile, const SvFrame *frame);

void sv_gl_targets_bind(SvGlTargets *targets, SvGlTarget target);

/* Has the tile read into a frame whose top left pixel is (x, y). */
void sv_gl_targets_read(SvGlTargets *targets, SvGlReadback *readback, SvRect tile, SvFrame *frame, int x,
                        int y);

/* A texture with no filtering, left bound to `unit`. */
GLuint sv_gl_texture_new(SvGlUnit unit, GLenum format, int width, int height);
