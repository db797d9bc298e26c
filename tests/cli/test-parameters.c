/* -D and --vary on a document. */
#include "tests/support/command.h"
#include "tests/support/suite.h"

static void write_plate(void)
{
    sv_scratch_write("plate.selvage", "<selvage version='2'>\n"
                                      "<parameter name='width' value='80' max='200'/>\n"
                                      "<parameter name='wall' value='=width / 40'/>\n"
                                      "<box size='=[width, 10, wall]'/>\n"
                                      "</selvage>");
}

static const struct {
    int status;
    const char *arguments, *output, *message;
} runs[] = {
    {0, "info -D width=120", " 3600 mm³", ""},
    {0, "info -D wall=5 -D width=10*2", " 1000 mm³", ""},
    {0, "info -D wall=width/10 -D width=20", " 400 mm³", ""},
    {0, "info -D width=400", " 40000 mm³", "plate.selvage:2: -D sets “width” outside its range"},
    {0, "info -D widht=1", " 1600 mm³", "there is no parameter “widht”"},
    {1, "info -D width=-1", "", "plate.selvage:4: “width” is -1, but Size cannot be below 0"},
    {1, "info -D width=wide", "", "-D width=wide: there is no parameter “wide”"},
    {1, "info -D width=wall", "", "cycle"},
    {0, "bench --frames 2 --size 32x32 --engine cpu --vary width=40:90", "median_ms", ""},
    {1, "bench --frames 2 --size 32x32 --engine cpu --vary width=40:-9", "", "with width=-9"},
    {2, "bench --frames 2 --size 32x32 --engine cpu --vary widht=1:2", "", "no parameter “widht”"},
};

START_TEST(a_parameter_is_set)
{
    write_plate();
    g_autoptr(SvOutcome) outcome = sv_command_run(runs[_i].status, "%s plate.selvage", runs[_i].arguments);
    ck_assert_msg(strstr(outcome->output, runs[_i].output), "%s", outcome->output);
    ck_assert_msg(*runs[_i].message ? strstr(outcome->messages, runs[_i].message) != NULL
                                    : !*outcome->messages,
                  "%s", outcome->messages);
}
END_TEST

START_TEST(a_keyed_parameter_has_its_value_at_the_time)
{
    sv_scratch_write("grow.selvage", "<selvage version='2'><parameter name='s' value='1'>"
                                     "<key time='0' value='2'/><key time='2' value='6'/></parameter>"
                                     "<box size='=[s, s, s]'/></selvage>");
    g_autoptr(SvOutcome) midway = sv_command_run(0, "info grow.selvage --time 1");
    g_autoptr(SvOutcome) fixed = sv_command_run(0, "info grow.selvage --time 1 -D s=3");
    ck_assert_msg(strstr(midway->output, " 64 mm³"), "%s", midway->output);
    ck_assert_msg(strstr(fixed->output, " 27 mm³"), "%s", fixed->output);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("parameters", &tests);
    tcase_add_loop_test(tests, a_parameter_is_set, 0, G_N_ELEMENTS(runs));
    tcase_add_test(tests, a_keyed_parameter_has_its_value_at_the_time);
    return suite;
}
