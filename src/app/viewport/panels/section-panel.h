/* The list of section planes. */
#pragma once

#include "app/viewport/stage.h"

GtkWidget *sv_section_panel_new(SvStage *stage);
