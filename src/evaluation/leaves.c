#include "evaluation/leaves.h"

#include "base/error.h"
#include "evaluation/fuser.h"
#include "geometry/surface/bodies.h"
#include "model/default-colour.h"
#include "model/spline.h"

void sv_flattening_add_note(const SvFlattening *flattening, const SvNode *node, const char *cause,
                            bool is_fault)
{
    if (flattening->notes)
        sv_notes_add(flattening->notes, node, cause, is_fault);
    else
        sv_task_remark(flattening->task, node, cause, is_fault);
}

bool sv_flattening_add_surface(const SvFlattening *flattening, const SvNode *node,
                               const SvFlatContext *context, SvSlot slot, const SvPiece *piece)
{
    const SvSurface *surface = piece->surface;
    SvLeaf leaf = {
        .surface = surface,
        .to_world = context->to_world,
        .rule = piece->rule,
        .colour = *context->colour,
        .painted = context->painted && surface && surface->colours,
        .tolerance = flattening->evaluator->tolerance,
        .source = node->id,
        .deformed = node->steps != NULL,
        .repeat = piece->repeat,
        .correction = context->in_correction,
    };
    if (flattening->evaluator->tolerance > 0)
        return sv_scene_builder_add_leaf(flattening->builder, slot, &leaf, sv_vec3(0, 0, 0));
    leaf.error = surface ? sv_vec3_add(context->error, sv_affine_extent(&context->to_world, surface->error))
                         : context->error;
    return sv_scene_builder_add_leaf(flattening->builder, slot, &leaf, context->part_error);
}

static bool add_piece(const SvFlattening *flattening, const SvNode *node, const SvFlatContext *context,
                      SvSlot slot, const SvPiece *piece)
{
    if (piece->surface) {
        sv_surface_ref(piece->surface);
        return sv_flattening_add_surface(flattening, node, context, slot, piece);
    }
    SvFlatContext inner = *context;
    inner.in_correction = true;
    return sv_flattening_add_pieces(flattening, node, &inner, slot, &g_array_index(piece->inner, SvPiece, 0),
                                    piece->inner->len);
}

/* The pieces at the end that all unite, or all cut, make one
 * group. */
bool sv_flattening_add_pieces(const SvFlattening *flattening, const SvNode *node,
                              const SvFlatContext *context, SvSlot slot, const SvPiece *pieces, size_t count)
{
    if (count == 1)
        return add_piece(flattening, node, context, slot, pieces);
    const bool unites = pieces[count - 1].operation == SV_PIECE_UNITE;
    size_t first = count - 1;
    while (first > 1 && (pieces[first - 1].operation == SV_PIECE_UNITE) == unites)
        first--;

    const SvOpenGroup group = sv_scene_builder_open(flattening->builder, slot,
                                                    unites ? SV_OPERATOR_UNION : SV_OPERATOR_INTERSECTION);
    bool filled = sv_flattening_add_pieces(flattening, node, context, group.slot, pieces, first);
    for (size_t i = first; i < count; i++) {
        const bool subtracts = pieces[i].operation == SV_PIECE_SUBTRACT;
        const bool added = add_piece(flattening, node, context,
                                     subtracts ? sv_slot_negated(group.slot) : group.slot, &pieces[i]);
        filled = unites ? filled || added : filled && (added || subtracts);
    }
    return sv_scene_builder_close(flattening->builder, &group, filled);
}

/* NULL when making it is put off. The few triangles that an edit changes are not worth a second pass; those
 * of a model that was just read are better prepared in parallel. */
static SvSurface *find_surface(SvFlattening *flattening, SvMesh *mesh)
{
    enum {
        MOST_TRIANGLES_AT_ONCE = 5000
    };
    SvSurface *surface = sv_mesh_find_surface(mesh);
    if (surface)
        return surface;
    if (flattening->prepared_triangles < MOST_TRIANGLES_AT_ONCE) {
        flattening->prepared_triangles += mesh->triangle_count;
        return sv_mesh_get_surface(mesh);
    }
    g_hash_table_add(flattening->put_off, mesh);
    return NULL;
}

void sv_flattening_prepare_put_off(const SvFlattening *flattening)
{
    g_autoptr(GPtrArray) meshes = g_ptr_array_new();
    GHashTableIter next;
    g_hash_table_iter_init(&next, flattening->put_off);
    for (gpointer mesh; g_hash_table_iter_next(&next, &mesh, NULL); g_hash_table_iter_remove(&next))
        g_ptr_array_add(meshes, mesh);
    sv_prepare_surfaces(meshes, flattening->params->progress);
}

bool sv_flattening_make_fusions(const SvFlattening *flattening, const SvNode *node)
{
    g_autofree char *fault = sv_evaluator_fuse(flattening->evaluator, node);
    if (fault)
        sv_flattening_add_note(flattening, node, fault, true);
    return !fault;
}

bool sv_flattening_add_history(const SvFlattening *flattening, const SvNode *node,
                               const SvFlatContext *context, SvSlot slot)
{
    const SvSceneParams *params = flattening->params;
    const SvRule rule = params->override_rule ? params->rule : node->rule;
    if (sv_steps_longest_plain_run(node->steps) > SV_MAX_PLAIN_STEPS) {
        g_autofree char *cause = g_strdup_printf(
            _("more than %d steps overlap in time, or follow one with the intersect rule and none with a "
              "static rule"),
            SV_MAX_PLAIN_STEPS);
        sv_flattening_add_note(flattening, node, cause, true);
        return false;
    }
    const double scale = cbrt(fabs(sv_affine_determinant(&context->to_world)));
    const SvPieceParams piece_params = {params->time, rule, params->override_rule,
                                        scale > 0 ? params->pixel_size / scale : 0, params->progress};
    g_autoptr(GArray) pieces = sv_replay_pieces(node, &piece_params);
    return pieces && pieces->len > 0 &&
           sv_flattening_add_pieces(flattening, node, context, slot, (const SvPiece *)pieces->data,
                                    pieces->len);
}

/* A union that counts as one part. Each operand of the outermost unions is a part, so there it goes under an
 * intersection of its own. Its operands go into the slot that is returned, and `part` is to be closed. */
static SvSlot open_one_part(SvSceneBuilder *builder, SvSlot slot, SvOpenGroup *part)
{
    *part = sv_scene_builder_open(builder, slot,
                                  sv_scene_builder_is_outermost(builder, slot) ? SV_OPERATOR_INTERSECTION
                                                                               : SV_OPERATOR_UNION);
    return sv_scene_builder_open(builder, part->slot, SV_OPERATOR_UNION).slot;
}

bool sv_flattening_shows_mesh_colours(const SvFlatContext *context)
{
    return !context->fixed_colour && (context->lent_colour || sv_colour_is_only_opacity(*context->colour));
}

SvFlatContext sv_flattening_enter_material(const SvFlatContext *outer, SvRgba material, SvColour *storage)
{
    SvFlatContext context = *outer;
    context.painted = true;
    if (material != SV_NO_RGBA) {
        *storage = sv_colour_unpack(material);
        storage->alpha = fmin(storage->alpha, outer->colour->alpha);
        context.colour = storage;
    }
    return context;
}

static bool add_whole(SvFlattening *flattening, const SvNode *node, const SvFlatContext *context, SvSlot slot,
                      SvMesh *mesh, SvRule rule)
{
    const SvPiece whole = {.surface = find_surface(flattening, mesh), .rule = rule};
    return whole.surface && sv_flattening_add_surface(flattening, node, context, slot, &whole);
}

static bool add_bodies(SvFlattening *flattening, const SvNode *node, const SvFlatContext *context,
                       SvSlot slot, SvRule rule)
{
    const GPtrArray *bodies = sv_mesh_get_bodies(node->mesh);
    SvOpenGroup part;
    const SvSlot inner = open_one_part(flattening->builder, slot, &part);
    bool filled = false;
    for (guint i = 0; i < bodies->len; i++) {
        const SvColouredBody *body = bodies->pdata[i];
        SvColour colour;
        const SvFlatContext own = sv_flattening_enter_material(context, body->colour, &colour);
        filled |= add_whole(flattening, node, &own, inner, body->mesh, rule);
    }
    return sv_scene_builder_close(flattening->builder, &part, filled);
}

bool sv_flattening_add_leaf(SvFlattening *flattening, const SvNode *node, const SvFlatContext *context,
                            SvSlot slot)
{
    const SvSceneParams *params = flattening->params;
    const SvRule rule = params->override_rule ? params->rule : node->rule;
    if (node->kind == SV_NODE_HALF_SPACE)
        return sv_flattening_add_surface(flattening, node, context, slot, &(SvPiece){.rule = rule});
    if (!node->mesh)
        return false;

    const bool is_plain = !node->steps && !sv_node_is_spline(node);
    SvColour colour;
    SvFlatContext own = *context;
    if (node->mesh->colours && node->mesh->triangle_count > 0 && sv_flattening_shows_mesh_colours(context)) {
        if (is_plain && (rule == SV_RULE_NONZERO || rule == SV_RULE_POSITIVE) &&
            sv_mesh_get_bodies(node->mesh)->len > 1)
            return add_bodies(flattening, node, context, slot, rule);
        own = sv_flattening_enter_material(context, sv_mesh_main_colour(node->mesh), &colour);
    }
    if (is_plain)
        return add_whole(flattening, node, &own, slot, node->mesh, rule);
    sv_flattening_make_fusions(flattening, node);
    return sv_flattening_add_history(flattening, node, &own, slot);
}

bool sv_flattening_add_mesh(const SvFlattening *flattening, const SvNode *node, const SvFlatContext *context,
                            SvSlot slot, const SvMesh *mesh)
{
    return sv_flattening_add_surface(
        flattening, node, context, slot,
        &(SvPiece){.surface = sv_mesh_get_surface(mesh), .rule = SV_RULE_NONZERO});
}

bool sv_flattening_add_meshes(const SvFlattening *flattening, const SvNode *node,
                              const SvFlatContext *context, SvSlot slot, const GPtrArray *meshes)
{
    SvSceneBuilder *builder = flattening->builder;
    SvOpenGroup part;
    const SvSlot pieces = open_one_part(builder, slot, &part);
    bool filled = false;
    for (guint i = 0; i < meshes->len; i++)
        filled |= sv_flattening_add_mesh(flattening, node, context, pieces, meshes->pdata[i]);
    return sv_scene_builder_close(builder, &part, filled);
}
