/* The brushes that are painted over the surface. Ctrl does the opposite, and Shift smooths. */
#pragma once

#include "app/deform/brush-tool.h"

typedef enum {
    SV_BRUSH_SMOOTH,
    SV_BRUSH_DRAW,
    SV_BRUSH_CARVE,
    SV_BRUSH_INFLATE,
    SV_BRUSH_FLATTEN,
    SV_BRUSH_CREASE,
    SV_BRUSH_MASK,
} SvBrushPreset;

#define SV_TYPE_STROKE_TOOL (sv_stroke_tool_get_type())
G_DECLARE_FINAL_TYPE(SvStrokeTool, sv_stroke_tool, SV, STROKE_TOOL, SvBrushTool)

SvTool *sv_stroke_tool_new(SvBrushPreset preset);
