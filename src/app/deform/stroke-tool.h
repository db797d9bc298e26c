/* The brushes that are painted over the surface. Ctrl does the opposite, and Shift smooths. */
#pragma once

#include "app/deform/brush-tool.h"
#include "interaction/sculpting/brush-presets.h"

#define SV_TYPE_STROKE_TOOL (sv_stroke_tool_get_type())
G_DECLARE_FINAL_TYPE(SvStrokeTool, sv_stroke_tool, SV, STROKE_TOOL, SvBrushTool)

SvTool *sv_stroke_tool_new(SvBrushPreset preset);
