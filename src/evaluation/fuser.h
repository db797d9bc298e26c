/* Makes the fusions that a scene needs. Private to src/evaluation, and defined in fusing.c. */
#pragma once

#include "evaluation/evaluator.h"

/* Makes those that the node's steps lack up to the evaluator's time, and for a fused group first those of its
 * operands. Returns why one of its own failed, to be freed, or NULL. */
char *sv_evaluator_fuse(const SvEvaluator *evaluator, const SvNode *node);
