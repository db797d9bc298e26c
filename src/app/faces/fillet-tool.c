#include "app/faces/fillet-tool.h"

#include "app/faces/blend-bar.h"
#include "app/faces/sharp-model.h"
#include "app/inspector/number-field.h"
#include "app/tree/commands.h"
#include "app/viewport/overlay.h"
#include "base/error.h"
#include "interaction/edge-pick.h"

struct _SvFilletTool {
    SvTool parent_instance;
    SvBlendBar *bar;     /* the viewport's */
    SvCanvas *canvas;    /* borrowed */
    SvSharpModel *model; /* it may be an edit behind, while the next is being made */
    GCancellable *job;
    SvDocument *wanted; /* what the job was started for */
    SvNodeId wanted_target;
    SvPickedEdge *hovered;
    SvEdgeSpot spot;
};

G_DEFINE_FINAL_TYPE(SvFilletTool, sv_fillet_tool, SV_TYPE_TOOL)

SvTool *sv_fillet_tool_new(void)
{
    return g_object_new(SV_TYPE_FILLET_TOOL, NULL);
}

static void set_model(SvFilletTool *self, SvSharpModel *model)
{
    g_clear_pointer(&self->hovered, sv_picked_edge_free);
    g_clear_pointer(&self->model, sv_sharp_model_free);
    self->model = model;
}

static void stop_job(SvFilletTool *self)
{
    g_cancellable_cancel(self->job);
    g_clear_object(&self->job);
    g_clear_pointer(&self->wanted, sv_document_unref);
}

static void on_model_made(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer self)
{
    SvSharpModel *model = sv_sharp_model_finish(result);
    if (!model)
        return;
    set_model(self, model);
    if (SV_FILLET_TOOL(self)->canvas)
        gtk_widget_queue_draw(GTK_WIDGET(SV_FILLET_TOOL(self)->canvas));
}

/* Returns whether there is a model to pick on. */
static bool update_model(SvFilletTool *self, SvCanvas *canvas)
{
    SvSession *session = sv_canvas_get_session(canvas);
    const SvNode *target = sv_session_get_selected_blend(session);
    const SvDocument *document = sv_session_get_document(session);
    g_set_weak_pointer(&self->canvas, canvas);
    if (!target) {
        stop_job(self);
        if (!self->model || self->model->target ||
            self->model->tracer->scene != sv_canvas_get_scene(canvas) || self->model->document != document)
            set_model(self, sv_sharp_model_new(session, sv_canvas_get_scene(canvas)));
    } else if ((document != self->wanted || target->id != self->wanted_target) &&
               !sv_session_is_previewing(session)) {
        stop_job(self);
        self->job = g_cancellable_new();
        self->wanted = sv_document_ref(document);
        self->wanted_target = target->id;
        sv_sharp_model_start(session, target->id, self->job, on_model_made, self);
    }
    return self->model && self->model->target == (target ? target->id : 0);
}

/* Which of the fillet's edges is under the pointer, or -1. */
static int find_chosen(const SvFilletTool *self)
{
    for (guint i = 0; self->hovered && i < self->model->chosen->len; i++) {
        const GPtrArray *runs = self->model->chosen->pdata[i];
        if (runs->len >= self->hovered->runs->len &&
            sv_edge_runs_pass(runs, self->model->tracer, self->spot.point))
            return (int)i;
    }
    return -1;
}

static void hover(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvFilletTool *self = SV_FILLET_TOOL(tool);
    SvEdgeSpot spot;
    if (!pointer || !update_model(self, canvas) ||
        !sv_edge_spot_find(self->model->tracer, self->model->view, sv_canvas_get_camera(canvas), pointer->at,
                           &spot)) {
        g_clear_pointer(&self->hovered, sv_picked_edge_free);
        return;
    }
    const bool is_same = self->hovered && spot.loop == self->spot.loop &&
                         (!spot.loop || sv_vec3_distance(spot.segment.faces[0].normal,
                                                         self->spot.segment.faces[0].normal) < 1e-4) &&
                         sv_edge_runs_pass(self->hovered->runs, self->model->tracer, spot.point);
    self->spot = spot;
    if (is_same)
        return;
    g_clear_pointer(&self->hovered, sv_picked_edge_free);
    self->hovered =
        sv_picked_edge_new(self->model->tracer, self->model->document->root, self->model->time, &spot);
}

static void click(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer)
{
    SvFilletTool *self = SV_FILLET_TOOL(tool);
    sv_number_field_finish_typing(GTK_WIDGET(canvas));
    hover(tool, canvas, pointer);
    if (!self->hovered)
        return;
    SvSession *session = sv_canvas_get_session(canvas);
    g_autoptr(SvDocument) draft = sv_command_draft(session);
    const int chosen = find_chosen(self);
    if (chosen >= 0) {
        sv_edit_remove_edge(draft, self->model->target, (size_t)chosen);
        g_ptr_array_remove_index(self->model->chosen, (guint)chosen);
        sv_session_commit(session, draft, _("Remove Edge"));
        return;
    }

    const SvNode *options = sv_blend_bar_get_model(self->bar);
    const SvNodeId id =
        sv_edit_blend_edge(draft, self->hovered, self->model->target, options, sv_session_get_time(session));
    if (id == 0)
        return;
    /* The model is still right, so the next click need not wait for another. */
    if (id != self->model->target)
        g_ptr_array_set_size(self->model->chosen, 0);
    self->model->target = id;
    g_ptr_array_add(self->model->chosen, g_ptr_array_ref(self->hovered->runs));
    sv_command_commit_new(session, draft, sv_kind_label(options->kind), &id, 1);
}

static void trace_runs(cairo_t *cr, const SvCamera *camera, const GPtrArray *runs)
{
    g_autoptr(GArray) points = g_array_new(false, false, sizeof(SvVec3));
    for (guint i = 0; i < runs->len; i++) {
        const SvEdgeRun *run = runs->pdata[i];
        const SvEdgeSegment *last = sv_edge_run_segment(run, run->segments->len - 1);
        const SvVec3 end = sv_edge_segment_point(last, last->length);
        g_array_set_size(points, 0);
        for (guint j = 0; j < run->segments->len; j++)
            g_array_append_val(points, sv_edge_run_segment(run, j)->from);
        g_array_append_val(points, end);
        sv_overlay_trace(cr, camera, (const SvVec3 *)points->data, points->len, false);
    }
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    SvFilletTool *self = SV_FILLET_TOOL(tool);
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    if (!update_model(self, canvas))
        return;
    for (guint i = 0; i < self->model->chosen->len; i++)
        trace_runs(cr, camera, self->model->chosen->pdata[i]);
    sv_overlay_stroke(cr, SV_OVERLAY_ACCENT, 1.5);
    if (self->hovered) {
        trace_runs(cr, camera, self->hovered->runs);
        sv_overlay_stroke(cr, SV_OVERLAY_ACTIVE, 3);
    }
    if (sv_canvas_get_scene(canvas)->note_count > 0)
        return; /* they are shown where the hint would be */
    sv_overlay_hint(cr, camera,
                    find_chosen(self) >= 0 ? _("Click to make it sharp again")
                                           : _("Click an edge, or a face for the loop around it"));
}

static GtkWidget *create_options(SvTool *tool, SvCanvas *canvas)
{
    SvFilletTool *self = SV_FILLET_TOOL(tool);
    self->bar = sv_blend_bar_new(sv_canvas_get_session(canvas));
    return sv_blend_bar_get_widget(self->bar);
}

static void sv_fillet_tool_finalize(GObject *object)
{
    SvFilletTool *self = SV_FILLET_TOOL(object);
    stop_job(self);
    set_model(self, NULL);
    g_clear_weak_pointer(&self->canvas);
    G_OBJECT_CLASS(sv_fillet_tool_parent_class)->finalize(object);
}

static void sv_fillet_tool_class_init(SvFilletToolClass *class)
{
    SvToolClass *tool = SV_TOOL_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = sv_fillet_tool_finalize;
    tool->hover = hover;
    tool->click = click;
    tool->draw = draw;
    tool->create_options = create_options;
}

static void sv_fillet_tool_init(SvFilletTool *self G_GNUC_UNUSED)
{
}
