#include "app/tool-table.h"

#include "app/deform/control-tool.h"
#include "app/deform/lattice-tool.h"
#include "app/deform/magnet-tool.h"
#include "app/deform/stroke-tool.h"
#include "app/deform/warp-tool.h"
#include "app/faces/fillet-tool.h"
#include "app/parts/hole-tool.h"
#include "app/parts/split-tool.h"
#include "app/placing/face-on-face-tool.h"
#include "app/placing/lay-flat-tool.h"
#include "app/sketch/label-tool.h"
#include "app/sketch/sketch-tool.h"
#include "app/viewport/tools/measure-tool.h"
#include "app/viewport/tools/transform-tool.h"
#include "base/error.h"

static void clear_row(gpointer row)
{
    g_object_unref(((SvToolInfo *)row)->tool);
}

GArray *sv_tool_table_new(void)
{
    /* clang-format off */
    const SvToolInfo rows[] = {
        {SV_TOOLS_GENERAL, "select", "q", _("Select"), _("Click a solid to select it"),
         g_object_new(SV_TYPE_TOOL, NULL)},
        {SV_TOOLS_GENERAL, "move", "w", _("Move"), _("Drag an arrow or a tile"),
         sv_transform_tool_new(SV_TRANSFORM_MOVE)},
        {SV_TOOLS_GENERAL, "rotate", "e", _("Rotate"), _("Drag a ring"),
         sv_transform_tool_new(SV_TRANSFORM_ROTATE)},
        {SV_TOOLS_GENERAL, "scale", "r", _("Scale"), _("Pull one side, or the dot for all"),
         sv_transform_tool_new(SV_TRANSFORM_SCALE)},
        {SV_TOOLS_GENERAL, "measure", "m", _("Measure"), _("Distances, diameters, angles and walls"),
         sv_measure_tool_new()},

        {SV_TOOLS_MODELLING, "sketch", "l", _("Sketch"), _("Draw on a face or on a ground plane"),
         sv_sketch_tool_new()},
        {SV_TOOLS_MODELLING, "text", "<Shift>t", _("Text on a Face"), _("Raise or engrave words"),
         sv_label_tool_new()},
        {SV_TOOLS_MODELLING, "hole", "h", _("Hole"), _("Click a face to drill it"),
         sv_hole_tool_new()},
        {SV_TOOLS_MODELLING, "fillet", "o", _("Fillet or Chamfer"), _("Click an edge to round or bevel it"),
         sv_fillet_tool_new()},
        {SV_TOOLS_MODELLING, "split", "x", _("Split"), _("Cut by a plane, and keep both halves"),
         sv_split_tool_new()},
        {SV_TOOLS_MODELLING, "lay-flat", "z", _("Lay Flat"), _("Click the face that is to lie on the floor"),
         g_object_new(SV_TYPE_LAY_FLAT_TOOL, NULL)},
        {SV_TOOLS_MODELLING, "face-on-face", "j", _("Face on Face"), _("Click a face, then the one to put it on"),
         g_object_new(SV_TYPE_FACE_ON_FACE_TOOL, NULL)},

        {SV_TOOLS_SCULPTING, "magnet", "d", _("Magnet"), _("Take hold of the surface and pull it"),
         sv_magnet_tool_new()},
        {SV_TOOLS_SCULPTING, "smooth", "s", _("Smooth"), _("Even out the surface"),
         sv_stroke_tool_new(SV_BRUSH_SMOOTH)},
        {SV_TOOLS_SCULPTING, "draw", "a", _("Draw"), _("Raise a ridge along the stroke"),
         sv_stroke_tool_new(SV_BRUSH_DRAW)},
        {SV_TOOLS_SCULPTING, "carve", "v", _("Carve"), _("Cut a groove along the stroke"),
         sv_stroke_tool_new(SV_BRUSH_CARVE)},
        {SV_TOOLS_SCULPTING, "inflate", "i", _("Inflate"), _("Swell the surface outward"),
         sv_stroke_tool_new(SV_BRUSH_INFLATE)},
        {SV_TOOLS_SCULPTING, "flatten", "<Shift>s", _("Flatten"), _("Press the surface toward a plane"),
         sv_stroke_tool_new(SV_BRUSH_FLATTEN)},
        {SV_TOOLS_SCULPTING, "crease", "<Shift>c", _("Crease"), _("Pinch a sharp fold"),
         sv_stroke_tool_new(SV_BRUSH_CREASE)},
        {SV_TOOLS_SCULPTING, "mask", "<Shift>m", _("Mask"), _("Paint what is to stay still; Ctrl erases"),
         sv_stroke_tool_new(SV_BRUSH_MASK)},
        {SV_TOOLS_SCULPTING, "twist", "t", _("Twist"), _("Turn one end about an axis"),
         sv_warp_tool_new(SV_WARP_TWIST)},
        {SV_TOOLS_SCULPTING, "bend", "b", _("Bend"), _("Curve the solid along an axis"),
         sv_warp_tool_new(SV_WARP_BEND)},
        {SV_TOOLS_SCULPTING, "taper", "y", _("Taper"), _("Narrow or widen one end"),
         sv_warp_tool_new(SV_WARP_TAPER)},
        {SV_TOOLS_SCULPTING, "lattice", "<Shift>p", _("Lattice"), _("Drag the points of a cage; Ctrl-drag chooses several"),
         sv_lattice_tool_new()},
        {SV_TOOLS_SCULPTING, "control-points", "p", _("Control Points"), _("Drag the points of a spline surface"),
         sv_control_tool_new()},
    };
    /* clang-format on */
    GArray *table = g_array_new(FALSE, FALSE, sizeof(SvToolInfo));
    g_array_set_clear_func(table, clear_row);
    return g_array_append_vals(table, rows, G_N_ELEMENTS(rows));
}

GMenuModel *sv_tool_menu_new(const GArray *table, SvToolGroup group)
{
    GMenu *menu = g_menu_new();
    for (guint i = 0; i < table->len; i++) {
        const SvToolInfo *info = &g_array_index(table, SvToolInfo, i);
        if (info->group != group)
            continue;
        g_autoptr(GMenuItem) item = g_menu_item_new(info->label, NULL);
        g_menu_item_set_action_and_target(item, "viewport.tool", "s", info->name);
        g_menu_item_set_attribute(item, "accel", "s", info->keys);
        g_menu_append_item(menu, item);
    }
    return G_MENU_MODEL(menu);
}
