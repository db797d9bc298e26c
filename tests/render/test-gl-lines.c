/* The gl engine's feature lines: on solids whose lines are known, and against those found for the cpu engine.
 */
#include "evaluation/evaluation.h"
#include "render/picture.h"
#include "tests/support/easel.h"
#include "tests/support/frames.h"
#include "tests/support/judge.h"
#include "tests/support/line-cases.h"
#include "tests/support/suite.h"

enum {
    SIDE = 160 /* pixels, eight for each unit of an orthographic shot */
};

/* The area that the lines cover, in pixels. */
static double measure_ink(SvEngine *engine, const SvDocument *document)
{
    g_autoptr(SvFrame) frame = sv_frames_draw(engine, document, SIDE, SIDE, SV_PLANE_LINES);
    double ink = 0;
    for (int i = 0; i < SIDE * SIDE; i++)
        ink += frame->lines[i] / 255.0;
    return ink;
}

/* The length of the lines of one kind, in units. */
static double measure_kind(SvEngine *engine, SvDocument *document, SvLineKind kind, double width)
{
    memset(document->look.lines.widths, 0, sizeof document->look.lines.widths);
    document->look.lines.widths[kind] = width;
    return measure_ink(engine, document) / width / 8;
}

START_TEST(known_solids_have_their_lines_and_no_others)
{
    /* From a corner, an edge of a cube shows this long. */
    const double edge = 10 * sqrt(2.0 / 3);
    g_autoptr(SvEngine) engine = sv_judge_engine(SV_ENGINE_GL, NULL);
    g_autoptr(SvDocument) halves = sv_frames_document();
    halves->viewpoint.eye = sv_vec3(50, -50, 50);
    sv_node_append(halves->root, sv_test_box(sv_vec3(-5, -5, -5), sv_vec3(5, 10, 10)));
    sv_node_append(halves->root, sv_test_box(sv_vec3(0, -5, -5), sv_vec3(5, 10, 10)));
    for (int width = 2; width <= 4; width += 2) {
        ck_assert_double_eq_tol(measure_kind(engine, halves, SV_LINE_SILHOUETTE, width) / edge, 6, 0.3);
        ck_assert_double_eq_tol(measure_kind(engine, halves, SV_LINE_RIDGE, width) / edge, 3, 0.2);
    }
    ck_assert_double_eq(measure_kind(engine, halves, SV_LINE_VALLEY, 2), 0);
    ck_assert_double_lt(measure_kind(engine, halves, SV_LINE_INTERSECTION, 2), 0.5);

    g_autoptr(SvDocument) notched = sv_frames_document();
    notched->viewpoint = halves->viewpoint;
    SvNode *cut = sv_node_new(SV_NODE_DIFFERENCE);
    sv_node_append(cut, sv_test_box(sv_vec3(-5, -5, -5), sv_vec3(10, 10, 10)));
    sv_node_append(cut, sv_test_box(sv_vec3(0, -9, 0), sv_vec3(9, 9, 9)));
    sv_node_append(notched->root, cut);
    ck_assert_double_eq_tol(measure_kind(engine, notched, SV_LINE_VALLEY, 2) / edge, 1.5, 0.15);
    ck_assert_double_eq_tol(measure_kind(engine, notched, SV_LINE_INTERSECTION, 2) / edge, 3, 0.2);
    notched->look.lines.valley_degrees = 100;
    ck_assert_double_eq(measure_kind(engine, notched, SV_LINE_VALLEY, 2), 0);

    notched->sections = (SvSections){.planes = {{sv_vec3(0, 0, 1), -1}}, .count = 1};
    ck_assert_double_eq_tol(measure_kind(engine, notched, SV_LINE_CAP, 2) / edge, 4, 0.25);
}
END_TEST

/* Seen from above, the balls' crossing is a diameter; and that of two leaves is, just the same. */
START_TEST(gentle_intersections_have_their_lines)
{
    g_autoptr(SvEngine) engine = sv_judge_engine(SV_ENGINE_GL, NULL);
    g_autoptr(SvDocument) one_mesh = sv_test_crossing_balls();
    g_autoptr(SvDocument) two_leaves =
        sv_test_parse("<sphere radius='10' sides='40' translate='-1 0 0'/><sphere radius='10' sides='42' "
                      "translate='1 0 0'/>");
    one_mesh->viewpoint = two_leaves->viewpoint =
        (SvViewpoint){.eye = sv_vec3(0, 0, 100), .ortho_height = 20};
    ck_assert_double_eq_tol(measure_kind(engine, one_mesh, SV_LINE_VALLEY, 2), 18, 3);
    ck_assert_double_eq_tol(measure_kind(engine, two_leaves, SV_LINE_INTERSECTION, 2), 18, 3);
}
END_TEST

START_TEST(a_sculpted_ball_has_an_outline_and_no_specks)
{
    g_autoptr(SvEngine) engine = sv_judge_engine(SV_ENGINE_GL, NULL);
    g_autofree char *ball = sv_test_sculpted_ball(1);
    g_autoptr(SvDocument) document = sv_test_parse(ball);
    document->viewpoint = (SvViewpoint){.eye = sv_vec3(0, 0, 100), .ortho_height = 24};
    ck_assert_double_gt(measure_ink(engine, document), 2 * SIDE);
    document->viewpoint.ortho_height = 8;
    ck_assert_double_eq(measure_ink(engine, document), 0);
}
END_TEST

#define EVERY_PART                                                                                           \
    (SV_TECHNIQUE_WIDENED_BACKS | SV_TECHNIQUE_RIDGE_FINS | SV_TECHNIQUE_VALLEY_FINS | SV_TECHNIQUE_TRAP)

static SvEngine *new_engine_with(SvTechniques parts)
{
    return sv_engine_new(&(SvEngineParams){.kind = SV_ENGINE_GL, .without = EVERY_PART & ~parts}, NULL);
}

/* A cube with a corner cut out, from that corner. Six edges are silhouettes, three halves are ridges, three
 * halves of the cutter's are valleys, and six halves are where the two meet. */
START_TEST(each_part_alone_draws_its_own_kind_of_line)
{
    static const struct {
        SvTechniques part;
        double edges[SV_LINE_KIND_COUNT];
    } cases[] = {
        {SV_TECHNIQUE_WIDENED_BACKS, {[SV_LINE_SILHOUETTE] = 6}},
        {SV_TECHNIQUE_RIDGE_FINS, {[SV_LINE_RIDGE] = 1.5}},
        {SV_TECHNIQUE_VALLEY_FINS, {[SV_LINE_VALLEY] = 1.5}},
        {SV_TECHNIQUE_TRAP,
         {[SV_LINE_SILHOUETTE] = 6,
          [SV_LINE_RIDGE] = 1.5,
          [SV_LINE_VALLEY] = 1.5,
          [SV_LINE_INTERSECTION] = 3}},
    };
    g_autoptr(SvDocument) notched = sv_frames_document();
    notched->viewpoint.eye = sv_vec3(50, -50, 50);
    SvNode *cut = sv_node_new(SV_NODE_DIFFERENCE);
    sv_node_append(cut, sv_test_box(sv_vec3(-5, -5, -5), sv_vec3(10, 10, 10)));
    sv_node_append(cut, sv_test_box(sv_vec3(0, -9, 0), sv_vec3(9, 9, 9)));
    sv_node_append(notched->root, cut);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SvEngine) engine = new_engine_with(cases[i].part);
        notched->look.lines.ridge_degrees = notched->look.lines.valley_degrees = 80;
        for (SvLineKind kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
            ck_assert_double_eq_tol(measure_kind(engine, notched, kind, 2) / (10 * sqrt(2.0 / 3)),
                                    cases[i].edges[kind], 0.001 + 0.1 * cases[i].edges[kind]);

        /* The neighbour of a face now hides its ridge's fin, and its valley's fin comes out before it. */
        notched->look.lines.ridge_degrees = notched->look.lines.valley_degrees = 100;
        ck_assert_double_eq(measure_kind(engine, notched, SV_LINE_RIDGE, 2) +
                                measure_kind(engine, notched, SV_LINE_VALLEY, 2),
                            0);
    }
}
END_TEST

START_TEST(fins_leave_no_specks_at_the_corners_of_facets)
{
    g_autoptr(SvEngine) engine = new_engine_with(SV_TECHNIQUE_RIDGE_FINS | SV_TECHNIQUE_VALLEY_FINS);
    g_autoptr(SvDocument) document = sv_frames_document();
    SvNode *ring = sv_node_new(SV_NODE_TORUS);
    ring->shape = (SvShape){.radius = 9, .second_radius = 7, .sides = 64, .second_sides = 48};
    sv_node_tessellate(ring);
    sv_node_append(document->root, ring);
    for (int i = 1; i <= 4; i++) {
        document->viewpoint = (SvViewpoint){sv_vec3(9 + i, -7 * i, 100), sv_vec3(9, 0, 7), 30, 7};
        ck_assert_double_eq(measure_ink(engine, document), 0);
    }
}
END_TEST

/* The trap knows only that a silhouette passes between two pixels. A widened back face knows where. */
START_TEST(widened_backs_place_a_silhouette_within_a_pixel)
{
    g_autoptr(SvDocument) document = sv_frames_document();
    sv_node_append(document->root, sv_test_box(sv_vec3(-20, -20, 0), sv_vec3(20.04, 40, 1)));
    document->viewpoint.eye = sv_vec3(-1, 0, 100);
    document->viewpoint.target = sv_vec3(0, 0, 1);
    double errors[2];
    for (int i = 0; i < 2; i++) {
        g_autoptr(SvEngine) engine = new_engine_with(i ? EVERY_PART : SV_TECHNIQUE_TRAP);
        g_autoptr(SvFrame) frame = sv_frames_draw(engine, document, SIDE, SIDE, SV_PLANE_LINES);
        double ink = 0, moment = 0;
        for (int pixel = 0; pixel < SIDE * SIDE; pixel++) {
            const int row = pixel / SIDE;
            ink += frame->lines[pixel];
            moment += frame->lines[pixel] * (row + 0.5 - SIDE / 2.0);
        }
        errors[i] = fabs(moment / ink + 0.04 * 8);
    }
    ck_assert_double_gt(errors[0], 0.25);
    ck_assert_double_lt(errors[1], 0.08);
}
END_TEST

static SvPixel *paint(SvPainter *painter, const SvDocument *document, int band)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    SvPicture picture = {.scene = scene,
                         .viewpoint = document->viewpoint,
                         .sections = document->sections,
                         .look = document->look,
                         .width = SIDE,
                         .height = SIDE,
                         .samples = 1,
                         .scale = 1};
    picture.look.style = SV_STYLE_DRAWING;
    SvPixel *pixels = g_new(SvPixel, SIDE * SIDE);
    for (int row = 0; row < SIDE; row += band)
        ck_assert(sv_painter_paint(painter, &picture, row, band, pixels + row * SIDE, NULL));
    return pixels;
}

START_TEST(drawings_agree_with_cpu_and_have_no_seams)
{
    g_autoptr(SvPainter) cpu = sv_painter_new(&(SvEngineParams){.kind = SV_ENGINE_CPU}, NULL);
    g_autoptr(SvPainter) gl = sv_painter_new(
        &(SvEngineParams){.kind = SV_ENGINE_GL, .memory_budget = 1 << 20, .method = "array"}, NULL);
    ck_assert(sv_painter_engine(gl)->draws_lines);
    for (unsigned seed = 0; seed < 4; seed++) {
        g_autoptr(SvDocument) document = sv_random_document(seed % 2 ? SV_TREE_FLUSH : SV_TREE_CURVED, seed);
        g_autofree SvPixel *expected = paint(cpu, document, SIDE), *whole = paint(gl, document, SIDE);
        g_autofree SvPixel *banded = paint(gl, document, SIDE / 4);
        ck_assert_mem_eq(whole, banded, sizeof(SvPixel) * SIDE * SIDE);

        int inks[2] = {0}, unlike = 0;
        for (int i = 0; i < SIDE * SIDE; i++) {
            const int first = 255 - (int)(expected[i] & 255), second = 255 - (int)(whole[i] & 255);
            inks[0] += first;
            inks[1] += second;
            unlike += abs(first - second) > 160;
        }
        ck_assert_int_gt(inks[0], 255 * SIDE);
        ck_assert_double_eq_tol((double)inks[1] / inks[0], 1, 0.1);
        ck_assert_int_le(unlike, inks[0] / 255 / 100);
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("gl lines", &tests);
    tcase_add_test(tests, known_solids_have_their_lines_and_no_others);
    tcase_add_test(tests, gentle_intersections_have_their_lines);
    tcase_add_test(tests, a_sculpted_ball_has_an_outline_and_no_specks);
    tcase_add_test(tests, each_part_alone_draws_its_own_kind_of_line);
    tcase_add_test(tests, fins_leave_no_specks_at_the_corners_of_facets);
    tcase_add_test(tests, widened_backs_place_a_silhouette_within_a_pixel);
    tcase_add_test(tests, drawings_agree_with_cpu_and_have_no_seams);
    return suite;
}
