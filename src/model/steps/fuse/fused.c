#include "model/steps/fuse/fused.h"

SvStep sv_step_new_fuse(SvShardFate shards)
{
    SvStep step = sv_step_new(SV_STEP_FUSE);
    step.rule = SV_STEP_POSITIVE;
    step.seconds = SV_FUSE_SECONDS;
    step.fuse = sv_fuse_new(shards);
    return step;
}

bool sv_steps_have_fuse(const SvSteps *steps, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (sv_steps_get(steps, i)->fuse)
            return true;
    return false;
}

bool sv_tree_has_fuse(const SvNode *root)
{
    bool found = sv_steps_have_fuse(root->steps, sv_steps_count(root->steps));
    for (size_t i = 0; i < root->child_count && !found; i++)
        found = sv_tree_has_fuse(root->children[i]);
    return found;
}

bool sv_group_is_fused_at(const SvNode *node, double time)
{
    return sv_node_is_fused_group(node) && sv_steps_fraction(node->steps, 0, time) == 1;
}

double sv_node_rest_size(const SvNode *node)
{
    if (!sv_node_is_fused_group(node))
        return node->mesh && node->mesh->vertex_count > 0 ? sv_bounds_diagonal(sv_mesh_bounds(node->mesh))
                                                          : 0;
    g_autoptr(SvFusion) fusion = sv_fuse_latest(sv_steps_get(node->steps, 0)->fuse);
    return fusion ? sv_bounds_diagonal(fusion->splice->rest_bounds) : 0;
}
