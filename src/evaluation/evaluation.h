/* Turns a document into a scene. What its recipes give is computed in parallel and kept in the document's
 * cache, by content, so a change recomputes only what it touches. */
#pragma once

#include "base/progress.h"
#include "scene/scene.h"

typedef struct {
    double time; /* in seconds; INFINITY is the end */
    bool override_rule;
    SvRule rule;       /* with override_rule: the static rule of every leaf */
    double pixel_size; /* the length that one pixel shows, for leaves that follow the view; 0 when unknown */

    /* With a count above 0, the scene is the union of these subtrees alone, where they are in the document,
     * even if they are hidden. Only the ghosts within them show. This isolates a selection, or outlines it.
     */
    const SvNodeId *only;
    size_t only_count;

    size_t triangle_limit;      /* for all that recipes make; 0 means SV_MAX_TRIANGLES */
    const SvProgress *progress; /* only asked whether to stop; may be NULL */
} SvSceneParams;

/* NULL `params` means the whole document at its end. A node that cannot be made is left out, with a fault
 * among the scene's notes. Returns NULL only when cancelled. It blocks, and any thread may call it. Patterns
 * stop repeating at SV_MAX_LEAVES; readers refuse such files. */
SvScene *sv_scene_new(const SvDocument *document, const SvSceneParams *params);
