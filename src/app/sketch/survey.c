#include "app/sketch/survey.h"

#include "evaluation/evaluation.h"
#include "model/edit.h"
#include "model/placement.h"
#include "solid/outline.h"

typedef struct {
    SvDocument *document; /* without the sketch */
    double time;
    SvAffine to_world, to_sketch;
    SvSketch *sketch;
    SvFineness fineness;
} Survey;

static void clear_survey(gpointer data)
{
    Survey *survey = data;
    sv_document_unref(survey->document);
    sv_sketch_unref(survey->sketch);
}

static void release_survey(gpointer survey)
{
    g_atomic_rc_box_release_full(survey, clear_survey);
}

static void find_surroundings(GTask *task, gpointer editor G_GNUC_UNUSED, gpointer data,
                              GCancellable *cancellable)
{
    const Survey *survey = data;
    const SvProgress progress = {.cancellable = cancellable};
    const SvVec3 normal = sv_vec3_unit(sv_affine_normal(&survey->to_sketch, sv_vec3(0, 0, 1)));
    const SvSection plane = {normal, sv_vec3_dot(normal, sv_affine_column(&survey->to_world, 3)), false};
    g_autoptr(SvScene) scene =
        sv_scene_new(survey->document, &(SvSceneParams){.time = survey->time, .progress = &progress});
    SvRegion *outline = scene ? sv_scene_outline(scene, &plane, &progress, &(bool){false}, NULL) : NULL;
    SvAffine way = sv_outline_frame(normal);
    sv_affine_invert(&way, &way);
    for (guint i = 0; outline && i < outline->points->len; i++) {
        SvVec2 *point = &g_array_index(outline->points, SvVec2, i);
        const SvVec3 own = sv_affine_point(&survey->to_sketch,
                                           sv_affine_point(&way, sv_vec3(point->x, point->y, plane.offset)));
        *point = (SvVec2){sv_tidy_number(own.x), sv_tidy_number(own.y)};
    }
    g_task_return_pointer(task, outline, outline ? (GDestroyNotify)sv_region_free : NULL);
}

static void on_surroundings_found(GObject *editor, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    SvSketchEditor *self = SV_SKETCH_EDITOR(editor);
    SvRegion *outline = g_task_propagate_pointer(G_TASK(result), NULL);
    if (!outline)
        return;
    g_clear_pointer(&self->surroundings, sv_region_free);
    self->surroundings = outline;
    sv_sketch_editor_announce(self);
}

static void fill_profile(GTask *task, gpointer editor G_GNUC_UNUSED, gpointer data, GCancellable *cancellable)
{
    const Survey *survey = data;
    SvProfile *profile =
        sv_profile_new(survey->sketch, survey->fineness, &(SvProgress){.cancellable = cancellable}, NULL);
    g_task_return_pointer(task, profile, profile ? (GDestroyNotify)sv_profile_free : NULL);
}

static void on_profile_filled(GObject *editor, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    SvSketchEditor *self = SV_SKETCH_EDITOR(editor);
    SvProfile *profile = g_task_propagate_pointer(G_TASK(result), NULL);
    if (!profile)
        return;
    sv_profile_free(self->profile);
    self->profile = profile;
    sv_sketch_editor_announce(self);
}

static void start(SvSketchEditor *editor, Survey *survey, GCancellable *cancellable, GTaskThreadFunc run,
                  GAsyncReadyCallback done)
{
    g_autoptr(GTask) task = g_task_new(editor, cancellable, done, NULL);
    g_task_set_task_data(task, g_atomic_rc_box_acquire(survey), release_survey);
    g_task_run_in_thread(task, run);
}

GCancellable *sv_sketch_survey(SvSketchEditor *editor)
{
    GCancellable *cancellable = g_cancellable_new();
    Survey *survey = g_atomic_rc_box_new(Survey);
    *survey = (Survey){sv_session_new_draft(editor->session),
                       sv_session_get_time(editor->session),
                       editor->to_world,
                       editor->to_sketch,
                       sv_node_copy_sketch(editor->node),
                       editor->node->shape.fineness};
    sv_edit_remove(survey->document, &editor->node->id, 1);
    if (!editor->profile->region)
        start(editor, survey, cancellable, fill_profile, on_profile_filled);
    start(editor, survey, cancellable, find_surroundings, on_surroundings_found);
    release_survey(survey);
    return cancellable;
}
