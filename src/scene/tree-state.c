#include "scene/tree-state.h"

#include "shaders/common.h"
#include "shaders/crossing.h"

void sv_tree_state_init(SvTreeState *state, const SvScene *scene)
{
    *state = (SvTreeState){
        .scene = scene,
        .windings = g_new0(int32_t, scene->leaf_count),
        .balances = g_new0(int32_t, scene->node_count),
        .inside = g_new(uint32_t, scene->leaf_count),
    };
}

void sv_tree_state_clear(SvTreeState *state)
{
    g_free(state->inside);
    g_free(state->balances);
    g_free(state->windings);
}

static void forget_inside(SvTreeState *state, uint32_t leaf)
{
    size_t place = --state->inside_count;
    const uint32_t last = state->inside[place];
    while (state->inside[place] != leaf)
        place--;
    state->inside[place] = last;
}

void sv_tree_state_cross(SvTreeState *state, uint32_t leaf, int change)
{
    const SvLeaf *crossed = &state->scene->leaves[leaf];
    state->windings[leaf] += change;
    bool in = SV_RULE_HOLDS(crossed->rule, state->windings[leaf]);
    if (in == sv_tree_state_is_in(state, crossed->node))
        return;
    if (in)
        state->inside[state->inside_count++] = leaf;
    else
        forget_inside(state, leaf);

    state->balances[crossed->node] = in;
    const SvSceneNode *nodes = state->scene->nodes;
    for (const SvSceneNode *node = &nodes[crossed->node]; node->parent != SV_NO_INDEX;
         node = &nodes[node->parent]) {
        const bool was_in = sv_tree_state_is_in(state, node->parent);
        state->balances[node->parent] += in != node->negated ? 1 : -1;
        in = sv_tree_state_is_in(state, node->parent);
        if (in == was_in)
            break;
    }
}

void sv_tree_state_reset(SvTreeState *state, const SvCrossing *crossings, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint32_t leaf = crossings[i].leaf;
        if (leaf != SV_NO_INDEX && state->windings[leaf] != 0)
            sv_tree_state_cross(state, leaf, -state->windings[leaf]);
    }
}

bool sv_tree_state_gives_material(const SvTreeState *state, uint32_t leaf)
{
    for (uint32_t node = state->scene->leaves[leaf].node; node != SV_NO_INDEX;
         node = state->scene->nodes[node].parent)
        if (!sv_tree_state_is_in(state, node))
            return false;
    return true;
}

uint32_t sv_tree_state_material(const SvTreeState *state)
{
    uint32_t last = SV_NO_INDEX;
    for (size_t i = 0; i < state->inside_count; i++) {
        const uint32_t leaf = state->inside[i];
        if ((last == SV_NO_INDEX || leaf > last) && sv_tree_state_gives_material(state, leaf))
            last = leaf;
    }
    return last;
}
