/* Says over the picture when the result is empty or slow to come, and when a part of a document could not be
 * made. */
#pragma once

#include "app/viewport/canvas.h"

#include <adwaita.h>

#define SV_TYPE_RESULT_NOTICE (sv_result_notice_get_type())
G_DECLARE_FINAL_TYPE(SvResultNotice, sv_result_notice, SV, RESULT_NOTICE, AdwBin)

GtkWidget *sv_result_notice_new(SvCanvas *canvas);
