#include "interaction/timeline/step-timing.h"

#include "base/error.h"
#include "model/steps/step.h"

/* In seconds. */
#define ROUNDING 1e-5

SvStepTiming *sv_steps_list_timings(const SvSteps *steps)
{
    SvStepTiming *timings = g_new(SvStepTiming, sv_steps_count(steps));
    for (size_t i = 0; i < sv_steps_count(steps); i++) {
        const SvStep *step = sv_steps_get(steps, i);
        timings[i] = (SvStepTiming){sv_steps_start(steps, i), step->seconds, step->easing};
    }
    return timings;
}

/* A history puts off a step that would overlap a fuse. */
static bool check_starts(const SvSteps *steps, const SvStepTiming *timings, GError **error)
{
    for (size_t i = 0; i < sv_steps_count(steps); i++)
        if (!sv_step_follows(timings[i].start, sv_steps_start(steps, i))) {
            g_set_error_literal(
                error, SV_ERROR, SV_ERROR_INVALID,
                _("A Fuse step replaces the whole surface, so no step can overlap it or pass it"));
            return false;
        }
    return true;
}

static bool check_limits(const SvSteps *steps, GError **error)
{
    for (size_t i = 0; i < sv_steps_count(steps); i++)
        if (fmax(sv_steps_get(steps, i)->seconds, sv_steps_get(steps, i)->delay) > SV_MAX_STEP_SECONDS) {
            g_set_error(error, SV_ERROR, SV_ERROR_LIMIT,
                        _("A step, or the wait before it, lasts at most %.0f seconds"), SV_MAX_STEP_SECONDS);
            return false;
        }
    if (sv_steps_longest_plain_run(steps) <= SV_MAX_PLAIN_STEPS)
        return true;
    g_set_error(error, SV_ERROR, SV_ERROR_LIMIT,
                _("A step can overlap, or wait for, at most %d of those that come after it in the history"),
                SV_MAX_PLAIN_STEPS - 1);
    return false;
}

bool sv_node_retime_steps(SvNode *node, const SvStepTiming *timings, GError **error)
{
    g_autoptr(SvSteps) steps = sv_steps_retime(node->steps, timings);
    if (!check_starts(steps, timings, error) || !check_limits(steps, error))
        return false;
    sv_steps_unref(node->steps);
    node->steps = g_steal_pointer(&steps);
    return true;
}

bool sv_node_retime_step(SvNode *node, size_t index, SvStepTiming timing, GError **error)
{
    g_autofree SvStepTiming *timings = sv_steps_list_timings(node->steps);
    const double growth = timing.seconds - timings[index].seconds;
    for (size_t i = index + 1; i < sv_steps_count(node->steps); i++)
        if (sv_step_follows(timings[i].start, sv_steps_end(node->steps, index)))
            timings[i].start += growth;
    timings[index] = timing;
    return sv_node_retime_steps(node, timings, error);
}

bool sv_step_follows(double start, double end)
{
    return start > end - ROUNDING;
}
