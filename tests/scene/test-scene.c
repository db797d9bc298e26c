#include "evaluation/evaluation.h"
#include "scene/ray.h"
#include "tests/support/random-tree.h"
#include "tests/support/reference.h"
#include "tests/support/suite.h"

static SvNode *cube_at(double x)
{
    return sv_test_box(sv_vec3(x, 0, 0), sv_vec3(2, 2, 2));
}

static SvNode *pair(SvNodeKind kind, SvNode *first, SvNode *second)
{
    SvNode *group = sv_node_new(kind);
    sv_node_append(group, first);
    sv_node_append(group, second);
    return group;
}

static SvNode *with_role(SvNode *node, SvRole role)
{
    node->role = role;
    return node;
}

static SvScene *scene_of(SvNode *tree, const SvSceneParams *params)
{
    g_autoptr(SvDocument) document = sv_document_new();
    sv_node_append(document->root, tree);
    return sv_scene_new(document, params);
}

static bool holds(const SvScene *scene, double x)
{
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    return sv_caster_contains(caster, sv_vec3(x, 0.7, 1.1));
}

START_TEST(random_trees_keep_their_meaning_and_stay_in_their_bounds)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    int inside = 0;
    for (guint32 seed = 0; seed < 8; seed++) {
        g_autoptr(SvDocument) document = sv_random_document(_i, seed);
        document->sections.count = 0;
        g_autoptr(SvReference) reference = sv_reference_new(document, INFINITY);
        g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
        g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
        for (int i = 0; i < 150; i++) {
            SvVec3 point;
            for (int axis = 0; axis < 3; axis++)
                point.at[axis] = g_rand_double_range(random, -12, 12);
            const bool expected = sv_reference_contains(reference, point);
            ck_assert_int_eq(sv_caster_contains(caster, point), expected);
            ck_assert(!expected ||
                      !sv_bounds_is_empty(sv_bounds_intersect(scene->bounds, (SvBounds){point, point})));
            inside += expected;
        }
    }
    ck_assert_int_gt(inside, 0);
}
END_TEST

START_TEST(taking_away_a_union_needs_no_node)
{
    g_autoptr(SvScene) scene =
        scene_of(pair(SV_NODE_DIFFERENCE, cube_at(0), pair(SV_NODE_UNION, cube_at(1), cube_at(-1.5))), NULL);
    ck_assert_uint_eq(scene->node_count, 4);
    ck_assert_uint_eq(scene->nodes[0].needed, 1);
    ck_assert(scene->leaves[1].cutter && scene->leaves[2].cutter && !scene->leaves[0].cutter);
    ck_assert(holds(scene, 0.75) && !holds(scene, 0.25) && !holds(scene, 1.5));
}
END_TEST

START_TEST(an_empty_group_is_still_an_operand)
{
    g_autoptr(SvScene) met =
        scene_of(pair(SV_NODE_INTERSECTION, cube_at(0), sv_node_new(SV_NODE_UNION)), NULL);
    g_autoptr(SvScene) from =
        scene_of(pair(SV_NODE_DIFFERENCE, sv_node_new(SV_NODE_UNION), cube_at(0)), NULL);
    g_autoptr(SvScene) less =
        scene_of(pair(SV_NODE_DIFFERENCE, cube_at(0), sv_node_new(SV_NODE_UNION)), NULL);
    ck_assert_uint_eq(met->node_count + from->node_count, 0);
    ck_assert(holds(less, 1));
}
END_TEST

START_TEST(a_ghost_is_no_operand_and_a_highlight_is)
{
    g_autoptr(SvScene) ghost =
        scene_of(pair(SV_NODE_DIFFERENCE, with_role(cube_at(0), SV_ROLE_GHOST), cube_at(1)), NULL);
    ck_assert(holds(ghost, 2.5) && !holds(ghost, 0.5) && holds(ghost->ghosts, 0.5));
    g_autoptr(SvScene) marked =
        scene_of(pair(SV_NODE_DIFFERENCE, cube_at(0), with_role(cube_at(1), SV_ROLE_HIGHLIGHT)), NULL);
    ck_assert(holds(marked, 0.5) && !holds(marked, 1.5) && holds(marked->ghosts, 2.5));
}
END_TEST

START_TEST(a_chosen_cutter_shows_alone_where_it_is)
{
    SvNode *cutter = cube_at(1), *tree = pair(SV_NODE_DIFFERENCE, cube_at(0), cutter);
    tree->placement.translation.x = 10;
    const SvNodeId id = cutter->id;
    g_autoptr(SvScene) scene = scene_of(tree, &(SvSceneParams){.only = &id, .only_count = 1});
    ck_assert(holds(scene, 12.5) && !holds(scene, 10.5));
}
END_TEST

START_TEST(a_half_space_reaches_past_everything)
{
    SvNode *half = sv_node_new(SV_NODE_HALF_SPACE);
    half->placement = (SvPlacement){sv_vec3(5000, 0, 0), sv_vec3(0, 90, 0), sv_vec3(1, 1, 1)};
    g_autoptr(SvScene) scene =
        scene_of(pair(SV_NODE_DIFFERENCE, sv_test_box(sv_vec3(0, 0, 0), sv_vec3(9000, 2, 2)), half), NULL);
    ck_assert(!holds(scene, 1) && !holds(scene, 4999) && holds(scene, 5001));
}
END_TEST

/* Two parts, the second of them placed by rounded numbers at `x`. */
static double error_of_part_at(double x)
{
    SvNode *part = pair(SV_NODE_DIFFERENCE, cube_at(0), cube_at(1));
    part->placement.translation.x = x;
    part->error.x = 0.01;
    SvNode *all = pair(SV_NODE_UNION, cube_at(0), part);
    all->error.x = 0.1;
    g_autoptr(SvScene) scene = scene_of(all, NULL);
    ck_assert_double_eq(scene->leaves[0].error.x, 0);
    return scene->leaves[1].error.x;
}

START_TEST(rounding_counts_only_between_parts_that_touch)
{
    ck_assert_double_eq(error_of_part_at(2.005), 0.01);
    ck_assert_double_eq(error_of_part_at(3), 0);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("scene", &tests);
    tcase_add_loop_test(tests, random_trees_keep_their_meaning_and_stay_in_their_bounds, 0,
                        SV_TREE_KIND_COUNT);
    tcase_add_test(tests, taking_away_a_union_needs_no_node);
    tcase_add_test(tests, an_empty_group_is_still_an_operand);
    tcase_add_test(tests, a_ghost_is_no_operand_and_a_highlight_is);
    tcase_add_test(tests, a_chosen_cutter_shows_alone_where_it_is);
    tcase_add_test(tests, a_half_space_reaches_past_everything);
    tcase_add_test(tests, rounding_counts_only_between_parts_that_touch);
    return suite;
}
