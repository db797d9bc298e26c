/* Places and measures solids in the real window. */
#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "render/camera.h"
#include "tests/support/command.h"
#include "tests/support/desktop.h"
#include "tests/support/suite.h"

#include <string.h>

#define CAMERA "<camera eye='70 -150 190' target='50 20 5' fov='30'/>"
#define PLATE                                                                                                \
    "<difference><box size='100 40 4'/><cylinder radius='2.5' height='4' translate='7 20 0'/>"               \
    "<cylinder radius='4' height='4' translate='93 20 0'/></difference>"

typedef struct {
    SvDesktop *desktop;
    char *path;
} Window;

static Window window;

static void launch(const char *name)
{
    window = (Window){sv_desktop_new(), sv_test_scratch_path(name)};
    sv_desktop_launch(window.desktop, name, window.path, NULL);
}

static void write_model(const char *name, const char *solids)
{
    g_autofree char *text = g_strconcat("<selvage version='1'>" CAMERA, solids, "</selvage>", NULL);
    sv_scratch_write(name, text);
}

static void close_window(void)
{
    sv_desktop_free(window.desktop);
    g_free(window.path);
}

static SvSpot spot_of(double x, double y, double z)
{
    const SvWidgetPlace canvas = sv_desktop_find(window.desktop, "SvCanvas");
    const SvCamera camera = sv_camera_new(&(SvViewpoint){sv_vec3(70, -150, 190), sv_vec3(50, 20, 5), 30, 0},
                                          canvas.width, canvas.height, sv_bounds_empty());
    SvVec3 seen;
    ck_assert(sv_camera_project(&camera, sv_vec3(x, y, z), &seen));
    return (SvSpot){canvas.x + (int)lround(seen.x), canvas.y + (int)lround(seen.y)};
}

static void click(double x, double y, double z)
{
    sv_desktop_click_at(window.desktop, spot_of(x, y, z));
}

static void assert_reads(const char *widget, const char *words)
{
    g_autofree char *text = sv_desktop_text(window.desktop, widget);
    ck_assert_msg(strstr(text, words), "“%s” is not in “%s”", words, text);
}

/* Of a solid at the top level, as it is saved. */
static SvBounds saved_bounds(size_t index)
{
    g_autoptr(SvDocument) document = sv_desktop_save(window.desktop, window.path);
    ck_assert_uint_lt(index, document->root->child_count);
    g_autoptr(SvScene) scene = sv_scene_new(
        document, &(SvSceneParams){.only = &document->root->children[index]->id, .only_count = 1});
    return scene->bounds;
}

#define assert_near(point, x, y, z) ck_assert_double_lt(sv_vec3_distance(point, sv_vec3(x, y, z)), 1e-3)

START_TEST(two_holes_in_an_stl_file_measure_86_and_its_size_is_typed)
{
    write_model("plate.selvage", PLATE);
    sv_command_succeed("export plate.selvage -o plate.stl");
    write_model("linked.selvage", "<mesh src='plate.stl'/>");
    launch("linked.selvage");
    sv_desktop_keys(window.desktop, "m");
    click(7.5, 20, 4);
    assert_reads("measurement", "Diameter 5 mm");
    click(97, 20, 4);
    assert_reads("measurement", "Between centres 86 mm");
    click(50, 20, 4);
    assert_reads("measurement", "Wall 4 mm");
    sv_desktop_keys(window.desktop, "Escape");
    click(50, 40, 4);
    click(100, 8, 4);
    assert_reads("measurement", "Angle 90°");

    sv_desktop_keys(window.desktop, "q ctrl+a");
    assert_reads("SvMeshSizePanel", "X|100|Y|40|Z|4");
    sv_desktop_click(window.desktop, "SvMeshSizePanel/SvNumberField#0");
    sv_desktop_keys(window.desktop, "ctrl+a");
    sv_desktop_type(window.desktop, "50");
    sv_desktop_keys(window.desktop, "Return");
    assert_reads("SvMeshSizePanel", "X|50|Y|20|Z|2");
    sv_desktop_click(window.desktop, "Keep proportions");
    sv_desktop_click(window.desktop, "SvMeshSizePanel/SvNumberField#2");
    sv_desktop_keys(window.desktop, "ctrl+a");
    sv_desktop_type(window.desktop, "1in");
    sv_desktop_keys(window.desktop, "Return");
    assert_near(saved_bounds(0).max, 50, 20, 25.4);
    close_window();
}
END_TEST

START_TEST(a_mesh_in_metres_is_offered_its_unit)
{
    write_model("tiny.selvage", "<box size='0.08 0.04 0.02'/>");
    sv_command_succeed("export tiny.selvage -o tiny.stl");
    launch("tiny.stl");
    sv_desktop_click(window.desktop, "Metres: 80 mm");
    ck_assert(!sv_desktop_shows(window.desktop, "SvUnitOffer"));
    sv_desktop_wait_for_text(window.desktop, "SvMassPanel", "80 × 40 × 20");

    sv_desktop_keys(window.desktop, "ctrl+i");
    g_autofree char *other = sv_test_scratch_path("other.stl");
    sv_command_succeed("export tiny.selvage -o other.stl");
    sv_desktop_choose_file(window.desktop, "Import", other);
    sv_desktop_click(window.desktop, "Inches: 2.032 mm");
    assert_reads("SvMeshSizePanel", "X|2.032|");
    close_window();
}
END_TEST

START_TEST(solids_land_on_faces_and_are_aligned_and_laid_flat)
{
    write_model("parts.selvage", PLATE "<box size='10 8 6' translate='40 55 9'/>");
    launch("parts.selvage");
    const SvSpot spot = spot_of(30, 20, 4);
    sv_desktop_xdotool(window.desktop, "mousemove %d %d mousedown 3", spot.x, spot.y);
    sv_desktop_xdotool(window.desktop, "mousemove %d %d", spot.x + 30, spot.y);
    sv_desktop_xdotool(window.desktop, "mousemove %d %d", spot.x, spot.y);
    sv_desktop_xdotool(window.desktop, "mouseup 3");
    ck_assert(!sv_desktop_shows(window.desktop, "GtkPopoverMenu"));
    sv_desktop_xdotool(window.desktop, "click 3");
    ck_assert(sv_desktop_shows(window.desktop, "GtkPopoverMenu"));
    sv_desktop_click(window.desktop, "GtkPopoverMenu/Add");
    sv_desktop_click(window.desktop, "GtkPopoverMenu/Sphere");
    const SvBounds ball = saved_bounds(1);
    ck_assert_double_eq_tol(ball.min.z, 4, 1e-3);
    ck_assert_double_lt(hypot(sv_bounds_centre(ball).x - 30, sv_bounds_centre(ball).y - 20), 2.6);

    sv_desktop_keys(window.desktop, "ctrl+z");
    click(45, 59, 15);
    sv_desktop_keys(window.desktop, "shift+z");
    assert_near(saved_bounds(1).min, 40, 55, 0);
    sv_desktop_click(window.desktop, "Align");
    sv_desktop_click(window.desktop, "Align Left");
    assert_near(saved_bounds(1).min, 0, 55, 0);

    sv_desktop_keys(window.desktop, "ctrl+z z");
    click(45, 55, 3);
    assert_near(sv_bounds_size(saved_bounds(1)), 10, 6, 8);
    sv_desktop_keys(window.desktop, "j");
    click(45, 59, 8);
    click(30, 10, 4);
    const SvBounds seated = saved_bounds(1);
    assert_near(sv_bounds_centre(seated), 50, 20, 8);
    close_window();
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("placing-window", &tests);
    tcase_add_test(tests, two_holes_in_an_stl_file_measure_86_and_its_size_is_typed);
    tcase_add_test(tests, a_mesh_in_metres_is_offered_its_unit);
    tcase_add_test(tests, solids_land_on_faces_and_are_aligned_and_laid_flat);
    return suite;
}
