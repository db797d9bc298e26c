#include "cli/cli.h"

#include "base/error.h"

bool sv_cli_handles(int argc, char **argv)
{
    return argc > 2 || (argc == 2 && argv[1][0] == '-');
}

SvExitStatus sv_cli_run(int argc G_GNUC_UNUSED, char **argv)
{
    g_printerr(_("selvage: “%s” is not a command\n"), argv[1]);
    return SV_EXIT_USAGE;
}
