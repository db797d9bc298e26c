#include "tests/app/documents/fixture.h"

#include "app/documents/writer.h"
#include "evaluation/evaluation.h"
#include "model/edit.h"
#include "tests/support/command.h"
#include "tests/support/random-tree.h"
#include "tests/support/suite.h"

static void on_finished(SvFixture *fixture)
{
    fixture->running--;
}

static void on_started(SvFixture *fixture, SvLoadJob *job)
{
    g_ptr_array_add(fixture->jobs, g_object_ref(job));
    fixture->running++;
    g_signal_connect_data(job, "finished", G_CALLBACK(on_finished), fixture, NULL,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void log_line(SvFixture *fixture, const char *text)
{
    g_string_append_printf(fixture->log, "%s\n", text);
}

static void log_refusal(SvFixture *fixture)
{
    log_line(fixture, "refused");
}

static void log_displacement(SvFixture *fixture)
{
    log_line(fixture, "displaced");
}

SvFixture *sv_fixture_new(const char *const *definitions)
{
    SvFixture *fixture = g_new(SvFixture, 1);
    SvSession *session = sv_session_new();
    *fixture = (SvFixture){session, sv_loader_new(session, definitions),
                           g_ptr_array_new_with_free_func(g_object_unref), .log = g_string_new(NULL)};
    g_signal_connect_swapped(session, "notified", G_CALLBACK(log_line), fixture);
    g_signal_connect_swapped(session, "failed", G_CALLBACK(log_line), fixture);
    g_signal_connect_swapped(fixture->loader, "started", G_CALLBACK(on_started), fixture);
    g_signal_connect_swapped(fixture->loader, "refused", G_CALLBACK(log_refusal), fixture);
    g_signal_connect_swapped(fixture->loader, "displaced", G_CALLBACK(log_displacement), fixture);
    return fixture;
}

void sv_fixture_free(SvFixture *fixture)
{
    sv_loader_stop(fixture->loader);
    sv_fixture_settle(fixture);
    g_object_unref(fixture->loader);
    g_object_unref(fixture->session);
    g_ptr_array_unref(fixture->jobs);
    g_string_free(fixture->log, TRUE);
    g_free(fixture);
}

void sv_fixture_settle(SvFixture *fixture)
{
    SV_RUN_UNTIL(fixture->running == 0);
}

void sv_fixture_open(SvFixture *fixture, const char *name, const char *text)
{
    g_autofree char *path = sv_test_scratch_path(name);
    if (text)
        sv_scratch_write(name, text);
    sv_loader_open(fixture->loader, path);
    sv_fixture_settle(fixture);
}

static void set_flag(bool *flag)
{
    *flag = true;
}

void sv_fixture_change(SvFixture *fixture, const char *name, const char *text)
{
    bool noticed = false;
    const gulong handler =
        g_signal_connect_swapped(fixture->loader, "changed", G_CALLBACK(set_flag), &noticed);
    sv_scratch_write(name, text);
    SV_RUN_UNTIL(noticed);
    g_signal_handler_disconnect(fixture->loader, handler);
    sv_fixture_settle(fixture);
}

static void keep_result(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer kept)
{
    *(GAsyncResult **)kept = g_object_ref(result);
}

bool sv_fixture_save(SvFixture *fixture, const char *name)
{
    g_autofree char *path = sv_test_scratch_path(name);
    g_autoptr(GAsyncResult) result = NULL;
    sv_write_async(fixture->loader, path, keep_result, &result);
    SV_RUN_UNTIL(result);
    return sv_write_finish(result, NULL);
}

void sv_fixture_add_box(SvFixture *fixture, double width)
{
    g_autoptr(SvDocument) draft = sv_document_copy(sv_session_get_document(fixture->session));
    sv_edit_insert(draft, draft->root->id, SIZE_MAX, sv_test_box(sv_vec3(0, 0, 0), sv_vec3(width, 1, 1)));
    sv_session_commit(fixture->session, draft, "Add");
}

const SvNode *sv_fixture_root(const SvFixture *fixture)
{
    return sv_session_get_document(fixture->session)->root;
}

double sv_fixture_width(const SvFixture *fixture)
{
    g_autoptr(SvScene) scene = sv_scene_new(sv_session_get_document(fixture->session), NULL);
    return scene->leaf_count > 0 ? scene->bounds.max.x : 0;
}

GArray *sv_fixture_list_messages(const SvFixture *fixture)
{
    return sv_load_messages_list(sv_loader_get_result(fixture->loader), sv_fixture_root(fixture));
}
