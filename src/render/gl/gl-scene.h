/* The scene of a pass as the shaders read it, and where each of its leaves shows. */
#pragma once

#include "render/gl/pool.h"

/* Where a leaf lies in the picture and in depth. */
typedef struct {
    SvRect rect;     /* the leaf matters to no pixel outside it */
    bool clipped;    /* though it does cover some */
    float near, far; /* it lies between these depths */
    float margin;    /* more than its tolerance and its rounding come to */
    bool meets_near; /* the near plane may pass through it */
    bool meets_section;

    /* Faces that turn away from the eye matter only within `contested`, where cutters are. */
    bool hides_backs;
    SvRect contested;
} SvGlLeafBounds;

typedef struct {
    uint32_t leaf;
    SvGlPlacement placement; /* of its surface in the pool */
} SvGlSlot;

typedef struct {
    const SvPass *pass;
    SvGlPassBlock block;
    SvRect rect;      /* holds those of all the leaves */
    bool meets_start; /* some leaf that shows meets the near plane or a section */
    bool culls;
    SvTechniques without;
    bool software; /* the driver is */

    /* For each slot. Leaves that share a surface have slots in a row, so that they can be instances. */
    size_t slot_count;
    SvGlSlot *slots;
    SvGlLeaf *leaves;
    SvGlLeafBounds *leaf_bounds;
    size_t interval_count;
    SvRect *covers;       /* for each node, holds the rectangles of its leaves */
    uint32_t *leaf_slots; /* the slot of each of the scene's leaves */

    uint64_t serial;
    uint64_t generation; /* changes, from 1, whenever the scene and the slots do */
    SvGlPool *pool;
    SvGlBuffer block_buffer, leaf_buffer, node_buffer;
} SvGlScene;

SvGlScene *sv_gl_scene_new(const SvEngineParams *params, bool software);
void sv_gl_scene_free(SvGlScene *gl_scene);

/* Uploads and binds what has changed. It borrows the pass until the next call. `frame` is the part of the
 * picture that is drawn, and `needs_backs` keeps every back face, for walking backward. */
bool sv_gl_scene_set(SvGlScene *gl_scene, const SvPass *pass, SvRect frame, bool needs_backs, GError **error);

static inline const SvLeaf *sv_gl_scene_leaf(const SvGlScene *gl_scene, size_t slot)
{
    return &gl_scene->pass->scene->leaves[gl_scene->slots[slot].leaf];
}

static inline bool sv_gl_scene_uses(const SvGlScene *gl_scene, SvTechniques technique)
{
    return (gl_scene->without & technique) == 0;
}

/* Whether `seek` takes the leaf from its planes, as an interval along each ray. */
static inline bool sv_gl_scene_is_interval(const SvGlScene *gl_scene, size_t slot)
{
    const SvLeaf *leaf = sv_gl_scene_leaf(gl_scene, slot);
    return leaf->surface->polytope && !leaf->deformed && sv_gl_scene_uses(gl_scene, SV_TECHNIQUE_INTERVALS);
}
