#include "app/sketch/effect.h"

#include "model/edit.h"
#include "model/faces/attachment.h"
#include "model/tree.h"

static SvBounds bound_leaf(const SvLeaf *leaf, const SvAffine *to_node)
{
    const SvAffine way = sv_affine_multiply(to_node, &leaf->to_world);
    return sv_affine_bounds(&way, leaf->surface->bounds);
}

/* The solid that lies most nearly over or under the node, and its bounds in the node's space. 0 for none. */
static SvNodeId find_nearest_solid(const SvScene *scene, SvNodeId id, const SvAffine *to_node,
                                   SvBounds *found)
{
    SvBounds own = {0};
    for (size_t i = 0; i < scene->leaf_count; i++)
        if (scene->leaves[i].source == id)
            own = bound_leaf(&scene->leaves[i], to_node);
    SvNodeId nearest = 0;
    double least = INFINITY;
    for (const SvLeaf *leaf = scene->leaves; leaf < scene->leaves + scene->leaf_count; leaf++) {
        const SvBounds bounds = bound_leaf(leaf, to_node);
        const SvVec3 gap = sv_vec3_max(sv_vec3(0, 0, 0), sv_vec3_max(sv_vec3_sub(bounds.min, own.max),
                                                                     sv_vec3_sub(own.min, bounds.max)));
        const double distance = 1e6 * hypot(gap.x, gap.y) + gap.z;
        if (leaf->source != id && !leaf->cutter && !leaf->half_space && distance < least) {
            least = distance;
            nearest = leaf->source;
            *found = bounds;
        }
    }
    return nearest;
}

bool sv_edit_set_effect(SvDocument *draft, SvNodeId id, SvFeatureEffect effect, SvCanvas *canvas)
{
    const double time = sv_session_get_time(sv_canvas_get_session(canvas));
    SvAffine to_node = sv_tree_world_transform(draft->root, id, time);
    SvNode *node = sv_edit_node(draft, id);
    SvNodeId host = 0;
    SvBounds bounds;
    if (node->attachment && sv_tree_find(draft->root, node->attachment->face.node)) {
        host = node->attachment->face.node;
        node->shape.inward = effect == SV_FEATURE_CUTS;
    } else if (effect == SV_FEATURE_ADDS) {
        host = sv_tree_parent(draft->root, id, NULL)->children[0]->id;
    } else if (sv_affine_invert(&to_node, &to_node) &&
               (host = find_nearest_solid(sv_canvas_get_scene(canvas), id, &to_node, &bounds))) {
        node->shape.inward = sv_bounds_centre(bounds).z < 0;
    }
    return sv_tree_feature_effect(draft->root, id) == effect ||
           (host && sv_edit_set_feature(draft, id, host, effect, time));
}
