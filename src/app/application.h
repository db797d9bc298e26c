/* The GTK application: its windows, and the actions that belong to none of them. */
#pragma once

#include "cli/cli.h"
#include "cli/window-arguments.h"

/* Runs until the last window closes. */
SvExitStatus sv_application_main(const SvWindowArguments *arguments);
