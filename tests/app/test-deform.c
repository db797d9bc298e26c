#include "app/timeline/channel-painting.h"
#include "model/steps/replay.h"
#include "tests/support/desktop.h"
#include "tests/support/histories.h"
#include "tests/support/suite.h"

/* So many pixels from where the origin shows. The camera looks along Y, at about ten pixels a millimetre. */
static SvSpot at(SvDesktop *desktop, int right, int down)
{
    return sv_spot_shift(sv_desktop_middle(desktop, "SvCanvas"), right, down);
}

static SvDesktop *open_ball(void)
{
    g_autofree char *path = sv_test_scratch_path("ball.selvage");
    ck_assert(g_file_set_contents(path,
                                  "<selvage version='1'><sphere radius='10'/>"
                                  "<camera eye='0 -80 0' ortho='60'/></selvage>",
                                  -1, NULL));
    SvDesktop *desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "ball", path, NULL);
    return desktop;
}

static SvNode *save_ball(SvDesktop *desktop)
{
    g_autofree char *path = sv_test_scratch_path("ball.selvage");
    g_autoptr(SvDocument) document = sv_desktop_save(desktop, path);
    return sv_node_ref(document->root->children[0]);
}

static size_t boundaries_along_y(const SvNode *leaf, double time, double x)
{
    g_autoptr(SvCaster) caster = sv_test_leaf_caster(leaf, time);
    size_t count;
    sv_caster_boundaries(caster, &(SvRay){sv_vec3(x, -50, 0), sv_vec3(0, 1, 0)}, &count);
    return count;
}

START_TEST(the_magnet_pushes_a_hole_through_a_ball)
{
    g_autoptr(SvDesktop) desktop = open_ball();
    const guint32 solid = sv_desktop_pixel(desktop, at(desktop, 6, -6));
    sv_desktop_keys(desktop, "d");
    sv_desktop_xdotool(desktop, "keydown shift");
    sv_desktop_drag(desktop, at(desktop, 0, 0), at(desktop, 0, 270));
    sv_desktop_xdotool(desktop, "keyup shift");

    /* Before the button is up, the grey background shows where the yellow ball was. */
    const guint32 through = sv_desktop_pixel(desktop, at(desktop, 6, -6));
    ck_assert_uint_gt(through & 0xff, (solid & 0xff) + 60);
    sv_desktop_release(desktop);

    g_autoptr(SvNode) ball = save_ball(desktop);
    ck_assert_uint_eq(sv_steps_count(ball->steps), 1);
    ck_assert_uint_eq(boundaries_along_y(ball, INFINITY, 0), 0);
    ck_assert_uint_eq(boundaries_along_y(ball, INFINITY, 7), 2);
    ck_assert_uint_eq(boundaries_along_y(ball, 0.5, 0), 2);
    g_autoptr(SvMesh) surface = sv_replay_mesh(ball, INFINITY);
    ck_assert_int_eq(sv_test_winding(surface, sv_vec3(0, 12, 0)), -1);

    sv_desktop_keys(desktop, "ctrl+z");
    g_autoptr(SvNode) undone = save_ball(desktop);
    ck_assert_ptr_null(undone->steps);
}
END_TEST

START_TEST(a_gesture_goes_in_at_the_time_and_keys_follow_frames)
{
    g_autoptr(SvDesktop) desktop = open_ball();
    sv_desktop_keys(desktop, "d");
    sv_desktop_drag(desktop, at(desktop, 60, 0), at(desktop, 140, 0));
    sv_desktop_release(desktop);
    sv_desktop_keys(desktop, "less s");
    sv_desktop_click_at(desktop, at(desktop, -40, -20));
    sv_desktop_keys(desktop, "period period period k");

    g_autoptr(SvNode) ball = save_ball(desktop);
    ck_assert_uint_eq(sv_steps_count(ball->steps), 2);
    ck_assert_int_eq(sv_steps_get(ball->steps, 0)->kind, SV_STEP_SMOOTH);
    ck_assert_double_eq_tol(sv_steps_get(ball->steps, 1)->offset.x, 8, 0.5);
    ck_assert_ptr_nonnull(ball->track);
    ck_assert_double_eq_tol(ball->track->keys[0].time, 1.1, 1e-12);
}
END_TEST

START_TEST(delete_takes_the_step_that_was_clicked_and_leaves_the_solid)
{
    g_autoptr(SvDesktop) desktop = open_ball();
    sv_desktop_keys(desktop, "d");
    sv_desktop_drag(desktop, at(desktop, 60, 0), at(desktop, 140, 0));
    sv_desktop_release(desktop);
    sv_desktop_keys(desktop, "s");
    sv_desktop_click_at(desktop, at(desktop, -40, -20));
    const SvWidgetPlace channels = sv_desktop_find(desktop, "SvChannelEditor");
    sv_desktop_click_at(desktop, (SvSpot){channels.x + SV_CHANNEL_TITLE_WIDTH + 20,
                                          channels.y + SV_RULER_HEIGHT + SV_CHANNEL_HEIGHT / 2});
    sv_desktop_keys(desktop, "Delete Delete");

    g_autoptr(SvNode) ball = save_ball(desktop);
    ck_assert_uint_eq(sv_steps_count(ball->steps), 1);
    ck_assert_int_eq(sv_steps_get(ball->steps, 0)->kind, SV_STEP_SMOOTH);
}
END_TEST

static bool shows_horn(SvDesktop *desktop, gconstpointer data G_GNUC_UNUSED)
{
    return (sv_desktop_pixel(desktop, at(desktop, 125, -6)) & 0xff) < 150;
}

START_TEST(space_plays_the_steps)
{
    g_autoptr(SvDesktop) desktop = open_ball();
    sv_desktop_keys(desktop, "d");
    sv_desktop_drag(desktop, at(desktop, 70, 0), at(desktop, 200, 0));
    sv_desktop_release(desktop);
    sv_desktop_keys(desktop, "q less");
    ck_assert(!shows_horn(desktop, NULL));
    sv_desktop_set_hurried(desktop, true);
    sv_desktop_keys(desktop, "space");
    sv_desktop_wait_until(desktop, shows_horn, NULL, "the horn to grow");
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("deform", &tests);
    tcase_add_test(tests, the_magnet_pushes_a_hole_through_a_ball);
    tcase_add_test(tests, a_gesture_goes_in_at_the_time_and_keys_follow_frames);
    tcase_add_test(tests, delete_takes_the_step_that_was_clicked_and_leaves_the_solid);
    tcase_add_test(tests, space_plays_the_steps);
    return suite;
}
