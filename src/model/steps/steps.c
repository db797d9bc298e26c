#include "model/steps/steps-private.h"

/* Times are sums of decimal fractions. This share of one is rounding, and must not begin a step: its rule
 * would apply at once. */
#define TIME_ROUNDING 1e-12

static SvStepEntry *new_entry(const SvStep *step)
{
    SvStepEntry *entry = g_atomic_rc_box_new0(SvStepEntry);
    entry->step = sv_step_copy(step);
    return entry;
}

static void clear_entry(gpointer data)
{
    SvStepEntry *entry = data;
    sv_step_clear(&entry->step);
    g_clear_pointer(&entry->outcomes, g_ptr_array_unref);
}

static SvSteps *new_history(const SvSteps *relative, size_t capacity)
{
    SvSteps *steps = g_atomic_rc_box_alloc0(sizeof(SvSteps) + capacity * sizeof(SvStepEntry *));
    steps->replay = relative ? sv_replay_ref(relative->replay) : sv_replay_new();
    return steps;
}

SvSteps *sv_steps_new(const SvStep *steps, size_t count)
{
    SvSteps *result = new_history(NULL, count);
    for (size_t i = 0; i < count; i++)
        result->entries[result->count++] = new_entry(&steps[i]);
    return result;
}

/* Puts `step`, unless it is NULL, in the place of those from `first` up to `end`. */
static SvSteps *splice(const SvSteps *steps, size_t first, size_t end, const SvStep *step)
{
    const size_t count = sv_steps_count(steps);
    g_assert(end <= count);
    SvSteps *result = new_history(steps, count + 1);
    for (size_t i = 0; i < first; i++)
        result->entries[result->count++] = g_atomic_rc_box_acquire(steps->entries[i]);
    if (step)
        result->entries[result->count++] = new_entry(step);
    for (size_t i = end; i < count; i++)
        result->entries[result->count++] = g_atomic_rc_box_acquire(steps->entries[i]);
    return result;
}

SvSteps *sv_steps_insert(const SvSteps *steps, size_t index, const SvStep *step)
{
    return splice(steps, index, index, step);
}

SvSteps *sv_steps_replace(const SvSteps *steps, size_t index, const SvStep *step)
{
    return splice(steps, index, index + 1, step);
}

SvSteps *sv_steps_remove(const SvSteps *steps, size_t index)
{
    return splice(steps, index, index + 1, NULL);
}

SvSteps *sv_steps_ref(const SvSteps *steps)
{
    return steps ? g_atomic_rc_box_acquire((SvSteps *)steps) : NULL;
}

static void clear_steps(gpointer data)
{
    SvSteps *steps = data;
    for (size_t i = 0; i < steps->count; i++)
        g_atomic_rc_box_release_full(steps->entries[i], clear_entry);
    sv_replay_unref(steps->replay);
}

void sv_steps_unref(SvSteps *steps)
{
    if (steps)
        g_atomic_rc_box_release_full(steps, clear_steps);
}

size_t sv_steps_count(const SvSteps *steps)
{
    return steps ? steps->count : 0;
}

const SvStep *sv_steps_get(const SvSteps *steps, size_t index)
{
    g_assert(index < sv_steps_count(steps));
    return &steps->entries[index]->step;
}

double sv_steps_start(const SvSteps *steps, size_t index)
{
    double start = 0;
    for (size_t i = 0; i < index; i++)
        start += sv_steps_get(steps, i)->seconds;
    return start;
}

double sv_steps_duration(const SvSteps *steps)
{
    return sv_steps_start(steps, sv_steps_count(steps));
}

size_t sv_steps_longest_plain_run(const SvSteps *steps)
{
    size_t longest = 0;
    for (size_t i = 0, run = 0; i < sv_steps_count(steps); i++) {
        const SvStepRule rule = sv_steps_get(steps, i)->rule;
        run = sv_step_rule_is_static(rule) ? 0 : run + (run > 0 || rule == SV_STEP_INTERSECT);
        longest = MAX(longest, run);
    }
    return longest;
}

SvMoment sv_steps_moment(const SvSteps *steps, double time)
{
    double start = 0;
    for (size_t i = 0; i < sv_steps_count(steps); i++) {
        const SvStep *step = sv_steps_get(steps, i);
        if (time < (start + step->seconds) * (1 - TIME_ROUNDING)) {
            const bool begun = time > start * (1 + TIME_ROUNDING);
            return (SvMoment){i, begun ? sv_easing_apply(step->easing, (time - start) / step->seconds) : 0};
        }
        start += step->seconds;
    }
    return (SvMoment){sv_steps_count(steps), 0};
}
