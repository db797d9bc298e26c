#include "app/documents/reloader.h"

#include "app/documents/paths.h"
#include "interaction/hiding.h"
#include "model/edit.h"
#include "model/tree.h"

void sv_reloader_clear(SvReloader *reloader)
{
    g_clear_pointer(&reloader->hidden, g_hash_table_unref);
    *reloader = (SvReloader){0};
}

static void remember(SvReloader *reloader, const SvDocument *document, const SvLoadReport *report)
{
    reloader->has_had_shape |= document->root->child_count > 0;
    reloader->has_viewpoint = report->has_viewpoint;
    reloader->viewpoint = report->viewpoint;
}

void sv_reloader_open(SvReloader *reloader, SvSession *session, SvLoadJob *job)
{
    const SvDocument *loaded = sv_load_job_get_document(job);
    const SvLoadReport *report = sv_load_job_get_report(job);
    g_autoptr(SvDocument) document = loaded ? sv_document_ref(loaded) : sv_document_new();
    g_autofree char *title = sv_load_job_title(job);
    sv_reloader_clear(reloader);
    remember(reloader, document, report);
    sv_session_load(session, sv_load_job_get_path(job),
                    &(SvContent){.document = document, .uses_scad_time = report->uses_time, .title = title});
}

static SvDocument *merge(SvReloader *reloader, const SvDocument *current, const SvDocument *loaded,
                         bool holds_all)
{
    SvDocument *draft = sv_document_copy(holds_all ? loaded : current);
    sv_document_set_root(draft, sv_node_ref(current->root));
    sv_edit_renew(draft, loaded->root);
    if (holds_all)
        return draft;

    if (!reloader->hidden)
        reloader->hidden = sv_id_set_new(NULL, 0);
    sv_hidden_collect(reloader->hidden, current->root);
    sv_hidden_apply(reloader->hidden, draft);
    return draft;
}

/* A source's $vpr and the like move the camera only when they change, so that the user can still orbit. */
static void aim_camera(const SvReloader *reloader, SvSession *session, const SvDocument *loaded,
                       const SvLoadReport *report)
{
    if (report->has_viewpoint) {
        if (!reloader->has_viewpoint || !sv_viewpoint_equal(&reloader->viewpoint, &report->viewpoint))
            sv_session_set_viewpoint(session, &report->viewpoint);
    } else if (!reloader->has_had_shape && loaded->root->child_count > 0) {
        sv_session_set_viewpoint(session, loaded->has_viewpoint ? &loaded->viewpoint : NULL);
    }
}

void sv_reloader_reload(SvReloader *reloader, SvSession *session, SvLoadJob *job)
{
    const SvDocument *loaded = sv_load_job_get_document(job);
    const SvLoadReport *report = sv_load_job_get_report(job);
    const SvDocument *current = sv_undo_stack_current(sv_session_get_undo_stack(session));
    reloader->has_had_shape |= current->root->child_count > 0;
    g_autoptr(SvDocument) draft =
        merge(reloader, current, loaded, sv_path_is_document(sv_load_job_get_path(job)));
    sv_session_reload(session, &(SvContent){.document = draft, .uses_scad_time = report->uses_time});
    aim_camera(reloader, session, loaded, report);
    remember(reloader, loaded, report);
}
