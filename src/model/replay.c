#include "model/replay.h"

#include "base/serial.h"
#include "geometry/deform/lock.h"
#include "model/spline.h"
#include "model/step-deformation.h"
#include "model/steps-private.h"

/* As shares of the first mesh's size: how far from the surface the lock looks for the solid, and over what
 * distance it lets go of a warp. It lets go of a brush over a share of the radius. */
#define LOCK_GAP 1e-7
#define WARP_FADE 0.05
#define BRUSH_FADE 0.3

/* A step that would send a vertex beyond this moves nothing. */
#define LARGEST_COORDINATE 1e18

enum {
    KEPT_VARIANTS = 4 /* of an origin or an outcome: for undo, for copies of the leaf, and for levels */
};

/* The shape that a history starts from. */
typedef struct {
    uint64_t serial;
    SvMesh *given, *mesh; /* the leaf's, and its tessellation */
    SvNodeKind kind;
    SvRule rule;
    int level, sides;
} Origin;

/* What a step did to one shape. */
typedef struct {
    uint64_t serial, parent; /* of the shapes after and before */
    SvDeformation deformation;
    SvPose pose;    /* at the end */
    GArray *locked; /* as in SvImprint */
    bool is_swept;  /* the rest is made on first use */
    SvSweep sweep;
    SvSurface *whole;
} Outcome;

/* Only one whole mesh is kept, and is moved along the history. Outcomes hold just their own patches. */
struct SvReplay {
    GMutex lock;
    GPtrArray *origins;
    SvDeformedMesh *deformed;
    uint64_t mesh_serial;

    SvPatch *cut; /* the last patch that was cut */
    SvStep cut_step;
    uint64_t cut_serial;
};

/* One locked use of a replay. */
typedef struct {
    const SvNode *leaf;
    SvSteps *steps;
    SvReplay *replay;
    const Origin *origin;
    GPtrArray *outcomes; /* borrowed, for the steps that have been played */
} Run;

static void free_origin(gpointer data)
{
    Origin *origin = data;
    sv_mesh_unref(origin->given);
    sv_mesh_unref(origin->mesh);
    g_free(origin);
}

static void free_outcome(gpointer data)
{
    Outcome *outcome = data;
    sv_deformation_clear(&outcome->deformation);
    sv_pose_clear(&outcome->pose);
    g_array_unref(outcome->locked);
    g_clear_pointer(&outcome->sweep.surface, sv_surface_unref);
    g_clear_pointer(&outcome->whole, sv_surface_unref);
    g_free(outcome);
}

SvReplay *sv_replay_new(void)
{
    SvReplay *replay = g_atomic_rc_box_new0(SvReplay);
    g_mutex_init(&replay->lock);
    replay->origins = g_ptr_array_new_with_free_func(free_origin);
    return replay;
}

SvReplay *sv_replay_ref(SvReplay *replay)
{
    return g_atomic_rc_box_acquire(replay);
}

static void clear_replay(gpointer data)
{
    SvReplay *replay = data;
    g_mutex_clear(&replay->lock);
    g_ptr_array_unref(replay->origins);
    g_clear_pointer(&replay->deformed, sv_deformed_mesh_free);
    g_clear_pointer(&replay->cut, sv_patch_free);
    sv_step_clear(&replay->cut_step);
}

void sv_replay_unref(SvReplay *replay)
{
    g_atomic_rc_box_release_full(replay, clear_replay);
}

/* Variants are listed from the one that was used longest ago. */
static gpointer keep(GPtrArray *variants, gpointer variant)
{
    if (variants->len == KEPT_VARIANTS)
        g_ptr_array_remove_index(variants, 0);
    g_ptr_array_add(variants, variant);
    return variant;
}

static const Origin *find_origin(SvReplay *replay, const SvNode *leaf, int level)
{
    for (guint i = 0; i < replay->origins->len; i++) {
        const Origin *origin = replay->origins->pdata[i];
        if (origin->given == leaf->mesh && origin->kind == leaf->kind && origin->rule == leaf->rule &&
            origin->level == level && origin->sides == leaf->shape.sides)
            return keep(replay->origins, g_ptr_array_steal_index(replay->origins, i));
    }
    Origin *origin = g_new(Origin, 1);
    *origin = (Origin){sv_next_serial(), sv_mesh_ref(leaf->mesh), NULL, leaf->kind, leaf->rule, level,
                       leaf->shape.sides};
    if (sv_node_is_spline(leaf)) {
        g_auto(SvControls) controls = sv_spline_controls(leaf, 0);
        origin->mesh = sv_spline_tessellate(leaf, &controls, level);
    } else {
        origin->mesh = sv_mesh_ref(leaf->mesh);
    }
    return keep(replay->origins, origin);
}

static Run begin_run(const SvNode *leaf, double pixel_size)
{
    SvSteps *steps = leaf->steps ? sv_steps_ref(leaf->steps) : sv_steps_new(NULL, 0);
    const int level = sv_node_is_spline(leaf) ? sv_spline_level(leaf, pixel_size) : 0;
    g_mutex_lock(&steps->replay->lock);
    return (Run){leaf, steps, steps->replay, find_origin(steps->replay, leaf, level), g_ptr_array_new()};
}

static void end_run(Run *run)
{
    g_ptr_array_unref(run->outcomes);
    g_mutex_unlock(&run->replay->lock);
    sv_steps_unref(run->steps);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, end_run)

static Outcome *outcome_at(const Run *run, size_t index)
{
    return run->outcomes->pdata[index];
}

static uint64_t serial_after(const Run *run, size_t count)
{
    return count > 0 ? outcome_at(run, count - 1)->serial : run->origin->serial;
}

/* The deformed mesh after `count` steps that have been played. It lasts until the next call. */
static SvDeformedMesh *mesh_after(const Run *run, size_t count)
{
    SvReplay *replay = run->replay;
    size_t applied = count;
    while (applied > 0 && serial_after(run, applied) != replay->mesh_serial)
        applied--;
    if (serial_after(run, applied) != replay->mesh_serial) {
        g_clear_pointer(&replay->deformed, sv_deformed_mesh_free);
        replay->deformed = sv_deformed_mesh_new(run->origin->mesh);
    }
    for (; applied < count; applied++)
        sv_pose_apply(&outcome_at(run, applied)->pose, outcome_at(run, applied)->deformation.patch,
                      replay->deformed);
    replay->mesh_serial = serial_after(run, count);
    return replay->deformed;
}

/* A copy of the deformed mesh, part of the way through a step that has been played. */
static SvDeformedMesh *mesh_during(const Run *run, size_t index, double fraction)
{
    const Outcome *outcome = outcome_at(run, index);
    SvDeformedMesh *deformed = sv_deformed_mesh_copy(mesh_after(run, index));
    g_auto(SvPose) pose = fraction < 1 ? sv_pose_new(&outcome->deformation, fraction) : (SvPose){0};
    sv_pose_apply(fraction < 1 ? &pose : &outcome->pose, outcome->deformation.patch, deformed);
    return deformed;
}

static SvSurface *whole_surface(const Run *run, size_t index, double fraction)
{
    Outcome *outcome = outcome_at(run, index);
    if (fraction == 1 && outcome->whole)
        return sv_surface_ref(outcome->whole);
    g_autoptr(SvDeformedMesh) deformed = mesh_during(run, index, fraction);
    const SvSurfaceParams params = {.normals = &g_array_index(deformed->normals, SvPackedNormal, 0)};
    SvSurface *surface = sv_surface_new(deformed->mesh, &params);
    if (fraction == 1)
        outcome->whole = sv_surface_ref(surface);
    return surface;
}

static void add_sweep(const Run *run, size_t index, double fraction, GArray *pieces)
{
    Outcome *outcome = outcome_at(run, index);
    const SvStepRule rule = sv_steps_get(run->steps, index)->rule;
    const SvVec3 error = run->origin->mesh->error;
    if (fraction < 1) {
        g_auto(SvPose) pose = sv_pose_new(&outcome->deformation, fraction);
        SvSweep sweep = sv_pose_sweep(&pose, outcome->deformation.patch, error);
        sv_pieces_add_sweep(pieces, &sweep, rule);
        g_clear_pointer(&sweep.surface, sv_surface_unref);
        return;
    }
    if (!outcome->is_swept)
        outcome->sweep = sv_pose_sweep(&outcome->pose, outcome->deformation.patch, error);
    outcome->is_swept = true;
    sv_pieces_add_sweep(pieces, &outcome->sweep, rule);
}

static size_t begun_count(SvMoment moment)
{
    return moment.finished + (moment.fraction > 0);
}

/* The steps up to the moment have been played. The pieces start anew at the last static rule. */
static GArray *collect_pieces(const Run *run, SvMoment moment, SvRule rule, bool override_rule)
{
    size_t first = begun_count(moment);
    while (first > 0 && !sv_step_rule_is_static(sv_steps_get(run->steps, first - 1)->rule))
        first--;
    if (first > 0 && !override_rule)
        rule = sv_step_static_rule(sv_steps_get(run->steps, first - 1)->rule);
    g_autoptr(SvSurface) start =
        first > 0 ? whole_surface(run, first - 1, first > moment.finished ? moment.fraction : 1)
                  : sv_mesh_get_surface(run->origin->mesh);
    GArray *pieces = sv_pieces_new(start, rule);
    for (size_t i = first; i < begun_count(moment); i++)
        add_sweep(run, i, i < moment.finished ? 1 : moment.fraction, pieces);
    return pieces;
}

static bool pieces_contain(SvVec3 point, gconstpointer pieces)
{
    return sv_pieces_contain(pieces, point);
}

/* The patch of a step whose forerunners have been played. It lasts until the next call. */
static const SvPatch *cut_patch(const Run *run, size_t index)
{
    SvReplay *replay = run->replay;
    const SvStep *step = sv_steps_get(run->steps, index);
    if (replay->cut_serial == serial_after(run, index) && replay->cut_step.rule == step->rule &&
        sv_step_cuts_alike(&replay->cut_step, step))
        return replay->cut;

    g_clear_pointer(&replay->cut, sv_patch_free);
    sv_step_clear(&replay->cut_step);
    replay->cut = sv_step_cut(step, mesh_after(run, index));
    replay->cut_step = sv_step_copy(step);
    replay->cut_serial = serial_after(run, index);
    if (step->rule == SV_STEP_HOMOGENEOUS) {
        const double gap = LOCK_GAP * sv_bounds_diagonal(replay->deformed->rest_bounds);
        g_autoptr(GArray) pieces = collect_pieces(run, (SvMoment){index, 0}, run->leaf->rule, false);
        sv_patch_mark_trimmed(replay->cut, gap, pieces_contain, pieces);
    }
    return replay->cut;
}

static SvDeformation make_deformation(const Run *run, size_t index, GArray *locked)
{
    const SvStep *step = sv_steps_get(run->steps, index);
    if (run->origin->mesh->triangle_count == 0)
        return sv_deformation_drift(mesh_after(run, index), NULL);
    if (!sv_step_has_patch(step))
        return sv_step_move_vertices(run->leaf, index, mesh_after(run, index), run->origin->level);

    const SvPatch *patch = cut_patch(run, index);
    SvDeformedMesh *deformed = mesh_after(run, index);
    SvDeformation deformation = sv_step_move_patch(step, deformed, patch);
    if (step->rule == SV_STEP_HOMOGENEOUS)
        sv_deformation_lock(&deformation,
                            step->kind == SV_STEP_WARP ? WARP_FADE * sv_bounds_diagonal(deformed->rest_bounds)
                                                       : BRUSH_FADE * step->brush.radius,
                            locked);
    return deformation;
}

static bool is_within_range(const SvMesh *mesh)
{
    for (size_t i = 0; i < mesh->vertex_count; i++)
        if (!(sv_vec3_dot(mesh->vertices[i], mesh->vertices[i]) < LARGEST_COORDINATE * LARGEST_COORDINATE))
            return false;
    return true;
}

static Outcome *make_outcome(const Run *run, size_t index)
{
    Outcome *outcome = g_new0(Outcome, 1);
    outcome->serial = sv_next_serial();
    outcome->parent = serial_after(run, index);
    outcome->locked = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    outcome->deformation = make_deformation(run, index, outcome->locked);
    sv_deformation_prune(&outcome->deformation);
    outcome->pose = sv_pose_new(&outcome->deformation, 1);
    if (!is_within_range(outcome->pose.mesh)) {
        sv_pose_clear(&outcome->pose);
        sv_deformation_clear(&outcome->deformation);
        outcome->deformation = sv_deformation_drift(mesh_after(run, index), NULL);
        outcome->pose = sv_pose_new(&outcome->deformation, 1);
    }
    return outcome;
}

static Outcome *find_outcome(const Run *run, size_t index)
{
    SvStepEntry *entry = run->steps->entries[index];
    if (!entry->outcomes)
        entry->outcomes = g_ptr_array_new_with_free_func(free_outcome);
    for (guint i = 0; i < entry->outcomes->len; i++)
        if (((const Outcome *)entry->outcomes->pdata[i])->parent == serial_after(run, index))
            return keep(entry->outcomes, g_ptr_array_steal_index(entry->outcomes, i));
    return keep(entry->outcomes, make_outcome(run, index));
}

static void play(Run *run, size_t count)
{
    while (run->outcomes->len < count)
        g_ptr_array_add(run->outcomes, find_outcome(run, run->outcomes->len));
}

GArray *sv_replay_pieces(const SvNode *leaf, const SvPieceParams *params)
{
    const SvMoment moment = sv_steps_moment(leaf->steps, params->time);
    g_auto(Run) run = begin_run(leaf, params->pixel_size);
    play(&run, begun_count(moment));
    return collect_pieces(&run, moment, params->rule, params->override_rule);
}

SvMesh *sv_replay_mesh(const SvNode *leaf, double time)
{
    const SvMoment moment = sv_steps_moment(leaf->steps, time);
    g_auto(Run) run = begin_run(leaf, 0);
    play(&run, begun_count(moment));
    if (moment.fraction == 0)
        return sv_mesh_copy(mesh_after(&run, moment.finished)->mesh);
    g_autoptr(SvDeformedMesh) deformed = mesh_during(&run, moment.finished, moment.fraction);
    return sv_mesh_ref(deformed->mesh);
}

bool sv_replay_anchor(const SvNode *leaf, size_t step_count, SvVec3 point, SvAnchor *anchor)
{
    g_auto(Run) run = begin_run(leaf, 0);
    if (run.origin->mesh->triangle_count == 0)
        return false;
    play(&run, step_count);
    const SvDeformedMesh *deformed = mesh_after(&run, step_count);
    const SvMeshPoint spot = sv_mesh_nearest(deformed->mesh, deformed->mesh->vertices, point);
    *anchor = (SvAnchor){sv_deformed_mesh_rest(deformed, spot), sv_deformed_mesh_position(deformed, spot),
                         sv_deformed_mesh_normal(deformed, spot)};
    return true;
}

SvImprint *sv_replay_imprint(const SvNode *leaf, size_t index)
{
    const SvStep *step = sv_steps_get(leaf->steps, index);
    g_auto(Run) run = begin_run(leaf, 0);
    play(&run, index + 1);
    SvImprint *imprint = g_new(SvImprint, 1);
    *imprint =
        (SvImprint){g_array_new(FALSE, FALSE, sizeof(SvVec3)), g_array_new(FALSE, FALSE, sizeof(SvVec3)),
                    g_array_copy(outcome_at(&run, index)->locked)};
    if ((step->kind != SV_STEP_MAGNET && step->kind != SV_STEP_SMOOTH) ||
        run.origin->mesh->triangle_count == 0)
        return imprint;

    const SvPatch *patch = cut_patch(&run, index);
    sv_brush_outline(patch, step->brush.radius, imprint->rim);
    sv_brush_outline(patch, step->brush.core * step->brush.radius, imprint->core);
    if (step->passes == 0 && sv_vec3_equal(step->offset, sv_vec3(0, 0, 0)))
        sv_patch_list_trimmed(patch, &step->brush, imprint->locked);
    return imprint;
}

void sv_imprint_free(SvImprint *imprint)
{
    g_array_unref(imprint->rim);
    g_array_unref(imprint->core);
    g_array_unref(imprint->locked);
    g_free(imprint);
}
