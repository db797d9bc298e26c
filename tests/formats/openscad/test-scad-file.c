/* What a .scad file gives besides its shapes, and what it takes: parameters, definitions, libraries, a
 * camera. */
#include "formats/load.h"
#include "formats/openscad/parameter-sets.h"
#include "language/customizer.h"
#include "tests/support/openscad.h"
#include "tests/support/scad-run.h"
#include "tests/support/suite.h"

#include <glib/gstdio.h>

static const char customized[] = "include <absent.scad>\n"
                                 "free = -1.5; // .5\n"
                                 "/* [Size] */\n"
                                 "// Outer width, in {mm}\n"
                                 "width = 150; // [30:5:120]\n"
                                 "wall = 2; // [1.2:Thin, 3: Very thick]\n"
                                 "corner = [1, -2]; // [-5:5]\n"
                                 "sum = 1 + 2;\n"
                                 "/*[ Looks ]*/\n"
                                 "label = \"a//b\"; // 8\n"
                                 "side = \"left\"; // [left, \"a, b\":Both]\n"
                                 "lid = true; count = 3; // [10]\n"
                                 "/* [Hidden] */\n"
                                 "secret = 1;\n"
                                 "/* [More] */\n"
                                 "module end() {}\n"
                                 "late = 1;\n"
                                 "echo(width, corner, label, lid, secret);\n";

static void describe(GString *text, const SvParameter *parameter)
{
    g_autofree char *definition = sv_parameter_define(parameter, &parameter->initial);
    g_string_append_printf(text, "%s|%s|%s|%g:%g:%g", parameter->group, definition, parameter->description,
                           parameter->minimum, parameter->step, parameter->maximum);
    for (guint i = 0; i < parameter->choices->len; i++) {
        const SvChoice *choice = &g_array_index(parameter->choices, SvChoice, i);
        g_autofree char *value = sv_setting_format(&choice->value);
        g_string_append_printf(text, "|%s %s", value, choice->label);
    }
    g_string_append_c(text, '\n');
}

START_TEST(comments_describe_the_parameters)
{
    g_autoptr(GPtrArray) parameters = sv_find_parameters(customized);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < parameters->len; i++)
        describe(text, parameters->pdata[i]);
    ck_assert_str_eq(text->str, "|free=-1.5||nan:0.5:nan\n"
                                "Size|width=150|Outer width, in {mm}|30:5:150\n"
                                "Size|wall=2||nan:0:nan|2 2|1.2 Thin|3 Very thick\n"
                                "Size|corner=[1, -2]||-5:0:5\n"
                                "Looks|label=\"a//b\"||nan:0:8\n"
                                "Looks|side=\"left\"||nan:0:nan|\"left\" left|\"a, b\" Both\n"
                                "Looks|lid=true||nan:0:nan\n"
                                "Looks|count=3||nan:0:nan\n");
}
END_TEST

START_TEST(a_set_gives_values_that_definitions_override)
{
    g_autofree char *path = sv_test_write_model(
        "model.json",
        "{\"parameterSets\": {\"big\": {\"width\": \"90\", \"corner\": \"[3,4]\", \"label\": \"x\\\"\", "
        "\"lid\": false, \"wall\": \"thick\", \"secret\": \"2\", \"gone\": \"1\"}}}");
    const SvLoadOptions options = {.parameter_set = "big",
                                   .definitions = (const char *const[]){"width = 70", NULL}};
    g_auto(SvTestRun) run = sv_test_run_scad(customized, &options);
    ck_assert_str_eq(run.echoes, "70, [3, 4], \"x\"\", false, 1");
    ck_assert_ptr_nonnull(strstr(run.warnings, "“wall”"));
    const SvParameter *width = sv_parameters_find(run.report->parameters, "width");
    ck_assert(width->initial.numbers[0] == 150 && width->current.numbers[0] == 70);

    g_autoptr(SvParameterSets) sets = sv_parameter_sets_read(path, NULL);
    sv_parameter_sets_put(sets, "small", "width",
                          &(SvSetting){.kind = SV_SETTING_NUMBER, .numbers = {100 / 3.0}, .count = 1});
    ck_assert(sv_parameter_sets_write(sets, path, NULL));
    sv_test_assert_echoes("width = 1; echo(width == 100 / 3);", &(SvLoadOptions){.parameter_set = "small"},
                          "true");
    sv_test_assert_echoes("gone = 0; echo(gone);", &(SvLoadOptions){.parameter_set = "big"}, "1");
    g_auto(SvTestRun) unknown = sv_test_run_scad(customized, &(SvLoadOptions){.parameter_set = "huge"});
    ck_assert(unknown.error && strstr(unknown.error->message, "big, small"));
}
END_TEST

START_TEST(parameters_are_known_when_openscad_runs_the_model)
{
    const SvLoadOptions options = {.openscad = "openscad",
                                   .definitions = (const char *const[]){"width=2*35", NULL}};
    g_auto(SvTestRun) run = sv_test_run_scad(customized, &options);
    ck_assert(g_str_has_prefix(run.echoes, "70, "));
    ck_assert_double_eq(sv_parameters_find(run.report->parameters, "width")->current.numbers[0], 70);
}
END_TEST

START_TEST(definitions_reach_used_files_and_settings_do_not)
{
    g_free(sv_test_write_model("sizes.scad", "a = 1; b = 1; function sizes() = [a, b];"));
    const SvLoadOptions options = {.definitions =
                                       (const char *const[]){"a=2", "c=a * 2", "wdth=3", "$fn=5", NULL},
                                   .settings = (const char *const[]){"b=3", NULL}};
    g_auto(SvTestRun) run =
        sv_test_run_scad("use <sizes.scad>\na = 1; b = 1; echo(a, b, c, sizes());", &options);
    ck_assert_str_eq(run.echoes, "2, 3, 4, [2, 1]");
    ck_assert(run.report->warnings->len == 1 && strstr(run.warnings, "“wdth”"));
}
END_TEST

START_TEST(a_cache_serves_until_a_file_changes)
{
    g_autoptr(SvSourceCache) sources = sv_source_cache_new();
    g_autofree char *folder = sv_test_scratch_path("libraries");
    ck_assert_int_eq(g_mkdir(folder, 0700), 0);
    g_setenv("OPENSCADPATH", folder, true);
    const char *text = "include <kept.scad>\nuse <tool.scad>\nx = 0; echo(x, kept, tool());";
    const SvLoadOptions one = {.sources = sources, .definitions = (const char *const[]){"x=1", NULL}};
    const SvLoadOptions two = {.sources = sources, .definitions = (const char *const[]){"x=\"two\"", NULL}};
    sv_test_assert_echoes(text, &one, "1, undef, undef");
    g_free(sv_test_write_model("libraries/kept.scad", "kept = 1;"));
    g_free(sv_test_write_model("libraries/tool.scad", "include <kept.scad>\nfunction tool() = kept;"));
    sv_test_assert_echoes(text, &one, "1, 1, 1");
    sv_test_assert_echoes(text, &two, "\"two\", 1, 1");
    g_free(sv_test_write_model("libraries/kept.scad", "kept = 2;"));
    sv_test_assert_echoes(text, &two, "\"two\", 2, 2");
    g_free(sv_test_write_model("kept.scad", "kept = 3;"));
    sv_test_assert_echoes(text, &(SvLoadOptions){.sources = sources}, "0, 3, 2");
}
END_TEST

static const SvCsgNode *first_leaf(const SvCsgNode *node)
{
    return node->child_count > 0 ? first_leaf(node->children[0]) : node;
}

START_TEST(a_node_has_its_line_its_calls_and_all_its_digits)
{
    g_auto(SvTestRun) run = sv_test_run_scad(
        "module vent()\ncube(100 / 3);\nmodule body()\nfor (i = [1, 2]) vent();\nbody();", NULL);
    const SvCsgNode *cube = first_leaf(run.tree->root);
    ck_assert_double_eq(sv_csg_item(sv_csg_argument(cube, "size"), 0)->number, 100 / 3.0);
    const SvOrigin *vent = cube->origin->caller, *body = vent->caller;
    ck_assert(cube->origin->line == 2 && g_str_has_suffix(cube->origin->path, "/model.scad"));
    ck_assert(g_str_equal(vent->name, "vent") && vent->line == 4 && g_str_equal(body->name, "body") &&
              !body->caller);
    ck_assert_uint_eq(run.tree->nodes->len, 5); /* both vents are one */
}
END_TEST

START_TEST(the_root_modifier_leaves_nothing_else)
{
    g_auto(SvTestRun) run =
        sv_test_run_scad("import(\"absent.stl\"); translate([1, 0]) !sphere(); !cube();", NULL);
    ck_assert(run.tree->nodes->len == 2 && first_leaf(run.tree->root)->kind == SV_CSG_SPHERE);
}
END_TEST

static const struct {
    const char *text, *echoes;
    bool only_in_preview;
} previews[] = {
    {"echo($preview); if ($preview) cube(); %sphere();", "true", true},
    {"echo($preview); if ($preview) cube(); sphere();", "false", false},
    {"echo($preview);", "false", false},
};

START_TEST(an_empty_model_is_tried_in_preview)
{
    g_auto(SvTestRun) run =
        sv_test_run_scad(previews[_i].text, &(SvLoadOptions){.preview = SV_PREVIEW_IF_EMPTY});
    ck_assert_str_eq(run.echoes, previews[_i].echoes);
    ck_assert(run.report->uses_preview && !run.report->uses_time &&
              run.report->only_in_preview == previews[_i].only_in_preview);
}
END_TEST

START_TEST(viewport_variables_set_the_camera)
{
    g_autofree char *path = sv_test_write_model(
        "seen.scad", "$vpr = [90, 0, 90]; $vpt = [1, 2, 3]; $vpd = 100; $vpf = 30; cube();");
    g_autoptr(SvDocument) document = sv_test_load(path);
    ck_assert(document->has_viewpoint && document->viewpoint.fov == 30);
    ck_assert(sv_vec3_equal(document->viewpoint.eye, sv_vec3(101, 2, 3)) &&
              sv_vec3_equal(document->viewpoint.target, sv_vec3(1, 2, 3)));
    g_auto(SvTestRun) reading = sv_test_run_scad("rotate($vpr) cube();", NULL);
    ck_assert(!reading.report->has_viewpoint);
}
END_TEST

START_TEST(a_model_reads_json)
{
    g_free(sv_test_write_model("data.json",
                               "{\"size\": [1, 2.5], \"name\": \"é\", \"on\": true, \"none\": null}"));
    sv_test_assert_echoes("echo(import(\"data.json\"));", NULL,
                          "{ name = \"é\"; none = undef; on = true; size = [1, 2.5]; }");
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("scad file", &tests);
    tcase_add_test(tests, comments_describe_the_parameters);
    tcase_add_test(tests, a_set_gives_values_that_definitions_override);
    tcase_add_test(tests, definitions_reach_used_files_and_settings_do_not);
    tcase_add_test(tests, a_cache_serves_until_a_file_changes);
    tcase_add_test(tests, a_node_has_its_line_its_calls_and_all_its_digits);
    tcase_add_test(tests, the_root_modifier_leaves_nothing_else);
    tcase_add_loop_test(tests, an_empty_model_is_tried_in_preview, 0, G_N_ELEMENTS(previews));
    tcase_add_test(tests, viewport_variables_set_the_camera);
    tcase_add_test(tests, a_model_reads_json);
    tcase_add_test(tests, parameters_are_known_when_openscad_runs_the_model);
    return suite;
}
