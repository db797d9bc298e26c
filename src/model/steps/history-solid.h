/* Turns a history into pieces whose cost follows the present surface, and not the number of steps.
 *
 * The steps since the last static rule are summarised as the surface that they leave, with
 * model/steps/corrections.h for where that alone would be wrong. Two kinds of step are added to this as plain
 * sweeps: those that are under way, or else the last, so that dragging it prepares nothing else; and all from
 * an `intersect` on, after which the solid no longer follows the surface. A last step with a static rule is
 * grafted on to the surface before it. */
#pragma once

#include "model/steps/playback.h"

/* `rule` is the leaf's static rule; with `override_rule` it replaces those of steps too. Returns NULL when
 * cancelled. */
GArray *sv_history_solid(SvPlayback *playback, SvMoment moment, SvRule rule, bool override_rule);

/* The same after `count` steps that have been played, under the leaf's own rules. It plays no step again that
 * it has summarised before, and is never cancelled. */
GArray *sv_history_solid_after(SvPlayback *playback, size_t count);
