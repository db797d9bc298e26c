/* The options and notes that only a .scad file has. */
#include "tests/support/command.h"
#include "tests/support/suite.h"

static void assert_says(int status, const char *arguments, const char *words)
{
    g_autoptr(SvOutcome) outcome = sv_command_run(status, "%s", arguments);
    ck_assert_msg(strstr(outcome->messages, words), "%s: %s", arguments, outcome->messages);
}

START_TEST(a_set_is_chosen_by_its_name_and_file)
{
    sv_scratch_write("part.scad", "width = 1; echo(width = width); cube(width);");
    sv_scratch_write("part.json", "{\"parameterSets\": {\"big\": {\"width\": \"7\"}}}");
    sv_scratch_write("other.json", "{\"parameterSets\": {\"big\": {\"width\": \"9\"}}}");
    assert_says(0, "info part.scad -P big", "width = 7");
    assert_says(0, "info part.scad -p other.json -P big", "width = 9");
    assert_says(1, "info part.scad -p absent.json -P big", "absent.json");
    assert_says(2, "info part.scad -p other.json", "-P");
}
END_TEST

START_TEST(bench_runs_the_model_with_each_value)
{
    sv_scratch_write("part.scad", "width = 1; assert(width != 30, \"reached\"); cube(width);");
    sv_command_succeed("bench part.scad --frames 2 --size 64x48 --vary width=20:25");
    assert_says(1, "bench part.scad --frames 5 --size 64x48 --vary width=10:50", "reached");
    assert_says(0, "bench part.scad --frames 2 --size 64x48 --vary wdth=1:2", "wdth");
    assert_says(2, "bench part.scad --frames 2 --vary width=1", "NAME=FROM:TO");
}
END_TEST

START_TEST(a_model_that_needs_preview_is_pictured_but_not_exported)
{
    sv_scratch_write("part.scad", "if ($preview) cube();");
    assert_says(0, "render part.scad --size 64x48 -o part.png", "only under $preview");
    assert_says(1, "export part.scad -o part.stl", "$preview=true");
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("sources", &tests);
    tcase_add_test(tests, a_set_is_chosen_by_its_name_and_file);
    tcase_add_test(tests, bench_runs_the_model_with_each_value);
    tcase_add_test(tests, a_model_that_needs_preview_is_pictured_but_not_exported);
    return suite;
}
