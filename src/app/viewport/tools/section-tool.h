/* Slides the section planes by their arrows. It works beside whichever tool is chosen. */
#pragma once

#include "app/viewport/tools/tool.h"

#define SV_TYPE_SECTION_TOOL (sv_section_tool_get_type())
G_DECLARE_FINAL_TYPE(SvSectionTool, sv_section_tool, SV, SECTION_TOOL, SvTool)

SvTool *sv_section_tool_new(void);
