/* A .scad in a session: ways of looking at it, and all that makes it run again. */
#include "app/tree/commands.h"
#include "tests/app/documents/fixture.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

static void add_section(const SvFixture *fixture)
{
    g_autoptr(SvDocument) draft = sv_command_draft(fixture->session);
    draft->sections.planes[draft->sections.count++] = (SvSection){.normal = sv_vec3(0, 0, 1)};
    sv_session_commit(fixture->session, draft, "Section");
}

START_TEST(ways_of_looking_survive_a_reload_and_are_no_changes)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    SvSession *session = fixture->session;
    sv_fixture_open(fixture, "looking.scad", "cube(2); translate([20, 0, 0]) cube(1);");
    sv_command_toggle_hidden(session, &sv_fixture_root(fixture)->children[1]->id, 1);
    sv_session_set_isolation(session, &sv_fixture_root(fixture)->children[0]->id, 1);
    add_section(fixture);
    ck_assert(!sv_session_is_modified(session));

    sv_fixture_change(fixture, "looking.scad", "\ncube(3); translate([30, 0, 0]) cube(1);");
    ck_assert_double_eq(sv_fixture_width(fixture), 3);
    ck_assert_int_eq(sv_session_get_document(session)->sections.count, 1);
    size_t count;
    const SvNodeId *isolated = sv_session_get_isolation(session, &count);
    ck_assert(count == 1 && isolated[0] == sv_fixture_root(fixture)->children[0]->id);
    ck_assert(!sv_session_is_modified(session));

    sv_command_toggle_hidden(session, &sv_fixture_root(fixture)->children[1]->id, 1);
    ck_assert_double_eq(sv_fixture_width(fixture), 31);
}
END_TEST

START_TEST(an_edit_is_a_change_even_when_it_is_hidden)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "edited.scad", "cube(2);");
    sv_fixture_add_box(fixture, 8);
    sv_command_toggle_hidden(fixture->session, &sv_fixture_root(fixture)->children[1]->id, 1);
    ck_assert(sv_session_is_modified(fixture->session));
    sv_fixture_change(fixture, "edited.scad", "cube(3);");
    ck_assert_int_eq(sv_loader_get_lag(fixture->loader), SV_LAG_FILE);

    sv_loader_reload(fixture->loader);
    sv_fixture_settle(fixture);
    ck_assert_double_eq(sv_fixture_width(fixture), 3);
    ck_assert(!sv_session_is_modified(fixture->session));
    sv_session_undo(fixture->session);
    ck_assert_uint_eq(sv_fixture_root(fixture)->child_count, 2);
}
END_TEST

START_TEST(a_model_that_fails_at_first_appears_once_it_is_mended)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "mended.scad", "cube(2");
    g_autoptr(GArray) messages = sv_fixture_list_messages(fixture);
    ck_assert_int_eq(g_array_index(messages, SvMessage, 0).kind, SV_MESSAGE_ERROR);
    SvViewpoint viewpoint = {sv_vec3(9, 8, 7), sv_vec3(0, 0, 0), 30, 0};
    sv_session_set_viewpoint(fixture->session, &viewpoint);
    sv_fixture_change(fixture, "mended.scad", "cube(2);");
    ck_assert_double_eq(sv_fixture_width(fixture), 2);
    ck_assert_msg(!sv_session_get_viewpoint(fixture->session, &viewpoint), "the viewport is to frame it");
}
END_TEST

START_TEST(the_model_ends_at_the_latest_time)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "moving.scad", "cube(1 + 8 * $t);");
    const guint opening = fixture->jobs->len;
    for (int frame = 1; frame <= 20; frame++)
        sv_session_set_time(fixture->session, SV_SCAD_SECONDS * frame / 40);
    sv_fixture_settle(fixture);
    ck_assert_double_eq(sv_fixture_width(fixture), 5);
    ck_assert_uint_eq(fixture->jobs->len - opening, 2);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("scad", &tests);
    tcase_add_test(tests, ways_of_looking_survive_a_reload_and_are_no_changes);
    tcase_add_test(tests, an_edit_is_a_change_even_when_it_is_hidden);
    tcase_add_test(tests, a_model_that_fails_at_first_appears_once_it_is_mended);
    tcase_add_test(tests, the_model_ends_at_the_latest_time);
    return suite;
}
