/* The edges are traced on the node's operands, which stay live, and a profile is swept along each: a cutter
 * where the edge is convex, and a filler where it is concave. Nothing goes through the exact kernel.
 *
 * Where a convex edge meets a concave one, the one that stands on the others' face is blended first. The rest
 * are then traced anew, and so go smoothly around it. */
#include "evaluation/fillets/fillets.h"

#include "base/error.h"
#include "evaluation/fillets/corners.h"
#include "evaluation/fillets/fit.h"
#include "evaluation/flattening.h"
#include "model/tree.h"

enum {
    MOST_HALVINGS = 24 /* in the search for the largest size that fits */
};

/* Some of the node's edges, on the solid as it then is. */
typedef struct {
    const SvTask *task;
    SvEdgeTracer *tracer;
    GPtrArray **runs; /* for each of the node's edges; NULL for one that takes no part */
    size_t count;
} Stage;

/* The beads of a stage's edges at one size. */
typedef struct {
    GArray *beads;   /* SvBead */
    GArray *edges;   /* size_t: which edge each is of */
    GArray *corners; /* SvBeadCorner: those that need a piece */
} Plan;

static SvEdgeState *states_of(const SvTask *task)
{
    return (SvEdgeState *)task->product->edge_states->data;
}

static SvBlend blend_of(const SvNode *node)
{
    return (SvBlend){node->shape.radius, node->kind == SV_NODE_FILLET ? node->shape.sides : 0};
}

/* The operands, with the cutters and fillers that have been made so far. */
static SvNode *new_solid(const SvTask *task)
{
    SvNode *solid = sv_node_new(SV_NODE_UNION);
    for (size_t i = 0; i < task->node->child_count; i++)
        sv_node_append(solid, sv_node_ref(task->node->children[i]));
    const SvProduct *product = task->product;
    for (guint i = 0; i < product->meshes->len; i++) {
        const SvNodeKind kind = g_array_index(product->cuts, bool, i) ? SV_NODE_DIFFERENCE : SV_NODE_UNION;
        if (solid->kind != kind) {
            SvNode *inner = solid;
            solid = sv_node_new(kind);
            sv_node_append(solid, inner);
        }
        SvNode *leaf = sv_node_new(SV_NODE_MESH);
        leaf->mesh = sv_mesh_ref(product->meshes->pdata[i]);
        leaf->rule = SV_RULE_POSITIVE;
        sv_node_append(solid, leaf);
    }
    return solid;
}

static Stage trace_stage(const SvTask *task, const bool *wanted)
{
    g_autoptr(SvNode) solid = new_solid(task);
    g_autoptr(SvScene) scene = sv_flatten_for_task(&(SvTask){task->evaluator, solid, task->product});
    const SvEdgeList *edges = task->node->edges;
    const Stage stage = {task, sv_edge_tracer_new(scene), g_new0(GPtrArray *, edges->count), edges->count};
    for (size_t i = 0; i < edges->count && !sv_progress_is_cancelled(sv_task_progress(task)); i++)
        if (wanted[i]) {
            stage.runs[i] =
                sv_edge_trace(stage.tracer, solid, task->evaluator->params->time, &edges->edges[i]);
            states_of(task)[i] = stage.runs[i] ? SV_EDGE_BLENDED : SV_EDGE_LOST;
        }
    return stage;
}

static void clear_stage(Stage *stage)
{
    for (size_t i = 0; i < stage->count; i++)
        g_clear_pointer(&stage->runs[i], g_ptr_array_unref);
    g_free(stage->runs);
    sv_edge_tracer_free(stage->tracer);
}

static void clear_plan(Plan *plan)
{
    g_array_unref(plan->beads);
    g_array_unref(plan->edges);
    g_array_unref(plan->corners);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Stage, clear_stage)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Plan, clear_plan)

/* Marks in `odd`, unless that is NULL, the edges that others should go around. */
static Plan make_plan(const Stage *stage, SvBlend blend, bool *odd)
{
    Plan plan = {g_array_new(false, false, sizeof(SvBead)), g_array_new(false, false, sizeof(size_t)), NULL};
    g_array_set_clear_func(plan.beads, (GDestroyNotify)sv_bead_clear);
    for (size_t i = 0; i < stage->count; i++)
        for (guint j = 0; stage->runs[i] && j < stage->runs[i]->len; j++) {
            const SvBead bead = sv_bead_new(stage->tracer, stage->runs[i]->pdata[j], blend);
            g_array_append_val(plan.beads, bead);
            g_array_append_val(plan.edges, i);
        }
    SvBead *beads = (SvBead *)plan.beads->data;
    plan.corners = sv_bead_corners_new(beads, plan.beads->len, stage->tracer->gap);
    for (guint i = plan.corners->len; i-- > 0;) {
        const SvBeadCorner *corner = &g_array_index(plan.corners, SvBeadCorner, i);
        const SvBead *odd_one = sv_bead_corner_odd_one(corner);
        if (odd && odd_one)
            odd[g_array_index(plan.edges, size_t, odd_one - beads)] = true;
        if (!sv_bead_corner_join(corner))
            g_array_remove_index_fast(plan.corners, i);
    }
    for (guint i = 0; i < plan.beads->len; i++)
        sv_bead_keep_clear(&beads[i], stage->tracer);
    return plan;
}

/* Marks in `states` the edges that do not fit. With NULL, it stops at the first. */
static bool check_plan(const Stage *stage, const Plan *plan, SvEdgeState *states)
{
    const SvBead *beads = (const SvBead *)plan->beads->data;
    bool fits = true;
    for (guint i = 0; i < plan->beads->len && (fits || states); i++)
        if (!sv_bead_fits(stage->tracer, beads, plan->beads->len, &beads[i])) {
            fits = false;
            if (states)
                states[g_array_index(plan->edges, size_t, i)] = SV_EDGE_CRAMPED;
        }
    return fits;
}

static bool fits_at(const Stage *stage, double size)
{
    g_auto(Plan) plan = make_plan(stage, (SvBlend){size, blend_of(stage->task->node).sides}, NULL);
    return check_plan(stage, &plan, NULL);
}

/* To three digits; 0 when nothing does. */
static double find_largest_fit(const Stage *stage, double too_large)
{
    double fitting = 0;
    too_large = fmin(too_large, sv_bounds_diagonal(stage->tracer->scene->bounds));
    for (int i = 0; i < MOST_HALVINGS && too_large - fitting > fitting / 1000 &&
                    !sv_progress_is_cancelled(sv_task_progress(stage->task));
         i++) {
        const double size = (fitting + too_large) / 2;
        *(fits_at(stage, size) ? &fitting : &too_large) = size;
    }
    if (!(fitting > 100 * stage->tracer->gap))
        return 0;
    const double unit = pow(10, floor(log10(too_large)) - 2), rounded = floor(too_large / unit) * unit;
    return rounded <= fitting || fits_at(stage, rounded) ? rounded : floor(fitting / unit) * unit;
}

/* With normals derived from its facets, a fillet would be shaded with a crease where it meets its faces. */
static void shade(const SvMesh *mesh, GArray *normals)
{
    g_array_set_size(normals, (guint)mesh->vertex_count);
    g_autofree SvPackedNormal *packed = g_new(SvPackedNormal, 3 * mesh->triangle_count);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        SvVec3 own[3];
        sv_triangle_gather(mesh->triangles[i], (const SvVec3 *)normals->data, own);
        const bool is_curved = sv_vec3_length(own[0]) * sv_vec3_length(own[1]) * sv_vec3_length(own[2]) > 0;
        for (int k = 0; k < 3; k++)
            packed[3 * i + k] =
                sv_normal_pack(is_curved ? own[k] : sv_vec3_unit(sv_mesh_triangle_normal(mesh, i)));
    }
    g_autoptr(SvSurface) surface = sv_surface_new(mesh, &(SvSurfaceParams){.normals = packed});
    sv_mesh_set_surface(mesh, surface);
}

/* Takes over `mesh`, and uses up its normals. */
static void add_piece(const SvTask *task, const SvEdgeTracer *tracer, SvMesh *mesh, GArray *normals,
                      bool cuts)
{
    /* Its ends lie in faces of the operands, and are as uncertain as those. */
    for (size_t i = 0; i < tracer->scene->leaf_count; i++)
        mesh->error = sv_vec3_max(mesh->error, tracer->scene->leaves[i].error);
    if (!sv_task_afford(task, (double)mesh->triangle_count))
        g_clear_pointer(&mesh, sv_mesh_unref);
    else if (blend_of(task->node).sides * SV_CREASE_DEGREES > 360)
        shade(mesh, normals);
    g_array_set_size(normals, 0);
    sv_task_add_mesh(task, mesh);
    if (task->product->cuts->len < task->product->meshes->len)
        g_array_append_val(task->product->cuts, cuts);
}

/* Corner pieces that just meet leave nothing between them. */
static bool has_length(const SvBead *bead, double gap)
{
    return bead->run->segments->len > 1 || !bead->joined[0] || !bead->joined[1] ||
           sv_vec3_distance(sv_bead_point(bead, 0, 0), sv_bead_point(bead, 1, 0)) +
                   sv_vec3_distance(sv_bead_point(bead, 0, bead->steps),
                                    sv_bead_point(bead, 1, bead->steps)) >
               gap / 100;
}

static void add_pieces(const Stage *stage, const Plan *plan, bool convex)
{
    g_autoptr(GArray) normals = g_array_new(false, true, sizeof(SvVec3));
    for (guint i = 0; i < plan->beads->len; i++) {
        SvBead *bead = &g_array_index(plan->beads, SvBead, i);
        if (bead->run->convex != convex || !has_length(bead, stage->tracer->gap))
            continue;
        sv_bead_run_out(bead, stage->tracer);
        add_piece(stage->task, stage->tracer, sv_bead_mesh(bead, normals), normals, convex);
    }
    for (guint i = 0; i < plan->corners->len; i++) {
        const SvBeadCorner *corner = &g_array_index(plan->corners, SvBeadCorner, i);
        if (corner->ends[0].bead->run->convex == convex)
            add_piece(stage->task, stage->tracer,
                      sv_bead_corner_mesh(corner, blend_of(stage->task->node), normals), normals, convex);
    }
}

/* Leaves out the edges that do not fit, and lowers `largest` to a size at which all would. */
static void blend_stage(Stage *stage, Plan *plan, double *largest)
{
    const SvBlend blend = blend_of(stage->task->node);
    SvEdgeState *states = states_of(stage->task);
    for (bool is_first = true; !check_plan(stage, plan, states); is_first = false) {
        if (is_first)
            *largest = fmin(*largest, find_largest_fit(stage, blend.size));
        clear_plan(plan);
        for (size_t i = 0; i < stage->count; i++)
            if (states[i] == SV_EDGE_CRAMPED)
                g_clear_pointer(&stage->runs[i], g_ptr_array_unref);
        *plan = make_plan(stage, blend, NULL);
    }
    add_pieces(stage, plan, false);
    add_pieces(stage, plan, true);
}

static void report(const SvTask *task, double largest)
{
    unsigned lost = 0, cramped = 0;
    for (size_t i = 0; i < task->node->edges->count; i++) {
        lost += states_of(task)[i] == SV_EDGE_LOST;
        cramped += states_of(task)[i] == SV_EDGE_CRAMPED;
    }
    if (lost > 0) {
        g_autofree char *cause =
            g_strdup_printf(ngettext("%u of its edges is gone, and is kept in case it returns",
                                     "%u of its edges are gone, and are kept in case they return", lost),
                            lost);
        sv_task_remark(task, task->node, cause, false);
    }
    if (cramped > 0 && largest == 0) {
        sv_task_remark(
            task, task->node,
            _("no size fits one of its edges, which runs almost along the facets of a curved face or "
              "touches something else; it stays sharp"),
            true);
    } else if (cramped > 0) {
        g_autofree char *cause = g_strdup_printf(
            ngettext("%g mm does not fit %u of its edges, which stays sharp; there is room for %g mm",
                     "%g mm does not fit %u of its edges, which stay sharp; there is room for %g mm",
                     cramped),
            task->node->shape.radius, cramped, largest);
        sv_task_remark(task, task->node, cause, true);
    }
}

void sv_make_blends(const SvTask *task)
{
    const size_t count = task->node->edges->count;
    const SvBlend blend = blend_of(task->node);
    task->product->cuts = g_array_new(false, false, sizeof(bool));
    task->product->edge_states =
        g_array_set_size(g_array_new(false, true, sizeof(SvEdgeState)), (guint)count);
    g_autofree bool *wanted = memset(g_new(bool, count), true, count);
    g_autofree bool *odd = g_new0(bool, count);
    g_auto(Stage) whole = trace_stage(task, wanted);
    double largest = INFINITY;
    if (blend.size > 10 * whole.tracer->gap) {
        g_auto(Plan) plan = make_plan(&whole, blend, odd);
        const bool is_mixed = memchr(odd, true, count) && memchr(odd, false, count);
        if (!is_mixed)
            blend_stage(&whole, &plan, &largest);
        for (int round = 0; round < 2 && is_mixed; round++) {
            for (size_t i = 0; i < count; i++)
                wanted[i] = odd[i] == (round == 0);
            g_auto(Stage) stage = trace_stage(task, wanted);
            g_auto(Plan) part = make_plan(&stage, blend, NULL);
            blend_stage(&stage, &part, &largest);
        }
    }
    report(task, largest);
}
