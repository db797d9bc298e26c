/* Drills the face that is clicked. The hole is one node, attached to that face. */
#pragma once

#include "app/viewport/tools/tool.h"

#define SV_TYPE_HOLE_TOOL (sv_hole_tool_get_type())
G_DECLARE_FINAL_TYPE(SvHoleTool, sv_hole_tool, SV, HOLE_TOOL, SvTool)

SvTool *sv_hole_tool_new(void);
