/* Snapping, drawing and reshaping, as the sketch tool does them. */
#include "formats/document/document-file.h"
#include "geometry/planar/vec2.h"
#include "geometry/sketch/solve.h"
#include "interaction/sketching/pen.h"
#include "interaction/sketching/reshape.h"
#include "model/edit.h"
#include "model/parameters/driver.h"
#include "model/sketching/sketch-node.h"
#include "model/undo.h"
#include "tests/support/parts.h"
#include "tests/support/suite.h"

#define FINENESS ((SvFineness){12, 12, 2})

enum {
    EDIT_COUNT = 40
};

static SvProfile *profile_of(const SvSketch *sketch)
{
    SvProfile *profile = sv_profile_new(sketch, FINENESS, NULL, NULL);
    ck_assert_ptr_nonnull(profile);
    return profile;
}

static double area_of(const SvSketch *sketch)
{
    g_autoptr(SvProfile) profile = profile_of(sketch);
    ck_assert_ptr_null(sv_profile_flaw(profile));
    return sv_region_area(profile->region);
}

/* On a face of 60 by 40 about the origin, with a round hole at (20, 10). */
static SvSketchSnap snap(const SvSketch *sketch, SvVec2 pointer, const SvVec2 *from, SvEntityId moving)
{
    g_autoptr(SvRegion) face = sv_region_new();
    sv_region_add_loop(face, (SvVec2[]){{-30, -20}, {30, -20}, {30, 20}, {-30, 20}}, 4);
    SvVec2 rim[24];
    for (int i = 0; i < 24; i++)
        rim[i] = sv_vec2_add((SvVec2){20.25, 10.25}, sv_vec2_scale(sv_vec2_from_degrees(-15 * i), 3));
    sv_region_add_loop(face, rim, 24);
    g_autoptr(SvProfile) profile = profile_of(sketch);
    return sv_sketch_snap(&(SvSketchTargets){profile, face, 0.8, 1, from, moving}, pointer);
}

static SvSketch *new_on_face(void)
{
    SvSketch *sketch = sv_sketch_new();
    sketch->face_low = (SvVec2){-30, -20};
    sketch->face_high = (SvVec2){30, 20};
    return sketch;
}

static bool draw_typed(SvSketch *sketch, SvPenShape shape, const SvVec2 *places, size_t count, SvVec2 typed)
{
    g_autoptr(GArray) clicks = g_array_new(false, false, sizeof(SvSketchSnap));
    for (size_t i = 0; i < count; i++) {
        const SvSketchSnap click = snap(sketch, places[i], i > 0 ? &places[i - 1] : NULL, 0);
        g_array_append_val(clicks, click);
    }
    return sv_pen_draw(&(SvPen){shape, clicks, {typed.x, typed.y}}, NULL, sketch, &(SvPenStroke){0});
}

static void draw(SvSketch *sketch, SvPenShape shape, SvVec2 from, SvVec2 to)
{
    ck_assert(draw_typed(sketch, shape, (SvVec2[]){from, to}, 2, (SvVec2){NAN, NAN}));
}

static SvEntityId pick(const SvSketch *sketch, SvVec2 place)
{
    g_autoptr(SvProfile) profile = profile_of(sketch);
    return sv_sketch_pick(profile, place, 0.5);
}

static const struct {
    SvVec2 pointer, snapped;
    SvSketchSnapKind kind;
} snaps[] = {
    {{-7.2, -11.4}, {-7, -11}, SV_SKETCH_SNAP_NONE},    {{-19.6, 5.3}, {-20, 5}, SV_SKETCH_SNAP_POINT},
    {{-14.8, 9.9}, {-15, 10}, SV_SKETCH_SNAP_MIDPOINT}, {{29.6, 19.5}, {30, 20}, SV_SKETCH_SNAP_CORNER},
    {{0.4, -19.7}, {0, -20}, SV_SKETCH_SNAP_MIDPOINT},  {{0.3, 0.3}, {0, 0}, SV_SKETCH_SNAP_CENTRE},
    {{20, 10}, {20.25, 10.25}, SV_SKETCH_SNAP_CENTRE},  {{29.4, -8.2}, {30, -8}, SV_SKETCH_SNAP_EDGE},
    {{9.1, -3.1}, {9, -3.7}, SV_SKETCH_SNAP_NONE},      {{4.9, 12.2}, {4.3, 12}, SV_SKETCH_SNAP_NONE},
    {{29.5, -3.2}, {30, -3.7}, SV_SKETCH_SNAP_EDGE},
};

START_TEST(the_pointer_snaps)
{
    g_autoptr(SvSketch) sketch = new_on_face();
    draw(sketch, SV_PEN_LINE, (SvVec2){-20, 5}, (SvVec2){-10, 15});
    const SvSketchSnap found = snap(sketch, snaps[_i].pointer, &(SvVec2){4.3, -3.7}, 0);
    ck_assert_double_lt(sv_vec2_distance(found.at, snaps[_i].snapped), 1e-9);
    ck_assert_int_eq(found.kind, snaps[_i].kind);
}
END_TEST

START_TEST(a_length_moves_what_is_square_to_it_and_keeps_the_first_point)
{
    static const SvVec2 corners[] = {{2, 2}, {12, 2}, {12, 5}, {6, 5}, {6, 9}, {2, 9}};
    g_autoptr(SvSketch) sketch = sv_sketch_new();
    for (size_t i = 0; i < G_N_ELEMENTS(corners); i++)
        draw(sketch, SV_PEN_LINE, corners[i], corners[(i + 1) % G_N_ELEMENTS(corners)]);
    g_autoptr(SvSketch) wider =
        sv_sketch_with_dimension(sketch, sv_sketch_key(pick(sketch, (SvVec2){8, 2}), SV_SKETCH_LENGTH), 25);
    g_autoptr(SvProfile) profile = profile_of(wider);
    ck_assert_double_eq(sv_region_area(profile->region), 25 * 3 + 4 * 4);
    ck_assert_double_eq(sv_region_bounds(profile->region).min.x, 2);
}
END_TEST

START_TEST(a_typed_length_frees_a_corner_from_the_face)
{
    g_autoptr(GArray) driven = g_array_new(false, false, sizeof(SvSketchKey));
    g_autoptr(SvSketch) sketch = new_on_face();
    draw(sketch, SV_PEN_RECTANGLE, (SvVec2){-30, -20}, (SvVec2){30, 20});
    sketch->face_high.x = 50;
    ck_assert_double_eq(area_of(sketch), 80 * 40);
    ck_assert(sv_sketch_set_dimension(sketch, sv_sketch_key(pick(sketch, (SvVec2){9, -20}), SV_SKETCH_LENGTH),
                                      10, driven));
    sketch->face_high.y = 30;
    ck_assert_double_eq(area_of(sketch), 10 * 50);
    ck_assert(!sv_sketch_set_dimension(
        sketch, sv_sketch_key(pick(sketch, (SvVec2){-25, 30}), SV_SKETCH_LENGTH), 11, driven));
}
END_TEST

START_TEST(a_line_that_ends_on_another_is_joined_to_it)
{
    g_autoptr(SvSketch) sketch = sv_sketch_new();
    draw(sketch, SV_PEN_RECTANGLE, (SvVec2){2, 2}, (SvVec2){12, 8});
    ck_assert(draw_typed(sketch, SV_PEN_ARC, (SvVec2[]){{4, 8}, {10, 8}, {7, 11}}, 3, (SvVec2){NAN, NAN}));
    ck_assert_double_eq_tol(area_of(sketch), 60 + 13.5, 1e-9);
}
END_TEST

START_TEST(a_spline_that_loses_points_repeats_none)
{
    g_autoptr(SvSketch) sketch = sv_sketch_new();
    for (int i = 0; i < 4; i++)
        sv_sketch_add_point(sketch, (SvVec2){i, i * i});
    const SvEntityId id = sv_sketch_add(sketch, SV_ENTITY_SPLINE, (SvEntityId[]){1, 2, 3, 4, 2}, 5)->id;
    sv_sketch_remove(sketch, (SvEntityId[]){3, 4}, 2);
    ck_assert_uint_eq(sv_sketch_find(sketch, id)->parts->len, 2);
    sv_sketch_remove(sketch, (SvEntityId[]){1}, 1);
    ck_assert_uint_eq(sketch->entities->len, 0);
}
END_TEST

/* A staircase, whose every step has a length, is the worst chain for the solver. */
START_TEST(a_long_chain_is_solved)
{
    enum {
        STEPS = 1000
    };
    g_autoptr(SvSketch) sketch = sv_sketch_new();
    SvEntityId last = sv_sketch_add_point(sketch, (SvVec2){0, 0});
    for (int i = 1; i <= STEPS; i++) {
        const SvEntityId next = sv_sketch_add_point(sketch, (SvVec2){ceil(i / 2.0), floor(i / 2.0)});
        SvEntity *line = sv_sketch_add(sketch, SV_ENTITY_LINE, (SvEntityId[]){last, next}, 2);
        line->dimensions[SV_SKETCH_ANGLE] = i % 2 ? 0 : 90;
        line->dimensions[SV_SKETCH_LENGTH] = i % 2 ? 3 : 0.5;
        last = next;
    }
    ck_assert(sv_sketch_solve(sketch, NULL, 0));
    ck_assert_double_lt(
        sv_vec2_distance(sv_sketch_find(sketch, last)->at, (SvVec2){1.5 * STEPS, 0.25 * STEPS}), 1e-6);
}
END_TEST

static SvVec2 random_place(GRand *random)
{
    return (SvVec2){5 * g_rand_int_range(random, -6, 7), 5 * g_rand_int_range(random, -4, 5)};
}

static bool set_random_dimension(GRand *random, SvNode *node, SvSketch *sketch, SvEntityId id,
                                 const GArray *driven)
{
    SvSketchDimension dimension;
    do
        dimension = g_rand_int_range(random, 0, SV_SKETCH_DIMENSION_COUNT);
    while (sv_sketch_dimensions[dimension].owner != (sv_sketch_find(sketch, id)->type == SV_ENTITY_SPLINE
                                                         ? SV_ENTITY_POINT
                                                         : sv_sketch_find(sketch, id)->type));
    if (sv_sketch_find(sketch, id)->type == SV_ENTITY_SPLINE)
        id = sv_entity_part(sv_sketch_find(sketch, id), 0);
    const int value = g_rand_int_range(random, 1, 20);
    if (!sv_sketch_set_dimension(sketch, sv_sketch_key(id, dimension), value, driven))
        return false;
    g_autofree char *text = g_strdup_printf("unit * %d", value);
    g_autoptr(SvLoneExpression) expression = sv_lone_expression_new(text, NULL);
    sv_node_set_sketch(node, sketch);
    sv_node_set_expression(node, sv_sketch_property(node, sv_sketch_key(id, dimension)), expression);
    return true;
}

/* Returns false for an edit that the tool would refuse. */
static bool edit_at_random(GRand *random, SvNode *node, SvSketch *sketch)
{
    g_autoptr(GArray) driven = sv_node_driven_dimensions(node);
    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(SvEntityId));
    const guint count = sketch->entities->len;
    const SvEntityId id = count > 0 ? sv_sketch_entity(sketch, g_rand_int_range(random, 0, count))->id : 0;
    g_array_append_val(ids, id);
    const SvVec2 places[] = {random_place(random), random_place(random), random_place(random)};
    const SvPenShape shape = g_rand_int_range(random, SV_PEN_LINE, SV_PEN_SPLINE + 1);
    const SvSketchSnap target = snap(sketch, places[0], NULL, id);
    switch (id ? g_rand_int_range(random, 0, 10) : 9) {
    case 0:
        sv_sketch_remove(sketch, &id, 1);
        return true;
    case 1:
        return sv_sketch_pull(sketch, id, &target, driven);
    case 2:
        sv_sketch_shift(sketch, ids, places[0], driven);
        return true;
    case 3:
        g_array_unref(sv_sketch_round_corners(sketch, ids));
        return true;
    case 4:
        return sv_sketch_add_offset(sketch, ids);
    case 5:
    case 6:
        return set_random_dimension(random, node, sketch, id, driven);
    default:
        return draw_typed(sketch, shape, places, shape == SV_PEN_ARC || shape == SV_PEN_SPLINE ? 3 : 2,
                          (SvVec2){g_rand_boolean(random) ? 7 : NAN, NAN});
    }
}

static void assert_lengths_hold(const SvProfile *profile)
{
    for (guint i = 0; i < profile->solved->entities->len && !profile->is_contradictory; i++) {
        const SvEntity *line = sv_sketch_entity(profile->solved, i);
        if (sv_entity_has(line, SV_SKETCH_LENGTH))
            ck_assert_double_eq_tol(sv_vec2_distance(sv_sketch_place(profile->solved, line, 0),
                                                     sv_sketch_place(profile->solved, line, 1)),
                                    line->dimensions[SV_SKETCH_LENGTH], 1e-7);
    }
}

static void assert_saved_as(const SvDocument *document, GBytes *expected)
{
    g_autoptr(GBytes) text = sv_document_serialise(document, NULL);
    ck_assert(g_bytes_equal(text, expected));
}

START_TEST(random_edits_are_saved_exported_and_undone)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvDocument) start = sv_test_parse_part(
        "<parameter name='unit' value='1'/><extruded-sketch name='Sketch' height='2' sides='12'>"
        "<entities face-low='-30 -20' face-high='30 20'/></extruded-sketch>");
    g_autoptr(SvUndoStack) history = sv_undo_stack_new(start);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    while (texts->len < EDIT_COUNT) {
        g_autoptr(SvDocument) draft = sv_document_copy(sv_undo_stack_current(history));
        SvNode *node = sv_test_edit_named(draft, "Sketch");
        g_autoptr(SvSketch) sketch = sv_node_copy_sketch(node);
        sv_sketch_solve(sketch, NULL, 0);
        if (!edit_at_random(random, node, sketch))
            continue;
        sv_node_set_sketch(node, sketch);
        g_ptr_array_add(texts, sv_document_serialise(sv_undo_stack_current(history), NULL));
        sv_undo_stack_push(history, draft, "Edit");

        g_autoptr(GBytes) text = sv_document_serialise(draft, NULL);
        g_autoptr(SvDocument) again = sv_test_reopen(draft);
        assert_saved_as(again, text);
        g_autoptr(SvProfile) profile = profile_of(sketch);
        assert_lengths_hold(profile);
        if (texts->len % 10 == 0 && profile->region->points->len > 0)
            ck_assert_double_eq_tol(sv_test_part_volume(again), 2 * sv_region_area(profile->region),
                                    0.01 + 2e-5 * sv_region_area(profile->region));
    }
    for (guint i = texts->len; i-- > 0;) {
        sv_undo_stack_undo(history);
        assert_saved_as(sv_undo_stack_current(history), texts->pdata[i]);
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("sketch editing", &tests);
    tcase_add_loop_test(tests, the_pointer_snaps, 0, G_N_ELEMENTS(snaps));
    tcase_add_test(tests, a_length_moves_what_is_square_to_it_and_keeps_the_first_point);
    tcase_add_test(tests, a_typed_length_frees_a_corner_from_the_face);
    tcase_add_test(tests, a_line_that_ends_on_another_is_joined_to_it);
    tcase_add_test(tests, a_spline_that_loses_points_repeats_none);
    tcase_add_test(tests, a_long_chain_is_solved);
    tcase_add_loop_test(tests, random_edits_are_saved_exported_and_undone, 0, 20);
    return suite;
}
