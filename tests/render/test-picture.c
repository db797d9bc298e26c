#include "evaluation/evaluation.h"
#include "render/extent.h"
#include "render/framing.h"
#include "tests/support/easel.h"
#include "tests/support/suite.h"

enum {
    RED,
    GREEN,
    BLUE,
    ALPHA,
};

#define EVERYTHING                                                                                           \
    "<difference><box size='20 12 8'/><cylinder radius='3' height='20' translate='6 6 -4' "                  \
    "role='highlight'/>"                                                                                     \
    "</difference><sphere radius='5' sides='14' translate='16 6 9'/>"                                        \
    "<sections><plane normal='0 -1 0' offset='-4'/></sections>"

static void assert_bands_match(SvEasel *easel, int band)
{
    const SvPicture *picture = &easel->picture;
    g_autofree SvPixel *pixels = g_new(SvPixel, (size_t)picture->width * band);
    sv_easel_paint(easel);
    for (int y = 0; y < picture->height; y += band) {
        const int rows = MIN(band, picture->height - y);
        ck_assert(sv_painter_paint(easel->painter, picture, y, rows, pixels, NULL));
        ck_assert_msg(
            memcmp(pixels, easel->pixels + y * picture->width, sizeof *pixels * picture->width * rows) == 0,
            "the band at row %d differs", y);
    }
}

static const struct {
    SvStyle style;
    int samples;
    bool effects;
} finishes[] = {
    {SV_STYLE_EDGES, 1, false},
    {SV_STYLE_EDGES, 9, true},
    {SV_STYLE_HIDDEN_LINES, 4, false},
    {SV_STYLE_XRAY, 1, false},
};

START_TEST(a_picture_in_bands_equals_a_whole_one)
{
    g_autoptr(SvEasel) easel = sv_easel_new(EVERYTHING, 131, 97);
    SvPicture *picture = &easel->picture;
    picture->look.style = finishes[_i].style;
    picture->look.lines.widths[SV_LINE_SILHOUETTE] = 5;
    picture->samples = finishes[_i].samples;
    picture->grid = picture->look.occlusion = picture->look.ground_shadow = finishes[_i].effects;
    picture->selection = finishes[_i].effects ? easel->scene->ghosts : NULL;
    picture->selection_colour = (SvColour){0, 0.5, 1, 1};
    assert_bands_match(easel, 13);
}
END_TEST

/* Rows of more than 4,096 samples are split into buckets, here in the middle of the bar. An orthographic
 * picture of a bar along its rows repeats with its dashes. */
START_TEST(buckets_side_by_side_have_no_seam)
{
    enum {
        WIDTH = 2200,
        HEIGHT = 40,
        DASH_PERIOD = 8,
    };
    g_autoptr(SvEasel) easel =
        sv_easel_new("<look style='hidden-lines'/><box size='4000 10 10' centred='true'/>"
                     "<camera eye='0 -50 31' ortho='20'/>",
                     WIDTH, HEIGHT);
    sv_easel_paint(easel);
    int inked = 0;
    for (int y = 0; y < HEIGHT; y++) {
        inked += sv_easel_channel(easel, WIDTH / 2, y, RED) < 0.9;
        for (int x = WIDTH / 2 - 20; x < WIDTH / 2 + 20; x++)
            ck_assert_double_eq_tol(sv_easel_channel(easel, x, y, RED),
                                    sv_easel_channel(easel, x % DASH_PERIOD + 10 * DASH_PERIOD, y, RED),
                                    0.08);
    }
    ck_assert_int_ge(inked, 4);
}
END_TEST

/* Seen squarely, a box has one colour, and so must every pixel that it covers in part. */
START_TEST(transparent_edges_have_no_fringe)
{
    g_autoptr(SvEasel) easel = sv_easel_new("<look style='shaded'><background kind='none'/></look>"
                                            "<box size='10 10 1' centred='true' rotate='0 0 20'/>"
                                            "<camera eye='0 0 50' ortho='16'/>",
                                            64, 64);
    easel->picture.samples = 16;
    sv_easel_paint(easel);
    double area = 0;
    int partial = 0;
    for (int i = 0; i < 64 * 64; i++) {
        const double alpha = sv_easel_channel(easel, i % 64, i / 64, ALPHA);
        area += alpha / 16;
        partial += alpha > 0 && alpha < 1;
        for (int channel = RED; channel < ALPHA; channel++)
            ck_assert_double_eq_tol(sv_easel_channel(easel, i % 64, i / 64, channel),
                                    alpha * sv_easel_channel(easel, 32, 32, channel), 0.006);
    }
    ck_assert_double_eq_tol(area, 100, 0.2);
    ck_assert_int_gt(partial, 100);
}
END_TEST

START_TEST(a_gradient_runs_from_top_to_bottom)
{
    g_autoptr(SvEasel) easel = sv_easel_new("", 9, 50);
    easel->picture.samples = _i;
    easel->picture.look.background = (SvBackground){SV_BACKGROUND_GRADIENT, {1, 0, 0, 1}, {0, 0, 1, 1}};
    sv_easel_paint(easel);
    for (int y = 0; y < 50; y++) {
        ck_assert_double_eq_tol(sv_easel_channel(easel, 8, y, BLUE), (y + 0.5) / 50, 0.003);
        ck_assert_double_eq(sv_easel_channel(easel, 8, y, ALPHA), 1);
    }
}
END_TEST

/* At the foot of a tall, wide wall the floor sees half the sky, and the top of the wall sees all of it. */
START_TEST(occlusion_follows_the_sky_and_the_shadow_the_footprint)
{
    const SvVec3 foot = sv_vec3(6.5, 20, 2), top = sv_vec3(2.5, 20, 40), open = sv_vec3(38, 20, 2);
    g_autoptr(SvEasel) easel = sv_easel_new("<look style='shaded'><background kind='none'/></look>"
                                            "<box size='40 40 2'/><box size='5 40 40'/>"
                                            "<camera eye='20 20 200' target='20 20 0' ortho='100'/>",
                                            200, 200);
    easel->picture.samples = 1;
    sv_easel_paint(easel);
    const double plain = sv_easel_channel_at(easel, top, RED);
    ck_assert_double_eq(sv_easel_channel_at(easel, sv_vec3(40.7, 20, 0), ALPHA), 0);

    easel->picture.look.occlusion = easel->picture.look.ground_shadow = true;
    sv_easel_paint(easel);
    ck_assert_double_eq(sv_easel_channel_at(easel, top, RED), plain);
    ck_assert_double_eq_tol(sv_easel_channel_at(easel, foot, RED) / plain, 1 - 0.62 / 2, 0.06);
    ck_assert_double_gt(sv_easel_channel_at(easel, open, RED) / plain, 0.9);

    const double beside = sv_easel_channel_at(easel, sv_vec3(40.7, 20, 0), ALPHA);
    ck_assert_double_gt(beside, 0.15);
    ck_assert_double_lt(sv_easel_channel_at(easel, sv_vec3(46, 20, 0), ALPHA), beside / 2);
    ck_assert_double_eq(sv_easel_channel_at(easel, sv_vec3(68, 20, 0), ALPHA), 0);
}
END_TEST

/* From above: a plate, a ghost over its left end, and one under its right end that sticks out. */
START_TEST(ghosts_blend_by_depth_and_are_not_solid)
{
    g_autoptr(SvEasel) easel =
        sv_easel_new("<look style='shaded'><background kind='none'/></look>"
                     "<box size='30 10 2'/><box size='6 10 2' translate='0 0 5' role='ghost'/>"
                     "<box size='12 10 2' translate='24 0 -5' role='ghost'/>"
                     "<camera eye='18 5 50' target='18 5 0' ortho='20'/>",
                     80, 40);
    sv_easel_paint(easel);
    const double plain = sv_easel_channel_at(easel, sv_vec3(15, 5, 2), BLUE);
    ck_assert_double_gt(sv_easel_channel_at(easel, sv_vec3(3, 5, 2), BLUE), plain + 0.05);
    ck_assert_double_eq(sv_easel_channel_at(easel, sv_vec3(27, 5, 2), BLUE), plain);
    ck_assert_double_eq_tol(sv_easel_channel_at(easel, sv_vec3(33, 5, 2), ALPHA), 0.4, 0.2);

    float depths[80];
    ck_assert(sv_painter_measure(easel->painter, &easel->picture, 20, 1, depths, NULL));
    ck_assert_float_eq_tol(depths[10], 48, 1e-4);
    ck_assert_float_eq(depths[70], 0);
}
END_TEST

START_TEST(a_hidden_selection_shows_with_its_outline)
{
    g_autoptr(SvEasel) easel =
        sv_easel_new("<box size='30 30 2' centred='true'/><camera eye='0 0 50' ortho='20'/>", 60, 60);
    g_autoptr(SvDocument) below = sv_test_parse("<box size='10 10 2' centred='true' translate='0 0 -9'/>");
    g_autoptr(SvScene) selection = sv_scene_new(below, NULL);
    easel->picture.selection = selection;
    easel->picture.selection_colour = (SvColour){0, 0, 1, 1};
    sv_easel_paint(easel);
    const double plain = sv_easel_channel_at(easel, sv_vec3(8, 0, 0), RED),
                 ghost = sv_easel_channel(easel, 30, 30, RED);
    ck_assert(ghost < 0.9 * plain && ghost > 0.5 * plain);
    ck_assert_double_lt(sv_easel_channel_at(easel, sv_vec3(5, 0, 0), RED), 0.1);

    easel->picture.selection = easel->scene;
    sv_easel_paint(easel);
    ck_assert_double_eq(sv_easel_channel(easel, 30, 30, RED), plain);
}
END_TEST

/* One box stands on the grid and the other hangs below it. Lines are 1 mm apart, and 10 pixels. */
START_TEST(the_solid_hides_the_grid_only_where_it_is_nearer)
{
    g_autoptr(SvEasel) easel =
        sv_easel_new("<look style='shaded'><background kind='none'/></look>"
                     "<box size='3 3 1' translate='1.5 1.5 0'/><box size='3 3 1' translate='-4.5 1.5 -2'/>"
                     "<camera eye='0.05 0.05 50' target='0.05 0.05 0' ortho='12'/>",
                     120, 120);
    easel->picture.grid = true;
    sv_easel_paint(easel);
    const double plain = sv_easel_channel_at(easel, sv_vec3(2.5, 2.5, 0), RED);
    ck_assert_double_eq(sv_easel_channel_at(easel, sv_vec3(3, 2.5, 0), RED), plain);
    ck_assert_double_lt(sv_easel_channel_at(easel, sv_vec3(-3, 2.5, 0), RED), plain - 0.03);
    ck_assert_double_gt(sv_easel_channel_at(easel, sv_vec3(3, -2.5, 0), ALPHA), 0.1);
    ck_assert_double_eq(sv_easel_channel_at(easel, sv_vec3(2.5, -2.5, 0), ALPHA), 0);
    ck_assert_double_gt(sv_easel_channel_at(easel, sv_vec3(2.5, 0, 0), RED),
                        2 * sv_easel_channel_at(easel, sv_vec3(2.5, 0, 0), GREEN));
    ck_assert_double_gt(sv_easel_channel_at(easel, sv_vec3(0, 2.5, 0), GREEN),
                        2 * sv_easel_channel_at(easel, sv_vec3(0, 2.5, 0), RED));
}
END_TEST

/* What is left of the big box is a cube of 4 in its corner. */
START_TEST(framing_is_tight_where_bounds_are_loose)
{
    g_autoptr(SvEasel) easel =
        sv_easel_new("<difference><box size='100 100 100'/><box size='100 100 100' translate='4 0 0'/>"
                     "<box size='100 100 100' translate='0 4 0'/><box size='100 100 100' translate='0 0 4'/>"
                     "</difference>",
                     200, 100);
    g_autoptr(GArray) extent = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    sv_extent_sample(easel->scene, NULL, extent);
    easel->picture.viewpoint.ortho_height = _i;
    easel->picture.viewpoint =
        sv_viewpoint_fit_points(&easel->picture.viewpoint, sv_extent_points(extent), extent->len, 2);

    SvBounds seen = sv_bounds_empty();
    for (int corner = 0; corner < 8; corner++) {
        const SvVec2 place =
            sv_easel_project(easel, sv_bounds_corner((SvBounds){sv_vec3(0, 0, 0), sv_vec3(4, 4, 4)}, corner));
        seen = sv_bounds_add(seen, sv_vec3(place.x, place.y, 0));
    }
    ck_assert_double_eq_tol(seen.min.y, 6, 1.5);
    ck_assert_double_eq_tol(seen.max.y, 94, 1.5);
    ck_assert_double_eq_tol(sv_bounds_centre(seen).x, 100, 1.5);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("picture", &tests);
    tcase_add_loop_test(tests, a_picture_in_bands_equals_a_whole_one, 0, G_N_ELEMENTS(finishes));
    tcase_add_test(tests, buckets_side_by_side_have_no_seam);
    tcase_add_test(tests, transparent_edges_have_no_fringe);
    tcase_add_loop_test(tests, a_gradient_runs_from_top_to_bottom, 1, 3);
    tcase_add_test(tests, occlusion_follows_the_sky_and_the_shadow_the_footprint);
    tcase_add_test(tests, ghosts_blend_by_depth_and_are_not_solid);
    tcase_add_test(tests, a_hidden_selection_shows_with_its_outline);
    tcase_add_test(tests, the_solid_hides_the_grid_only_where_it_is_nearer);
    tcase_add_loop_test(tests, framing_is_tight_where_bounds_are_loose, 0, 2);
    return suite;
}
