#include "interaction/sculpting/gesture.h"

#include "interaction/sculpting/seam-finder.h"
#include "model/edit.h"
#include "model/steps/fuse/fuse-edit.h"
#include "model/steps/fuse/fuse-replay.h"
#include "model/steps/fuse/fused.h"
#include "model/steps/step-edit.h"
#include "model/tree.h"

/* Smoothing joins another solid only if their seam is within this share of the radius. */
#define JOINING_REACH 0.5

enum {
    PULL_SAMPLES = 12
};

struct SvGesture {
    SvDocument *document;
    SvScene *scene;
    SvStepSite site;

    bool has_begun, has_fuse;
    GHashTable *examined; /* a set of SvVec3: points of the stroke */
    GArray *partners;     /* SvNodeId: the leaves whose seams with the site's the stroke has reached */

    /* Where the step goes: at the site, or after the fuse that the gesture has made. */
    SvDocument *base;
    SvNode *node;
    size_t index;
    SvAffine to_group; /* from the site's leaf, if there are partners */

    GArray *parts;      /* SvStep, as at the site */
    SvNode *with_parts; /* `node` with the first `placed_count` of them; may be NULL */
    size_t placed_count;
};

SvStep sv_gesture_step_new(SvStepKind kind)
{
    SvStep step = sv_step_new(kind);
    step.rule = SV_STEP_POSITIVE;
    step.fair = kind == SV_STEP_SMOOTH;
    return step;
}

SvGesture *sv_gesture_new(const SvDocument *document, const SvScene *scene, const SvStepSite *site)
{
    SvGesture *gesture = g_new(SvGesture, 1);
    *gesture =
        (SvGesture){.document = sv_document_ref(document),
                    .scene = scene ? sv_scene_ref(scene) : NULL,
                    .site = {NULL, sv_node_ref(site->leaf), site->index, site->to_world, site->to_leaf},
                    .examined = g_hash_table_new_full(sv_point_hash, sv_point_equal, g_free, NULL),
                    .parts = g_array_new(FALSE, FALSE, sizeof(SvStep)),
                    .partners = g_array_new(FALSE, FALSE, sizeof(SvNodeId)),
                    .base = sv_document_ref(document),
                    .node = sv_node_ref(site->leaf),
                    .index = site->index};
    g_array_set_clear_func(gesture->parts, (GDestroyNotify)sv_step_clear);
    return gesture;
}

void sv_gesture_free(SvGesture *gesture)
{
    sv_document_unref(gesture->document);
    g_clear_pointer(&gesture->scene, sv_scene_unref);
    sv_step_site_clear(&gesture->site);
    g_array_unref(gesture->partners);
    sv_document_unref(gesture->base);
    sv_node_unref(gesture->node);
    g_hash_table_unref(gesture->examined);
    g_array_unref(gesture->parts);
    g_clear_pointer(&gesture->with_parts, sv_node_unref);
    g_free(gesture);
}

/* Takes over `node`, which has a fuse at `index`. */
static void go_after_fuse(SvGesture *gesture, SvNode *node, size_t index)
{
    sv_node_unref(gesture->node);
    gesture->node = node;
    gesture->index = index + 1;
    gesture->has_fuse = true;
    g_clear_pointer(&gesture->with_parts, sv_node_unref);
}

static void fuse_leaf(SvGesture *gesture)
{
    if (gesture->has_fuse || sv_steps_count(gesture->node->steps) + 2 > SV_MAX_STEPS)
        return;
    g_auto(SvStep) fuse = sv_step_new_fuse(SV_SHARDS_DROPPED);
    SvNode *fused = sv_node_copy(gesture->node);
    sv_node_insert_step(fused, gesture->index, &fuse);
    go_after_fuse(gesture, fused, gesture->index);
}

/* How far down the path from the root to the site's leaf the other leaf's path keeps to it. Another copy of
 * the same leaf parts from it at a pattern. */
static guint parting_depth(const GPtrArray *own, const GPtrArray *other)
{
    guint depth = 0;
    while (depth + 1 < MIN(own->len, other->len) && own->pdata[depth + 1] == other->pdata[depth + 1])
        depth++;
    if (depth + 1 == own->len)
        while (depth > 0 && sv_node_copy_count(own->pdata[depth]) == 1)
            depth--;
    return depth;
}

/* The ids of what is to be fused: the lowest group that holds the site's leaf and its partners, or of a union
 * just the operands that do. */
static GArray *list_joined(const SvGesture *gesture, const GPtrArray *own, guint *top)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_ptr_array_add(paths, g_ptr_array_ref((GPtrArray *)own));
    *top = own->len;
    for (guint i = 0; i < gesture->partners->len; i++) {
        g_ptr_array_add(paths,
                        sv_tree_path(gesture->document->root, g_array_index(gesture->partners, SvNodeId, i)));
        *top = MIN(*top, parting_depth(own, paths->pdata[i + 1]));
    }
    g_autoptr(GArray) operands = g_array_new(FALSE, FALSE, sizeof(SvNodeId));
    for (guint i = 0; i < paths->len; i++)
        g_array_append_val(operands,
                           ((const SvNode *)((const GPtrArray *)paths->pdata[i])->pdata[*top + 1])->id);
    const SvNode *group = own->pdata[*top];
    GArray *ids = sv_tree_order(group, (const SvNodeId *)operands->data, operands->len);
    if (*top > 0 && (group->kind != SV_NODE_UNION || ids->len == group->child_count)) {
        g_array_set_size(ids, 0);
        g_array_append_val(ids, group->id);
    }
    return ids;
}

static void fuse_group(SvGesture *gesture)
{
    const SvNodeId leaf = gesture->site.leaf->id;
    g_autoptr(GPtrArray) path = sv_tree_path(gesture->document->root, leaf);
    guint top;
    g_autoptr(GArray) ids = list_joined(gesture, path, &top);
    g_autoptr(SvDocument) draft = sv_document_copy(gesture->document);
    const SvFusePlace place = sv_edit_fuse(draft, (const SvNodeId *)ids->data, ids->len, INFINITY);
    const SvAffine group_to_world = sv_tree_world_transform(draft->root, place.node, INFINITY);
    SvAffine to_group;
    if (!place.node || !sv_affine_invert(&group_to_world, &to_group))
        return;

    /* Under a pattern the group is known only at its first copy, so the stroke moves to the leaf's first too.
     */
    bool is_repeated = false;
    for (guint i = 0; i < top; i++)
        is_repeated |= sv_node_copy_count(path->pdata[i]) > 1;
    const SvAffine to_world =
        is_repeated ? sv_tree_world_transform(draft->root, leaf, INFINITY) : gesture->site.to_world;
    gesture->to_group = sv_affine_multiply(&to_group, &to_world);
    go_after_fuse(gesture, sv_node_ref(sv_tree_find(draft->root, place.node)), place.index);
    sv_document_unref(gesture->base);
    gesture->base = g_steal_pointer(&draft);
}

static bool is_in_group(const SvGesture *gesture)
{
    return gesture->node->id != gesture->site.leaf->id;
}

/* A half-space that is united, as a floor is, has no end to fuse. */
static bool may_join(const SvGesture *gesture, const SvLeaf *leaf)
{
    for (guint i = 0; i < gesture->partners->len; i++)
        if (g_array_index(gesture->partners, SvNodeId, i) == leaf->source)
            return false;
    const bool is_own =
        leaf->source == gesture->site.leaf->id && sv_affine_equal(&leaf->to_world, &gesture->site.to_world);
    return !is_own && !sv_leaf_is_auxiliary(leaf) &&
           !(leaf->half_space &&
             gesture->scene->nodes[gesture->scene->nodes[leaf->node].parent].operation == SV_OPERATOR_UNION);
}

/* A group is fused as its operands end, so only then can a gesture do it. */
static void find_partners(SvGesture *gesture, SvDeformedMesh *surface, SvBall ball)
{
    if (gesture->scene->leaf_count < 2 || gesture->site.index < sv_steps_count(gesture->site.leaf->steps))
        return;
    const guint known = gesture->partners->len;
    for (size_t i = 0; i < gesture->scene->leaf_count; i++) {
        const SvLeaf *leaf = &gesture->scene->leaves[i];
        if (may_join(gesture, leaf) &&
            sv_surface_crosses_leaf_in(surface, leaf, &gesture->site.to_leaf, ball) &&
            sv_tree_find(gesture->document->root, leaf->source))
            g_array_append_val(gesture->partners, leaf->source);
    }
    if (gesture->partners->len > known)
        fuse_group(gesture);
}

static int side_count(const SvBrush *brush)
{
    return brush->symmetry == SV_SYMMETRY_NONE ? 1 : SV_BRUSH_SIDES;
}

static SvVec3 position_at(SvDeformedMesh *surface, const SvBrush *brush, int side, SvVec3 rest)
{
    return sv_deformed_mesh_position(
        surface, sv_deformed_mesh_locate(surface, sv_brush_side(brush, surface, side, rest)));
}

static void examine_stroke(SvGesture *gesture, SvDeformedMesh *surface, const SvStep *step)
{
    for (guint i = 0; i < step->stroke->len; i++) {
        const SvVec3 *rest = &g_array_index(step->stroke, SvVec3, i);
        if (!g_hash_table_add(gesture->examined, g_memdup2(rest, sizeof *rest)))
            continue;
        for (int side = 0; side < side_count(&step->brush); side++) {
            const SvVec3 centre = position_at(surface, &step->brush, side, *rest);
            find_partners(gesture, surface, (SvBall){centre, JOINING_REACH * step->brush.radius});
            if (!gesture->has_fuse &&
                sv_surface_crosses_itself_in(surface, (SvBall){centre, step->brush.radius}))
                fuse_leaf(gesture);
        }
    }
}

/* Surface that is inside out would cancel what is pulled into it. */
static bool pull_is_cancelled(SvDeformedMesh *surface, const SvStep *step)
{
    for (int side = 0; side < side_count(&step->brush); side++) {
        const SvSymmetry mirror = side == 0 ? SV_SYMMETRY_NONE : step->brush.symmetry;
        const SvVec3 anchor = position_at(surface, &step->brush, side, step->anchor),
                     offset = sv_symmetry_direction(mirror, step->offset);
        const SvPull pull =
            sv_step_records_normal(step)
                ? sv_pull_curved(anchor, sv_vec3_unit(sv_symmetry_direction(mirror, step->normal)), offset)
                : sv_pull_straight(offset);
        for (int i = 1; i <= PULL_SAMPLES; i++)
            if (sv_surface_is_inside_out_at(
                    surface,
                    sv_vec3_add(anchor, sv_pull_displacement(&pull, anchor, (double)i / PULL_SAMPLES))))
                return true;
    }
    return false;
}

static void fuse_if_needed(SvGesture *gesture, SvDeformedMesh *surface, const SvStep *step)
{
    if (step->rule != SV_STEP_POSITIVE)
        return;
    if (!gesture->has_begun &&
        !(surface ? surface->is_solid_positive : sv_replay_is_positive(gesture->node, gesture->index)))
        fuse_leaf(gesture);
    gesture->has_begun = true;
    if (step->kind == SV_STEP_SMOOTH)
        examine_stroke(gesture, surface, step);
    else if (step->kind == SV_STEP_MAGNET && !gesture->has_fuse && pull_is_cancelled(surface, step))
        fuse_leaf(gesture);
}

/* The rest positions of a group are where its operands' surfaces end. */
static void move_into_group(const SvGesture *gesture, SvDeformedMesh *surface, SvStep *step)
{
    const double radius = step->brush.radius * cbrt(fabs(sv_affine_determinant(&gesture->to_group)));
    g_autoptr(GArray) rests = step->stroke;
    step->brush.radius = fmax(sv_round_to(radius, radius * 1e-5), SV_MIN_BRUSH_RADIUS);
    step->stroke = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    for (guint i = 0; i < rests->len; i++) {
        const SvVec3 position = position_at(surface, &step->brush, 0, g_array_index(rests, SvVec3, i));
        const SvVec3 rest = sv_vec3_round_to(sv_affine_point(&gesture->to_group, position), radius / 100);
        g_array_append_val(step->stroke, rest);
    }
}

/* Takes over `node`. */
static SvGestureDraft draft_with(const SvGesture *gesture, SvNode *node, size_t index)
{
    const SvGestureDraft draft = {sv_document_copy(gesture->base), sv_node_ref(node), index};
    sv_edit_replace(draft.draft, node->id, node);
    return draft;
}

static void insert_step(const SvGesture *gesture, SvDeformedMesh *surface, const SvStep *step, SvNode *node)
{
    g_auto(SvStep) placed = sv_step_copy(step);
    if (is_in_group(gesture))
        move_into_group(gesture, surface, &placed);
    sv_node_insert_step(node, gesture->index + gesture->placed_count, &placed);
}

SvGestureDraft sv_gesture_apply(SvGesture *gesture, SvDeformedMesh *surface, const SvStep *step)
{
    fuse_if_needed(gesture, surface, step);
    if (!gesture->with_parts) {
        gesture->with_parts = sv_node_copy(gesture->node);
        gesture->placed_count = 0;
    }
    for (; gesture->placed_count < gesture->parts->len; gesture->placed_count++)
        insert_step(gesture, surface, &g_array_index(gesture->parts, SvStep, gesture->placed_count),
                    gesture->with_parts);
    SvNode *node = sv_node_copy(gesture->with_parts);
    insert_step(gesture, surface, step, node);
    return draft_with(gesture, node, gesture->index + gesture->placed_count);
}

void sv_gesture_add_part(SvGesture *gesture, SvDeformedMesh *surface, const SvStep *part)
{
    fuse_if_needed(gesture, surface, part);
    const SvStep copy = sv_step_copy(part);
    g_array_append_val(gesture->parts, copy);
}

void sv_gesture_drop_parts(SvGesture *gesture)
{
    g_array_set_size(gesture->parts, 0);
    g_clear_pointer(&gesture->with_parts, sv_node_unref);
}

SvGestureDraft sv_gesture_amend(const SvGesture *gesture, const SvStep *step)
{
    SvNode *node = sv_node_copy(gesture->node);
    sv_node_replace_step(node, gesture->index - 1, step);
    return draft_with(gesture, node, gesture->index - 1);
}

void sv_gesture_draft_clear(SvGestureDraft *draft)
{
    sv_document_unref(draft->draft);
    sv_node_unref(draft->node);
}
