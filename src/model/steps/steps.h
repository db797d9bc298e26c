/* A leaf's deformation history: steps that act on the surface in their order, each at its own time. It is
 * constant and counted by reference, and NULL is an empty history.
 *
 * Any steps may overlap in time. Timing never changes the solid that they end with.
 *
 * A history that is made from another shares what model/steps/replay.h has worked out for it. So make each
 * frame of a drag from the frame before, or from any one history that is not NULL. */
#pragma once

#include "model/track.h"

typedef struct SvStep SvStep; /* in model/steps/step.h */
typedef struct SvSteps SvSteps;

/* Copies the steps. With none, it is an empty history that can still share its work. */
SvSteps *sv_steps_new(const SvStep *steps, size_t count);

/* Each returns a new history, and copies `step`. Removing the only step leaves an empty one, not NULL. */
SvSteps *sv_steps_insert(const SvSteps *steps, size_t index, const SvStep *step);
SvSteps *sv_steps_replace(const SvSteps *steps, size_t index, const SvStep *step);
SvSteps *sv_steps_remove(const SvSteps *steps, size_t index);

/* Without the steps that are marked. */
SvSteps *sv_steps_remove_marked(const SvSteps *steps, const bool *marks);

SvSteps *sv_steps_ref(const SvSteps *steps);
void sv_steps_unref(SvSteps *steps);

size_t sv_steps_count(const SvSteps *steps);
const SvStep *sv_steps_get(const SvSteps *steps, size_t index);

/* In seconds. The start of a step is never before 0; `index` may be the count, which gives the duration. */
double sv_steps_start(const SvSteps *steps, size_t index);
double sv_steps_end(const SvSteps *steps, size_t index);
double sv_steps_duration(const SvSteps *steps);

typedef struct {
    double start, seconds;
    SvEasing easing;
} SvStepTiming;

/* A history in which each step has its entry of `timings`. No step need be played again. */
SvSteps *sv_steps_retime(const SvSteps *steps, const SvStepTiming *timings);

/* The most steps in a row that cannot be summarised: those from an `intersect` up to a static rule, and those
 * that overlap in time. */
size_t sv_steps_longest_plain_run(const SvSteps *steps);

/* The steps before `finished` are over, and those from `begun` on have yet to start. */
typedef struct {
    double time;
    size_t finished, begun;
} SvMoment;

SvMoment sv_steps_moment(const SvSteps *steps, double time);

/* How much of its way a step has gone, after easing: 0 until it begins, and 1 once it is over. */
double sv_steps_fraction(const SvSteps *steps, size_t index, double time);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSteps, sv_steps_unref)
