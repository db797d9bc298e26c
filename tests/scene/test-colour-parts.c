#include "evaluation/evaluation.h"
#include "scene/colour-parts.h"
#include "scene/ray.h"
#include "tests/support/histories.h"
#include "tests/support/random-tree.h"
#include "tests/support/reference.h"
#include "tests/support/suite.h"

static void vary_opacity(SvNode *node, GRand *random)
{
    node->colour.alpha = g_rand_boolean(random) ? 1 : 0.5;
    for (size_t i = 0; i < node->child_count; i++)
        vary_opacity(node->children[i], random);
}

START_TEST(each_point_is_in_the_part_of_its_material)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvDocument) document = sv_random_document(_i % SV_TREE_KIND_COUNT, _i);
    document->sections.count = 0;
    if (_i % 3 == 0)
        vary_opacity(document->root, random);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(SvReference) reference = sv_reference_new(document, 0);
    g_autoptr(GArray) colours = sv_scene_list_colours(scene);
    int solid_points = 0;
    for (guint i = 0; i < colours->len; i++) {
        const SvColour colour = g_array_index(colours, SvColour, i);
        g_autoptr(SvScene) part = sv_scene_new_colour_part(scene, colour, NULL);
        g_autoptr(SvCaster) caster = sv_caster_new(part, NULL);
        for (int k = 0; k < 300; k++) {
            const SvVec3 point =
                sv_test_random_point(random, (SvBounds){sv_vec3(-11, -11, -11), sv_vec3(11, 11, 11)});
            SvChange hit;
            const bool solid =
                sv_reference_first_hit(reference, point, sv_vec3(0.5, 0.3, 0.8), &hit) && hit.distance == 0;
            ck_assert(sv_caster_contains(caster, point) == (solid && sv_colour_equal(hit.colour, colour)));
            solid_points += solid;
        }
    }
    ck_assert_int_gt(solid_points, 0);
}
END_TEST

START_TEST(alternating_colours_keep_the_part_small)
{
    enum {
        COUNT = 4096
    };
    g_autoptr(SvDocument) document = sv_document_new();
    for (unsigned i = 0; i < COUNT; i++) {
        SvNode *box = sv_test_box(sv_vec3(i, 0, 0), sv_vec3(1.5, 1, 1));
        sv_test_paint(box, i % 2, 1);
        sv_node_append(document->root, box);
    }
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(SvScene) part = sv_scene_new_colour_part(scene, scene->leaves[0].colour, NULL);
    ck_assert_uint_eq(part->leaf_count, COUNT);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("colour parts", &tests);
    tcase_add_loop_test(tests, each_point_is_in_the_part_of_its_material, 0, 24);
    tcase_add_test(tests, alternating_colours_keep_the_part_small);
    return suite;
}
