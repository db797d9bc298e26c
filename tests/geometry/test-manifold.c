#include "geometry/half-edges.h"
#include "geometry/repair/manifold.h"
#include "geometry/repair/weld.h"
#include "geometry/shapes/primitives.h"
#include "tests/support/suite.h"

/* The cells of a chessboard in space touch along edges and at corners, and some are left out at random. */
START_TEST(touching_boxes_come_apart)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvMesh) mesh = sv_mesh_new(0, 0);
    long box_count = 0;
    for (int cell = 0; cell < 125; cell += 2) {
        if (g_rand_boolean(random))
            continue;
        const int row = cell / 5 % 5, layer = cell / 25;
        const SvAffine move = sv_affine_translation(sv_vec3(cell % 5, row, layer));
        g_autoptr(SvMesh) box = sv_mesh_new_box(sv_vec3(1, 1, 1), false);
        sv_mesh_transform(box, &move);
        sv_mesh_append(mesh, box);
        box_count++;
    }
    g_autoptr(SvMesh) apart = sv_mesh_new_manifold(mesh);
    for (size_t i = 0; i < 3 * apart->vertex_count; i++)
        apart->vertices[i / 3].at[i % 3] = (float)apart->vertices[i / 3].at[i % 3];
    ck_assert_uint_eq(sv_mesh_weld_equal(apart, NULL), 0);
    g_autofree uint32_t *links = sv_mesh_link_half_edges(apart);
    ck_assert(sv_mesh_is_manifold(apart, links));
    /* Euler's formula, for as many spheres as there were boxes. */
    ck_assert_int_eq((long)apart->vertex_count - (long)apart->triangle_count / 2, 2 * box_count);
    ck_assert_double_eq_tol(sv_mesh_volume(apart) / (double)box_count, 1, 2e-4);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("manifold", &tests);
    tcase_add_loop_test(tests, touching_boxes_come_apart, 0, 4);
    return suite;
}
