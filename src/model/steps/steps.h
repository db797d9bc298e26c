/* A leaf's deformation history: steps that follow one another from time 0. It is constant and counted by
 * reference, and NULL is an empty history.
 *
 * A history that is made from another shares what model/steps/replay.h has worked out for it. So make each
 * frame of a drag from the frame before, or from any one history that is not NULL. */
#pragma once

#include <glib.h>

typedef struct SvStep SvStep; /* in model/steps/step.h */
typedef struct SvSteps SvSteps;

/* Copies the steps. With none, it is an empty history that can still share its work. */
SvSteps *sv_steps_new(const SvStep *steps, size_t count);

/* Each returns a new history, and copies `step`. Removing the only step leaves an empty one, not NULL. */
SvSteps *sv_steps_insert(const SvSteps *steps, size_t index, const SvStep *step);
SvSteps *sv_steps_replace(const SvSteps *steps, size_t index, const SvStep *step);
SvSteps *sv_steps_remove(const SvSteps *steps, size_t index);

SvSteps *sv_steps_ref(const SvSteps *steps);
void sv_steps_unref(SvSteps *steps);

size_t sv_steps_count(const SvSteps *steps);
const SvStep *sv_steps_get(const SvSteps *steps, size_t index);

/* In seconds. `index` may be the count, which gives the duration. */
double sv_steps_start(const SvSteps *steps, size_t index);
double sv_steps_duration(const SvSteps *steps);

/* The most steps in a row that start with an `intersect` and have no static rule among them. */
size_t sv_steps_longest_plain_run(const SvSteps *steps);

typedef struct {
    size_t finished; /* how many steps are over */
    double fraction; /* how much of its way the next has gone, after easing; 0 when it has not begun */
} SvMoment;

SvMoment sv_steps_moment(const SvSteps *steps, double time);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvSteps, sv_steps_unref)
