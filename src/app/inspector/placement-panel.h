/* The inspector's section for a node's position, rotation and scale. */
#pragma once

#include "app/inspector/panel.h"

#define SV_TYPE_PLACEMENT_PANEL (sv_placement_panel_get_type())
G_DECLARE_FINAL_TYPE(SvPlacementPanel, sv_placement_panel, SV, PLACEMENT_PANEL, SvPanel)
