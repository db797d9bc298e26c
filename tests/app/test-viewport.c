/* Uses the viewport in the real window, and reads the outcome from the screen and from the saved file. */
#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "interaction/handles.h"
#include "tests/support/desktop.h"
#include "tests/support/random-tree.h"
#include "tests/support/reference.h"
#include "tests/support/suite.h"

#define SNAP_COLOUR 0xb033c2U
#define PLATE_TOP 10.37

typedef struct {
    SvDesktop *desktop;
    char *path;
    SvWidgetPlace canvas;
    SvCamera camera;
} Window;

static Window window;

/* A plate with a pocket, whose cutter stands proud of it. */
static SvDocument *new_plate(void)
{
    SvDocument *document = sv_document_new();
    SvNode *part = sv_node_new(SV_NODE_DIFFERENCE);
    sv_node_append(part, sv_test_box(sv_vec3(0, 0, 0), sv_vec3(40, 30, PLATE_TOP)));
    sv_node_append(part, sv_test_box(sv_vec3(12, 9, 7), sv_vec3(16, 12, 8)));
    sv_node_append(document->root, part);
    document->has_viewpoint = true;
    document->viewpoint = (SvViewpoint){sv_vec3(80, -70, 100), sv_vec3(20, 15, 5), 30, 0};
    document->look.style = SV_STYLE_SHADED;
    document->look.background = (SvBackground){.kind = SV_BACKGROUND_COLOUR, .top = {0, 1, 1, 1}};
    return document;
}

static void aim(const SvViewpoint *viewpoint)
{
    window.camera = sv_camera_new(viewpoint, window.canvas.width, window.canvas.height, sv_bounds_empty());
}

static void open_window(const SvDocument *document)
{
    window = (Window){.desktop = sv_desktop_new(), .path = sv_test_scratch_path("plate.selvage")};
    ck_assert(sv_document_save(document, window.path, NULL));
    sv_desktop_launch(window.desktop, "plate", window.path, NULL);
    window.canvas = sv_desktop_find(window.desktop, "SvCanvas");
    aim(&document->viewpoint);
}

static void close_window(void)
{
    sv_desktop_free(window.desktop);
    g_free(window.path);
}

static SvDocument *save(void)
{
    return sv_desktop_save(window.desktop, window.path);
}

static SvSpot spot_of(SvVec3 point)
{
    SvVec3 seen;
    ck_assert(sv_camera_project(&window.camera, point, &seen));
    return (SvSpot){window.canvas.x + (int)lround(seen.x), window.canvas.y + (int)lround(seen.y)};
}

static void click(SvVec3 point)
{
    sv_desktop_click_at(window.desktop, spot_of(point));
}

static void drag(SvVec3 from, SvVec3 way)
{
    sv_desktop_drag(window.desktop, spot_of(from), spot_of(sv_vec3_add(from, way)));
}

static const SvNode *cutter_of(const SvDocument *document)
{
    return document->root->children[0]->children[1];
}

START_TEST(a_cutter_is_picked_in_its_hole_and_dragged_flush)
{
    g_autoptr(SvDocument) plate = new_plate();
    open_window(plate);
    click(sv_vec3(16, 18, 7));

    const SvVec3 centre = sv_vec3(20, 15, 11);
    const SvVec3 arrow =
        sv_vec3_add(centre, sv_vec3(0, 0, 70 * sv_camera_pixel_size_near(&window.camera, centre)));
    drag(arrow, sv_vec3(0, 0, 6));
    sv_desktop_keys(window.desktop, "Escape");
    sv_desktop_release(window.desktop);
    drag(arrow, sv_vec3(0, 0, -4.2));
    sv_desktop_release(window.desktop);
    g_autoptr(SvDocument) moved = save();
    ck_assert(sv_vec3_equal(cutter_of(moved)->placement.translation, sv_vec3(12, 9, 2.37)));

    sv_desktop_keys(window.desktop, "ctrl+z r");
    drag(sv_vec3(20, 15, 7), sv_vec3(0, 0, -6.6));
    sv_desktop_release(window.desktop);
    g_autoptr(SvDocument) pierced = save();
    g_autoptr(SvReference) solid = sv_reference_new(pierced, INFINITY);
    SvChange hit;
    ck_assert(sv_vec3_equal(cutter_of(pierced)->shape.size, sv_vec3(16, 12, 15)));
    ck_assert(!sv_reference_first_hit(solid, sv_vec3(19, 14, 50), sv_vec3(0, 0, -1), &hit));
    close_window();
}
END_TEST

static void check_spot(SvVec3 point, SvSpot expected)
{
    ck_assert_double_le(hypot(spot_of(point).x - expected.x, spot_of(point).y - expected.y), 3);
}

START_TEST(the_camera_keeps_hold_of_the_point_under_the_pointer)
{
    g_autoptr(SvDocument) plate = new_plate();
    open_window(plate);
    const SvVec3 point = sv_vec3(34, 5, PLATE_TOP);
    const SvSpot spot = spot_of(point);
    sv_desktop_drag(window.desktop, spot, sv_spot_shift(spot, 60, -20));
    sv_desktop_release(window.desktop);
    sv_desktop_xdotool(window.desktop, "mousemove %d %d click 4 click 4", spot.x, spot.y);
    sv_desktop_xdotool(window.desktop, "mousedown 2");
    sv_desktop_xdotool(window.desktop, "mousemove %d %d mousemove %d %d", spot.x - 9, spot.y, spot.x - 40,
                       spot.y + 25);
    sv_desktop_xdotool(window.desktop, "mouseup 2");

    g_autoptr(SvDocument) saved = save();
    SvViewpoint viewpoint;
    const SvVec3 before = window.camera.forward;
    ck_assert(sv_document_viewpoint(saved, 0, &viewpoint));
    aim(&viewpoint);
    check_spot(point, (SvSpot){spot.x - 40, spot.y + 25});
    ck_assert_double_lt(sv_vec3_dot(before, window.camera.forward), 0.97);
    ck_assert_double_lt(sv_vec3_distance(viewpoint.eye, point),
                        0.9 * sv_vec3_distance(plate->viewpoint.eye, point));

    sv_desktop_keys(window.desktop, "7 5");
    g_autoptr(SvDocument) plan = save();
    aim(&plan->viewpoint);
    ck_assert_double_eq_tol(window.camera.forward.z, -1, 1e-12);
    ck_assert_double_gt(plan->viewpoint.ortho_height, 0);
    close_window();
}
END_TEST

START_TEST(a_corner_is_measured_and_a_section_is_dragged)
{
    g_autoptr(SvDocument) plate = new_plate();
    open_window(plate);
    const SvSpot corner = spot_of(sv_vec3(12, 21, PLATE_TOP));
    sv_desktop_keys(window.desktop, "m");
    sv_desktop_click_at(window.desktop, sv_spot_shift(corner, 7, -5));
    ck_assert_uint_eq(sv_desktop_pixel(window.desktop, corner), SNAP_COLOUR);
    sv_desktop_keys(window.desktop, "Escape q c");

    g_autoptr(SvDocument) cut = save();
    g_autoptr(SvScene) scene = sv_scene_new(cut, NULL);
    SvVec3 corners[4], arrow[SV_MAX_HANDLE_POINTS];
    SvHandle handle;
    ck_assert_int_eq(cut->sections.count, 1);
    ck_assert(
        sv_handle_for_section(&cut->sections.planes[0], scene->bounds, &window.camera, corners, &handle));
    sv_handle_outline(&handle, &window.camera, arrow);
    drag(sv_vec3_mix(arrow[0], arrow[1], 0.7), sv_vec3(0, 0, 6.7 - PLATE_TOP / 2));
    sv_desktop_release(window.desktop);
    g_autoptr(SvDocument) slid = save();
    ck_assert_double_eq(slid->sections.planes[0].offset, 7);
    close_window();
}
END_TEST

START_TEST(a_listed_pair_is_selected_by_a_click)
{
    g_autoptr(SvDocument) boxes = new_plate();
    sv_node_append(boxes->root, sv_test_box(sv_vec3(-20, 0, 0), sv_vec3(5, 5, 5)));
    sv_node_append(boxes->root, sv_test_box(sv_vec3(-18, 1, 1), sv_vec3(5, 5, 5)));
    boxes->look.style = SV_STYLE_INTERFERENCE;
    open_window(boxes);

    sv_desktop_click(window.desktop, "SvFindingsPanel/GtkListView/GtkBox#0");
    sv_desktop_keys(window.desktop, "Delete");
    g_autoptr(SvDocument) rest = save();
    ck_assert_uint_eq(rest->root->child_count, 1);
    ck_assert_int_eq(rest->root->children[0]->kind, SV_NODE_DIFFERENCE);
    close_window();
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("viewport", &tests);
    tcase_add_test(tests, a_cutter_is_picked_in_its_hole_and_dragged_flush);
    tcase_add_test(tests, the_camera_keeps_hold_of_the_point_under_the_pointer);
    tcase_add_test(tests, a_corner_is_measured_and_a_section_is_dragged);
    tcase_add_test(tests, a_listed_pair_is_selected_by_a_click);
    return suite;
}
