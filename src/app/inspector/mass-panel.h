/* The inspector's section for the result's size, volume, area and centre of mass. It shows when nothing is
 * selected, and measures off the UI thread once edits have come to rest. */
#pragma once

#include "app/inspector/panel.h"

#define SV_TYPE_MASS_PANEL (sv_mass_panel_get_type())
G_DECLARE_FINAL_TYPE(SvMassPanel, sv_mass_panel, SV, MASS_PANEL, SvPanel)
