#include "interaction/splitting.h"

#include "evaluation/evaluation.h"
#include "interaction/drag.h"
#include "model/edit.h"
#include "model/excerpt.h"
#include "model/kinds/split.h"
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

/* Those of the first half that the scene has of the split, and of the last. A clip's bounds are those of its
 * half. */
static void bound_halves(const SvScene *scene, const SvNode *split, SvBounds halves[2])
{
    halves[0] = halves[1] = sv_bounds_empty();
    int found = 0;
    for (size_t i = 0; i < scene->leaf_count && found < sv_node_copy_count(split); i++)
        if (scene->leaves[i].source == split->id)
            halves[found++] = scene->nodes[scene->leaves[i].node].bounds;
    if (found == 1)
        halves[1] = halves[0];
}

/* The split's plane in the world, whose normal is as long as makes the offset the split's distance. */
static SvSection plane_in_world(const SvNode *split, const SvAffine *to_world)
{
    SvAffine to_split = sv_affine_identity();
    sv_affine_invert(to_world, &to_split);
    const SvVec3 normal = sv_affine_normal(&to_split, sv_vec3_unit(split->shape.axis));
    return (SvSection){.normal = normal,
                       .offset =
                           split->shape.split.distance + sv_vec3_dot(normal, sv_affine_column(to_world, 3))};
}

SvSplitHandles sv_split_handles(const SvDocument *document, SvNodeId id, double time, const SvScene *scene,
                                const SvCamera *camera)
{
    SvSplitHandles handles = {0};
    const SvNode *split = sv_tree_find(document->root, id);
    const SvAffine to_world = sv_tree_world_transform(document->root, id, time);
    SvBounds halves[2];
    bound_halves(scene, split, halves);
    const SvSection plane = plane_in_world(split, &to_world);
    if (!sv_bounds_is_empty(halves[0]) &&
        sv_handle_for_section(&plane, halves[0], camera, handles.corners, handles.arrows))
        handles.arrows[handles.count++].axis = SV_SPLIT_PLANE_AXIS;

    for (int axis = 0; axis < 3 && sv_split_has_upper_half(&split->shape) && !sv_bounds_is_empty(halves[1]);
         axis++) {
        const SvVec3 along = sv_affine_column(&to_world, axis);
        SvHandle *arrow = &handles.arrows[handles.count];
        handles.count +=
            sv_handle_for_axis(sv_bounds_centre(halves[1]), sv_vec3_unit(along), axis, camera, arrow);
        arrow->readings[0] = split->shape.step.at[axis] * sv_vec3_length(along);
    }
    return handles;
}

void sv_edit_drag_split(SvDocument *draft, SvNodeId id, double time, const SvHandle *arrow, double distance)
{
    const SvAffine to_world = sv_tree_world_transform(draft->root, id, time);
    SvNode *split = sv_edit_node(draft, id);
    if (arrow->axis == SV_SPLIT_PLANE_AXIS) {
        const double change = distance * sv_vec3_length(plane_in_world(split, &to_world).normal);
        split->shape.split.distance = sv_tidy_number(split->shape.split.distance + change);
    } else {
        double *shift = &split->shape.step.at[arrow->axis];
        *shift = sv_tidy_number(*shift + distance / sv_vec3_length(sv_affine_column(&to_world, arrow->axis)));
    }
}
