/* The state of a scene's tree at a point that moves along a ray. It starts outside everything. */
#pragma once

#include "scene/ray.h"

typedef struct {
    const SvScene *scene; /* borrowed */
    int32_t *windings;    /* of the leaves */
    int32_t *balances;    /* of the nodes */
    uint32_t *inside;     /* the leaves that are in, in no order */
    size_t inside_count;
} SvTreeState;

void sv_tree_state_init(SvTreeState *state, const SvScene *scene);
void sv_tree_state_clear(SvTreeState *state);

/* Adds `change` to a leaf's winding number, and carries that up the tree for as long as it matters. */
void sv_tree_state_cross(SvTreeState *state, uint32_t leaf, int change);

/* Goes back outside, after these crossings. Their sum is not relied on, since a surface may have holes. */
void sv_tree_state_reset(SvTreeState *state, const SvCrossing *crossings, size_t count);

/* Whether a leaf is in, and so are all the nodes above it. */
bool sv_tree_state_gives_material(const SvTreeState *state, uint32_t leaf);

/* The last leaf in the tree that gives material here, or SV_NO_INDEX. */
uint32_t sv_tree_state_material(const SvTreeState *state);

static inline bool sv_tree_state_is_in(const SvTreeState *state, uint32_t node)
{
    return node < state->scene->node_count &&
           state->balances[node] >= (int32_t)state->scene->nodes[node].needed;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvTreeState, sv_tree_state_clear)
