/* The tool that draws sketches, and makes solids of them. It hands the pointer and the keys to whatever the
 * stage of its workflow calls for. */
#pragma once

#include "app/viewport/tools/tool.h"

#define SV_TYPE_SKETCH_TOOL (sv_sketch_tool_get_type())
G_DECLARE_FINAL_TYPE(SvSketchTool, sv_sketch_tool, SV, SKETCH_TOOL, SvTool)

SvTool *sv_sketch_tool_new(void);
