#include "tests/support/command.h"
#include "tests/support/suite.h"

#include <glib/gstdio.h>
#include <signal.h>

/* A cutter sweeps through a block in one second. */
#define SWEEP                                                                                                \
    "<selvage version='1'><difference><box size='10 10 10'/><box size='4 12 4'>"                             \
    "<key time='0' translate='-2 -1 7'/><key time='1' translate='8 -1 7'/></box></difference></selvage>"
#define CAMERA "--size 41x31 --eye 30,-25,25 --target 5,5,5"

static void assert_listing(const char *folder, const char *expected)
{
    g_autofree char *names = sv_scratch_list(folder);
    ck_assert_str_eq(names, expected);
}

START_TEST(a_frame_is_the_still_of_its_time)
{
    sv_scratch_write("sweep.selvage", SWEEP);
    sv_command_succeed("animate sweep.selvage -o times --fps 2 " CAMERA);
    assert_listing("times", "frame-0000.png frame-0001.png frame-0002.png ");
    sv_command_succeed("render sweep.selvage -o half.png --time 0.5 " CAMERA);
    sv_command_succeed("render sweep.selvage -o end.png " CAMERA);
    ck_assert(sv_scratch_same("times/frame-0001.png", "half.png"));
    ck_assert(sv_scratch_same("times/frame-0002.png", "end.png"));
    ck_assert(!sv_scratch_same("half.png", "end.png"));
}
END_TEST

/* No camera is given, so the framing must not depend on the range either. */
START_TEST(a_range_is_bit_for_bit_part_of_the_whole)
{
    sv_scratch_write("sweep.selvage", SWEEP);
    sv_scratch_write("part/other", "");
    sv_command_succeed("animate sweep.selvage -o whole/ --fps 2 --turntable 2 --size 40x30 --shadow");
    sv_command_succeed("animate sweep.selvage -o part/%%02d.png --fps 2 --turntable 2 --size 40x30 --shadow "
                       "--frames 2:9 --threads 1");
    assert_listing("part", "02.png 03.png other ");
    ck_assert(sv_scratch_same("part/02.png", "whole/frame-0002.png"));
    ck_assert(sv_scratch_same("part/03.png", "whole/frame-0003.png"));
    ck_assert(!sv_scratch_same("part/02.png", "part/03.png"));
    sv_outcome_free(sv_command_run(2, "animate sweep.selvage -o whole --fps 2 --frames 3:4"));
}
END_TEST

START_TEST(a_turntable_turns_about_the_target)
{
    sv_scratch_write("sweep.selvage", SWEEP);
    sv_command_succeed(
        "animate sweep.selvage -o turn.png --time 0.25 --fps 4 --turntable 1 --frames 1:1 " CAMERA);
    sv_command_succeed(
        "render sweep.selvage -o side.png --time 0.25 --size 41x31 --eye 35,30,25 --target 5,5,5");
    ck_assert(sv_scratch_same("turn-0001.png", "side.png"));
}
END_TEST

START_TEST(a_scad_is_read_again_for_each_frame)
{
    sv_scratch_write("grow.scad", "side = 1; cube([side, side, 1 + 8 * $t]);");
    sv_scratch_write("grown.scad", "cube([10, 10, 5]);");
    sv_command_succeed("animate grow.scad -o grow --fps 0.5 -D side=10 " CAMERA);
    sv_command_succeed("render grown.scad -o grown.png " CAMERA);
    assert_listing("grow", "frame-0000.png frame-0001.png ");
    ck_assert(sv_scratch_same("grow/frame-0001.png", "grown.png"));
}
END_TEST

START_TEST(videos_take_odd_sizes_and_odd_names)
{
    static const char *const films[][2] = {
        {"-a:b %d.mp4", "h264,42,32,3"}, {"$(a).webm", "vp9,41,31,3"}, {"a;b.GIF", "gif,41,31,3"}};
    sv_scratch_write("sweep.selvage", SWEEP);
    sv_command_succeed("animate sweep.selvage -o '%s' --fps 2 --background none " CAMERA, films[_i][0]);
    g_autofree char *found = sv_scratch_probe(films[_i][0]);
    ck_assert_str_eq(found, films[_i][1]);
    if (!g_str_has_prefix(found, "gif")) {
        g_autofree char *tags =
            sv_scratch_probe_entries(films[_i][0], "color_space,color_transfer,color_primaries");
        ck_assert_str_eq(tags, "bt709,iec61966-2-1,bt709");
    }
}
END_TEST

/* Runs with the scratch folder `programs` as the whole PATH. */
static SvOutcome *animate_with(const char *programs, const char *output)
{
    g_autofree char *path = sv_test_scratch_path(programs), *usual = g_strdup(g_getenv("PATH"));
    sv_scratch_write("sweep.selvage", SWEEP);
    g_setenv("PATH", path, TRUE);
    SvOutcome *outcome = sv_command_run(1, "animate sweep.selvage -o %s " CAMERA, output);
    g_setenv("PATH", usual, TRUE);
    return outcome;
}

START_TEST(a_missing_or_failing_encoder_is_explained)
{
    sv_scratch_write("failing/ffmpeg", "#!/bin/sh\necho no such codec >&2\nexit 1\n");
    g_autofree char *encoder = sv_test_scratch_path("failing/ffmpeg");
    g_chmod(encoder, 0700);
    sv_scratch_write("failed/a.mp4", "old");
    sv_scratch_write("old", "old");

    g_autoptr(SvOutcome) missing = animate_with("nowhere", "failed/a.mp4"),
                         failed = animate_with("failing", "failed/a.mp4");
    ck_assert_ptr_nonnull(strstr(missing->messages, "install"));
    ck_assert_ptr_nonnull(strstr(failed->messages, "no such codec"));
    assert_listing("failed", "a.mp4 ");
    ck_assert(sv_scratch_same("failed/a.mp4", "old"));
}
END_TEST

START_TEST(a_cancelled_video_leaves_nothing)
{
    sv_scratch_write("sweep.selvage", SWEEP);
    sv_scratch_write("stopped/other", "");
    g_autoptr(GSubprocess) process =
        sv_command_start("animate sweep.selvage -o stopped/a.mp4 --turntable 100000 " CAMERA, NULL);
    sv_scratch_wait_for_entries("stopped", 2);
    g_subprocess_send_signal(process, SIGTERM);
    g_autoptr(SvOutcome) outcome = sv_command_finish(process, 1);
    ck_assert_str_eq(outcome->messages, "selvage: cancelled\n");
    assert_listing("stopped", "other ");
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("animate", &tests);
    tcase_add_test(tests, a_frame_is_the_still_of_its_time);
    tcase_add_test(tests, a_range_is_bit_for_bit_part_of_the_whole);
    tcase_add_test(tests, a_turntable_turns_about_the_target);
    tcase_add_test(tests, a_scad_is_read_again_for_each_frame);
    tcase_add_loop_test(tests, videos_take_odd_sizes_and_odd_names, 0, 3);
    tcase_add_test(tests, a_missing_or_failing_encoder_is_explained);
    tcase_add_test(tests, a_cancelled_video_leaves_nothing);
    return suite;
}
