#include "cli/option-table.h"
#include "cli/window-arguments.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

/* The file does not exist, so a mistake must be found before it is read. */
static const struct {
    const char *arguments, *said;
} mistakes[] = {
    {"rendre a.stl", "rendre"},
    {"--frobnicate", "--frobnicate"},
    {"--example nope", "valve, "},
    {"--example=nope", "valve, "},
    {"a.stl b.stl", "b.stl"},
    {"render a.stl -o a.png --grid=false", "--grid takes no value"},
    {"render", "no file"},
    {"render a.stl", "-o"},
    {"render a.stl b.stl -o a.png", "b.stl"},
    {"render a.stl -o a.bmp", "a.bmp"},
    {"render a.stl -o a.png --json", "--json"},
    {"render a.stl -o a.png --size", "--size"},
    {"render a.stl -o a.png --eye 1,1,1 --target=1,1,1", "different"},
    {"render a.stl -o a.png --fov 30 --ortho 5", "--ortho"},
    {"render a.stl -o a.png --sheet --view top", "--sheet"},
    {"render a.stl -o a.png --size 32769x1", "32768"},
    {"animate a.stl -o a.avi", "a.avi"},
    {"export a.stl -o a.step", "a.step"},
    {"bench a.stl", "--frames"},
};

START_TEST(a_mistake_is_named_and_exits_with_2)
{
    g_autoptr(SvOutcome) outcome = sv_command_run(2, "%s", mistakes[_i].arguments);
    ck_assert_msg(strstr(outcome->messages, mistakes[_i].said), "%s", outcome->messages);
    ck_assert_str_eq(outcome->output, "");
}
END_TEST

static SvOptions *parse(SvCommandSet command, const char *arguments)
{
    g_auto(GStrv) words = g_strsplit(arguments, " ", -1);
    return sv_options_parse(command, words, NULL);
}

START_TEST(bad_values_are_refused)
{
    static const char *const values[] = {
        "--size=0x5",         "--size=5",        "--size=5x5x5",    "--size=5.5x4",
        "--eye=1,2",          "--eye=1,2,3,4",   "--eye=1,2,nan",   "--target=1,inf,0",
        "--target=1e300,0,0", "--fov=0",         "--fov=180",       "--ortho=-1",
        "--time=-1",          "--time=1s",       "--rule=negative", "--section=0,0,0,1",
        "--section=1,0,0",    "--style=",        "--samples=17",    "--background=#12",
        "--background=red:",  "--lines=rim=1",   "--lines=17",      "--lines=",
        "--engine=gpu",       "--threads=0",     "-Dwidth",         "-D=3",
        "--frames=5:4",       "--frames=5",      "--fps=0",         "--turntable=0",
        "--slices=257",       "--ridge-angle=0", "--scale=0",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++) {
        g_autofree char *arguments = g_strconcat("a.stl ", values[i], NULL);
        ck_assert_msg(!parse(SV_COMMAND_ANIMATE, arguments), "%s was taken", values[i]);
    }
    ck_assert(!parse(SV_COMMAND_RENDER,
                     "a.stl --section 1,0,0,1 --section 1,0,0,2 --section 1,0,0,3 --section 1,0,0,4 "
                     "--section 1,0,0,5 --section 1,0,0,6 --section 1,0,0,7"));
}
END_TEST

START_TEST(values_come_in_either_form_and_may_start_with_a_dash)
{
    g_autoptr(SvOptions) options = parse(
        SV_COMMAND_RENDER,
        "--eye -1,2,3e1 --size=7x9 -Da=1 -D b=\"x=y\" --lines 2,cap=0 --background=red:#00f -- -Dx.stl");
    ck_assert(sv_vec3_equal(options->viewpoint.eye, sv_vec3(-1, 2, 30)));
    ck_assert(options->spec.width == 7 && options->spec.height == 9);
    ck_assert_str_eq(options->definitions->pdata[0], "a=1");
    ck_assert_str_eq(options->definitions->pdata[1], "b=\"x=y\"");
    ck_assert(options->look.lines.widths[SV_LINE_RIDGE] == 2 && options->look.lines.widths[SV_LINE_CAP] == 0);
    ck_assert(options->look.background.top.red == 1 && options->look.background.bottom.blue == 1);
    ck_assert_str_eq(options->input, "-Dx.stl");
}
END_TEST

static bool is_for_cli(const char *line)
{
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    g_auto(SvWindowArguments) parsed = {0};
    return !sv_window_arguments_parse(words + 1, &parsed, NULL);
}

START_TEST(the_window_gets_only_its_own_arguments)
{
    ck_assert(!is_for_cli("selvage") && !is_for_cli("selvage a.scad") &&
              !is_for_cli("selvage --example=valve"));
    ck_assert(!is_for_cli("selvage -D a=1 -Db=2 ./render"));
    ck_assert(!is_for_cli("selvage -p sets.json -Pbig --openscad=nightly a.scad") &&
              is_for_cli("selvage a.scad -P"));
    ck_assert(is_for_cli("selvage render") && is_for_cli("selvage --version") &&
              is_for_cli("selvage a.stl b.stl"));
}
END_TEST

START_TEST(help_and_version_go_to_standard_output)
{
    g_autoptr(SvOutcome) help = sv_command_run(0, "--help"), version = sv_command_run(0, "--version");
    g_autoptr(SvOutcome) animate = sv_command_run(0, "animate --help");
    ck_assert_ptr_nonnull(strstr(help->output, "selvage bench"));
    ck_assert_str_eq(version->output, "selvage " PACKAGE_VERSION "\n");
    ck_assert(strstr(animate->output, "--turntable SECONDS") && !strstr(animate->output, "--depth"));
}
END_TEST

static const struct {
    const char *words, *offered, *withheld;
} completions[] = {
    {"'' selvage", "\nexport\n", "--size"},         {"--example --example", "valve\n", ".stl"},
    {"render a.stl", "\n--style\n", "--accuracy"},  {"render --grid", "\n.off\n", ".png"},
    {"render --style", "\nhidden-lines\n", ".stl"}, {"export -o", "\n.3mf\n", ".off"},
};

START_TEST(completion_offers_what_fits)
{
    g_autoptr(SvOutcome) outcome = sv_command_run(0, "--complete %s", completions[_i].words);
    ck_assert_ptr_nonnull(strstr(outcome->output, completions[_i].offered));
    ck_assert_ptr_null(strstr(outcome->output, completions[_i].withheld));
}
END_TEST

START_TEST(every_option_is_in_the_manuals)
{
    static const char *const manuals[][2] = {{"docs/command-line.md", "--"}, {"docs/selvage.1", "\\-\\-"}};
    g_autofree char *path = sv_test_source_path(manuals[_i][0]), *text = NULL;
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    for (const SvOption *option = sv_option_table(); option->name; option++) {
        g_autoptr(GString) name = g_string_new(option->name);
        g_string_replace(name, "-", _i == 0 ? "-" : "\\-", 0);
        ck_assert_msg(strstr(text, g_string_prepend(name, manuals[_i][1])->str), "%s lacks %s", path,
                      name->str);
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("usage", &tests);
    tcase_add_loop_test(tests, a_mistake_is_named_and_exits_with_2, 0, G_N_ELEMENTS(mistakes));
    tcase_add_test(tests, bad_values_are_refused);
    tcase_add_test(tests, values_come_in_either_form_and_may_start_with_a_dash);
    tcase_add_test(tests, the_window_gets_only_its_own_arguments);
    tcase_add_test(tests, help_and_version_go_to_standard_output);
    tcase_add_loop_test(tests, completion_offers_what_fits, 0, G_N_ELEMENTS(completions));
    tcase_add_loop_test(tests, every_option_is_in_the_manuals, 0, 2);
    return suite;
}
