/* The inspector's top section: a node's name and, for a group, its operation. */
#pragma once

#include "app/inspector/panel.h"

#define SV_TYPE_NAME_PANEL (sv_name_panel_get_type())
G_DECLARE_FINAL_TYPE(SvNamePanel, sv_name_panel, SV, NAME_PANEL, SvPanel)

/* Puts the keyboard into the name, until Enter or Escape hands it back. */
void sv_name_panel_start_renaming(SvNamePanel *self);
