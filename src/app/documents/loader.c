#include "app/documents/loader.h"

#include "app/documents/file-tracker.h"
#include "app/documents/paths.h"
#include "app/documents/reloader.h"
#include "formats/format.h"

enum {
    /* While a slider moves, each run goes on to its picture and the next takes the latest values. Once they
     * have stood still for this long, a run for older ones is given up. */
    STILL_MILLISECONDS = 150
};

typedef enum {
    PURPOSE_OPEN,
    PURPOSE_FOLLOW_FILE,
    PURPOSE_FOLLOW_INPUTS,
    PURPOSE_REVERT, /* the user asked */
} Purpose;

struct _SvLoader {
    GObject parent_instance;
    SvSession *session;
    SvScadInputs *inputs;
    SvFileTracker *files;
    SvReloader reloader;
    GCancellable *lifetime; /* cancelled when the loader goes, and with it every job */

    SvLoadJob *job, *result;
    Purpose purpose;
    bool inputs_changed; /* since the latest job began */
    guint still_timer;
    SvLag lag;
    bool saving;
};

G_DEFINE_FINAL_TYPE(SvLoader, sv_loader, G_TYPE_OBJECT)

static void drop_job(SvLoader *self)
{
    g_clear_handle_id(&self->still_timer, g_source_remove);
    if (self->job)
        sv_load_job_cancel(self->job);
    g_clear_object(&self->job);
}

static void announce_job(SvLoader *self, SvLoadJob *job)
{
    g_signal_connect_object(self->lifetime, "cancelled", G_CALLBACK(sv_load_job_cancel), job,
                            G_CONNECT_SWAPPED);
    g_signal_emit_by_name(self, "started", job);
}

static void on_job_finished(SvLoader *self, SvLoadJob *job);

static void follow_job(SvLoader *self, SvLoadJob *job, Purpose purpose)
{
    drop_job(self);
    self->job = job;
    self->purpose = purpose;
    g_signal_connect_object(job, "finished", G_CALLBACK(on_job_finished), self, G_CONNECT_SWAPPED);
    announce_job(self, job);
    g_signal_emit_by_name(self, "changed");
}

static void read_again(SvLoader *self, Purpose purpose)
{
    const char *path = sv_session_get_path(self->session);
    g_autoptr(SvLoadOptions) options = sv_scad_inputs_new_options(self->inputs);
    self->inputs_changed = false;
    sv_file_tracker_begin_reading(self->files, path);
    follow_job(self, sv_load_job_new(path, options), purpose);
}

/* Notes a change that is passed over, and returns true, when following it would replace an edit. */
static bool is_held_by_edits(SvLoader *self, Purpose purpose)
{
    if (purpose == PURPOSE_REVERT || !sv_session_has_edits(self->session))
        return false;
    if (self->lag != SV_LAG_FILE)
        self->lag = purpose == PURPOSE_FOLLOW_FILE ? SV_LAG_FILE : SV_LAG_INPUTS;
    return true;
}

/* Replaces any reading of the same file that is running. */
static void follow(SvLoader *self, Purpose purpose)
{
    if (self->saving || (self->job && self->purpose == PURPOSE_OPEN))
        return;
    const Purpose chosen = self->job && self->purpose == PURPOSE_REVERT ? PURPOSE_REVERT : purpose;
    if (is_held_by_edits(self, chosen))
        g_signal_emit_by_name(self, "changed");
    else
        read_again(self, chosen);
}

static void on_files_changed(gpointer self)
{
    follow(self, PURPOSE_FOLLOW_FILE);
}

static void on_inputs_still(gpointer data)
{
    SvLoader *self = data;
    self->still_timer = 0;
    follow(self, PURPOSE_FOLLOW_INPUTS);
}

/* A run for an older time is never given up, or a slow model would play without a single picture. */
static void on_inputs_changed(SvLoader *self, gboolean by_user)
{
    const char *path = sv_session_get_path(self->session);
    if (!path || !sv_format_find(SV_FORMATS_OPENSCAD, path))
        return;
    self->inputs_changed = true;
    if (!self->job) {
        follow(self, PURPOSE_FOLLOW_INPUTS);
    } else if (by_user) {
        g_clear_handle_id(&self->still_timer, g_source_remove);
        self->still_timer = g_timeout_add_once(STILL_MILLISECONDS, on_inputs_still, self);
    }
}

/* A model that fails from the start opens as nothing under its error, to appear once it is mended. A document
 * does not, or saving would empty it. Returns whether the file is the session's now. */
static bool finish_opening(SvLoader *self, SvLoadJob *job)
{
    const char *path = sv_load_job_get_path(job);
    const bool blank = sv_session_get_document(self->session)->root->child_count == 0;
    if (sv_load_job_get_error(job) && (!blank || !path || sv_path_is_document(path))) {
        g_signal_emit_by_name(self, "refused", job);
        return false;
    }
    if (sv_session_is_modified(self->session)) {
        g_signal_emit_by_name(self, "displaced", job);
        return false;
    }

    sv_scad_inputs_restart(self->inputs, sv_load_job_get_options(job));
    self->inputs_changed = false;
    self->lag = SV_LAG_NONE;
    sv_reloader_open(&self->reloader, self->session, job);
    if (path && !sv_load_job_get_error(job))
        g_signal_emit_by_name(self, "opened", job);
    return true;
}

/* Returns whether the session took the document. */
static bool finish_reloading(SvLoader *self, SvLoadJob *job)
{
    if (is_held_by_edits(self, self->purpose))
        return false;
    self->lag = SV_LAG_NONE;
    if (sv_load_job_get_error(job))
        return false;
    sv_reloader_reload(&self->reloader, self->session, job);
    return true;
}

static void finish(SvLoader *self, SvLoadJob *job)
{
    const bool opening = self->purpose == PURPOSE_OPEN;
    if (sv_load_job_is_cancelled(job)) {
        self->lag = opening ? self->lag : SV_LAG_CANCELLED;
        self->inputs_changed = false;
        return;
    }
    const bool taken = opening ? finish_opening(self, job) : finish_reloading(self, job);
    if (opening && !taken)
        return;
    g_set_object(&self->result, job);
    sv_file_tracker_end_reading(self->files, sv_load_job_get_path(job),
                                sv_load_job_get_report(job)->dependencies, taken);
    sv_scad_inputs_learn(self->inputs, job);
}

static void on_job_finished(SvLoader *self, SvLoadJob *job)
{
    if (job != self->job)
        return;
    finish(self, job);
    g_clear_object(&self->job);
    g_clear_handle_id(&self->still_timer, g_source_remove);
    if (self->inputs_changed)
        follow(self, PURPOSE_FOLLOW_INPUTS);
    g_signal_emit_by_name(self, "changed");
}

void sv_loader_open_with_set(SvLoader *self, const char *path, const char *parameter_file,
                             const char *parameter_set)
{
    g_autoptr(SvLoadOptions) usual = sv_scad_inputs_new_opening_options(self->inputs);
    SvLoadOptions options = *usual;
    options.parameter_file = parameter_file;
    options.parameter_set = parameter_set;
    sv_file_tracker_begin_reading(self->files, path);
    follow_job(self, sv_load_job_new(path, &options), PURPOSE_OPEN);
}

void sv_loader_open(SvLoader *self, const char *path)
{
    sv_loader_open_with_set(self, path, NULL, NULL);
}

void sv_loader_open_example(SvLoader *self, const char *name)
{
    follow_job(self, sv_load_job_new_example(name), PURPOSE_OPEN);
}

/* For a document that no reading stands behind. */
static void forget_reading(SvLoader *self)
{
    drop_job(self);
    g_clear_object(&self->result);
    sv_reloader_clear(&self->reloader);
    sv_scad_inputs_restart(self->inputs, NULL);
    self->inputs_changed = false;
    self->lag = SV_LAG_NONE;
}

static void open_content(SvLoader *self, const char *path, const SvContent *content)
{
    forget_reading(self);
    sv_file_tracker_begin_reading(self->files, path);
    sv_file_tracker_end_reading(self->files, path, NULL, true);
    sv_session_load(self->session, path, content);
    g_signal_emit_by_name(self, "changed");
}

void sv_loader_open_empty(SvLoader *self)
{
    g_autoptr(SvDocument) empty = sv_document_new();
    open_content(self, NULL, &(SvContent){.document = empty});
}

void sv_loader_open_recovered(SvLoader *self, const SvDocument *document, const char *origin)
{
    open_content(self, origin, &(SvContent){.document = document, .unsaved = true});
}

void sv_loader_reload(SvLoader *self)
{
    if (sv_session_get_path(self->session) && !self->saving)
        read_again(self, PURPOSE_REVERT);
}

SvLoadJob *sv_loader_read(SvLoader *self, const char *path)
{
    g_autoptr(SvLoadOptions) options = sv_scad_inputs_new_opening_options(self->inputs);
    g_autoptr(SvLoadJob) job = sv_load_job_new(path, options);
    announce_job(self, job);
    return job;
}

void sv_loader_stop(SvLoader *self)
{
    g_clear_handle_id(&self->still_timer, g_source_remove);
    g_cancellable_cancel(self->lifetime);
}

void sv_loader_begin_save(SvLoader *self)
{
    drop_job(self);
    self->saving = true;
}

void sv_loader_end_save(SvLoader *self, const SvDocument *saved)
{
    self->saving = false;
    if (saved) {
        forget_reading(self);
        sv_file_tracker_note_saved(self->files, sv_session_get_path(self->session), saved);
    }
    g_signal_emit_by_name(self, "changed");
}

bool sv_loader_file_has_changed(SvLoader *self)
{
    return sv_file_tracker_has_changed(self->files, sv_session_get_path(self->session));
}

bool sv_loader_is_busy(SvLoader *self)
{
    return self->job != NULL;
}

SvLag sv_loader_get_lag(SvLoader *self)
{
    return self->lag;
}

SvLoadJob *sv_loader_get_result(SvLoader *self)
{
    return self->result;
}

SvSession *sv_loader_get_session(SvLoader *self)
{
    return self->session;
}

SvScadInputs *sv_loader_get_inputs(SvLoader *self)
{
    return self->inputs;
}

SvLoader *sv_loader_new(SvSession *session, const char *const *definitions)
{
    SvLoader *self = g_object_new(SV_TYPE_LOADER, NULL);
    self->session = g_object_ref(session);
    self->inputs = sv_scad_inputs_new(session, definitions);
    g_signal_connect_object(self->inputs, "changed", G_CALLBACK(on_inputs_changed), self, G_CONNECT_SWAPPED);
    return self;
}

static void sv_loader_finalize(GObject *object)
{
    SvLoader *self = SV_LOADER(object);
    sv_loader_stop(self);
    g_object_unref(self->lifetime);
    g_clear_object(&self->job);
    g_clear_object(&self->result);
    sv_reloader_clear(&self->reloader);
    sv_file_tracker_free(self->files);
    g_object_unref(self->inputs);
    g_object_unref(self->session);
    G_OBJECT_CLASS(sv_loader_parent_class)->finalize(object);
}

static void sv_loader_class_init(SvLoaderClass *class)
{
    static const char *const job_signals[] = {"started", "opened", "refused", "displaced"};
    G_OBJECT_CLASS(class)->finalize = sv_loader_finalize;
    g_signal_new("changed", SV_TYPE_LOADER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(job_signals); i++)
        g_signal_new(job_signals[i], SV_TYPE_LOADER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                     SV_TYPE_LOAD_JOB);
}

static void sv_loader_init(SvLoader *self)
{
    self->files = sv_file_tracker_new(on_files_changed, self);
    self->lifetime = g_cancellable_new();
}
