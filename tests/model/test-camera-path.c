#include "model/camera-path.h"
#include "tests/support/suite.h"

static const SvVec3 middle = {{3, 4, 5}};

static SvViewpoint shot(double around, double upward, double range)
{
    const double a = around * G_PI / 180, u = upward * G_PI / 180;
    const SvVec3 back = sv_vec3(sin(a) * cos(u), -cos(a) * cos(u), sin(u));
    return (SvViewpoint){sv_vec3_add_scaled(middle, back, range), middle, 30, 0};
}

static void add_key(SvTrack **track, double time, SvViewpoint viewpoint)
{
    g_autoptr(SvTrack) old = *track;
    *track = sv_camera_path_with_key(old, time, &viewpoint);
}

/* A key each second. */
static SvTrack *new_path(const SvViewpoint *shots, size_t count)
{
    SvTrack *track = NULL;
    for (size_t i = 0; i < count; i++)
        add_key(&track, (double)i, shots[i]);
    return track;
}

static void check_shot(const SvTrack *track, double time, SvViewpoint expected)
{
    const SvViewpoint found = sv_camera_path_sample(track, time);
    ck_assert_double_lt(sv_vec3_distance(found.eye, expected.eye), 1e-9);
    ck_assert_double_lt(sv_vec3_distance(found.target, expected.target), 1e-9);
    ck_assert_double_eq_tol(found.fov, expected.fov, 1e-9);
    ck_assert_double_eq_tol(found.ortho_height, expected.ortho_height, 1e-9);
}

START_TEST(two_keys_make_a_spiral_under_each_easing)
{
    g_autoptr(SvTrack) track = new_path((SvViewpoint[]){shot(150, 10, 100), shot(-110, 50, 25)}, 2);
    track->keys[1].easing = (SvEasing)_i;
    for (int i = 0; i <= 16; i++) {
        const double share = sv_easing_apply((SvEasing)_i, i / 16.0);
        check_shot(track, i / 16.0, shot(150 + 100 * share, 10 + 40 * share, 100 * pow(0.25, share)));
    }
}
END_TEST

START_TEST(half_turns_go_on_the_way_that_the_camera_was_turning)
{
    g_autoptr(SvTrack) round = new_path((SvViewpoint[]){shot(0, 0, 50), shot(180, 0, 50), shot(0, 0, 50)}, 3);
    for (int i = 0; i <= 16; i++)
        check_shot(round, i / 8.0, shot(180 * i / 8.0, 0, 50));

    g_autoptr(SvTrack) back = new_path((SvViewpoint[]){shot(90, 0, 50), shot(0, 0, 50), shot(180, 0, 50)}, 3);
    ck_assert_double_lt(sv_camera_path_sample(back, 1.5).eye.x, middle.x - 40);
}
END_TEST

START_TEST(a_key_that_divides_whole_turns_leaves_the_path_alone)
{
    g_autoptr(SvTrack) track = new_path((SvViewpoint[]){shot(0, 20, 50), shot(30, 20, 50)}, 2);
    track->keys[1].turns = -3;
    for (int round = 0; round < 3; round++) {
        for (int i = 0; i <= 16; i++)
            check_shot(track, i / 16.0, shot((30 - 1080) * i / 16.0, 20, 50));
        add_key(&track, 0.6, sv_camera_path_sample(track, 0.6));
    }
    ck_assert_uint_eq(track->key_count, 3);
}
END_TEST

START_TEST(straight_keys_mix_their_numbers)
{
    g_autoptr(SvTrack) track = new_path((SvViewpoint[]){shot(0, 0, 50), shot(180, 0, 30)}, 2);
    track->keys[1].path = SV_PATH_STRAIGHT;
    add_key(&track, 2, shot(90, 0, 50));
    check_shot(track, 0.5, shot(0, 0, 10));
}
END_TEST

START_TEST(the_camera_rests_between_equal_keys)
{
    g_autoptr(SvTrack) track =
        new_path((SvViewpoint[]){shot(0, 0, 90), shot(70, 30, 50), shot(70, 30, 50), shot(140, 60, 10)}, 4);
    for (int i = 0; i <= 8; i++)
        check_shot(track, 1 + i / 8.0, shot(70, 30, 50));
}
END_TEST

/* The picture turns over when the eye crosses the vertical. */
START_TEST(the_eye_reaches_a_pole_but_never_crosses_it)
{
    SvViewpoint top = shot(0, 0, 50);
    top.eye = sv_vec3_add(middle, sv_vec3(0, 0, 50));
    g_autoptr(SvTrack) track = new_path((SvViewpoint[]){shot(-60, 0, 50), top, shot(60, 89, 50)}, 3);
    double last = -60;
    for (int i = 1; i <= 2000; i++) {
        const SvViewpoint viewpoint = sv_camera_path_sample(track, i / 1000.0);
        const double around = sv_viewpoint_bearing(&viewpoint).around;
        ck_assert_double_eq_tol(around - last, 0.06, 1e-6);
        last = around;
    }
}
END_TEST

START_TEST(a_lens_zooms_with_the_eye_still)
{
    SvViewpoint wide = shot(20, 20, 50), narrow = wide;
    wide.fov = 90;
    narrow.fov = 2 * atan(0.25) * 180 / G_PI;
    g_autoptr(SvTrack) track = new_path((SvViewpoint[]){wide, narrow}, 2);
    wide.fov = 2 * atan(0.5) * 180 / G_PI;
    check_shot(track, 0.5, wide);
}
END_TEST

START_TEST(the_target_keeps_its_size_as_the_projection_changes)
{
    SvViewpoint deep = shot(20, 20, 50), flat = deep, closer = deep;
    flat.ortho_height = sv_viewpoint_height(&deep);
    closer.ortho_height = flat.ortho_height / 4;
    g_autoptr(SvTrack) track = new_path((SvViewpoint[]){deep, flat, closer}, 3);
    double fov = deep.fov;
    for (int i = 1; i < 100; i++) {
        const SvViewpoint viewpoint = sv_camera_path_sample(track, i / 100.0);
        ck_assert_double_eq_tol(sv_viewpoint_height(&viewpoint), flat.ortho_height, 1e-9);
        ck_assert(viewpoint.ortho_height == 0 && viewpoint.fov <= fov && viewpoint.fov > fov - 1);
        fov = viewpoint.fov;
    }
    ck_assert_double_lt(fov, 0.05);
    ck_assert_double_gt(sv_camera_path_sample(track, 1.5).ortho_height, closer.ortho_height);
}
END_TEST

static SvVec3 velocity(SvVec3 from, SvVec3 to, double seconds)
{
    return sv_vec3_scale(sv_vec3_sub(to, from), 1 / seconds);
}

START_TEST(random_paths_pass_their_keys_with_no_jump_in_velocity)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)_i);
    g_autoptr(SvTrack) track = NULL;
    double time = 0;
    for (int i = 0; i < 12; i++) {
        SvViewpoint viewpoint =
            shot(g_rand_double_range(random, -180, 180), g_rand_double_range(random, -89, 89),
                 g_rand_double_range(random, 20, 200));
        viewpoint.target.at[i % 3] += g_rand_double_range(random, -9, 9);
        viewpoint.fov = g_rand_double_range(random, 10, 100);
        time += g_rand_double_range(random, 0.3, 3);
        add_key(&track, time, viewpoint);
        track->keys[i].easing =
            i % 3 ? SV_EASING_LINEAR : (SvEasing)g_rand_int_range(random, 0, SV_EASING_COUNT);
        track->keys[i].turns = i % 5 ? 0 : g_rand_int_range(random, -1, 2);
    }
    const double moment = 1e-7;
    for (size_t i = 1; i + 1 < track->key_count; i++) {
        const SvViewpoint at = sv_viewpoint_from_values(track->keys[i].values);
        const SvViewpoint before = sv_camera_path_sample(track, track->keys[i].time - moment);
        const SvViewpoint after = sv_camera_path_sample(track, track->keys[i].time + moment);
        check_shot(track, track->keys[i].time, at);
        ck_assert_double_lt(
            sv_vec3_distance(velocity(before.eye, at.eye, moment), velocity(at.eye, after.eye, moment)),
            0.02);
        ck_assert_double_lt(sv_vec3_distance(velocity(before.target, at.target, moment),
                                             velocity(at.target, after.target, moment)),
                            0.02);
        ck_assert_double_eq_tol((at.fov - before.fov) / moment, (after.fov - at.fov) / moment, 0.02);
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("camera-path", &tests);
    tcase_add_loop_test(tests, two_keys_make_a_spiral_under_each_easing, 0, SV_EASING_COUNT);
    tcase_add_test(tests, half_turns_go_on_the_way_that_the_camera_was_turning);
    tcase_add_test(tests, a_key_that_divides_whole_turns_leaves_the_path_alone);
    tcase_add_test(tests, straight_keys_mix_their_numbers);
    tcase_add_test(tests, the_camera_rests_between_equal_keys);
    tcase_add_test(tests, the_eye_reaches_a_pole_but_never_crosses_it);
    tcase_add_test(tests, a_lens_zooms_with_the_eye_still);
    tcase_add_test(tests, the_target_keeps_its_size_as_the_projection_changes);
    tcase_add_loop_test(tests, random_paths_pass_their_keys_with_no_jump_in_velocity, 0, 20);
    return suite;
}
