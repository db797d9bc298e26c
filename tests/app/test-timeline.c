/* Uses the timeline and the keyed camera in the real window, and reads the outcome from the saved file. */
#include "app/timeline/time-scale.h"
#include "formats/mesh/mesh-file.h"
#include "model/camera-path.h"
#include "model/steps/step.h"
#include "tests/support/command.h"
#include "tests/support/desktop.h"
#include "tests/support/suite.h"

#define BOX "<box size='10 10 10'/>"
#define FRONT "eye='5 -60 5' target='5 5 5'"

static SvDesktop *open_document(const char *content)
{
    g_autofree char *text =
        g_strdup_printf("<selvage version='2'>%s<look style='shaded'/></selvage>", content);
    sv_scratch_write("film.selvage", text);
    SvDesktop *desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "film.selvage", "film.selvage", NULL);
    return desktop;
}

static SvDocument *save(SvDesktop *desktop)
{
    g_autofree char *path = sv_test_scratch_path("film.selvage");
    return sv_desktop_save(desktop, path);
}

/* Where a time is in a lane, or with -1 on the ruler, while the timeline shows from 0 to `seconds`. */
static SvSpot spot_at(SvDesktop *desktop, double seconds, double time, int lane)
{
    const SvWidgetPlace place = sv_desktop_find(desktop, "SvChannelEditor");
    const double width = place.width - SV_CHANNEL_TITLE_WIDTH - 2 * SV_TIME_MARGIN;
    return (SvSpot){place.x + SV_CHANNEL_TITLE_WIDTH + SV_TIME_MARGIN + (int)lround(width * time / seconds),
                    place.y + SV_RULER_HEIGHT + lane * SV_CHANNEL_HEIGHT + SV_CHANNEL_HEIGHT / 2};
}

static void drag(SvDesktop *desktop, SvSpot from, SvSpot to)
{
    sv_desktop_drag(desktop, from, to);
    sv_desktop_release(desktop);
}

static void check_times(const SvTrack *track, const char *expected)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < track->key_count; i++)
        g_string_append_printf(text, "%s%.3g", i > 0 ? " " : "", track->keys[i].time);
    ck_assert_str_eq(text->str, expected);
}

static bool shows_keyed_camera(SvDesktop *desktop)
{
    g_autoptr(SvDocument) saved = save(desktop);
    const SvViewpoint keyed = sv_camera_path_sample(saved->viewpoint_track, INFINITY);
    return sv_viewpoint_equal(&saved->viewpoint, &keyed);
}

START_TEST(looking_around_never_edits)
{
    g_autoptr(SvDesktop) desktop =
        open_document(BOX "<camera><key time='0' eye='40 -60 30'/></camera><view name='Mine' " FRONT "/>");
    const SvSpot middle = sv_desktop_middle(desktop, "SvCanvas"),
                 compass = sv_desktop_middle(desktop, "SvCompass");
    ck_assert(shows_keyed_camera(desktop));
    drag(desktop, middle, sv_spot_shift(middle, 50, 10));
    ck_assert(!shows_keyed_camera(desktop));
    sv_desktop_keys(desktop, "ctrl+0");
    sv_desktop_xdotool(desktop, "mousemove %d %d click 4", middle.x, middle.y);
    sv_desktop_keys(desktop, "ctrl+0 f ctrl+0 5 ctrl+0 7 ctrl+0 alt+Left ctrl+0 plus ctrl+0");
    drag(desktop, compass, sv_spot_shift(compass, -30, 10));
    sv_desktop_keys(desktop, "ctrl+0");
    sv_desktop_click(desktop, "Views");
    sv_desktop_click(desktop, "GtkPopover/Mine");
    sv_desktop_keys(desktop, "Escape");
    g_autofree char *title = sv_desktop_title(desktop);
    ck_assert_ptr_null(strstr(title, "•"));

    sv_desktop_click(desktop, "keyed_camera");
    ck_assert(shows_keyed_camera(desktop));
    sv_desktop_click(desktop, "keyed_camera");
    g_autoptr(SvDocument) saved = save(desktop);
    ck_assert(sv_viewpoint_equal(&saved->viewpoint, &saved->views[0].viewpoint));
    check_times(saved->viewpoint_track, "0");
}
END_TEST

START_TEST(a_half_turn_is_keyed_and_given_a_whole_turn_more)
{
    g_autoptr(SvDesktop) desktop = open_document(BOX "<camera " FRONT "/>");
    sv_desktop_keys(desktop, "shift+k");
    sv_desktop_click_at(desktop, spot_at(desktop, 5, 3, -1));
    sv_desktop_keys(desktop, "ctrl+1 shift+k");
    const SvSpot key = spot_at(desktop, 5, 3, 0);
    sv_desktop_xdotool(desktop, "mousemove %d %d click 3", key.x, key.y);
    sv_desktop_click(desktop, "GtkPopoverMenu/Add a Turn Anticlockwise");
    sv_desktop_click_at(desktop, spot_at(desktop, 5, 0.5, -1));

    /* A sixth of 540 degrees. */
    g_autoptr(SvDocument) saved = save(desktop);
    ck_assert_double_lt(sv_vec3_distance(saved->viewpoint.eye, sv_vec3(70, 5, 5)), 1e-9);
    sv_desktop_keys(desktop, "ctrl+shift+p");
    sv_desktop_wait_for_title(desktop, "Export Film");
    sv_desktop_wait_for_text(desktop, "view", "Follows the camera");
}
END_TEST

START_TEST(keys_are_banded_moved_stretched_and_copied)
{
    g_autoptr(SvDesktop) desktop =
        open_document("<box size='10 10 10'><key time='0'/><key time='1' translate='5 0 0'/><key time='3' "
                      "translate='9 0 0'/></box>"
                      "<camera><key time='0' " FRONT "/><key time='1.5' eye='50 5 5'/></camera>");
    drag(desktop, spot_at(desktop, 5, 2, 1), spot_at(desktop, 5, 0.5, 0));
    drag(desktop, spot_at(desktop, 5, 1, 0), spot_at(desktop, 5, 0.5, 0));
    drag(desktop, sv_spot_shift(spot_at(desktop, 5, 1, 1), 10, 0),
         sv_spot_shift(spot_at(desktop, 5, 2, 1), 10, 0));
    sv_desktop_keys(desktop, "ctrl+c");
    sv_desktop_click_at(desktop, spot_at(desktop, 5, 4, -1));
    sv_desktop_keys(desktop, "ctrl+v");
    g_autoptr(SvDocument) pasted = save(desktop);
    check_times(pasted->root->children[0]->track, "0 0.5 3 4");
    check_times(pasted->viewpoint_track, "0 2 5.5");

    sv_desktop_keys(desktop, "ctrl+z ctrl+z");
    g_autoptr(SvDocument) moved = save(desktop);
    check_times(moved->root->children[0]->track, "0 0.5 3");
    check_times(moved->viewpoint_track, "0 1");
    sv_desktop_drag(desktop, spot_at(desktop, 5, 3, 0), spot_at(desktop, 5, 2, 0));
    sv_desktop_keys(desktop, "Escape");
    sv_desktop_release(desktop);
    sv_desktop_keys(desktop, "ctrl+z");
    g_autoptr(SvDocument) undone = save(desktop);
    check_times(undone->root->children[0]->track, "0 1 3");
    check_times(undone->viewpoint_track, "0 1.5");
}
END_TEST

START_TEST(moving_the_keys_of_properties_sets_no_others)
{
    g_autoptr(SvDesktop) desktop = open_document(
        "<parameter name='w' value='9'><key time='0' value='5'/><key time='2' value='9'/></parameter>"
        "<box size='=[w, 4, 4]' colour='#ff0000'><keys of='opacity'><key time='1' value='1'/><key time='3' "
        "value='0.2'/></keys></box>");
    sv_desktop_click_at(desktop, spot_at(desktop, 5, 2, 0));
    sv_desktop_keys(desktop, "ctrl+a");
    drag(desktop, spot_at(desktop, 5, 1, 1), spot_at(desktop, 5, 1.5, 1));
    g_autoptr(SvDocument) saved = save(desktop);
    g_autoptr(GArray) channels = sv_channels_list(saved);
    ck_assert_uint_eq(channels->len, 2);
    check_times(g_array_index(channels, SvChannel, 0).track, "0.5 2.5");
    check_times(g_array_index(channels, SvChannel, 1).track, "1.5 3.5");
}
END_TEST

static SvDesktop *open_pauses(int count)
{
    g_autoptr(GString) content = g_string_new("<box size='10 10 10'>");
    for (int i = 0; i < count; i++)
        g_string_append(content, "<step seconds='1'/>");
    return open_document(g_string_append(content, "</box>")->str);
}

START_TEST(a_step_is_dragged_over_another_and_the_inspector_follows)
{
    g_autoptr(SvDesktop) desktop = open_pauses(3);
    drag(desktop, spot_at(desktop, 5, 1.5, 0), spot_at(desktop, 5, 0.5, 0));
    sv_desktop_wait_for_text(desktop, "SvDeformPanel", "2 of 3");
    sv_desktop_click_at(desktop, spot_at(desktop, 5, 0.5, 0));
    sv_desktop_wait_for_text(desktop, "SvDeformPanel", "1 of 3");
    drag(desktop, sv_spot_shift(spot_at(desktop, 5, 1, 1), -2, 0),
         sv_spot_shift(spot_at(desktop, 5, 1.5, 1), -2, 0));
    g_autoptr(SvDocument) saved = save(desktop);
    const SvSteps *steps = saved->root->children[0]->steps;
    ck_assert_double_eq(sv_steps_start(steps, 1), 0);
    ck_assert_double_eq(sv_steps_end(steps, 1), 1.5);
    ck_assert_double_eq(sv_steps_start(steps, 2), 2.5);
}
END_TEST

START_TEST(a_run_among_many_steps_is_found_and_given_a_length)
{
    g_autoptr(SvDesktop) desktop = open_pauses(2000);
    const SvSpot zero = spot_at(desktop, 1, 0, -1);
    sv_desktop_xdotool(desktop, "mousemove %d %d click 4 click 4 click 4 click 4 click 4 click 4", zero.x - 5,
                       zero.y);
    const double seconds = 2301 / pow(1.4, 6);
    sv_desktop_click_at(desktop, spot_at(desktop, seconds, 100.5, 0));
    const SvSpot last = spot_at(desktop, seconds, 199.5, 0);
    sv_desktop_xdotool(desktop, "keydown shift mousemove %d %d click 1 keyup shift", last.x, last.y);
    sv_desktop_keys(desktop, "Return");
    sv_desktop_wait_for_text(desktop, "SvTimingPopover", "100 steps");
    sv_desktop_keys(desktop, "ctrl+a 1 0 Return");
    g_autoptr(SvDocument) saved = save(desktop);
    ck_assert_double_eq_tol(sv_steps_start(saved->root->children[0]->steps, 150), 105, 1e-9);
    ck_assert_double_eq_tol(sv_document_duration(saved), 1910, 1e-9);
}
END_TEST

START_TEST(the_window_exports_a_moving_solid)
{
    sv_scratch_write("grow.scad", "cube([1, 2, 1 + 4 * $t]);");
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "grow.scad", "grow.scad", NULL);
    sv_desktop_keys(desktop, "ctrl+e");
    sv_desktop_wait_for_title(desktop, "Export Model");
    sv_desktop_keys(desktop, "alt+a");
    sv_desktop_click(desktop, "fps/GtkText");
    sv_desktop_keys(desktop, "ctrl+a 1 alt+e");
    g_autofree char *path = sv_test_scratch_path("grow.stl"), *last = sv_test_scratch_path("grow-0003.stl");
    sv_desktop_choose_file(desktop, "Save Model", path);
    sv_desktop_wait_for_text(desktop, "job_bar", "4 frames");
    g_autoptr(SvMesh) mesh = sv_mesh_file_read_raw(last, NULL);
    ck_assert_double_eq(sv_mesh_volume(mesh), 8);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("timeline", &tests);
    tcase_add_test(tests, looking_around_never_edits);
    tcase_add_test(tests, a_half_turn_is_keyed_and_given_a_whole_turn_more);
    tcase_add_test(tests, keys_are_banded_moved_stretched_and_copied);
    tcase_add_test(tests, moving_the_keys_of_properties_sets_no_others);
    tcase_add_test(tests, a_step_is_dragged_over_another_and_the_inspector_follows);
    tcase_add_test(tests, a_run_among_many_steps_is_found_and_given_a_length);
    tcase_add_test(tests, the_window_exports_a_moving_solid);
    return suite;
}
