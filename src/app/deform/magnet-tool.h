/* The magnet, which takes hold of the surface and pulls it. */
#pragma once

#include "app/deform/brush-tool.h"

#define SV_TYPE_MAGNET_TOOL (sv_magnet_tool_get_type())
G_DECLARE_FINAL_TYPE(SvMagnetTool, sv_magnet_tool, SV, MAGNET_TOOL, SvBrushTool)

SvTool *sv_magnet_tool_new(void);
