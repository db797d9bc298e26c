#include "interaction/grip.h"

#include "evaluation/evaluation.h"
#include "evaluation/spaces.h"
#include "model/edit.h"
#include "model/faces/attachment.h"
#include "model/placement.h"
#include "model/tree.h"

#define SAME 1e-12

/* Lists the selected nodes below `node`, and appends each to `holder` in its place in the world. */
static void gather(SvGrip *grip, const SvNode *node, const SvAffine *outer, GHashTable *selected,
                   SvNode *holder)
{
    const SvAffine own = sv_node_transform(node, grip->time),
                   copy = sv_document_inner_transform(grip->document, node, grip->time);
    const SvAffine placed = sv_affine_multiply(outer, &own), inner = sv_affine_multiply(&placed, &copy);
    if (!isnormal(sv_affine_determinant(&inner)))
        return;
    for (size_t i = 0; i < node->child_count; i++) {
        const SvNode *child = node->children[i];
        if (sv_id_set_contains(selected, child->id)) {
            g_array_append_val(grip->ids, child->id);
            const SvAffine frame = sv_node_frame(child), space = sv_affine_multiply(&inner, &frame);
            g_array_append_val(grip->parents, space);
            SvNode *carrier = sv_node_new(SV_NODE_UNION), *shown = sv_node_copy(child);
            shown->hidden = false;
            shown->role = SV_ROLE_SOLID;
            sv_node_set_attachment(shown, NULL);
            carrier->matrix = space;
            sv_node_append(carrier, shown);
            sv_node_append(holder, carrier);
        } else if (child->child_count > 0) {
            gather(grip, child, &inner, selected, holder);
        }
    }
}

/* Whether the node's dimensions say all about its shape. A hole's width is that of its screw. */
static bool is_plain_primitive(const SvNode *node)
{
    return sv_node_kind(node)->family == SV_FAMILY_PRIMITIVE && node->kind != SV_NODE_HOLE && !node->steps &&
           !node->track && sv_affine_is_identity(&node->matrix);
}

static int count_round_axes(const SvNode *node)
{
    return is_plain_primitive(node) ? sv_node_kind(node)->round_axes : 0;
}

static void take_frame(SvGrip *grip, const SvNode *carrier)
{
    const SvNode *node = carrier->children[0];
    const SvPlacement placement = sv_node_placement(node, grip->time);
    const SvAffine rotation = sv_affine_rotation(placement.rotation);
    const SvAffine turned = sv_affine_multiply(&carrier->matrix, &rotation);
    grip->origin = sv_affine_point(&carrier->matrix, placement.translation);
    grip->axes[0] = sv_vec3_unit(sv_affine_column(&turned, 0));
    grip->axes[2] = sv_vec3_unit(sv_vec3_cross(grip->axes[0], sv_affine_column(&turned, 1)));
    grip->axes[1] = sv_vec3_cross(grip->axes[2], grip->axes[0]);
    grip->round_axes = grip->ids->len == 1 ? count_round_axes(node) : 0;
    grip->radius = (node->shape.radius > 0 ? node->shape.radius : node->shape.second_radius) *
                   fabs(placement.scale.x) * sv_vec3_length(sv_affine_column(&turned, 0));
}

/* A half-space has no bounds, so a selection of only that is gripped at its origin. */
static void measure_box(SvGrip *grip, const SvNode *holder)
{
    const SvAffine frame = sv_grip_frame(grip);
    SvAffine to_frame;
    sv_affine_invert(&frame, &to_frame);
    SvBounds box = sv_bounds_empty();
    for (size_t i = 0; i < grip->scene->leaf_count; i++) {
        const SvLeaf *leaf = &grip->scene->leaves[i];
        const SvAffine placed = sv_affine_multiply(&to_frame, &leaf->to_world);
        if (!leaf->cutter)
            box = sv_bounds_unite(box, sv_affine_bounds(&placed, leaf->surface->bounds));
    }
    /* An intersection is smaller than its leaves. */
    const SvBounds common = sv_bounds_intersect(box, sv_affine_bounds(&to_frame, grip->scene->bounds));
    const bool endless =
        holder->child_count == 1 && holder->children[0]->children[0]->kind == SV_NODE_HALF_SPACE;
    grip->box = endless || sv_bounds_is_empty(common) ? (SvBounds){0} : common;
}

SvGrip *sv_grip_new(const SvDocument *document, const SvNodeId *ids, size_t count, double time)
{
    if (count == 0)
        return NULL;
    g_autoptr(SvGrip) grip = g_atomic_rc_box_new0(SvGrip);
    grip->document = sv_document_ref(document);
    grip->time = time;
    grip->ids = g_array_new(FALSE, FALSE, sizeof(SvNodeId));
    grip->parents = g_array_new(FALSE, FALSE, sizeof(SvAffine));

    g_autoptr(GHashTable) selected = sv_id_set_new(ids, count);
    g_autoptr(SvDocument) alone = sv_document_new();
    sv_document_set_cache(alone, document->cache);
    const SvAffine identity = sv_affine_identity();
    gather(grip, document->root, &identity, selected, alone->root);
    if (grip->ids->len == 0)
        return NULL;

    size_t last = grip->ids->len - 1;
    while (last > 0 && g_array_index(grip->ids, SvNodeId, last) != ids[count - 1])
        last--;
    take_frame(grip, alone->root->children[last]);
    grip->scene = sv_scene_new(alone, &(SvSceneParams){.time = time});
    measure_box(grip, alone->root);
    return g_steal_pointer(&grip);
}

SvGrip *sv_grip_ref(const SvGrip *grip)
{
    return g_atomic_rc_box_acquire((SvGrip *)grip);
}

static void clear_grip(gpointer data)
{
    SvGrip *grip = data;
    g_clear_pointer(&grip->scene, sv_scene_unref);
    g_array_unref(grip->parents);
    g_array_unref(grip->ids);
    sv_document_unref(grip->document);
}

void sv_grip_unref(SvGrip *grip)
{
    g_atomic_rc_box_release_full(grip, clear_grip);
}

SvAffine sv_grip_frame(const SvGrip *grip)
{
    SvAffine frame = sv_affine_translation(grip->origin);
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            frame.m[row][column] = grip->axes[column].at[row];
    return frame;
}

SvVec3 sv_grip_centre(const SvGrip *grip)
{
    const SvAffine frame = sv_grip_frame(grip);
    return sv_affine_point(&frame, sv_bounds_centre(grip->box));
}

/* Finds the scale that gives `wanted` under the placement's rotation, without a change of sign. */
static bool fit_scale(SvPlacement *placement, const SvAffine *wanted)
{
    const SvAffine rotation = sv_affine_rotation(placement->rotation);
    for (int axis = 0; axis < 3; axis++) {
        const SvVec3 along = sv_affine_column(&rotation, axis), column = sv_affine_column(wanted, axis);
        const double scale = sv_vec3_dot(along, column), ratio = scale / placement->scale.at[axis];
        if (!(ratio > 0) || sv_vec3_distance(sv_vec3_scale(along, scale), column) > SAME * fabs(scale))
            return false;
        if (fabs(ratio - 1) > 1e-14)
            placement->scale.at[axis] = scale;
    }
    return true;
}

/* Changes as few of the numbers that the user typed as it can. */
static bool fit_placement(SvPlacement *placement, const SvAffine *wanted, double degrees)
{
    static const SvVec3 turns[] = {{{0, 0, 1}},  {{0, 1, 0}},  {{1, 0, 0}},
                                   {{0, 0, -1}}, {{0, -1, 0}}, {{-1, 0, 0}}};
    for (size_t i = 0; i < G_N_ELEMENTS(turns); i++) {
        SvPlacement trial = *placement;
        trial.translation = sv_affine_column(wanted, 3);
        trial.rotation = sv_vec3_add_scaled(trial.rotation, turns[i], degrees);
        if (fit_scale(&trial, wanted)) {
            *placement = trial;
            return true;
        }
    }
    return sv_placement_from_affine(wanted, placement);
}

/* Moves what it can of a primitive's stretch out of its scale and into its dimensions. */
static void resize_primitive(SvNode *node, SvVec3 old_scale, SvVec3 *scale)
{
    SvShape *shape = &node->shape;
    const SvVec3 factors = sv_vec3(scale->x / old_scale.x, scale->y / old_scale.y, scale->z / old_scale.z);
    const int round_axes = count_round_axes(node);
    for (int axis = 0; axis < 3; axis++)
        if (!(factors.at[axis] > 0) || (axis < round_axes && fabs(factors.at[axis] / factors.x - 1) > SAME))
            return;
    for (int axis = 0; axis < 3; axis++)
        shape->size.at[axis] = sv_tidy_number(shape->size.at[axis] * factors.at[axis]);
    shape->radius = sv_tidy_number(shape->radius * factors.x);
    shape->second_radius = sv_tidy_number(shape->second_radius * factors.x);
    shape->height = sv_tidy_number(shape->height * factors.z);
    *scale = old_scale;
    sv_node_tessellate(node);
}

static void carry_node(SvNode *node, double time, const SvAffine *motion, double degrees)
{
    const SvPlacement old = sv_node_placement(node, time);
    const SvAffine before = sv_placement_to_affine(&old), wanted = sv_affine_multiply(motion, &before);
    SvPlacement placement = old;
    if (!fit_placement(&placement, &wanted, degrees)) {
        /* Only the matrix can hold a shear, and it has no keys. */
        if (!node->track)
            sv_node_carry_in_frame(node, motion);
        return;
    }
    if (is_plain_primitive(node) && !sv_vec3_equal(placement.scale, old.scale))
        resize_primitive(node, old.scale, &placement.scale);
    sv_node_set_placement(node, time,
                          &(SvPlacement){sv_tidy_vector(placement.translation),
                                         sv_tidy_vector(placement.rotation),
                                         sv_tidy_vector(placement.scale)});
}

SvDocument *sv_grip_carry(const SvGrip *grip, const SvAffine *motion, double degrees)
{
    SvDocument *draft = sv_document_copy(grip->document);
    g_autoptr(GPtrArray) nodes = sv_edit_nodes(draft, (const SvNodeId *)grip->ids->data, grip->ids->len);
    for (guint i = 0; i < nodes->len; i++) {
        const SvAffine *parent = &g_array_index(grip->parents, SvAffine, i);
        SvAffine to_parent;
        if (!sv_affine_invert(parent, &to_parent))
            continue;
        const SvAffine moved = sv_affine_multiply(motion, parent),
                       local = sv_affine_multiply(&to_parent, &moved);
        carry_node(nodes->pdata[i], grip->time, &local, degrees);
        sv_node_take_nearest_anchors(nodes->pdata[i]);
    }
    return draft;
}
