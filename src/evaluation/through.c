/* A ray runs down the hole's axis, and others down its side. Where they all leave the material at one depth,
 * the hole ends just there, flush. Where the far side is curved or slanted, it ends a little past the last of
 * them, but short of the next wall. A sketch goes as far as the bounds of the solids do. */
#include "evaluation/through.h"

#include "evaluation/flattening.h"
#include "model/kinds/hole.h"
#include "model/parameters/driver.h"
#include "model/placement.h"
#include "scene/ray.h"

enum {
    SIDE_RAYS = 12
};

typedef struct {
    SvEvaluator evaluator;
    GHashTable *depths; /* double *, by the hole's id */
} Fitting;

/* Along one ray, in the hole's own lengths. */
typedef struct {
    double exit;       /* 0 when it meets nothing */
    double next_entry; /* INFINITY when there is none */
} Passage;

/* What is gone through. */
typedef struct {
    const SvScene *scene;
    SvCaster *caster;
} Stock;

static bool is_through_sketch(const SvNode *node)
{
    return node->kind == SV_NODE_EXTRUDED_SKETCH && node->shape.endless;
}

/* Such a sketch counts as a hole here. */
static bool goes_through(const SvNode *node)
{
    return is_through_sketch(node) ||
           (node->kind == SV_NODE_HOLE && !sv_hole_is_blind(&node->shape) && !node->steps);
}

/* Whether it is such a hole, or only unites and repeats one among other things. */
static bool holds_through_hole(const SvNode *node)
{
    bool found = goes_through(node);
    for (size_t i = 0; i < node->child_count && node->kind != SV_NODE_DIFFERENCE && !found; i++)
        found = sv_node_is_operand(node->children[i]) && holds_through_hole(node->children[i]);
    return found;
}

static Passage cast(SvCaster *caster, const SvNode *hole, const SvAffine *place, SvVec3 start)
{
    const SvVec3 down = sv_vec3_scale(sv_affine_column(place, 2), -1);
    const double unit = sv_vec3_length(down);
    size_t count;
    const SvBoundary *boundaries =
        sv_caster_boundaries(caster, &(SvRay){sv_affine_point(place, start), sv_vec3_unit(down)}, &count);
    Passage passage = {0, INFINITY};
    for (size_t i = 0; i < count; i++) {
        const double depth = boundaries[i].distance / unit;
        if (boundaries[i].entering && passage.exit > 0 && hole->shape.hole.extent == SV_EXTENT_THROUGH_WALL)
            return (Passage){passage.exit, depth};
        if (!boundaries[i].entering && depth > 1e-4)
            passage.exit = depth;
    }
    return passage;
}

static double measure(SvCaster *caster, const SvNode *hole, const SvAffine *place)
{
    if (!isnormal(sv_affine_determinant(place)))
        return 0;
    const double radius = sv_hole_bore(&hole->shape).radius;
    const Passage axis = cast(caster, hole, place, sv_vec3(0, 0, 0));
    double least = axis.exit, most = axis.exit;
    for (int i = 0; i < SIDE_RAYS; i++) {
        const double angle = 360 * (i + 0.5) / SIDE_RAYS;
        const SvVec3 start = sv_vec3(radius * sv_cos_degrees(angle), radius * sv_sin_degrees(angle), 0);
        const double exit = cast(caster, hole, place, start).exit;
        if (exit > 0 && exit < axis.next_entry) {
            least = fmin(least, exit);
            most = fmax(most, exit);
        }
    }
    return most + fmin(most - least, axis.next_entry - most) / 4;
}

static double measure_sketch(const SvScene *scene, const SvShape *shape, const SvAffine *place)
{
    SvAffine to_sketch;
    SvBounds reach = {0};
    for (size_t i = 0; i < scene->leaf_count && sv_affine_invert(place, &to_sketch); i++) {
        const SvLeaf *leaf = &scene->leaves[i];
        const SvAffine way = sv_affine_multiply(&to_sketch, &leaf->to_world);
        if (!leaf->cutter && !leaf->half_space)
            reach = sv_bounds_unite(reach, sv_affine_bounds(&way, leaf->surface->bounds));
    }
    return shape->centred ? 2 * fmax(reach.max.z, -reach.min.z) : shape->inward ? -reach.min.z : reach.max.z;
}

/* A hole that a pattern repeats gets the greatest depth that any copy needs. */
static void measure_below(const Fitting *fitting, const Stock *stock, const SvNode *node,
                          const SvAffine *outer)
{
    if (!sv_node_is_operand(node) || !holds_through_hole(node))
        return;
    const SvAffine own = sv_node_transform(node, fitting->evaluator.params->time);
    const SvAffine place = sv_affine_multiply(outer, &own);
    if (goes_through(node)) {
        const double *known = g_hash_table_lookup(fitting->depths, GUINT_TO_POINTER(node->id));
        const double needed = is_through_sketch(node) ? measure_sketch(stock->scene, &node->shape, &place)
                                                      : measure(stock->caster, node, &place);
        const double depth = fmax(known ? *known : 0, sv_tidy_number(needed));
        g_hash_table_insert(fitting->depths, GUINT_TO_POINTER(node->id), g_memdup2(&depth, sizeof depth));
    }
    for (int copy = 0;
         copy < sv_node_copy_count(node) && !sv_progress_is_cancelled(fitting->evaluator.params->progress);
         copy++) {
        const SvAffine repeat = sv_node_copy_transform(node, copy),
                       inner = sv_affine_multiply(&place, &repeat);
        for (size_t i = 0; i < node->child_count; i++)
            measure_below(fitting, stock, node->children[i], &inner);
    }
}

/* In a difference, those that cut the first operand. In any other group, the sketches that add to the rest.
 */
static void measure_children(Fitting *fitting, const SvNode *group)
{
    const bool cuts = group->kind == SV_NODE_DIFFERENCE;
    g_autoptr(SvNode) stock = sv_node_new(cuts ? SV_NODE_DIFFERENCE : SV_NODE_UNION);
    g_autoptr(SvNode) holes = sv_node_new(SV_NODE_UNION);
    for (size_t i = 0; i < group->child_count; i++) {
        const SvNode *child = group->children[i];
        const bool is_measured =
            cuts ? stock->child_count > 0 && holds_through_hole(child) : is_through_sketch(child);
        if (sv_node_is_operand(child))
            sv_node_append(is_measured ? holes : stock, sv_node_ref(child));
    }
    if (holes->child_count == 0)
        return;
    SvNotes notes = {0};
    g_autoptr(SvScene) scene = sv_flatten(&fitting->evaluator, stock, false, &notes);
    sv_notes_give(&notes, scene);
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    const SvAffine identity = sv_affine_identity();
    measure_below(fitting, &(Stock){scene, caster}, holes, &identity);
}

static SvNode *with_depth(const Fitting *fitting, const SvNode *hole)
{
    const double *depth = g_hash_table_lookup(fitting->depths, GUINT_TO_POINTER(hole->id));
    if (!depth || !(*depth > 0) || fabs(fmin(*depth, SV_DEEPEST_HOLE) / hole->shape.height - 1) < 1e-9)
        return NULL;
    SvNode *fitted = sv_node_copy(hole);
    fitted->shape.height = fmin(*depth, SV_DEEPEST_HOLE);
    sv_node_drop_drivers(fitted, sv_node_find_field(fitted, "height"));
    sv_node_tessellate(fitted);
    return fitted;
}

/* A changed copy, or NULL when nothing changes. */
static SvNode *fit(Fitting *fitting, const SvNode *node)
{
    if (goes_through(node))
        return with_depth(fitting, node);
    if (node->child_count > 1 && !node->hidden)
        measure_children(fitting, node);
    SvNode *copy = NULL;
    for (size_t i = 0; i < node->child_count; i++) {
        SvNode *child = fit(fitting, node->children[i]);
        if (!child)
            continue;
        copy = copy ? copy : sv_node_copy(node);
        sv_node_unref(copy->children[i]);
        copy->children[i] = child;
    }
    return copy;
}

static bool has_through_holes(const SvNode *node)
{
    bool found = goes_through(node);
    for (size_t i = 0; i < node->child_count && !found; i++)
        found = has_through_holes(node->children[i]);
    return found;
}

SvDocument *sv_document_fit_holes(const SvDocument *document, const SvSceneParams *params)
{
    if (!has_through_holes(document->root))
        return sv_document_ref(document);
    SvSceneParams whole = *params;
    whole.only_count = 0;
    whole.pixel_size = 0;
    g_autoptr(GHashTable) depths = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(SvNode) root = fit(&(Fitting){sv_evaluator_for(document, &whole), depths}, document->root);
    if (!root || sv_progress_is_cancelled(params->progress))
        return sv_document_ref(document);
    SvDocument *fitted = sv_document_copy(document);
    sv_document_set_root(fitted, g_steal_pointer(&root));
    return fitted;
}
