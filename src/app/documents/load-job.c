#include "app/documents/load-job.h"

#include "app/documents/paths.h"
#include "base/error.h"
#include "evaluation/evaluation.h"
#include "formats/document/examples.h"
#include "formats/format.h"

#include <stdatomic.h>

struct _SvLoadJob {
    GObject parent_instance;
    char *path, *example;
    SvLoadOptions *options;
    GCancellable *cancellable;
    _Atomic double fraction;

    SvDocument *document;
    SvScene *scene;
    SvLoadReport *report;
    GError *error;
};

G_DEFINE_FINAL_TYPE(SvLoadJob, sv_load_job, G_TYPE_OBJECT)

static void note_progress(double fraction, gpointer listener)
{
    SvLoadJob *self = listener;
    atomic_store(&self->fraction, fraction);
}

static void read_file(GTask *task, gpointer source, gpointer data G_GNUC_UNUSED, GCancellable *cancellable)
{
    SvLoadJob *self = source;
    const SvProgress progress = {cancellable, note_progress, self};
    SvLoadOptions options = *self->options;
    options.progress = &progress;
    self->document = self->path ? sv_load(self->path, &options, self->report, &self->error)
                                : sv_example_load(self->example, &self->error);
    /* Evaluating here fills the document's cache under a job that can be cancelled, while the last picture
     * stays. */
    if (self->document && self->path && sv_format_find(SV_FORMATS_OPENSCAD, self->path))
        self->scene = sv_scene_new(self->document, &(SvSceneParams){.time = INFINITY, .progress = &progress});
    g_task_return_boolean(task, TRUE);
}

static void on_read(GObject *source, GAsyncResult *result G_GNUC_UNUSED, gpointer data G_GNUC_UNUSED)
{
    g_signal_emit_by_name(source, "finished");
}

static SvLoadJob *start(SvLoadJob *self)
{
    g_autoptr(GTask) task = g_task_new(self, self->cancellable, on_read, NULL);
    g_task_run_in_thread(task, read_file);
    return self;
}

SvLoadJob *sv_load_job_new(const char *path, const SvLoadOptions *options)
{
    SvLoadJob *self = g_object_new(SV_TYPE_LOAD_JOB, NULL);
    self->path = g_canonicalize_filename(path, NULL);
    self->options = sv_load_options_copy(options);
    return start(self);
}

SvLoadJob *sv_load_job_new_example(const char *name)
{
    SvLoadJob *self = g_object_new(SV_TYPE_LOAD_JOB, NULL);
    self->example = g_strdup(name);
    self->options = sv_load_options_copy(&(SvLoadOptions){0});
    return start(self);
}

const char *sv_load_job_get_path(SvLoadJob *self)
{
    return self->path;
}

const SvLoadOptions *sv_load_job_get_options(SvLoadJob *self)
{
    return self->options;
}

char *sv_load_job_title(SvLoadJob *self)
{
    const SvExample *example = self->path ? NULL : sv_example_find(self->example, NULL);
    return example ? g_strdup(_(example->title)) : sv_path_title(self->path);
}

double sv_load_job_get_fraction(SvLoadJob *self)
{
    return atomic_load(&self->fraction);
}

void sv_load_job_cancel(SvLoadJob *self)
{
    g_cancellable_cancel(self->cancellable);
}

bool sv_load_job_is_cancelled(SvLoadJob *self)
{
    return g_cancellable_is_cancelled(self->cancellable);
}

const SvDocument *sv_load_job_get_document(SvLoadJob *self)
{
    return self->document;
}

const GError *sv_load_job_get_error(SvLoadJob *self)
{
    return self->error;
}

const SvLoadReport *sv_load_job_get_report(SvLoadJob *self)
{
    return self->report;
}

const SvNote *sv_load_job_get_notes(SvLoadJob *self, size_t *count)
{
    *count = self->scene ? self->scene->note_count : 0;
    return self->scene ? self->scene->notes : NULL;
}

static void sv_load_job_finalize(GObject *object)
{
    SvLoadJob *self = SV_LOAD_JOB(object);
    g_clear_pointer(&self->document, sv_document_unref);
    g_clear_pointer(&self->scene, sv_scene_unref);
    g_clear_error(&self->error);
    sv_load_report_free(self->report);
    g_object_unref(self->cancellable);
    sv_load_options_free(self->options);
    g_free(self->example);
    g_free(self->path);
    G_OBJECT_CLASS(sv_load_job_parent_class)->finalize(object);
}

static void sv_load_job_class_init(SvLoadJobClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_load_job_finalize;
    g_signal_new("finished", SV_TYPE_LOAD_JOB, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void sv_load_job_init(SvLoadJob *self)
{
    self->cancellable = g_cancellable_new();
    self->report = sv_load_report_new();
}
