/* Divide and conquer, for problems in which many operands lie on each other.
 *
 * Cutting k operands at once costs up to k^3 where they all meet, though nearly all of that is then found to
 * be hidden: the pieces of a Minkowski sum, or a loop of flush copies. So a few neighbours at a time are
 * replaced by their own solid, in rounds, and each round throws away what it hides. */
#pragma once

#include "solid/job.h"
#include "solid/problem.h"

/* Leaves a problem with the same result and few operands. On failure it is fit only to be cleared. */
bool sv_problem_reduce(SvProblem *problem, SvSolidJob *job);
