#include "model/steps/history-solid.h"

#include "geometry/surface/graft.h"
#include "model/steps/concurrent.h"
#include "model/steps/corrections.h"

/* A step that changes more than this share of the triangles is not grafted on to the surface before it. */
#define LARGEST_GRAFT 0.6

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

static SvSummary *summary_after(const SvPlayback *playback, size_t count, const Run *run)
{
    return &sv_playback_outcome(playback, count)->summaries[run->rule];
}

/* Returns false when cancelled. */
static bool summarise(SvPlayback *playback, const Run *run, const SvProgress *progress)
{
    if (!sv_playback_play(playback, run->first))
        return false;
    if (run->end > run->first && !summary_after(playback, run->first, run)->overlaps)
        *summary_after(playback, run->first, run) =
            sv_summary_new(sv_playback_mesh_after(playback, run->first), run->rule);

    g_autoptr(SvSummariser) summariser = NULL;
    for (size_t i = run->first; i < run->end; i++) {
        /* To be played, such a step needs the solid before it. */
        if (rule_of(playback, i) == SV_STEP_HOMOGENEOUS && playback->outcomes->len <= i + 1)
            g_clear_pointer(&summariser, sv_summariser_free);
        if (!sv_playback_play(playback, i + 1))
            return false;
        if (!summariser && summary_after(playback, i + 1, run)->overlaps)
            continue;
        if (sv_progress_is_cancelled(progress))
            return false;
        if (!summariser)
            summariser =
                sv_summariser_new(sv_playback_mesh_after(playback, i), summary_after(playback, i, run));
        sv_summariser_add(summariser, sv_playback_outcome(playback, i + 1)->change, rule_of(playback, i),
                          summary_after(playback, i + 1, run));
    }
    return true;
}

static SvSurface *surface_of(const SvDeformedMesh *deformed)
{
    return sv_surface_new(
        deformed->mesh, &(SvSurfaceParams){.normals = &g_array_index(deformed->normals, SvPackedNormal, 0)});
}

static SvSurface *surface_after(SvPlayback *playback, size_t count)
{
    SvSurface *surface = sv_playback_find_surface(playback, count, SV_KEPT_WHOLE);
    if (!surface) {
        surface = surface_of(sv_playback_mesh_after(playback, count));
        sv_playback_keep_surface(playback, count, SV_KEPT_WHOLE, surface);
    }
    return surface;
}

/* Takes over the surface. */
static GArray *pieces_of(SvSurface *surface, SvRule rule)
{
    GArray *pieces = sv_pieces_new();
    sv_pieces_add_surface(pieces, surface, rule, SV_PIECE_UNITE);
    sv_surface_unref(surface);
    return pieces;
}

/* The solid at the end of the steps that have been summarised. */
static GArray *summarised_pieces(SvPlayback *playback, const Run *run)
{
    if (run->end == 0)
        return pieces_of(sv_mesh_get_surface(playback->first_mesh), run->rule);
    if (run->end == run->first)
        return pieces_of(surface_after(playback, run->end), run->rule);
    const SvSummary *summary = summary_after(playback, run->end, run);
    GArray *pieces = pieces_of(surface_after(playback, run->end), summary->rule);
    sv_corrections_add_pieces(summary->corrections, pieces);
    return pieces;
}

/* Adds the steps from the end of the run's summary up to `count`, which stay plain for good. */
static bool add_plain_steps(SvPlayback *playback, const Run *run, size_t count, GArray *pieces)
{
    for (size_t i = run->end; i < count; i++) {
        if (!sv_playback_play(playback, i + 1))
            return false;
        SvStepOutcome *outcome = sv_playback_outcome(playback, i + 1);
        const SvMeshChange *change = outcome->change;
        if (!outcome->kept_sweep && (change->gains || change->loses))
            outcome->kept_sweep = sv_sweep_new(change, sv_playback_mesh_after(playback, i)).surface;
        sv_pieces_add_sweep(pieces, &(SvSweep){outcome->kept_sweep, change->gains, change->loses},
                            rule_of(playback, i));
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

/* The surface after `index` steps, with the next one's change. */
static SvSurface *changed_surface(SvPlayback *playback, size_t index, const SvMeshChange *change)
{
    if (change->triangle_count == 0)
        return surface_after(playback, index);
    const SvDeformedMesh *before = sv_playback_mesh_after(playback, index);
    size_t replaced = 0;
    for (size_t i = 0; i < change->triangle_count; i++)
        replaced += change->places[i] < before->mesh->triangle_count;
    if ((double)(replaced + SV_SEGMENT_TRIANGLES) > LARGEST_GRAFT * (double)before->mesh->triangle_count) {
        g_autoptr(SvDeformedMesh) after = sv_deformed_mesh_copy(before);
        sv_mesh_change_apply(change, after);
        return surface_of(after);
    }
    g_autoptr(SvMesh) mesh = sv_mesh_change_part(change, before->mesh);
    g_autoptr(SvSurface) part =
        sv_surface_new(mesh, &(SvSurfaceParams){.origins = change->places, .normals = change->normals});
    g_autoptr(SvSurface) stock = surface_after(playback, index);
    return sv_surface_graft(stock, part, change->vertex_ids);
}

static SvMeshChange *change_during(SvPlayback *playback, size_t index, double fraction)
{
    const SvPlayedStep *step = sv_playback_step(playback, index); /* first, since it may move the mesh */
    return sv_played_step_change(step, fraction, sv_playback_mesh_after(playback, index));
}

/* Each of these two keeps what it makes for the end of a step, where a document mostly rests. */
static SvSurface *surface_during(SvPlayback *playback, size_t index, double fraction)
{
    if (sv_playback_outcome(playback, index + 1)->change->splice)
        return surface_after(playback, index + 1);
    if (fraction < 1) {
        g_autoptr(SvMeshChange) change = change_during(playback, index, fraction);
        return changed_surface(playback, index, change);
    }
    SvSurface *surface = sv_playback_find_surface(playback, index + 1, SV_KEPT_CHANGED);
    if (!surface) {
        surface = changed_surface(playback, index, sv_playback_outcome(playback, index + 1)->change);
        sv_playback_keep_surface(playback, index + 1, SV_KEPT_CHANGED, surface);
    }
    return surface;
}

static SvSweep sweep_during(SvPlayback *playback, size_t index, double fraction)
{
    if (fraction < 1) {
        g_autoptr(SvMeshChange) change = change_during(playback, index, fraction);
        return sv_sweep_new(change, sv_playback_mesh_after(playback, index));
    }
    const SvMeshChange *change = sv_playback_outcome(playback, index + 1)->change;
    SvSurface *kept = sv_playback_find_surface(playback, index + 1, SV_KEPT_SWEEP);
    if (kept)
        return (SvSweep){kept, change->gains, change->loses};
    const SvSweep sweep = sv_sweep_new(change, sv_playback_mesh_after(playback, index));
    if (sweep.surface)
        sv_playback_keep_surface(playback, index + 1, SV_KEPT_SWEEP, sweep.surface);
    return sweep;
}

static SvRule static_rule_of(const SvPlayback *playback, size_t index, SvRule rule, bool override_rule)
{
    return override_rule ? rule : sv_step_static_rule(rule_of(playback, index));
}

static GArray *solid_during(SvPlayback *playback, size_t index, double fraction, SvRule rule,
                            bool override_rule)
{
    if (sv_step_rule_is_static(rule_of(playback, index)))
        return sv_playback_play(playback, index + 1)
                   ? pieces_of(surface_during(playback, index, fraction),
                               static_rule_of(playback, index, rule, override_rule))
                   : NULL;
    g_autoptr(GArray) pieces = solid_after(playback, index, rule, override_rule, playback->progress);
    if (!pieces || !sv_playback_play(playback, index + 1))
        return NULL;
    g_auto(SvSweep) sweep = sweep_during(playback, index, fraction);
    sv_pieces_add_sweep(pieces, &sweep, rule_of(playback, index));
    return g_steal_pointer(&pieces);
}

/* A step that has yet to begin has no say, though one after it may have begun. */
static GArray *concurrent_solid(SvPlayback *playback, SvMoment moment, SvRule rule, bool override_rule)
{
    size_t first = moment.begun; /* the one after the last static rule */
    while (first > moment.finished && !(sv_step_rule_is_static(rule_of(playback, first - 1)) &&
                                        sv_steps_fraction(playback->steps, first - 1, moment.time) > 0))
        first--;
    g_autoptr(GArray) pieces = first == moment.finished
                                   ? solid_after(playback, first, rule, override_rule, playback->progress)
                                   : NULL;
    if (!sv_playback_play(playback, moment.begun) || (first == moment.finished && !pieces))
        return NULL;

    g_auto(SvConcurrent) concurrent = sv_concurrent_new(playback, moment);
    while (concurrent.next < first)
        sv_concurrent_advance(&concurrent, NULL);
    if (!pieces)
        pieces = pieces_of(surface_of(concurrent.actual),
                           static_rule_of(playback, first - 1, rule, override_rule));
    for (size_t i = first; i < moment.begun; i++) {
        g_auto(SvSweep) sweep = {0};
        sv_concurrent_advance(&concurrent, &sweep);
        if (sv_steps_fraction(playback->steps, i, moment.time) > 0)
            sv_pieces_add_sweep(pieces, &sweep, rule_of(playback, i));
    }
    return g_steal_pointer(&pieces);
}

GArray *sv_history_solid(SvPlayback *playback, SvMoment moment, SvRule rule, bool override_rule)
{
    if (moment.begun == 0)
        return solid_after(playback, 0, rule, override_rule, playback->progress);
    if (moment.begun > moment.finished + 1)
        return concurrent_solid(playback, moment, rule, override_rule);
    const size_t last = moment.begun - 1;
    return solid_during(playback, last, sv_steps_fraction(playback->steps, last, moment.time), rule,
                        override_rule);
}
