/* info, export and bench. */
#include "tests/support/command.h"
#include "tests/support/suite.h"

#include <json-glib/json-glib.h>

/* A cube of 10 with the top 4 cut off, by a cutter that is flush with four of its sides. */
#define SLAB                                                                                                 \
    "<selvage version='1'><difference><box name='Block' size='10 10 10'/>"                                   \
    "<box size='10 10 10' translate='0 0 6'/></difference></selvage>"

static JsonObject *run_for_json(const char *arguments)
{
    g_autoptr(SvOutcome) outcome = sv_command_run(0, "%s", arguments);
    g_autoptr(JsonNode) root = json_from_string(outcome->output, NULL);
    ck_assert_msg(root && JSON_NODE_HOLDS_OBJECT(root), "%s", outcome->output);
    return json_node_dup_object(root);
}

static double bound(JsonObject *facts, int end, int axis)
{
    return json_array_get_double_element(
        json_array_get_array_element(json_object_get_array_member(facts, "bounds"), end), axis);
}

START_TEST(info_measures_the_result_and_lists_pairs)
{
    sv_scratch_write("slab.selvage", SLAB);
    g_autoptr(JsonObject) facts = run_for_json("info slab.selvage --json --pairs");
    ck_assert_int_eq(json_object_get_int_member(facts, "leaves"), 2);
    ck_assert_int_eq(json_object_get_int_member(facts, "triangles"), 24);
    ck_assert_double_eq_tol(json_object_get_double_member(facts, "volume"), 600, 1);
    ck_assert_double_eq_tol(bound(facts, 0, 0), 0, 0.01);
    ck_assert_double_eq_tol(bound(facts, 1, 2), 6, 0.01);
    ck_assert_uint_eq(json_array_get_length(json_object_get_array_member(facts, "warnings")), 0);

    JsonArray *pairs = json_object_get_array_member(facts, "pairs");
    ck_assert_uint_eq(json_array_get_length(pairs), 1);
    JsonObject *pair = json_array_get_object_element(pairs, 0);
    ck_assert_str_eq(json_object_get_string_member(pair, "first"), "Block");
    ck_assert_str_eq(json_object_get_string_member(pair, "second"), "#2");
    ck_assert_double_eq_tol(json_object_get_double_member(pair, "area"), 160, 1);
}
END_TEST

START_TEST(an_empty_result_is_still_valid_json_with_its_warning)
{
    sv_scratch_write("lost.selvage", "<selvage version='1'><mesh src='lost &quot;one&quot;.stl'/></selvage>");
    g_autoptr(JsonObject) facts = run_for_json("info lost.selvage --json");
    ck_assert_double_eq(json_object_get_double_member(facts, "volume"), 0);
    ck_assert_double_eq(bound(facts, 1, 1), 0);
    const char *warning = json_array_get_string_element(json_object_get_array_member(facts, "warnings"), 0);
    ck_assert_ptr_nonnull(strstr(warning, "lost \"one\".stl"));
}
END_TEST

START_TEST(an_export_reads_back_as_the_same_solid)
{
    static const char *const outputs[] = {"a.selvage", "a.scad", "a.stl --accuracy 1",
                                          "a.3mf --accuracy 1 --section 1,0,0,5"};
    sv_scratch_write("slab.selvage", SLAB);
    sv_command_succeed("export slab.selvage -o %s", outputs[_i]);
    g_autoptr(SvOutcome) outcome =
        sv_command_run(0, "info %.*s", (int)strcspn(outputs[_i], " "), outputs[_i]);
    ck_assert_msg(strstr(outcome->output, _i == 3 ? " 5,10,6 mm\n" : " 10,10,6 mm\n"), "%s", outcome->output);
}
END_TEST

START_TEST(an_exported_document_takes_the_rule)
{
    sv_scratch_write("slab.selvage", SLAB);
    sv_command_succeed("export slab.selvage -o ruled.selvage --rule parity");
    g_autoptr(GBytes) text = sv_scratch_read("ruled.selvage");
    g_auto(GStrv) parts = g_strsplit(g_bytes_get_data(text, NULL), "rule=\"parity\"", -1);
    ck_assert_uint_eq(g_strv_length(parts), 3);
}
END_TEST

START_TEST(bench_reports_its_frames)
{
    sv_scratch_write("slab.selvage", SLAB);
    g_autoptr(JsonObject) result = run_for_json(
        "bench slab.selvage --frames 4 --size 200x150 --engine cpu --method portable --threads 1");
    const double median = json_object_get_double_member(result, "median_ms");
    ck_assert(median > 0 && json_object_get_double_member(result, "min_ms") <= median &&
              median <= json_object_get_double_member(result, "max_ms"));
    ck_assert_int_eq(json_object_get_int_member(result, "frames"), 4);
    ck_assert_str_eq(json_object_get_string_member(result, "method"), "portable");
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("measure", &tests);
    tcase_add_test(tests, info_measures_the_result_and_lists_pairs);
    tcase_add_test(tests, an_empty_result_is_still_valid_json_with_its_warning);
    tcase_add_loop_test(tests, an_export_reads_back_as_the_same_solid, 0, 4);
    tcase_add_test(tests, an_exported_document_takes_the_rule);
    tcase_add_test(tests, bench_reports_its_frames);
    return suite;
}
