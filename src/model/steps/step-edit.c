#include "model/steps/step-edit.h"

#include "model/spline.h"
#include "model/steps/steps-private.h"

enum {
    FEWEST_ROUND_SIDES = 12, /* with fewer, the corners are meant */
    FINE_SIDES = 96,
    FINE_TUBE_SIDES = 48,
};

static int fine_sides(int sides, int fine)
{
    return sides < FEWEST_ROUND_SIDES ? sides : MAX(sides, fine);
}

static void set_steps(SvNode *leaf, SvSteps *steps)
{
    sv_steps_unref(leaf->steps);
    leaf->steps = steps;
}

void sv_node_prepare_steps(SvNode *leaf)
{
    if (leaf->steps)
        return;
    leaf->steps = sv_steps_new(NULL, 0);
    if (!sv_node_kind(leaf)->coarse_when_new)
        return;
    leaf->shape.sides = fine_sides(leaf->shape.sides, FINE_SIDES);
    leaf->shape.second_sides = fine_sides(leaf->shape.second_sides, FINE_TUBE_SIDES);
    sv_node_tessellate(leaf);
}

void sv_node_insert_step(SvNode *leaf, size_t index, const SvStep *step)
{
    set_steps(leaf, sv_steps_insert(leaf->steps, index, step));
}

void sv_node_replace_step(SvNode *leaf, size_t index, const SvStep *step)
{
    set_steps(leaf, sv_steps_replace(leaf->steps, index, step));
}

/* A spline keeps its empty history, which holds its tessellation. A group has no surface without its first
 * fuse, so its other steps go with that. */
void sv_node_remove_step(SvNode *leaf, size_t index)
{
    const bool is_last = sv_steps_count(leaf->steps) == 1 || (index == 0 && !sv_node_is_leaf(leaf));
    set_steps(leaf, is_last && !sv_node_is_spline(leaf) ? NULL : sv_steps_remove(leaf->steps, index));
}

/* The first goes by itself, since what is left may have to go with it. */
void sv_node_remove_steps(SvNode *leaf, const bool *marks)
{
    const size_t count = sv_steps_count(leaf->steps);
    g_autofree bool *later = g_memdup2(marks, count * sizeof *marks);
    later[0] = false;
    set_steps(leaf, sv_steps_remove_marked(leaf->steps, later));
    if (marks[0])
        sv_node_remove_step(leaf, 0);
}

size_t sv_steps_insertion_index(const SvSteps *steps, double time)
{
    return sv_steps_moment(steps, time).begun;
}

uint32_t sv_steps_key(const SvSteps *steps, size_t index)
{
    return steps->entries[index]->key;
}

size_t sv_steps_find_key(const SvSteps *steps, uint32_t key)
{
    size_t index = 0;
    while (index < sv_steps_count(steps) && steps->entries[index]->key != key)
        index++;
    return index;
}
