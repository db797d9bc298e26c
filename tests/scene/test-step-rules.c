/* The claims of Rossignac, Fudos and Vasilakis, "Direct rendering of Boolean combinations of self-trimmed
 * surfaces", checked on flattened scenes. */
#include "geometry/shapes/primitives.h"
#include "model/steps/replay.h"
#include "tests/support/histories.h"
#include "tests/support/suite.h"

enum {
    STEP_COUNT = 4,
    POINT_COUNT = 150,
};

static const SvBounds space = {{{-14, -14, -14}}, {{14, 14, 14}}};

/* A coarse sphere whose vertices are thrown about, so that it crosses itself many times. */
static SvMesh *new_tangle(GRand *random, const SvMesh *from, double share)
{
    SvMesh *mesh = sv_mesh_copy(from);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        if (g_rand_double(random) < share)
            mesh->vertices[i] = sv_test_random_point(random, space);
    return mesh;
}

static SvNode *new_mesh_leaf(SvMesh *mesh, SvRule rule)
{
    SvNode *leaf = sv_node_new(SV_NODE_MESH);
    leaf->mesh = mesh;
    leaf->rule = rule;
    return leaf;
}

static void append_morph(SvNode *leaf, SvMesh *target, SvStepRule rule)
{
    g_auto(SvStep) step = sv_step_new(SV_STEP_MORPH);
    step.target = target;
    step.rule = rule;
    sv_test_append_step(leaf, step);
}

/* Morphs and magnet pulls by turns. SV_STEP_RULE_COUNT draws a rule for each step. */
static SvNode *new_history(GRand *random, SvStepRule rule)
{
    g_autoptr(SvMesh) sphere = sv_mesh_new_sphere(12, 7);
    SvNode *leaf = new_mesh_leaf(new_tangle(random, sphere, 0.2), SV_RULE_ALTERNATING_BORDER);
    for (int i = 0; i < STEP_COUNT; i++) {
        const SvStepRule own =
            rule < SV_STEP_RULE_COUNT ? rule : (SvStepRule)g_rand_int_range(random, 0, SV_STEP_RULE_COUNT);
        if (i % 2 == 0) {
            append_morph(leaf, new_tangle(random, leaf->mesh, 0.2), own);
            continue;
        }
        const SvVec3 point = sv_test_random_point(random, space);
        SvStep step = sv_test_magnet(leaf, point, sv_vec3_scale(point, -0.8), 12);
        step.brush.refine = i == STEP_COUNT - 1;
        step.rule = own;
        sv_test_append_step(leaf, step);
    }
    return leaf;
}

START_TEST(flattening_agrees_with_the_definitions)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvNode) leaf = new_history(random, _i < 2 ? SV_STEP_CONFLUENT : SV_STEP_RULE_COUNT);
    const double end = STEP_COUNT - _i % 2 * 0.4;
    SvMesh *shapes[STEP_COUNT + 1];
    for (int i = 0; i <= STEP_COUNT; i++)
        shapes[i] = sv_replay_mesh(leaf, fmin(i, end));
    g_autoptr(SvCaster) caster = sv_test_leaf_caster(leaf, end);
    g_autoptr(GArray) pieces = sv_replay_pieces(leaf, &(SvPieceParams){.time = end, .rule = leaf->rule});

    for (int n = 0; n < POINT_COUNT; n++) {
        const SvVec3 point = sv_vec3_scale(sv_test_random_point(random, space), 0.7);
        int winding = sv_test_winding(shapes[0], point);
        bool in = sv_test_static_rule_holds(leaf->rule, winding);
        for (int i = 0; i < STEP_COUNT; i++) {
            const int next = sv_test_winding(shapes[i + 1], point);
            in = sv_test_step_rule_holds(sv_steps_get(leaf->steps, i)->rule, in, winding, next);
            winding = next;
        }
        ck_assert_int_eq(sv_caster_contains(caster, point), in);
        ck_assert_int_eq(sv_pieces_contain(pieces, point), in);
    }
    for (int i = 0; i <= STEP_COUNT; i++)
        sv_mesh_unref(shapes[i]);
}
END_TEST

static bool is_on_trim(SvCaster *caster, SvVec3 point, SvVec3 normal)
{
    return sv_caster_contains(caster, sv_vec3_add_scaled(point, normal, 1e-8)) !=
           sv_caster_contains(caster, sv_vec3_add_scaled(point, normal, -1e-8));
}

/* Theorem 1. Walks along a line in each triangle, and looks at the faces on both sides of each sheet it
 * meets. */
START_TEST(the_alternating_border_alternates_at_every_crossing)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvMesh) sphere = sv_mesh_new_sphere(12, 8);
    g_autoptr(SvNode) leaf = new_mesh_leaf(new_tangle(random, sphere, 0.6), SV_RULE_ALTERNATING_BORDER);
    g_autoptr(SvCaster) finder = sv_test_leaf_caster(leaf, 0), caster = sv_test_leaf_caster(leaf, 0);
    int checked = 0;
    for (size_t triangle = 0; triangle < leaf->mesh->triangle_count; triangle++) {
        SvVec3 corners[3];
        sv_triangle_gather(leaf->mesh->triangles[triangle], leaf->mesh->vertices, corners);
        const SvVec3 normal = sv_vec3_unit(sv_mesh_triangle_normal(leaf->mesh, triangle));
        const SvVec3 from = sv_triangle_blend(corners, sv_vec3(0.8, 0.13, 0.07));
        const SvVec3 to = sv_triangle_blend(corners, sv_vec3(0.05, 0.4, 0.55));
        const SvRay ray = {sv_vec3_add_scaled(from, normal, 1e-7), sv_vec3_unit(sv_vec3_sub(to, from))};
        size_t count;
        const SvCrossing *crossings = sv_caster_crossings(finder, &ray, &count);
        for (size_t i = 0; i < count; i++) {
            const double distance = crossings[i].distance;
            if (distance < 0 || distance > sv_vec3_distance(from, to))
                continue;
            ck_assert(is_on_trim(caster, sv_vec3_add_scaled(from, ray.direction, distance - 2e-5), normal) !=
                      is_on_trim(caster, sv_vec3_add_scaled(from, ray.direction, distance + 2e-5), normal));
            checked++;
        }
    }
    ck_assert_int_gt(checked, 50);
}
END_TEST

/* Pulls a flat face along its normal or against it, through a solid with a long history. */
START_TEST(points_that_are_crossed_follow_the_normal)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i / 2);
    const bool outward = _i % 2 == 0;
    g_autoptr(SvMesh) sphere = sv_mesh_new_sphere(12, 7);
    g_autoptr(SvMesh) slab = sv_mesh_new_box(sv_vec3(28, 28, 2), true);
    g_autoptr(SvNode) leaf = new_mesh_leaf(new_tangle(random, sphere, 0.2), SV_RULE_ALTERNATING_BORDER);
    sv_mesh_append(leaf->mesh, slab);
    SvMesh *target = new_tangle(random, sphere, 0.3);
    sv_mesh_append(target, slab);
    append_morph(leaf, target, SV_STEP_CONFLUENT);
    sv_test_append_step(leaf, sv_test_magnet(leaf, sv_vec3(0, 0, 1), sv_vec3(0, 0, outward ? 12 : -12), 13));

    g_autoptr(SvCaster) before = sv_test_leaf_caster(leaf, 1), after = sv_test_leaf_caster(leaf, 2);
    int changed = 0;
    for (int n = 0; n < 4 * POINT_COUNT; n++) {
        const SvVec3 point = sv_vec3_scale(sv_test_random_point(random, space), 0.6);
        const bool in = sv_caster_contains(after, point);
        if (in != sv_caster_contains(before, point)) {
            ck_assert_int_eq(in, outward);
            changed++;
        }
    }
    ck_assert_int_gt(changed, 5);
}
END_TEST

/* Reversing a surface inside a box makes the winding number 1 - w. The positive rule then gives the
 * complement. */
static SvMesh *new_complement(const SvMesh *mesh)
{
    SvMesh *complement = sv_mesh_copy(mesh);
    sv_mesh_reverse(complement);
    g_autoptr(SvMesh) box = sv_mesh_new_box(sv_vec3(99, 99, 99), true);
    sv_mesh_append(complement, box);
    return complement;
}

START_TEST(the_complement_deforms_to_the_complement)
{
    static const SvStepRule rules[] = {SV_STEP_CONFLUENT, SV_STEP_HOMOGENEOUS, SV_STEP_ADD, SV_STEP_SUBTRACT};
    static const SvStepRule duals[] = {SV_STEP_CONFLUENT, SV_STEP_HOMOGENEOUS, SV_STEP_SUBTRACT, SV_STEP_ADD};
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvMesh) sphere = sv_mesh_new_sphere(12, 7);
    g_autoptr(SvNode) leaf = new_mesh_leaf(new_tangle(random, sphere, 0.3), SV_RULE_POSITIVE);
    g_autoptr(SvNode) complement = new_mesh_leaf(new_complement(leaf->mesh), SV_RULE_POSITIVE);
    for (int i = 0; i < STEP_COUNT; i++) {
        SvMesh *target = new_tangle(random, leaf->mesh, 0.3);
        append_morph(complement, new_complement(target), duals[(i + _i) % 4]);
        append_morph(leaf, target, rules[(i + _i) % 4]);
    }
    g_autoptr(SvCaster) one = sv_test_leaf_caster(leaf, 3.5), other = sv_test_leaf_caster(complement, 3.5);
    for (int n = 0; n < 4 * POINT_COUNT; n++) {
        const SvVec3 point = sv_test_random_point(random, space);
        ck_assert(sv_caster_contains(one, point) != sv_caster_contains(other, point));
    }
}
END_TEST

/* How many boundaries of the solid, along rays at the Z axis, are not on its present surface. A component is
 * homogeneous just when it holds none. */
static int count_stray_boundaries(const SvNode *leaf)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(SvCaster) caster = sv_test_leaf_caster(leaf, INFINITY);
    g_autoptr(SvMesh) mesh = sv_replay_mesh(leaf, INFINITY);
    const SvBounds middle = {sv_vec3(-3, -3, -12), sv_vec3(3, 3, 12)};
    int strays = 0;
    for (int n = 0; n < 60; n++) {
        const SvRay ray = {sv_test_random_point(random, middle),
                           sv_vec3_unit(sv_test_random_point(random, space))};
        size_t count;
        const SvBoundary *boundaries = sv_caster_boundaries(caster, &ray, &count);
        for (size_t i = 0; i < count; i++) {
            const SvMeshPoint spot = sv_mesh_nearest(mesh, mesh->vertices, NULL, boundaries[i].point);
            strays += sv_vec3_distance(sv_mesh_point_position(mesh, mesh->vertices, spot),
                                       boundaries[i].point) > 1e-7;
        }
    }
    return strays;
}

/* A dent is pushed out through a plate, and then its trimmed-off tip is pushed back; or, for the second
 * restriction, a buried tip is drawn back out of the plate that it was pulled into. */
static SvNode *new_retraction(bool buried, SvStepRule rule)
{
    SvNode *leaf = sv_test_box_leaf(sv_vec3(24, 24, 4));
    if (buried) {
        g_autoptr(SvMesh) lid = sv_mesh_new_box(sv_vec3(24, 24, 10), true);
        const SvAffine above = sv_affine_translation(sv_vec3(0, 0, 9));
        sv_mesh_transform(lid, &above);
        sv_mesh_append(leaf->mesh, lid);
    }
    const double depth = buried ? 9 : -11;
    sv_test_append_step(leaf, sv_test_magnet(leaf, sv_vec3(0, 0, 2), sv_vec3(0, 0, depth), 8));
    SvStep step = sv_test_magnet(leaf, sv_vec3(0, 0, 2 + depth), sv_vec3(0, 0, -depth / 2), 16);
    step.rule = rule;
    sv_test_append_step(leaf, step);
    return leaf;
}

START_TEST(the_homogeneous_rule_keeps_components_whole)
{
    g_autoptr(SvNode) free = new_retraction(_i, SV_STEP_CONFLUENT),
                      locked = new_retraction(_i, SV_STEP_HOMOGENEOUS);
    ck_assert_int_gt(count_stray_boundaries(free), 0);
    ck_assert_int_eq(count_stray_boundaries(locked), 0);

    g_autoptr(SvImprint) imprint = sv_replay_imprint(locked, 1);
    g_autoptr(SvMesh) before = sv_replay_mesh(locked, 1), after = sv_replay_mesh(locked, 2);
    ck_assert_uint_gt(imprint->locked->len, 0);
    ck_assert_double_gt(fabs(sv_mesh_volume(after) - sv_mesh_volume(before)), 1);
}
END_TEST

START_TEST(a_trimmed_tip_may_go_further)
{
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(24, 24, 4));
    sv_test_append_step(leaf, sv_test_magnet(leaf, sv_vec3(0, 0, 2), sv_vec3(0, 0, -11), 8));
    SvStep step = sv_test_magnet(leaf, sv_vec3(0, 0, -9), sv_vec3(0, 0, -5), 4);
    step.rule = SV_STEP_HOMOGENEOUS;
    sv_test_append_step(leaf, step);
    g_autoptr(SvMesh) mesh = sv_replay_mesh(leaf, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_bounds(mesh).min.z, -14, 0.1);
}
END_TEST

/* Figure 9: a tip is extended through a region whose winding number is -1, which makes it 0. */
START_TEST(static_rules_leave_a_hole_where_confluent_does_not)
{
    static const SvStepRule rules[] = {SV_STEP_POSITIVE, SV_STEP_ALTERNATING_BORDER, SV_STEP_NONZERO,
                                       SV_STEP_CONFLUENT};
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(20, 20, 4));
    g_autoptr(SvMesh) inverted = sv_mesh_new_box(sv_vec3(20, 20, 4), true);
    const SvAffine above = sv_affine_translation(sv_vec3(0, 0, 8));
    sv_mesh_transform(inverted, &above);
    sv_mesh_reverse(inverted);
    sv_mesh_append(leaf->mesh, inverted);
    leaf->rule = SV_RULE_ALTERNATING_BORDER;
    SvStep step = sv_test_magnet(leaf, sv_vec3(0, 0, 2), sv_vec3(0, 0, 14), 6);
    step.rule = rules[_i];
    sv_test_append_step(leaf, step);

    g_autoptr(SvCaster) caster = sv_test_leaf_caster(leaf, INFINITY);
    ck_assert(sv_caster_contains(caster, sv_vec3(0.1, 0.2, 4)));
    ck_assert(sv_caster_contains(caster, sv_vec3(0.1, 0.2, 12)));
    ck_assert_int_eq(sv_caster_contains(caster, sv_vec3(0.1, 0.2, 8)), rules[_i] == SV_STEP_CONFLUENT);
}
END_TEST

/* Every crossing of an old position must cancel, or a film of the first surface would span the hole. */
START_TEST(a_dent_pushed_through_leaves_no_skin)
{
    g_autoptr(SvNode) leaf = sv_test_sphere_leaf(10, 24);
    leaf->placement.rotation = sv_vec3(0, 0, 17);
    for (int i = 0; i < 3; i++) {
        SvStep step = sv_test_magnet(leaf, sv_vec3(0, 0, 10 - 8 * i), sv_vec3(0, 0, -8), 6 - 1.5 * i);
        step.brush.core = 0.6;
        sv_test_append_step(leaf, step);
    }
    g_autoptr(SvCaster) caster = sv_test_leaf_caster(leaf, INFINITY);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int n = 0; n < 500; n++) {
        const SvVec3 origin = sv_vec3_scale(sv_test_random_point(random, space), 0.08);
        size_t count;
        sv_caster_boundaries(caster, &(SvRay){origin, sv_vec3(0, 0, 1)}, &count);
        ck_assert_uint_eq(count, 0);
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("step-rules", &tests);
    tcase_add_loop_test(tests, flattening_agrees_with_the_definitions, 0, 10);
    tcase_add_loop_test(tests, the_alternating_border_alternates_at_every_crossing, 0, 3);
    tcase_add_loop_test(tests, points_that_are_crossed_follow_the_normal, 0, 4);
    tcase_add_loop_test(tests, the_complement_deforms_to_the_complement, 0, 4);
    tcase_add_loop_test(tests, the_homogeneous_rule_keeps_components_whole, 0, 2);
    tcase_add_test(tests, a_trimmed_tip_may_go_further);
    tcase_add_loop_test(tests, static_rules_leave_a_hole_where_confluent_does_not, 0, 4);
    tcase_add_test(tests, a_dent_pushed_through_leaves_no_skin);
    return suite;
}
