/* Flattens a tree of nodes into a scene. Private to src/evaluation.
 *
 * Booleans, patterns, resizing and straight extrusions stay live: they become the scene's tree and
 * transforms. Any other recipe is replaced by its product. A pass over the tree that misses products in the
 * cache lists them and goes on; they are then made all at once, and the pass is repeated. */
#pragma once

#include "evaluation/evaluator.h"
#include "evaluation/notes.h"

/* The solid, or with `ghosts` the union of the % and # subtrees. The products' remarks go to `notes`. */
SvScene *sv_flatten(SvEvaluator *evaluator, const SvNode *root, bool ghosts, SvNotes *notes);

/* The task's node by itself, in its own space. The products' remarks go to the task. */
SvScene *sv_flatten_for_task(const SvTask *task);

/* The same for any node, with the remarks going to `notes`. Unless NULL, `pieces` stand for its history. */
SvScene *sv_flatten_alone(SvEvaluator *evaluator, const SvNode *node, const GArray *pieces, SvNotes *notes);
