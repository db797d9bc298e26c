#include "geometry/planar/boolean.h"
#include "geometry/shapes/extrude.h"
#include "geometry/shapes/hull.h"
#include "geometry/shapes/primitives.h"
#include "tests/support/meshes.h"
#include "tests/support/suite.h"

static int winding_at(const SvRegion *region, SvVec2 p)
{
    const SvOutlines loops = sv_region_outlines(region);
    const SvVec2 *points = loops.points;
    int winding = 0;
    for (size_t loop = 0; loop < loops.count; points += loops.sizes[loop++])
        for (size_t i = 0; i < loops.sizes[loop]; i++) {
            const SvVec2 a = points[i], b = points[(i + 1) % loops.sizes[loop]];
            if ((a.y > p.y) != (b.y > p.y) && a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x) > p.x)
                winding += b.y > a.y ? 1 : -1;
        }
    return winding;
}

/* Corners on a small lattice make edges overlap and meet three at a point; a little noise makes them nearly
 * do so. */
static SvRegion *new_tangle(GRand *random, double noise)
{
    SvRegion *region = sv_region_new();
    for (int loop = 0; loop < 3; loop++) {
        SvVec2 points[8];
        for (size_t i = 0; i < G_N_ELEMENTS(points); i++) {
            points[i].x = g_rand_int_range(random, 0, 5) + noise * g_rand_double(random);
            points[i].y = g_rand_int_range(random, 0, 5) + noise * g_rand_double(random);
        }
        sv_region_add_loop(region, points, G_N_ELEMENTS(points));
    }
    return region;
}

START_TEST(resolving_keeps_what_the_rule_calls_inside)
{
    static const double noises[] = {0, 1e-8, 1e-7, 1};
    static const SvFillRule rules[] = {SV_FILL_EVEN_ODD, SV_FILL_NONZERO, SV_FILL_POSITIVE};
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (int round = 0; round < 300; round++) {
        g_autoptr(SvRegion) tangle = new_tangle(random, noises[round % 4]);
        const SvFillRule rule = rules[round % 3];
        g_autoptr(SvRegion) region = sv_region_new_resolved(tangle, rule, NULL, NULL);
        int wrong = 0;
        for (int i = 0; i < 100; i++) {
            const SvVec2 p = {g_rand_double_range(random, 0, 5), g_rand_double_range(random, 0, 5)};
            const int winding = winding_at(tangle, p);
            wrong += winding_at(region, p) != (rule == SV_FILL_EVEN_ODD  ? winding % 2 != 0
                                               : rule == SV_FILL_NONZERO ? winding != 0
                                                                         : winding > 0);
        }
        ck_assert_int_eq(wrong, 0);

        g_autoptr(SvMesh) prism =
            sv_mesh_new_extrusion(region, &(SvExtrusion){.height = 2, .scale = {1, 1}, .slices = 1});
        ck_assert_uint_eq(sv_test_open_edges(prism), 0);
        ck_assert_double_eq_tol(sv_mesh_volume(prism), 2 * sv_region_area(region), 1e-9);
    }
}
END_TEST

static double support(const SvMesh *mesh, SvVec3 direction)
{
    double farthest = -INFINITY;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        farthest = fmax(farthest, sv_vec3_dot(mesh->vertices[i], direction));
    return farthest;
}

START_TEST(a_convex_sum_reaches_as_far_as_both_together)
{
    g_autoptr(SvMesh) sphere = sv_mesh_new_sphere(2, 14);
    g_autoptr(SvMesh) cone = sv_mesh_new_cylinder(9, 3, 0, 11, false);
    const SvAffine tilt = sv_affine_rotation(sv_vec3(20 * _i, 35 * _i, 0));
    sv_mesh_transform(cone, &tilt);
    g_autoptr(SvMesh) sum = sv_mesh_new_convex_sum(sphere, cone, NULL);
    ck_assert_uint_eq(sv_test_open_edges(sum), 0);
    for (size_t i = 0; i < sum->triangle_count; i++) {
        const SvVec3 normal = sv_mesh_triangle_normal(sum, i);
        ck_assert_double_eq_tol(sv_vec3_dot(normal, sum->vertices[sum->triangles[i].corner[0]]),
                                support(sphere, normal) + support(cone, normal), 1e-9);
    }
}
END_TEST

START_TEST(points_in_a_plane_have_no_hull)
{
    g_autoptr(SvMesh) points = sv_mesh_new(0, 0);
    for (int i = 0; i < 9; i++)
        sv_mesh_add_vertex(points, sv_vec3(i, i * i, i + i * i));
    g_autoptr(SvMesh) hull = sv_mesh_new_hull(points);
    ck_assert_uint_eq(hull->triangle_count, 0);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("region", &tests);
    tcase_add_test(tests, resolving_keeps_what_the_rule_calls_inside);
    tcase_add_loop_test(tests, a_convex_sum_reaches_as_far_as_both_together, 0, 3);
    tcase_add_test(tests, points_in_a_plane_have_no_hull);
    return suite;
}
