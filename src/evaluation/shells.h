/* The walls of shells. Private to src/evaluation. */
#pragma once

#include "evaluation/evaluator.h"

/* Fills in the task's product. */
void sv_make_wall(const SvTask *task);
