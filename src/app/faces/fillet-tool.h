/* Rounds or bevels the edges that are clicked. They join the selected fillet or chamfer, if there is one. */
#pragma once

#include "app/viewport/tools/tool.h"

#define SV_TYPE_FILLET_TOOL (sv_fillet_tool_get_type())
G_DECLARE_FINAL_TYPE(SvFilletTool, sv_fillet_tool, SV, FILLET_TOOL, SvTool)

SvTool *sv_fillet_tool_new(void);
