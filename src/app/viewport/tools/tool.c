#include "app/viewport/tools/tool.h"

G_DEFINE_TYPE(SvTool, sv_tool, G_TYPE_OBJECT)

static void sv_tool_class_init(SvToolClass *class G_GNUC_UNUSED)
{
}

static void sv_tool_init(SvTool *self G_GNUC_UNUSED)
{
}
