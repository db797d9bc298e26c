/* Computes what is asked of a node, or recalls it. Private to src/evaluation.
 *
 * A product is keyed by the digest of the subtree that it was made from, which leaves out the subtree's own
 * placement, and all names, colours and ids. So moving a hull, or reading its source again, finds it in the
 * cache. A recipe asks for its operands' products in turn; those that are missing are made in parallel. */
#pragma once

#include "evaluation/evaluation.h"
#include "geometry/planar/region.h"

#include <stdatomic.h>

/* Shared by all the threads of one evaluation. */
typedef struct {
    SvCache *cache;
    const SvSceneParams *params;
    double tolerance; /* the document's */
    size_t triangle_limit;
    atomic_size_t triangles; /* made so far */
} SvEvaluator;

/* It borrows from both. */
SvEvaluator sv_evaluator_for(const SvDocument *document, const SvSceneParams *params);

/* All are in the node's own space. */
typedef enum {
    SV_GOAL_REGION,  /* of a flat node */
    SV_GOAL_SLAB,    /* that region, raised from z = 0 to the request's height, as one mesh */
    SV_GOAL_MESHES,  /* closed meshes whose union is a solid node */
    SV_GOAL_SCALING, /* by which a resize fits its operands */
    SV_GOAL_WALL,    /* meshes whose union covers a shell's wall, or else is its cavity */
    SV_GOAL_BLENDS, /* meshes that are cut from, or added to, the operands of a fillet or a chamfer in turn */
} SvGoal;

typedef struct {
    const SvNode *node;
    SvGoal goal;
    double height;
} SvRequest;

/* A note that is kept with a product. It names its node by content, since an equal subtree may recall it. */
typedef struct {
    SvDigest subject;
    char *cause;
    bool is_fault;
} SvRemark;

/* Counted by reference, and constant once made. What could not be made is empty. */
typedef struct {
    SvRegion *region;  /* resolved */
    GPtrArray *meshes; /* SvMesh *, none of them empty */
    bool is_cavity;    /* with SV_GOAL_WALL */
    GArray *cuts,
        *edge_states; /* with SV_GOAL_BLENDS: a bool for each mesh, and an SvEdgeState for each edge */
    SvAffine scaling;
    SvVec3 scaling_error; /* how far it may move a point from where it was meant */
    GArray *remarks;      /* SvRemark, with those of the operands */
} SvProduct;

void sv_product_unref(SvProduct *product);

/* One product while it is being made. */
typedef struct {
    SvEvaluator *evaluator;
    const SvNode *node;
    SvProduct *product;
} SvTask;

/* Has the meshes (SvMesh *) make their surfaces, in parallel. */
void sv_prepare_surfaces(const GPtrArray *meshes, const SvProgress *progress);

/* Of the node's content, as described above. */
SvDigest sv_evaluator_digest(const SvEvaluator *evaluator, const SvNode *node);

/* The product if the cache has it, and otherwise NULL. */
SvProduct *sv_evaluator_recall(SvEvaluator *evaluator, const SvRequest *request);

/* A product (SvProduct *) for each request. With `for_drawing`, the meshes' surfaces are prepared as well. */
GPtrArray *sv_evaluator_produce(SvEvaluator *evaluator, const SvRequest *requests, size_t count,
                                bool for_drawing);

/* The same from within a task, which takes on the products' remarks. */
GPtrArray *sv_task_require_all(const SvTask *task, const SvRequest *requests, size_t count);
SvProduct *sv_task_require(const SvTask *task, const SvNode *node, SvGoal goal);

void sv_task_take_remarks(const SvTask *task, const SvProduct *operand);
void sv_task_remark(const SvTask *task, const SvNode *subject, const char *cause, bool is_fault);

/* Takes over `error`, which may be NULL, as a fault of the task's node. */
void sv_task_fail(const SvTask *task, GError *error);

/* To be asked before so many triangles are made. Past the limit it records a fault. */
bool sv_task_afford(const SvTask *task, double triangles);

/* Takes over `mesh`, which may be NULL or empty. */
void sv_task_add_mesh(const SvTask *task, SvMesh *mesh);

static inline const SvProgress *sv_task_progress(const SvTask *task)
{
    return task->evaluator->params->progress;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvProduct, sv_product_unref)
