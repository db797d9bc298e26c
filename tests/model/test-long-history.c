/* A summarised history against the definitions of the rules. Along a line, every stretch between two
 * crossings of any shape that the surface ever had is tried, so nothing that is thicker than a rounding
 * escapes. */
#include "evaluation/evaluation.h"
#include "geometry/shapes/primitives.h"
#include "model/steps/replay.h"
#include "tests/support/histories.h"
#include "tests/support/suite.h"

#define THINNEST_STRETCH 1e-4

enum {
    STEP_COUNT = 24,
    LINE_COUNT = 40,
};

static const SvBounds unit_box = {{{-1, -1, -1}}, {{1, 1, 1}}};

typedef enum {
    GENTLE,  /* strokes as in sculpting, which fold the surface here and there */
    PIERCED, /* some go right through */
    MIXED,   /* the same, under any rule, on a surface that overlaps itself from the start */
    TEMPER_COUNT,
} Temper;

static SvNode *new_start(GRand *random, Temper temper)
{
    SvNode *leaf = sv_node_new(SV_NODE_MESH);
    leaf->mesh = sv_mesh_new_sphere(10, 12);
    if (temper != MIXED)
        return leaf;
    static const SvRule rules[] = {SV_RULE_NONZERO, SV_RULE_POSITIVE, SV_RULE_ALTERNATING_BORDER,
                                   SV_RULE_PARITY};
    leaf->rule = rules[g_rand_int_range(random, 0, G_N_ELEMENTS(rules))];
    for (int i = 0; i < 2; i++) {
        g_autoptr(SvMesh) shell = sv_mesh_new_box(sv_vec3(3, 3, 3), true);
        const SvVec3 place = sv_vec3_scale(sv_test_random_point(random, unit_box), 9);
        for (size_t k = 0; k < shell->vertex_count; k++)
            shell->vertices[k] = sv_vec3_add(shell->vertices[k], place);
        if (i == 1)
            sv_mesh_reverse(shell);
        sv_mesh_append(leaf->mesh, shell);
    }
    return leaf;
}

static SvNode *new_history(GRand *random, Temper temper, int count)
{
    SvNode *leaf = new_start(random, temper);
    for (int i = 0; i < count; i++) {
        const SvVec3 point = sv_vec3_scale(sv_vec3_unit(sv_test_random_point(random, unit_box)), 10);
        const bool pierces = temper != GENTLE && g_rand_int_range(random, 0, 6) == 0;
        const SvVec3 offset =
            pierces ? sv_vec3_scale(point, -2.3) : sv_vec3_scale(sv_test_random_point(random, unit_box), 5);
        SvStep step = sv_test_magnet(leaf, point, offset, g_rand_double_range(random, 5, 9));
        step.brush.refine = i % 8 == 7;
        if (temper == MIXED && g_rand_int_range(random, 0, 4) == 0)
            step.rule = (SvStepRule)g_rand_int_range(random, 0, SV_STEP_RULE_COUNT);
        sv_test_append_step(leaf, step);
    }
    return leaf;
}

typedef struct {
    double distance;
    guint shape;
    int change;
} Crossing;

/* Möller and Trumbore's test. */
static void add_crossings(const SvMesh *mesh, guint shape, const SvRay *line, GArray *crossings)
{
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        SvVec3 corners[3];
        sv_triangle_gather(mesh->triangles[i], mesh->vertices, corners);
        const SvVec3 a = sv_vec3_sub(corners[1], corners[0]), b = sv_vec3_sub(corners[2], corners[0]);
        const SvVec3 way = sv_vec3_sub(line->origin, corners[0]);
        const SvVec3 p = sv_vec3_cross(line->direction, b), q = sv_vec3_cross(way, a);
        const double whole = sv_vec3_dot(a, p);
        const double u = sv_vec3_dot(way, p) / whole, v = sv_vec3_dot(line->direction, q) / whole;
        if (u > 0 && v > 0 && u + v < 1)
            g_array_append_vals(crossings, &(Crossing){sv_vec3_dot(b, q) / whole, shape, whole > 0 ? 1 : -1},
                                1);
    }
}

static int compare_crossings(gconstpointer left, gconstpointer right)
{
    const Crossing *a = left, *b = right;
    return (a->distance > b->distance) - (a->distance < b->distance);
}

/* Returns at how many places the solid is not what the positive rule makes of the present surface. */
static int check_moment(GRand *random, const SvNode *leaf, double time, int line_count)
{
    g_autoptr(GPtrArray) shapes = g_ptr_array_new_with_free_func((GDestroyNotify)sv_mesh_unref);
    for (int i = 0; i <= (int)ceil(time); i++)
        g_ptr_array_add(shapes, sv_replay_mesh(leaf, fmin(i, time)));
    g_autoptr(SvCaster) caster = sv_test_leaf_caster(leaf, time);
    g_autoptr(GArray) pieces = sv_replay_pieces(leaf, &(SvPieceParams){.time = time, .rule = leaf->rule});

    int surprises = 0;
    for (int n = 0; n < line_count; n++) {
        const SvRay line = {sv_vec3_scale(sv_test_random_point(random, unit_box), 9),
                            sv_vec3_unit(sv_test_random_point(random, unit_box))};
        g_autoptr(GArray) crossings = g_array_new(FALSE, FALSE, sizeof(Crossing));
        for (guint i = 0; i < shapes->len; i++)
            add_crossings(shapes->pdata[i], i, &line, crossings);
        g_array_sort(crossings, compare_crossings);

        g_autofree int *windings = g_new0(int, shapes->len);
        for (guint k = 0; k + 1 < crossings->len; k++) {
            const Crossing *crossing = &g_array_index(crossings, Crossing, k);
            windings[crossing->shape] += crossing->change;
            if (crossing[1].distance - crossing->distance < THINNEST_STRETCH)
                continue;
            bool in = sv_test_static_rule_holds(leaf->rule, windings[0]);
            for (guint i = 1; i < shapes->len; i++)
                in = sv_test_step_rule_holds(sv_steps_get(leaf->steps, i - 1)->rule, in, windings[i - 1],
                                             windings[i]);
            const SvVec3 point = sv_vec3_add_scaled(line.origin, line.direction,
                                                    (crossing->distance + crossing[1].distance) / 2);
            if (sv_pieces_contain(pieces, point) != in || sv_caster_contains(caster, point) != in)
                ck_abort_msg("at time %g, (%g, %g, %g) should be %s", time, point.x, point.y, point.z,
                             in ? "in" : "out");
            surprises += in != (windings[shapes->len - 1] > 0);
        }
    }
    return surprises;
}

START_TEST(a_summary_is_the_plain_solid_at_every_time)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    int surprises = 0;
    for (Temper temper = 0; temper < TEMPER_COUNT; temper++) {
        g_autoptr(SvNode) leaf = new_history(random, temper, STEP_COUNT);
        surprises += check_moment(random, leaf, STEP_COUNT, 4 * LINE_COUNT);
        for (int step = STEP_COUNT - 1; step > 0; step--)
            surprises += check_moment(random, leaf, step - (step % 2) * 0.3, LINE_COUNT / 8);
    }
    ck_assert_int_gt(surprises, 0);
}
END_TEST

/* More sweeps than one correction holds. */
START_TEST(many_strokes_through_one_overlap_keep_their_marks)
{
    enum {
        STROKES = 140
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(SvNode) leaf = new_start(random, GENTLE);
    SvStep step = sv_test_magnet(leaf, sv_vec3(10, 0, 0), sv_vec3(-25, 0, 0), 8);
    step.brush.refine = false;
    for (int i = 0; i < STROKES; i++) {
        sv_test_append_step(leaf, step);
        step.offset = sv_vec3_scale(sv_test_random_point(random, unit_box), 0.7);
    }
    ck_assert_int_gt(check_moment(random, leaf, STROKES, LINE_COUNT), 0);
}
END_TEST

START_TEST(strokes_that_overlap_nothing_need_no_leaves)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(SvNode) leaf = sv_test_sphere_leaf(10, 24);
    for (int i = 0; i < STEP_COUNT; i++) {
        const SvVec3 normal = sv_vec3_unit(sv_test_random_point(random, unit_box));
        sv_test_append_step(leaf,
                            sv_test_magnet(leaf, sv_vec3_scale(normal, 10), sv_vec3_scale(normal, 0.5), 6));
    }
    g_autoptr(GArray) pieces = sv_replay_pieces(leaf, &(SvPieceParams){.time = INFINITY});
    ck_assert_uint_eq(pieces->len, 2); /* the surface before the last stroke, and that stroke's gain */
}
END_TEST

START_TEST(a_cancelled_replay_goes_on_later)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autoptr(SvNode) leaf = new_history(random, PIERCED, STEP_COUNT);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    ck_assert_ptr_null(sv_replay_pieces(
        leaf, &(SvPieceParams){.time = INFINITY, .progress = &(SvProgress){.cancellable = cancellable}}));
    ck_assert_int_gt(check_moment(random, leaf, STEP_COUNT, LINE_COUNT), 0);
}
END_TEST

START_TEST(too_many_steps_after_an_intersect_are_a_fault)
{
    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *leaf = sv_test_sphere_leaf(10, 6);
    sv_node_append(document->root, leaf);
    g_autofree SvStep *steps = g_new(SvStep, SV_MAX_STEPS);
    for (size_t i = 0; i < SV_MAX_STEPS; i++)
        steps[i] = sv_step_new(SV_STEP_PAUSE);
    steps[SV_MAX_STEPS - SV_MAX_PLAIN_STEPS - _i].rule = SV_STEP_INTERSECT;
    leaf->steps = sv_steps_new(steps, SV_MAX_STEPS);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    ck_assert_int_eq(sv_scene_check(scene, NULL), _i == 0);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("long history", &tests);
    const char *soak = g_getenv("SELVAGE_SOAK");
    const int rounds = soak ? (int)g_ascii_strtoll(soak, NULL, 10) : 1;
    tcase_add_loop_test(tests, a_summary_is_the_plain_solid_at_every_time, 0, 3 * rounds);
    tcase_add_test(tests, many_strokes_through_one_overlap_keep_their_marks);
    tcase_add_test(tests, strokes_that_overlap_nothing_need_no_leaves);
    tcase_add_test(tests, a_cancelled_replay_goes_on_later);
    tcase_add_loop_test(tests, too_many_steps_after_an_intersect_are_a_fault, 0, 2);
    return suite;
}
