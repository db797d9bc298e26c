#include "scene/walk.h"

#include "shaders/common.h"
#include "shaders/crossing.h"

void sv_walk_init(SvWalk *walk, const SvScene *scene)
{
    *walk = (SvWalk){
        .scene = scene,
        .windings = g_new0(int32_t, scene->leaf_count),
        .balances = g_new0(int32_t, scene->node_count),
        .inside = g_new(uint32_t, scene->leaf_count),
    };
}

void sv_walk_clear(SvWalk *walk)
{
    g_free(walk->inside);
    g_free(walk->balances);
    g_free(walk->windings);
}

static void forget_inside(SvWalk *walk, uint32_t leaf)
{
    size_t place = --walk->inside_count;
    const uint32_t last = walk->inside[place];
    while (walk->inside[place] != leaf)
        place--;
    walk->inside[place] = last;
}

void sv_walk_cross(SvWalk *walk, uint32_t leaf, int change)
{
    const SvLeaf *crossed = &walk->scene->leaves[leaf];
    walk->windings[leaf] += change;
    bool in = SV_RULE_HOLDS(crossed->rule, walk->windings[leaf]);
    if (in == sv_walk_is_in(walk, crossed->node))
        return;
    if (in)
        walk->inside[walk->inside_count++] = leaf;
    else
        forget_inside(walk, leaf);

    walk->balances[crossed->node] = in;
    const SvSceneNode *nodes = walk->scene->nodes;
    for (const SvSceneNode *node = &nodes[crossed->node]; node->parent != SV_NO_INDEX;
         node = &nodes[node->parent]) {
        const bool was_in = sv_walk_is_in(walk, node->parent);
        walk->balances[node->parent] += in != node->negated ? 1 : -1;
        in = sv_walk_is_in(walk, node->parent);
        if (in == was_in)
            break;
    }
}

void sv_walk_reset(SvWalk *walk, const SvCrossing *crossings, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint32_t leaf = crossings[i].leaf;
        if (leaf != SV_NO_INDEX && walk->windings[leaf] != 0)
            sv_walk_cross(walk, leaf, -walk->windings[leaf]);
    }
}

bool sv_walk_gives_material(const SvWalk *walk, uint32_t leaf)
{
    for (uint32_t node = walk->scene->leaves[leaf].node; node != SV_NO_INDEX;
         node = walk->scene->nodes[node].parent)
        if (!sv_walk_is_in(walk, node))
            return false;
    return true;
}

uint32_t sv_walk_material(const SvWalk *walk)
{
    uint32_t last = SV_NO_INDEX;
    for (size_t i = 0; i < walk->inside_count; i++) {
        const uint32_t leaf = walk->inside[i];
        if ((last == SV_NO_INDEX || leaf > last) && sv_walk_gives_material(walk, leaf))
            last = leaf;
    }
    return last;
}
