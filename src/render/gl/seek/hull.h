/* A convex leaf as the few planes that bound it within a cell of the picture.
 *
 * Depths here are projective, s = t / (1 + k t) for the convergence k. In those a plane's depth is linear
 * across the picture, so one sum tells whether a plane lies before another throughout a cell. */
#pragma once

#include "render/cpu/arena.h"
#include "render/gl/gl-scene.h"

/* Empty unless from <= to. */
typedef struct {
    float from, to;
} SvGlSpan;

#define SV_GL_EVERYWHERE ((SvGlSpan){-INFINITY, INFINITY})
#define SV_GL_NOWHERE ((SvGlSpan){INFINITY, -INFINITY})

/* A square of pixels, and the middle of the region that it is part of. */
typedef struct {
    SvRect rect;
    int middle_x, middle_y;
} SvGlCell;

/* A face of a polytope in camera space. */
typedef struct {
    vec4s plane; /* a unit normal, and an offset */
    float tolerance;
    uint32_t face;
    uint32_t shading; /* for whoever writes it out; SV_NO_INDEX at first */
} SvGlFace;

/* The depth of a front face's plane, or minus that of a back face's, so that the greatest bounds the leaf. */
typedef struct {
    float at_middle, per_x, per_y;
    float doubt; /* more than its tolerance and its rounding come to, where the depth is 0 */
    SvGlFace *face;
} SvGlBound;

typedef struct {
    SvGlBound *bounds;
    uint32_t count;
} SvGlSide;

typedef struct {
    SvGlSide fronts, backs;
} SvGlHull;

/* All the faces of the convex leaf in `slot`, for the region that `cell` is part of. */
SvGlHull sv_gl_hull_new(const SvGlScene *gl_scene, uint32_t slot, const SvGlCell *cell, SvArena *arena);

/* Leaves out the planes that bound it nowhere in the cell. A ray of the cell is in the leaf only within
 * `may`, which is empty if they all miss it, and is in it throughout `sure`. */
void sv_gl_hull_narrow(SvGlHull *hull, const SvGlCell *cell, float convergence, SvArena *arena, SvGlSpan *may,
                       SvGlSpan *sure);

static inline float sv_gl_projective_depth(float depth, float convergence)
{
    return 1 + convergence * depth > 0 ? depth / (1 + convergence * depth) : -INFINITY;
}
