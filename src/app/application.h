/* The GTK application: its windows, and the actions that belong to none of them. */
#pragma once

#include "cli/cli.h"

/* Runs `selvage [-D name=value]... [--example[=NAME] | FILE]` until its last window closes. */
SvExitStatus sv_application_main(int argc, char **argv);
