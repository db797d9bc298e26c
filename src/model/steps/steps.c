#include "model/steps/steps-private.h"

/* Times are sums of decimal fractions. This share of one is rounding, and must not begin a step: its rule
 * would apply at once. */
#define TIME_ROUNDING 1e-12

/* A delay that is worked out from times is rounded to this many parts of a second, so that it reads well. */
#define DELAY_PARTS 1e9

/* Takes over `outcomes`. */
static SvStepEntry *new_entry(const SvStep *step, uint32_t key, GPtrArray *outcomes)
{
    SvStepEntry *entry = g_atomic_rc_box_new(SvStepEntry);
    *entry = (SvStepEntry){sv_step_copy(step), key, outcomes};
    return entry;
}

static void clear_entry(gpointer data)
{
    SvStepEntry *entry = data;
    sv_step_clear(&entry->step);
    g_ptr_array_unref(entry->outcomes);
}

static SvSteps *new_history(const SvSteps *relative, size_t capacity)
{
    SvSteps *steps = g_atomic_rc_box_alloc0(sizeof(SvSteps) + capacity * sizeof(SvStepEntry *));
    steps->replay = relative ? sv_replay_ref(relative->replay) : sv_replay_new();
    steps->next_key = relative ? relative->next_key : 0;
    steps->starts = g_new(double, capacity);
    return steps;
}

/* Takes over the entry. */
static void append(SvSteps *steps, SvStepEntry *entry)
{
    const bool is_fuse = entry->step.kind == SV_STEP_FUSE;
    const double start =
        fmax(is_fuse ? steps->duration : steps->fused_time, steps->duration + entry->step.delay);
    steps->duration = fmax(steps->duration, start + entry->step.seconds);
    if (is_fuse)
        steps->fused_time = steps->duration;
    steps->starts[steps->count] = start;
    steps->entries[steps->count++] = entry;
}

SvSteps *sv_steps_new(const SvStep *steps, size_t count)
{
    SvSteps *result = new_history(NULL, count);
    for (size_t i = 0; i < count; i++)
        append(result, new_entry(&steps[i], result->next_key++, sv_step_outcomes_new()));
    return result;
}

/* Puts `step`, unless it is NULL, in the place of those from `first` up to `end`. */
static SvSteps *splice(const SvSteps *steps, size_t first, size_t end, const SvStep *step)
{
    const size_t count = sv_steps_count(steps);
    g_assert(end <= count);
    SvSteps *result = new_history(steps, count + 1);
    for (size_t i = 0; i < first; i++)
        append(result, g_atomic_rc_box_acquire(steps->entries[i]));
    if (step)
        append(result, new_entry(step, first < end ? steps->entries[first]->key : result->next_key++,
                                 sv_step_outcomes_new()));
    for (size_t i = end; i < count; i++)
        append(result, g_atomic_rc_box_acquire(steps->entries[i]));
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

SvSteps *sv_steps_remove_marked(const SvSteps *steps, const bool *marks)
{
    SvSteps *result = new_history(steps, sv_steps_count(steps));
    for (size_t i = 0; i < sv_steps_count(steps); i++)
        if (!marks[i])
            append(result, g_atomic_rc_box_acquire(steps->entries[i]));
    return result;
}

SvSteps *sv_steps_retime(const SvSteps *steps, const SvStepTiming *timings)
{
    SvSteps *result = new_history(steps, sv_steps_count(steps));
    double end = 0; /* as asked for, so that the rounding of one step does not pass on to the next */
    for (size_t i = 0; i < sv_steps_count(steps); i++) {
        SvStep step = steps->entries[i]->step;
        const double gap = timings[i].start - end;
        step.delay = fabs(gap) <= end * TIME_ROUNDING ? 0 : round(gap * DELAY_PARTS) / DELAY_PARTS + 0.0;
        end = fmax(end, timings[i].start + timings[i].seconds);
        step.seconds = timings[i].seconds;
        step.easing = timings[i].easing;
        append(result,
               new_entry(&step, steps->entries[i]->key, g_ptr_array_ref(steps->entries[i]->outcomes)));
    }
    return result;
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
    g_free(steps->starts);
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
    return index < sv_steps_count(steps) ? steps->starts[index] : sv_steps_duration(steps);
}

double sv_steps_end(const SvSteps *steps, size_t index)
{
    return sv_steps_start(steps, index) + sv_steps_get(steps, index)->seconds;
}

double sv_steps_duration(const SvSteps *steps)
{
    return steps ? steps->duration : 0;
}

/* A fuse does all at once, as it begins. */
static bool is_over(const SvSteps *steps, size_t index, double time)
{
    return time >= sv_steps_end(steps, index) * (1 - TIME_ROUNDING) ||
           (sv_steps_get(steps, index)->kind == SV_STEP_FUSE &&
            time > steps->starts[index] * (1 + TIME_ROUNDING));
}

/* How many of the first `end` steps are over, with all before them. `ends` has that time for each. */
static size_t count_finished(const double *ends, size_t end, double time)
{
    size_t first = 0;
    while (first < end) {
        const size_t middle = (first + end) / 2;
        if (time >= ends[middle] * (1 - TIME_ROUNDING))
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

size_t sv_steps_longest_plain_run(const SvSteps *steps)
{
    const size_t count = sv_steps_count(steps);
    g_autofree double *ends = g_new(double, count);
    g_autofree size_t *runs = g_new(size_t, count + 1); /* from an `intersect` up to each step */
    size_t longest = runs[0] = 0;
    for (size_t i = 0; i < count; i++) {
        const SvStepRule rule = sv_steps_get(steps, i)->rule;
        ends[i] = fmax(i > 0 ? ends[i - 1] : 0, sv_steps_end(steps, i));
        runs[i + 1] = sv_step_rule_is_static(rule) ? 0 : runs[i] + (runs[i] > 0 || rule == SV_STEP_INTERSECT);
        const size_t finished = count_finished(ends, i, steps->starts[i]);
        longest = MAX(longest, finished < i ? runs[finished] + i + 1 - finished : runs[i + 1]);
    }
    return longest;
}

double sv_steps_fraction(const SvSteps *steps, size_t index, double time)
{
    const SvStep *step = sv_steps_get(steps, index);
    const double start = steps->starts[index];
    if (is_over(steps, index, time))
        return 1;
    return time > start * (1 + TIME_ROUNDING) ? sv_easing_apply(step->easing, (time - start) / step->seconds)
                                              : 0;
}

SvMoment sv_steps_moment(const SvSteps *steps, double time)
{
    SvMoment moment = {time, 0, sv_steps_count(steps)};
    while (moment.finished < moment.begun && is_over(steps, moment.finished, time))
        moment.finished++;
    while (moment.begun > moment.finished && sv_steps_fraction(steps, moment.begun - 1, time) == 0)
        moment.begun--;
    return moment;
}
