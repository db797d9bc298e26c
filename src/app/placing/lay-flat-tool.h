/* Turns a part so that the clicked face lies on the floor. */
#pragma once

#include "app/viewport/tools/tool.h"

#define SV_TYPE_LAY_FLAT_TOOL (sv_lay_flat_tool_get_type())
G_DECLARE_FINAL_TYPE(SvLayFlatTool, sv_lay_flat_tool, SV, LAY_FLAT_TOOL, SvTool)
