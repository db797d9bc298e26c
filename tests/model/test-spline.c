#include "geometry/shapes/loop.h"
#include "geometry/shapes/nurbs.h"
#include "model/spline.h"
#include "model/steps/replay.h"
#include "tests/support/histories.h"
#include "tests/support/kinds.h"
#include "tests/support/suite.h"

static size_t triangles_at(const SvNode *leaf, double pixel_size)
{
    g_autoptr(GArray) pieces = sv_replay_pieces(leaf, &(SvPieceParams){.pixel_size = pixel_size});
    return g_array_index(pieces, SvPiece, 0).surface->triangle_count;
}

START_TEST(every_level_is_closed_and_has_its_genus)
{
    g_autoptr(SvNode) leaf = sv_spline_new(sv_test_kind(SV_FAMILY_SPLINE, _i));
    g_auto(SvControls) controls = sv_spline_controls(leaf, 0);
    for (int level = 0; level <= 3; level++) {
        g_autoptr(SvMesh) mesh = sv_spline_tessellate(leaf, &controls, level);
        ck_assert(sv_test_is_manifold(mesh));
        ck_assert_double_gt(sv_mesh_volume(mesh), 0);
        ck_assert_int_eq(mesh->vertex_count - mesh->triangle_count / 2,
                         sv_test_kind(SV_FAMILY_SPLINE, _i) == SV_NODE_NURBS_TORUS ? 0 : 2);
    }
    ck_assert_uint_gt(triangles_at(leaf, 0.01), 8 * triangles_at(leaf, 1));
    leaf->shape.level = 2;
    ck_assert_uint_eq(triangles_at(leaf, 0.01), triangles_at(leaf, 1));
}
END_TEST

START_TEST(new_nurbs_leaves_are_round)
{
    g_autoptr(SvNode) sphere = sv_spline_new(SV_NODE_NURBS_SPHERE),
                      torus = sv_spline_new(SV_NODE_NURBS_TORUS);
    g_autoptr(SvMesh) ball = sv_replay_mesh(sphere, 0), ring = sv_replay_mesh(torus, 0);
    for (size_t i = 0; i < ball->vertex_count; i++)
        ck_assert_double_eq_tol(sv_vec3_length(ball->vertices[i]), 10, 0.05);
    for (size_t i = 0; i < ring->vertex_count; i++) {
        const SvVec3 p = ring->vertices[i];
        ck_assert_double_eq_tol(hypot(hypot(p.x, p.y) - 12, p.z), 4, 0.15);
    }
}
END_TEST

/* At a knot the uniform cubic basis is 1, 4, 1 over 6. */
START_TEST(a_weighted_point_follows_the_rational_formula)
{
    g_autoptr(SvMesh) points = sv_nurbs_torus_points(12, 4, 5, 4);
    double weights[20], total = 0;
    for (int i = 0; i < 20; i++)
        weights[i] = 1 + i % 3;
    SvVec3 sum = {{0}};
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++) {
            const double share = (row == 1 ? 4 : 1) * (column == 1 ? 4 : 1) * weights[5 * row + column];
            sum = sv_vec3_add_scaled(sum, points->vertices[5 * row + column], share);
            total += share;
        }
    g_autoptr(SvMesh) mesh = sv_mesh_new_nurbs(&(SvNurbs){points->vertices, weights, 5, 4, true}, 2);
    ck_assert_double_lt(sv_vec3_distance(mesh->vertices[0], sv_vec3_scale(sum, 1 / total)), 1e-12);
}
END_TEST

/* A vertex is on the limit surface only if further subdivision leaves it where it is. */
START_TEST(loop_vertices_lie_on_the_limit_surface)
{
    g_autoptr(SvNode) leaf = sv_spline_new(SV_NODE_SUBDIVISION);
    g_autoptr(SvMesh) coarse = sv_mesh_new_loop(leaf->mesh, 1), fine = sv_mesh_new_loop(leaf->mesh, 3);
    for (size_t i = 0; i < coarse->vertex_count; i++)
        ck_assert_double_lt(sv_vec3_distance(coarse->vertices[i], fine->vertices[i]), 1e-12);

    /* A corner has six neighbours, which sum to twice its position; they weigh a half together. */
    ck_assert_double_eq_tol(fine->vertices[7].x, 10 * (0.5 + 0.5 * 2 / 6), 1e-12);
}
END_TEST

START_TEST(a_control_step_ends_on_the_moved_spline)
{
    g_autoptr(SvNode) leaf = sv_spline_new(sv_test_kind(SV_FAMILY_SPLINE, _i));
    leaf->shape.level = 2;
    SvStep step = sv_step_new(SV_STEP_CONTROL);
    step.point = 1;
    step.offset = sv_vec3(9, 2, 5);
    step.brush.symmetry = SV_SYMMETRY_X;
    sv_test_append_step(leaf, step);
    g_autoptr(SvMesh) played = sv_replay_mesh(leaf, INFINITY);

    g_autoptr(SvNode) moved = sv_spline_new(sv_test_kind(SV_FAMILY_SPLINE, _i));
    moved->shape.level = 2;
    for (size_t i = 0; i < moved->mesh->vertex_count; i++) {
        SvVec3 *point = &moved->mesh->vertices[i];
        if (sv_vec3_equal(sv_vec3(fabs(point->x), point->y, point->z), leaf->mesh->vertices[1]))
            *point = sv_vec3_add(*point, sv_vec3(copysign(9, point->x), 2, 5));
    }
    g_autoptr(SvMesh) expected = sv_replay_mesh(moved, 0);
    ck_assert_uint_eq(played->vertex_count, expected->vertex_count);
    for (size_t i = 0; i < played->vertex_count; i++)
        ck_assert_double_lt(sv_vec3_distance(played->vertices[i], expected->vertices[i]), 1e-12);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("spline", &tests);
    tcase_add_loop_test(tests, every_level_is_closed_and_has_its_genus, 0,
                        sv_test_count_kinds(SV_FAMILY_SPLINE));
    tcase_add_test(tests, new_nurbs_leaves_are_round);
    tcase_add_test(tests, a_weighted_point_follows_the_rational_formula);
    tcase_add_test(tests, loop_vertices_lie_on_the_limit_surface);
    tcase_add_loop_test(tests, a_control_step_ends_on_the_moved_spline, 0,
                        sv_test_count_kinds(SV_FAMILY_SPLINE));
    return suite;
}
