/* The cpu engine's shortcuts at the scale of tiles, in pictures too large for the reference caster. Each is
 * held to a way of drawing the same scene that does not take it. */
#include "evaluation/evaluation.h"
#include "render/engine.h"
#include "tests/support/random-tree.h"
#include "tests/support/suite.h"

enum {
    WIDTH = 333,
    HEIGHT = 250,
    SEEDS = 6
};

static SvFrame *draw(const SvDocument *document, const SvEngineParams *params, SvStyle style, int x, int y)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(SvEngine) engine = sv_engine_new(params, NULL);
    const SvPass pass = {
        .scene = scene,
        .camera = sv_camera_new(&document->viewpoint, WIDTH, HEIGHT, scene->bounds),
        .x = x,
        .y = y,
        .sections = document->sections,
        .look = {.style = style},
        .scale = 1,
    };
    SvFrame *frame = sv_frame_new(WIDTH - x, HEIGHT - y, SV_PLANE_COLOUR | SV_PLANE_DEPTH);
    ck_assert(sv_engine_draw(engine, &pass, frame, NULL));
    return frame;
}

/* A wireframe rasterises every triangle of every leaf, convex or not, and walks sorted lists. */
START_TEST(planes_and_segments_give_the_depths_of_all_triangles)
{
    const char *const *methods = sv_engine_methods(SV_ENGINE_CPU) + 1;
    int covered = 0, different = 0;
    for (guint32 seed = 0; seed < SEEDS; seed++) {
        g_autoptr(SvDocument) document = sv_random_document(_i, seed);
        const SvEngineParams quick = {.method = methods[seed % g_strv_length((char **)methods)]};
        g_autoptr(SvFrame) culled = draw(document, &quick, SV_STYLE_SHADED, 0, 0);
        g_autoptr(SvFrame) whole = draw(
            document, &(SvEngineParams){.kind = SV_ENGINE_CPU, .no_culling = true}, SV_STYLE_WIREFRAME, 0, 0);
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            covered += whole->depth[i] > 0;
            different += fabsf(culled->depth[i] - whole->depth[i]) > 0.01f;
        }
    }
    ck_assert_int_gt(covered, WIDTH * HEIGHT / 4);
    /* A ray within rounding of an edge may go either way. */
    ck_assert_int_le(different, 2);
}
END_TEST

START_TEST(a_rectangle_has_the_pixels_of_the_whole)
{
    const int x = 101, y = 77;
    const SvEngineParams params = {.kind = SV_ENGINE_CPU};
    g_autoptr(SvDocument) document = sv_random_document(_i, 3);
    g_autoptr(SvFrame) whole = draw(document, &params, SV_STYLE_SHADED, 0, 0);
    g_autoptr(SvFrame) part = draw(document, &params, SV_STYLE_SHADED, x, y);
    for (int row = 0; row < part->height; row++)
        ck_assert_mem_eq(&part->colour[row * part->width], &whole->colour[(y + row) * WIDTH + x],
                         part->width * sizeof(SvPixel));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("cpu culling", &tests);
    tcase_add_loop_test(tests, planes_and_segments_give_the_depths_of_all_triangles, 0, SV_TREE_KIND_COUNT);
    tcase_add_loop_test(tests, a_rectangle_has_the_pixels_of_the_whole, 0, SV_TREE_KIND_COUNT);
    return suite;
}
