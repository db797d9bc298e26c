/* Measures the result's diameters and walls, and the distance and angle between two clicked landmarks. */
#pragma once

#include "app/viewport/tools/tool.h"

#define SV_TYPE_MEASURE_TOOL (sv_measure_tool_get_type())
G_DECLARE_FINAL_TYPE(SvMeasureTool, sv_measure_tool, SV, MEASURE_TOOL, SvTool)

SvTool *sv_measure_tool_new(void);
