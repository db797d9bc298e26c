/* Drags the control points of the selected subdivision or NURBS leaf. */
#pragma once

#include "app/deform/step-tool.h"

#define SV_TYPE_CONTROL_TOOL (sv_control_tool_get_type())
G_DECLARE_FINAL_TYPE(SvControlTool, sv_control_tool, SV, CONTROL_TOOL, SvStepTool)

SvTool *sv_control_tool_new(void);
