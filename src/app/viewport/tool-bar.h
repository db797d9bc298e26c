/* The tools' buttons, two abreast. The general tools always show. The others are in two drawers, Model and
 * Sculpt, of which one is open. */
#pragma once

#include "app/tool-table.h"

#include <adwaita.h>

#define SV_TYPE_TOOL_BAR (sv_tool_bar_get_type())
G_DECLARE_FINAL_TYPE(SvToolBar, sv_tool_bar, SV, TOOL_BAR, AdwBin)

SvToolBar *sv_tool_bar_new(const GArray *table);

/* Opens the group's drawer, if it has one. */
void sv_tool_bar_reveal(SvToolBar *self, SvToolGroup group);
