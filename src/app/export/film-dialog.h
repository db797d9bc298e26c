/* Exports the animation, or a turntable. Closing it hides it, so it keeps its choices. */
#pragma once

#include "app/viewport/viewport.h"

#include <adwaita.h>

#define SV_TYPE_FILM_DIALOG (sv_film_dialog_get_type())
G_DECLARE_FINAL_TYPE(SvFilmDialog, sv_film_dialog, SV, FILM_DIALOG, AdwWindow)

/* `viewport` is in the dialog's transient parent. `definitions` are those that the session's .scad was read
 * with; they may be NULL, and are copied. */
void sv_film_dialog_present(SvFilmDialog *self, SvViewport *viewport, const char *const *definitions);
