#include "evaluation/evaluation.h"
#include "interaction/navigation.h"
#include "interaction/pace.h"
#include "tests/support/random-tree.h"
#include "tests/support/suite.h"

enum {
    WIDTH = 640,
    HEIGHT = 480,
};

static const SvViewpoint viewpoints[] = {
    {{{80, -120, 70}}, {{5, 3, 2}}, 30, 0},
    {{{80, -120, 70}}, {{5, 3, 2}}, 30, 90},
    {{{5, 3, 150}}, {{5, 3, 2}}, 30, 0},
};

static const SvVec3 landmark = {{17, -9, 12}};

static SvVec3 see(const SvViewpoint *viewpoint, SvVec3 point)
{
    const SvCamera camera = sv_camera_new(viewpoint, WIDTH, HEIGHT, sv_bounds_empty());
    SvVec3 seen;
    ck_assert(sv_camera_project(&camera, point, &seen));
    return seen;
}

static void check_same_place(const SvViewpoint *a, const SvViewpoint *b, SvVec3 point)
{
    ck_assert_double_eq_tol(see(a, point).x, see(b, point).x, 1e-6);
    ck_assert_double_eq_tol(see(a, point).y, see(b, point).y, 1e-6);
}

START_TEST(the_pivot_of_an_orbit_stays_under_the_pointer)
{
    const SvViewpoint *start = &viewpoints[_i];
    for (int upward = -200; upward <= 200; upward += 50) {
        const SvViewpoint turned = sv_viewpoint_orbit(start, landmark, 130, upward);
        check_same_place(start, &turned, landmark);
        ck_assert_double_gt(sv_vec3_distance(turned.target, start->target), 1);
    }
}
END_TEST

START_TEST(a_quarter_orbit_goes_from_the_front_to_the_right)
{
    const SvViewpoint front = {.eye = sv_vec3(0, -10, 0), .fov = 30};
    const SvViewpoint turned = sv_viewpoint_orbit(&front, front.target, 90, 30);
    ck_assert_double_lt(sv_vec3_distance(turned.eye, sv_vec3(5 * sqrt(3), 0, 5)), 1e-12);
}
END_TEST

START_TEST(a_zoom_keeps_its_anchor_and_scales_about_it)
{
    const SvViewpoint *start = &viewpoints[_i];
    const SvViewpoint zoomed = sv_viewpoint_zoom(start, landmark, 0.25);
    check_same_place(start, &zoomed, landmark);
    const SvVec3 aside = sv_vec3_add(landmark, sv_camera_new(start, WIDTH, HEIGHT, sv_bounds_empty()).right);
    ck_assert_double_eq_tol(see(&zoomed, aside).x - see(&zoomed, landmark).x,
                            4 * (see(start, aside).x - see(start, landmark).x), 1e-6);
}
END_TEST

START_TEST(endless_zooming_leaves_a_usable_view)
{
    for (int way = 0; way < 2; way++) {
        SvViewpoint viewpoint = viewpoints[_i];
        for (int i = 0; i < 3000; i++)
            viewpoint = sv_viewpoint_zoom(&viewpoint, landmark, way ? 2 : 0.5);
        ck_assert(sv_vec3_is_finite(viewpoint.eye));
        ck_assert_double_eq_tol(see(&viewpoint, landmark).x, see(&viewpoints[_i], landmark).x, 1);
    }
}
END_TEST

START_TEST(a_change_of_projection_keeps_the_size_at_the_target)
{
    const SvViewpoint *start = &viewpoints[_i];
    const SvViewpoint other = sv_viewpoint_with_projection(start, start->ortho_height == 0);
    ck_assert((other.ortho_height > 0) != (start->ortho_height > 0));
    check_same_place(
        start, &other,
        sv_vec3_add_scaled(start->target, sv_camera_new(start, WIDTH, HEIGHT, sv_bounds_empty()).up, 9));
}
END_TEST

START_TEST(an_orthographic_eye_backs_out_of_the_solid)
{
    const SvBounds bounds = {sv_vec3(-500, -500, -500), sv_vec3(500, 500, 500)};
    const SvViewpoint clear = sv_viewpoint_clear_of(&viewpoints[1], bounds);
    check_same_place(&viewpoints[1], &clear, landmark);
    for (int corner = 0; corner < 8; corner++)
        ck_assert_double_gt(see(&clear, sv_bounds_corner(bounds, corner)).z, 0);
}
END_TEST

START_TEST(a_glide_swings_the_short_way_round)
{
    const SvViewpoint from = {.eye = sv_vec3(3, 4, 0), .fov = 30}, to = {.eye = sv_vec3(-3, 4, 0), .fov = 30};
    ck_assert_double_lt(sv_vec3_distance(sv_viewpoint_mix(&from, &to, 0).eye, from.eye), 1e-12);
    ck_assert_double_lt(sv_vec3_distance(sv_viewpoint_mix(&from, &to, 0.5).eye, sv_vec3(0, 5, 0)), 1e-12);
}
END_TEST

START_TEST(a_fitted_solid_fills_the_picture_within_its_margin)
{
    g_autoptr(SvDocument) document = sv_document_new();
    const SvBounds box = {sv_vec3(300, 20, -5), sv_vec3(340, 50, 5)};
    sv_node_append(document->root, sv_test_box(box.min, sv_bounds_size(box)));
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    const SvViewpoint fitted = sv_viewpoint_show(&viewpoints[_i], scene, NULL, WIDTH, HEIGHT);
    SvBounds seen = sv_bounds_empty();
    for (int corner = 0; corner < 8; corner++)
        seen = sv_bounds_add(seen, see(&fitted, sv_bounds_corner(box, corner)));
    ck_assert(seen.min.x > 30 && seen.min.y > 30 && seen.max.x < WIDTH - 30 && seen.max.y < HEIGHT - 30);
    ck_assert_double_gt(MAX(sv_bounds_size(seen).x / WIDTH, sv_bounds_size(seen).y / HEIGHT), 0.65);
}
END_TEST

/* `cost` is the milliseconds of a picture at scale 1. */
static double settle(SvPace *pace, double cost)
{
    for (int frame = 0; frame < 10; frame++) {
        const double scale = sv_pace_scale(pace, 2);
        sv_pace_record(pace, scale, cost * scale * scale);
    }
    return sv_pace_scale(pace, 2);
}

START_TEST(resolution_falls_for_a_slow_model_and_returns)
{
    SvPace pace = {0};
    ck_assert_double_eq(settle(&pace, 5), 2);
    ck_assert_double_eq(settle(&pace, 160), 0.5);
    ck_assert_double_eq(settle(&pace, 1e5), 0.375);
    ck_assert_double_eq(settle(&pace, 30), 1);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("navigation", &tests);
    const int count = G_N_ELEMENTS(viewpoints);
    tcase_add_loop_test(tests, the_pivot_of_an_orbit_stays_under_the_pointer, 0, count);
    tcase_add_test(tests, a_quarter_orbit_goes_from_the_front_to_the_right);
    tcase_add_loop_test(tests, a_zoom_keeps_its_anchor_and_scales_about_it, 0, count);
    tcase_add_loop_test(tests, endless_zooming_leaves_a_usable_view, 0, count);
    tcase_add_loop_test(tests, a_change_of_projection_keeps_the_size_at_the_target, 0, count);
    tcase_add_test(tests, an_orthographic_eye_backs_out_of_the_solid);
    tcase_add_test(tests, a_glide_swings_the_short_way_round);
    tcase_add_loop_test(tests, a_fitted_solid_fills_the_picture_within_its_margin, 0, count);
    tcase_add_test(tests, resolution_falls_for_a_slow_model_and_returns);
    return suite;
}
