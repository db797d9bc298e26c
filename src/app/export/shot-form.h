/* The choices that pictures and films share, beside a preview of them. They start as the viewport has them,
 * and do not change the document. A child of the type "group" in a template goes above its own. */
#pragma once

#include "app/export/take.h"

#include <adwaita.h>

#define SV_TYPE_SHOT_FORM (sv_shot_form_get_type())
G_DECLARE_FINAL_TYPE(SvShotForm, sv_shot_form, SV, SHOT_FORM, AdwBin)

/* Call it whenever the dialog is shown: what the window decides follows the window again, and the other
 * choices stay. A film has no four-view sheet, and may follow the document's moving camera. */
void sv_shot_form_follow(SvShotForm *self, SvViewport *viewport, bool for_film);

/* As SvShot.turning. */
void sv_shot_form_set_turning(SvShotForm *self, bool turning);

/* A new take with the choices made. */
SvTake *sv_shot_form_take(SvShotForm *self);
