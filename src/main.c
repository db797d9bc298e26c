#include "app/application.h"
#include "base/error.h"
#include "cli/cli.h"
#include "render/engine.h"

#include <locale.h>

/* Through a software OpenGL, GTK draws the whole window again for each picture, at a third of the rate at
 * which cairo draws the viewport alone. */
static void choose_toolkit_renderer(void)
{
    const bool has_display = g_getenv("DISPLAY") || g_getenv("WAYLAND_DISPLAY");
    if (has_display && !g_getenv("GSK_RENDERER") && !sv_engine_has_hardware())
        g_setenv("GSK_RENDERER", "cairo", TRUE);
}

int main(int argc, char **argv)
{
    setlocale(LC_ALL, "");
    const char *catalogues = g_getenv("TEXTDOMAINDIR"); /* to try translations that are not installed */
    bindtextdomain(GETTEXT_PACKAGE, catalogues ? catalogues : LOCALEDIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);

    g_auto(SvWindowArguments) arguments = {0};
    if (!sv_window_arguments_parse(argv + MIN(argc, 1), &arguments, NULL))
        return sv_cli_run(argc, argv);
    choose_toolkit_renderer();
    return sv_application_main(&arguments);
}
