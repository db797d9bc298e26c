/* The inspector's list of the edges of a fillet or a chamfer. */
#pragma once

#include "app/inspector/panel.h"

#define SV_TYPE_EDGES_PANEL (sv_edges_panel_get_type())
G_DECLARE_FINAL_TYPE(SvEdgesPanel, sv_edges_panel, SV, EDGES_PANEL, SvPanel)
