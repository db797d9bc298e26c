#include "model/steps/history-solid.h"

#include "model/steps/corrections.h"

/* The steps that make the solid at some moment. */
typedef struct {
    size_t first; /* the one after the last static rule */
    size_t end;   /* of those that can be summarised */
    SvRule rule;  /* that the solid starts from */
} Run;

static SvStepRule rule_of(const SvPlayback *playback, size_t index)
{
    return sv_steps_get(playback->steps, index)->rule;
}

static Run find_run(const SvPlayback *playback, size_t count, SvRule rule, bool override_rule)
{
    Run run = {count, count, rule};
    for (; run.first > 0 && !sv_step_rule_is_static(rule_of(playback, run.first - 1)); run.first--)
        if (rule_of(playback, run.first - 1) == SV_STEP_INTERSECT)
            run.end = run.first - 1;
    if (run.first > 0 && !override_rule)
        run.rule = sv_step_static_rule(rule_of(playback, run.first - 1));
    return run;
}

static const SvSweep *whole_sweep(SvPlayback *playback, size_t index)
{
    SvPlayedStep *step = sv_playback_step(playback, index);
    if (!step->sweep)
        step->sweep = sv_pose_sweep(&step->pose, step->deformation.patch, playback->first_mesh->error);
    return step->sweep;
}

static SvSummary *summary_after(const SvPlayback *playback, size_t count, const Run *run)
{
    return &sv_playback_outcome(playback, count)->summaries[run->rule];
}

/* Where nothing overlaps at the start, all static rules agree, and the positive one stays right for longest.
 */
static void begin_summary(SvPlayback *playback, const Run *run)
{
    SvDeformedMesh *deformed = sv_playback_mesh_after(playback, run->first);
    SvOverlaps *overlaps = sv_overlaps_new(deformed->mesh, sv_deformed_mesh_blocks(deformed));
    *summary_after(playback, run->first, run) = (SvSummary){
        overlaps, sv_corrections_new(), sv_overlaps_boxes(overlaps)->len > 0 ? run->rule : SV_RULE_POSITIVE};
}

/* The positive rule is wrong about a point only if its last change started from an overlap. The other rules
 * may also be wrong if that change ended in one. */
static GArray *list_doubts(const SvSummary *before, const SvOverlaps *after)
{
    GArray *doubts = g_array_copy((GArray *)sv_overlaps_boxes(before->overlaps));
    if (before->rule != SV_RULE_POSITIVE)
        g_array_append_vals(doubts, sv_overlaps_boxes(after)->data, sv_overlaps_boxes(after)->len);
    return doubts;
}

static void summarise_step(SvPlayback *playback, const Run *run, size_t index)
{
    const SvSummary *before = summary_after(playback, index, run);
    const SvMeshChange *change = sv_playback_outcome(playback, index + 1)->change;
    const SvBounds bounds = sv_mesh_change_bounds(change);
    const SvStepRule rule = rule_of(playback, index);
    const bool is_confluent = rule == SV_STEP_CONFLUENT || rule == SV_STEP_HOMOGENEOUS;

    /* This comes first, since playing a step again needs the mesh as it was before. */
    sv_playback_step(playback, index);
    SvDeformedMesh *deformed = sv_playback_mesh_after(playback, index + 1);
    size_t count;
    const uint32_t *changed = sv_mesh_change_triangles(change, &count);
    SvOverlaps *overlaps = sv_overlaps_new_after(before->overlaps, deformed->mesh,
                                                 sv_deformed_mesh_blocks(deformed), changed, count, bounds);

    g_autoptr(GArray) doubts = list_doubts(before, overlaps);
    GPtrArray *corrections =
        is_confluent && !sv_corrections_are_near(before->corrections, doubts, bounds)
            ? g_ptr_array_ref(before->corrections)
            : sv_corrections_new_after(before->corrections, doubts, whole_sweep(playback, index), rule);
    *summary_after(playback, index + 1, run) = (SvSummary){overlaps, corrections, before->rule};
}

/* Each step is summarised as soon as it is played, while its patch is at hand. Returns false when cancelled.
 */
static bool summarise(SvPlayback *playback, const Run *run, const SvProgress *progress)
{
    if (!sv_playback_play(playback, run->first))
        return false;
    if (run->end > run->first && !summary_after(playback, run->first, run)->overlaps)
        begin_summary(playback, run);
    for (size_t i = run->first; i < run->end; i++) {
        if (!sv_playback_play(playback, i + 1))
            return false;
        if (summary_after(playback, i + 1, run)->overlaps)
            continue;
        if (sv_progress_is_cancelled(progress))
            return false;
        summarise_step(playback, run, i);
    }
    return true;
}

static GArray *pieces_of(const SvDeformedMesh *deformed, SvRule rule)
{
    const SvSurfaceParams params = {.normals = &g_array_index(deformed->normals, SvPackedNormal, 0)};
    g_autoptr(SvSurface) surface = sv_surface_new(deformed->mesh, &params);
    GArray *pieces = sv_pieces_new();
    sv_pieces_add_surface(pieces, surface, rule, SV_PIECE_UNITE);
    return pieces;
}

/* The solid at the end of the steps that have been summarised. */
static GArray *summarised_pieces(SvPlayback *playback, const Run *run)
{
    if (run->end == 0) {
        g_autoptr(SvSurface) surface = sv_mesh_get_surface(playback->first_mesh);
        GArray *pieces = sv_pieces_new();
        sv_pieces_add_surface(pieces, surface, run->rule, SV_PIECE_UNITE);
        return pieces;
    }
    if (!sv_playback_find_pieces(playback, run->end, run->rule)) {
        const SvSummary *summary = run->end > run->first ? summary_after(playback, run->end, run) : NULL;
        GArray *pieces =
            pieces_of(sv_playback_mesh_after(playback, run->end), summary ? summary->rule : run->rule);
        if (summary)
            sv_corrections_add_pieces(summary->corrections, pieces);
        sv_playback_keep_pieces(playback, run->end, run->rule, pieces);
    }
    return sv_pieces_copy(sv_playback_find_pieces(playback, run->end, run->rule));
}

/* Adds the steps from the end of the run's summary up to `count`, which stay plain for good. */
static bool add_plain_steps(SvPlayback *playback, const Run *run, size_t count, GArray *pieces)
{
    for (size_t i = run->end; i < count; i++) {
        if (!sv_playback_play(playback, i + 1))
            return false;
        SvStepOutcome *outcome = sv_playback_outcome(playback, i + 1);
        if (!outcome->kept_sweep)
            outcome->kept_sweep = sv_sweep_copy(whole_sweep(playback, i));
        sv_pieces_add_sweep(pieces, outcome->kept_sweep, rule_of(playback, i));
    }
    return true;
}

static GArray *solid_after(SvPlayback *playback, size_t count, SvRule rule, bool override_rule,
                           const SvProgress *progress)
{
    const Run run = find_run(playback, count, rule, override_rule);
    if (!summarise(playback, &run, progress))
        return NULL;
    g_autoptr(GArray) pieces = summarised_pieces(playback, &run);
    return add_plain_steps(playback, &run, count, pieces) ? g_steal_pointer(&pieces) : NULL;
}

GArray *sv_history_solid_after(SvPlayback *playback, size_t count)
{
    return solid_after(playback, count, playback->leaf->rule, false, NULL);
}

GArray *sv_history_solid(SvPlayback *playback, SvMoment moment, SvRule rule, bool override_rule)
{
    const size_t begun = moment.begun;
    if (begun == 0)
        return solid_after(playback, 0, rule, override_rule, playback->progress);
    const size_t last = begun - 1;
    const double fraction = sv_steps_fraction(playback->steps, last, moment.time);
    const bool is_static = sv_step_rule_is_static(rule_of(playback, last));
    if (is_static && fraction == 1)
        return solid_after(playback, begun, rule, override_rule, playback->progress);
    if (is_static) {
        if (!sv_playback_play(playback, begun))
            return NULL;
        g_autoptr(SvDeformedMesh) deformed = sv_playback_mesh_during(playback, last, fraction);
        return pieces_of(deformed, find_run(playback, begun, rule, override_rule).rule);
    }

    g_autoptr(GArray) pieces = solid_after(playback, last, rule, override_rule, playback->progress);
    if (!pieces || !sv_playback_play(playback, begun))
        return NULL;
    if (fraction == 1) {
        sv_pieces_add_sweep(pieces, whole_sweep(playback, last), rule_of(playback, last));
    } else {
        const SvDeformation *deformation = &sv_playback_step(playback, last)->deformation;
        g_auto(SvPose) pose = sv_pose_new(deformation, fraction);
        g_autoptr(SvSweep) sweep = sv_pose_sweep(&pose, deformation->patch, playback->first_mesh->error);
        sv_pieces_add_sweep(pieces, sweep, rule_of(playback, last));
    }
    return g_steal_pointer(&pieces);
}
