/* Counts and measures the lines of drawings of known solids, against where their edges project. */
#include "evaluation/evaluation.h"
#include "tests/support/easel.h"
#include "tests/support/line-cases.h"
#include "tests/support/suite.h"

#define DRAWING "<look style='drawing'/>"
#define CUBE "<box size='10 10 10'/>"
#define CUBE_CAMERA "<camera eye='31 -24 24' target='5 5 5'/>"

enum {
    WIDTH = 240,
    HEIGHT = 200,
    PROBES = 24, /* along a line */
};

typedef struct {
    SvVec3 from, to;
} Edge;

static SvEasel *drawing_new(const char *xml)
{
    SvEasel *easel = sv_easel_new(xml, WIDTH, HEIGHT);
    sv_easel_paint(easel);
    return easel;
}

static double ink_at(const SvEasel *easel, int x, int y)
{
    return 1 - sv_easel_channel(easel, x, y, 0);
}

/* The width of the line through `point`, whose direction in the picture is that towards `ahead`: the ink in
 * the row or column that crosses it more squarely, over the slant. */
static double width_at(const SvEasel *easel, SvVec3 point, SvVec3 ahead)
{
    const SvVec2 a = sv_easel_project(easel, point), b = sv_easel_project(easel, ahead);
    const bool steep = fabs(b.y - a.y) > fabs(b.x - a.x);
    double sum = 0;
    for (int step = -5; step <= 5; step++)
        sum += ink_at(easel, (int)a.x + (steep ? step : 0), (int)a.y + (steep ? 0 : step));
    return sum * MAX(fabs(b.x - a.x), fabs(b.y - a.y)) / hypot(b.x - a.x, b.y - a.y);
}

typedef struct {
    double least, mean, most;
} Widths;

/* Along the middle of the edge, clear of the lines that meet its ends. */
static Widths measure(const SvEasel *easel, Edge edge)
{
    Widths widths = {.least = INFINITY};
    for (int i = 0; i < PROBES; i++) {
        const double width =
            width_at(easel, sv_vec3_mix(edge.from, edge.to, 0.2 + 0.6 * i / PROBES), edge.to);
        widths = (Widths){MIN(widths.least, width), widths.mean + width / PROBES, MAX(widths.most, width)};
    }
    return widths;
}

static bool is_drawn(const SvEasel *easel, Edge edge)
{
    return measure(easel, edge).least > 0.5;
}

/* Edge 0 to 11 of the box from the origin to `size`. */
static Edge box_edge(SvVec3 size, int index)
{
    const int axis = index / 4, next = (axis + 1) % 3, last = (axis + 2) % 3;
    SvVec3 from = sv_vec3(0, 0, 0);
    from.at[next] = index & 1 ? size.at[next] : 0;
    from.at[last] = index & 2 ? size.at[last] : 0;
    SvVec3 to = from;
    to.at[axis] = size.at[axis];
    return (Edge){from, to};
}

static int count_cube_edges(const SvEasel *easel)
{
    int count = 0;
    for (int i = 0; i < 12; i++)
        count += is_drawn(easel, box_edge(sv_vec3(10, 10, 10), i));
    return count;
}

static double distance_to_edge(const SvEasel *easel, Edge edge, double x, double y)
{
    const SvVec2 a = sv_easel_project(easel, edge.from), b = sv_easel_project(easel, edge.to);
    const double dx = b.x - a.x, dy = b.y - a.y,
                 along = ((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy);
    return hypot(x - a.x - CLAMP(along, 0, 1) * dx, y - a.y - CLAMP(along, 0, 1) * dy);
}

/* The inked pixels that belong to no edge of the cube that is drawn from end to end. */
static int count_strays(const SvEasel *easel)
{
    Edge edges[12];
    int count = 0, strays = 0;
    for (int i = 0; i < 12; i++) {
        edges[count] = box_edge(sv_vec3(10, 10, 10), i);
        count += is_drawn(easel, edges[count]);
    }
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            bool explained = ink_at(easel, x, y) == 0;
            for (int i = 0; i < count && !explained; i++)
                explained = distance_to_edge(easel, edges[i], x + 0.5, y + 0.5) < 2;
            strays += !explained;
        }
    return strays;
}

START_TEST(a_cube_shows_nine_edges_and_nothing_else)
{
    g_autoptr(SvEasel) easel = sv_easel_new(DRAWING CUBE CUBE_CAMERA, WIDTH, HEIGHT);
    easel->picture.samples = _i * _i;
    sv_easel_paint(easel);
    ck_assert_int_eq(count_cube_edges(easel), 9);
    ck_assert_int_eq(count_strays(easel), 0);
}
END_TEST

static const char *const pieced_cubes[] = {
    "<box size='4 10 10'/><box size='6 10 10' translate='4 0 0'/>",
    "<box size='10 10 7'/><box size='10 10 7' translate='0 0 3'/><box size='3 10 10' translate='2 0 0'/>",
    "<difference><box size='10 10 14'/><box size='10 10 4' translate='0 0 10'/></difference>",
    "<intersection><box size='10 10 10'/><sphere radius='40'/></intersection>",
    (CUBE "<difference><sphere radius='3' translate='10 0 10'/><box size='20 20 20' translate='0 -10 "
          "0'/></difference>"),
};

START_TEST(flush_and_trimmed_leaves_leave_no_line)
{
    g_autofree char *xml = g_strconcat(DRAWING CUBE_CAMERA, pieced_cubes[_i], NULL);
    g_autoptr(SvEasel) easel = drawing_new(xml);
    ck_assert_int_eq(count_cube_edges(easel), 9);
    ck_assert_int_eq(count_strays(easel), 0);
}
END_TEST

START_TEST(hidden_edges_are_dashed)
{
    g_autoptr(SvEasel) easel = drawing_new("<look style='hidden-lines'/><box size='4 10 10'/><box size='6 10 "
                                           "10' translate='4 0 0'/>" CUBE_CAMERA);
    int dashed = 0;
    for (int i = 0; i < 12; i++) {
        const Widths widths = measure(easel, box_edge(sv_vec3(10, 10, 10), i));
        dashed += widths.least == 0 && widths.most > 0.4 && widths.mean > 0.2;
    }
    ck_assert_int_eq(count_cube_edges(easel), 9);
    ck_assert_int_eq(dashed, 3);

    /* Nor is there a seam behind. */
    ck_assert_double_eq(measure(easel, (Edge){sv_vec3(4, 10, 0), sv_vec3(4, 10, 10)}).least, 0);
}
END_TEST

/* A square pocket under a plate, seen from above and turned by so many times 15 degrees. */
START_TEST(dashes_are_regular_at_every_slope)
{
    const int degrees = 15 * _i;
    g_autofree char *xml =
        g_strdup_printf("<look style='hidden-lines'/><camera eye='0 0 50' ortho='20'/><difference><box "
                        "size='40 40 4' centred='true'/><box size='13 13 4' centred='true' translate='0 0 "
                        "-2' rotate='0 0 %d'/></difference>",
                        degrees);
    g_autoptr(SvEasel) easel = drawing_new(xml);
    const SvVec3 out = sv_vec3(sv_cos_degrees(degrees), sv_sin_degrees(degrees), 0),
                 along = sv_vec3(-out.y, out.x, 0);
    const SvVec3 middle = sv_vec3_scale(out, 6.5);

    /* The middle 100 pixels of one side, whose dashes repeat every 8 rows or columns. */
    int dashes = 0;
    bool inked = true;
    for (int step = -100; step < 100; step++) {
        const bool was_inked = inked;
        inked = width_at(easel, sv_vec3_add_scaled(middle, along, step / 20.0),
                         sv_vec3_add_scaled(middle, along, 6)) > 0.25;
        dashes += inked && !was_inked;
    }
    ck_assert_double_eq_tol(dashes, 100 * MAX(fabs(along.x), fabs(along.y)) / 8, 1.5);
}
END_TEST

static SvVec3 on_circle(double radius, double degrees, double z)
{
    return sv_vec3(radius * sv_cos_degrees(degrees), radius * sv_sin_degrees(degrees), z);
}

START_TEST(a_drilled_hole_has_its_whole_rim_and_no_facets)
{
    g_autoptr(SvEasel) easel =
        drawing_new(DRAWING "<camera eye='0 -22 30' target='0 0 0'/><difference>"
                            "<box size='60 60 20' translate='-30 -30 -20'/>"
                            "<cylinder radius='6' height='30' sides='24' translate='0 0 -25'/>"
                            "</difference>");
    for (int degrees = 0; degrees < 360; degrees += 3)
        ck_assert_double_gt(width_at(easel, on_circle(5.98, degrees, 0), on_circle(5.98, degrees + 1, 0)),
                            0.6);
    for (int degrees = 50; degrees <= 130; degrees++)
        ck_assert_double_eq(sv_easel_channel_at(easel, on_circle(6, degrees, -2), 0), 1);
}
END_TEST

START_TEST(a_coarse_sphere_has_only_its_outline)
{
    g_autoptr(SvEasel) easel =
        drawing_new(DRAWING "<sphere radius='10' sides='12'/><camera eye='21 -33 17'/>");
    for (int y = -70; y <= 70; y++)
        for (int x = -70; x <= 70; x++)
            if (hypot(x, y) <= 70 && ink_at(easel, WIDTH / 2 + x, HEIGHT / 2 + y) > 0)
                ck_abort_msg("ink at %d, %d from the middle", x, y);
}
END_TEST

/* The near end of the bar is five times as close as the far one. */
START_TEST(widths_hold_near_and_far)
{
    static const double chosen[] = {1, 1.5, 2.5, 4};
    static const Edge edges[] = {
        {{{10, 2, 10}}, {{10, 8, 10}}},    /* a ridge, near */
        {{{10, 70, 10}}, {{10, 100, 10}}}, /* and far */
        {{{0, 2, 10}}, {{0, 8, 10}}},      /* a silhouette, near */
        {{{0, 70, 10}}, {{0, 100, 10}}},   /* and far */
        {{{10, 0, 0}}, {{10, 0, 10}}},     /* an upright ridge */
    };
    g_autoptr(SvEasel) easel = sv_easel_new(
        DRAWING "<box size='10 130 10'/><camera eye='24 -16 22' target='7 8 7' fov='70'/>", 400, 400);
    easel->picture.samples = _i * _i;
    for (size_t i = 0; i < G_N_ELEMENTS(chosen); i++) {
        for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
            easel->picture.look.lines.widths[kind] = chosen[i];
        sv_easel_paint(easel);
        for (size_t k = 0; k < G_N_ELEMENTS(edges); k++)
            ck_assert_double_eq_tol(measure(easel, edges[k]).mean, chosen[i], 0.5);
    }
}
END_TEST

/* A block with a notch, a post sunk into it, and a section through its end. */
START_TEST(each_kind_is_switched_alone)
{
    static const Edge examples[SV_LINE_KIND_COUNT] = {
        [SV_LINE_SILHOUETTE] = {{{0, 0, 0}}, {{0, 0, 10}}},    [SV_LINE_RIDGE] = {{{0, 0, 10}}, {{9, 0, 10}}},
        [SV_LINE_VALLEY] = {{{10, 0, 5}}, {{10, 10, 5}}}, /* a ridge of the cutter */
        [SV_LINE_INTERSECTION] = {{{2, 3, 10}}, {{7, 3, 10}}}, [SV_LINE_CAP] = {{{18, 0, 5}}, {{18, 10, 5}}},
    };
    g_autoptr(SvEasel) easel = sv_easel_new(
        DRAWING
        "<camera eye='40 -28 36' target='9 5 6'/><sections><plane normal='1 0 0' offset='18'/></sections>"
        "<difference><box size='20 10 10'/><box size='20 20 20' translate='10 -5 5'/></difference>"
        "<box size='5 4 6' translate='2 3 8'/>",
        400, 320);
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        easel->picture.look.lines.widths[kind] = kind == _i ? 3 : 0;
    sv_easel_paint(easel);

    /* The cap's hatching comes close to its outline, but is no whole line. */
    for (int kind = 0; kind < SV_LINE_KIND_COUNT; kind++)
        if (kind == _i)
            ck_assert_double_gt(measure(easel, examples[kind]).least, 2.4);
        else
            ck_assert_double_lt(measure(easel, examples[kind]).least, 0.1);
}
END_TEST

/* The sides of an octagon meet at 45 degrees. */
START_TEST(the_threshold_decides_a_ridge)
{
    const Edge corner = {sv_vec3(10, 0, 0), sv_vec3(10, 0, 12)};
    g_autoptr(SvEasel) easel = drawing_new(
        DRAWING "<prism radius='10' height='12' sides='8'/><camera eye='55 3 20' target='0 0 6'/>");
    ck_assert(is_drawn(easel, corner));
    easel->picture.look.lines.ridge_degrees = 47;
    sv_easel_paint(easel);
    ck_assert_double_eq(measure(easel, corner).most, 0);
    easel->picture.look.lines = (SvLines){{1, 1, 1, 1, 1}, .ridge_degrees = 43, .valley_degrees = 90};
    sv_easel_paint(easel);
    ck_assert(is_drawn(easel, corner));
}
END_TEST

/* Seen squarely, both faces have one normal, and the step is less than a pixel high. */
START_TEST(a_shallow_step_has_a_line)
{
    g_autoptr(SvEasel) easel = drawing_new(DRAWING CUBE "<box size='5 10 0.03' translate='0 0 10'/>"
                                                        "<camera eye='5 5 50' target='5 5 0' ortho='14'/>");
    ck_assert(is_drawn(easel, (Edge){sv_vec3(5, 0, 10), sv_vec3(5, 10, 10)}));
}
END_TEST

START_TEST(a_twisted_ball_has_an_outline_and_no_specks)
{
    g_autoptr(SvEasel) easel = drawing_new("<sphere radius='10' sides='96'><step><twist start='0 0 -10' "
                                           "length='20' degrees='90'/></step></sphere>"
                                           "<camera eye='40 -50 30' ortho='22'/>" DRAWING);
    const double radius = HEIGHT * 10.0 / 22;
    double inner = 0, outline = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            *(hypot(x + 0.5 - WIDTH / 2.0, y + 0.5 - HEIGHT / 2.0) < radius - 3 ? &inner : &outline) +=
                ink_at(easel, x, y);
    ck_assert_double_lt(inner, 0.5);
    ck_assert_double_eq_tol(outline, 1.5 * 2 * G_PI * radius, 0.3 * 2 * G_PI * radius);
}
END_TEST

/* A ramp rises out of a block along x = 10, at so many degrees. */
START_TEST(leaves_that_meet_gently_have_a_line)
{
    static const int degrees[] = {4, 10, 19};
    g_autofree char *xml = g_strdup_printf(
        DRAWING "<camera eye='14 -20 60' target='10 5 5'/><box size='20 10 5'/><union translate='10 0 5' "
                "rotate='0 -%d 0'><box size='9 10 1' translate='-2 0 -1'/></union>",
        degrees[_i]);
    g_autoptr(SvEasel) easel = drawing_new(xml);
    ck_assert(is_drawn(easel, (Edge){sv_vec3(10, 0, 5), sv_vec3(10, 10, 5)}));
}
END_TEST

/* The fillet's radius is from 3 to 50 pixels. */
START_TEST(a_fillet_continues_its_wall)
{
    static const double radii[] = {0.3, 1, 5};
    const double r = radii[_i / 2];
    g_autofree char *xml =
        g_strdup_printf(DRAWING "<camera eye='%d -50 5' target='0 0 5' ortho='20'/><cylinder radius='%g' "
                                "height='10' sides='24'/><box size='8 %g 10' translate='-8 %g 0'/>",
                        _i % 2 * 30, r, 2 * r, -r);
    g_autoptr(SvEasel) easel = drawing_new(xml);
    for (int z = 20; z < 80; z++)
        ck_assert_double_eq(sv_easel_channel_at(easel, sv_vec3(0, -r, z / 10.0), 0), 1);
}
END_TEST

static double ink_within(const SvEasel *easel, double radius)
{
    double ink = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            ink += hypot(x + 0.5 - WIDTH / 2.0, y + 0.5 - HEIGHT / 2.0) < radius ? ink_at(easel, x, y) : 0;
    return ink;
}

/* One mesh of two balls, which cross at 11 degrees in the plane x = 0. Seen from above, that is a diameter.
 */
START_TEST(a_surface_that_crosses_itself_gently_has_a_line)
{
    g_autoptr(SvDocument) document = sv_test_crossing_balls();
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(SvEasel) easel = sv_easel_new(DRAWING CUBE "<camera eye='0 0 50' ortho='22'/>", WIDTH, HEIGHT);
    easel->picture.scene = scene;
    sv_easel_paint(easel);
    ck_assert_double_gt(measure(easel, (Edge){sv_vec3(0, -10, 0), sv_vec3(0, 10, 0)}).least, 0.5);
    ck_assert_double_eq_tol(ink_within(easel, 60), 120, 20);
}
END_TEST

START_TEST(a_sculpted_ball_has_no_specks)
{
    g_autofree char *ball = sv_test_sculpted_ball(_i),
                    *xml = g_strconcat(DRAWING "<camera eye='0 0 50' ortho='8'/>", ball, NULL);
    g_autoptr(SvEasel) easel = drawing_new(xml);
    ck_assert_double_lt(ink_within(easel, HEIGHT / 2.0), 1.5); /* one dot of the finest pen */
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("lines", &tests);
    tcase_add_loop_test(tests, a_cube_shows_nine_edges_and_nothing_else, 1, 5);
    tcase_add_loop_test(tests, flush_and_trimmed_leaves_leave_no_line, 0, G_N_ELEMENTS(pieced_cubes));
    tcase_add_test(tests, hidden_edges_are_dashed);
    tcase_add_loop_test(tests, dashes_are_regular_at_every_slope, 0, 7);
    tcase_add_test(tests, a_drilled_hole_has_its_whole_rim_and_no_facets);
    tcase_add_test(tests, a_coarse_sphere_has_only_its_outline);
    tcase_add_loop_test(tests, widths_hold_near_and_far, 1, 4);
    tcase_add_loop_test(tests, each_kind_is_switched_alone, 0, SV_LINE_KIND_COUNT);
    tcase_add_test(tests, the_threshold_decides_a_ridge);
    tcase_add_test(tests, a_shallow_step_has_a_line);
    tcase_add_test(tests, a_twisted_ball_has_an_outline_and_no_specks);
    tcase_add_loop_test(tests, leaves_that_meet_gently_have_a_line, 0, 3);
    tcase_add_loop_test(tests, a_fillet_continues_its_wall, 0, 6);
    tcase_add_test(tests, a_surface_that_crosses_itself_gently_has_a_line);
    tcase_add_loop_test(tests, a_sculpted_ball_has_no_specks, 0, 3);
    return suite;
}
