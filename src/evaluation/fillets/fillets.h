/* The cutters and fillers of a fillet or a chamfer. Private to src/evaluation. */
#pragma once

#include "evaluation/evaluator.h"

/* Fills in the task's product for SV_GOAL_BLENDS. */
void sv_make_blends(const SvTask *task);

/* Adds the node's edges to a digest of its content. */
void sv_digest_edges(const SvNode *node, SvDigest *digest);
