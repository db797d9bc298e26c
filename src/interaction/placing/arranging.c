#include "interaction/placing/arranging.h"

#include "base/error.h"
#include "evaluation/attachments.h"
#include "geometry/plane.h"
#include "interaction/grip.h"
#include "interaction/placing/followers.h"
#include "model/faces/attachment.h"
#include "model/tree.h"
#include "solid/solid.h"

static SvBounds add_points(SvBounds bounds, const SvVec3 *points, size_t count, const SvAffine *map)
{
    for (size_t i = 0; i < count; i++)
        bounds = sv_bounds_add(bounds, sv_affine_point(map, points[i]));
    return bounds;
}

static bool is_plain_union(const SvScene *scene)
{
    for (size_t i = 0; i < scene->node_count; i++)
        if (scene->nodes[i].operation == SV_OPERATOR_INTERSECTION ||
            (scene->nodes[i].operation == SV_OPERATOR_LEAF && scene->leaves[scene->nodes[i].leaf].deformed))
            return false;
    return true;
}

static bool measure_scene(const SvScene *scene, const SvAffine *turn, SvBounds *bounds, GError **error)
{
    *bounds = sv_bounds_empty();
    if (is_plain_union(scene)) {
        for (const SvLeaf *leaf = scene->leaves; leaf < scene->leaves + scene->leaf_count; leaf++) {
            const SvAffine map = sv_affine_multiply(turn, &leaf->to_world);
            *bounds = add_points(*bounds, leaf->surface->vertices, leaf->surface->vertex_count, &map);
        }
        return true;
    }
    g_autoptr(SvSolid) solid = sv_solid_new(scene, &(SvSolidParams){.precision = SV_SOLID_DOUBLE}, error);
    if (solid)
        *bounds = add_points(*bounds, solid->mesh->vertices, solid->mesh->vertex_count, turn);
    return solid != NULL;
}

/* The tight bounds of the selection, were it turned. A half-space counts as its origin. */
static bool measure(const SvSelection *selection, bool with_followers, const SvAffine *turn, SvBounds *bounds,
                    GError **error)
{
    g_autoptr(GArray) ids =
        sv_tree_with_followers(selection->document->root, selection->ids, selection->count);
    g_autoptr(SvGrip) grip = sv_grip_new(selection->document, (const SvNodeId *)ids->data,
                                         with_followers ? ids->len : selection->count, selection->time);
    *bounds = sv_bounds_empty();
    if (grip && grip->scene->leaf_count == 1 && grip->scene->leaves[0].half_space)
        *bounds = add_points(*bounds, &grip->origin, 1, turn);
    else if (grip && !measure_scene(grip->scene, turn, bounds, error))
        return false;
    if (!sv_bounds_is_empty(*bounds))
        return true;
    g_set_error_literal(error, SV_ERROR, SV_ERROR_FAILED,
                        _("Something that is selected is empty, and so has no place"));
    return false;
}

SvDocument *sv_arrange_carry(const SvSelection *selection, const SvAffine *motion)
{
    g_autoptr(GArray) ids = sv_tree_leaders(selection->document->root, selection->ids, selection->count);
    g_autoptr(SvGrip) grip =
        sv_grip_new(selection->document, (const SvNodeId *)ids->data, ids->len, selection->time);
    return grip ? sv_grip_carry(grip, motion, 0) : sv_document_copy(selection->document);
}

static SvVec3 shift_between(SvBounds from, SvBounds to, const SvAlignment alignments[3])
{
    SvVec3 shift = {0};
    for (int axis = 0; axis < 3; axis++) {
        const double low = to.min.at[axis] - from.min.at[axis], high = to.max.at[axis] - from.max.at[axis];
        const double shifts[] = {[SV_ALIGN_NONE] = 0,
                                 [SV_ALIGN_LOW] = low,
                                 [SV_ALIGN_MIDDLE] = (low + high) / 2,
                                 [SV_ALIGN_HIGH] = high};
        shift.at[axis] = shifts[alignments[axis]];
    }
    return shift;
}

/* Each is measured after those before it have moved, since it may be attached to one of them. Followers
 * do not count among several, as they may be the very ones that are to move. */
SvDocument *sv_arrange_align(const SvSelection *selection, const SvAlignment alignments[3], GError **error)
{
    const SvAffine identity = sv_affine_identity();
    g_autoptr(GPtrArray) nodes =
        sv_tree_outermost(selection->document->root, selection->ids, selection->count);
    g_autoptr(SvDocument) document = sv_document_ref(selection->document);
    SvBounds target = {0}, own;
    for (guint i = 0; i < nodes->len; i++) {
        const SvSelection one = {document, selection->time, &((const SvNode *)nodes->pdata[i])->id, 1};
        if (!measure(&one, nodes->len == 1, &identity, &own, error))
            return NULL;
        if (i == 0 && nodes->len > 1) {
            target = own;
            continue;
        }
        const SvAffine shift = sv_affine_translation(shift_between(own, target, alignments));
        g_autoptr(SvDocument) moved = sv_arrange_carry(&one, &shift);
        sv_document_unref(document);
        document = sv_document_follow_faces(moved, &(SvSceneParams){.time = selection->time});
    }
    return g_steal_pointer(&document);
}

/* Seen from above, its middle stays where it was. */
static SvDocument *turn_and_drop(const SvSelection *selection, const SvAffine *turn, GError **error)
{
    static const SvAlignment upright[3] = {SV_ALIGN_MIDDLE, SV_ALIGN_MIDDLE, SV_ALIGN_LOW};
    const SvAffine identity = sv_affine_identity();
    SvBounds before, turned;
    if (!measure(selection, true, &identity, &before, error))
        return NULL;
    turned = before;
    if (!sv_affine_is_identity(turn) && !measure(selection, true, turn, &turned, error))
        return NULL;
    before.min.z = 0;
    const SvAffine shift = sv_affine_translation(shift_between(turned, before, upright));
    const SvAffine motion = sv_affine_multiply(&shift, turn);
    return sv_arrange_carry(selection, &motion);
}

SvDocument *sv_arrange_drop(const SvSelection *selection, GError **error)
{
    const SvAffine identity = sv_affine_identity();
    return turn_and_drop(selection, &identity, error);
}

static SvAffine turn_down(SvVec3 normal)
{
    const double sine = hypot(normal.x, normal.y);
    return sv_affine_rotation_about(sine > 0 ? sv_vec3(-normal.y, normal.x, 0) : sv_vec3(1, 0, 0),
                                    atan2(sine, -normal.z) * 180 / G_PI);
}

/* The way down to the leaf, or to the one that it is attached to in the end. */
static GPtrArray *path_to_host(const SvNode *root, SvNodeId leaf)
{
    GPtrArray *path = sv_tree_path(root, leaf);
    for (guint i = 1; i < path->len; i++) {
        const SvNode *node = path->pdata[i];
        if (node->attachment && node->attachment->state == SV_ATTACHMENT_HELD &&
            sv_tree_find(root, node->attachment->face.node)) {
            g_ptr_array_unref(path);
            return path_to_host(root, node->attachment->face.node);
        }
    }
    return path;
}

SvDocument *sv_arrange_lay_flat(const SvSelection *selection, SvNodeId leaf, SvVec3 normal, GError **error)
{
    g_autoptr(SvDocument) document =
        sv_document_follow_faces(selection->document, &(SvSceneParams){.time = selection->time});
    g_autoptr(GPtrArray) path = path_to_host(document->root, leaf);
    g_autoptr(GHashTable) chosen = sv_id_set_new(selection->ids, selection->count);
    SvSelection part = {document, selection->time, .count = 0};
    for (guint i = 1; i < path->len && ((const SvNode *)path->pdata[i - 1])->kind == SV_NODE_UNION; i++) {
        const SvNode *node = path->pdata[i];
        if (sv_id_set_contains(chosen, node->id))
            part = (SvSelection){document, selection->time, selection->ids, selection->count};
        else if (i == 1)
            part = (SvSelection){document, selection->time, &node->id, 1};
    }
    const SvAffine turn = turn_down(normal);
    return turn_and_drop(&part, &turn, error);
}
