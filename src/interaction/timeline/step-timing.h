/* Changes when the steps of a node play, and not what they do. The node is not yet shared. */
#pragma once

#include "model/node.h"

/* The latest time that an edit gives to anything, in seconds. */
#define SV_LATEST_TIME 1e9

/* One for each step. Free it with g_free(). */
SvStepTiming *sv_steps_list_timings(const SvSteps *steps);

/* Each fails, and changes nothing, when the history would pass a limit, or a step a fuse. In the second, the
 * steps that come after this one keep their distance from its end if its length changes. */
bool sv_node_retime_steps(SvNode *node, const SvStepTiming *timings, GError **error);
bool sv_node_retime_step(SvNode *node, size_t index, SvStepTiming timing, GError **error);

/* Whether a step that starts at `start` comes after something that ends at `end`, but for rounding. */
bool sv_step_follows(double start, double end);
