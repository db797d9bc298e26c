#include "evaluation/evaluation.h"

#include "evaluation/flattening.h"
#include "evaluation/regions.h"

static const SvSceneParams at_the_end = {.time = INFINITY};

/* Notes the leaves that could not be read. Returns whether any ghost shows. */
static bool inspect(const SvNode *node, bool in_ghost, SvNotes *notes)
{
    if (node->hidden)
        return false;
    in_ghost |= node->role == SV_ROLE_GHOST;
    if (node->fault)
        sv_notes_add(notes, node, node->fault, !in_ghost);
    bool has_ghosts = node->role != SV_ROLE_SOLID;
    for (size_t i = 0; i < node->child_count; i++)
        has_ghosts |= inspect(node->children[i], in_ghost, notes);
    return has_ghosts;
}

static SvEvaluator start(const SvDocument *document, const SvSceneParams *params)
{
    return (SvEvaluator){
        .cache = document->cache, .params = params ? params : &at_the_end, .tolerance = document->tolerance};
}

SvScene *sv_scene_new(const SvDocument *document, const SvSceneParams *params)
{
    SvEvaluator evaluator = start(document, params);
    SvNotes notes = {0};
    const bool has_ghosts = inspect(document->root, false, &notes);
    SvScene *scene = sv_flatten(&evaluator, document->root, false, &notes);
    if (has_ghosts) {
        scene->ghosts = sv_flatten(&evaluator, document->root, true, &notes);
        if (scene->ghosts->leaf_count == 0)
            g_clear_pointer(&scene->ghosts, sv_scene_unref);
    }
    sv_notes_give(&notes, scene);
    sv_cache_trim(document->cache);
    if (sv_progress_is_cancelled(evaluator.params->progress))
        g_clear_pointer(&scene, sv_scene_unref);
    return scene;
}

/* Whether all that it shows is flat, and lies as it would in an extrusion. */
static bool lies_flat(const SvNode *node, double time)
{
    const SvAffine own = sv_node_transform(node, time), in_plane = sv_affine_in_plane(&own);
    const SvDimension gives = sv_node_kind(node)->gives;
    bool flat = gives != SV_DIMENSION_SOLID && sv_affine_equal(&own, &in_plane);
    for (size_t i = 0; i < node->child_count && flat && gives == SV_DIMENSION_NONE; i++)
        flat = !sv_node_is_operand(node->children[i]) || lies_flat(node->children[i], time);
    return flat;
}

SvRegion *sv_evaluate_outline(const SvDocument *document, const SvSceneParams *params)
{
    SvEvaluator evaluator = start(document, params);
    const SvNode *root = document->root;
    if (sv_node_dimension(root) != SV_DIMENSION_FLAT || !lies_flat(root, evaluator.params->time))
        return NULL;
    g_autoptr(GPtrArray) products =
        sv_evaluator_produce(&evaluator, &(SvRequest){.node = root, .goal = SV_GOAL_REGION}, 1, false);
    const SvProduct *product = products->pdata[0];
    bool sound = !sv_progress_is_cancelled(evaluator.params->progress);
    for (guint i = 0; i < product->remarks->len; i++)
        sound &= !g_array_index(product->remarks, SvRemark, i).is_fault;
    const SvAffine own = sv_node_transform(root, evaluator.params->time);
    return sound ? sv_region_new_placed(product->region, &own, root->error) : NULL;
}
