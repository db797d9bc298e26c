#include "evaluation/flattening.h"

#include "base/error.h"
#include "evaluation/extrusions.h"
#include "evaluation/leaves.h"
#include "evaluation/regions.h"
#include "geometry/surface/bodies.h"
#include "model/default-colour.h"
#include "model/kinds/split.h"
#include "model/steps/fuse/fused.h"

static const SvColour highlight_colour = {0.95, 0.30, 0.35, 1};
static const SvColour ghost_colour = {0.62, 0.65, 0.70, 1};
static const SvSlab display_slab = {.bottom = -0.5, .height = 1};

static bool add_subtree(SvFlattening *flattening, const SvNode *node, const SvFlatContext *outer,
                        SvSlot slot);

/* Takes over the reference to `product`. */
static void keep_product(SvFlattening *flattening, const SvNode *node, SvProduct *product)
{
    g_hash_table_insert(flattening->products, (gpointer)node, product);
    if (flattening->notes)
        sv_notes_add_remarks(flattening->notes, flattening->evaluator, node, product,
                             flattening->making_ghosts);
    else
        sv_task_take_remarks(flattening->task, product);
}

static void release_product(gpointer product)
{
    if (product)
        sv_product_unref(product);
}

/* NULL when it has yet to be made. A node has one place in the tree, and so one request. */
static const SvProduct *find_product(SvFlattening *flattening, SvRequest request)
{
    if (!flattening->products)
        flattening->products = g_hash_table_new_full(NULL, NULL, NULL, release_product);
    gpointer known;
    if (g_hash_table_lookup_extended(flattening->products, request.node, NULL, &known))
        return known;
    SvProduct *product = sv_evaluator_recall(flattening->evaluator, &request);
    if (product) {
        keep_product(flattening, request.node, product);
    } else {
        g_hash_table_insert(flattening->products, (gpointer)request.node, NULL);
        g_array_append_val(flattening->missing, request);
    }
    return product;
}

static void make_missing_products(SvFlattening *flattening)
{
    const SvRequest *requests = (const SvRequest *)flattening->missing->data;
    g_autoptr(GPtrArray) products =
        sv_evaluator_produce(flattening->evaluator, requests, flattening->missing->len, true);
    for (guint i = 0; i < products->len; i++)
        keep_product(flattening, requests[i].node, g_atomic_rc_box_acquire(products->pdata[i]));
    g_array_set_size(flattening->missing, 0);
}

/* Within an extrusion, a transform acts in the plane alone. */
static void apply(SvFlatContext *context, const SvAffine *transform)
{
    SvAffine in_plane;
    if (context->slab.extruded) {
        in_plane = sv_affine_in_plane(transform);
        transform = &in_plane;
    }
    context->to_world = sv_affine_multiply(&context->to_world, transform);
}

static void add_error(const SvFlattening *flattening, SvFlatContext *context, SvVec3 error, SvSlot slot)
{
    if (context->alone || !(error.x + error.y + error.z > 0))
        return;
    SvVec3 *sum =
        sv_scene_builder_is_outermost(flattening->builder, slot) ? &context->part_error : &context->error;
    *sum = sv_vec3_add(*sum, sv_affine_extent(&context->to_world, error));
}

/* The context of the node's own space. */
static SvFlatContext enter(const SvFlattening *flattening, const SvNode *node, const SvFlatContext *outer,
                           SvSlot slot)
{
    SvFlatContext context = *outer;
    add_error(flattening, &context, node->error, slot);
    const SvAffine transform = sv_node_transform(node, flattening->params->time);
    apply(&context, &transform);
    if (node->has_colour && !outer->fixed_colour) {
        context.colour = &node->colour;
        context.lent_colour = false;
    }
    return context;
}

static bool is_live(const SvNode *operation)
{
    return operation->kind == SV_NODE_RESIZE || sv_node_has_edges(operation) ||
           (operation->kind == SV_NODE_EXTRUSION && sv_extrusion_is_straight(&operation->shape));
}

/* Goes on from an operation's space to that of its children. */
static void enter_operation(SvFlattening *flattening, const SvNode *node, SvFlatContext *context, SvSlot slot)
{
    const SvShape *shape = &node->shape;
    if (node->kind == SV_NODE_RESIZE) {
        const SvProduct *fit = find_product(flattening, (SvRequest){.node = node, .goal = SV_GOAL_SCALING});
        if (fit) {
            add_error(flattening, context, fit->scaling_error, slot);
            apply(context, &fit->scaling);
        }
    } else if (node->kind == SV_NODE_EXTRUSION && is_live(node)) {
        context->slab = (SvSlab){shape->centred ? -shape->height / 2 : 0, shape->height, true};
    } else if (sv_node_kind(node)->gives != sv_node_kind(node)->takes) {
        context->slab = display_slab;
    }
}

/* The context of one copy of a pattern's children. It is `context` itself, or is made in `storage`. */
static const SvFlatContext *enter_copy(const SvNode *node, int index, const SvFlatContext *context,
                                       SvFlatContext *storage)
{
    if (sv_node_kind(node)->family != SV_FAMILY_PATTERN)
        return context;
    const SvAffine transform = sv_node_copy_transform(node, index);
    *storage = *context;
    apply(storage, &transform);
    return storage;
}

/* For the leaves that a group makes itself. Without a colour of its own, it has that of its first operand,
 * which may be kept in `storage`. */
static void take_first_colour(const SvNode *group, SvFlatContext *context, SvColour *storage)
{
    const SvNode *first = group;
    while (!first->has_colour && first->child_count > 0)
        first = first->children[0];
    if (first->has_colour && !context->fixed_colour)
        context->colour = &first->colour;
    if (first->mesh && sv_flattening_shows_mesh_colours(context))
        *context = sv_flattening_enter_material(context, sv_mesh_main_colour(first->mesh), storage);
}

static bool add_fused_group(const SvFlattening *flattening, const SvNode *group, const SvFlatContext *context,
                            SvSlot slot)
{
    SvColour colour;
    SvFlatContext own = *context;
    take_first_colour(group, &own, &colour);
    return sv_flattening_add_history(flattening, group, &own, slot);
}

/* What the children of one copy of a group go into. In a split that is a union, clipped to the half. The clip
 * comes first, since the last leaf of an intersection gives it its colour. */
typedef struct {
    SvSlot slot;
    SvOpenGroup half;
} Copy;

static Copy open_copy(const SvFlattening *flattening, const SvNode *node, int index,
                      const SvFlatContext *context, SvSlot slot)
{
    if (node->kind != SV_NODE_SPLIT)
        return (Copy){.slot = slot};
    const SvOpenGroup half = sv_scene_builder_open(flattening->builder, slot, SV_OPERATOR_INTERSECTION);
    const SvAffine clip = sv_split_copy_clip(&node->shape, index);
    SvFlatContext placed = *context;
    placed.to_world = sv_affine_multiply(&context->to_world, &clip);
    sv_flattening_add_surface(flattening, node, &placed, half.slot, &(SvPiece){0});
    return (Copy){sv_scene_builder_open(flattening->builder, half.slot, SV_OPERATOR_UNION).slot, half};
}

/* A half is taken back when nothing was added after its clip. Returns `filled`. */
static bool close_copy(const SvFlattening *flattening, const SvNode *node, const Copy *copy, bool filled)
{
    return node->kind == SV_NODE_SPLIT ? sv_scene_builder_close(flattening->builder, &copy->half, filled)
                                       : filled;
}

static bool add_union(SvFlattening *flattening, const SvNode *node, const SvFlatContext *context, SvSlot slot)
{
    const SvOpenGroup group = sv_scene_builder_open(flattening->builder, slot, SV_OPERATOR_UNION);
    bool filled = false;
    for (int copy = 0; copy < sv_node_copy_count(node) && !sv_scene_builder_is_full(flattening->builder);
         copy++) {
        SvFlatContext storage;
        const SvFlatContext *inner = enter_copy(node, copy, context, &storage);
        const Copy open = open_copy(flattening, node, copy, inner, group.slot);
        bool added = false;
        for (size_t i = 0; i < node->child_count; i++)
            if (sv_node_is_operand(node->children[i]))
                added |= add_subtree(flattening, node->children[i], inner, open.slot);
        filled |= close_copy(flattening, node, &open, added);
        if (!filled)
            break;
    }
    return sv_scene_builder_close(flattening->builder, &group, filled);
}

/* Finds the first colour that the material of a subtree has. */
static bool find_colour(const SvNode *node, SvColour *colour)
{
    if (!sv_node_is_operand(node))
        return false;
    const SvRgba of_mesh = node->mesh ? sv_mesh_main_colour(node->mesh) : SV_NO_RGBA;
    if (node->has_colour && !sv_colour_is_only_opacity(node->colour)) {
        *colour = node->colour;
        return true;
    }
    if (of_mesh != SV_NO_RGBA)
        *colour = sv_colour_unpack(of_mesh);
    bool is_found = of_mesh != SV_NO_RGBA;
    for (size_t i = 0; i < node->child_count && !is_found; i++) {
        is_found = find_colour(node->children[i], colour);
        if (node->kind == SV_NODE_DIFFERENCE && sv_node_is_operand(node->children[i]))
            break;
    }
    return is_found;
}

/* The last leaf of an intersection gives it its colour. So where only some operands have one, the others come
 * first, and are lent one in case that is translucent. */
static bool add_intersection(SvFlattening *flattening, const SvNode *node, const SvFlatContext *context,
                             SvSlot slot)
{
    SvColour lent, own;
    const bool lends = sv_flattening_shows_mesh_colours(context) && find_colour(node, &lent);
    SvFlatContext borrowing = *context;
    if (lends) {
        lent.alpha = fmin(lent.alpha, context->colour->alpha);
        borrowing.colour = &lent;
        borrowing.lent_colour = true;
    }

    const SvOpenGroup group = sv_scene_builder_open(flattening->builder, slot, SV_OPERATOR_INTERSECTION);
    bool filled = true;
    for (size_t i = 0; i < node->child_count; i++)
        if (sv_node_is_operand(node->children[i]) && !(lends && find_colour(node->children[i], &own)))
            filled &= add_subtree(flattening, node->children[i], &borrowing, group.slot);
    for (size_t i = 0; lends && i < node->child_count; i++)
        if (find_colour(node->children[i], &own))
            filled &= add_subtree(flattening, node->children[i], context, group.slot);
    return sv_scene_builder_close(flattening->builder, &group, filled);
}

static bool add_difference(SvFlattening *flattening, const SvNode *node, const SvFlatContext *context,
                           SvSlot slot)
{
    const SvOpenGroup group = sv_scene_builder_open(flattening->builder, slot, SV_OPERATOR_INTERSECTION);
    bool filled = true, first = true;
    for (size_t i = 0; i < node->child_count; i++) {
        if (!sv_node_is_operand(node->children[i]))
            continue;
        if (first)
            filled = add_subtree(flattening, node->children[i], context, group.slot);
        else
            add_subtree(flattening, node->children[i], context, sv_slot_negated(group.slot));
        first = false;
    }
    return sv_scene_builder_close(flattening->builder, &group, filled);
}

static bool add_product(SvFlattening *flattening, const SvNode *node, SvFlatContext *context, SvSlot slot)
{
    SvRequest request = {.node = node, .goal = SV_GOAL_MESHES};
    if (context->slab.extruded || sv_node_dimension(node) == SV_DIMENSION_FLAT) {
        if (!(context->slab.height > 0))
            return false;
        request = (SvRequest){node, SV_GOAL_SLAB, context->slab.height};
        const SvAffine lift = sv_affine_translation(sv_vec3(0, 0, context->slab.bottom));
        context->to_world = sv_affine_multiply(&context->to_world, &lift);
    }
    const SvProduct *product = find_product(flattening, request);
    if (!product || product->meshes->len == 0)
        return false;
    return product->meshes->len == 1
               ? sv_flattening_add_mesh(flattening, node, context, slot, product->meshes->pdata[0])
               : sv_flattening_add_meshes(flattening, node, context, slot, product->meshes);
}

/* Its solids stay live, and keep their colours and their faces' names. */
static bool add_shell(SvFlattening *flattening, const SvNode *node, SvFlatContext *context, SvSlot slot)
{
    const SvProduct *wall = find_product(flattening, (SvRequest){.node = node, .goal = SV_GOAL_WALL});
    context->alone = false;
    const SvOpenGroup group = sv_scene_builder_open(flattening->builder, slot, SV_OPERATOR_INTERSECTION);
    bool filled = wall && (wall->is_cavity ||
                           sv_flattening_add_meshes(flattening, node, context, group.slot, wall->meshes));
    filled &= add_union(flattening, node, context, group.slot);
    if (filled && wall->is_cavity)
        sv_flattening_add_meshes(flattening, node, context, sv_slot_negated(group.slot), wall->meshes);
    return sv_scene_builder_close(flattening->builder, &group, filled);
}

/* Adds the operands with the first `count` cutters and fillers. Those at the end that are alike make one
 * group. */
static bool add_blends(SvFlattening *flattening, const SvNode *node, const SvFlatContext *context,
                       SvSlot slot, const SvProduct *blends, guint count)
{
    if (count == 0)
        return add_union(flattening, node, context, slot);
    const bool *cuts = (const bool *)blends->cuts->data;
    guint first = count - 1;
    while (first > 0 && cuts[first - 1] == cuts[first])
        first--;

    const SvOpenGroup group = sv_scene_builder_open(
        flattening->builder, slot, cuts[first] ? SV_OPERATOR_INTERSECTION : SV_OPERATOR_UNION);
    const bool filled = add_blends(flattening, node, context, group.slot, blends, first);
    SvFlatContext own = *context;
    SvColour colour;
    take_first_colour(node, &own, &colour);
    for (guint i = first; i < count; i++)
        sv_flattening_add_surface(
            flattening, node, &own, cuts[i] ? sv_slot_negated(group.slot) : group.slot,
            &(SvPiece){.surface = sv_mesh_get_surface(blends->meshes->pdata[i]), .rule = SV_RULE_POSITIVE});
    return sv_scene_builder_close(flattening->builder, &group, filled);
}

static bool add_fillet(SvFlattening *flattening, const SvNode *node, SvFlatContext *context, SvSlot slot)
{
    const SvProduct *blends = find_product(flattening, (SvRequest){.node = node, .goal = SV_GOAL_BLENDS});
    context->alone = false;
    return add_blends(flattening, node, context, slot, blends, blends ? blends->meshes->len : 0);
}

/* The node is in its own space, to which `context` leads. */
static bool add_contents(SvFlattening *flattening, const SvNode *node, SvFlatContext *context, SvSlot slot)
{
    const SvKind *kind = sv_node_kind(node);
    if (context->slab.extruded && kind->gives == SV_DIMENSION_SOLID) {
        sv_flattening_add_note(flattening, node, _("a solid among flat shapes is left out"), false);
        return false;
    }
    if (sv_group_is_fused_at(node, flattening->params->time) && sv_flattening_make_fusions(flattening, node))
        return add_fused_group(flattening, node, context, slot);
    if (node->edges)
        return add_fillet(flattening, node, context, slot);
    if (node->kind == SV_NODE_SHELL)
        return add_shell(flattening, node, context, slot);
    if (kind->family == SV_FAMILY_FLAT || kind->family == SV_FAMILY_SWEPT ||
        (kind->family == SV_FAMILY_OPERATION && !is_live(node)))
        return add_product(flattening, node, context, slot);
    if (sv_node_is_leaf(node))
        return sv_flattening_add_leaf(flattening, node, context, slot);
    if (kind->family == SV_FAMILY_OPERATION)
        enter_operation(flattening, node, context, slot);

    const SvNode *operand = NULL;
    size_t operand_count = 0;
    for (size_t i = 0; i < node->child_count && operand_count < 2; i++)
        if (sv_node_is_operand(node->children[i])) {
            operand = node->children[i];
            operand_count++;
        }
    if (operand_count == 0)
        return false;
    if (operand_count == 1 && sv_node_kind(node)->family != SV_FAMILY_PATTERN)
        return add_subtree(flattening, operand, context, slot);

    context->alone = false;
    if (node->kind == SV_NODE_DIFFERENCE)
        return add_difference(flattening, node, context, slot);
    if (node->kind == SV_NODE_INTERSECTION)
        return add_intersection(flattening, node, context, slot);
    return add_union(flattening, node, context, slot);
}

/* Returns false, having added nothing, when the subtree is empty. */
static bool add_subtree(SvFlattening *flattening, const SvNode *node, const SvFlatContext *outer, SvSlot slot)
{
    SvFlatContext context = enter(flattening, node, outer, slot);
    return add_contents(flattening, node, &context, slot);
}

/* Adds the chosen subtrees at or below `node`, whatever operators lie above them; or, when making ghosts, the
 * ghosts that are within them. */
static bool add_chosen(SvFlattening *flattening, const SvNode *node, const SvFlatContext *outer, SvSlot slot,
                       bool within)
{
    const bool is_chosen = flattening->chosen && g_hash_table_contains(flattening->chosen, &node->id);
    bool filled = false;
    if (!flattening->making_ghosts) {
        if (is_chosen)
            return add_subtree(flattening, node, outer, slot);
    } else if (within && node->hidden) {
        return false;
    } else if (within && node->role != SV_ROLE_SOLID) {
        SvFlatContext ghostly = *outer;
        ghostly.colour = node->role == SV_ROLE_GHOST ? &ghost_colour : &highlight_colour;
        ghostly.fixed_colour = true;
        filled = add_subtree(flattening, node, &ghostly, slot);
    }
    if (node->child_count == 0)
        return filled;

    SvFlatContext context = enter(flattening, node, outer, slot);
    if (sv_node_kind(node)->family == SV_FAMILY_OPERATION)
        enter_operation(flattening, node, &context, slot);
    for (int copy = 0; copy < sv_node_copy_count(node) && !sv_scene_builder_is_full(flattening->builder);
         copy++) {
        SvFlatContext storage;
        const SvFlatContext *inner = enter_copy(node, copy, &context, &storage);
        const Copy open = open_copy(flattening, node, copy, inner, slot);
        bool added = false;
        for (size_t i = 0; i < node->child_count; i++)
            added |= add_chosen(flattening, node->children[i], inner, open.slot, within || is_chosen);
        filled |= close_copy(flattening, node, &open, added);
        if (!filled)
            break;
    }
    return filled;
}

static SvScene *run_pass(SvFlattening *flattening, const SvNode *root)
{
    const bool whole = !flattening->making_ghosts && !flattening->chosen;
    const SvColour default_colour = sv_scene_default_colour();
    SvFlatContext context = {
        .to_world = sv_affine_identity(), .slab = display_slab, .colour = &default_colour, .alone = whole};
    flattening->builder = sv_scene_builder_new();
    if (flattening->pieces) {
        if (flattening->pieces->len > 0)
            sv_flattening_add_pieces(flattening, root, &context, SV_ROOT_SLOT,
                                     (const SvPiece *)flattening->pieces->data, flattening->pieces->len);
    } else if (flattening->in_own_space) {
        add_contents(flattening, root, &context, SV_ROOT_SLOT);
    } else if (whole) {
        add_subtree(flattening, root, &context, SV_ROOT_SLOT);
    } else {
        const SvOpenGroup group = sv_scene_builder_open(flattening->builder, SV_ROOT_SLOT, SV_OPERATOR_UNION);
        sv_scene_builder_close(flattening->builder, &group,
                               add_chosen(flattening, root, &context, group.slot, !flattening->chosen));
    }
    return sv_scene_builder_finish(flattening->builder);
}

static SvScene *flatten(SvFlattening flattening, const SvNode *root)
{
    g_autoptr(GArray) missing = g_array_new(false, false, sizeof(SvRequest));
    g_autoptr(GHashTable) put_off = g_hash_table_new(NULL, NULL);
    flattening.missing = missing;
    flattening.put_off = put_off;
    SvScene *scene = run_pass(&flattening, root);
    while (missing->len > 0 || g_hash_table_size(put_off) > 0) {
        sv_flattening_prepare_put_off(&flattening);
        make_missing_products(&flattening);
        if (sv_progress_is_cancelled(flattening.params->progress))
            break;
        sv_scene_unref(scene);
        scene = run_pass(&flattening, root);
    }
    g_clear_pointer(&flattening.products, g_hash_table_unref);
    return scene;
}

SvScene *sv_flatten(SvEvaluator *evaluator, const SvNode *root, bool ghosts, SvNotes *notes)
{
    const SvSceneParams *params = evaluator->params;
    g_autoptr(GHashTable) chosen = params->only_count > 0 ? g_hash_table_new(g_int_hash, g_int_equal) : NULL;
    for (size_t i = 0; i < params->only_count; i++)
        g_hash_table_add(chosen, (gpointer)&params->only[i]);
    return flatten((SvFlattening){evaluator, params, ghosts, chosen, .notes = notes}, root);
}

SvScene *sv_flatten_for_task(const SvTask *task)
{
    SvSceneParams params = *task->evaluator->params;
    params.pixel_size = 0; /* a product does not follow the view */
    return flatten((SvFlattening){task->evaluator, &params, .task = task, .in_own_space = true}, task->node);
}

SvScene *sv_flatten_alone(SvEvaluator *evaluator, const SvNode *node, const GArray *pieces, SvNotes *notes)
{
    return flatten(
        (SvFlattening){evaluator, evaluator->params, .notes = notes, .in_own_space = true, .pieces = pieces},
        node);
}
