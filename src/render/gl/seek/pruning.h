/* The scene's tree, pruned for a cell of the picture. A pruned tree is not the solid, but every ray of its
 * cell first enters it where it first enters the solid, by the same face and into the same material. */
#pragma once

#include "render/gl/seek/hull.h"

typedef struct SvGlPrunedNode SvGlPrunedNode;

struct SvGlPrunedNode {
    SvOperator operation; /* an intersection of nothing holds every point */
    bool negated;         /* as in SvSceneNode */
    SvGlSpan may, sure;   /* as for a hull, and before it is negated */

    /* Those that are not negated come first, and each kind is in the order in which rays may enter them. */
    SvGlPrunedNode **children;
    uint32_t child_count;

    uint32_t slot;
    bool gives_material; /* nothing above it is negated */
    SvGlHull hull;       /* empty for a leaf that is rasterised */
};

/* These return NULL if no ray of the cell enters the solid. The first is for a whole region, and the second
 * for a cell within the one that `tree` is for. The result lies in the arena, and shares faces with `tree`.
 */
SvGlPrunedNode *sv_gl_prune_scene(const SvGlScene *gl_scene, const SvGlCell *region, SvArena *arena);
SvGlPrunedNode *sv_gl_prune_further(const SvGlScene *gl_scene, const SvGlPrunedNode *tree,
                                    const SvGlCell *cell, SvArena *arena);
