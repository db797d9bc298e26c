/* Outlines and colour parts of the hard trees, against the plain ray caster and the whole solid. */
#include "evaluation/evaluation.h"
#include "solid/outline.h"
#include "solid/parts.h"
#include "tests/support/hard-trees.h"
#include "tests/support/random-tree.h"
#include "tests/support/reference.h"
#include "tests/support/suite.h"
#include "tests/support/validity.h"

#define DEPTH 2e-3 /* below the plane: more than any rounding */

static int winding_at(const SvRegion *region, SvVec2 point)
{
    int winding = 0;
    for (size_t loop = 0, first = 0; loop < region->sizes->len; loop++) {
        const size_t size = g_array_index(region->sizes, size_t, loop);
        for (size_t i = 0; i < size; i++) {
            const SvVec2 a = sv_region_point(region, first + i),
                         b = sv_region_point(region, first + (i + 1) % size);
            if ((a.y > point.y) != (b.y > point.y) &&
                point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x))
                winding += b.y > a.y ? 1 : -1;
        }
        first += size;
    }
    return winding;
}

/* The plane is one of the lattice's, so many faces are flush with it. */
START_TEST(a_section_outlines_what_lies_just_behind_it)
{
    g_auto(SvHardTree) tree = sv_hard_tree_new(_i);
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    tree.meant->sections.count = 0;
    const SvAffine turn = sv_node_transform(tree.meant->root, 0);
    const SvVec3 normal = sv_affine_column(&turn, 0);
    const SvVec3 right = sv_vec3_unit(sv_vec3_cross(sv_vec3(0, 0, 1), normal)),
                 up = sv_vec3_cross(normal, right);
    const double height = SV_RANDOM_TREE_CELL * g_rand_int_range(random, -1, 2);
    g_autoptr(SvScene) scene = sv_scene_new(tree.given, NULL);
    bool endless;
    g_autoptr(SvRegion) region = sv_scene_outline(
        scene, &(SvSection){.normal = normal, .offset = height + sv_vec3_dot(normal, tree.shift)}, NULL,
        &endless, NULL);
    ck_assert(region && !endless);

    g_autoptr(SvReference) reference = sv_reference_new(tree.meant, 0);
    int wrong[2] = {0, 0}, behind = 0;
    for (int i = 0; i < 300; i++) {
        const SvVec3 point = sv_vec3_add_scaled(sv_vec3_scale(right, g_rand_double_range(random, -12, 12)),
                                                up, g_rand_double_range(random, -12, 12));
        const SvVec3 given = sv_vec3_add(point, tree.shift);
        const int winding = winding_at(region, (SvVec2){sv_vec3_dot(given, right), sv_vec3_dot(given, up)});
        for (int side = 0; side < 2; side++) {
            const bool solid = sv_reference_contains(
                reference, sv_vec3_add_scaled(point, normal, height + (side ? DEPTH : -DEPTH)));
            wrong[side] += winding != solid;
            behind += solid && side == 0;
        }
    }
    /* A point may lie between a slanted wall's places at the two depths. */
    ck_assert_int_le(behind > 0 ? wrong[0] : MIN(wrong[0], wrong[1]), tree.is_lattice ? 0 : 2);
}
END_TEST

START_TEST(the_parts_are_clean_and_fill_the_solid)
{
    g_auto(SvHardTree) tree = sv_hard_tree_new(_i);
    g_autoptr(SvScene) scene = sv_scene_new(tree.given, NULL);
    const SvSolidParams params = {.sections = &tree.given->sections, .origin = tree.shift};
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) parts = sv_solid_parts_new(scene, &params, true, &error);
    ck_assert_msg(parts, "%s", error->message);
    double volume = 0;
    for (guint i = 0; i < parts->len; i++) {
        ck_assert_ptr_null(sv_test_find_mesh_fault(g_array_index(parts, SvSolidPart, i).mesh));
        volume += sv_mesh_volume(g_array_index(parts, SvSolidPart, i).mesh);
    }
    g_autoptr(SvSolid) whole = sv_solid_new(scene, &params, NULL);
    ck_assert_double_eq_tol(volume, sv_mesh_volume(whole->mesh), 0.05 + 1000 * tree.rounding);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("outlines and parts", &tests);
    tcase_add_loop_test(tests, a_section_outlines_what_lies_just_behind_it, 0, 64);
    tcase_add_loop_test(tests, the_parts_are_clean_and_fill_the_solid, 0, 24);
    return suite;
}
