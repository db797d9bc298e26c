/* A .scad in a session: ways of looking at it, and all that makes it run again. */
#include "app/parameters/set-store.h"
#include "app/source/editor.h"
#include "app/tree/commands.h"
#include "output/film.h"
#include "output/snapshot.h"
#include "tests/app/documents/fixture.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

static void add_section(const SvFixture *fixture)
{
    g_autoptr(SvDocument) draft = sv_command_draft(fixture->session);
    draft->sections.planes[draft->sections.count++] = (SvSection){.normal = sv_vec3(0, 0, 1)};
    sv_session_commit(fixture->session, draft, "Section");
}

static SvParameterList *parameters_of(const SvFixture *fixture)
{
    return sv_session_get_parameters(fixture->session);
}

static void set_number(const SvFixture *fixture, size_t index, double number)
{
    sv_parameter_list_set(parameters_of(fixture), sv_parameter_list_at(parameters_of(fixture), index),
                          &(SvSetting){.kind = SV_SETTING_NUMBER, .numbers = {number}, .count = 1}, false);
}

static double get_number(const SvFixture *fixture, size_t index)
{
    return sv_parameter_list_get(parameters_of(fixture), sv_parameter_list_at(parameters_of(fixture), index))
        ->numbers[0];
}

static double width_with(SvFixture *fixture, size_t index, double number)
{
    set_number(fixture, index, number);
    sv_fixture_settle(fixture);
    return sv_fixture_width(fixture);
}

static SvMessage first_message(const SvFixture *fixture)
{
    g_autoptr(GArray) messages = sv_fixture_list_messages(fixture);
    ck_assert_uint_gt(messages->len, 0);
    return g_array_index(messages, SvMessage, 0);
}

static void log_error(GString *log, const GError *error)
{
    g_string_append(log, error->message);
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
    ck_assert_int_eq(first_message(fixture).kind, SV_MESSAGE_ERROR);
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

START_TEST(values_outlast_a_typo_and_a_new_default_shows)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "values.scad", "a = 1;\nb = 10;\ncube(a + b);");
    ck_assert_double_eq(width_with(fixture, 0, 2), 12);
    ck_assert(!sv_session_is_modified(fixture->session));

    sv_fixture_change(fixture, "values.scad", "a = 1;\nb = 10;\ncube(a + );");
    ck_assert_uint_eq(first_message(fixture).origin->line, 3);
    ck_assert_double_eq(get_number(fixture, 0), 2);
    sv_fixture_change(fixture, "values.scad", "a = 1;\nb = 20;\ncube(a + b);");
    ck_assert_double_eq(sv_fixture_width(fixture), 22);

    sv_fixture_change(fixture, "values.scad", "a = \"abc\";\nb = 20;\ncube(len(a) + b);");
    ck_assert_double_eq(sv_fixture_width(fixture), 23);
    sv_fixture_open(fixture, "another.scad", "a = 5;\ncube(a);");
    ck_assert(!sv_parameter_list_is_changed(parameters_of(fixture), NULL));
}
END_TEST

START_TEST(the_command_line_gives_values_that_can_be_reset)
{
    sv_scratch_write("given.scad", "a = 1;\nb = 10;\nc = 0 + 0;\ncube(a + b + c);");
    sv_scratch_write(
        "given.json",
        "{\"parameterSets\": {\"big\": {\"a\": \"7\", \"b\": \"30\"}}, \"fileFormatVersion\": \"1\"}");
    g_autofree char *path = sv_test_scratch_path("given.scad");
    g_autoptr(SvFixture) fixture = sv_fixture_new((const char *[]){"a=2*2", "c=100", NULL});
    sv_loader_open_with_set(fixture->loader, path, NULL, "big");
    sv_fixture_settle(fixture);
    ck_assert_double_eq(sv_fixture_width(fixture), 134);
    ck_assert_double_eq(get_number(fixture, 0), 4);
    ck_assert_double_eq(get_number(fixture, 1), 30);
    ck_assert_uint_eq(fixture->jobs->len, 1);

    sv_parameter_list_reset(parameters_of(fixture));
    sv_fixture_settle(fixture);
    ck_assert_double_eq(sv_fixture_width(fixture), 111);
}
END_TEST

START_TEST(a_slow_run_keeps_the_last_solid_and_is_cancelled_when_stale)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(
        fixture, "slow.scad",
        "n = 1;\nwork = [for (i = [1:n], j = [1:n], k = [1:n]) if (i < 0) i];\ncube(n + len(work));");
    set_number(fixture, 0, 5000);
    SvLoadJob *slow = fixture->jobs->pdata[fixture->jobs->len - 1];
    ck_assert_double_eq(sv_fixture_width(fixture), 1);
    ck_assert_double_eq(width_with(fixture, 0, 3), 3);
    ck_assert(sv_load_job_is_cancelled(slow));

    set_number(fixture, 0, 5000);
    sv_load_job_cancel(fixture->jobs->pdata[fixture->jobs->len - 1]);
    sv_fixture_settle(fixture);
    ck_assert_int_eq(sv_loader_get_lag(fixture->loader), SV_LAG_CANCELLED);
    ck_assert_double_eq(width_with(fixture, 0, 4), 4);
    ck_assert_int_eq(sv_loader_get_lag(fixture->loader), SV_LAG_NONE);
}
END_TEST

START_TEST(a_part_stays_hidden_as_others_come_and_go)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "parts.scad",
                    "n = 1;\nmodule lid() cube(50);\nif (n > 1) cube(n);\nif (n < 3) lid();\ncube(0.5);");
    sv_command_toggle_hidden(fixture->session, &sv_fixture_root(fixture)->children[0]->id, 1);
    ck_assert_double_eq(sv_fixture_width(fixture), 0.5);
    ck_assert_double_eq(width_with(fixture, 0, 2), 2);
    ck_assert_double_eq(width_with(fixture, 0, 3), 3);
    ck_assert_double_eq(width_with(fixture, 0, 1), 0.5);
}
END_TEST

START_TEST(an_edited_model_does_not_follow_its_parameters)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "own.scad", "a = 1;\ncube(a);");
    sv_fixture_add_box(fixture, 8);
    ck_assert_double_eq(width_with(fixture, 0, 20), 8);
    ck_assert_int_eq(sv_loader_get_lag(fixture->loader), SV_LAG_INPUTS);
    sv_loader_reload(fixture->loader);
    sv_fixture_settle(fixture);
    ck_assert_double_eq(sv_fixture_width(fixture), 20);
}
END_TEST

START_TEST(the_source_moves_the_camera_only_when_it_says_something_new)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "camera.scad",
                    "a = 1;\nx = 5;\n$vpt = [x, 0, 0];\n$vpr = [0, 0, 0];\n$vpd = 70;\ncube(a);");
    SvViewpoint viewpoint;
    ck_assert(sv_session_get_viewpoint(fixture->session, &viewpoint));
    ck_assert_double_eq_tol(sv_vec3_distance(viewpoint.eye, sv_vec3(5, 0, 70)), 0, 0.01);

    viewpoint.eye = sv_vec3(9, 9, 9);
    sv_session_set_viewpoint(fixture->session, &viewpoint);
    ck_assert_double_eq(width_with(fixture, 0, 2), 2);
    ck_assert(sv_session_get_viewpoint(fixture->session, &viewpoint) && viewpoint.eye.z == 9);
    width_with(fixture, 1, 6);
    ck_assert(sv_session_get_viewpoint(fixture->session, &viewpoint) && viewpoint.target.x == 6);
}
END_TEST

START_TEST(preview_is_off_unless_it_is_needed_or_asked_for)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "preview.scad", "cube($preview ? 2 : 1);");
    ck_assert_double_eq(sv_fixture_width(fixture), 1);
    sv_scad_inputs_set_preview(sv_loader_get_inputs(fixture->loader), SV_PREVIEW_ON);
    sv_fixture_settle(fixture);
    ck_assert_double_eq(sv_fixture_width(fixture), 2);

    sv_fixture_open(fixture, "only.scad", "if ($preview) cube(3);");
    ck_assert_double_eq(sv_fixture_width(fixture), 3);
    ck_assert(sv_load_job_get_report(sv_loader_get_result(fixture->loader))->only_in_preview);
}
END_TEST

START_TEST(a_film_has_the_windows_parameters_and_hidden_parts)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "film.scad", "a = 1;\n$vpd = 30;\ncube(a + $t);\nsphere(2);");
    ck_assert_double_eq(width_with(fixture, 0, 3), 3);
    sv_command_toggle_hidden(fixture->session, &sv_fixture_root(fixture)->children[1]->id, 1);

    SvSnapshot snapshot = {.spec = sv_picture_spec_default(sv_session_get_document(fixture->session))};
    snapshot.spec.width = snapshot.spec.height = 48;
    g_autoptr(SvLoadOptions) options = sv_scad_inputs_new_options(sv_loader_get_inputs(fixture->loader));
    SvFilm film = sv_film_default(&snapshot.spec);
    film.animation.scad_path = sv_session_get_path(fixture->session);
    film.animation.scad_options = *options;
    film.animation.last_frame = 0;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *picture = sv_test_scratch_path("window.png");
    g_autofree char *frames = sv_test_scratch_path("frame-%d.png");
    ck_assert(sv_snapshot_save(&snapshot, picture, NULL, warnings, NULL));
    ck_assert(sv_film_save(&film, frames, NULL, warnings, NULL));
    ck_assert(sv_scratch_same("window.png", "frame-0.png"));
}
END_TEST

START_TEST(a_bad_leaf_is_named_and_the_rest_shows)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    sv_fixture_open(fixture, "leaf.scad", "cube(2);\nimport(\"absent.off\");");
    ck_assert_double_eq(sv_fixture_width(fixture), 2);
    ck_assert_int_eq(first_message(fixture).kind, SV_MESSAGE_FAULT);
    ck_assert_uint_eq(first_message(fixture).origin->line, 2);
    sv_fixture_change(fixture, "absent.off",
                      "OFF\n4 4 0\n0 0 0\n6 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3\n3 1 2 3\n3 2 0 3\n");
    ck_assert_double_eq(sv_fixture_width(fixture), 6);
}
END_TEST

START_TEST(a_set_is_saved_beside_the_others_and_a_broken_file_is_left_alone)
{
    g_autoptr(SvFixture) fixture = sv_fixture_new(NULL);
    g_autofree char *path = sv_test_scratch_path("sets.json");
    sv_fixture_open(fixture, "sets.scad", "a = 1;\ncube(a);");
    g_autoptr(SvSetStore) store = sv_set_store_new(parameters_of(fixture));
    sv_set_store_set_path(store, path);
    sv_scratch_write("sets.json", "{\"parameterSets\": {\"theirs\": {\"a\": \"7\"}}}");
    set_number(fixture, 0, 0.1 + 0.2);
    sv_set_store_save(store, "ours");
    SV_RUN_UNTIL(g_strv_contains(sv_set_store_get_names(store), "ours"));
    sv_set_store_apply(store, "theirs");
    ck_assert_double_eq(get_number(fixture, 0), 7);
    ck_assert(!sv_set_store_matches(store, "ours"));
    sv_set_store_apply(store, "ours");
    ck_assert_double_eq(get_number(fixture, 0), 0.1 + 0.2);

    sv_scratch_write("sets.json", "{ broken");
    g_signal_connect_swapped(store, "failed", G_CALLBACK(log_error), fixture->log);
    sv_set_store_save(store, "more");
    SV_RUN_UNTIL(strstr(fixture->log->str, "sets.json"));
    g_autoptr(GBytes) kept = sv_scratch_read("sets.json");
    ck_assert_str_eq(g_bytes_get_data(kept, NULL), "{ broken");
}
END_TEST

START_TEST(the_editor_gets_an_odd_file_name_as_one_word)
{
    g_autofree char *path = sv_test_scratch_path("a $b; %l 'c'");
    ck_assert(sv_editor_open("touch %f:%l", path, 12, NULL, NULL));
    while (!sv_scratch_has("a $b; %l 'c':12"))
        g_usleep(G_TIME_SPAN_MILLISECOND);
    ck_assert(!sv_editor_open("no-such-editor", path, 1, NULL, NULL));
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
    tcase_add_test(tests, values_outlast_a_typo_and_a_new_default_shows);
    tcase_add_test(tests, the_command_line_gives_values_that_can_be_reset);
    tcase_add_test(tests, a_slow_run_keeps_the_last_solid_and_is_cancelled_when_stale);
    tcase_add_test(tests, a_part_stays_hidden_as_others_come_and_go);
    tcase_add_test(tests, an_edited_model_does_not_follow_its_parameters);
    tcase_add_test(tests, the_source_moves_the_camera_only_when_it_says_something_new);
    tcase_add_test(tests, preview_is_off_unless_it_is_needed_or_asked_for);
    tcase_add_test(tests, a_film_has_the_windows_parameters_and_hidden_parts);
    tcase_add_test(tests, a_bad_leaf_is_named_and_the_rest_shows);
    tcase_add_test(tests, a_set_is_saved_beside_the_others_and_a_broken_file_is_left_alone);
    tcase_add_test(tests, the_editor_gets_an_odd_file_name_as_one_word);
    return suite;
}
