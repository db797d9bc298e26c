/* Cuts the part under the pointer in two, by a plane through the point that is clicked. A selected split has
 * arrows, which move its plane and its upper half. */
#pragma once

#include "app/viewport/tools/tool.h"

#define SV_TYPE_SPLIT_TOOL (sv_split_tool_get_type())
G_DECLARE_FINAL_TYPE(SvSplitTool, sv_split_tool, SV, SPLIT_TOOL, SvTool)

SvTool *sv_split_tool_new(void);
