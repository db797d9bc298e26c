#include "evaluation/evaluator.h"

#include "base/error.h"
#include "base/parallel.h"
#include "evaluation/extrusions.h"
#include "evaluation/fillets/fillets.h"
#include "evaluation/fuser.h"
#include "evaluation/regions.h"
#include "evaluation/shells.h"
#include "evaluation/solids.h"
#include "model/faces/face-name.h"
#include "model/spline.h"
#include "model/steps/fuse/fused.h"
#include "model/steps/replay.h"

SvEvaluator sv_evaluator_for(const SvDocument *document, const SvSceneParams *params)
{
    return (SvEvaluator){.cache = document->cache,
                         .params = params,
                         .tolerance = document->tolerance,
                         .triangle_limit =
                             params->triangle_limit ? params->triangle_limit : SV_MAX_TRIANGLES};
}

static void clear_remark(gpointer remark)
{
    g_free(((SvRemark *)remark)->cause);
}

static void clear_product(gpointer data)
{
    SvProduct *product = data;
    g_clear_pointer(&product->region, sv_region_free);
    g_ptr_array_unref(product->meshes);
    g_clear_pointer(&product->cuts, g_array_unref);
    g_clear_pointer(&product->edge_states, g_array_unref);
    g_array_unref(product->remarks);
}

void sv_product_unref(SvProduct *product)
{
    g_atomic_rc_box_release_full(product, clear_product);
}

static size_t bytes_of(const SvProduct *product)
{
    size_t bytes =
        2 * sizeof *product + (product->region ? product->region->points->len * sizeof(SvVec2) : 0);
    for (guint i = 0; i < product->meshes->len; i++)
        bytes += sv_mesh_bytes(product->meshes->pdata[i]);
    return bytes;
}

static void digest_pieces(const GArray *pieces, SvDigest *digest)
{
    sv_digest_add(digest, pieces->len);
    for (guint i = 0; i < pieces->len; i++) {
        const SvPiece *piece = &g_array_index(pieces, SvPiece, i);
        sv_digest_add(digest, piece->rule);
        sv_digest_add(digest, piece->operation);
        if (piece->surface)
            sv_digest_add(digest, piece->surface->serial);
        else
            digest_pieces(piece->inner, digest);
    }
}

static void digest_leaf(const SvEvaluator *evaluator, const SvNode *leaf, SvDigest *digest)
{
    const SvSceneParams *params = evaluator->params;
    const SvRule rule = params->override_rule ? params->rule : leaf->rule;
    sv_digest_add(digest, rule);
    if (leaf->steps || sv_node_is_spline(leaf)) {
        g_free(sv_evaluator_fuse(evaluator, leaf));
        g_autoptr(GArray) pieces = sv_replay_pieces(
            leaf,
            &(SvPieceParams){.time = params->time, .rule = rule, .override_rule = params->override_rule});
        digest_pieces(pieces, digest);
    } else if (sv_node_stores_mesh(leaf)) {
        sv_digest_add(digest, leaf->mesh->serial);
    }
}

SvDigest sv_evaluator_digest(const SvEvaluator *evaluator, const SvNode *node)
{
    SvDigest digest = sv_node_digest_fields(node);
    if (node->edges)
        sv_digest_edges(node, &digest);
    if (node->mesh || sv_group_is_fused_at(node, evaluator->params->time))
        digest_leaf(evaluator, node, &digest);
    for (size_t i = 0; i < node->child_count; i++) {
        const SvNode *child = node->children[i];
        if (!sv_node_is_operand(child))
            continue;
        const SvAffine transform = sv_node_transform(child, evaluator->params->time);
        for (int row = 0; row < 3; row++)
            sv_digest_add_numbers(&digest, transform.m[row], 4);
        sv_digest_add_numbers(&digest, child->error.at, 3);
        sv_digest_add_digest(&digest, sv_evaluator_digest(evaluator, child));
    }
    return digest;
}

static SvDigest key_of(const SvEvaluator *evaluator, const SvRequest *request)
{
    SvDigest key = sv_evaluator_digest(evaluator, request->node);
    sv_digest_add(&key, request->goal);
    sv_digest_add_numbers(&key, (double[]){request->height, evaluator->tolerance}, 2);
    return key;
}

SvProduct *sv_evaluator_recall(SvEvaluator *evaluator, const SvRequest *request)
{
    return sv_cache_lookup(evaluator->cache, key_of(evaluator, request));
}

static void make(const SvTask *task, const SvRequest *request)
{
    switch (request->goal) {
    case SV_GOAL_REGION:
        task->product->region = sv_make_region(task);
        break;
    case SV_GOAL_SLAB:
        sv_make_slab(task, request->height);
        break;
    case SV_GOAL_MESHES:
        sv_make_meshes(task);
        break;
    case SV_GOAL_SCALING:
        sv_make_scaling(task);
        break;
    case SV_GOAL_BLENDS:
        sv_make_blends(task);
        break;
    case SV_GOAL_WALL:
        sv_make_wall(task);
        break;
    }
}

/* A distinct product that the cache lacks. */
typedef struct {
    SvDigest key; /* first, so that an order is its own key */
    const SvRequest *request;
    SvProduct *product;
} Order;

typedef struct {
    SvEvaluator *evaluator;
    Order *orders;
    bool for_drawing;
} Batch;

static bool is_within_limit(SvEvaluator *evaluator)
{
    return atomic_load(&evaluator->triangles) <= evaluator->triangle_limit;
}

static void fill_order(SvEvaluator *evaluator, Order *order)
{
    const SvProgress *progress = evaluator->params->progress;
    SvProduct *product = order->product;
    if (!sv_progress_is_cancelled(progress))
        make(&(SvTask){evaluator, order->request->node, product}, order->request);
    if (order->request->goal == SV_GOAL_REGION && !product->region)
        product->region = sv_region_new();

    /* What was cut short, perhaps in an operand, is not what its content gives. */
    if (!sv_progress_is_cancelled(progress) && is_within_limit(evaluator))
        sv_cache_insert(evaluator->cache, order->key, product, bytes_of(product),
                        (GDestroyNotify)sv_product_unref);
}

typedef struct {
    const GPtrArray *meshes;
    const SvProgress *progress;
} Preparation;

static void prepare_surfaces(size_t first, size_t end, gpointer data)
{
    const Preparation *preparation = data;
    for (size_t i = first; i < end && !sv_progress_is_cancelled(preparation->progress); i++)
        sv_surface_unref(sv_mesh_get_surface(preparation->meshes->pdata[i]));
}

void sv_prepare_surfaces(const GPtrArray *meshes, const SvProgress *progress)
{
    sv_parallel_for(meshes->len, 1, prepare_surfaces, &(Preparation){meshes, progress});
}

static void fill_orders(size_t first, size_t end, gpointer data)
{
    const Batch *batch = data;
    for (size_t i = first; i < end; i++) {
        Order *order = &batch->orders[i];
        fill_order(batch->evaluator, order);
        if (batch->for_drawing)
            sv_prepare_surfaces(order->product->meshes, batch->evaluator->params->progress);
    }
}

static SvProduct *new_product(void)
{
    SvProduct *product = g_atomic_rc_box_new0(SvProduct);
    product->meshes = g_ptr_array_new_with_free_func((GDestroyNotify)sv_mesh_unref);
    product->scaling = sv_affine_identity();
    product->remarks = g_array_new(false, false, sizeof(SvRemark));
    g_array_set_clear_func(product->remarks, clear_remark);
    return product;
}

GPtrArray *sv_evaluator_produce(SvEvaluator *evaluator, const SvRequest *requests, size_t count,
                                bool for_drawing)
{
    GPtrArray *products = g_ptr_array_new_full((guint)count, (GDestroyNotify)sv_product_unref);
    g_autofree Order *orders = g_new(Order, count);
    g_autoptr(GHashTable) ordered = g_hash_table_new(sv_digest_hash, sv_digest_equal);
    for (size_t i = 0; i < count; i++) {
        const SvDigest key = key_of(evaluator, &requests[i]);
        const Order *twin = g_hash_table_lookup(ordered, &key);
        SvProduct *product =
            twin ? g_atomic_rc_box_acquire(twin->product) : sv_cache_lookup(evaluator->cache, key);
        if (!product) {
            Order *order = &orders[g_hash_table_size(ordered)];
            product = new_product();
            *order = (Order){key, &requests[i], product};
            g_hash_table_add(ordered, order);
        }
        g_ptr_array_add(products, product);
    }
    sv_parallel_for(g_hash_table_size(ordered), 1, fill_orders, &(Batch){evaluator, orders, for_drawing});
    return products;
}

static void add_remark(GArray *remarks, SvDigest subject, const char *cause, bool is_fault)
{
    for (guint i = 0; i < remarks->len; i++)
        if (g_str_equal(g_array_index(remarks, SvRemark, i).cause, cause))
            return; /* the first of a kind leads to the others */
    const SvRemark remark = {subject, g_strdup(cause), is_fault};
    g_array_append_val(remarks, remark);
}

void sv_task_take_remarks(const SvTask *task, const SvProduct *operand)
{
    for (guint i = 0; i < operand->remarks->len; i++) {
        const SvRemark *remark = &g_array_index(operand->remarks, SvRemark, i);
        add_remark(task->product->remarks, remark->subject, remark->cause, remark->is_fault);
    }
}

GPtrArray *sv_task_require_all(const SvTask *task, const SvRequest *requests, size_t count)
{
    GPtrArray *products = sv_evaluator_produce(task->evaluator, requests, count, false);
    for (size_t i = 0; i < count; i++)
        sv_task_take_remarks(task, products->pdata[i]);
    return products;
}

SvProduct *sv_task_require(const SvTask *task, const SvNode *node, SvGoal goal)
{
    g_autoptr(GPtrArray) products = sv_task_require_all(task, &(SvRequest){.node = node, .goal = goal}, 1);
    return g_ptr_array_steal_index(products, 0);
}

void sv_task_remark(const SvTask *task, const SvNode *subject, const char *cause, bool is_fault)
{
    add_remark(task->product->remarks, sv_evaluator_digest(task->evaluator, subject), cause, is_fault);
}

void sv_task_fail(const SvTask *task, GError *error)
{
    if (error)
        sv_task_remark(task, task->node, error->message, true);
    g_clear_error(&error);
}

bool sv_task_afford(const SvTask *task, double triangles)
{
    SvEvaluator *evaluator = task->evaluator;
    if (triangles <= (double)evaluator->triangle_limit) {
        evaluator->triangles += (size_t)triangles;
        if (is_within_limit(evaluator))
            return true;
    }
    sv_task_fail(task,
                 g_error_new(SV_ERROR, SV_ERROR_LIMIT,
                             _("the model's shapes would have more than %d triangles"), SV_MAX_TRIANGLES));
    return false;
}

void sv_task_add_mesh(const SvTask *task, SvMesh *mesh)
{
    g_autoptr(SvMesh) owned = mesh;
    if (!mesh || mesh->triangle_count == 0)
        return;
    if (isfinite(sv_bounds_diagonal(sv_mesh_bounds(mesh)) + sv_vec3_length(mesh->error)))
        g_ptr_array_add(task->product->meshes, g_steal_pointer(&owned));
    else
        sv_task_remark(task, task->node, _("the shape is too large to be measured"), true);
}
