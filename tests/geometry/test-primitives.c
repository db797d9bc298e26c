#include "geometry/shapes/primitives.h"
#include "tests/support/suite.h"

static double polygon_area(double radius, int sides)
{
    return sides * radius * radius * sin(2 * G_PI / sides) / 2;
}

START_TEST(volumes_follow_the_formulas)
{
    g_autoptr(SvMesh) box = sv_mesh_new_box(sv_vec3(2, 3, 4), true);
    g_autoptr(SvMesh) prism = sv_mesh_new_cylinder(5, 2, 2, 7, false);
    g_autoptr(SvMesh) cone = sv_mesh_new_cylinder(5, 2, 0, 7, false);
    g_autoptr(SvMesh) funnel = sv_mesh_new_cylinder(5, 0, 2, 7, true);
    g_autoptr(SvMesh) sphere = sv_mesh_new_sphere(3, 200);
    g_autoptr(SvMesh) torus = sv_mesh_new_torus(5, 1, 200, 200);
    ck_assert_double_eq_tol(sv_mesh_volume(box), 24, 1e-12);
    ck_assert_double_eq_tol(sv_mesh_volume(prism), 5 * polygon_area(2, 7), 1e-12);
    ck_assert_double_eq_tol(sv_mesh_volume(cone), 5 * polygon_area(2, 7) / 3, 1e-12);
    ck_assert_double_eq_tol(sv_mesh_volume(funnel), 5 * polygon_area(2, 7) / 3, 1e-12);
    ck_assert_double_eq_tol(sv_mesh_volume(sphere), 36 * G_PI, 0.1);
    ck_assert_double_eq_tol(sv_mesh_volume(torus), 10 * G_PI * G_PI, 0.1);
}
END_TEST

START_TEST(impossible_sizes_are_empty)
{
    g_autoptr(SvMesh) box = sv_mesh_new_box(sv_vec3(2, 0, 4), false);
    g_autoptr(SvMesh) sphere = sv_mesh_new_sphere(NAN, 8);
    g_autoptr(SvMesh) cylinder = sv_mesh_new_cylinder(1, 0, 0, 8, false);
    ck_assert_uint_eq(box->triangle_count + sphere->triangle_count + cylinder->triangle_count, 0);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("primitives", &tests);
    tcase_add_test(tests, volumes_follow_the_formulas);
    tcase_add_test(tests, impossible_sizes_are_empty);
    return suite;
}
