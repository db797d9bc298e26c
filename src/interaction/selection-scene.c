#include "interaction/selection-scene.h"

#include "model/edit.h"
#include "model/tree.h"

/* As shares of the diagonal of what is framed. */
#define FRAME_MARGIN 0.06
#define FRAME_THICKNESS 0.012

#define LONE_HALF_WIDTH 20 /* in millimetres, with nothing to frame */

static bool is_endless(const SvNode *node)
{
    if (node->kind == SV_NODE_DIFFERENCE && node->child_count > 0)
        return is_endless(node->children[0]);
    size_t endless = 0;
    for (size_t i = 0; i < node->child_count; i++)
        endless += is_endless(node->children[i]);
    return node->kind == SV_NODE_HALF_SPACE ||
           (endless > 0 && (node->kind != SV_NODE_INTERSECTION || endless == node->child_count));
}

static SvBounds solids_within(const SvScene *scene, const SvAffine *to_world)
{
    SvBounds bounds = sv_bounds_empty();
    SvAffine from_world = sv_affine_identity();
    sv_affine_invert(to_world, &from_world);
    for (size_t i = 0; i < scene->leaf_count; i++) {
        const SvLeaf *leaf = &scene->leaves[i];
        const SvAffine placed = sv_affine_multiply(&from_world, &leaf->to_world);
        if (!leaf->half_space && !leaf->cutter)
            bounds = sv_bounds_unite(bounds, sv_affine_bounds(&placed, leaf->surface->bounds));
    }
    return sv_bounds_is_empty(bounds)
               ? sv_bounds_grow((SvBounds){0}, sv_vec3(LONE_HALF_WIDTH, LONE_HALF_WIDTH, 0))
               : bounds;
}

/* It lies under the plane z = 0, and reaches `margin` past `around`. */
static SvNode *slab_new(SvBounds around, double margin, double thickness)
{
    const SvVec3 size = sv_bounds_size(around);
    SvNode *slab = sv_node_new(SV_NODE_BOX);
    slab->shape.centred = false;
    slab->shape.size = sv_vec3(size.x + 2 * margin, size.y + 2 * margin, thickness);
    slab->placement.translation = sv_vec3(around.min.x - margin, around.min.y - margin, -thickness);
    sv_node_tessellate(slab);
    return slab;
}

static void frame_half_spaces(SvDocument *draft, const SvNode *node, double time, const SvScene *shown)
{
    if (!is_endless(node))
        return;
    for (size_t i = 0; i < node->child_count; i++)
        frame_half_spaces(draft, node->children[i], time, shown);
    if (node->kind == SV_NODE_INTERSECTION)
        sv_edit_node(draft, node->id)->kind = SV_NODE_UNION;
    if (node->kind != SV_NODE_HALF_SPACE)
        return;

    const SvAffine to_world = sv_tree_world_transform(draft->root, node->id, time);
    const SvBounds around = solids_within(shown, &to_world);
    const double margin = FRAME_MARGIN * sv_bounds_diagonal(around);
    const double thickness = FRAME_THICKNESS * sv_bounds_diagonal(around);
    SvNode *frame = sv_edit_node(draft, node->id);
    frame->kind = SV_NODE_DIFFERENCE;
    sv_node_append(frame, slab_new(around, margin + thickness, thickness));
    sv_node_append(frame, slab_new(around, margin, thickness));
}

SvScene *sv_selection_scene_new(const SvDocument *document, const SvSceneParams *params, const SvScene *shown)
{
    g_autoptr(SvDocument) draft = sv_document_copy(document);
    g_autoptr(GPtrArray) nodes = sv_tree_outermost(document->root, params->only, params->only_count);
    for (guint i = 0; i < nodes->len; i++)
        frame_half_spaces(draft, nodes->pdata[i], params->time, shown);
    return sv_scene_new(draft, params);
}
