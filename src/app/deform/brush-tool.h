/* The magnet (SV_STEP_MAGNET) and the smoothing brush (SV_STEP_SMOOTH). */
#pragma once

#include "app/deform/step-tool.h"

#define SV_TYPE_BRUSH_TOOL (sv_brush_tool_get_type())
G_DECLARE_FINAL_TYPE(SvBrushTool, sv_brush_tool, SV, BRUSH_TOOL, SvStepTool)

SvTool *sv_brush_tool_new(SvStepKind kind);
