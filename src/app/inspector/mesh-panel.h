/* The inspector's section for a mesh: its size, its file and what was repaired. */
#pragma once

#include "app/inspector/panel.h"

#define SV_TYPE_MESH_PANEL (sv_mesh_panel_get_type())
G_DECLARE_FINAL_TYPE(SvMeshPanel, sv_mesh_panel, SV, MESH_PANEL, SvPanel)
