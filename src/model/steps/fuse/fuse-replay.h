/* What model/steps/replay.h leaves out: the state of a history's fuses. The same terms apply. */
#pragma once

#include "model/node.h"
#include "model/steps/fuse/fuse.h"

typedef struct {
    size_t index;
    SvSignature of;   /* what it meets */
    SvFusion *fusion; /* NULL while it is pending */
} SvFuseState;

/* An SvFuseState for each fuse among the first `count` steps, ending with any that is pending or has failed.
 * The array owns the fusions. Returns NULL when cancelled. */
GArray *sv_replay_fuses(const SvNode *node, size_t count, const SvProgress *progress);

/* The solid of a leaf after `count` steps, as pieces that owe nothing to how the last step would be dragged.
 */
GArray *sv_replay_solid_after(const SvNode *leaf, size_t count);

/* Whether that solid is what the positive rule makes of the surface, so that a step under that rule changes
 * only what it moves. A leaf with no steps is taken to be nowhere inside out. It plays nothing after a
 * positive step. */
bool sv_replay_is_positive(const SvNode *leaf, size_t count);

/* Whether any triangle that the steps from `first` up to `count` have moved then crosses another. It looks no
 * further back than a fuse. */
bool sv_replay_makes_crossing(const SvNode *leaf, size_t first, size_t count);
