/* The session by itself: its history, previews, selection and names. */
#include "app/tree/commands.h"
#include "base/limits.h"
#include "model/edit.h"
#include "tests/app/documents/fixture.h"
#include "tests/support/suite.h"

static SvDocument *with_tolerance(const SvFixture *fixture, double tolerance)
{
    SvDocument *draft = sv_command_draft(fixture->session);
    draft->tolerance = tolerance;
    return draft;
}

static double tolerance_of(const SvFixture *fixture)
{
    return sv_session_get_document(fixture->session)->tolerance;
}

START_TEST(undo_brings_back_the_selection_and_the_saved_state)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    SvSession *session = fixture->session;
    sv_fixture_add_box(fixture, 3);
    const SvNodeId box = sv_fixture_root(fixture)->children[0]->id;
    sv_session_set_selection(session, &box, 1);
    sv_session_set_isolation(session, &box, 1);
    sv_command_delete(session);
    size_t isolated;
    sv_session_get_isolation(session, &isolated);
    ck_assert_uint_eq(isolated, 0);
    ck_assert_ptr_null(sv_session_get_selected_node(session));

    sv_session_undo(session);
    ck_assert_uint_eq(sv_session_get_selected_node(session)->id, box);
    ck_assert(sv_session_is_modified(session));
    sv_session_undo(session);
    ck_assert(!sv_session_is_modified(session));
    sv_session_redo(session);
    ck_assert_double_eq(sv_fixture_width(fixture), 3);
}
END_TEST

START_TEST(a_preview_is_outside_the_history_and_holds_it_still)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_add_box(fixture, 3);
    g_autoptr(SvDocument) draft = with_tolerance(fixture, 0.5);
    sv_session_preview(fixture->session, draft);
    sv_session_undo(fixture->session);
    ck_assert_double_eq(tolerance_of(fixture), 0.5);
    g_autoptr(SvDocument) snapshot = sv_session_snapshot(fixture->session);
    ck_assert_double_eq(snapshot->tolerance, 0);

    sv_session_cancel_preview(fixture->session);
    ck_assert_double_eq(tolerance_of(fixture), 0);
    ck_assert_double_eq(sv_fixture_width(fixture), 3);
}
END_TEST

START_TEST(steps_from_two_sources_are_two_entries)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    g_autoptr(SvDocument) first = with_tolerance(fixture, 1);
    g_autoptr(SvDocument) second = with_tolerance(fixture, 2);
    sv_session_commit_step(fixture->session, first, "Step", first);
    sv_session_commit_step(fixture->session, second, "Step", second);
    sv_session_undo(fixture->session);
    ck_assert_double_eq(tolerance_of(fixture), 1);
}
END_TEST

START_TEST(an_edit_beyond_the_limits_is_refused_with_a_message)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_add_box(fixture, 3);
    const SvNode *before = sv_fixture_root(fixture);
    g_autoptr(SvDocument) draft = sv_command_draft(fixture->session);
    SvNodeId id = before->children[0]->id;
    for (int level = 0; level <= SV_MAX_NESTING; level++)
        id = sv_edit_wrap(draft, &id, 1, SV_NODE_UNION, 0);
    sv_session_commit(fixture->session, draft, "Wrap");
    ck_assert_ptr_eq(sv_fixture_root(fixture), before);
    ck_assert_ptr_nonnull(strstr(fixture->log->str, "too many"));
}
END_TEST

START_TEST(a_document_is_named_after_its_file_or_its_example)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_loader_open_example(fixture->loader, "handle");
    sv_fixture_settle(fixture);
    g_autofree char *offered = sv_session_file_name(fixture->session, ".stl");
    ck_assert_str_eq(offered, "Handle.stl");
    ck_assert(sv_fixture_save(fixture, "grip.v2.selvage"));
    g_autofree char *renamed = sv_session_file_name(fixture->session, ".stl");
    ck_assert_str_eq(renamed, "grip.v2.stl");
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("session", &tests);
    tcase_add_test(tests, undo_brings_back_the_selection_and_the_saved_state);
    tcase_add_test(tests, a_preview_is_outside_the_history_and_holds_it_still);
    tcase_add_test(tests, steps_from_two_sources_are_two_entries);
    tcase_add_test(tests, an_edit_beyond_the_limits_is_refused_with_a_message);
    tcase_add_test(tests, a_document_is_named_after_its_file_or_its_example);
    return suite;
}
