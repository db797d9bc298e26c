/* List comprehensions. An item of a list either returns its one value, or pushes any number of them on the
 * machine's stack and returns SV_ABSENT. */
#pragma once

#include "language/machine/machine.h"

SvValue sv_evaluate_comprehension(const SvExpression *self, SvEnvironment *environment, SvMachine *machine);

SvValue sv_evaluate_for(const SvExpression *self, SvEnvironment *environment, SvMachine *machine);
SvValue sv_evaluate_c_for(const SvExpression *self, SvEnvironment *environment, SvMachine *machine);
SvValue sv_evaluate_each(const SvExpression *self, SvEnvironment *environment, SvMachine *machine);
