/* Opening, saving, watching and relinking documents. */
#include "app/documents/autosave.h"
#include "app/tree/commands.h"
#include "app/tree/linking.h"
#include "tests/app/documents/fixture.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

#define DOCUMENT(tree) "<selvage version='1'>" tree "</selvage>"
#define BOX(width) DOCUMENT("<box size='" #width " 1 1'/>")
#define TETRAHEDRON(width)                                                                                   \
    "OFF\n4 4 0\n0 0 0\n" #width " 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3\n3 1 2 3\n3 2 0 3\n"

enum {
    LONGER_THAN_A_WATCH_MS = 300
};

static void set_flag(gpointer flag)
{
    *(bool *)flag = true;
}

static guint count_messages(const SvFixture *fixture)
{
    g_autoptr(GArray) messages = sv_fixture_list_messages(fixture);
    return messages->len;
}

START_TEST(a_broken_document_is_refused_and_changes_nothing)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "good.selvage", BOX(3));
    sv_fixture_open(fixture, "bad.selvage", "<selvage version='1'><box");
    ck_assert_str_eq(fixture->log->str, "refused\n");
    ck_assert(g_str_has_suffix(sv_session_get_path(fixture->session), "good.selvage"));
    ck_assert(!sv_loader_file_has_changed(fixture->loader));
    sv_fixture_change(fixture, "good.selvage", BOX(4));
    ck_assert_double_eq(sv_fixture_width(fixture), 4);
}
END_TEST

START_TEST(an_edit_during_the_opening_is_kept)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    g_autofree char *path = sv_test_scratch_path("late.selvage");
    sv_scratch_write("late.selvage", BOX(3));
    sv_loader_open(fixture->loader, path);
    sv_fixture_add_box(fixture, 8);
    sv_fixture_settle(fixture);
    ck_assert_str_eq(fixture->log->str, "displaced\n");
    ck_assert_double_eq(sv_fixture_width(fixture), 8);
}
END_TEST

START_TEST(a_change_on_disk_keeps_the_camera_and_the_selection)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "follow.selvage", BOX(3));
    const SvViewpoint aimed = {sv_vec3(9, 8, 7), sv_vec3(0, 0, 0), 30, 0};
    sv_session_set_viewpoint(fixture->session, &aimed);
    sv_command_select_all(fixture->session);

    sv_fixture_change(fixture, "follow.selvage", "<selvage");
    ck_assert_double_eq(sv_fixture_width(fixture), 3);
    ck_assert_uint_eq(count_messages(fixture), 1);

    sv_fixture_change(fixture, "follow.selvage", BOX(5));
    SvViewpoint kept;
    ck_assert(sv_session_get_viewpoint(fixture->session, &kept) && sv_viewpoint_equal(&kept, &aimed));
    ck_assert_double_eq(sv_session_get_selected_node(fixture->session)->shape.size.x, 5);
    ck_assert_uint_eq(count_messages(fixture), 0);
    ck_assert(!sv_session_is_modified(fixture->session));
}
END_TEST

START_TEST(edits_hold_a_change_back_and_undo_follows_a_reload)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "edited.selvage", BOX(3));
    sv_fixture_add_box(fixture, 8);
    sv_fixture_change(fixture, "edited.selvage", BOX(5));
    ck_assert_int_eq(sv_loader_get_lag(fixture->loader), SV_LAG_FILE);
    ck_assert(sv_loader_file_has_changed(fixture->loader));
    ck_assert_double_eq(sv_fixture_width(fixture), 8);

    sv_loader_reload(fixture->loader);
    sv_fixture_settle(fixture);
    ck_assert_double_eq(sv_fixture_width(fixture), 5);
    ck_assert_int_eq(sv_loader_get_lag(fixture->loader), SV_LAG_NONE);
    ck_assert(!sv_session_is_modified(fixture->session));

    sv_session_undo(fixture->session);
    ck_assert_double_eq(sv_fixture_width(fixture), 8);
    ck_assert(sv_session_is_modified(fixture->session));
    sv_session_undo(fixture->session);
    ck_assert_double_eq(sv_fixture_width(fixture), 3);
}
END_TEST

START_TEST(a_save_is_not_taken_for_another_programs_change)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "saved.selvage", BOX(3));
    sv_fixture_add_box(fixture, 8);
    ck_assert(sv_fixture_save(fixture, "saved.selvage"));
    ck_assert(!sv_session_is_modified(fixture->session));
    ck_assert(!sv_loader_file_has_changed(fixture->loader));

    bool waited = false;
    g_timeout_add_once(LONGER_THAN_A_WATCH_MS, set_flag, &waited);
    SV_RUN_UNTIL(waited);
    ck_assert_uint_eq(fixture->jobs->len, 1);

    sv_fixture_change(fixture, "saved.selvage", BOX(5));
    ck_assert_double_eq(sv_fixture_width(fixture), 5);
    sv_session_undo(fixture->session);
    ck_assert_double_eq(sv_fixture_width(fixture), 8);
    sv_session_undo(fixture->session);
    ck_assert_double_eq(sv_fixture_width(fixture), 3);
}
END_TEST

START_TEST(a_failed_save_leaves_the_work_unsaved)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "kept.selvage", BOX(3));
    sv_fixture_add_box(fixture, 8);
    ck_assert(!sv_fixture_save(fixture, "no-folder/kept.selvage"));
    ck_assert(sv_session_is_modified(fixture->session));
    ck_assert_ptr_null(strstr(sv_session_get_path(fixture->session), "no-folder"));
}
END_TEST

START_TEST(an_imported_mesh_is_watched_once_the_document_is_saved)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    g_autofree char *mesh = sv_test_scratch_path("imported.off");
    sv_scratch_write("imported.off", TETRAHEDRON(4));
    sv_link_import(fixture->loader, mesh);
    sv_fixture_settle(fixture);
    ck_assert_double_eq(sv_fixture_width(fixture), 4);
    ck_assert(sv_fixture_save(fixture, "importer.selvage"));
    sv_fixture_change(fixture, "imported.off", TETRAHEDRON(6));
    ck_assert_double_eq(sv_fixture_width(fixture), 6);
}
END_TEST

START_TEST(a_missing_mesh_is_found_when_it_appears)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "waiting.selvage", DOCUMENT("<mesh src='late.off'/>"));
    ck_assert_uint_eq(count_messages(fixture), 1);
    sv_fixture_change(fixture, "late.off", TETRAHEDRON(4));
    ck_assert_double_eq(sv_fixture_width(fixture), 4);
    ck_assert_uint_eq(count_messages(fixture), 0);
}
END_TEST

START_TEST(relinking_answers_one_files_warnings_and_can_be_undone)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    g_autofree char *found = sv_test_scratch_path("found.off");
    sv_scratch_write("found.off", TETRAHEDRON(4));
    sv_fixture_open(
        fixture, "links.selvage",
        DOCUMENT("<mesh src='a.off'/><mesh src='a.off' translate='2 0 0'/><mesh src='a.off.off'/>"));
    const guint before = count_messages(fixture);
    sv_session_set_selection(fixture->session, &sv_fixture_root(fixture)->children[0]->id, 1);
    sv_link_replace(fixture->loader, found);
    SV_RUN_UNTIL(sv_session_is_modified(fixture->session));
    ck_assert_double_eq(sv_fixture_width(fixture), 6);
    g_autoptr(GArray) left = sv_fixture_list_messages(fixture);
    ck_assert_uint_eq(left->len, 1);
    ck_assert_ptr_nonnull(strstr(g_array_index(left, SvMessage, 0).text, "a.off.off"));

    sv_session_undo(fixture->session);
    ck_assert_uint_eq(count_messages(fixture), before);
}
END_TEST

START_TEST(abandoned_work_is_recovered_as_unsaved)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "origin.selvage", BOX(3));
    SvAutosave *autosave = sv_autosave_new(fixture->session);
    sv_fixture_add_box(fixture, 8);
    sv_autosave_stop(autosave, true);
    g_object_unref(autosave);

    g_autoptr(GPtrArray) drafts = sv_draft_claim_abandoned();
    ck_assert_uint_eq(drafts->len, 1);
    g_autoptr(SvDocument) document = sv_load(sv_draft_document_path(drafts->pdata[0]), NULL, NULL, NULL);
    g_autoptr(SvFixture) later = sv_fixture_new(NULL);
    sv_loader_open_recovered(later->loader, document, sv_draft_origin(drafts->pdata[0]));
    ck_assert_double_eq(sv_fixture_width(later), 8);
    ck_assert(sv_session_is_modified(later->session));
    ck_assert_str_eq(sv_session_get_path(later->session), sv_session_get_path(fixture->session));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("files", &tests);
    tcase_add_test(tests, a_broken_document_is_refused_and_changes_nothing);
    tcase_add_test(tests, an_edit_during_the_opening_is_kept);
    tcase_add_test(tests, a_change_on_disk_keeps_the_camera_and_the_selection);
    tcase_add_test(tests, edits_hold_a_change_back_and_undo_follows_a_reload);
    tcase_add_test(tests, a_save_is_not_taken_for_another_programs_change);
    tcase_add_test(tests, a_failed_save_leaves_the_work_unsaved);
    tcase_add_test(tests, an_imported_mesh_is_watched_once_the_document_is_saved);
    tcase_add_test(tests, a_missing_mesh_is_found_when_it_appears);
    tcase_add_test(tests, relinking_answers_one_files_warnings_and_can_be_undone);
    tcase_add_test(tests, abandoned_work_is_recovered_as_unsaved);
    return suite;
}
