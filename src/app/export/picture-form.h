/* The choices that pictures and films share, beside a preview of them. They start as the viewport has them,
 * and do not change the document. A child of the type "group" in a template goes above its own. */
#pragma once

#include "app/export/picture-export.h"

#include <adwaita.h>

#define SV_TYPE_PICTURE_FORM (sv_picture_form_get_type())
G_DECLARE_FINAL_TYPE(SvPictureForm, sv_picture_form, SV, PICTURE_FORM, AdwBin)

/* Call it whenever the dialog is shown: what the window decides follows the window again, and the other
 * choices stay. A film has no four-view sheet, and may follow the document's moving camera. */
void sv_picture_form_follow(SvPictureForm *self, SvViewport *viewport, bool for_film);

/* As SvPictureSpec.turning. */
void sv_picture_form_set_turning(SvPictureForm *self, bool turning);

/* A new export with the choices made. */
SvPictureExport *sv_picture_form_new_export(SvPictureForm *self);
