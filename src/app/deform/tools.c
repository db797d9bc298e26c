#include "app/deform/tools.h"

#include "app/deform/brush-tool.h"
#include "app/deform/control-tool.h"
#include "app/deform/warp-tool.h"
#include "base/error.h"

static void add(SvViewport *viewport, SvTool *tool, const char *name, const char *label, const char *shortcut)
{
    g_autofree char *icon = g_strdup_printf("sv-%s-symbolic", name);
    sv_viewport_add_tool(viewport, tool,
                         &(SvToolInfo){name, label, icon, shortcut, g_str_equal(name, "magnet")});
}

void sv_deform_tools_install(SvViewport *viewport)
{
    add(viewport, sv_brush_tool_new(SV_STEP_MAGNET), "magnet", _("Magnet"), "d");
    add(viewport, sv_brush_tool_new(SV_STEP_SMOOTH), "smooth", _("Smooth"), "s");
    add(viewport, sv_warp_tool_new(SV_WARP_TWIST), "twist", _("Twist"), "t");
    add(viewport, sv_warp_tool_new(SV_WARP_BEND), "bend", _("Bend"), "b");
    add(viewport, sv_warp_tool_new(SV_WARP_TAPER), "taper", _("Taper"), "y");
    add(viewport, sv_control_tool_new(), "control-points", _("Control Points"), "p");
}
