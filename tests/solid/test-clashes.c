/* The kernel's check of its own result, against the exact judge. */
#include "geometry/shapes/primitives.h"
#include "solid/rounding/clashes.h"
#include "tests/support/suite.h"
#include "tests/support/validity.h"

enum {
    TRIALS = 600
};

static size_t count_clashes(const SvMesh *mesh)
{
    g_autoptr(SvWorkers) workers = sv_workers_new(1);
    SvSolidJob job = {.workers = workers};
    g_auto(SvInspection) inspection = sv_mesh_inspect(mesh, &job);
    return inspection.clashes.count;
}

/* On so coarse a lattice, triangles often touch, fold flat, or have no area. */
START_TEST(it_agrees_with_the_judge_on_crumpled_boxes)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    int sound = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        g_autoptr(SvMesh) mesh = sv_mesh_new_box(sv_vec3(2, 2, 2), false);
        for (int i = 0; i < 3; i++) {
            SvVec3 *vertex = &mesh->vertices[g_rand_int_range(random, 0, 8)];
            for (int axis = 0; axis < 3; axis++)
                vertex->at[axis] += g_rand_int_range(random, -2, 2);
        }
        g_autofree char *fault = sv_test_find_mesh_fault(mesh);
        ck_assert_msg((fault != NULL) == (count_clashes(mesh) > 0), "trial %d: %s", trial,
                      fault ? fault : "sound");
        sound += !fault;
    }
    ck_assert_int_gt(sound, TRIALS / 10);
    ck_assert_int_lt(sound, TRIALS - TRIALS / 10);
}
END_TEST

/* Here the boxes of all the triangles overlap, and slabs do the culling. */
START_TEST(it_finds_one_crossing_among_long_slanted_triangles)
{
    g_autoptr(SvMesh) rod = sv_mesh_new_cylinder(50, 1, 1, 300, false);
    const SvAffine turn = sv_affine_rotation(sv_vec3(35, 35, 0));
    sv_mesh_transform(rod, &turn);
    ck_assert_uint_eq(count_clashes(rod), 0);

    g_autoptr(SvMesh) chip = sv_mesh_new_box(sv_vec3(0.01, 0.01, 0.01), true);
    const SvAffine shift = sv_affine_translation(sv_affine_point(&turn, sv_vec3(0.6, 0.8, 41)));
    sv_mesh_transform(chip, &shift);
    sv_mesh_append(rod, chip);
    ck_assert_uint_gt(count_clashes(rod), 0);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("clashes", &tests);
    tcase_add_test(tests, it_agrees_with_the_judge_on_crumpled_boxes);
    tcase_add_test(tests, it_finds_one_crossing_among_long_slanted_triangles);
    return suite;
}
