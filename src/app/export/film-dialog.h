/* Exports the animation, or a turntable. Closing it hides it, so it keeps its choices. */
#pragma once

#include "app/documents/scad-inputs.h"
#include "app/viewport/viewport.h"

#include <adwaita.h>

#define SV_TYPE_FILM_DIALOG (sv_film_dialog_get_type())
G_DECLARE_FINAL_TYPE(SvFilmDialog, sv_film_dialog, SV, FILM_DIALOG, AdwWindow)

/* `viewport` is in the dialog's transient parent. `inputs` are those of its session, and last as long. */
void sv_film_dialog_present(SvFilmDialog *self, SvViewport *viewport, SvScadInputs *inputs);
