/* The evaluators of expressions. Each node of the tree is given one when it is compiled, the most specific
 * that fits, so that running it decides nothing again (Feeley and Lapalme, "Using closures for code
 * generation", 1987).
 */
#pragma once

#include "language/machine/machine.h"

/* For a node whose other fields are resolved. */
SvEvaluator sv_choose_evaluator(const SvExpression *expression);

/* What the expressions and the statements of these names share. */
void sv_run_let(SvMachine *machine, SvBindings bindings, SvEnvironment *environment);
void sv_run_echo(SvMachine *machine, SvBindings arguments, SvEnvironment *environment, SvPlace place);
void sv_run_assert(SvMachine *machine, SvBindings arguments, SvEnvironment *environment, SvPlace place);
