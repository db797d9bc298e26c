/* Moves a solid so that its clicked face lies against a second one. */
#pragma once

#include "app/viewport/tools/tool.h"

#define SV_TYPE_FACE_ON_FACE_TOOL (sv_face_on_face_tool_get_type())
G_DECLARE_FINAL_TYPE(SvFaceOnFaceTool, sv_face_on_face_tool, SV, FACE_ON_FACE_TOOL, SvTool)
