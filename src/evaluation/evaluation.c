#include "evaluation/evaluation.h"

#include "model/replay.h"
#include "model/spline.h"
#include "scene/scene-builder.h"

static const SvColour highlight_colour = {0.95, 0.30, 0.35, 1};
static const SvColour ghost_colour = {0.62, 0.65, 0.70, 1};

typedef struct {
    SvSceneBuilder *builder;
    const SvSceneParams *params;
    double tolerance;
    bool making_ghosts; /* the chosen subtrees are those with a role, not those of the parameters */
    GHashTable *chosen; /* SvSceneParams.only, as a set */
} Flattening;

/* What a node takes over from those above it. */
typedef struct {
    SvAffine to_world;
    SvVec3 error, part_error;
    const SvColour *colour;
    bool fixed_colour; /* a ghost has one colour throughout */
    bool alone;        /* nothing lies outside the node, so its error moves everything alike */
} Context;

static bool add_subtree(Flattening *flattening, const SvNode *node, const Context *outer, SvSlot slot);

static Context enter(const Flattening *flattening, const SvNode *node, const Context *outer, SvSlot slot)
{
    Context context = *outer;
    const SvAffine transform = sv_node_transform(node, flattening->params->time);
    context.to_world = sv_affine_multiply(&outer->to_world, &transform);
    if (node->has_colour && !outer->fixed_colour)
        context.colour = &node->colour;
    if (!outer->alone && node->error.x + node->error.y + node->error.z > 0) {
        SvVec3 *error =
            sv_scene_builder_is_outermost(flattening->builder, slot) ? &context.part_error : &context.error;
        *error = sv_vec3_add(*error, sv_affine_extent(&outer->to_world, node->error));
    }
    return context;
}

/* The context of one copy of a pattern's children. It is `context` itself, or is made in `storage`. */
static const Context *enter_copy(const SvNode *node, int index, const Context *context, Context *storage)
{
    if (sv_node_kind(node)->family != SV_FAMILY_PATTERN)
        return context;
    const SvAffine transform = sv_node_copy_transform(node, index);
    *storage = *context;
    storage->to_world = sv_affine_multiply(&context->to_world, &transform);
    return storage;
}

/* Takes over the reference to the piece's surface. */
static bool add_surface(const Flattening *flattening, const SvNode *node, const Context *context, SvSlot slot,
                        const SvPiece *piece)
{
    const SvSurface *surface = piece->surface;
    SvLeaf leaf = {
        .surface = surface,
        .to_world = context->to_world,
        .rule = piece->rule,
        .colour = *context->colour,
        .tolerance = flattening->tolerance,
        .source = node->id,
        .deformed = node->steps != NULL,
        .repeat = piece->repeat,
    };
    if (flattening->tolerance > 0)
        return sv_scene_builder_add_leaf(flattening->builder, slot, &leaf, sv_vec3(0, 0, 0));
    leaf.error = surface ? sv_vec3_add(context->error, sv_affine_extent(&context->to_world, surface->error))
                         : context->error;
    return sv_scene_builder_add_leaf(flattening->builder, slot, &leaf, context->part_error);
}

/* Adds the solid that the first `count` pieces make. */
static bool add_pieces(const Flattening *flattening, const SvNode *node, const Context *context, SvSlot slot,
                       const SvPiece *pieces, size_t count)
{
    const SvPiece *last = &pieces[count - 1];
    sv_surface_ref(last->surface);
    if (count == 1)
        return add_surface(flattening, node, context, slot, last);

    const bool unites = last->operation == SV_PIECE_UNITE, subtracts = last->operation == SV_PIECE_SUBTRACT;
    const SvOpenGroup group = sv_scene_builder_open(flattening->builder, slot,
                                                    unites ? SV_OPERATOR_UNION : SV_OPERATOR_INTERSECTION);
    const bool before = add_pieces(flattening, node, context, group.slot, pieces, count - 1);
    const bool piece =
        add_surface(flattening, node, context, subtracts ? sv_slot_negated(group.slot) : group.slot, last);
    return sv_scene_builder_close(flattening->builder, &group,
                                  unites ? before || piece : before && (piece || subtracts));
}

static bool add_leaf(const Flattening *flattening, const SvNode *node, const Context *context, SvSlot slot)
{
    const SvSceneParams *params = flattening->params;
    const SvRule rule = params->override_rule ? params->rule : node->rule;
    if (node->kind == SV_NODE_HALF_SPACE)
        return add_surface(flattening, node, context, slot, &(SvPiece){.rule = rule});
    if (!node->mesh)
        return false;
    if (!node->steps && !sv_node_is_spline(node))
        return add_surface(flattening, node, context, slot,
                           &(SvPiece){.surface = sv_mesh_get_surface(node->mesh), .rule = rule});

    const double scale = cbrt(fabs(sv_affine_determinant(&context->to_world)));
    const SvPieceParams piece_params = {params->time, rule, params->override_rule,
                                        scale > 0 ? params->pixel_size / scale : 0};
    g_autoptr(GArray) pieces = sv_replay_pieces(node, &piece_params);
    return pieces->len > 0 &&
           add_pieces(flattening, node, context, slot, (const SvPiece *)pieces->data, pieces->len);
}

static bool add_union(Flattening *flattening, const SvNode *node, const Context *context, SvSlot slot)
{
    const SvOpenGroup group = sv_scene_builder_open(flattening->builder, slot, SV_OPERATOR_UNION);
    bool filled = false;
    for (int copy = 0; copy < sv_node_copy_count(node) && !sv_scene_builder_is_full(flattening->builder);
         copy++) {
        Context storage;
        const Context *inner = enter_copy(node, copy, context, &storage);
        for (size_t i = 0; i < node->child_count; i++)
            if (sv_node_is_operand(node->children[i]))
                filled |= add_subtree(flattening, node->children[i], inner, group.slot);
        if (!filled)
            break;
    }
    return sv_scene_builder_close(flattening->builder, &group, filled);
}

static bool add_intersection(Flattening *flattening, const SvNode *node, const Context *context, SvSlot slot)
{
    const SvOpenGroup group = sv_scene_builder_open(flattening->builder, slot, SV_OPERATOR_INTERSECTION);
    bool filled = true, first = true;
    for (size_t i = 0; i < node->child_count; i++) {
        if (!sv_node_is_operand(node->children[i]))
            continue;
        if (first || node->kind == SV_NODE_INTERSECTION)
            filled &= add_subtree(flattening, node->children[i], context, group.slot);
        else
            add_subtree(flattening, node->children[i], context, sv_slot_negated(group.slot));
        first = false;
    }
    return sv_scene_builder_close(flattening->builder, &group, filled);
}

static bool has_ghosts(const SvNode *node)
{
    bool found = node->role != SV_ROLE_SOLID;
    for (size_t i = 0; i < node->child_count && !found; i++)
        found = has_ghosts(node->children[i]);
    return found && !node->hidden;
}

/* Returns false, having added nothing, when the subtree is empty. */
static bool add_subtree(Flattening *flattening, const SvNode *node, const Context *outer, SvSlot slot)
{
    Context context = enter(flattening, node, outer, slot);
    if (sv_node_is_leaf(node))
        return add_leaf(flattening, node, &context, slot);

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
        return add_subtree(flattening, operand, &context, slot);

    context.alone = false;
    if (node->kind == SV_NODE_INTERSECTION || node->kind == SV_NODE_DIFFERENCE)
        return add_intersection(flattening, node, &context, slot);
    return add_union(flattening, node, &context, slot);
}

/* Adds the chosen subtrees at or below `node`, whatever operators lie above them; or, when making ghosts, the
 * ghosts that are within them. */
static bool add_chosen(Flattening *flattening, const SvNode *node, const Context *outer, SvSlot slot,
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
        Context ghostly = *outer;
        ghostly.colour = node->role == SV_ROLE_GHOST ? &ghost_colour : &highlight_colour;
        ghostly.fixed_colour = true;
        filled = add_subtree(flattening, node, &ghostly, slot);
    }
    if (node->child_count == 0)
        return filled;

    const Context context = enter(flattening, node, outer, slot);
    for (int copy = 0; copy < sv_node_copy_count(node) && !sv_scene_builder_is_full(flattening->builder);
         copy++) {
        Context storage;
        const Context *inner = enter_copy(node, copy, &context, &storage);
        for (size_t i = 0; i < node->child_count; i++)
            filled |= add_chosen(flattening, node->children[i], inner, slot, within || is_chosen);
        if (!filled)
            break;
    }
    return filled;
}

static SvScene *flatten(Flattening flattening, const SvNode *root)
{
    const bool whole = !flattening.making_ghosts && !flattening.chosen;
    const SvColour default_colour = sv_scene_default_colour();
    const Context context = {.to_world = sv_affine_identity(), .colour = &default_colour, .alone = whole};
    flattening.builder = sv_scene_builder_new();
    if (whole) {
        add_subtree(&flattening, root, &context, SV_ROOT_SLOT);
    } else {
        const SvOpenGroup group = sv_scene_builder_open(flattening.builder, SV_ROOT_SLOT, SV_OPERATOR_UNION);
        sv_scene_builder_close(flattening.builder, &group,
                               add_chosen(&flattening, root, &context, group.slot, !flattening.chosen));
    }
    return sv_scene_builder_finish(flattening.builder);
}

SvScene *sv_scene_new(const SvDocument *document, const SvSceneParams *params)
{
    const SvSceneParams at_the_end = {.time = INFINITY};
    Flattening flattening = {.params = params ? params : &at_the_end, .tolerance = document->tolerance};

    g_autoptr(GHashTable) chosen =
        flattening.params->only_count > 0 ? g_hash_table_new(g_int_hash, g_int_equal) : NULL;
    for (size_t i = 0; i < flattening.params->only_count; i++)
        g_hash_table_add(chosen, (gpointer)&flattening.params->only[i]);
    flattening.chosen = chosen;

    SvScene *scene = flatten(flattening, document->root);
    if (has_ghosts(document->root)) {
        flattening.making_ghosts = true;
        scene->ghosts = flatten(flattening, document->root);
        if (scene->ghosts->leaf_count == 0)
            g_clear_pointer(&scene->ghosts, sv_scene_unref);
    }
    return scene;
}
