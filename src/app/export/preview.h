/* Shows a take, made small enough to fit, on a chequerboard that shows through where it is transparent. */
#pragma once

#include "app/export/take.h"

#define SV_TYPE_PREVIEW (sv_preview_get_type())
G_DECLARE_FINAL_TYPE(SvPreview, sv_preview, SV, PREVIEW, GtkWidget)

/* Takes over `take`, and paints it on another thread. The picture before stays until then. */
void sv_preview_show(SvPreview *self, SvTake *take);
