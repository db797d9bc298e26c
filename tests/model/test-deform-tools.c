#include "geometry/deform/geodesic.h"
#include "geometry/shapes/primitives.h"
#include "model/steps/replay.h"
#include "tests/support/histories.h"
#include "tests/support/kinds.h"
#include "tests/support/suite.h"

static double distance_to(const SvMesh *mesh, SvVec3 point)
{
    const SvMeshPoint spot = sv_mesh_nearest(mesh, mesh->vertices, NULL, point);
    return sv_vec3_distance(sv_mesh_point_position(mesh, mesh->vertices, spot), point);
}

static SvMesh *closed_result(const SvNode *leaf, double time)
{
    SvMesh *mesh = sv_replay_mesh(leaf, time);
    ck_assert(sv_test_is_manifold(mesh));
    return mesh;
}

static SvStep warp_step(SvWarpKind kind, SvVec3 start, double length, double amount)
{
    SvStep step = sv_step_new(SV_STEP_WARP);
    step.warp = (SvWarp){kind, start, 2, length, amount, 0};
    return step;
}

START_TEST(geodesics_follow_great_circles)
{
    g_autoptr(SvMesh) sphere = sv_mesh_new_sphere(1, 64);
    g_autofree double *distances = g_new(double, sphere->vertex_count);
    const size_t source = 64 * 12;
    for (size_t i = 0; i < sphere->vertex_count; i++)
        distances[i] = i == source ? 0 : INFINITY;
    sv_geodesic_spread(sphere, 2, distances);
    for (size_t i = 0; i < sphere->vertex_count; i++) {
        const double exact = acos(fmin(1, sv_vec3_dot(sphere->vertices[i], sphere->vertices[source])));
        if (exact < 1.9)
            ck_assert_double_eq_tol(distances[i], exact, 0.02);
    }
}
END_TEST

/* The falloff (1 - s^2)^3 over a disc has a quarter of the volume of the cylinder around it. */
START_TEST(a_pull_on_a_flat_face_has_the_volume_of_its_falloff)
{
    const double heights[] = {0.5, -3, 40};
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(20, 20, 20));
    sv_test_append_step(leaf, sv_test_magnet(leaf, sv_vec3(1, 2, 10), sv_vec3(0, 0, heights[_i]), 5));
    g_autoptr(SvMesh) mesh = closed_result(leaf, INFINITY);
    ck_assert_double_eq_tol((sv_mesh_volume(mesh) - 8000) / (G_PI * 25 * heights[_i] / 4), 1, 0.01);
    ck_assert_double_lt(distance_to(mesh, sv_vec3(1, 2, 10 + heights[_i])), 0.1);

    g_autoptr(GArray) pieces = sv_replay_pieces(leaf, &(SvPieceParams){.time = INFINITY});
    ck_assert_uint_eq(pieces->len, 2);
}
END_TEST

START_TEST(the_magnet_leaves_a_nearby_sheet_alone)
{
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(40, 40, 0.5));
    sv_test_append_step(leaf, sv_test_magnet(leaf, sv_vec3(13, 0, 0.25), sv_vec3(0, 0, 5), 7));
    g_autoptr(SvMesh) mesh = closed_result(leaf, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_bounds(mesh).max.z, 5.25, 0.05);
    for (int x = 7; x <= 20; x++)
        ck_assert_double_lt(distance_to(mesh, sv_vec3(x, 0, -0.25)), 1e-12);
}
END_TEST

START_TEST(a_mirrored_pull_has_a_twin)
{
    g_autoptr(SvNode) leaf = sv_test_sphere_leaf(10, 32);
    SvStep step = sv_test_magnet(leaf, sv_vec3(8, 0, 6), sv_vec3(4, 1, 3), 4);
    step.brush.symmetry = SV_SYMMETRY_X;
    sv_test_append_step(leaf, step);
    g_autoptr(SvMesh) mesh = closed_result(leaf, INFINITY);
    ck_assert_double_gt(sv_mesh_bounds(mesh).max.x, 11.5);
    for (size_t i = 0; i < mesh->vertex_count; i += 11)
        ck_assert_double_lt(distance_to(mesh, sv_symmetry_direction(SV_SYMMETRY_X, mesh->vertices[i])), 0.08);
}
END_TEST

START_TEST(a_curved_pull_follows_its_arc)
{
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(40, 40, 20));
    SvStep step = sv_test_magnet(leaf, sv_vec3(-8, 0, 10), sv_vec3(16, 0, 0), 3);
    step.curved = true;
    step.brush.core = 0.4;
    sv_test_append_step(leaf, step);
    g_autoptr(SvMesh) half = closed_result(leaf, 0.5), whole = closed_result(leaf, 1);
    ck_assert_double_lt(distance_to(half, sv_vec3(0, 0, 18)), 1e-6);
    ck_assert_int_eq(sv_test_winding(whole, sv_vec3(0, 0, 18)), 1);
    ck_assert_int_eq(sv_test_winding(whole, sv_vec3(0, 0, 12)), 0);
}
END_TEST

START_TEST(refinement_keeps_a_long_pull_smooth)
{
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(20, 20, 20));
    sv_test_append_step(leaf, sv_test_magnet(leaf, sv_vec3(0, 0, 10), sv_vec3(0, 0, 30), 4));
    g_autoptr(SvMesh) mesh = closed_result(leaf, INFINITY);
    for (int i = 0; i < 40; i++) {
        const double share = i / 40.0, height = 10 + 30 * pow(1 - share * share, 3);
        ck_assert_double_lt(distance_to(mesh, sv_vec3(4 * share * cos(i), 4 * share * sin(i), height)), 0.04);
    }
}
END_TEST

START_TEST(refinement_keeps_the_shape_of_earlier_steps)
{
    g_autoptr(SvNode) leaf = sv_test_sphere_leaf(10, 16);
    sv_test_append_step(leaf, sv_test_magnet(leaf, sv_vec3(10, 0, 0), sv_vec3(5, 0, 2), 8));
    g_autoptr(SvMesh) before = closed_result(leaf, 1);
    sv_test_append_step(leaf, sv_test_magnet(leaf, sv_vec3(15, 0, 2), sv_vec3(0, 4, 0), 1.5));
    g_autoptr(SvMesh) begun = closed_result(leaf, 1 + 1e-10);
    ck_assert_uint_gt(begun->triangle_count, before->triangle_count);
    ck_assert_double_eq_tol(sv_mesh_volume(begun), sv_mesh_volume(before), 1e-7);
    for (size_t i = before->vertex_count; i < begun->vertex_count; i += 5)
        ck_assert_double_lt(distance_to(before, begun->vertices[i]), 1e-8);
}
END_TEST

START_TEST(later_steps_follow_an_edit)
{
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(20, 20, 20));
    SvStep first = sv_test_magnet(leaf, sv_vec3(0, 0, 10), sv_vec3(0, 0, 6), 8);
    first.brush.core = 0.5;
    sv_test_append_step(leaf, first);
    sv_test_append_step(leaf, sv_test_magnet(leaf, sv_vec3(0, 0, 16), sv_vec3(0, 0, 3), 2));
    g_autoptr(SvMesh) original = closed_result(leaf, INFINITY);
    ck_assert_double_lt(distance_to(original, sv_vec3(0, 0, 19)), 0.05);

    first.offset = sv_vec3(4, 0, 10);
    sv_node_replace_step(leaf, 0, &first);
    g_autoptr(SvMesh) changed = closed_result(leaf, INFINITY);
    ck_assert_double_lt(distance_to(changed, sv_vec3(4, 0, 23)), 0.05);

    sv_node_remove_step(leaf, 0);
    g_autoptr(SvMesh) alone = closed_result(leaf, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_bounds(alone).max.z, 13, 0.05);
}
END_TEST

START_TEST(the_shape_at_a_time_does_not_depend_on_the_way_there)
{
    g_autoptr(SvNode) leaf = sv_test_sphere_leaf(10, 16);
    SvStep steps[3];
    for (int i = 0; i < 3; i++) {
        steps[i] = sv_test_magnet(leaf, sv_vec3(10, 2 * i, i), sv_vec3(3, i, -2), 6 - i);
        sv_test_append_step(leaf, steps[i]);
    }
    const double times[] = {2.5, 0.25, 3, 1.5, 1, 2.75};
    for (size_t i = 0; i < G_N_ELEMENTS(times); i++) {
        g_autoptr(SvNode) fresh = sv_test_sphere_leaf(10, 16);
        fresh->steps = sv_steps_new(steps, G_N_ELEMENTS(steps));
        g_autoptr(SvMesh) scrubbed = sv_replay_mesh(leaf, times[i]), direct = sv_replay_mesh(fresh, times[i]);
        ck_assert_uint_eq(scrubbed->vertex_count, direct->vertex_count);
        ck_assert_mem_eq(scrubbed->vertices, direct->vertices, direct->vertex_count * sizeof(SvVec3));
    }
}
END_TEST

START_TEST(a_drag_remakes_only_its_own_surface)
{
    g_autoptr(SvNode) leaf = sv_test_sphere_leaf(10, 32);
    sv_test_append_step(leaf, sv_test_magnet(leaf, sv_vec3(0, 10, 0), sv_vec3(0, 3, 0), 3));
    SvStep live = sv_test_magnet(leaf, sv_vec3(10, 0, 0), sv_vec3(1, 0, 0), 3);
    sv_test_append_step(leaf, live);
    const SvPieceParams end = {.time = INFINITY};
    g_autoptr(GArray) first = sv_replay_pieces(leaf, &end);
    live.offset.x = 2;
    sv_node_replace_step(leaf, 1, &live);
    g_autoptr(GArray) second = sv_replay_pieces(leaf, &end);
    ck_assert_uint_eq(first->len, 2);
    for (size_t i = 0; i < 2; i++)
        ck_assert((g_array_index(first, SvPiece, i).surface == g_array_index(second, SvPiece, i).surface) ==
                  (i == 0));
}
END_TEST

START_TEST(normals_follow_the_moved_surface)
{
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(20, 20, 20));
    sv_test_append_step(leaf, sv_test_magnet(leaf, sv_vec3(0, 0, 10), sv_vec3(0, 0, 4), 6));
    for (int x = 0; x < 9; x++) {
        const double left = fmax(0, 1 - x * x / 36.0), slope = 4 * 3 * left * left * 2 * x / 36;
        SvAnchor anchor;
        ck_assert(sv_replay_anchor(leaf, 1, sv_vec3(x, 0, 10 + 4 * left * left * left), &anchor));
        ck_assert_double_lt(sv_vec3_distance(anchor.normal, sv_vec3_unit(sv_vec3(slope, 0, 1))), 0.08);
    }
}
END_TEST

START_TEST(smoothing_rounds_an_edge_under_the_stroke_only)
{
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(20, 20, 20));
    g_auto(SvStep) step = sv_step_new(SV_STEP_SMOOTH);
    step.brush.radius = 3;
    step.passes = 12;
    step.stroke = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    for (int x = -3; x <= 3; x++)
        g_array_append_vals(step.stroke, &(SvVec3){{x, 10, 10}}, 1);
    sv_test_append_step(leaf, step);
    g_autoptr(SvMesh) mesh = closed_result(leaf, INFINITY);
    for (int x = -3; x <= 3; x++)
        ck_assert_double_gt(distance_to(mesh, sv_vec3(x, 10, 10)), 0.2);
    ck_assert_double_lt(distance_to(mesh, sv_vec3(7, 10, 10)), 1e-12);
    ck_assert_double_lt(sv_mesh_volume(mesh), 8000);
}
END_TEST

START_TEST(the_magnet_can_smooth_its_tip)
{
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(20, 20, 20));
    SvStep step = sv_test_magnet(leaf, sv_vec3(0, 0, 10), sv_vec3(0, 0, 10), 4);
    step.passes = 6;
    sv_test_append_step(leaf, step);
    g_autoptr(SvMesh) mesh = closed_result(leaf, INFINITY);
    ck_assert_double_lt(sv_mesh_bounds(mesh).max.z, 19.9);
    ck_assert_double_gt(sv_mesh_bounds(mesh).max.z, 15);
}
END_TEST

START_TEST(a_twist_turns_each_section_and_keeps_the_volume)
{
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(8, 4, 20));
    sv_test_append_step(leaf, warp_step(SV_WARP_TWIST, sv_vec3(0, 0, -5), 10, 180));
    g_autoptr(SvMesh) mesh = closed_result(leaf, 0.5);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), 640, 3);
    for (int z = -10; z <= 10; z++) {
        const double angle = G_PI / 2 * CLAMP((z + 5) / 10.0, 0, 1);
        const SvVec3 corner = sv_vec3(4 * cos(angle) - 2 * sin(angle), 4 * sin(angle) + 2 * cos(angle), z);
        ck_assert_double_lt(distance_to(mesh, corner), 0.01);
    }
}
END_TEST

START_TEST(a_bend_makes_a_ring_that_fuses)
{
    const double sign = _i == 0 ? 1 : -1, radius = 70 / (400 * G_PI / 180);
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(4, 4, 70));
    sv_test_append_step(leaf, warp_step(SV_WARP_BEND, sv_vec3(0, 0, -35 * sign), 70 * sign, 400));
    g_autoptr(SvMesh) mesh = closed_result(leaf, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), 16 * 70, 2);
    g_autoptr(SvCaster) caster = sv_test_leaf_caster(leaf, INFINITY);
    for (int degrees = 5; degrees < 360; degrees += 10) {
        const SvVec3 centre = sv_vec3(radius, 0.1, -35 * sign);
        const SvVec3 outward = sv_vec3(-sv_cos_degrees(degrees), 0, sign * sv_sin_degrees(degrees));
        ck_assert(sv_caster_contains(caster, sv_vec3_add_scaled(centre, outward, radius + 1.9)));
        ck_assert(!sv_caster_contains(caster, sv_vec3_add_scaled(centre, outward, radius + 2.1)));
    }
}
END_TEST

START_TEST(a_taper_makes_a_frustum)
{
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(6, 6, 12));
    sv_test_append_step(leaf, warp_step(SV_WARP_TAPER, sv_vec3(0, 0, -6), 12, 0.5));
    g_autoptr(SvMesh) mesh = closed_result(leaf, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), 12 * (36 + 18 + 9) / 3.0, 1e-9);

    /* Its sides are shaded flat, down to the edge that did not move. */
    SvAnchor foot;
    ck_assert(sv_replay_anchor(leaf, 1, sv_vec3(3, 0.1, -5.95), &foot));
    ck_assert_double_lt(sv_vec3_distance(foot.normal, sv_vec3_unit(sv_vec3(12, 0, 1.5))), 0.005);
}
END_TEST

START_TEST(a_morph_turns_a_flat_face_as_a_whole)
{
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(10, 10, 10));
    g_auto(SvStep) step = sv_step_new(SV_STEP_MORPH);
    step.target = sv_mesh_copy(leaf->mesh);
    for (size_t i = 0; i < step.target->vertex_count; i++)
        step.target->vertices[i].z +=
            step.target->vertices[i].z > 0 && step.target->vertices[i].x > 0 ? 2 : 0;
    sv_test_append_step(leaf, step);
    SvAnchor low;
    ck_assert(sv_replay_anchor(leaf, 1, sv_vec3(-4.5, 0, 5.2), &low));
    ck_assert_double_lt(sv_vec3_distance(low.normal, sv_vec3_unit(sv_vec3(-2, 0, 10))), 0.005);
}
END_TEST

START_TEST(a_morph_reaches_its_target_after_any_refinement)
{
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(10, 10, 10));
    sv_test_append_step(leaf, sv_test_magnet(leaf, sv_vec3(0, 0, 5), sv_vec3(0, 0, 4), 3));
    g_auto(SvStep) step = sv_step_new(SV_STEP_MORPH);
    step.target = sv_mesh_new_box(sv_vec3(3, 4, 5), false);
    sv_test_append_step(leaf, step);
    g_autoptr(SvMesh) mesh = closed_result(leaf, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), 60, 1e-9);
}
END_TEST

START_TEST(random_gestures_keep_the_surface_closed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvNode) leaf = sv_node_new(sv_test_kind(SV_FAMILY_PRIMITIVE, _i));
    leaf->shape.sides = leaf->shape.second_sides = 9;
    sv_node_tessellate(leaf);
    const SvBounds offsets = {sv_vec3(-6, -6, -6), sv_vec3(6, 6, 6)};
    for (int i = 0; i < 4; i++) {
        SvStep step =
            sv_test_magnet(leaf, sv_test_random_point(random, sv_mesh_bounds(leaf->mesh)),
                           sv_test_random_point(random, offsets), g_rand_double_range(random, 0.1, 15));
        step.curved = g_rand_boolean(random);
        step.brush.symmetry = (SvSymmetry)g_rand_int_range(random, 0, SV_SYMMETRY_COUNT);
        step.brush.refine = i != 1;
        sv_test_append_step(leaf, step);
    }
    sv_test_append_step(leaf, warp_step(SV_WARP_BEND, sv_vec3(0, 0, 1), 5, 40));
    g_autoptr(SvMesh) mesh = closed_result(leaf, INFINITY);
    ck_assert(isfinite(sv_mesh_volume(mesh)));
}
END_TEST

START_TEST(steps_are_timed_and_eased)
{
    SvStep steps[3] = {sv_step_new(SV_STEP_PAUSE), sv_step_new(SV_STEP_PAUSE), sv_step_new(SV_STEP_PAUSE)};
    steps[0].seconds = 0.1;
    steps[1].seconds = 0.2;
    steps[2].easing = SV_EASING_IN;
    g_autoptr(SvSteps) history = sv_steps_new(steps, 3);
    ck_assert_uint_eq(sv_steps_moment(history, 0.3).finished, 2);
    ck_assert_double_eq(sv_steps_fraction(history, 2, 0.3), 0);
    ck_assert_double_eq_tol(sv_steps_fraction(history, 2, 0.8), 0.25, 1e-12);
    ck_assert_uint_eq(sv_steps_insertion_index(history, 0), 0);
    ck_assert_uint_eq(sv_steps_insertion_index(history, 0.15), 2);
    ck_assert_uint_eq(sv_steps_insertion_index(history, INFINITY), 3);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("deform-tools", &tests);
    tcase_add_test(tests, geodesics_follow_great_circles);
    tcase_add_loop_test(tests, a_pull_on_a_flat_face_has_the_volume_of_its_falloff, 0, 3);
    tcase_add_test(tests, the_magnet_leaves_a_nearby_sheet_alone);
    tcase_add_test(tests, a_mirrored_pull_has_a_twin);
    tcase_add_test(tests, a_curved_pull_follows_its_arc);
    tcase_add_test(tests, refinement_keeps_a_long_pull_smooth);
    tcase_add_test(tests, refinement_keeps_the_shape_of_earlier_steps);
    tcase_add_test(tests, later_steps_follow_an_edit);
    tcase_add_test(tests, the_shape_at_a_time_does_not_depend_on_the_way_there);
    tcase_add_test(tests, a_drag_remakes_only_its_own_surface);
    tcase_add_test(tests, normals_follow_the_moved_surface);
    tcase_add_test(tests, smoothing_rounds_an_edge_under_the_stroke_only);
    tcase_add_test(tests, the_magnet_can_smooth_its_tip);
    tcase_add_test(tests, a_twist_turns_each_section_and_keeps_the_volume);
    tcase_add_loop_test(tests, a_bend_makes_a_ring_that_fuses, 0, 2);
    tcase_add_test(tests, a_taper_makes_a_frustum);
    tcase_add_test(tests, a_morph_turns_a_flat_face_as_a_whole);
    tcase_add_test(tests, a_morph_reaches_its_target_after_any_refinement);
    tcase_add_loop_test(tests, random_gestures_keep_the_surface_closed, 0,
                        sv_test_count_kinds(SV_FAMILY_PRIMITIVE));
    tcase_add_test(tests, steps_are_timed_and_eased);
    return suite;
}
