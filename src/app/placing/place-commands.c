#include "app/placing/place-commands.h"

#include "app/faces/face-hover.h"
#include "app/tree/commands.h"
#include "app/viewport/canvas-control.h"
#include "base/error.h"
#include "interaction/placing/seating.h"
#include "model/placement.h"

typedef struct Job Job;

struct Job {
    SvDocument *(*run)(const Job *job, const SvSelection *selection, GError **error);
    const char *label;
    SvAlignment alignments[3];
    SvNodeId leaf;
    SvVec3 normal;

    SvDocument *document;
    double time;
    GArray *ids;
};

SvSelection sv_selection_of(SvSession *session)
{
    SvSelection selection = {sv_session_get_document(session), sv_session_get_time(session), .count = 0};
    selection.ids = sv_session_get_selection(session, &selection.count);
    return selection;
}

static void free_job(gpointer data)
{
    Job *job = data;
    sv_document_unref(job->document);
    g_array_unref(job->ids);
    g_free(job);
}

static void run_job(GTask *task, gpointer session G_GNUC_UNUSED, gpointer data,
                    GCancellable *cancellable G_GNUC_UNUSED)
{
    const Job *job = data;
    const SvSelection selection = {job->document, job->time, (const SvNodeId *)job->ids->data, job->ids->len};
    GError *error = NULL;
    SvDocument *placed = job->run(job, &selection, &error);
    if (placed)
        g_task_return_pointer(task, placed, (GDestroyNotify)sv_document_unref);
    else
        g_task_return_error(task, error);
}

static void on_job_done(GObject *object, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    SvSession *session = SV_SESSION(object);
    const Job *job = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    g_autoptr(SvDocument) placed = g_task_propagate_pointer(G_TASK(result), &error);
    if (!placed)
        sv_session_notify(session, error->message);
    else if (sv_session_get_document(session) != job->document)
        sv_session_notify(session, _("The model changed while it was being measured, so nothing was moved"));
    else
        sv_session_commit(session, placed, job->label);
}

static void start_job(SvSession *session, Job job)
{
    const SvSelection selection = sv_selection_of(session);
    job.document = sv_document_ref(selection.document);
    job.time = selection.time;
    job.ids = sv_ids_copy(selection.ids, selection.count);
    g_autoptr(GTask) task = g_task_new(session, NULL, on_job_done, NULL);
    g_task_set_task_data(task, g_memdup2(&job, sizeof job), free_job);
    g_task_run_in_thread(task, run_job);
}

static SvDocument *align(const Job *job, const SvSelection *selection, GError **error)
{
    return sv_arrange_align(selection, job->alignments, error);
}

void sv_command_align(SvSession *session, const SvAlignment alignments[3])
{
    start_job(session, (Job){align, _("Align"), .alignments = {alignments[0], alignments[1], alignments[2]}});
}

static SvDocument *drop(const Job *job G_GNUC_UNUSED, const SvSelection *selection, GError **error)
{
    return sv_arrange_drop(selection, error);
}

void sv_command_drop(SvSession *session)
{
    start_job(session, (Job){.run = drop, .label = _("Drop to the Floor")});
}

static SvDocument *lay_flat(const Job *job, const SvSelection *selection, GError **error)
{
    return sv_arrange_lay_flat(selection, job->leaf, job->normal, error);
}

void sv_command_lay_flat(SvSession *session, SvNodeId leaf, SvVec3 normal)
{
    start_job(session, (Job){lay_flat, _("Lay Flat"), .leaf = leaf, .normal = normal});
}

/* A selected difference takes a new solid in as a cutter, on a face as anywhere else. */
static bool land_on_face(SvViewport *viewport, SvNode *leaf, const char *label)
{
    SvCanvas *canvas = sv_viewport_get_canvas(viewport);
    SvSession *session = sv_canvas_get_session(canvas);
    SvVec2 at;
    SvFaceHover hover = {0};
    if (sv_node_dimension(leaf) != SV_DIMENSION_SOLID || !sv_viewport_get_aim(viewport, &at) ||
        !sv_face_hover_update(&hover, canvas, &at))
        return false;

    const SvNode *selected = sv_session_get_selected_node(session);
    const double step = sv_grid_step(sv_camera_pixel_size_near(sv_canvas_get_camera(canvas), hover.point));
    const SvNodeId id = leaf->id;
    g_autoptr(SvDocument) draft = sv_command_draft(session);
    sv_seat_new_leaf(draft, leaf, &(SvSeat){hover.face, hover.point}, step,
                     selected && selected->kind == SV_NODE_DIFFERENCE ? SV_FEATURE_CUTS : SV_FEATURE_ADDS,
                     sv_session_get_time(session));
    sv_face_hover_clear(&hover);
    sv_command_commit_new(session, draft, label, &id, 1);
    return true;
}

/* Flat shapes within an extrusion have a plane to keep to, and stay at its origin. */
static void bring_into_view(SvCanvas *canvas, SvNode *leaf)
{
    SvSession *session = sv_canvas_get_session(canvas);
    const SvAffine space = sv_command_insertion_space(session);
    const SvVec3 origin = sv_affine_column(&space, 3);
    const SvVec3 point = sv_seat_in_view(sv_canvas_get_camera(canvas),
                                         sv_canvas_get_rendering(canvas)->viewpoint.target, origin);
    SvAffine to_space;
    if (!sv_vec3_equal(point, origin) && !sv_command_adds_flat(session) &&
        sv_affine_invert(&space, &to_space))
        leaf->placement.translation = sv_tidy_vector(sv_affine_point(&to_space, point));
}

void sv_command_land(SvViewport *viewport, SvNode *leaf, const char *label)
{
    SvCanvas *canvas = sv_viewport_get_canvas(viewport);
    if (sv_canvas_get_rendering(canvas)) {
        if (land_on_face(viewport, leaf, label))
            return;
        bring_into_view(canvas, leaf);
    }
    sv_command_add(sv_canvas_get_session(canvas), leaf, label);
}
