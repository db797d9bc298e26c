#include "geometry/half-edges.h"
#include "geometry/shapes/extrude.h"
#include "geometry/shapes/hull.h"
#include "geometry/shapes/minkowski.h"
#include "geometry/shapes/primitives.h"
#include "tests/support/meshes.h"
#include "tests/support/regions.h"
#include "tests/support/suite.h"

static SvVec3 random_vector(GRand *random, double low, double high)
{
    SvVec3 vector;
    for (int axis = 0; axis < 3; axis++)
        vector.at[axis] = g_rand_double_range(random, low, high);
    return vector;
}

static void tumble(SvMesh *mesh, GRand *random)
{
    SvAffine placement = sv_affine_rotation(random_vector(random, 0, 360));
    placement.m[0][3] = g_rand_double_range(random, -1, 1);
    sv_mesh_transform(mesh, &placement);
}

static double support(const SvMesh *mesh, SvVec3 direction)
{
    double farthest = -INFINITY;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        farthest = fmax(farthest, sv_vec3_dot(mesh->vertices[i], direction));
    return farthest;
}

/* Every face's plane must touch the sum of `a` and `b`, which may be NULL, from outside. */
static void assert_wraps(const SvMesh *hull, const SvMesh *a, const SvMesh *b)
{
    g_autofree uint32_t *links = sv_mesh_link_half_edges(hull);
    ck_assert(sv_mesh_is_manifold(hull, links));
    ck_assert_uint_eq(hull->triangle_count, 2 * hull->vertex_count - 4);
    double worst = 0;
    for (size_t i = 0; i < hull->triangle_count; i++) {
        const SvVec3 normal = sv_vec3_unit(sv_mesh_triangle_normal(hull, i));
        const double height = sv_vec3_dot(normal, hull->vertices[hull->triangles[i].corner[0]]);
        worst = fmax(worst, fabs(height - support(a, normal) - (b ? support(b, normal) : 0)));
    }
    ck_assert_double_le(worst, 1e-8);
}

START_TEST(only_corners_are_vertices)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvMesh) lattice = sv_mesh_new(0, 0);
    for (int i = 0; i < 2 * 6 * 6 * 6; i++) {
        const int x = i % 6, y = i / 6 % 6, z = i / 36 % 6;
        sv_mesh_add_vertex(
            lattice, sv_vec3_add(sv_vec3(x, y, z), random_vector(random, 0, _i % 3 == 2 ? 1e-10 : 1e-30)));
    }
    if (_i > 0)
        tumble(lattice, random);
    g_autoptr(SvMesh) hull = sv_mesh_new_hull(lattice);
    assert_wraps(hull, lattice, NULL);
    ck_assert_uint_eq(hull->vertex_count, 8);
    ck_assert_double_eq_tol(sv_mesh_volume(hull), 125, 1e-7);
}
END_TEST

START_TEST(a_convex_solid_is_its_own_hull)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvMesh) solid =
        _i % 2 ? sv_mesh_new_sphere(3, 40) : sv_mesh_new_cylinder(2, 5, _i % 4 ? 0 : 5, 700, false);
    if (_i > 1)
        tumble(solid, random);
    g_autoptr(SvMesh) hull = sv_mesh_new_hull(solid);
    assert_wraps(hull, solid, NULL);
    ck_assert_uint_eq(hull->vertex_count, _i % 2 ? 20 * 40 : _i % 4 ? 701 : 1400);
    ck_assert(sv_mesh_is_convex(solid));
}
END_TEST

START_TEST(what_encloses_nothing_has_no_hull)
{
    g_autoptr(SvMesh) points = sv_mesh_new(0, 0);
    for (int i = 0; i < 9; i++) {
        const SvVec3 cases[] = {{{0.1 * i, i * i, 0.1 * i + i * i}},
                                {{0.1 * i, 0.3 * i, 7}},
                                {{1, 2, 3}},
                                {{i, i * i, i == 4 ? NAN : i % 2}},
                                {{i, i * i, i == 4 ? INFINITY : i % 2}}};
        sv_mesh_add_vertex(points, cases[_i]);
    }
    g_autoptr(SvMesh) hull = sv_mesh_new_hull(points);
    ck_assert_uint_eq(hull->triangle_count, 0);
}
END_TEST

START_TEST(a_convex_sum_reaches_as_far_as_both_together)
{
    g_autoptr(SvMesh) sphere = sv_mesh_new_sphere(2, 14);
    g_autoptr(SvMesh) cone = sv_mesh_new_cylinder(9, 3, 0, _i % 2 ? 200 : 11, false);
    const SvAffine flattening = sv_affine_scaling(sv_vec3(1, 1, _i < 4));
    const SvAffine tilt = sv_affine_rotation(sv_vec3(20 * _i, 35 * _i, 0));
    sv_mesh_transform(cone, &flattening);
    sv_mesh_transform(cone, &tilt);
    g_autoptr(SvMesh) sum = sv_mesh_new_convex_sum(sphere, cone, NULL);
    assert_wraps(sum, sphere, cone);
}
END_TEST

/* Sums of any solids */

static SvMesh *new_bracket(double size, double twist)
{
    g_autoptr(SvRegion) ell =
        SV_TEST_LOOP(0, 0, size, 0, size, size / 3, size / 3, size / 3, size / 3, size, 0, size);
    return sv_mesh_new_extrusion(
        ell, &(SvExtrusion){.height = size / 2, .twist = twist, .scale = {1, 1}, .slices = 3});
}

static SvMesh *new_hollow_box(void)
{
    SvMesh *box = sv_mesh_new_box(sv_vec3(4, 4, 4), true);
    g_autoptr(SvMesh) cavity = sv_mesh_new_box(sv_vec3(3, 3, 3), true);
    sv_mesh_reverse(cavity);
    sv_mesh_append(box, cavity);
    return box;
}

static bool pierces(SvVec3 from, SvVec3 to, const SvVec3 corners[3])
{
    const SvVec3 normal =
        sv_vec3_cross(sv_vec3_sub(corners[1], corners[0]), sv_vec3_sub(corners[2], corners[0]));
    if (sv_vec3_dot(normal, sv_vec3_sub(from, corners[0])) *
            sv_vec3_dot(normal, sv_vec3_sub(to, corners[0])) >=
        0)
        return false;
    int left = 0;
    for (int i = 0; i < 3; i++)
        left +=
            sv_vec3_dot(sv_vec3_sub(to, from), sv_vec3_cross(sv_vec3_sub(corners[i], from),
                                                             sv_vec3_sub(corners[(i + 1) % 3], from))) > 0;
    return left % 3 == 0;
}

static bool reaches_into(const SvMesh *a, const SvMesh *b)
{
    for (uint32_t edge = 0; edge < 3 * a->triangle_count; edge++)
        for (size_t i = 0; i < b->triangle_count && sv_half_edge_from(a, edge) < sv_half_edge_to(a, edge);
             i++) {
            SvVec3 corners[3];
            sv_triangle_gather(b->triangles[i], b->vertices, corners);
            if (pierces(a->vertices[sv_half_edge_from(a, edge)], a->vertices[sv_half_edge_to(a, edge)],
                        corners))
                return true;
        }
    return sv_test_winding_number(b, a->vertices[0]) > 0.5;
}

static bool is_in_sum(const SvMesh *a, const SvMesh *b, SvVec3 point)
{
    g_autoptr(SvMesh) mirrored = sv_mesh_copy(b);
    sv_mesh_transform(mirrored, &(SvAffine){{{-1, 0, 0, point.x}, {0, -1, 0, point.y}, {0, 0, -1, point.z}}});
    return reaches_into(a, mirrored) || reaches_into(mirrored, a);
}

static bool is_in_any(const GPtrArray *pieces, SvVec3 point)
{
    for (guint i = 0; i < pieces->len; i++)
        if (!sv_bounds_is_empty(
                sv_bounds_intersect(sv_mesh_bounds(pieces->pdata[i]), (SvBounds){point, point})) &&
            sv_test_winding_number(pieces->pdata[i], point) > 0.5)
            return true;
    return false;
}

START_TEST(the_pieces_hold_the_places_where_the_operands_meet)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    const int kind = _i % 4, brush_kind = _i / 4;
    g_autoptr(SvMesh) solid = kind == 0   ? sv_mesh_new_torus(2, 0.7, 7, 5)
                              : kind == 1 ? new_hollow_box()
                                          : new_bracket(4, kind == 2 ? 0 : 100);
    g_autoptr(SvMesh) brush = brush_kind == 0   ? sv_mesh_new_sphere(0.8, 12)
                              : brush_kind == 1 ? sv_mesh_new_box(sv_vec3(0.5, 1, 1.5), false)
                              : brush_kind == 2 ? sv_mesh_new_cylinder(1, 0.7, 0, 9, false)
                                                : new_bracket(1.5, 0);
    if (_i % 3 == 0)
        tumble(brush, random);
    g_autoptr(GPtrArray) pieces = sv_mesh_sum_pieces(solid, brush, NULL, NULL);
    int wrong = 0, inside = 0;
    const int count = 1000;
    for (int i = 0; i < count; i++) {
        /* Near where the surface of the sum can be. */
        const SvVec3 point = sv_vec3_add(
            sv_vec3_add(
                sv_vec3_mix(solid->vertices[sv_half_edge_from(solid, i % (3 * solid->triangle_count))],
                            solid->vertices[sv_half_edge_to(solid, i % (3 * solid->triangle_count))],
                            i % 4 ? g_rand_double(random) : 0),
                brush->vertices[g_rand_int_range(random, 0, (int)brush->vertex_count)]),
            random_vector(random, -0.2, 0.2));
        const bool expected = is_in_sum(solid, brush, point);
        inside += expected;
        wrong += is_in_any(pieces, point) != expected;
    }
    ck_assert_int_eq(wrong, 0);
    ck_assert(inside > 0 && inside < count);
}
END_TEST

START_TEST(flat_faces_make_few_and_small_pieces)
{
    g_autoptr(SvMesh) bracket = new_bracket(30, 0);
    g_autoptr(SvMesh) sphere = sv_mesh_new_sphere(2, 40);
    g_autoptr(GPtrArray) pieces = sv_mesh_sum_pieces(sphere, bracket, NULL, NULL);
    size_t triangles = 0;
    for (guint i = 0; i < pieces->len; i++)
        triangles += ((const SvMesh *)pieces->pdata[i])->triangle_count;
    ck_assert_uint_le(pieces->len, 1 + 6 + 2 * 3);
    ck_assert_uint_lt(triangles, 6 * sphere->triangle_count);
    ck_assert(!sv_mesh_is_convex(bracket));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("hull", &tests);
    tcase_add_loop_test(tests, only_corners_are_vertices, 0, 30);
    tcase_add_loop_test(tests, a_convex_solid_is_its_own_hull, 0, 6);
    tcase_add_loop_test(tests, what_encloses_nothing_has_no_hull, 0, 5);
    tcase_add_loop_test(tests, a_convex_sum_reaches_as_far_as_both_together, 0, 6);
    tcase_add_loop_test(tests, the_pieces_hold_the_places_where_the_operands_meet, 0, 16);
    tcase_add_test(tests, flat_faces_make_few_and_small_pieces);
    return suite;
}
