#include "geometry/planar/triangulate.h"
#include "tests/support/suite.h"

/* Checks that the triangles' boundary is the outlines, and returns their unsigned area. */
static double checked_cover(const SvOutlines *outlines)
{
    size_t total = 0;
    for (size_t loop = 0; loop < outlines->count; loop++)
        total += outlines->sizes[loop];
    g_autofree int *balance = g_new0(int, total *total);
    for (size_t loop = 0, first = 0; loop < outlines->count; first += outlines->sizes[loop++])
        for (size_t i = 0; i < outlines->sizes[loop]; i++)
            balance[(first + i) * total + first + (i + 1) % outlines->sizes[loop]]--;

    g_autoptr(GArray) triangles = sv_outlines_triangulate(outlines);
    double area = 0;
    for (guint i = 0; i < triangles->len; i++) {
        const uint32_t *corner = g_array_index(triangles, SvTriangle, i).corner;
        SvVec2 points[3];
        for (int k = 0; k < 3; k++) {
            balance[corner[k] * total + corner[(k + 1) % 3]]++;
            points[k] = outlines->points[corner[k]];
        }
        area += fabs(sv_loop_area(points, 3));
    }
    size_t open_edges = 0;
    for (size_t a = 0; a < total; a++)
        for (size_t b = 0; b < a; b++)
            open_edges += balance[a * total + b] != balance[b * total + a];
    ck_assert_uint_eq(open_edges, 0);
    return area;
}

static double add_star(SvVec2 *points, size_t count, SvVec2 centre, double least, double most, double sense,
                       GRand *random)
{
    for (size_t i = 0; i < count; i++) {
        const double radius = g_rand_double_range(random, least, most), degrees = sense * 360 * i / count;
        points[i] = (SvVec2){centre.x + radius * sv_cos_degrees(degrees),
                             centre.y + radius * sv_sin_degrees(degrees)};
    }
    return sv_loop_area(points, count);
}

START_TEST(holes_and_islands_are_covered_once)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    SvVec2 points[400];
    size_t sizes[19] = {40}, used = 40;
    double area = add_star(points, 40, (SvVec2){0, 0}, 25, 60, 1, random);
    for (int i = 0; i < 18; i++) {
        const bool island = i >= 9;
        const int column = i % 3, row = i % 9 / 3;
        const double most = island ? 0.9 : 4.5, least = _i % 2 ? most : most / 2;
        sizes[i + 1] = g_rand_int_range(random, 4, 16);
        area += add_star(points + used, sizes[i + 1], (SvVec2){column * 10 - 10, row * 10 - 10}, least, most,
                         island ? 1 : -1, random);
        used += sizes[i + 1];
    }
    SvOutlines outlines = {points, sizes, 19};
    ck_assert_double_eq_tol(checked_cover(&outlines), area, 1e-8);
}
END_TEST

START_TEST(collinear_and_repeated_points_are_kept)
{
    SvVec2 points[] = {{0, 0}, {2, 0}, {4, 0}, {4, 0}, {6, 0}, {6, 4}, {4, 4}, {4, 3},
                       {4, 3}, {3, 3}, {3, 4}, {0, 4}, {0, 2}, {0, 1}, {1, 1}, {1, 2},
                       {2, 2}, {2, 1}, {4, 1}, {4, 2}, {5, 2}, {5, 1}};
    const size_t sizes[] = {14, 4, 4};
    ck_assert_double_eq(checked_cover(&(SvOutlines){points, sizes, 3}), 21);
}
END_TEST

START_TEST(tangled_outlines_keep_their_boundary)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    for (int round = 0; round < 100; round++) {
        SvVec2 points[30];
        const size_t sizes[] = {14, 2, 3, 11};
        for (size_t i = 0; i < G_N_ELEMENTS(points); i++)
            points[i] = (SvVec2){g_rand_int_range(random, 0, 5), g_rand_int_range(random, 0, 5)};
        checked_cover(&(SvOutlines){points, sizes, 4});
    }
}
END_TEST

START_TEST(a_bridged_face_in_space_keeps_its_hole)
{
    const SvVec2 points[] = {{0, 0}, {4, 0}, {4, 4}, {0, 4}, {1, 1}, {1, 3}, {3, 3}, {3, 1}};
    const uint32_t frame[] = {0, 1, 2, 3, 0, 4, 5, 6, 7, 4}, dart[] = {1, 4, 3, 0};
    const SvAffine turn = sv_affine_rotation(sv_vec3(70 * _i, 50 * _i, 20));
    g_autoptr(SvMesh) mesh = sv_mesh_new(0, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(points); i++)
        sv_mesh_add_vertex(mesh, sv_affine_point(&turn, sv_vec3(points[i].x, points[i].y, 1)));
    sv_mesh_add_face(mesh, frame, G_N_ELEMENTS(frame));
    sv_mesh_add_face(mesh, dart, G_N_ELEMENTS(dart));

    ck_assert_uint_eq(mesh->triangle_count, 10);
    double area = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const double facing = sv_vec3_dot(sv_mesh_triangle_normal(mesh, i), sv_affine_column(&turn, 2));
        ck_assert_double_ge(facing, -1e-12);
        area += facing / 2;
    }
    ck_assert_double_eq_tol(area, 12 + 4, 1e-12);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("triangulate", &tests);
    tcase_add_loop_test(tests, holes_and_islands_are_covered_once, 0, 20);
    tcase_add_test(tests, collinear_and_repeated_points_are_kept);
    tcase_add_loop_test(tests, tangled_outlines_keep_their_boundary, 0, 3);
    tcase_add_loop_test(tests, a_bridged_face_in_space_keeps_its_hole, 0, 6);
    return suite;
}
