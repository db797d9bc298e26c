/* Shows a picture, made small enough to fit, on a chequerboard that shows through where it is transparent. */
#pragma once

#include "app/export/picture-export.h"

#define SV_TYPE_PICTURE_PREVIEW (sv_picture_preview_get_type())
G_DECLARE_FINAL_TYPE(SvPicturePreview, sv_picture_preview, SV, PICTURE_PREVIEW, GtkWidget)

/* Takes over `picture`, and paints it on another thread. The picture before stays until then. */
void sv_picture_preview_show(SvPicturePreview *self, SvPictureExport *picture);
