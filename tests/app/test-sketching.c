/* Sketches and writes in the real window, and judges the files that it saves. */
#include "geometry/sketch/sketch.h"
#include "model/parameters/table.h"
#include "render/camera.h"
#include "tests/support/desktop.h"
#include "tests/support/openscad.h"
#include "tests/support/parts.h"
#include "tests/support/suite.h"

#define CAMERA "<camera eye='90 -130 110' target='0 0 0'/>"
#define PLATE "<parameter name='width' value='60'/><box name='Plate' size='=[width, 40, 10]' centred='true'/>"

/* The area of a circle of radius 1, with a sketch's 64 sides. */
#define ROUND (32 * sin(G_PI / 32))

typedef struct {
    SvDesktop *desktop;
    char *path;
    SvCamera camera;
    SvWidgetPlace canvas;
} Bench;

static void clear_bench(Bench *bench)
{
    sv_desktop_free(bench->desktop);
    g_free(bench->path);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Bench, clear_bench)

/* To be called after the view has turned. */
static void find_camera(Bench *bench)
{
    g_autoptr(SvDocument) document = sv_desktop_save(bench->desktop, bench->path);
    bench->canvas = sv_desktop_find(bench->desktop, "SvCanvas");
    bench->camera =
        sv_camera_new(&document->viewpoint, bench->canvas.width, bench->canvas.height, sv_bounds_empty());
}

/* With a `width` of 0, the window fills the screen. */
static Bench open_bench(const char *nodes, int width)
{
    g_autofree char *text = g_strdup_printf("<selvage version='2'>" CAMERA "%s</selvage>", nodes);
    Bench bench = {.desktop = width ? sv_desktop_new_floating() : sv_desktop_new(),
                   .path = sv_test_write_model("part.selvage", text)};
    sv_desktop_launch(bench.desktop, "part", bench.path, NULL);
    if (width)
        sv_desktop_resize(bench.desktop, width, 640);
    sv_desktop_click(bench.desktop, "SvCanvas");
    sv_desktop_keys(bench.desktop, "Escape");
    find_camera(&bench);
    return bench;
}

static SvSpot spot_of(const Bench *bench, double x, double y, double z)
{
    SvVec3 seen;
    ck_assert(sv_camera_project(&bench->camera, sv_vec3(x, y, z), &seen));
    return (SvSpot){bench->canvas.x + (int)lround(seen.x), bench->canvas.y + (int)lround(seen.y)};
}

static void click(const Bench *bench, double x, double y, double z)
{
    sv_desktop_click_at(bench->desktop, spot_of(bench, x, y, z));
}

static void drag(const Bench *bench, SvSpot from, SvSpot to)
{
    sv_desktop_drag(bench->desktop, from, to);
    sv_desktop_release(bench->desktop);
}

static void enter(const Bench *bench, const char *text)
{
    sv_desktop_type(bench->desktop, text);
    sv_desktop_keys(bench->desktop, "Return");
}

/* Of the saved document, with a definition as for -D, or with NULL as it is. */
static double saved_volume(const Bench *bench, const char *definition)
{
    g_autoptr(SvDocument) saved = sv_desktop_save(bench->desktop, bench->path);
    g_autoptr(SvDocument) changed = sv_document_copy(saved);
    ck_assert(!definition || sv_parameter_table_define(sv_edit_parameters(changed), definition, NULL));
    g_autofree char *notes = sv_test_part_notes(changed);
    ck_assert_str_eq(notes, "");
    return sv_test_part_volume(changed);
}

START_TEST(a_label_is_engraved_on_a_face_and_then_raised)
{
    g_auto(Bench) bench = open_bench(PLATE, 0);
    sv_desktop_keys(bench.desktop, "shift+t");
    click(&bench, 0, -20, 0);
    enter(&bench, "Lid 1");
    const double raised = saved_volume(&bench, NULL) - 24000;
    sv_desktop_click(bench.desktop, "Engraved");
    ck_assert_double_gt(raised, 5);
    ck_assert_double_eq_tol(saved_volume(&bench, NULL), 24000 - raised, 0.01);
    ck_assert_double_eq_tol(saved_volume(&bench, "width=80"), 32000 - raised, 0.01);

    g_autoptr(SvDocument) document = sv_desktop_save(bench.desktop, bench.path);
    const SvNode *label = document->root->children[0]->children[1];
    ck_assert(label->kind == SV_NODE_LABEL && label->attachment &&
              g_str_equal(label->shape.text.words, "Lid 1"));
    sv_desktop_keys(bench.desktop, "ctrl+z");
    ck_assert_double_eq_tol(saved_volume(&bench, NULL), 24000 + raised, 0.01);
}
END_TEST

START_TEST(a_typed_outline_is_extruded_and_opened_again)
{
    g_auto(Bench) bench = open_bench("", 0);
    sv_desktop_keys(bench.desktop, "l");
    sv_desktop_click(bench.desktop, "sketch.plane(0)");
    find_camera(&bench);
    sv_desktop_keys(bench.desktop, "r");
    click(&bench, 0, 0, 0);
    const SvSpot away = spot_of(&bench, 11, 7, 0);
    sv_desktop_xdotool(bench.desktop, "mousemove %d %d", away.x, away.y);
    sv_desktop_type(bench.desktop, "span = 30\tspan - 10");
    sv_desktop_keys(bench.desktop, "Return b");
    enter(&bench, "4");
    sv_desktop_keys(bench.desktop, "c");
    click(&bench, 10, 10, 0);
    enter(&bench, "6");
    sv_desktop_keys(bench.desktop, "e");
    enter(&bench, "5");
    sv_desktop_keys(bench.desktop, "Return");
    const double taken = 16 * (4 - ROUND) + 9 * ROUND;
    ck_assert_double_eq_tol(saved_volume(&bench, NULL), 5 * (30 * 20 - taken), 0.01);
    ck_assert_double_eq_tol(saved_volume(&bench, "span=40"), 5 * (40 * 30 - taken), 0.01);

    find_camera(&bench);
    /* Under the tests' endless double-click time, the first of these only ends an earlier run of clicks. */
    const SvSpot top = spot_of(&bench, 22, 14, 5);
    sv_desktop_xdotool(bench.desktop, "mousemove %d %d click --repeat 3 --delay 60 1", top.x, top.y);
    find_camera(&bench);
    click(&bench, 13, 10, 0);
    sv_desktop_keys(bench.desktop, "Delete");
    ck_assert_double_eq_tol(saved_volume(&bench, NULL), 5 * (30 * 20 - 16 * (4 - ROUND)), 0.01);
    sv_desktop_keys(bench.desktop, "ctrl+z");
    click(&bench, 13, 10, 0);
    enter(&bench, "8");
    ck_assert_double_eq_tol(saved_volume(&bench, NULL), 5 * (30 * 20 - 64), 0.01);
}
END_TEST

START_TEST(a_groove_from_edge_to_edge_follows_its_face)
{
    g_auto(Bench) bench = open_bench(PLATE, 0);
    sv_desktop_keys(bench.desktop, "l");
    click(&bench, 15, -10, 5);
    find_camera(&bench);
    sv_desktop_keys(bench.desktop, "r");
    drag(&bench, sv_spot_shift(spot_of(&bench, -30, -20, 5), 3, -2),
         sv_spot_shift(spot_of(&bench, 30, -10, 5), -3, 0));
    sv_desktop_click(bench.desktop, "sketch.cut");
    enter(&bench, "4");
    ck_assert_double_eq_tol(saved_volume(&bench, NULL), 60 * (400 - 40), 0.01);
    ck_assert_double_eq_tol(saved_volume(&bench, "width=90"), 90 * (400 - 40), 0.01);

    /* Pulled back out through the face, it adds. */
    find_camera(&bench);
    drag(&bench, spot_of(&bench, 0, -15, -1), spot_of(&bench, 0, -15, 9));
    ck_assert_double_eq_tol(saved_volume(&bench, NULL), 60 * (400 + 60), 0.01);
    sv_desktop_click(bench.desktop, "SvSketchBar/Cut");
    sv_desktop_click(bench.desktop, "sketch.through");
    ck_assert_double_eq_tol(saved_volume(&bench, "width=90"), 90 * 300, 0.01);
}
END_TEST

/* The letters of the name are the keys of tools. */
START_TEST(a_negative_height_cuts_on_a_face_and_adds_beside_it)
{
    const bool is_beside = _i == 1;
    g_auto(Bench) bench = open_bench(PLATE, 0);
    sv_desktop_keys(bench.desktop, "l");
    click(&bench, 15, -20, 0);
    find_camera(&bench);
    sv_desktop_keys(bench.desktop, "r");
    drag(&bench, spot_of(&bench, 0, -20, 5), spot_of(&bench, 10, -20, is_beside ? 10 : 0));
    sv_desktop_keys(bench.desktop, "e");
    enter(&bench, "-width / 3");

    /* Editing the outline and making the same solid again keeps the way that it goes. */
    sv_desktop_click(bench.desktop, "sketch.edit");
    sv_desktop_keys(bench.desktop, is_beside ? "e" : "x");
    ck_assert_double_eq_tol(saved_volume(&bench, "width=90"), 36000 + (is_beside ? 50 : -50) * 30, 0.01);
    g_autoptr(SvDocument) document = sv_desktop_save(bench.desktop, bench.path);
    g_autoptr(SvMesh) mesh = sv_test_export_part(document);
    ck_assert_double_eq_tol(sv_mesh_bounds(mesh).min.y, -20, 1e-6);
}
END_TEST

START_TEST(an_open_outline_is_closed_by_a_drag_and_revolved)
{
    g_auto(Bench) bench = open_bench("", 0);
    sv_desktop_keys(bench.desktop, "l");
    sv_desktop_click(bench.desktop, "sketch.plane(1)");
    find_camera(&bench);
    static const SvVec2 corners[] = {{0, 0}, {20, 0}, {20, 10}, {10, 20}};
    for (size_t i = 0; i < G_N_ELEMENTS(corners); i++)
        click(&bench, corners[i].x, 0, corners[i].y);
    click(&bench, -10, 0, 10);
    sv_desktop_keys(bench.desktop, "Escape v");
    sv_desktop_wait_for_text(bench.desktop, "AdwToastWidget", "Close an outline");
    g_autoptr(SvDocument) open = sv_desktop_save(bench.desktop, bench.path);
    g_autofree char *notes = sv_test_part_notes(open);
    ck_assert_ptr_nonnull(strstr(notes, "not closed"));

    sv_desktop_keys(bench.desktop, "q");
    drag(&bench, spot_of(&bench, -10, 0, 10), spot_of(&bench, 0, 0, 0));
    sv_desktop_keys(bench.desktop, "v");

    /* A cylinder and a frustum, less a cone. */
    ck_assert_double_eq_tol(saved_volume(&bench, NULL), ROUND * (400 * 10 + 700 * 10 / 3.0 - 100 * 20 / 3.0),
                            0.05);
}
END_TEST

START_TEST(a_cut_with_an_arc_keeps_its_distance_from_an_edge)
{
    g_auto(Bench) bench = open_bench(PLATE, 0);
    sv_desktop_keys(bench.desktop, "l");
    click(&bench, 15, -10, 5);
    find_camera(&bench);

    /* A line, and without ending the chain, half a circle on it. */
    click(&bench, 24, -5, 5);
    click(&bench, 24, -13, 5);
    sv_desktop_keys(bench.desktop, "a");
    click(&bench, 24, -13, 5);
    click(&bench, 24, -5, 5);
    click(&bench, 28, -9, 5);
    sv_desktop_keys(bench.desktop, "q");
    click(&bench, 24, -5, 5);
    enter(&bench, "6");
    sv_desktop_keys(bench.desktop, "x");
    ck_assert_double_eq_tol(saved_volume(&bench, "width=200"), 80000 - 10 * 8 * ROUND, 0.01);
    g_autoptr(SvDocument) document = sv_desktop_save(bench.desktop, bench.path);
    const SvEntity *start = sv_sketch_entity(document->root->children[0]->children[1]->shape.sketch, 0);
    ck_assert(start->datums[0] == SV_DATUM_HIGH && start->dimensions[SV_SKETCH_X] == 6);
}
END_TEST

START_TEST(a_ground_sketch_cuts_the_part_over_it_in_a_narrow_window)
{
    g_auto(Bench) bench =
        open_bench("<box size='20 20 4' translate='-10 -10 2'/><box size='5 5 5' translate='30 0 0'/>", 600);
    sv_desktop_keys(bench.desktop, "l");
    click(&bench, 14, -14, 0);
    find_camera(&bench);
    sv_desktop_keys(bench.desktop, "r");
    click(&bench, 0, 0, 0);
    enter(&bench, "8\t6");
    sv_desktop_keys(bench.desktop, "ctrl+a");
    g_autofree char *faults = sv_desktop_layout_faults(bench.desktop);
    ck_assert_str_eq(faults, "");
    sv_desktop_click(bench.desktop, "sketch.cut");
    ck_assert_double_eq_tol(saved_volume(&bench, NULL), 4 * (400 - 48) + 125, 0.01);
}
END_TEST

START_TEST(a_drawing_is_imported_sized_and_offset)
{
    g_autofree char *drawing = sv_test_write_model(
        "mark.svg", "<svg xmlns='http://www.w3.org/2000/svg' width='10mm' height='5mm' viewBox='0 0 10 5'>"
                    "<rect width='10' height='5'/></svg>");
    g_auto(Bench) bench = open_bench(PLATE, 0);
    sv_desktop_keys(bench.desktop, "l");
    click(&bench, 15, -10, 5);
    sv_desktop_click(bench.desktop, "sketch.import");
    sv_desktop_choose_file(bench.desktop, "Import Outline", drawing);
    enter(&bench, "20");
    sv_desktop_keys(bench.desktop, "o");
    enter(&bench, "-1");
    sv_desktop_keys(bench.desktop, "e");
    ck_assert_double_eq_tol(saved_volume(&bench, NULL), 24000 + 10 * (200 - 18 * 8), 0.01);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("sketching in the window", &tests);
    tcase_add_test(tests, a_label_is_engraved_on_a_face_and_then_raised);
    tcase_add_test(tests, a_typed_outline_is_extruded_and_opened_again);
    tcase_add_test(tests, a_groove_from_edge_to_edge_follows_its_face);
    tcase_add_loop_test(tests, a_negative_height_cuts_on_a_face_and_adds_beside_it, 0, 2);
    tcase_add_test(tests, an_open_outline_is_closed_by_a_drag_and_revolved);
    tcase_add_test(tests, a_cut_with_an_arc_keeps_its_distance_from_an_edge);
    tcase_add_test(tests, a_ground_sketch_cuts_the_part_over_it_in_a_narrow_window);
    tcase_add_test(tests, a_drawing_is_imported_sized_and_offset);
    return suite;
}
