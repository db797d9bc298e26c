/* Keeping the colours of triangles changes how faces are divided, and never the solid. */
#include "evaluation/evaluation.h"
#include "solid/solid.h"
#include "tests/support/hard-trees.h"
#include "tests/support/meshes.h"
#include "tests/support/suite.h"
#include "tests/support/validity.h"

enum {
    SEEDS = 24
};

static void paint_at_random(SvNode *node, GRand *random)
{
    node->has_colour = false;
    for (size_t i = 0; i < node->child_count; i++)
        paint_at_random(node->children[i], random);
    if (!node->mesh)
        return;
    SvMesh *mesh = sv_mesh_copy(node->mesh);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        sv_mesh_set_colour(mesh, i, 1, (SvRgba)g_rand_int_range(random, 0, 3) * 0x400000 | 0xff);
    sv_mesh_unref(node->mesh);
    node->mesh = mesh;
}

START_TEST(painted_trees_give_the_same_solid)
{
    g_auto(SvHardTree) tree = sv_hard_tree_new(_i);
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    paint_at_random(tree.given->root, random);
    g_autoptr(SvScene) scene = sv_scene_new(tree.given, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(SvSolid) plain = sv_solid_new(scene, &(SvSolidParams){.origin = tree.shift}, NULL);
    g_autoptr(SvSolid) painted =
        sv_solid_new(scene, &(SvSolidParams){.origin = tree.shift, .keeps_paint = true}, &error);
    ck_assert(plain && (scene->painted || plain->mesh->triangle_count == 0));
    ck_assert_msg(painted, "%s", error->message);
    g_autofree char *fault = sv_test_find_mesh_fault(painted->mesh);
    ck_assert_pstr_eq(fault, NULL);
    ck_assert_double_eq_tol(sv_mesh_volume(painted->mesh), sv_mesh_volume(plain->mesh),
                            1e-4 * (1 + sv_test_mesh_area(plain->mesh)));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("paint", &tests);
    tcase_add_loop_test(tests, painted_trees_give_the_same_solid, 0, SEEDS);
    return suite;
}
