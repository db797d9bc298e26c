/* What shaders/seek.frag runs for a square of the picture: a short list of steps for each of its cells.
 * Regions lie on a grid of the whole picture, and any thread may compile one. */
#pragma once

#include "render/gl/gl-scene.h"

enum {
    SV_GL_REGION_SIDE = 128
};

typedef struct {
    SvRect rect;
    GArray *code;     /* texels; none if it shows nothing */
    GArray *shadings; /* texels: three rows for each face that is in the code */
    size_t work;      /* texels that its pixels read in one round */
    bool is_nested;   /* the code uses the stack */
    bool is_too_hard; /* for the stack, or for the room that a region has; the code is then no good */
} SvGlRegion;

/* All zero is a region that has yet to be compiled. */
void sv_gl_region_compile(SvGlRegion *region, const SvGlScene *gl_scene, SvRect rect);
void sv_gl_region_clear(SvGlRegion *region);
