/* Twists, bends or tapers the selected leaf, by handles or by a typed amount. */
#pragma once

#include "app/deform/step-tool.h"

#define SV_TYPE_WARP_TOOL (sv_warp_tool_get_type())
G_DECLARE_FINAL_TYPE(SvWarpTool, sv_warp_tool, SV, WARP_TOOL, SvStepTool)

SvTool *sv_warp_tool_new(SvWarpKind kind);
