/* The state of a scene's tree at a point that moves along a ray. It starts outside everything. */
#pragma once

#include "scene/ray.h"

typedef struct {
    const SvScene *scene; /* borrowed */
    int32_t *windings;    /* of the leaves */
    int32_t *balances;    /* of the nodes */
    uint32_t *inside;     /* the leaves that are in, in no order */
    size_t inside_count;
} SvWalk;

void sv_walk_init(SvWalk *walk, const SvScene *scene);
void sv_walk_clear(SvWalk *walk);

/* Adds `change` to a leaf's winding number, and carries that up the tree for as long as it matters. */
void sv_walk_cross(SvWalk *walk, uint32_t leaf, int change);

/* Goes back outside, after these crossings. Their sum is not relied on, since a surface may have holes. */
void sv_walk_reset(SvWalk *walk, const SvCrossing *crossings, size_t count);

/* Whether a leaf is in, and so are all the nodes above it. */
bool sv_walk_gives_material(const SvWalk *walk, uint32_t leaf);

/* The last leaf in the tree that gives material here, or SV_NO_INDEX. */
uint32_t sv_walk_material(const SvWalk *walk);

static inline bool sv_walk_is_in(const SvWalk *walk, uint32_t node)
{
    return node < walk->scene->node_count && walk->balances[node] >= (int32_t)walk->scene->nodes[node].needed;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvWalk, sv_walk_clear)
