#include "app/viewport/tools/section-tool.h"

#include "app/viewport/tools/handle-overlay.h"
#include "base/error.h"
#include "model/keying.h"
#include "model/placement.h"

typedef struct {
    SvVec3 corners[4];
    SvHandle arrow;
} Pane;

struct _SvSectionTool {
    SvTool parent_instance;
    int index; /* of the plane under the pointer or being dragged; -1 for none */
    SvVec2 at;

    /* During a drag */
    SvDocument *document;
    SvSection section;
    SvSnapper *snapper;
    SvDrag drag;
};

G_DEFINE_FINAL_TYPE(SvSectionTool, sv_section_tool, SV_TYPE_TOOL)

SvTool *sv_section_tool_new(void)
{
    return g_object_new(SV_TYPE_SECTION_TOOL, NULL);
}

static bool lay_out(SvCanvas *canvas, int index, Pane *pane)
{
    const SvRendering *rendering = sv_canvas_get_rendering(canvas);
    const SvSection *section = &rendering->sections.planes[index];
    return index < rendering->sections.count && !section->disabled && sv_vec3_length(section->normal) > 0 &&
           !sv_bounds_is_empty(rendering->scene->bounds) &&
           sv_handle_for_section(section, rendering->scene->bounds, sv_canvas_get_camera(canvas),
                                 pane->corners, &pane->arrow);
}

static int find_pane(SvCanvas *canvas, SvVec2 at, Pane *pane)
{
    for (int i = 0; i < SV_MAX_SECTIONS; i++)
        if (lay_out(canvas, i, pane) && sv_handles_find(&pane->arrow, 1, sv_canvas_get_camera(canvas), at))
            return i;
    return -1;
}

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    Pane pane;
    SV_SECTION_TOOL(tool)->index = pointer ? find_pane(canvas, pointer->at, &pane) : -1;
}

static bool press(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvSectionTool *self = SV_SECTION_TOOL(tool);
    const SvDocument *document = sv_session_get_document(sv_canvas_get_session(canvas));
    Pane pane;
    self->index = find_pane(canvas, pointer->at, &pane);
    if (self->index < 0 || self->index >= document->sections.count)
        return false;
    self->at = pointer->at;
    self->document = sv_document_ref(document);
    self->section = sv_canvas_get_rendering(canvas)->sections.planes[self->index];
    self->snapper = sv_snapper_new_for_plane(sv_canvas_get_scene(canvas), document,
                                             sv_plane_through(pane.arrow.anchor, pane.arrow.direction));
    self->drag = sv_drag_begin(&pane.arrow, sv_canvas_get_camera(canvas), pointer->at, self->snapper);
    return true;
}

static SvDocument *apply(SvSectionTool *self, SvCanvas *canvas)
{
    SvSection section = self->section;
    section.offset =
        sv_tidy_number(section.offset + self->drag.motion.amounts[0] * sv_vec3_length(section.normal));
    SvDocument *draft = sv_document_copy(self->document);
    sv_document_set_section(draft, self->index, sv_session_get_time(sv_canvas_get_session(canvas)), &section);
    return draft;
}

static void drag(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvSectionTool *self = SV_SECTION_TOOL(tool);
    self->at = pointer->at;
    if (!sv_drag_update(&self->drag, pointer->at, sv_snapping_for(canvas, pointer)))
        return;
    g_autoptr(SvDocument) moved = apply(self, canvas);
    sv_session_preview(sv_canvas_get_session(canvas), moved);
}

static void let_go(SvSectionTool *self)
{
    g_clear_pointer(&self->snapper, sv_snapper_free);
    g_clear_pointer(&self->document, sv_document_unref);
}

static void cancel(SvTool *tool, SvCanvas *canvas)
{
    let_go(SV_SECTION_TOOL(tool));
    sv_session_cancel_preview(sv_canvas_get_session(canvas));
}

static void release(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer G_GNUC_UNUSED)
{
    SvSectionTool *self = SV_SECTION_TOOL(tool);
    if (sv_drag_has_moved(&self->drag)) {
        g_autoptr(SvDocument) moved = apply(self, canvas);
        sv_session_commit(sv_canvas_get_session(canvas), moved, _("Move Section"));
    }
    cancel(tool, canvas);
}

/* At rest, only a piece of the pane's edge shows, so that it does not clutter the cut. */
static void draw_pane(cairo_t *cr, const SvCamera *camera, const Pane *pane, bool whole)
{
    if (whole) {
        sv_overlay_trace(cr, camera, pane->corners, 4, true);
        sv_overlay_stroke(cr, SV_OVERLAY_ACTIVE, 1.25);
        return;
    }
    const SvHandle *arrow = &pane->arrow;
    const SvVec3 along = sv_vec3_scale(arrow->across[0], arrow->size / 3);
    sv_overlay_line(cr, camera, sv_vec3_sub(arrow->anchor, along), sv_vec3_add(arrow->anchor, along),
                    SV_OVERLAY_ACCENT, 2.5);
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    SvSectionTool *self = SV_SECTION_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    for (int i = 0; i < SV_MAX_SECTIONS; i++) {
        Pane pane;
        if (!lay_out(canvas, i, &pane))
            continue;
        draw_pane(cr, camera, &pane, i == self->index);
        if (!self->document || i != self->index)
            sv_overlay_handle(cr, camera, &pane.arrow,
                              i == self->index ? SV_OVERLAY_ACTIVE : SV_OVERLAY_ACCENT);
    }
    if (self->document)
        sv_overlay_drag(cr, camera, &self->drag, self->at);
}

static void sv_section_tool_finalize(GObject *object)
{
    let_go(SV_SECTION_TOOL(object));
    G_OBJECT_CLASS(sv_section_tool_parent_class)->finalize(object);
}

static void sv_section_tool_class_init(SvSectionToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_section_tool_finalize;
    tool->hover = hover;
    tool->press = press;
    tool->drag = drag;
    tool->release = release;
    tool->cancel = cancel;
    tool->draw = draw;
}

static void sv_section_tool_init(SvSectionTool *self)
{
    self->index = -1;
}
