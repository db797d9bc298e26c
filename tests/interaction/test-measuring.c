/* Measures solids whose dimensions are known, as they are modelled and after a trip through an STL file. */
#include "evaluation/evaluation.h"
#include "interaction/measuring/measurement.h"
#include "tests/support/command.h"
#include "tests/support/easel.h"
#include "tests/support/suite.h"

#define PLATE                                                                                                \
    "<box size='100 40 4'/>"                                                                                 \
    "<cylinder radius='2.5' height='6' sides='%d' translate='7 20 -1'/>"                                     \
    "<cylinder radius='4' height='6' sides='%d' translate='93 20 -1' rotate='0 0 13'/>"

typedef struct {
    SvScene *scene;
    SvCaster *caster;
    SvCamera camera;
    SvAffine to_world;
} Bench;

static Bench bench;

static void look(SvVec3 eye, SvVec3 target, double ortho_height)
{
    const SvViewpoint viewpoint = {sv_affine_point(&bench.to_world, eye),
                                   sv_affine_point(&bench.to_world, target), 30, ortho_height};
    bench.camera = sv_camera_new(&viewpoint, 800, 600, sv_bounds_empty());
}

static SvDocument *through_stl(const char *xml)
{
    g_autofree char *text = g_strconcat("<selvage version='2'>", xml, "</selvage>", NULL);
    sv_scratch_write("part.selvage", text);
    sv_command_succeed("export part.selvage -o part.stl");
    g_autofree char *mesh = sv_test_scratch_path("part.stl");
    g_autofree char *link = g_strdup_printf("<mesh src='%s'/>", mesh);
    return sv_test_parse(link);
}

/* Bit 0 of `variant` makes it a mesh, and bit 1 turns it off every axis. */
static void set_up(const char *difference, int variant)
{
    g_autofree char *xml = g_strdup_printf("<difference rotate='%s'>%s</difference>",
                                           variant & 2 ? "17 -23 41" : "0 0 0", difference);
    g_autoptr(SvDocument) document = variant & 1 ? through_stl(xml) : sv_test_parse(xml);
    bench.scene = sv_scene_new(document, NULL);
    bench.caster = sv_caster_new(bench.scene, NULL);
    bench.to_world = sv_affine_rotation(variant & 2 ? sv_vec3(17, -23, 41) : sv_vec3(0, 0, 0));
    look(sv_vec3(70, -90, 130), sv_vec3(50, 20, 0), 0);
}

static void set_up_plate(int sides, int variant)
{
    g_autofree char *plate = g_strdup_printf(PLATE, sides, sides);
    set_up(plate, variant);
}

static void tear_down(void)
{
    sv_caster_free(bench.caster);
    sv_scene_unref(bench.scene);
}

static SvLandmark pick(SvLandmarkKind kind, double x, double y, double z)
{
    SvVec3 seen;
    SvLandmark landmark;
    ck_assert(sv_camera_project(&bench.camera, sv_affine_point(&bench.to_world, sv_vec3(x, y, z)), &seen));
    ck_assert(
        sv_landmark_find(bench.caster, bench.scene, &bench.camera, (SvVec2){seen.x, seen.y}, &landmark));
    ck_assert_msg(landmark.kind == kind, "kind %d at %g %g %g", landmark.kind, x, y, z);
    return landmark;
}

/* The window shows three decimals. */
#define assert_shows(value, expected) ck_assert_double_eq_tol(value, expected, 4e-4)

static SvMeasurement check_distance(SvLandmark first, SvLandmark second, double expected)
{
    const SvMeasurement there = sv_measure(&first, &second), back = sv_measure(&second, &first);
    assert_shows(sv_vec3_distance(there.from, there.to), expected);
    assert_shows(sv_vec3_distance(back.from, back.to), expected);
    return there;
}

static double wall_of(SvLandmark landmark)
{
    ck_assert(landmark.has_wall);
    return sv_vec3_distance(landmark.wall[0], landmark.wall[1]);
}

START_TEST(two_holes_are_86_apart_wherever_they_are_clicked)
{
    static const int sides[] = {5, 8, 32, 180};
    set_up_plate(sides[_i / 4], _i % 4);
    for (int i = 0; i < 12; i++) {
        const double x = cos(i * 0.53), y = sin(i * 0.53), share = 0.3 + 0.4 * (i % 3);
        const SvLandmark small = pick(SV_LANDMARK_CIRCLE, 7 + 2.5 * share * x, 20 + 2.5 * share * y, 4);
        const SvLandmark large = pick(SV_LANDMARK_CIRCLE, 93 - 4 * y, 20 + 4 * x, 4);
        assert_shows(2 * small.radius, 5);
        assert_shows(2 * large.radius, 8);
        const SvMeasurement measurement = check_distance(small, large, 86);
        ck_assert_int_eq(measurement.span, SV_SPAN_CENTRES);
        assert_shows(measurement.gap, 79.5);
    }
    check_distance(pick(SV_LANDMARK_CIRCLE, 7, 22.5, 4), pick(SV_LANDMARK_FACE, 50, 0, 2), 20);
    check_distance(pick(SV_LANDMARK_CIRCLE, 7, 22.5, 4), pick(SV_LANDMARK_EDGE, 50, 0, 0), 20);
    check_distance(pick(SV_LANDMARK_CIRCLE, 7, 22.5, 4), pick(SV_LANDMARK_CORNER, 0, 0, 4), hypot(7, 20));
}
END_TEST

START_TEST(holes_are_found_from_straight_above_and_by_their_walls)
{
    set_up_plate(32, _i);
    look(sv_vec3(50, 20, 100), sv_vec3(50, 20, 0), 90);
    const SvLandmark small = pick(SV_LANDMARK_CIRCLE, 7, 20, 4);
    look(sv_vec3(93, 5, 22), sv_vec3(93, 22, 2), 0);
    check_distance(small, pick(SV_LANDMARK_CIRCLE, 93, 24, 2), 86);
}
END_TEST

START_TEST(a_tube_has_diameters_and_a_wall)
{
    set_up("<cylinder radius='20' height='30' sides='48' translate='50 20 0'/>"
           "<cylinder radius='17' height='40' sides='48' translate='50 20 3'/>",
           _i);
    const SvLandmark outside = pick(SV_LANDMARK_CIRCLE, 51, 0, 15),
                     inside = pick(SV_LANDMARK_CIRCLE, 51, 37, 20);
    assert_shows(outside.radius, 20);
    assert_shows(inside.radius, 17);
    assert_shows(wall_of(outside), 3 * cos(G_PI / 48));
}
END_TEST

START_TEST(a_countersink_and_a_rounded_corner_have_diameters)
{
    set_up("<hull><cylinder radius='6' height='8' sides='32' translate='6 6 0'/><box size='10 40 8' "
           "translate='90 0 0'/>"
           "<box size='10 10 8' translate='0 30 0'/></hull>"
           "<cone radius='2' top-radius='7' height='5' sides='24' translate='50 20 4'/>",
           _i);
    assert_shows(pick(SV_LANDMARK_CIRCLE, 56, 20, 8).radius, 6);
    const SvLandmark corner = pick(SV_LANDMARK_CIRCLE, 6 - 6 * cos(0.9), 6 - 6 * sin(0.9), 8);
    assert_shows(corner.radius, 6);
    assert_shows(sv_vec3_distance(corner.point, sv_affine_point(&bench.to_world, sv_vec3(6, 6, 8))), 0);
    pick(SV_LANDMARK_EDGE, 40, 0, 8);
    pick(SV_LANDMARK_FACE, 40, 0, 4);
}
END_TEST

START_TEST(faces_and_edges_give_angles_gaps_and_walls)
{
    set_up("<box size='100 40 20'/><box size='40 35 30' translate='2.5 2.5 1.5'/>"
           "<half-space translate='70 0 20' rotate='0 210 0'/>",
           _i);
    const SvLandmark top = pick(SV_LANDMARK_FACE, 55, 20, 20), front = pick(SV_LANDMARK_FACE, 50, 0, 10);
    const SvLandmark slope = pick(SV_LANDMARK_FACE, 85, 20, 20 - 15 * tan(G_PI / 6));
    const SvLandmark back = pick(SV_LANDMARK_FACE, 20, 37.5, 12), floor = pick(SV_LANDMARK_FACE, 20, 28, 1.5);
    ck_assert_double_eq_tol(sv_measure(&top, &slope).degrees, 30, 1e-3);
    ck_assert_double_eq(sv_measure(&top, &front).degrees, 90);
    ck_assert(isnan(check_distance(top, floor, 18.5).degrees));
    check_distance(front, back, 37.5);
    assert_shows(wall_of(back), 2.5);
    assert_shows(wall_of(floor), 1.5);
    check_distance(top, pick(SV_LANDMARK_FACE, 58, 24, 20), 5);

    const SvLandmark level = pick(SV_LANDMARK_EDGE, 55, 0, 20),
                     falling = pick(SV_LANDMARK_EDGE, 85, 0, 20 - 15 * tan(G_PI / 6));
    ck_assert_double_eq_tol(sv_measure(&level, &falling).degrees, 30, 1e-3);
    ck_assert_double_eq_tol(sv_measure(&top, &falling).degrees, 30, 1e-3);
    check_distance(level, pick(SV_LANDMARK_EDGE, 30, 0, 0), 20);
}
END_TEST

START_TEST(a_nut_is_measured_across_its_flats)
{
    set_up("<cylinder radius='20' height='16' sides='6' translate='50 20 0'/>", _i);
    assert_shows(wall_of(pick(SV_LANDMARK_FACE, 50, 20 - 10 * sqrt(3), 8)), 20 * sqrt(3));
    check_distance(pick(SV_LANDMARK_CORNER, 30, 20, 16), pick(SV_LANDMARK_CORNER, 70, 20, 16), 40);
}
END_TEST

START_TEST(what_is_not_round_has_no_diameter)
{
    set_up("<box size='100 40 4'/><cylinder radius='5' height='6' sides='64' translate='20 20 -1' scale='1.1 "
           "1 1'/>"
           "<box size='10 10 6' translate='60 15 -1'/>",
           _i);
    static const SvVec3 points[] = {
        {{25.5, 20, 4}}, {{20, 25, 4}}, {{20, 25, 2}}, {{65, 25, 4}}, {{65, 25, 2}}};
    for (size_t i = 0; i < G_N_ELEMENTS(points); i++) {
        SvVec3 seen;
        SvLandmark landmark;
        ck_assert(sv_camera_project(&bench.camera, points[i], &seen));
        ck_assert(
            sv_landmark_find(bench.caster, bench.scene, &bench.camera, (SvVec2){seen.x, seen.y}, &landmark));
        ck_assert_msg(landmark.kind != SV_LANDMARK_CIRCLE, "point %zu", i);
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("measuring", &tests);
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_loop_test(tests, two_holes_are_86_apart_wherever_they_are_clicked, 0, 16);
    tcase_add_loop_test(tests, holes_are_found_from_straight_above_and_by_their_walls, 0, 2);
    tcase_add_loop_test(tests, a_tube_has_diameters_and_a_wall, 0, 4);
    tcase_add_loop_test(tests, a_countersink_and_a_rounded_corner_have_diameters, 0, 4);
    tcase_add_loop_test(tests, faces_and_edges_give_angles_gaps_and_walls, 0, 4);
    tcase_add_loop_test(tests, a_nut_is_measured_across_its_flats, 0, 2);
    tcase_add_loop_test(tests, what_is_not_round_has_no_diameter, 0, 2);
    return suite;
}
