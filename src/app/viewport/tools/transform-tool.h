/* Moves, turns or stretches the selection by its handles. */
#pragma once

#include "app/viewport/tools/tool.h"
#include "interaction/handles.h"

#define SV_TYPE_TRANSFORM_TOOL (sv_transform_tool_get_type())
G_DECLARE_FINAL_TYPE(SvTransformTool, sv_transform_tool, SV, TRANSFORM_TOOL, SvTool)

SvTool *sv_transform_tool_new(SvTransformMode mode);
