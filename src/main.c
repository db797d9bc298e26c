#include "app/application.h"
#include "base/error.h"
#include "cli/cli.h"

#include <locale.h>

int main(int argc, char **argv)
{
    setlocale(LC_ALL, "");
    bindtextdomain(GETTEXT_PACKAGE, LOCALEDIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);

    if (sv_cli_handles(argc, argv))
        return sv_cli_run(argc, argv);
    return sv_application_main(argc, argv);
}
