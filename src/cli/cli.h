/* The subcommands, none of which needs a display. */
#pragma once

#include <stdbool.h>

typedef enum {
    SV_EXIT_SUCCESS,
    SV_EXIT_FAILURE, /* bad input, or the work failed */
    SV_EXIT_USAGE,
} SvExitStatus;

/* False when the arguments are `selvage [-D NAME=VALUE]... [FILE | --example[=NAME]]`, which asks for the
 * window. Everything else is for sv_cli_run(): subcommands, --help, --version and mistakes. */
bool sv_cli_handles(int argc, char **argv);

/* Runs the command line, and reports failures on standard error. The caller has set the locale. */
SvExitStatus sv_cli_run(int argc, char **argv);
