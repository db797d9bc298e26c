/* Takes one problem through the kernel's stages, and again if the result has a flaw. */
#pragma once

#include "solid/job.h"
#include "solid/problem.h"

/* The step between the coordinates that a result within these bounds can tell apart. */
double sv_solid_rounding(SvBounds bounds, bool single);

/* The caller sets the job's terms. NULL leaves the last attempt's flaw in it. */
SvSolid *sv_problem_solve(const SvProblem *problem, SvSolidJob *job);
