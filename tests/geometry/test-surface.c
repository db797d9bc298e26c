#include "geometry/shapes/primitives.h"
#include "geometry/stars.h"
#include "geometry/surface/polytope.h"
#include "geometry/surface/shading-normals.h"
#include "tests/support/suite.h"

static size_t face_count(SvMesh *mesh)
{
    g_autoptr(SvSurface) surface = sv_mesh_get_surface(mesh);
    sv_mesh_unref(mesh);
    return surface->polytope ? surface->polytope->face_count : 0;
}

START_TEST(only_one_outward_convex_shell_is_a_polytope)
{
    ck_assert_uint_eq(face_count(sv_mesh_new_box(sv_vec3(1, 2, 3), false)), 6);
    ck_assert_uint_eq(face_count(sv_mesh_new_cylinder(5, 2, 1, 24, false)), 26);
    ck_assert_uint_eq(face_count(sv_mesh_new_sphere(3, 16)), 16 * 7 + 2);
    ck_assert_uint_eq(face_count(sv_mesh_new_torus(5, 1, 12, 8)), 0);

    g_autoptr(SvMesh) box = sv_mesh_new_box(sv_vec3(1, 2, 3), false);
    SvMesh *reversed = sv_mesh_copy(box), *doubled = sv_mesh_copy(box), *open = sv_mesh_copy(box);
    sv_mesh_reverse(reversed);
    sv_mesh_append(doubled, box);
    open->triangle_count--;
    ck_assert_uint_eq(face_count(reversed) + face_count(doubled) + face_count(open), 0);
}
END_TEST

START_TEST(a_cylinder_is_smooth_around_and_sharp_at_its_rims)
{
    g_autoptr(SvMesh) mesh = sv_mesh_new_cylinder(5, 2, 2, 20, false);
    g_autoptr(SvSurface) surface = sv_mesh_get_surface(mesh);
    for (size_t corner = 0; corner < 3 * surface->triangle_count; corner++) {
        const SvVec3 flat = sv_vec3_unit(sv_mesh_triangle_normal(mesh, surface->origins[corner / 3]));
        const SvVec3 p = surface->vertices[surface->triangles[corner / 3].corner[corner % 3]];
        const SvVec3 expected = flat.z != 0 ? flat : sv_vec3(p.x / 2, p.y / 2, 0);
        ck_assert_double_lt(sv_vec3_distance(sv_normal_unpack(surface->normals[corner]), expected), 0.003);
    }
}
END_TEST

/* A bottle whose cone meets the cylinders at 23 degrees, and a ring whose facets bend by 30, in long
 * triangles. */
START_TEST(a_lone_gentle_bend_is_a_crease_and_a_row_of_them_is_smooth)
{
    enum {
        SIDES = 48,
        RINGS = 4,
    };
    static const SvVec2 profile[RINGS] = {{6, 0}, {6, 8}, {3, 15}, {3, 22}};
    g_autoptr(SvMesh) bottle = sv_mesh_new(0, 0);
    for (uint32_t ring = 0; ring < RINGS; ring++)
        for (uint32_t i = 0; i < SIDES; i++) {
            const double degrees = 360.0 * i / SIDES;
            sv_mesh_add_vertex(bottle, sv_vec3(profile[ring].x * sv_cos_degrees(degrees),
                                               profile[ring].x * sv_sin_degrees(degrees), profile[ring].y));
        }
    for (uint32_t i = 0; i < SIDES * (RINGS - 1); i++) {
        const uint32_t next = i - i % SIDES + (i + 1) % SIDES;
        sv_mesh_add_triangle(bottle, i, next, next + SIDES);
        sv_mesh_add_triangle(bottle, i, next + SIDES, i + SIDES);
    }
    g_autofree SvPackedNormal *normals = sv_mesh_shading_normals(bottle);
    for (size_t corner = 0; corner < 3 * bottle->triangle_count; corner++) {
        const SvVec3 p = bottle->vertices[sv_corner_vertex(bottle, corner, 0)];
        const double slope = corner / (6 * SIDES) == 1 ? 3.0 / 7 : 0;
        ck_assert_double_lt(sv_vec3_distance(sv_normal_unpack(normals[corner]),
                                             sv_vec3_unit(sv_vec3(p.x, p.y, slope * hypot(p.x, p.y)))),
                            0.02);
    }

    g_autoptr(SvMesh) ring = sv_mesh_new_torus(5, 2, 200, 12);
    g_autofree SvPackedNormal *round = sv_mesh_shading_normals(ring);
    for (size_t corner = 0; corner < 3 * ring->triangle_count; corner++) {
        const SvVec3 p = ring->vertices[sv_corner_vertex(ring, corner, 0)],
                     core = sv_vec3_scale(sv_vec3_unit(sv_vec3(p.x, p.y, 0)), 5);
        ck_assert_double_lt(
            sv_vec3_distance(sv_normal_unpack(round[corner]), sv_vec3_unit(sv_vec3_sub(p, core))), 0.05);
    }
}
END_TEST

/* Straight from the definition, for one corner, with the crease angle alone. */
static SvVec3 plain_normal(const SvMesh *mesh, size_t corner)
{
    const SvVec3 own = sv_vec3_unit(sv_mesh_triangle_normal(mesh, corner / 3));
    SvVec3 sum = {{0}};
    for (size_t other = 0; other < 3 * mesh->triangle_count; other++) {
        if (sv_corner_vertex(mesh, other, 0) != sv_corner_vertex(mesh, corner, 0))
            continue;
        const SvVec3 apex = mesh->vertices[sv_corner_vertex(mesh, other, 0)];
        const SvVec3 a = sv_vec3_sub(mesh->vertices[sv_corner_vertex(mesh, other, 1)], apex);
        const SvVec3 b = sv_vec3_sub(mesh->vertices[sv_corner_vertex(mesh, other, 2)], apex);
        const SvVec3 normal = sv_vec3_cross(a, b);
        if (sv_vec3_dot(sv_vec3_unit(normal), own) >= cos(SV_CREASE_DEGREES * G_PI / 180))
            sum = sv_vec3_add_scaled(sum, normal, atan2(sv_vec3_length(normal), sv_vec3_dot(a, b)));
    }
    return sv_vec3_unit(sum);
}

START_TEST(normals_follow_their_definition_at_any_size)
{
    static const double sizes[] = {1, 1e-25, 1e17};
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    g_autoptr(SvMesh) mesh = sv_mesh_new_torus(5, 2, 30, 20);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const double roughness = mesh->vertices[i].x > 0 ? 0.05 : 0.002;
        mesh->vertices[i] = sv_vec3_scale(mesh->vertices[i],
                                          sizes[_i] * (1 + roughness * g_rand_double_range(random, -1, 1)));
    }
    g_autofree SvPackedNormal *normals = sv_mesh_deformed_normals(mesh, NULL);
    for (size_t corner = 0; corner < 3 * mesh->triangle_count; corner++) {
        const SvVec3 normal = sv_normal_unpack(normals[corner]);
        ck_assert_double_lt(sv_vec3_distance(normal, plain_normal(mesh, corner)), 0.003);
        ck_assert(
            sv_vec3_equal(sv_normal_unpack(sv_normal_reverse(normals[corner])), sv_vec3_scale(normal, -1)));
    }
}
END_TEST

/* The larger mesh is shared among threads. */
START_TEST(segments_hold_their_triangles_and_normals)
{
    g_autoptr(SvMesh) mesh = sv_mesh_new_torus(5, 2, _i == 0 ? 40 : 1700, 23);
    const SvAffine away = sv_affine_translation(sv_vec3(1e6, -3e5, 7));
    sv_mesh_transform(mesh, &away);
    g_autoptr(SvSurface) surface = sv_mesh_get_surface(mesh);

    size_t covered = 0;
    for (const SvSegment *segment = surface->segments; segment < surface->segments + surface->segment_count;
         segment++) {
        const SvVec3 centre =
            sv_vec3_add(sv_bounds_centre(surface->bounds),
                        sv_vec3(segment->centre[0], segment->centre[1], segment->centre[2]));
        const SvVec3 axis = sv_vec3(segment->axis[0], segment->axis[1], segment->axis[2]);
        bool holds = true;
        for (uint32_t i = segment->first; i < segment->first + segment->count; i++) {
            holds &= sv_vec3_dot(sv_vec3_unit(sv_mesh_triangle_normal(mesh, surface->origins[i])), axis) >=
                     segment->spread;
            for (int k = 0; k < 3; k++)
                holds &= sv_vec3_distance(surface->vertices[surface->triangles[i].corner[k]], centre) <=
                         segment->radius;
        }
        ck_assert(holds);
        if (!sv_segment_has_children(segment)) {
            ck_assert_uint_eq(segment->first, covered);
            covered += segment->count;
        }
    }
    ck_assert_uint_eq(covered, mesh->triangle_count);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("surface", &tests);
    tcase_add_test(tests, only_one_outward_convex_shell_is_a_polytope);
    tcase_add_test(tests, a_cylinder_is_smooth_around_and_sharp_at_its_rims);
    tcase_add_test(tests, a_lone_gentle_bend_is_a_crease_and_a_row_of_them_is_smooth);
    tcase_add_loop_test(tests, normals_follow_their_definition_at_any_size, 0, 3);
    tcase_add_loop_test(tests, segments_hold_their_triangles_and_normals, 0, 2);
    return suite;
}
