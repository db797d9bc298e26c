/* Parameters, expressions and keyed properties in documents. */
#include "formats/document/document-file.h"
#include "formats/text.h"
#include "model/edit.h"
#include "model/parameters/resolve.h"
#include "model/steps/step-edit.h"
#include "tests/support/parts.h"
#include "tests/support/suite.h"

static SvDocument *parse(const char *text, SvLoadReport *report, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    return sv_document_parse(bytes, "p.selvage", NULL, report, error);
}

static char *serialise(const SvDocument *document)
{
    g_autoptr(GBytes) bytes = sv_document_serialise(document, NULL);
    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

START_TEST(the_fixture_keeps_its_solid_and_its_bytes)
{
    g_autofree char *path = sv_test_source_path("tests/formats/version-2/parameters.selvage");
    g_autofree char *text = sv_text_read(path, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(SvDocument) document = parse(text, NULL, &error);
    ck_assert_msg(document, "%s", error ? error->message : "");
    ck_assert_double_eq_tol(sv_test_part_volume(document), 80 * 40 * 2 + 3 * 120 + 20 + 100 * 3 + 48, 1e-3);
    ck_assert_str_eq(document->root->children[0]->name, "=Plate");

    g_autoptr(SvDocument) earlier = sv_document_resolve(document, 1);
    const SvNode *keyed = earlier->root->children[5];
    ck_assert_double_eq(earlier->root->children[4]->shape.height, 1.5);
    ck_assert(sv_vec3_equal(keyed->shape.size, sv_vec3(2, 3, 4)) && !keyed->hidden);
    ck_assert(sv_colour_equal(keyed->colour, (SvColour){0.5, 0, 0.5, 0.75}));
    g_autofree char *saved = serialise(earlier);
    ck_assert_str_eq(saved, text);
}
END_TEST

static double frustum_volume(double top)
{
    return 1000 * (1 + top + top * top) / 3;
}

static void set_top(SvDocument *draft, double top)
{
    const SvSetting value = sv_setting_of_number(top);
    sv_parameter_change_value(sv_parameter_find(sv_edit_parameters(draft), "top"), &value, 0);
    sv_edit_resolve(draft, INFINITY);
}

START_TEST(the_numbers_of_a_step_follow_their_expressions)
{
    g_autofree char *path = sv_test_source_path("tests/formats/version-2/driven-steps.selvage");
    g_autofree char *text = sv_text_read(path, NULL);
    g_autoptr(SvDocument) document = parse(text, NULL, NULL);
    ck_assert_ptr_nonnull(document);
    ck_assert_double_eq_tol(sv_test_part_volume(document), frustum_volume(0.5), 1e-2);
    g_autofree char *saved = serialise(document);
    ck_assert_str_eq(saved, text);

    /* They stay with their step when another goes before it. */
    g_autoptr(SvDocument) draft = sv_document_copy(document);
    SvStep pause = sv_step_new(SV_STEP_PAUSE);
    sv_node_insert_step(sv_edit_node(draft, draft->root->children[0]->id), 0, &pause);
    set_top(draft, 2);
    ck_assert_double_eq_tol(sv_test_part_volume(draft), frustum_volume(2), 1e-2);
    ck_assert_double_eq(sv_document_duration(draft), 9);

    /* A value that is out of range leaves the last good one, in the file too. */
    set_top(draft, -1);
    g_autofree char *broken = serialise(draft);
    g_autoptr(SvDocument) reopened = parse(broken, NULL, NULL);
    ck_assert_msg(reopened, "%s", broken);
    ck_assert_double_eq_tol(sv_test_part_volume(reopened), frustum_volume(2), 1e-2);

    sv_node_remove_step(sv_edit_node(draft, draft->root->children[0]->id), 1);
    sv_edit_resolve(draft, INFINITY);
    ck_assert_uint_eq(sv_node_driver_count(draft->root->children[0]), 0);
}
END_TEST

START_TEST(what_uses_nothing_new_is_saved_as_version_1)
{
    g_autoptr(SvDocument) document = sv_test_parse_part("<box name='==a' size='=[1, 2, 3]'/>");
    g_autofree char *saved = serialise(document);
    ck_assert_msg(strstr(saved, "version=\"1\">\n  <box name=\"=a\" size=\"1 2 3\"/>"), "%s", saved);
    g_autoptr(SvDocument) reopened = sv_test_reopen(document);
    ck_assert_str_eq(reopened->root->children[0]->name, "=a");
}
END_TEST

START_TEST(an_expression_that_cannot_be_kept_is_worked_out_with_a_warning)
{
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvDocument) document =
        parse("<selvage version='2'><parameter name='w' value='8'/>\n"
              "<sections><plane normal='=[w, 0, 0]' offset='3'/></sections></selvage>",
              report, NULL);
    ck_assert_double_eq(document->sections.planes[0].normal.x, 8);
    ck_assert_uint_eq(report->warnings->len, 1);
    ck_assert(
        strstr(sv_load_report_warning(report, 0)->text, "p.selvage:2: “normal” of <plane> cannot keep"));
}
END_TEST

static const struct {
    int version;
    const char *content, *cause;
} faults[] = {
    {1, "<parameter name='a' value='1'/>", "<parameter> needs version=\"2\""},
    {1, "<sphere radius='=1'/>", "“radius” needs version=\"2\""},
    {1, "<sphere radius='1' colour='#ffffff' opacity='1'/>", "“opacity” needs version=\"2\""},
    {1, "<sphere radius='1'><keys of='radius'/></sphere>", "<keys> needs version=\"2\""},
    {1, "<sphere radius='1'><step><magnet at='0 0 1' by='0 0 1' radius='1' normal='0 0 1'/></step></sphere>",
     "“normal” needs version=\"2\""},
    {2, "<sphere radius='=r'/>", "“radius”, there is no parameter “r”"},
    {2, "<sphere radius='=1 +'/>", "syntax error"},
    {2, "<sphere radius='=-1'/>", "“-1” is -1, but Diameter cannot be below 0"},
    {2, "<sphere radius='=\"1\"'/>", "Diameter must be a number"},
    {2, "<sphere radius='1' sides='=5000'/>", "Sides cannot be above 720"},
    {2, "<sphere radius='=1' last-radius='=2' last-last-radius='3'/>", "does not take"},
    {2, "<sphere radius='1' last-radius='2'/>", "does not take"},
    {2, "<box size='=[1, 2]'/>", "3 finite numbers"},
    {2, "<box size='=[1, \"2 3\"]'/>", "vector"},
    {2, "<sphere radius='=len(import(\"/etc/passwd\"))'/>", "unknown function 'import'"},
    {2, "<sphere radius='=let(f = function(n) f(n)) f(1)'/>", "limit"},
    {2, "<parameter name='a' value='=b'/><parameter name='b' value='=a + 1'/>", "b → a → b"},
    {2, "<parameter name='a' value='1'/><parameter name='a' value='2'/>", "“a” already"},
    {2, "<parameter name='a b' value='1'/>", "cannot name"},
    {2, "<parameter name='a' value='=chr([for (i = [0 : 10000]) 65])'/>", "limit of 10000 bytes"},
    {2, "<parameter name='a'/>", "needs the attribute “value”"},
    {2, "<parameter name='a' value='8O'/>", "finite number"},
    {2, "<parameter name='a' value='1' min='3' max='2'/>", "“min” is above"},
    {2, "<parameter name='a' value='1 2'><key time='0' value='1'/></parameter>", "2 finite numbers"},
    {2, "<union><parameter name='a' value='1'/></union>", "not expected here"},
    {2, "<sphere radius='1'><keys of='translate'/></sphere>", "not a known value of “of”"},
    {2, "<sphere radius='1'><keys of='opacity'/></sphere>", "need a “colour”"},
};

START_TEST(a_fault_is_named)
{
    g_autofree char *text =
        g_strdup_printf("<selvage version='%d'>\n%s</selvage>", faults[_i].version, faults[_i].content);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(parse(text, NULL, &error));
    ck_assert_msg(g_str_has_prefix(error->message, "p.selvage:2: ") &&
                      strstr(error->message, faults[_i].cause),
                  "%s", error->message);
}
END_TEST

/* Each is within the limit for one. */
START_TEST(many_slow_expressions_are_refused)
{
    g_autoptr(GString) text = g_string_new("<selvage version='2'>");
    for (int i = 0; i < 1000; i++)
        g_string_append_printf(text, "<sphere radius='=%d + len([for (i = [1 : 50000]) if (i == 0) 1])'/>",
                               i + 1);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(parse(g_string_append(text, "</selvage>")->str, NULL, &error));
    ck_assert_msg(strstr(error->message, "together take more"), "%s", error->message);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("parameter-xml", &tests);
    tcase_add_test(tests, the_fixture_keeps_its_solid_and_its_bytes);
    tcase_add_test(tests, the_numbers_of_a_step_follow_their_expressions);
    tcase_add_test(tests, what_uses_nothing_new_is_saved_as_version_1);
    tcase_add_test(tests, an_expression_that_cannot_be_kept_is_worked_out_with_a_warning);
    tcase_add_loop_test(tests, a_fault_is_named, 0, G_N_ELEMENTS(faults));
    tcase_add_test(tests, many_slow_expressions_are_refused);
    return suite;
}
