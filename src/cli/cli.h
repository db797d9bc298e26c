/* The subcommands, none of which needs a display. */
#pragma once

typedef enum {
    SV_EXIT_SUCCESS,
    SV_EXIT_FAILURE, /* bad input, or the work failed */
    SV_EXIT_USAGE,
} SvExitStatus;

/* Runs a command line that does not ask for the window: a subcommand, --help, --version or a mistake. It
 * reports failures on standard error. The caller has set the locale. */
SvExitStatus sv_cli_run(int argc, char **argv);
