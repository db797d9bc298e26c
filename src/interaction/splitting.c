#include "interaction/splitting.h"

#include "evaluation/evaluation.h"
#include "interaction/drag.h"
#include "model/edit.h"
#include "model/excerpt.h"
#include "model/placement.h"
#include "model/tree.h"

static SvBounds bound_contents(const SvDocument *document, SvNodeId id, double time)
{
    g_autoptr(SvDocument) alone = sv_document_new_of_node(document, sv_tree_find(document->root, id));
    g_autoptr(SvScene) scene = sv_scene_new(alone, &(SvSceneParams){.time = time});
    return sv_bounds_is_empty(scene->bounds) ? (SvBounds){sv_vec3(-10, -10, -10), sv_vec3(10, 10, 10)}
                                             : scene->bounds;
}

static SvPlane plane_within(SvPlane plane, const SvAffine *to_world)
{
    const SvVec3 normal = sv_affine_normal(to_world, plane.normal);
    const double length = sv_vec3_length(normal);
    return length > 0 ? (SvPlane){sv_vec3_unit(normal),
                                  -sv_plane_height(plane, sv_affine_column(to_world, 3)) / length}
                      : plane;
}

SvNodeId sv_edit_split(SvDocument *draft, const SvNodeId *ids, size_t count, const SvPlane *plane,
                       double time)
{
    const SvNodeId id = sv_edit_wrap(draft, ids, count, SV_NODE_UNION, time);
    if (!id)
        return 0;
    const SvBounds bounds = bound_contents(draft, id, time);
    const SvAffine to_world = sv_tree_world_transform(draft->root, id, time);
    SvPlane own = plane_within(plane ? *plane : (SvPlane){sv_vec3(0, 0, 1), 0}, &to_world);
    if (!plane)
        own = sv_plane_through(sv_bounds_centre(bounds), own.normal);

    SvNode *split = sv_edit_node(draft, id);
    sv_node_set_operator(split, SV_NODE_SPLIT);
    split->shape.axis = sv_tidy_vector(own.normal);
    split->shape.split.distance = sv_tidy_number(own.offset);
    const double gap = sv_grid_step(sv_bounds_diagonal(bounds) / 100);
    split->shape.step = sv_tidy_vector(sv_vec3_scale(own.normal, gap));
    return id;
}
