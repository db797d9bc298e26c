/* Every tool of the viewport. The tool bar, the Tool menu, the keys and their list all follow from it. */
#pragma once

#include "app/viewport/tools/tool.h"

typedef enum {
    SV_TOOLS_GENERAL,
    SV_TOOLS_MODELLING,
    SV_TOOLS_SCULPTING,
} SvToolGroup;

typedef struct {
    SvToolGroup group;
    const char *name;  /* "viewport.tool::NAME" chooses it, and its icon is "sv-NAME-symbolic" */
    const char *keys;  /* as for gtk_accelerator_parse() */
    const char *label; /* both are translated */
    const char *hint;
    SvTool *tool;
} SvToolInfo;

/* An array of SvToolInfo, in the order of the tool bar. It owns a new instance of each tool. */
GArray *sv_tool_table_new(void);

/* The items of one group, each with its keys as "accel". */
GMenuModel *sv_tool_menu_new(const GArray *table, SvToolGroup group);
