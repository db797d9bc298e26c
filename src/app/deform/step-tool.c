#include "app/deform/step-tool.h"

#include "app/deform/fuse/tidier.h"
#include "app/deform/step-editor.h"
#include "app/deform/step-labels.h"
#include "app/deform/surface-fetcher.h"
#include "app/viewport/controls.h"
#include "app/viewport/overlay.h"
#include "base/error.h"
#include "evaluation/spaces.h"
#include "model/edit.h"
#include "model/steps/replay.h"
#include "model/steps/step-edit.h"
#include "model/tree.h"

#define SETTINGS_WIDTH 290 /* at its least width, the editor cuts its labels short */

enum {
    MOST_LOCKED_TRIANGLES = 4000 /* with more, an even sample of them is drawn */
};

typedef struct {
    SvNode *leaf; /* it has the step */
    size_t index;
    bool moves_anchor; /* the step is to be anchored at `point` first */
    SvVec3 point;
    SvAffine to_world;
    GtkWidget *canvas;
    SvImprint *imprint;
} ImprintJob;

typedef struct {
    SvStep settings;
    SvStepSite site;
    SvSurfaceFetcher *fetcher;
    SvCanvas *canvas; /* weak; the one that asked for the surface */

    SvGesture *gesture; /* NULL outside one */
    double time;        /* before it */
    SvNodeId holder;    /* of its step */
    size_t index;       /* there */
    SvStep live;

    ImprintJob *shown, *waiting;
    bool is_replaying, wants_imprint;
} SvStepToolPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(SvStepTool, sv_step_tool, SV_TYPE_TOOL)

static SvStepToolPrivate *private_of(gpointer tool)
{
    return sv_step_tool_get_instance_private(SV_STEP_TOOL(tool));
}

SvStep *sv_step_tool_settings(gpointer tool)
{
    return &private_of(tool)->settings;
}

const SvStepSite *sv_step_tool_site(gpointer tool)
{
    return &private_of(tool)->site;
}

const SvStep *sv_step_tool_live_step(gpointer tool)
{
    return private_of(tool)->gesture ? &private_of(tool)->live : NULL;
}

static void on_settings_edited(SvStepTool *self, SvEditPhase phase G_GNUC_UNUSED, SvStepEditor *editor)
{
    sv_step_editor_apply(editor, sv_step_tool_settings(self));
}

GtkWidget *sv_step_tool_create_settings(gpointer tool)
{
    SvStepEditor *editor = sv_step_editor_new(true);
    sv_step_editor_show(editor, sv_step_tool_settings(tool));
    gtk_widget_set_size_request(GTK_WIDGET(editor), SETTINGS_WIDTH, -1);
    g_signal_connect_object(editor, "edited", G_CALLBACK(on_settings_edited), tool, G_CONNECT_SWAPPED);
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "emblem-system-symbolic", "popover",
                                     sv_control_popover(GTK_WIDGET(editor)), NULL);
    return sv_control_named(button, _("Rule and Settings of New Steps"));
}

const SvStepSite *sv_step_tool_aim(gpointer tool, SvCanvas *canvas, const SvNode *node,
                                   const SvAffine *to_world)
{
    SvStepToolPrivate *private = private_of(tool);
    if (private->gesture)
        return &private->site;
    if (!node)
        return NULL;
    SvSession *session = sv_canvas_get_session(canvas);
    const double time = sv_session_get_time(session);
    const SvAffine placed =
        to_world ? *to_world : sv_document_world_transform(sv_session_get_document(session), node->id, time);
    return sv_step_site_set(&private->site, node, &placed, time) ? &private->site : NULL;
}

SvDeformedMesh *sv_step_tool_surface(gpointer tool, SvCanvas *canvas)
{
    SvStepToolPrivate *private = private_of(tool);
    g_set_weak_pointer(&private->canvas, canvas);
    return sv_surface_fetcher_get(private->fetcher, sv_session_get_document(sv_canvas_get_session(canvas)),
                                  &private->site);
}

SvBounds sv_step_tool_bounds(const SvDeformedMesh *surface)
{
    SvBounds bounds = sv_bounds_empty();
    for (size_t i = 0; i < surface->mesh->triangle_count; i++)
        bounds =
            sv_bounds_unite(bounds, sv_triangle_bounds(surface->mesh->triangles[i], surface->mesh->vertices));
    return bounds;
}

static void on_fetched(SvStepTool *self)
{
    SvCanvas *canvas = private_of(self)->canvas;
    if (!canvas)
        return;
    if (SV_STEP_TOOL_GET_CLASS(self)->surface_fetched)
        SV_STEP_TOOL_GET_CLASS(self)->surface_fetched(self, canvas);
    gtk_widget_queue_draw(GTK_WIDGET(canvas));
}

static void chosen(SvTool *tool, SvCanvas *canvas G_GNUC_UNUSED, bool in_use)
{
    if (!in_use)
        sv_surface_fetcher_forget(private_of(tool)->fetcher);
}

static void free_imprint_job(ImprintJob *job)
{
    sv_node_unref(job->leaf);
    g_object_unref(job->canvas);
    g_clear_pointer(&job->imprint, sv_imprint_free);
    g_free(job);
}

static void run_imprint_job(GTask *task, gpointer tool G_GNUC_UNUSED, gpointer data,
                            GCancellable *cancellable G_GNUC_UNUSED)
{
    ImprintJob *job = data;
    SvAnchor anchor;
    if (job->moves_anchor && sv_replay_anchor(job->leaf, job->index, job->point, &anchor)) {
        g_auto(SvStep) step = sv_step_copy(sv_steps_get(job->leaf->steps, job->index));
        step.anchor = anchor.rest;
        sv_node_replace_step(job->leaf, job->index, &step);
    }
    job->imprint = sv_replay_imprint(job->leaf, job->index);
    g_task_return_boolean(task, TRUE);
}

static void start_imprint_job(gpointer tool);

static void on_imprint_found(GObject *tool, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    SvStepToolPrivate *private = private_of(tool);
    g_clear_pointer(&private->shown, free_imprint_job);
    private->shown = g_task_get_task_data(G_TASK(result));
    private->is_replaying = false;
    gtk_widget_queue_draw(private->shown->canvas);
    if (!private->wants_imprint)
        g_clear_pointer(&private->shown, free_imprint_job);
    start_imprint_job(tool);
}

/* One runs at a time, and only the latest request waits. */
static void start_imprint_job(gpointer tool)
{
    SvStepToolPrivate *private = private_of(tool);
    if (private->is_replaying || !private->waiting)
        return;
    private->is_replaying = true;
    g_autoptr(GTask) task = g_task_new(tool, NULL, on_imprint_found, NULL);
    g_task_set_task_data(task, g_steal_pointer(&private->waiting), NULL);
    g_task_run_in_thread(task, run_imprint_job);
}

/* Takes over the reference to `leaf`. */
static void request_imprint(gpointer tool, SvCanvas *canvas, SvNode *leaf, size_t index, const SvVec3 *point)
{
    SvStepToolPrivate *private = private_of(tool);
    g_clear_pointer(&private->waiting, free_imprint_job);
    private->wants_imprint = true;
    private->waiting = g_new(ImprintJob, 1);
    *private->waiting = (ImprintJob){leaf,
                                     index,
                                     point != NULL,
                                     point ? *point : sv_vec3(0, 0, 0),
                                     private->site.to_world,
                                     g_object_ref(GTK_WIDGET(canvas)),
                                     NULL};
    start_imprint_job(tool);
}

static void drop_imprint(SvStepToolPrivate *private)
{
    private->wants_imprint = false;
    g_clear_pointer(&private->waiting, free_imprint_job);
    g_clear_pointer(&private->shown, free_imprint_job);
}

void sv_step_tool_imprint(gpointer tool, SvCanvas *canvas, const SvStep *step, SvVec3 point)
{
    if (step)
        request_imprint(tool, canvas, sv_step_site_leaf(sv_step_tool_site(tool), step),
                        sv_step_tool_site(tool)->index, &point);
    else
        drop_imprint(private_of(tool));
}

static SvGesture *gesture_of(gpointer tool, SvCanvas *canvas)
{
    SvStepToolPrivate *private = private_of(tool);
    SvSession *session = sv_canvas_get_session(canvas);
    if (!private->gesture) {
        private->gesture =
            sv_gesture_new(sv_session_get_document(session), sv_canvas_get_scene(canvas), &private->site);
        private->time = sv_session_get_time(session);
    }
    return private->gesture;
}

static void show(gpointer tool, SvCanvas *canvas, const SvGestureDraft *made)
{
    SvStepToolPrivate *private = private_of(tool);
    SvSession *session = sv_canvas_get_session(canvas);
    sv_step_clear(&private->live);
    private->live = sv_step_copy(sv_steps_get(made->node->steps, made->index));
    private->holder = made->node->id;
    private->index = made->index;
    sv_session_preview(session, made->draft);
    if (sv_steps_fraction(made->node->steps, made->index, sv_session_get_time(session)) < 1)
        sv_session_set_time(session, sv_step_end_time(made->draft, made->node, made->index));
    if (private->live.kind == SV_STEP_MAGNET || private->live.rule == SV_STEP_HOMOGENEOUS)
        request_imprint(tool, canvas, sv_node_ref(made->node), made->index, NULL);
}

void sv_step_tool_preview(gpointer tool, SvCanvas *canvas, const SvStep *step)
{
    SvDeformedMesh *surface = sv_step_has_patch(step) ? sv_step_tool_surface(tool, canvas) : NULL;
    g_auto(SvGestureDraft) made = sv_gesture_apply(gesture_of(tool, canvas), surface, step);
    show(tool, canvas, &made);
}

void sv_step_tool_amend(gpointer tool, SvCanvas *canvas, const SvStep *step)
{
    g_auto(SvGestureDraft) made = sv_gesture_amend(gesture_of(tool, canvas), step);
    show(tool, canvas, &made);
}

void sv_step_tool_add_part(gpointer tool, SvCanvas *canvas, const SvStep *part)
{
    sv_gesture_add_part(gesture_of(tool, canvas), sv_step_tool_surface(tool, canvas), part);
}

void sv_step_tool_drop_parts(gpointer tool)
{
    sv_gesture_drop_parts(private_of(tool)->gesture);
}

static void end_gesture(SvStepToolPrivate *private)
{
    g_clear_pointer(&private->gesture, sv_gesture_free);
    sv_step_clear(&private->live);
    drop_imprint(private);
}

static void release(SvTool *tool, SvCanvas *canvas, const SvPointer *pointer G_GNUC_UNUSED)
{
    SvStepToolPrivate *private = private_of(tool);
    SvSession *session = sv_canvas_get_session(canvas);
    if (private->gesture && sv_session_is_previewing(session)) {
        g_autoptr(SvDocument) draft = sv_document_ref(sv_session_get_document(session));
        const SvNodeId id = private->holder;
        sv_session_commit(session, draft, sv_step_label(&private->live));
        sv_session_set_selection(session, &id, 1);
        sv_tidy_after_gesture(session, id, private->index);
    }
    end_gesture(private);
}

void sv_step_tool_commit(gpointer tool, SvCanvas *canvas, const SvStep *step)
{
    sv_step_tool_preview(tool, canvas, step);
    release(tool, canvas, NULL);
}

static void cancel(SvTool *tool, SvCanvas *canvas)
{
    SvStepToolPrivate *private = private_of(tool);
    if (private->gesture) {
        sv_session_cancel_preview(sv_canvas_get_session(canvas));
        sv_session_set_time(sv_canvas_get_session(canvas), private->time);
    }
    end_gesture(private);
}

/* Adds every `stride`th run of `size` points to the path. */
static void trace_runs(cairo_t *cr, const SvCamera *camera, const ImprintJob *job, const GArray *points,
                       guint size, guint stride)
{
    for (guint first = 0; first + size <= points->len; first += size * stride) {
        SvVec3 run[3];
        for (guint i = 0; i < size; i++)
            run[i] = sv_affine_point(&job->to_world, g_array_index(points, SvVec3, first + i));
        sv_overlay_trace(cr, camera, run, size, size > 2);
    }
}

static void draw_locked(cairo_t *cr, const SvCamera *camera, const ImprintJob *job)
{
    const GArray *corners = job->imprint->locked;
    trace_runs(cr, camera, job, corners, 3, 1 + corners->len / (3 * MOST_LOCKED_TRIANGLES));
    sv_overlay_set_colour(cr, SV_OVERLAY_X, 0.55);
    cairo_set_line_width(cr, 0.75);
    cairo_stroke(cr);

    SvVec3 middle = {{0}}, seen;
    for (guint i = 0; i < corners->len; i++)
        middle = sv_vec3_add_scaled(middle, g_array_index(corners, SvVec3, i), 1.0 / corners->len);
    if (corners->len > 0 && sv_camera_project(camera, sv_affine_point(&job->to_world, middle), &seen))
        sv_overlay_label(cr, camera, (SvVec2){seen.x + 70, seen.y}, SV_OVERLAY_X,
                         job->moves_anchor ? _("Locked one way") : _("Locked"));
}

static void draw(SvTool *tool, SvCanvas *canvas, cairo_t *cr)
{
    const ImprintJob *job = private_of(tool)->shown;
    const SvCamera *camera = sv_canvas_get_camera(canvas);
    if (!job)
        return;
    draw_locked(cr, camera, job);
    trace_runs(cr, camera, job, job->imprint->core, 2, 1);
    sv_overlay_stroke(cr, SV_OVERLAY_PLAIN, 1);
    trace_runs(cr, camera, job, job->imprint->rim, 2, 1);
    sv_overlay_stroke(cr, SV_OVERLAY_ACCENT, 2);
}

void sv_step_tool_draw_waiting(SvCanvas *canvas, cairo_t *cr)
{
    sv_overlay_hint(cr, sv_canvas_get_camera(canvas), _("Playing the earlier steps…"));
}

void sv_step_tool_draw_selection_hint(gpointer tool, SvCanvas *canvas, cairo_t *cr)
{
    const SvNode *selected = sv_session_get_selected_node(sv_canvas_get_session(canvas));
    if (sv_step_tool_aim(tool, canvas, selected, NULL) && !sv_step_tool_surface(tool, canvas))
        sv_step_tool_draw_waiting(canvas, cr);
    else
        sv_overlay_hint(cr, sv_canvas_get_camera(canvas),
                        selected && !sv_node_is_leaf(selected)
                            ? _("Fuse the group to deform it, or click one of its solids")
                            : _("Click the solid to deform"));
}

static void sv_step_tool_finalize(GObject *object)
{
    end_gesture(private_of(object));
    sv_step_site_clear(&private_of(object)->site);
    g_clear_object(&private_of(object)->fetcher);
    g_clear_weak_pointer(&private_of(object)->canvas);
    G_OBJECT_CLASS(sv_step_tool_parent_class)->finalize(object);
}

static void sv_step_tool_class_init(SvStepToolClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_step_tool_finalize;
    SV_TOOL_CLASS(class)->release = release;
    SV_TOOL_CLASS(class)->cancel = cancel;
    SV_TOOL_CLASS(class)->chosen = chosen;
    SV_TOOL_CLASS(class)->draw = draw;
}

static void sv_step_tool_init(SvStepTool *self)
{
    private_of(self)->fetcher = g_object_new(SV_TYPE_SURFACE_FETCHER, NULL);
    g_signal_connect_object(private_of(self)->fetcher, "fetched", G_CALLBACK(on_fetched), self,
                            G_CONNECT_SWAPPED);
}
