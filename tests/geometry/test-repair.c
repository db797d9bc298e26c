#include "geometry/repair/repair.h"
#include "geometry/repair/weld.h"
#include "geometry/shapes/primitives.h"
#include "tests/support/meshes.h"
#include "tests/support/suite.h"

static void add_box(SvMesh *mesh, SvVec3 corner, SvVec3 size, bool inside_out)
{
    g_autoptr(SvMesh) box = sv_mesh_new_box(size, false);
    const SvAffine move = sv_affine_translation(corner);
    sv_mesh_transform(box, &move);
    if (inside_out)
        sv_mesh_reverse(box);
    sv_mesh_append(mesh, box);
}

static SvMesh *soup_of(const SvMesh *mesh)
{
    SvMesh *soup = sv_mesh_new(0, 0);
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        for (int k = 0; k < 3; k++)
            sv_mesh_add_vertex(soup, mesh->vertices[mesh->triangles[i].corner[k]]);
        sv_mesh_add_triangle(soup, 3 * i, 3 * i + 1, 3 * i + 2);
    }
    return soup;
}

static void flip(SvMesh *mesh, size_t triangle)
{
    const uint32_t *corner = mesh->triangles[triangle].corner;
    mesh->triangles[triangle] = (SvTriangle){{corner[1], corner[0], corner[2]}};
}

static SvVec3 random_point(GRand *random, double low, double high)
{
    SvVec3 point;
    for (int axis = 0; axis < 3; axis++)
        point.at[axis] = g_rand_double_range(random, low, high);
    return point;
}

static SvVec3 random_cell(GRand *random, int low, int high)
{
    const SvVec3 point = random_point(random, low, high);
    return sv_vec3(floor(point.x), floor(point.y), floor(point.z));
}

static SvRepairs repair_and_check(SvMesh *mesh)
{
    const SvRepairs repairs = sv_mesh_repair(mesh);
    ck_assert_uint_eq(sv_test_open_edges(mesh), 0);
    return repairs;
}

/* A square of side 4 in 4 by 4 cells, whose height is `twist` times x times y about its middle. */
static SvMesh *new_sheet(double twist)
{
    SvMesh *mesh = sv_mesh_new(0, 0);
    for (int y = -2; y <= 2; y++)
        for (int x = -2; x <= 2; x++)
            sv_mesh_add_vertex(mesh, sv_vec3(x, y, twist * x * y));
    for (uint32_t corner = 0; corner < 19; corner += corner % 5 == 3 ? 2 : 1) {
        sv_mesh_add_triangle(mesh, corner, corner + 1, corner + 6);
        sv_mesh_add_triangle(mesh, corner, corner + 6, corner + 5);
    }
    return mesh;
}

/* On a small grid, boxes often share corners, edges and faces. */
START_TEST(closed_shells_keep_their_winding_numbers)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvMesh) boxes = sv_mesh_new(0, 0);
    for (int i = 0; i < 9; i++) {
        const SvVec3 corner = random_cell(random, 0, 3);
        add_box(boxes, corner, random_cell(random, 1, 3), i % 3 == 0);
    }
    g_autoptr(SvMesh) mesh = _i % 2 ? soup_of(boxes) : sv_mesh_copy(boxes);
    const SvRepairs repairs = repair_and_check(mesh);
    ck_assert_uint_eq(repairs.flipped + repairs.holes + repairs.sheets + repairs.backs, 0);
    ck_assert_uint_eq(repairs.welded > 0, _i % 2);
    for (int i = 0; i < 60; i++) {
        const SvVec3 point = random_point(random, 0, 4);
        ck_assert_double_eq_tol(sv_test_winding_number(mesh, point), sv_test_winding_number(boxes, point),
                                1e-9);
    }
}
END_TEST

START_TEST(a_damaged_cavity_stays_a_cavity)
{
    g_autoptr(SvMesh) mesh = sv_mesh_new(0, 0);
    add_box(mesh, sv_vec3(0, 0, 0), sv_vec3(4, 4, 4), false);
    add_box(mesh, sv_vec3(1, 1, 1), sv_vec3(2, 2, 2), true);
    flip(mesh, _i);
    flip(mesh, 12 + (_i + 5) % 11);
    mesh->triangle_count--;
    sv_mesh_add_triangle(mesh, 0, 1, 1);

    const SvRepairs repairs = repair_and_check(mesh);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), 64 - 8, 1e-12);
    g_autofree char *description = sv_repairs_describe(&repairs);
    ck_assert_str_eq(description, "Dropped 1 collapsed triangle\n"
                                  "Flipped 2 triangles to make the orientation consistent\nClosed 1 hole");
}
END_TEST

START_TEST(a_shuffled_cracked_soup_becomes_its_solid)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvMesh) torus = sv_mesh_new_torus(5, 2, 20, 12);
    g_autoptr(SvMesh) mesh = soup_of(torus);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        if (g_rand_boolean(random))
            flip(mesh, i);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        mesh->vertices[i] = sv_vec3_add(mesh->vertices[i], random_point(random, -1e-6, 1e-6));

    ck_assert_uint_eq(repair_and_check(mesh).holes, 0);
    ck_assert_uint_eq(mesh->vertex_count, torus->vertex_count);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), sv_mesh_volume(torus), 1e-3);
}
END_TEST

START_TEST(faces_that_meet_in_t_junctions_enclose_their_volume)
{
    g_autoptr(SvMesh) box = sv_mesh_new_box(sv_vec3(2, 3, 4), false);
    g_autoptr(SvMesh) mesh = sv_mesh_new(0, 0);
    /* Every triangle splits its edges at places of its own, so no two share an edge. */
    for (uint32_t i = 0; i < box->triangle_count; i++) {
        const uint32_t *corner = box->triangles[i].corner, first = 6 * i;
        for (int k = 0; k < 3; k++) {
            sv_mesh_add_vertex(mesh, box->vertices[corner[k]]);
            sv_mesh_add_vertex(
                mesh, sv_vec3_mix(box->vertices[corner[k]], box->vertices[corner[(k + 1) % 3]], 0.25));
            sv_mesh_add_triangle(mesh, first + 2 * k, first + 2 * k + 1, first + (2 * k + 5) % 6);
        }
        sv_mesh_add_triangle(mesh, first + 1, first + 3, first + 5);
    }
    ck_assert_uint_eq(repair_and_check(mesh).sheets, 0);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), 24, 1e-12);
}
END_TEST

START_TEST(a_thin_plate_with_no_lid_is_closed)
{
    g_autoptr(SvMesh) plate = sv_mesh_new_box(sv_vec3(100, 100, 0.1), false);
    g_autoptr(SvMesh) mesh = sv_mesh_copy(plate);
    mesh->triangle_count = 0;
    for (size_t i = 0; i < plate->triangle_count; i++)
        if (sv_mesh_triangle_normal(plate, i).z <= 0)
            mesh->triangles[mesh->triangle_count++] = plate->triangles[i];
    ck_assert_uint_eq(repair_and_check(mesh).holes, 1);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), 1000, 1e-9);
}
END_TEST

START_TEST(sheets_become_thin_slabs)
{
    const bool is_twisted = _i & 1, is_two_sided = _i & 2;
    g_autoptr(SvMesh) mesh = new_sheet(is_twisted ? 0.2 : 0);
    const size_t count = mesh->triangle_count;
    for (size_t i = 0; is_two_sided && i < count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        sv_mesh_add_triangle(mesh, corner[2], corner[1], corner[0]);
    }
    g_autoptr(SvMesh) sheet = sv_mesh_copy(mesh);

    const SvRepairs repairs = repair_and_check(mesh);
    ck_assert_uint_eq(repairs.sheets, 1);
    ck_assert_uint_eq(repairs.holes, 0);
    for (size_t i = 0; i < count; i++) {
        const uint32_t *corner = sheet->triangles[i].corner;
        const SvVec3 on =
            sv_vec3_mix(sv_vec3_mix(sheet->vertices[corner[0]], sheet->vertices[corner[1]], 0.5),
                        sheet->vertices[corner[2]], 0.3);
        ck_assert_double_eq_tol(fabs(sv_test_winding_number(mesh, on)), 1, 1e-6);
        ck_assert_double_eq_tol(sv_test_winding_number(mesh, sv_vec3_add(on, sv_vec3(0, 0, 0.01))), 0, 1e-6);
    }
}
END_TEST

START_TEST(any_triangles_come_out_closed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    for (int round = 0; round < 200; round++) {
        g_autoptr(SvMesh) mesh = sv_mesh_new(0, 0);
        for (int i = 0; i < 12; i++)
            sv_mesh_add_vertex(mesh, random_cell(random, 0, 3));
        for (int i = round % 30; i >= 0; i--) {
            const SvVec3 corners = random_cell(random, 0, 12);
            sv_mesh_add_triangle(mesh, (uint32_t)corners.x, (uint32_t)corners.y, (uint32_t)corners.z);
        }
        repair_and_check(mesh);
    }
}
END_TEST

START_TEST(welding_ignores_the_sign_of_zero_and_outgrows_its_table)
{
    g_autoptr(SvMesh) mesh = sv_mesh_new(0, 0);
    for (int i = 0; i < 1000; i++)
        sv_mesh_add_vertex(mesh, sv_vec3(i, 0, 0));
    for (int i = 0; i < 1000; i += 10)
        sv_mesh_add_vertex(mesh, sv_vec3(i, -0.0, 0));
    ck_assert_uint_eq(sv_mesh_weld_equal(mesh, NULL), 100);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("repair", &tests);
    tcase_add_loop_test(tests, closed_shells_keep_their_winding_numbers, 0, 12);
    tcase_add_loop_test(tests, a_damaged_cavity_stays_a_cavity, 0, 4);
    tcase_add_loop_test(tests, a_shuffled_cracked_soup_becomes_its_solid, 0, 4);
    tcase_add_test(tests, faces_that_meet_in_t_junctions_enclose_their_volume);
    tcase_add_test(tests, a_thin_plate_with_no_lid_is_closed);
    tcase_add_loop_test(tests, sheets_become_thin_slabs, 0, 4);
    tcase_add_loop_test(tests, any_triangles_come_out_closed, 0, 2);
    tcase_add_test(tests, welding_ignores_the_sign_of_zero_and_outgrows_its_table);
    return suite;
}
