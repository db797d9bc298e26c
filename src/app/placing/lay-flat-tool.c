#include "app/placing/lay-flat-tool.h"

#include "app/faces/face-hover.h"
#include "app/placing/place-commands.h"
#include "app/viewport/canvas-control.h"
#include "app/viewport/overlay.h"
#include "base/error.h"

struct _SvLayFlatTool {
    SvTool parent_instance;
    SvFaceHover hover;
};

G_DEFINE_FINAL_TYPE(SvLayFlatTool, sv_lay_flat_tool, SV_TYPE_TOOL)

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    sv_face_hover_update(&SV_LAY_FLAT_TOOL(tool)->hover, canvas, pointer ? &pointer->at : NULL);
}

static void click(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    const SvFace *face = sv_face_hover_update(&SV_LAY_FLAT_TOOL(tool)->hover, canvas, &pointer->at);
    if (face && sv_canvas_is_current(canvas))
        sv_command_lay_flat(sv_canvas_get_session(canvas), face->name.node, face->plane.normal);
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    sv_face_draw(SV_LAY_FLAT_TOOL(tool)->hover.face, sv_canvas_get_camera(canvas), cr);
    sv_overlay_hint(cr, sv_canvas_get_camera(canvas), _("Click the face that is to lie on the floor"));
}

static void sv_lay_flat_tool_finalize(GObject *object)
{
    sv_face_hover_clear(&SV_LAY_FLAT_TOOL(object)->hover);
    G_OBJECT_CLASS(sv_lay_flat_tool_parent_class)->finalize(object);
}

static void sv_lay_flat_tool_class_init(SvLayFlatToolClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_lay_flat_tool_finalize;
    SV_TOOL_CLASS(class)->hover = hover;
    SV_TOOL_CLASS(class)->click = click;
    SV_TOOL_CLASS(class)->draw = draw;
}

static void sv_lay_flat_tool_init(SvLayFlatTool *self G_GNUC_UNUSED)
{
}
