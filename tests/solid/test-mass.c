#include "evaluation/evaluation.h"
#include "geometry/shapes/primitives.h"
#include "solid/mass.h"
#include "tests/support/suite.h"

static SvNode *new_box(SvVec3 corner, SvVec3 size)
{
    SvNode *box = sv_node_new(SV_NODE_BOX);
    box->shape.size = size;
    box->placement.translation = corner;
    sv_node_tessellate(box);
    return box;
}

static SvScene *new_scene(SvNodeKind kind, SvNode *first, SvNode *second)
{
    SvNode *root = sv_node_new(SV_NODE_UNION), *group = sv_node_new(kind);
    sv_node_append(group, first);
    sv_node_append(group, second);
    sv_node_append(root, group);
    g_autoptr(SvDocument) document = sv_document_new();
    sv_document_set_root(document, root);
    return sv_scene_new(document, NULL);
}

/* Each test runs for the exact measure, and then for the estimate. */
static SvMass measure(const SvScene *scene, bool estimated)
{
    SvMass mass;
    ck_assert((estimated ? sv_scene_estimate_mass : sv_scene_mass)(scene, NULL, &mass, NULL));
    ck_assert(mass.estimated == estimated);
    return mass;
}

static void assert_mass(const SvScene *scene, bool estimated, SvMass expected)
{
    const SvMass mass = measure(scene, estimated);
    const double size = sv_bounds_diagonal(expected.bounds), share = estimated ? 1e-3 : 1e-9;
    ck_assert_double_eq_tol(mass.volume, expected.volume, share * expected.volume);
    ck_assert(estimated ? fabs(mass.volume - expected.volume) <= 4 * mass.volume_error
                        : mass.volume_error == 0);
    ck_assert_double_eq_tol(mass.area, expected.area, 3 * share * expected.area);
    ck_assert_double_le(sv_vec3_distance(mass.centre, expected.centre), share * size);
    ck_assert_double_le(sv_vec3_distance(mass.bounds.min, expected.bounds.min), share / 100 * size);
    ck_assert_double_le(sv_vec3_distance(mass.bounds.max, expected.bounds.max), share / 100 * size);
}

START_TEST(a_thin_floor_counts_in_full)
{
    g_autoptr(SvScene) scene = new_scene(SV_NODE_DIFFERENCE, new_box(sv_vec3(0, 0, 0), sv_vec3(900, 600, 40)),
                                         new_box(sv_vec3(0, 0, 0.001), sv_vec3(900, 600, 40)));
    assert_mass(scene, _i,
                (SvMass){.volume = 540,
                         .area = 1080003,
                         .centre = sv_vec3(450, 300, 0.0005),
                         .bounds = {sv_vec3(0, 0, 0), sv_vec3(900, 600, 0.001)}});
}
END_TEST

START_TEST(parts_far_apart_are_both_found)
{
    g_autoptr(SvScene) scene = new_scene(SV_NODE_UNION, new_box(sv_vec3(0, 0, 0), sv_vec3(1, 1, 1)),
                                         new_box(sv_vec3(40000, 0, 0), sv_vec3(1, 1, 3)));
    assert_mass(scene, _i,
                (SvMass){.volume = 4,
                         .area = 20,
                         .centre = sv_vec3(30000.5, 0.5, 1.25),
                         .bounds = {sv_vec3(0, 0, 0), sv_vec3(40001, 1, 3)}});
}
END_TEST

/* The plane x + y + z = 3 cuts a corner off the box: a tetrahedron whose tips no leaf has as vertices. */
START_TEST(bounds_reach_the_corners_that_a_boolean_made)
{
    SvNode *below = sv_node_new(SV_NODE_HALF_SPACE);
    below->placement.translation = sv_vec3(1, 1, 1);
    below->placement.rotation = sv_vec3(0, atan(G_SQRT2) * 180 / G_PI, 45);
    g_autoptr(SvScene) scene =
        new_scene(SV_NODE_INTERSECTION, new_box(sv_vec3(0, 0, 0), sv_vec3(5, 5, 5)), below);
    assert_mass(scene, _i,
                (SvMass){.volume = 4.5,
                         .area = 13.5 + 4.5 * sqrt(3),
                         .centre = sv_vec3(0.75, 0.75, 0.75),
                         .bounds = {sv_vec3(0, 0, 0), sv_vec3(3, 3, 3)}});
}
END_TEST

START_TEST(a_slanting_needle_is_followed_to_its_tip)
{
    SvNode *needle = sv_node_new(SV_NODE_MESH);
    const SvAffine tilt = sv_affine_rotation(sv_vec3(-30, 0, 0));
    needle->mesh = sv_mesh_new_cylinder(60, 0.05, 0, 8, false);
    sv_mesh_transform(needle->mesh, &tilt);
    g_autoptr(SvScene) scene =
        new_scene(SV_NODE_UNION, new_box(sv_vec3(-10, -10, -10), sv_vec3(20, 20, 20)), needle);
    const SvMass mass = measure(scene, _i % 2);
    ck_assert_double_eq_tol(mass.bounds.max.y, 30, 1e-3);
    ck_assert_double_eq_tol(mass.bounds.max.z, 30 * sqrt(3), 1e-3);
}
END_TEST

START_TEST(an_empty_result_has_no_bounds)
{
    g_autoptr(SvScene) scene = new_scene(_i / 2 ? SV_NODE_DIFFERENCE : SV_NODE_INTERSECTION,
                                         new_box(sv_vec3(0, 0, 0), sv_vec3(1, 1, 1)),
                                         new_box(sv_vec3(_i / 2 ? 0 : 2, 0, 0), sv_vec3(1, 1, 1)));
    const SvMass mass = measure(scene, _i % 2);
    ck_assert(mass.volume == 0 && sv_bounds_is_empty(mass.bounds));

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    ck_assert(!sv_scene_mass(scene, &(SvProgress){.cancellable = cancellable}, &(SvMass){0}, NULL));
}
END_TEST

START_TEST(a_half_space_is_endless_until_it_is_cut)
{
    static const SvNodeKind kinds[] = {SV_NODE_UNION, SV_NODE_INTERSECTION, SV_NODE_DIFFERENCE};
    g_autoptr(SvScene) scene = new_scene(kinds[_i / 2], new_box(sv_vec3(0, 0, -1), sv_vec3(2, 2, 2)),
                                         sv_node_new(SV_NODE_HALF_SPACE));
    const SvMass mass = measure(scene, _i % 2);
    ck_assert(mass.endless == (kinds[_i / 2] == SV_NODE_UNION));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("mass", &tests);
    tcase_add_loop_test(tests, a_thin_floor_counts_in_full, 0, 2);
    tcase_add_loop_test(tests, parts_far_apart_are_both_found, 0, 2);
    tcase_add_loop_test(tests, bounds_reach_the_corners_that_a_boolean_made, 0, 2);
    tcase_add_loop_test(tests, a_slanting_needle_is_followed_to_its_tip, 0, 2);
    tcase_add_loop_test(tests, an_empty_result_has_no_bounds, 0, 4);
    tcase_add_loop_test(tests, a_half_space_is_endless_until_it_is_cut, 0, 6);
    return suite;
}
