#include "model/steps/summary.h"

#include "base/pipeline.h"
#include "model/steps/corrections.h"

enum {
    STEPS_AHEAD = 32 /* that may wait to be summarised; so many must be finished after a cancel */
};

struct SvSummariser {
    SvDeformedMesh *deformed;
    const SvSummary *last;
    SvPipeline *pipeline;
};

typedef struct {
    const SvMeshChange *change;
    SvStepRule rule;
    SvSummary *result;
} Task;

/* Where nothing overlaps at the start, all static rules agree, and the positive one stays right for longest.
 */
SvSummary sv_summary_new(SvDeformedMesh *deformed, SvRule rule)
{
    SvOverlaps *overlaps = sv_overlaps_new(deformed->mesh, sv_deformed_mesh_blocks(deformed));
    return (SvSummary){overlaps, sv_corrections_new(),
                       sv_overlaps_boxes(overlaps)->len > 0 ? rule : SV_RULE_POSITIVE};
}

void sv_summary_clear(SvSummary *summary)
{
    g_clear_pointer(&summary->overlaps, sv_overlaps_unref);
    g_clear_pointer(&summary->corrections, g_ptr_array_unref);
}

static bool summarise_step(gpointer item, gpointer data, GError **error G_GNUC_UNUSED)
{
    SvSummariser *self = data;
    const Task *task = item;
    const SvSummary *before = self->last;
    const SvMeshChange *change = task->change;

    /* The positive rule is wrong about a point only if its last change started from an overlap. The other
     * rules may also be wrong if that change ended in one, which is not known until it is made. */
    const bool is_positive = before->rule == SV_RULE_POSITIVE;
    g_autoptr(GArray) doubts = g_array_copy((GArray *)sv_overlaps_boxes(before->overlaps));
    const bool is_harmless = is_positive &&
                             (task->rule == SV_STEP_CONFLUENT || task->rule == SV_STEP_HOMOGENEOUS) &&
                             !sv_corrections_are_near(before->corrections, doubts, change->bounds);
    g_auto(SvSweep) sweep = is_harmless ? (SvSweep){0} : sv_sweep_new(change, self->deformed);
    const SvCorrectedStep step = {sweep, task->rule, doubts, is_positive ? self->deformed : NULL};
    GPtrArray *corrections = is_positive ? sv_corrections_new_after(before->corrections, &step) : NULL;

    sv_mesh_change_apply(change, self->deformed);
    SvOverlaps *overlaps =
        sv_overlaps_new_after(before->overlaps, self->deformed->mesh, sv_deformed_mesh_blocks(self->deformed),
                              change->places, change->triangle_count, change->bounds);
    if (!is_positive) {
        g_array_append_vals(doubts, sv_overlaps_boxes(overlaps)->data, sv_overlaps_boxes(overlaps)->len);
        corrections = sv_corrections_new_after(before->corrections, &step);
    }
    *task->result = (SvSummary){overlaps, corrections, before->rule};
    self->last = task->result;
    return true;
}

SvSummariser *sv_summariser_new(const SvDeformedMesh *deformed, const SvSummary *summary)
{
    SvSummariser *self = g_new(SvSummariser, 1);
    *self = (SvSummariser){sv_deformed_mesh_copy(deformed), summary,
                           sv_pipeline_new(summarise_step, self, g_free, STEPS_AHEAD)};
    return self;
}

void sv_summariser_add(SvSummariser *summariser, const SvMeshChange *change, SvStepRule rule,
                       SvSummary *result)
{
    sv_pipeline_push(summariser->pipeline, g_memdup2(&(Task){change, rule, result}, sizeof(Task)), NULL);
}

void sv_summariser_free(SvSummariser *summariser)
{
    sv_pipeline_free(summariser->pipeline);
    sv_deformed_mesh_free(summariser->deformed);
    g_free(summariser);
}
