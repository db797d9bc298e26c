/* The controls of one section plane. The row hides while the document has no plane of its number. */
#pragma once

#include "app/viewport/canvas.h"

#define SV_TYPE_SECTION_ROW (sv_section_row_get_type())
G_DECLARE_FINAL_TYPE(SvSectionRow, sv_section_row, SV, SECTION_ROW, GtkBox)

GtkWidget *sv_section_row_new(SvCanvas *canvas, int index);

/* Shows the session's document. */
void sv_section_row_update(SvSectionRow *self);
