/* Sources that are wrong, endless or oddly saved. */
#include "base/error.h"
#include "language/lone-expression.h"
#include "tests/support/openscad.h"
#include "tests/support/scad-run.h"
#include "tests/support/suite.h"

static const struct {
    const char *text;
    SvError code;
    unsigned line;
    const char *cause;
} faults[] = {
    {"a = 1\nb = 2;", SV_ERROR_INVALID, 2, "expected “;” before “b”"},
    {"cube();\n}", SV_ERROR_INVALID, 2, "“}” is out of place"},
    {"\n/* no end\n\n", SV_ERROR_INVALID, 2, "the comment does not end"},
    {"\necho(\"no end);\n", SV_ERROR_INVALID, 2, "the string does not end"},
    {"\n\nx = “1”;", SV_ERROR_INVALID, 3, "character"},
    {"x = for (i = [1]) i;", SV_ERROR_INVALID, 1, "items of a list"},
    {"if () cube();", SV_ERROR_INVALID, 1, "one condition"},
    {"a = 2;\nassert(a < 1 && true, [a]);", SV_ERROR_INVALID, 2, "Assertion '((a < 1) && true)' failed: [2]"},
    {"function f(n) =\n1 + f(n);\nx = f(1);", SV_ERROR_LIMIT, 2, "Recursion detected calling function 'f'"},
    {"function f() =\nf();\nx = f();", SV_ERROR_LIMIT, 2, "Recursion detected calling function 'f'"},
    {"module m()\nm();\nm();", SV_ERROR_LIMIT, 2, "Recursion detected calling module 'm'"},
    {"function f(a = f()) = a; x = f();", SV_ERROR_LIMIT, 1, "Recursion detected calling function 'f'"},
    {"module m(n) { cube(); if (n) translate([1, 0]) m(n - 1); } m(5000);", SV_ERROR_LIMIT, 1,
     "nested deeper"},
    {"\nx = [for (i = 0; true; i = i) 1];", SV_ERROR_LIMIT, 2, "For loop counter exceeded limit"},
    {"function f(a) =\nf(concat(a, a)); x = f([1]);", SV_ERROR_LIMIT, 2, "a list is longer"},
    {"function f(a) =\nf(str(a, a)); x = f(\"a\");", SV_ERROR_LIMIT, 2, "a string is longer"},
    {"x = rands(0, 1, 1e15);", SV_ERROR_LIMIT, 1, "a list is longer"},
};

START_TEST(a_fault_names_its_line)
{
    g_auto(SvTestRun) run = sv_test_run_scad(faults[_i].text, NULL);
    g_autofree char *place = g_strdup_printf("model.scad:%u: ", faults[_i].line);
    ck_assert_ptr_null(run.tree);
    ck_assert_msg(g_error_matches(run.error, SV_ERROR, faults[_i].code) &&
                      strstr(run.error->message, place) && strstr(run.error->message, faults[_i].cause),
                  "%s", run.error->message);
    ck_assert_uint_eq(run.report->error_origin->line, faults[_i].line);
}
END_TEST

START_TEST(a_fault_has_the_calls_that_led_there)
{
    g_autofree char *library = sv_test_write_model("checks.scad", "\nfunction check(x) = assert(x) x;");
    g_auto(SvTestRun) run = sv_test_run_scad(
        "use <checks.scad>\nmodule part()\ncube(check(0));\ntranslate([1, 0]) part();", NULL);
    const SvOrigin *fault = run.report->error_origin, *check = fault->caller, *part = check->caller;
    ck_assert(g_str_has_suffix(fault->path, "/checks.scad") && fault->line == 2);
    ck_assert(g_str_equal(check->name, "check") && check->line == 3 && !check->is_module);
    ck_assert(g_str_equal(part->name, "part") && part->line == 4 && part->is_module && !part->caller);
    ck_assert_ptr_nonnull(strstr(run.error->message, "called by 'part'"));
}
END_TEST

static const struct {
    const char *start, *repeated;
} nestings[] = {{"x = ", "("},    {"x = ", "["}, {"x = ", "-"},   {"x = 1", "+1"},    {"x = a", "[0]"},
                {"x = ", "1?1:"}, {"", "{"},     {"", "union()"}, {"", "if(1);else "}};

START_TEST(deep_syntax_meets_a_limit)
{
    g_autoptr(GString) text = g_string_new(nestings[_i].start);
    for (int i = 0; i < 50000; i++)
        g_string_append(text, nestings[_i].repeated);
    g_auto(SvTestRun) run = sv_test_run_scad(text->str, NULL);
    ck_assert(g_error_matches(run.error, SV_ERROR, SV_ERROR_LIMIT) &&
              strstr(run.error->message, "nested too deeply"));
}
END_TEST

/* Each has a list that is small in memory, and has 2⁶⁰ items when it is walked. */
static const char *const endless_walks[] = {"a == f(60, 1)", "a < a",       "len(str(a))",
                                            "len(a + a)",    "len(chr(a))", "search([a], [a])"};

START_TEST(every_walk_of_a_list_counts_its_steps)
{
    g_autofree char *text = g_strconcat("let(f = function(n, x) n ? f(n - 1, [x, x]) : x, a = f(60, 1)) ",
                                        endless_walks[_i], NULL);
    g_auto(SvSetting) result = {0};
    g_autoptr(GError) error = NULL;
    ck_assert(!sv_expression_evaluate(text, &result, &error));
    ck_assert_msg(g_error_matches(error, SV_ERROR, SV_ERROR_LIMIT), "%s", error->message);
}
END_TEST

static gpointer cancel_soon(gpointer cancellable)
{
    g_usleep(20000);
    g_cancellable_cancel(cancellable);
    return NULL;
}

START_TEST(a_run_can_be_cancelled)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    GThread *thread = g_thread_new("cancel", cancel_soon, cancellable);
    g_auto(SvTestRun) run =
        sv_test_run_scad("for (i = [1:9999], j = [1:9999], k = [1:9999]) { x = sin(i); }",
                         &(SvLoadOptions){.progress = &(SvProgress){.cancellable = cancellable}});
    g_thread_join(thread);
    ck_assert(g_error_matches(run.error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
}
END_TEST

static const struct {
    const char *charset, *mark, *line_end;
} encodings[] = {{"UTF-8", "\xEF\xBB\xBF", "\r\n"},
                 {"UTF-8", "", "\r"},
                 {"UTF-16LE", "\xEF\xBB\xBF", "\r\n"},
                 {"UTF-16BE", "", "\n"},
                 {"CP1252", "", "\r\n"}};

START_TEST(any_encoding_reads_like_a_clean_file)
{
    g_autoptr(GString) clean = g_string_new(encodings[_i].mark);
    g_string_append(
        clean, "// Größe\nlabel\xC2\xA0= \"Öl €\"; // [Öl €, Süß]\necho(label, len(label));\nunknown();\n");
    g_string_replace(clean, "\n", encodings[_i].line_end, 0);
    gsize size;
    g_autofree char *bytes = g_convert(clean->str, -1, encodings[_i].charset, "UTF-8", NULL, &size, NULL);
    g_autofree char *path = sv_test_scratch_path("saved.scad");
    ck_assert(g_file_set_contents(path, bytes, (gssize)size, NULL));

    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvCsgTree) tree = sv_scad_evaluate(NULL, path, &(SvLoadOptions){0}, report, NULL);
    const SvParameter *label = sv_parameters_find(report->parameters, "label");
    ck_assert_str_eq(label->description, "Größe");
    ck_assert_str_eq(g_array_index(label->choices, SvChoice, 1).label, "Süß");
    ck_assert_uint_eq(sv_load_report_warning(report, 0)->origin->line, 4);
    sv_test_assert_echoes("include <saved.scad>", NULL, "\"Öl €\", 4");
}
END_TEST

START_TEST(an_included_file_that_is_no_text_is_a_fault)
{
    g_autofree char *path = sv_test_scratch_path("binary.scad");
    ck_assert(g_file_set_contents(path, "cube();\0\0\0\1", 11, NULL));
    g_auto(SvTestRun) run = sv_test_run_scad("include <binary.scad>\nsphere();", NULL);
    ck_assert(run.error && strstr(run.error->message, "binary.scad"));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("bad sources", &tests);
    tcase_add_loop_test(tests, a_fault_names_its_line, 0, G_N_ELEMENTS(faults));
    tcase_add_test(tests, a_fault_has_the_calls_that_led_there);
    tcase_add_loop_test(tests, deep_syntax_meets_a_limit, 0, G_N_ELEMENTS(nestings));
    tcase_add_loop_test(tests, every_walk_of_a_list_counts_its_steps, 0, G_N_ELEMENTS(endless_walks));
    tcase_add_test(tests, a_run_can_be_cancelled);
    tcase_add_loop_test(tests, any_encoding_reads_like_a_clean_file, 0, G_N_ELEMENTS(encodings));
    tcase_add_test(tests, an_included_file_that_is_no_text_is_a_fault);
    return suite;
}
