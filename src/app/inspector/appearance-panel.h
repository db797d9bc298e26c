/* The inspector's section for colour, opacity, ghosting and the static rule. */
#pragma once

#include "app/inspector/panel.h"

#define SV_TYPE_APPEARANCE_PANEL (sv_appearance_panel_get_type())
G_DECLARE_FINAL_TYPE(SvAppearancePanel, sv_appearance_panel, SV, APPEARANCE_PANEL, SvPanel)
