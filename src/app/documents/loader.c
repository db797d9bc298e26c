#include "app/documents/loader.h"

#include "app/documents/paths.h"
#include "app/documents/recent.h"
#include "app/tree/node-labels.h"
#include "base/error.h"
#include "formats/watch.h"
#include "model/edit.h"
#include "model/step.h"

#include <string.h>

typedef enum {
    PURPOSE_OPEN,
    PURPOSE_FOLLOW, /* a change on disk, or of the time */
    PURPOSE_REVERT, /* the user asked */
} Purpose;

struct _SvLoader {
    GObject parent_instance;
    SvSession *session;
    GStrv definitions;
    SvWatch *watch;
    GCancellable *lifetime; /* cancelled when the loader goes, and with it every job */

    SvLoadJob *job, *finished_job;
    Purpose purpose;
    double animation_time; /* of the latest job */
    gint64 job_start;
    char *job_stamp; /* of the file at that time */

    SvNode *file_root; /* the tree as the file has it; NULL when that is not known */
    char *stamp;
    bool stale, saving;
    bool frozen; /* the user has been told that edits stop $t */
};

G_DEFINE_FINAL_TYPE(SvLoader, sv_loader, G_TYPE_OBJECT)

static const SvHistory *history(SvLoader *self)
{
    return sv_session_get_history(self->session);
}

/* Other kinds of file hold only a tree, so a reload can keep the sections, the look and the views. */
static bool has_edits(SvLoader *self)
{
    if (sv_path_is_document(sv_session_get_path(self->session)))
        return sv_history_is_modified(history(self)) || sv_session_is_previewing(self->session);
    return sv_session_get_document(self->session)->root != self->file_root;
}

static void note_file(SvLoader *self, const SvDocument *document, const char *stamp)
{
    g_clear_pointer(&self->file_root, sv_node_unref);
    self->file_root = document ? sv_node_ref(document->root) : NULL;
    g_free(self->stamp);
    self->stamp = g_strdup(stamp);
    self->stale = false;
}

static void drop_job(SvLoader *self)
{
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

static double wanted_animation_time(SvLoader *self)
{
    const double time = sv_session_get_time(self->session);
    return sv_session_uses_scad_time(self->session) ? CLAMP(time / SV_SCAD_SECONDS, 0, 1) : 0;
}

static void start(SvLoader *self, const char *path, Purpose purpose)
{
    self->animation_time = purpose == PURPOSE_OPEN ? 0 : wanted_animation_time(self);
    self->job_start = g_get_real_time();
    g_free(self->job_stamp);
    self->job_stamp = sv_path_stamp(path);
    follow_job(self, sv_load_job_new(path, (const char *const *)self->definitions, self->animation_time),
               purpose);
}

static void mark_stale(SvLoader *self)
{
    self->stale = true;
    g_signal_emit_by_name(self, "changed");
}

static void on_files_changed(gpointer data)
{
    SvLoader *self = data;
    if (self->saving || (self->job && self->purpose == PURPOSE_OPEN))
        return;
    if (self->job && self->purpose == PURPOSE_REVERT)
        sv_loader_reload(self);
    else if (has_edits(self))
        mark_stale(self);
    else
        start(self, sv_session_get_path(self->session), PURPOSE_FOLLOW);
}

/* One frame is made at a time, and the next is for whatever the time is by then. */
static void follow_time(SvLoader *self)
{
    if (self->job || !sv_session_uses_scad_time(self->session) ||
        wanted_animation_time(self) == self->animation_time)
        return;
    const bool frozen = has_edits(self);
    if (!frozen)
        start(self, sv_session_get_path(self->session), PURPOSE_FOLLOW);
    else if (!self->frozen)
        sv_session_notify(self->session, _("An edited model does not follow $t until it is reloaded"));
    self->frozen = frozen;
}

static void watch_files(SvLoader *self, const char *path, const SvLoadReport *report, gint64 since)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    if (path)
        g_ptr_array_add(paths, (gpointer)path);
    if (path && report)
        g_ptr_array_extend(paths, report->dependencies, NULL, NULL);
    sv_watch_set_files(self->watch, paths, since);
}

/* A model that fails from the start opens as nothing under its error, to appear once it is mended. A document
 * does not, or saving would empty it. */
static bool finish_opening(SvLoader *self, SvLoadJob *job)
{
    const char *path = sv_load_job_get_path(job);
    const SvDocument *document = sv_load_job_get_document(job);
    const bool blank = sv_session_get_document(self->session)->root->child_count == 0;
    if (!document && (!blank || !path || sv_path_is_document(path))) {
        g_signal_emit_by_name(self, "refused", job);
        return false;
    }
    if (sv_history_is_modified(history(self))) {
        g_signal_emit_by_name(self, "displaced", job);
        return false;
    }

    g_autoptr(SvDocument) shown = document ? sv_document_ref(document) : sv_document_new();
    note_file(self, shown, self->job_stamp);
    g_autofree char *title = sv_load_job_title(job);
    sv_session_load(self->session, path,
                    &(SvContent){.document = shown,
                                 .uses_scad_time = sv_load_job_get_report(job)->uses_time,
                                 .title = title});
    if (path && document)
        sv_recent_add(path);
    return true;
}

static void finish_reloading(SvLoader *self, SvLoadJob *job)
{
    const char *path = sv_load_job_get_path(job);
    const SvDocument *loaded = sv_load_job_get_document(job);
    const SvDocument *current = sv_history_current(history(self));
    const bool whole = sv_path_is_document(path), edited = has_edits(self);
    if (edited && self->purpose == PURPOSE_FOLLOW) {
        self->stale = true;
        return;
    }

    g_autoptr(SvDocument) draft = sv_document_copy(whole ? loaded : current);
    sv_document_set_root(draft, sv_node_ref(current->root));
    sv_edit_renew(draft, loaded->root);
    note_file(self, draft, self->job_stamp);

    const SvContent content = {.document = draft,
                               .uses_scad_time = sv_load_job_get_report(job)->uses_time,
                               .unsaved = !whole && sv_history_is_modified(history(self))};
    const bool has_past = sv_history_undo_label(history(self)) || sv_history_redo_label(history(self));
    if (edited || (whole && has_past)) {
        sv_session_commit(self->session, draft, _("Reload"));
        sv_session_set_saved(self->session, draft, path);
    } else if (current->root->child_count == 0) {
        sv_session_load(self->session, path, &content); /* there was nothing to aim the camera at */
    } else {
        sv_session_reload(self->session, &content);
    }
}

static void on_job_finished(SvLoader *self, SvLoadJob *job)
{
    if (job != self->job)
        return;

    bool accepted = !sv_load_job_is_cancelled(job);
    if (accepted && self->purpose == PURPOSE_OPEN)
        accepted = finish_opening(self, job);
    else if (accepted && sv_load_job_get_document(job))
        finish_reloading(self, job);

    const char *path = sv_load_job_get_path(job);
    if (accepted) {
        g_set_object(&self->finished_job, job);
        watch_files(self, path, sv_load_job_get_report(job), self->job_start);
    }
    g_clear_object(&self->job);

    if (accepted)
        follow_time(self);
    g_signal_emit_by_name(self, "changed");
}

void sv_loader_open(SvLoader *self, const char *path)
{
    start(self, path, PURPOSE_OPEN);
}

void sv_loader_open_example(SvLoader *self, const char *name)
{
    follow_job(self, sv_load_job_new_example(name), PURPOSE_OPEN);
}

static void open_content(SvLoader *self, const char *path, const SvContent *content)
{
    g_autofree char *stamp = path ? sv_path_stamp(path) : NULL;
    drop_job(self);
    g_clear_object(&self->finished_job);
    note_file(self, NULL, stamp);
    watch_files(self, path, NULL, g_get_real_time());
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
        start(self, sv_session_get_path(self->session), PURPOSE_REVERT);
}

SvLoadJob *sv_loader_read(SvLoader *self, const char *path)
{
    g_autoptr(SvLoadJob) job = sv_load_job_new(path, (const char *const *)self->definitions, 0);
    announce_job(self, job);
    return job;
}

void sv_loader_stop(SvLoader *self)
{
    g_cancellable_cancel(self->lifetime);
}

void sv_loader_begin_save(SvLoader *self)
{
    drop_job(self);
    self->saving = true;
}

static void add_links(const SvNode *node, GPtrArray *paths)
{
    if (node->source)
        g_ptr_array_add(paths, g_strdup(node->source));
    for (size_t i = 0; i < sv_steps_count(node->steps); i++)
        if (sv_steps_get(node->steps, i)->source)
            g_ptr_array_add(paths, g_strdup(sv_steps_get(node->steps, i)->source));
    for (size_t i = 0; i < node->child_count; i++)
        add_links(node->children[i], paths);
}

void sv_loader_end_save(SvLoader *self, const SvDocument *saved)
{
    self->saving = false;
    if (saved) {
        const char *path = sv_session_get_path(self->session);
        g_autofree char *stamp = sv_path_stamp(path);
        g_autoptr(SvLoadReport) links = sv_load_report_new();
        add_links(saved->root, links->dependencies);
        note_file(self, saved, stamp);
        g_clear_object(&self->finished_job);
        /* A new watch knows nothing of the events that the save itself caused. */
        sv_watch_free(self->watch);
        self->watch = sv_watch_new(on_files_changed, self);
        watch_files(self, path, links, G_MAXINT64);
    }
    g_signal_emit_by_name(self, "changed");
}

bool sv_loader_file_has_changed(SvLoader *self)
{
    g_autofree char *stamp = sv_path_stamp(sv_session_get_path(self->session));
    return stamp && g_strcmp0(stamp, self->stamp) != 0;
}

bool sv_loader_is_busy(SvLoader *self)
{
    return self->job != NULL;
}

bool sv_loader_is_stale(SvLoader *self)
{
    return self->stale;
}

const GError *sv_loader_get_error(SvLoader *self)
{
    return self->finished_job ? sv_load_job_get_error(self->finished_job) : NULL;
}

const SvLoadReport *sv_loader_get_report(SvLoader *self)
{
    return self->finished_job ? sv_load_job_get_report(self->finished_job) : NULL;
}

static bool misses(const SvNode *node, const char *file)
{
    if (node->source && sv_node_is_missing(node))
        return g_str_equal(node->source, file);
    for (size_t i = 0; i < node->child_count; i++)
        if (misses(node->children[i], file))
            return true;
    return false;
}

GPtrArray *sv_loader_list_warnings(SvLoader *self)
{
    GPtrArray *standing = g_ptr_array_new();
    const SvLoadReport *report = sv_loader_get_report(self);
    const SvDocument *loaded = report ? sv_load_job_get_document(self->finished_job) : NULL;
    for (guint i = 0; report && i < report->warnings->len; i++) {
        const SvWarning *warning = sv_load_report_warning(report, i);
        const bool relinked = warning->kind == SV_WARNING_MISSING_FILE && loaded &&
                              misses(loaded->root, warning->missing_file) &&
                              !misses(sv_history_current(history(self))->root, warning->missing_file);
        if (!relinked)
            g_ptr_array_add(standing, warning->text);
    }
    return standing;
}

SvSession *sv_loader_get_session(SvLoader *self)
{
    return self->session;
}

const char *const *sv_loader_get_definitions(SvLoader *self)
{
    return (const char *const *)self->definitions;
}

SvLoader *sv_loader_new(SvSession *session, const char *const *definitions)
{
    SvLoader *self = g_object_new(SV_TYPE_LOADER, NULL);
    self->session = g_object_ref(session);
    self->definitions = g_strdupv((GStrv)definitions);
    g_signal_connect_object(session, "time-changed", G_CALLBACK(follow_time), self, G_CONNECT_SWAPPED);
    return self;
}

static void sv_loader_finalize(GObject *object)
{
    SvLoader *self = SV_LOADER(object);
    sv_loader_stop(self);
    g_object_unref(self->lifetime);
    g_clear_object(&self->job);
    g_clear_object(&self->finished_job);
    note_file(self, NULL, NULL);
    sv_watch_free(self->watch);
    g_free(self->job_stamp);
    g_strfreev(self->definitions);
    g_object_unref(self->session);
    G_OBJECT_CLASS(sv_loader_parent_class)->finalize(object);
}

static void sv_loader_class_init(SvLoaderClass *class)
{
    static const char *const job_signals[] = {"started", "refused", "displaced"};
    G_OBJECT_CLASS(class)->finalize = sv_loader_finalize;
    g_signal_new("changed", SV_TYPE_LOADER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(job_signals); i++)
        g_signal_new(job_signals[i], SV_TYPE_LOADER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                     SV_TYPE_LOAD_JOB);
}

static void sv_loader_init(SvLoader *self)
{
    self->watch = sv_watch_new(on_files_changed, self);
    self->lifetime = g_cancellable_new();
}
