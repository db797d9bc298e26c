/* The application's style sheets and icon, and its choice of light or dark, which is remembered. */
#pragma once

#include <adwaita.h>

/* Adds the action "app.colour-scheme", whose state is "system", "light" or "dark". */
void sv_theme_install(GtkApplication *application);
