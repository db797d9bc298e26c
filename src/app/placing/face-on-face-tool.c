#include "app/placing/face-on-face-tool.h"

#include "app/faces/face-hover.h"
#include "app/placing/place-commands.h"
#include "app/viewport/canvas-control.h"
#include "app/viewport/controls.h"
#include "app/viewport/overlay.h"
#include "base/error.h"
#include "interaction/placing/seating.h"

struct _SvFaceOnFaceTool {
    SvTool parent_instance;
    SvFaceHover hover;
    SvFace *first; /* NULL until it is clicked */
    SvVec3 first_point;
    SvPaintRequest *picked_in;           /* the picture that showed it */
    GtkToggleButton *centres, *attaches; /* owned by the bar */
};

G_DEFINE_FINAL_TYPE(SvFaceOnFaceTool, sv_face_on_face_tool, SV_TYPE_TOOL)

static bool dismiss(SvTool *tool, SvCanvas *canvas G_GNUC_UNUSED)
{
    SvFaceOnFaceTool *self = SV_FACE_ON_FACE_TOOL(tool);
    const bool had_face = self->first != NULL;
    g_clear_pointer(&self->first, sv_face_free);
    g_clear_pointer(&self->picked_in, sv_paint_request_unref);
    return had_face;
}

static void chosen(SvTool *tool, SvCanvas *canvas, bool in_use G_GNUC_UNUSED)
{
    dismiss(tool, canvas);
}

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvFaceOnFaceTool *self = SV_FACE_ON_FACE_TOOL(tool);
    if (self->first &&
        !sv_paint_request_same_solid(self->picked_in, sv_canvas_get_rendering(canvas)->request))
        dismiss(tool, canvas);
    sv_face_hover_update(&self->hover, canvas, pointer ? &pointer->at : NULL);
}

static SvSeat seat_on(const SvFaceOnFaceTool *self, const SvFace *face, SvVec3 point)
{
    return (SvSeat){face, gtk_toggle_button_get_active(self->centres) ? sv_face_middle(face, point) : point};
}

static void click(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvFaceOnFaceTool *self = SV_FACE_ON_FACE_TOOL(tool);
    hover(tool, canvas, pointer);
    if (!self->hover.face || !sv_canvas_is_current(canvas))
        return;
    if (!self->first) {
        self->first = sv_face_copy(self->hover.face);
        self->first_point = self->hover.point;
        self->picked_in = sv_paint_request_ref(sv_canvas_get_rendering(canvas)->request);
        return;
    }

    SvSession *session = sv_canvas_get_session(canvas);
    const SvSelection selection = sv_selection_of(session);
    const SvSeat from = seat_on(self, self->first, self->first_point),
                 to = seat_on(self, self->hover.face, self->hover.point);
    g_autoptr(SvDocument) seated =
        sv_seat_face_on_face(&selection, &from, &to, gtk_toggle_button_get_active(self->attaches));
    dismiss(tool, canvas);
    if (seated)
        sv_session_commit(session, seated, _("Face on Face"));
    else
        sv_session_notify(session, _("The second face would move along with the first"));
}

static void draw_seat(cairo_t *cr, const SvCamera *camera, SvSeat seat)
{
    sv_face_draw(seat.face, camera, cr);
    sv_overlay_dot(cr, camera, seat.point, SV_OVERLAY_SNAP, 3.5);
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    const SvFaceOnFaceTool *self = SV_FACE_ON_FACE_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    if (self->first)
        draw_seat(cr, camera, seat_on(self, self->first, self->first_point));
    if (self->hover.face)
        draw_seat(cr, camera, seat_on(self, self->hover.face, self->hover.point));
    if (self->first && self->hover.face)
        sv_overlay_arrow(cr, camera, seat_on(self, self->first, self->first_point).point,
                         seat_on(self, self->hover.face, self->hover.point).point, SV_OVERLAY_SNAP);
    sv_overlay_hint(cr, camera,
                    self->first ? _("Click the face to put it on") : _("Click a face of the solid to move"));
}

static GtkToggleButton *toggle_new(const char *label, const char *tooltip)
{
    return g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", label, "tooltip-text", tooltip, "active", TRUE,
                        "focus-on-click", FALSE, NULL);
}

static GtkWidget *create_options(SvTool *tool, SvCanvas *canvas G_GNUC_UNUSED)
{
    SvFaceOnFaceTool *self = SV_FACE_ON_FACE_TOOL(tool);
    self->centres =
        toggle_new(_("Centred"), _("Put middle on middle, and not the clicked points on each other"));
    self->attaches = toggle_new(_("Follow the Face"), _("Keep the solid on the second face when that moves"));
    return sv_control_row(0, self->centres, self->attaches, NULL);
}

static void sv_face_on_face_tool_finalize(GObject *object)
{
    dismiss(SV_TOOL(object), NULL);
    sv_face_hover_clear(&SV_FACE_ON_FACE_TOOL(object)->hover);
    G_OBJECT_CLASS(sv_face_on_face_tool_parent_class)->finalize(object);
}

static void sv_face_on_face_tool_class_init(SvFaceOnFaceToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_face_on_face_tool_finalize;
    tool->chosen = chosen;
    tool->hover = hover;
    tool->click = click;
    tool->dismiss = dismiss;
    tool->draw = draw;
    tool->create_options = create_options;
}

static void sv_face_on_face_tool_init(SvFaceOnFaceTool *self G_GNUC_UNUSED)
{
}
