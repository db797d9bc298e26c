/* How a playback passes a fuse. Private to model/steps. */
#pragma once

#include "model/steps/playback.h"

/* The signature of the solid after `count` steps that have been played. */
SvSignature sv_playback_sign(SvPlayback *playback, size_t count);

/* Fills in the outcome of a fuse, whose predecessors have been played. With no fusion that fits, the fuse is
 * pending, and changes nothing. */
void sv_playback_fuse(SvPlayback *playback, size_t index, SvStepOutcome *outcome);

/* Whether the step is a fuse that was pending when it had this outcome, and is no longer. */
bool sv_outcome_is_superseded(const SvStepOutcome *outcome, const SvStep *step);
