/* A retouched picture is held to one that was painted whole. */
#include "evaluation/evaluation.h"
#include "model/edit.h"
#include "render/retoucher.h"
#include "tests/support/histories.h"
#include "tests/support/random-tree.h"
#include "tests/support/suite.h"

enum {
    WIDTH = 200,
    HEIGHT = 150,
};

static SvPainter *painter;
static SvRetoucher retoucher;
static SvPicture picture;

static void set_up(void)
{
    painter = sv_painter_new(&(SvEngineParams){.kind = SV_ENGINE_CPU}, NULL);
    picture = (SvPicture){.viewpoint = {sv_vec3(90, -150, 80), sv_vec3(0, 0, 0), 30, 0},
                          .selection_colour = {0, 0.5, 1, 1},
                          .look = sv_look_default(),
                          .width = WIDTH,
                          .height = HEIGHT,
                          .samples = 1,
                          .scale = 1,
                          .grid = true};
    picture.look.occlusion = picture.look.ground_shadow = false;
}

static void tear_down(void)
{
    sv_retoucher_clear(&retoucher);
    sv_painter_free(painter);
}

/* New bounds move the camera's origin, and its rounding can tip a pixel that lies on an edge. */
static void assert_retouched(const SvDocument *document, SvNodeId selected)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(SvScene) selection =
        sv_scene_new(document, &(SvSceneParams){.time = INFINITY, .only = &selected, .only_count = 1});
    picture.scene = scene;
    picture.selection = selection;
    g_autoptr(GBytes) retouched = sv_retoucher_paint(&retoucher, painter, &picture, NULL);
    g_autofree SvPixel *whole = g_new(SvPixel, WIDTH * HEIGHT);
    ck_assert(sv_painter_paint(painter, &picture, 0, HEIGHT, whole, NULL));

    const uint8_t *found = g_bytes_get_data(retouched, NULL), *expected = (const uint8_t *)whole;
    size_t wrong_channels = 0;
    for (size_t i = 0; i < sizeof *whole * WIDTH * HEIGHT; i++)
        wrong_channels += ABS(found[i] - expected[i]) > 1;
    ck_assert_uint_le(wrong_channels, 4);
}

static SvNodeId random_leaf(const SvNode *node, GRand *random)
{
    while (node->child_count > 0)
        node = node->children[g_rand_int_range(random, 0, (int)node->child_count)];
    return node->id;
}

START_TEST(edits_of_random_trees_leave_no_trace)
{
    static const SvStyle styles[] = {SV_STYLE_EDGES, SV_STYLE_SHADED, SV_STYLE_HIDDEN_LINES, SV_STYLE_SLICES};
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvDocument) document = sv_random_document(_i % 3, _i);
    picture.sections = document->sections;
    picture.look.style = styles[_i % G_N_ELEMENTS(styles)];
    picture.look.lines.widths[SV_LINE_SILHOUETTE] = _i % 5 == 0 ? SV_MAX_LINE_WIDTH : 1;
    if (_i % 2)
        picture.viewpoint = document->viewpoint;

    const SvNodeId selected = random_leaf(document->root, random);
    for (int edit = 0; edit < 6; edit++) {
        assert_retouched(document, selected);
        g_autoptr(SvDocument) before = document;
        document = sv_document_copy(before);
        SvNode *leaf = sv_edit_node(document, edit % 2 ? selected : random_leaf(document->root, random));
        if (edit == 2)
            sv_test_paint(leaf, edit, 1);
        else
            leaf->placement.translation.at[edit % 3] += g_rand_double_range(random, -9, 9);
    }
}
END_TEST

START_TEST(a_magnet_drag_paints_a_part_and_a_new_view_paints_all)
{
    g_autoptr(SvNode) ball = sv_test_sphere_leaf(30, 40);
    SvStep step = sv_test_magnet(ball, sv_vec3(12, -24, 12), sv_vec3(6, 0, -5), 9);
    step.rule = _i ? SV_STEP_POSITIVE : SV_STEP_CONFLUENT;
    sv_node_insert_step(ball, 0, &step);
    for (int frame = 0; frame < 5; frame++) {
        step.offset.x += 1;
        sv_node_replace_step(ball, 0, &step);
        picture.viewpoint.eye.z += frame == 3;
        picture.look.lines.widths[SV_LINE_SILHOUETTE] += frame == 4;
        g_autoptr(SvDocument) document = sv_document_new();
        sv_node_append(document->root, sv_node_copy(ball));
        assert_retouched(document, ball->id);
        ck_assert(frame == 1 || frame == 2 ? retoucher.share > 0 && retoucher.share < 0.3
                                           : retoucher.share == 1);
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("retoucher", &tests);
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, edits_of_random_trees_leave_no_trace, 0, 24);
    tcase_add_loop_test(tests, a_magnet_drag_paints_a_part_and_a_new_view_paints_all, 0, 2);
    return suite;
}
