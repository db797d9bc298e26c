#include "evaluation/spaces.h"

#include "evaluation/evaluator.h"
#include "model/tree.h"

SvAffine sv_document_inner_transform(const SvDocument *document, const SvNode *group, double time)
{
    if (group->kind != SV_NODE_RESIZE)
        return sv_node_copy_transform(group, 0);
    const SvSceneParams params = {.time = time};
    SvEvaluator evaluator = sv_evaluator_for(document, &params);
    g_autoptr(GPtrArray) products =
        sv_evaluator_produce(&evaluator, &(SvRequest){.node = group, .goal = SV_GOAL_SCALING}, 1, false);
    return ((const SvProduct *)products->pdata[0])->scaling;
}

SvAffine sv_document_world_transform(const SvDocument *document, SvNodeId id, double time)
{
    g_autoptr(GPtrArray) path = sv_tree_path(document->root, id);
    SvAffine transform = sv_affine_identity();
    for (guint i = 0; i < path->len; i++) {
        const SvAffine own = sv_node_transform(path->pdata[i], time);
        const SvAffine inner = i + 1 < path->len ? sv_document_inner_transform(document, path->pdata[i], time)
                                                 : sv_affine_identity();
        transform = sv_affine_multiply(&transform, &own);
        transform = sv_affine_multiply(&transform, &inner);
    }
    return transform;
}
