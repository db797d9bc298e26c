#include "evaluation/solids.h"

#include "base/error.h"
#include "base/parallel.h"
#include "evaluation/extrusions.h"
#include "evaluation/flattening.h"
#include "evaluation/regions.h"
#include "geometry/shapes/hull.h"
#include "geometry/shapes/minkowski.h"
#include "model/spline.h"
#include "model/steps/fuse/fused.h"
#include "solid/solid.h"

/* The way from a node's space to that of the task's node, and the rounding on that way. */
typedef struct {
    SvAffine map;
    SvVec3 error;
} Place;

/* The terms of a union, as they are found. */
typedef struct {
    const SvTask *task;
    GPtrArray *meshes;
    double triangles;
    GArray *requests, *places; /* for the terms that have yet to be made */
} Terms;

static GPtrArray *new_mesh_array(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)sv_mesh_unref);
}

static Place pass_through(const Place *outer, const SvAffine *map, SvVec3 error)
{
    return (Place){sv_affine_multiply(&outer->map, map),
                   sv_vec3_add(outer->error, sv_affine_extent(&outer->map, error))};
}

static void add_term(Terms *terms, const SvMesh *mesh, const Place *place)
{
    /* These copies pass, so they count against the limit only when they break it by themselves. */
    terms->triangles += (double)mesh->triangle_count;
    if (mesh->triangle_count == 0 || (terms->triangles > (double)terms->task->evaluator->triangle_limit &&
                                      !sv_task_afford(terms->task, terms->triangles)))
        return;
    SvMesh *placed = sv_mesh_copy(mesh);
    sv_mesh_transform(placed, &place->map);
    placed->error = sv_vec3_add(place->error, sv_affine_extent(&place->map, mesh->error));
    if (isfinite(sv_bounds_diagonal(sv_mesh_bounds(placed))))
        g_ptr_array_add(terms->meshes, placed);
    else
        sv_mesh_unref(placed);
}

/* Whether the leaf's own mesh is the boundary of its solid, give or take faces inside it. */
static bool is_plain_leaf(const SvNode *leaf, const SvSceneParams *params)
{
    const SvRule rule = params->override_rule ? params->rule : leaf->rule;
    return !leaf->steps && !sv_node_is_spline(leaf) && (rule == SV_RULE_NONZERO || rule == SV_RULE_POSITIVE);
}

static bool is_union(const SvNode *node)
{
    size_t operands = 0;
    for (size_t i = 0; i < node->child_count && operands < 2; i++)
        operands += sv_node_is_operand(node->children[i]);
    return node->kind == SV_NODE_UNION ||
           (sv_node_kind(node)->family == SV_FAMILY_PATTERN && node->kind != SV_NODE_SPLIT) ||
           (sv_node_kind(node)->family == SV_FAMILY_BOOLEAN && operands < 2);
}

static void find_terms(Terms *terms, const SvNode *node, const Place *outer);

static void find_terms_below(Terms *terms, const SvNode *node, const Place *place)
{
    for (int copy = 0; copy < sv_node_copy_count(node); copy++) {
        const SvAffine repeat = sv_node_copy_transform(node, copy);
        const Place inner = pass_through(place, &repeat, sv_vec3(0, 0, 0));
        for (size_t i = 0; i < node->child_count; i++)
            find_terms(terms, node->children[i], &inner);
    }
}

static void find_terms(Terms *terms, const SvNode *node, const Place *outer)
{
    if (!sv_node_is_operand(node))
        return;
    const SvSceneParams *params = terms->task->evaluator->params;
    const SvAffine own = sv_node_transform(node, params->time);
    const Place place = pass_through(outer, &own, node->error);
    const bool is_fused = sv_group_is_fused_at(node, params->time);
    if (is_union(node) && !is_fused) {
        find_terms_below(terms, node, &place);
    } else if (sv_node_dimension(node) == SV_DIMENSION_FLAT) {
        sv_task_remark(terms->task, node, _("a flat shape among solids is left out"), false);
    } else if (node->kind == SV_NODE_HALF_SPACE) {
        sv_task_remark(terms->task, node, _("a half-space has no end, so here it can only cut"), true);
    } else if (node->kind == SV_NODE_RESIZE && !is_fused) {
        g_autoptr(SvProduct) fit = sv_task_require(terms->task, node, SV_GOAL_SCALING);
        const Place inner = pass_through(&place, &fit->scaling, fit->scaling_error);
        find_terms_below(terms, node, &inner);
    } else if (!sv_node_is_leaf(node) || sv_node_kind(node)->family == SV_FAMILY_SWEPT ||
               (node->mesh && !is_plain_leaf(node, params))) {
        const SvRequest request = {.node = node, .goal = SV_GOAL_MESHES};
        g_array_append_val(terms->requests, request);
        g_array_append_val(terms->places, place);
    } else if (node->mesh) {
        add_term(terms, node->mesh, &place);
    }
}

/* Those of `count` of the node's children. */
static GPtrArray *meshes_of(const SvTask *task, SvNode *const *children, size_t count)
{
    g_autoptr(GArray) requests = g_array_new(false, false, sizeof(SvRequest));
    g_autoptr(GArray) places = g_array_new(false, false, sizeof(Place));
    Terms terms = {task, new_mesh_array(), 0, requests, places};
    for (size_t i = 0; i < count; i++)
        find_terms(&terms, children[i], &(Place){.map = sv_affine_identity()});

    g_autoptr(GPtrArray) products =
        sv_task_require_all(task, (const SvRequest *)requests->data, requests->len);
    for (guint i = 0; i < products->len; i++) {
        const GPtrArray *meshes = ((const SvProduct *)products->pdata[i])->meshes;
        for (guint j = 0; j < meshes->len; j++)
            add_term(&terms, meshes->pdata[j], &g_array_index(places, Place, i));
    }
    return terms.meshes;
}

GPtrArray *sv_solid_operand_meshes(const SvTask *task)
{
    return meshes_of(task, task->node->children, task->node->child_count);
}

static void make_hull(const SvTask *task)
{
    g_autoptr(GPtrArray) meshes = sv_solid_operand_meshes(task);
    g_autoptr(SvMesh) points = sv_mesh_new(0, 0);
    for (guint i = 0; i < meshes->len; i++) {
        const SvMesh *mesh = meshes->pdata[i];
        for (size_t j = 0; j < mesh->vertex_count; j++)
            sv_mesh_add_vertex(points, mesh->vertices[j]);
        points->error = sv_vec3_max(points->error, mesh->error);
    }
    sv_task_add_mesh(task, sv_mesh_new_hull(points));
}

/* The sum of two unions is the union of the sums of each pair of their terms. */
typedef struct {
    const SvProgress *progress;
    const GPtrArray *first, *second;
    GPtrArray **pieces; /* for each pair */
    GError **errors;
} Pairs;

static void sum_pairs(size_t first, size_t end, gpointer data)
{
    const Pairs *pairs = data;
    for (size_t i = first; i < end; i++)
        pairs->pieces[i] = sv_mesh_sum_pieces(pairs->first->pdata[i / pairs->second->len],
                                              pairs->second->pdata[i % pairs->second->len], pairs->progress,
                                              &pairs->errors[i]);
}

static GPtrArray *new_sum(const SvTask *task, const GPtrArray *first, const GPtrArray *second)
{
    GPtrArray *sum = new_mesh_array();
    const size_t count = (size_t)first->len * second->len;
    if (count > SV_MAX_LEAVES) {
        sv_task_fail(task, g_error_new(SV_ERROR, SV_ERROR_LIMIT, _("the sum would have more than %d pieces"),
                                       SV_MAX_LEAVES));
        return sum;
    }
    g_autofree GPtrArray **pieces = g_new(GPtrArray *, count);
    g_autofree GError **errors = g_new0(GError *, count);
    sv_parallel_for(count, 1, sum_pairs, &(Pairs){sv_task_progress(task), first, second, pieces, errors});
    for (size_t i = 0; i < count; i++) {
        sv_task_fail(task, errors[i]);
        if (pieces[i])
            g_ptr_array_extend_and_steal(sum, pieces[i]);
    }
    double triangles = 0;
    for (guint i = 0; i < sum->len; i++)
        triangles += (double)((const SvMesh *)sum->pdata[i])->triangle_count;
    if (!sv_task_afford(task, triangles))
        g_ptr_array_set_size(sum, 0);
    return sum;
}

/* Empty operands are passed over. Convex ones go first, since their sum is still one piece. */
static void make_sum(const SvTask *task)
{
    g_autoptr(GPtrArray) operands = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    gint convex_count = 0;
    for (size_t i = 0; i < task->node->child_count; i++) {
        g_autoptr(GPtrArray) meshes = meshes_of(task, &task->node->children[i], 1);
        const bool convex = meshes->len == 1 && sv_mesh_is_convex(meshes->pdata[0]);
        if (meshes->len > 0)
            g_ptr_array_insert(operands, convex ? convex_count++ : -1, g_steal_pointer(&meshes));
    }
    if (operands->len == 0)
        return;
    g_autoptr(GPtrArray) sum = g_ptr_array_ref(operands->pdata[0]);
    for (guint i = 1; i < operands->len; i++) {
        g_autoptr(GPtrArray) before = sum;
        sum = new_sum(task, operands->pdata[i], before);
    }
    for (guint i = 0; i < sum->len; i++)
        sv_task_add_mesh(task, sv_mesh_ref(sum->pdata[i]));
}

static void make_boundary(const SvTask *task)
{
    g_autoptr(SvScene) scene = sv_flatten_for_task(task);
    if (scene->leaf_count == 0 || sv_progress_is_cancelled(sv_task_progress(task)))
        return;
    GError *error = NULL;
    const SvProgress *progress = sv_task_progress(task);
    const SvProgress silent = {.cancellable = progress ? progress->cancellable : NULL};
    g_autoptr(SvSolid) solid =
        sv_solid_new(scene, &(SvSolidParams){.precision = SV_SOLID_DOUBLE, .progress = &silent}, &error);
    sv_task_fail(task, error);
    if (!solid || !sv_task_afford(task, (double)solid->mesh->triangle_count))
        return;
    for (size_t i = 0; i < scene->leaf_count; i++)
        solid->mesh->error = sv_vec3_max(solid->mesh->error, scene->leaves[i].error);
    sv_task_add_mesh(task, sv_mesh_ref(solid->mesh));
}

void sv_make_meshes(const SvTask *task)
{
    if (sv_group_is_fused_at(task->node, task->evaluator->params->time)) {
        make_boundary(task);
        return;
    }
    switch (task->node->kind) {
    case SV_NODE_HULL:
        make_hull(task);
        break;
    case SV_NODE_MINKOWSKI:
        make_sum(task);
        break;
    case SV_NODE_EXTRUSION:
        sv_make_extrusion(task);
        break;
    case SV_NODE_REVOLUTION:
        sv_make_revolution(task);
        break;
    case SV_NODE_EXTRUDED_SKETCH:
    case SV_NODE_REVOLVED_SKETCH:
    case SV_NODE_LABEL:
        sv_make_swept_leaf(task);
        break;
    default:
        make_boundary(task);
        break;
    }
}

static SvBounds bound_operands(const SvTask *task, SvVec3 *error)
{
    if (sv_node_dimension(task->node) == SV_DIMENSION_FLAT) {
        g_autoptr(SvRegion) region = sv_unite_flat_operands(task);
        *error = region->error;
        return sv_region_bounds(region);
    }
    g_autoptr(GPtrArray) meshes = sv_solid_operand_meshes(task);
    SvBounds bounds = sv_bounds_empty();
    for (guint i = 0; i < meshes->len; i++) {
        bounds = sv_bounds_unite(bounds, sv_mesh_bounds(meshes->pdata[i]));
        *error = sv_vec3_max(*error, ((const SvMesh *)meshes->pdata[i])->error);
    }
    return bounds;
}

void sv_make_scaling(const SvTask *task)
{
    const SvShape *shape = &task->node->shape;
    SvVec3 error = {0}, factors = sv_vec3(1, 1, 1), doubts = {0};
    const SvBounds bounds = bound_operands(task, &error);
    if (sv_bounds_is_empty(bounds))
        return;
    const int axes = sv_node_dimension(task->node) == SV_DIMENSION_FLAT ? 2 : 3;
    int largest = 0;
    for (int axis = 0; axis < axes; axis++) {
        const double size = shape->size.at[axis], extent = sv_bounds_size(bounds).at[axis];
        if (!(size > 0 && extent > 0))
            continue;
        factors.at[axis] = size / extent;
        doubts.at[axis] = 2 * error.at[axis] * factors.at[axis] / extent;
        if (size > shape->size.at[largest])
            largest = axis;
    }
    for (int axis = 0; axis < axes; axis++) {
        const int source = shape->size.at[axis] <= 0 && shape->resize.follows[axis] ? largest : axis;
        task->product->scaling.m[axis][axis] = factors.at[source];
        task->product->scaling_error.at[axis] =
            doubts.at[source] * fmax(-bounds.min.at[axis], bounds.max.at[axis]);
    }
}
