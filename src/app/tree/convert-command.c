#include "app/tree/convert-command.h"

#include "app/export/job-bar.h"
#include "app/tree/commands.h"
#include "base/error.h"
#include "base/progress-share.h"
#include "evaluation/convert-to-mesh.h"
#include "model/edit.h"
#include "model/tree.h"

enum {
    QUIET_MILLISECONDS = 300,
    DIALOG_WIDTH = 420,
};

typedef struct {
    SvSession *session;
    SvDocument *document;
    double time;
    GPtrArray *nodes, *meshes; /* SvNode *: the document's, and what takes the place of each */
    GtkWindow *dialog;
    guint timer;
} Job;

static void free_job(gpointer data)
{
    Job *job = data;
    g_clear_handle_id(&job->timer, g_source_remove);
    gtk_window_destroy(job->dialog);
    g_object_unref(job->dialog);
    g_ptr_array_unref(job->nodes);
    g_ptr_array_unref(job->meshes);
    sv_document_unref(job->document);
    g_object_unref(job->session);
    g_free(job);
}

static bool convert(gpointer data, const SvProgress *progress, GError **error)
{
    const Job *job = data;
    for (guint i = 0; i < job->nodes->len; i++) {
        SvProgressShare share;
        SvNode *mesh = sv_node_new_converted(job->document, job->nodes->pdata[i], job->time,
                                             sv_progress_share(&share, progress, i, job->nodes->len), error);
        if (!mesh)
            return false;
        g_ptr_array_add(job->meshes, mesh);
    }
    return true;
}

static void on_done(gpointer data, const GError *error, GObject *owner G_GNUC_UNUSED)
{
    const Job *job = data;
    if (error) {
        if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
            sv_session_report_failure(job->session, _("Could Not Convert to a Mesh"), error);
        return;
    }
    if (sv_session_get_document(job->session)->root != job->document->root) {
        sv_session_notify(job->session, _("The model changed meanwhile, so nothing was converted"));
        return;
    }
    g_autoptr(SvDocument) draft = sv_command_draft(job->session);
    for (guint i = 0; i < job->meshes->len; i++) {
        const SvNode *mesh = job->meshes->pdata[i];
        sv_edit_replace(draft, mesh->id, sv_node_ref(mesh));
    }
    sv_session_commit(job->session, draft, _("Convert to Mesh"));
}

static void show_dialog(gpointer data)
{
    Job *job = data;
    job->timer = 0;
    if (gtk_window_get_transient_for(job->dialog))
        gtk_window_present(job->dialog);
}

void sv_command_convert(GtkWindow *parent, SvSession *session)
{
    size_t count;
    const SvNodeId *ids = sv_session_get_selection(session, &count);
    SvJobBar *bar = g_object_new(SV_TYPE_JOB_BAR, NULL);
    Job *job = g_new0(Job, 1);
    job->session = g_object_ref(session);
    job->document = sv_document_ref(sv_session_get_document(session));
    job->time = sv_session_get_time(session);
    job->nodes = sv_tree_outermost(job->document->root, ids, count);
    job->meshes = g_ptr_array_new_with_free_func((GDestroyNotify)sv_node_unref);
    job->dialog = g_object_ref(g_object_new(GTK_TYPE_WINDOW, "title", _("Convert to Mesh"), "transient-for",
                                            parent, "modal", TRUE, "destroy-with-parent", TRUE, "resizable",
                                            FALSE, "default-width", DIALOG_WIDTH, "titlebar",
                                            gtk_header_bar_new(), "child", bar, NULL));
    job->timer = g_timeout_add_once(QUIET_MILLISECONDS, show_dialog, job);
    sv_job_bar_run(bar, &(SvExportJob){_("Converting"), convert, on_done, job, free_job}, NULL);
}
