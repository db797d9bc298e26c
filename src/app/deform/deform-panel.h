/* The inspector's section for a leaf's history. It shows the step that the time is in, or that has just
 * ended. */
#pragma once

#include "app/inspector/panel.h"

#define SV_TYPE_DEFORM_PANEL (sv_deform_panel_get_type())
G_DECLARE_FINAL_TYPE(SvDeformPanel, sv_deform_panel, SV, DEFORM_PANEL, SvPanel)
