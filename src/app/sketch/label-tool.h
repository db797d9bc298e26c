/* The tool that puts words on a face, raised or engraved. Its bar edits the selected label. */
#pragma once

#include "app/viewport/tools/tool.h"

#define SV_TYPE_LABEL_TOOL (sv_label_tool_get_type())
G_DECLARE_FINAL_TYPE(SvLabelTool, sv_label_tool, SV, LABEL_TOOL, SvTool)

SvTool *sv_label_tool_new(void);
