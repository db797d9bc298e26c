/* The scene of a pass as the shaders read it, and where each of its leaves shows. */
#pragma once

#include "render/gl/pool.h"

/* Pixels of the picture, from the first up to but without the last. */
typedef struct {
    int left, top, right, bottom;
} SvGlRect;

typedef struct {
    SvGlRect rect;   /* the leaf matters to no pixel outside it */
    float near, far; /* it lies between these depths */
    bool meets_near; /* the near plane may pass through it */
    bool meets_section;
} SvGlSighting;

typedef struct {
    const SvPass *pass;
    SvGlPassBlock block;
    SvGlRect rect;    /* holds those of all the leaves */
    bool meets_start; /* some leaf that shows meets the near plane or a section */
    bool culls;

    /* For each leaf. */
    uint32_t *starts; /* of its triangles in the pool */
    SvGlLeaf *leaves;
    SvGlSighting *sightings;
    uint32_t *by_surface; /* the leaves' numbers, with those that share a surface together */

    uint64_t serial;
    uint64_t generation; /* changes, from 1, whenever the scene and `starts` do */
    SvGlPool *pool;
    SvGlBuffer block_buffer, leaf_buffer, node_buffer;
} SvGlStage;

SvGlStage *sv_gl_stage_new(bool culls);
void sv_gl_stage_free(SvGlStage *stage);

/* Uploads and binds what has changed. It borrows the pass until the next call. `frame` is the part of the
 * picture that is drawn. */
bool sv_gl_stage_set(SvGlStage *stage, const SvPass *pass, SvGlRect frame, GError **error);

static inline bool sv_gl_rect_is_empty(SvGlRect rect)
{
    return rect.left >= rect.right || rect.top >= rect.bottom;
}

static inline SvGlRect sv_gl_rect_intersect(SvGlRect a, SvGlRect b)
{
    return (SvGlRect){MAX(a.left, b.left), MAX(a.top, b.top), MIN(a.right, b.right), MIN(a.bottom, b.bottom)};
}
