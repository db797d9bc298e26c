/* Runs statements, which make the host's nodes. */
#pragma once

#include "language/machine/machine.h"

/* For a block whose variables have been computed. */
void sv_run_statements(SvMachine *machine, const SvBlock *block, SvEnvironment *environment);
