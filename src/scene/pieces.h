/* Flattens one leaf of a document, with its deformation history, to ordinary surfaces. */
#pragma once

#include "model/replay.h"
#include "model/spline.h"

/* Whether the leaf is anything other than its mesh under its rule. */
static inline bool sv_leaf_has_pieces(const SvNode *leaf)
{
    return leaf->steps || sv_node_is_spline(leaf);
}

/* An array of SvPiece that owns its surfaces; it is empty when the solid is. The leaf has a mesh. Any thread may
 * call this. */
static inline GArray *sv_leaf_pieces(const SvNode *leaf, const SvPieceParams *params)
{
    return sv_replay_pieces(leaf, params);
}
