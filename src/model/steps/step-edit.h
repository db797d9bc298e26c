/* Changes to the history of a leaf that is not yet shared. Each copies `step`. */
#pragma once

#include "model/node.h"
#include "model/steps/step.h"

/* Readies a leaf for the tools: it gets a history, though an empty one, and a sphere or a torus that has no
 * steps yet gets enough sides to stay round. The tools refine the rest as they need. */
void sv_node_prepare_steps(SvNode *leaf);

void sv_node_insert_step(SvNode *leaf, size_t index, const SvStep *step);
void sv_node_replace_step(SvNode *leaf, size_t index, const SvStep *step);
void sv_node_remove_step(SvNode *leaf, size_t index);
void sv_node_remove_steps(SvNode *leaf, const bool *marks);

/* A step's key stays the same while it is changed, and while others come and go. The second gives the count
 * of steps for one that is gone. */
uint32_t sv_steps_key(const SvSteps *steps, size_t index);
size_t sv_steps_find_key(const SvSteps *steps, uint32_t key);

/* Where a step that is made at `time` goes: after those that have begun. */
size_t sv_steps_insertion_index(const SvSteps *steps, double time);
