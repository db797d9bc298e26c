#include "app/timeline/time-scale.h"
#include "model/steps/replay.h"
#include "tests/support/desktop.h"
#include "tests/support/histories.h"
#include "tests/support/suite.h"

/* So many pixels from where the origin shows. The camera looks along Y, at about ten pixels a millimetre. */
static SvSpot at(SvDesktop *desktop, int right, int down)
{
    return sv_spot_shift(sv_desktop_middle(desktop, "SvCanvas"), right, down);
}

static SvDesktop *open_ball_on(SvDesktop *desktop)
{
    g_autofree char *path = sv_test_scratch_path("ball.selvage");
    ck_assert(g_file_set_contents(path,
                                  "<selvage version='1'><sphere radius='10'/>"
                                  "<camera eye='0 -80 0' ortho='60'/></selvage>",
                                  -1, NULL));
    sv_desktop_launch(desktop, "ball", path, NULL);
    return desktop;
}

static SvDesktop *open_ball(void)
{
    return open_ball_on(sv_desktop_new());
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
    sv_desktop_click_at(desktop, (SvSpot){channels.x + SV_CHANNEL_TITLE_WIDTH + 40,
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

/* How far the ball's near side lies from its middle. */
static double reach_at(const SvNode *leaf, double x, double z)
{
    g_autoptr(SvCaster) caster = sv_test_leaf_caster(leaf, INFINITY);
    SvBoundary hit;
    ck_assert(sv_caster_pick(caster, &(SvRay){sv_vec3(x, -50, z), sv_vec3(0, 1, 0)}, &hit));
    return sv_vec3_length(hit.point);
}

static void stroke(SvDesktop *desktop, SvSpot from, SvSpot to)
{
    sv_desktop_drag(desktop, from, to);
    sv_desktop_release(desktop);
}

START_TEST(a_brush_draws_carves_with_ctrl_and_obeys_its_keys)
{
    g_autoptr(SvDesktop) desktop = open_ball();
    sv_desktop_keys(desktop, "a");
    stroke(desktop, at(desktop, -40, 0), at(desktop, 40, 0));
    sv_desktop_keys(desktop, "bracketleft braceright");
    sv_desktop_xdotool(desktop, "keydown ctrl");
    stroke(desktop, at(desktop, -40, 50), at(desktop, 40, 50));
    sv_desktop_xdotool(desktop, "keyup ctrl keydown shift");
    stroke(desktop, at(desktop, -20, -50), at(desktop, 20, -50));
    sv_desktop_xdotool(desktop, "keyup shift");

    g_autoptr(SvNode) ball = save_ball(desktop);
    ck_assert_uint_eq(sv_steps_count(ball->steps), 3);
    const SvStep *ridge = sv_steps_get(ball->steps, 0), *groove = sv_steps_get(ball->steps, 1);
    ck_assert_double_eq_tol(reach_at(ball, 0, 0), 10 + 0.25 * ridge->brush.radius, 0.05);
    ck_assert_double_eq_tol(groove->strength, -0.3, 1e-9);
    ck_assert_double_eq_tol(groove->brush.radius, ridge->brush.radius / 1.2, 0.1);
    const SvVec3 middle = g_array_index(groove->stroke, SvVec3, groove->stroke->len / 2);
    ck_assert_double_lt(reach_at(ball, 0, 0.95 * middle.z), 9.6);
    ck_assert(sv_steps_get(ball->steps, 2)->fair);
}
END_TEST

/* See tests/app/probe/pen.c. */
START_TEST(a_ridge_is_as_high_as_the_pen_presses)
{
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    sv_desktop_setenv(desktop, "SELVAGE_TEST_PEN", "1");
    open_ball_on(desktop);
    const SvSpot from = at(desktop, -70, 0), to = at(desktop, 70, 0);
    sv_desktop_keys(desktop, "a");
    stroke(desktop, from, to);

    g_autoptr(SvNode) ball = save_ball(desktop);
    const SvStep *step = sv_steps_get(ball->steps, 0);
    ck_assert_ptr_nonnull(step->pressures);
    const double first = (double)from.x / SV_DESKTOP_WIDTH, last = (double)to.x / SV_DESKTOP_WIDTH;
    ck_assert_double_eq_tol(g_array_index(step->pressures, double, 0), first, 0.02);
    ck_assert_double_eq_tol(g_array_index(step->pressures, double, step->pressures->len - 1), last, 0.02);
    ck_assert_double_eq_tol(reach_at(ball, 0, 0),
                            10 + (first + last) / 2 * step->strength * step->brush.radius, 0.04);
}
END_TEST

START_TEST(a_long_stroke_is_one_even_step)
{
    g_autoptr(SvDesktop) desktop = open_ball();
    const SvSpot end = at(desktop, 60, 60);
    sv_desktop_xdotool(desktop, "mousemove %d %d", end.x, end.y);
    sv_desktop_keys(desktop, "a bracketleft bracketleft bracketleft bracketleft bracketleft");
    sv_desktop_drag(desktop, at(desktop, -60, -40), at(desktop, 60, -40));
    for (int i = 0; i < 3; i++) {
        const SvSpot corner = at(desktop, i % 2 ? 60 : -60, 25 * i);
        sv_desktop_xdotool(desktop, "mousemove %d %d", corner.x, corner.y);
    }
    sv_desktop_release(desktop);

    g_autoptr(SvNode) ball = save_ball(desktop);
    ck_assert_uint_eq(sv_steps_count(ball->steps), 1);
    const GArray *points = sv_steps_get(ball->steps, 0)->stroke;
    ck_assert_uint_gt(points->len, 100);
    for (size_t i = 1; i < points->len; i++)
        ck_assert_double_lt(
            sv_vec3_distance(g_array_index(points, SvVec3, i - 1), g_array_index(points, SvVec3, i)),
            0.6 * sv_steps_get(ball->steps, 0)->brush.radius);
}
END_TEST

static bool is_dark(SvDesktop *desktop, SvSpot spot)
{
    return sv_desktop_pixel(desktop, spot) >> 16 < 130;
}

START_TEST(a_mask_shows_holds_and_is_inverted_and_cleared)
{
    g_autoptr(SvDesktop) desktop = open_ball();
    const SvSpot masked = at(desktop, -6, -6), unmasked = at(desktop, 45, -6);
    sv_desktop_keys(desktop, "shift+m");
    stroke(desktop, at(desktop, 0, -30), at(desktop, 0, 30));
    sv_desktop_keys(desktop, "i");
    stroke(desktop, at(desktop, -60, 0), at(desktop, 60, 0));
    sv_desktop_keys(desktop, "shift+m");
    ck_assert(is_dark(desktop, masked) && !is_dark(desktop, unmasked));
    sv_desktop_click(desktop, "Invert");
    ck_assert(!is_dark(desktop, masked) && is_dark(desktop, unmasked));
    sv_desktop_click(desktop, "Clear");
    ck_assert(!is_dark(desktop, masked) && !is_dark(desktop, unmasked));

    g_autoptr(SvNode) ball = save_ball(desktop);
    ck_assert_uint_eq(sv_steps_count(ball->steps), 4);
    ck_assert_double_eq_tol(reach_at(ball, 0, 0), 10, 0.02);
    ck_assert_double_gt(reach_at(ball, 4, 0), 10.3);
}
END_TEST

START_TEST(drags_on_a_lattice_change_one_step)
{
    g_autoptr(SvDesktop) desktop = open_ball();
    int edge = sv_desktop_find(desktop, "SvCanvas").height / 6; /* of the ball, and so of the lattice */
    sv_desktop_click_at(desktop, at(desktop, 40, 40));
    sv_desktop_keys(desktop, "shift+p");
    sv_desktop_xdotool(desktop, "keydown ctrl");
    stroke(desktop, at(desktop, -edge - 30, edge - 20), at(desktop, edge + 30, edge + 20));
    sv_desktop_xdotool(desktop, "keyup ctrl");
    stroke(desktop, at(desktop, edge, edge), at(desktop, edge, edge * 3 / 2));
    edge = sv_desktop_find(desktop, "SvCanvas").height / 6; /* the timeline has taken some room */
    stroke(desktop, at(desktop, edge, edge * 3 / 2), at(desktop, edge, edge * 2));

    g_autoptr(SvNode) ball = save_ball(desktop);
    ck_assert_uint_eq(sv_steps_count(ball->steps), 1);
    g_autoptr(SvMesh) mesh = sv_replay_mesh(ball, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_bounds(mesh).min.z, -20, 0.4);
    ck_assert_double_eq_tol(sv_mesh_bounds(mesh).max.z, 10, 0.05);
    sv_desktop_keys(desktop, "ctrl+z");
    g_autoptr(SvNode) undone = save_ball(desktop);
    g_autoptr(SvMesh) half = sv_replay_mesh(undone, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_bounds(half).min.z, -15, 0.4);
}
END_TEST

/* Each press comes before the surface that the last one left has been fetched. */
START_TEST(dabs_in_quick_succession_are_all_kept)
{
    g_autoptr(SvDesktop) desktop = open_ball();
    sv_desktop_keys(desktop, "a");
    g_autoptr(GString) commands = g_string_new(NULL);
    for (int i = 0; i < 8; i++) {
        const SvSpot spot = at(desktop, 16 * i - 56, 0);
        g_string_append_printf(commands, "mousemove %d %d mousedown 1 mouseup 1 ", spot.x, spot.y);
    }
    sv_desktop_xdotool(desktop, "%s", g_strchomp(commands->str));
    g_autoptr(SvNode) ball = save_ball(desktop);
    ck_assert_uint_eq(sv_steps_count(ball->steps), 8);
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
    tcase_add_test(tests, a_brush_draws_carves_with_ctrl_and_obeys_its_keys);
    tcase_add_test(tests, a_ridge_is_as_high_as_the_pen_presses);
    tcase_add_test(tests, a_long_stroke_is_one_even_step);
    tcase_add_test(tests, a_mask_shows_holds_and_is_inverted_and_cleared);
    tcase_add_test(tests, drags_on_a_lattice_change_one_step);
    tcase_add_test(tests, dabs_in_quick_succession_are_all_kept);
    return suite;
}
