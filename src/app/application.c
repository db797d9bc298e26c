#include "app/application.h"

#include "app/session.h"
#include "base/error.h"

#include <adwaita.h>

SvExitStatus sv_application_main(int argc G_GNUC_UNUSED, char **argv G_GNUC_UNUSED)
{
    if (!gtk_init_check()) {
        g_printerr("selvage: %s\n", _("there is no display to open a window on"));
        return SV_EXIT_FAILURE;
    }
    g_autoptr(SvSession) session = sv_session_new();
    return SV_EXIT_SUCCESS;
}
