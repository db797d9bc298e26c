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

/* For each number of steps, the surface that those alone have made by `time`. */
static GPtrArray *list_shapes(const SvNode *leaf, double time)
{
    GPtrArray *shapes = g_ptr_array_new_with_free_func((GDestroyNotify)sv_mesh_unref);
    g_autoptr(SvNode) shorter = sv_node_copy(leaf);
    for (size_t count = sv_steps_count(leaf->steps);; sv_node_remove_step(shorter, --count)) {
        if (count == 0 || shapes->len > 0 || sv_steps_fraction(leaf->steps, count - 1, time) > 0)
            g_ptr_array_insert(shapes, 0, sv_replay_mesh(shorter, time));
        if (count == 0)
            return shapes;
    }
}

/* Returns at how many places the solid is not what the positive rule makes of the present surface. */
static int check_moment(GRand *random, const SvNode *leaf, double time, int line_count)
{
    g_autoptr(GPtrArray) shapes = list_shapes(leaf, time);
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
                if (sv_steps_fraction(leaf->steps, i - 1, time) > 0)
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

static void retime(SvNode *leaf, const SvStepTiming *timings)
{
    g_autoptr(SvSteps) before = leaf->steps;
    leaf->steps = sv_steps_retime(before, timings);
}

START_TEST(steps_that_overlap_in_time_keep_their_rules)
{
    enum {
        COUNT = 9
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvNode) leaf = new_history(random, _i % 2 ? MIXED : PIERCED, COUNT);
    SvStepTiming timings[COUNT];
    for (int i = 0; i < COUNT; i++)
        timings[i] = (SvStepTiming){g_rand_double_range(random, 0, 3) + 0.3 * i,
                                    g_rand_double_range(random, 1, 3), SV_EASING_IN_OUT};
    retime(leaf, timings);
    size_t most_at_once = 0;
    for (int time = 1; time <= 8; time++) {
        const SvMoment moment = sv_steps_moment(leaf->steps, time);
        most_at_once = MAX(most_at_once, moment.begun - moment.finished);
        check_moment(random, leaf, time, LINE_COUNT / 2);
        g_autoptr(SvMesh) mesh = sv_replay_mesh(leaf, time);
        ck_assert(sv_test_is_manifold(mesh));
    }
    ck_assert_uint_gt(most_at_once, 3);
}
END_TEST

/* The first and the last pull on one part, and the second on another. */
START_TEST(the_moves_of_steps_that_overlap_add_up)
{
    const SvVec3 points[] = {{{10, 0, 0}}, {{-10, 0, 0}}, {{9, 4, 0}}};
    g_autoptr(SvNode) leaf = sv_test_sphere_leaf(10, 24);
    for (int i = 0; i < 3; i++) {
        SvStep step = sv_test_magnet(leaf, points[i], sv_vec3(i - 1, 2, 3 * i - 4), 7);
        step.brush.refine = false;
        sv_test_append_step(leaf, step);
    }
    g_autoptr(GPtrArray) shapes = list_shapes(leaf, INFINITY);
    retime(leaf, (const SvStepTiming[]){
                     {2, 4, SV_EASING_LINEAR}, {0, 5, SV_EASING_LINEAR}, {1, 2.5, SV_EASING_LINEAR}});
    ck_assert_double_eq(sv_steps_duration(leaf->steps), 6);
    const double fractions[] = {0.25, 0.6, 0.8};
    g_autoptr(SvMesh) found = sv_replay_mesh(leaf, 3);
    const SvMesh *const *meshes = (const SvMesh *const *)shapes->pdata;
    for (size_t k = 0; k < found->vertex_count; k++) {
        SvVec3 expected = meshes[0]->vertices[k];
        for (int i = 0; i < 3; i++)
            expected = sv_vec3_add_scaled(
                expected, sv_vec3_sub(meshes[i + 1]->vertices[k], meshes[i]->vertices[k]), fractions[i]);
        ck_assert_double_lt(sv_vec3_distance(found->vertices[k], expected), 1e-12);
    }
}
END_TEST

START_TEST(new_timing_plays_nothing_again)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    g_autoptr(SvNode) leaf = new_history(random, PIERCED, 3);
    g_autoptr(GArray) before = sv_replay_pieces(leaf, &(SvPieceParams){.time = INFINITY});
    retime(leaf, (const SvStepTiming[]){
                     {2, 4, SV_EASING_LINEAR}, {0, 5, SV_EASING_LINEAR}, {9, 1, SV_EASING_LINEAR}});
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    g_autoptr(GArray) after = sv_replay_pieces(
        leaf, &(SvPieceParams){.time = INFINITY, .progress = &(SvProgress){.cancellable = cancellable}});
    ck_assert_ptr_nonnull(after);
    ck_assert_ptr_eq(g_array_index(after, SvPiece, 0).surface, g_array_index(before, SvPiece, 0).surface);
}
END_TEST

START_TEST(a_grafted_surface_is_the_whole_one)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvNode) leaf = sv_test_sphere_leaf(10, 40);
    for (int i = 0; i < 3; i++) {
        const SvVec3 point = sv_vec3_scale(sv_vec3_unit(sv_test_random_point(random, unit_box)), 10);
        SvStep step =
            sv_test_magnet(leaf, point, sv_vec3_scale(sv_test_random_point(random, unit_box), 9), 3);
        step.rule = SV_STEP_PARITY;
        sv_test_append_step(leaf, step);
    }
    const double time = _i % 2 ? 2.5 : 3;
    g_autoptr(GArray) pieces = sv_replay_pieces(leaf, &(SvPieceParams){.time = time});
    const SvSurface *surface = g_array_index(pieces, SvPiece, 0).surface;
    ck_assert_uint_ne(surface->stock, surface->serial);

    g_autoptr(SvMesh) mesh = sv_replay_mesh(leaf, time);
    ck_assert_uint_eq(surface->triangle_count, mesh->triangle_count);
    ck_assert_mem_eq(surface->vertices, mesh->vertices, mesh->vertex_count * sizeof(SvVec3));
    size_t wrong = 0, in_leaves = 0;
    for (size_t i = 0; i < surface->triangle_count; i++)
        wrong +=
            memcmp(&surface->triangles[i], &mesh->triangles[surface->origins[i]], sizeof(SvTriangle)) != 0;
    for (const SvSegment *segment = surface->segments; segment < surface->segments + surface->segment_count;
         segment++) {
        const SvVec3 centre =
            sv_vec3_add(sv_bounds_centre(surface->bounds),
                        sv_vec3(segment->centre[0], segment->centre[1], segment->centre[2]));
        for (size_t i = 3 * (size_t)segment->first; i < 3 * (size_t)(segment->first + segment->count); i++)
            wrong += sv_vec3_distance(surface->vertices[surface->triangles[i / 3].corner[i % 3]], centre) >
                     segment->radius;
        if (!sv_segment_has_children(segment)) {
            wrong += segment->first != in_leaves;
            in_leaves += segment->count;
        }
    }
    ck_assert_uint_eq(wrong, 0);
    ck_assert_uint_eq(in_leaves, surface->triangle_count);
    check_moment(random, leaf, time, LINE_COUNT / 2);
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

START_TEST(too_many_plain_steps_are_a_fault)
{
    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *leaf = sv_test_sphere_leaf(10, 6);
    sv_node_append(document->root, leaf);
    g_autofree SvStep *steps = g_new(SvStep, SV_MAX_STEPS);
    for (size_t i = 0; i < SV_MAX_STEPS; i++)
        steps[i] = sv_step_new(SV_STEP_PAUSE);
    const size_t first = SV_MAX_STEPS - SV_MAX_PLAIN_STEPS - _i % 2;
    if (_i < 2)
        steps[first].rule = SV_STEP_INTERSECT;
    else
        steps[SV_MAX_STEPS - 1].delay = (double)first + 1.5 - SV_MAX_STEPS;
    leaf->steps = sv_steps_new(steps, SV_MAX_STEPS);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    ck_assert_int_eq(sv_scene_check(scene, NULL), _i % 2 == 0);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("long history", &tests);
    const char *soak = g_getenv("SELVAGE_SOAK");
    const int rounds = soak ? (int)g_ascii_strtoll(soak, NULL, 10) : 1;
    tcase_add_loop_test(tests, a_summary_is_the_plain_solid_at_every_time, 0, 3 * rounds);
    tcase_add_loop_test(tests, steps_that_overlap_in_time_keep_their_rules, 0, 4 * rounds);
    tcase_add_test(tests, the_moves_of_steps_that_overlap_add_up);
    tcase_add_test(tests, new_timing_plays_nothing_again);
    tcase_add_loop_test(tests, a_grafted_surface_is_the_whole_one, 0, 4);
    tcase_add_test(tests, many_strokes_through_one_overlap_keep_their_marks);
    tcase_add_test(tests, strokes_that_overlap_nothing_need_no_leaves);
    tcase_add_test(tests, a_cancelled_replay_goes_on_later);
    tcase_add_loop_test(tests, too_many_plain_steps_are_a_fault, 0, 4);
    return suite;
}
