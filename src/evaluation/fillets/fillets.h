/* The cutters and fillers of a fillet or a chamfer. Private to src/evaluation. */
#pragma once

#include "evaluation/evaluator.h"

/* Fills in the task's product for SV_GOAL_BLENDS. */
void sv_make_blends(const SvTask *task);
