/* The list of section planes. */
#pragma once

#include "app/viewport/canvas.h"

GtkWidget *sv_section_panel_new(SvCanvas *canvas);
