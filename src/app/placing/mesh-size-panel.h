/* The size of a mesh along its own axes. Typing one sets its scale. */
#pragma once

#include "app/inspector/panel.h"

#define SV_TYPE_MESH_SIZE_PANEL (sv_mesh_size_panel_get_type())
G_DECLARE_FINAL_TYPE(SvMeshSizePanel, sv_mesh_size_panel, SV, MESH_SIZE_PANEL, SvPanel)
