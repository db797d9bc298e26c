/* Gives a tree's large meshes their single strips, behind the back of whoever draws them. */
#pragma once

#include "base/progress.h"
#include "geometry/strips/strip.h"
#include "model/node.h"

enum {
    SV_LEAST_STRIP_TRIANGLES = 4096 /* the order of fewer makes no difference that can be measured */
};

#define SV_DRAWING_STRIP_WEIGHTS ((SvStripWeights){.cache = 1, .normals = 0.5F})

/* Swaps a strip surface into each large, manifold mesh that is drawn as it is and has none yet. Returns how
 * many it swapped; scenes made from then on use them. It takes seconds for a million triangles, may run on
 * any thread while others draw, and stops soon after `progress`, which may be NULL, is cancelled. */
size_t sv_tree_build_strips(const SvNode *root, const SvProgress *progress);
