/* The fillet tool, and the inspector's view of faces and edges, with real pointer events. */
#include "model/parameters/driver.h"
#include "tests/support/desktop.h"
#include "tests/support/parts.h"
#include "tests/support/suite.h"

/* The camera looks down at 45 degrees from the front, at the origin, and shows this height. */
#define VIEW_HEIGHT 80.0
#define BLOCK "<box name='part' number='1' size='40 20 10' translate='-20 -10 -10'/>"

static SvSpot at(SvDesktop *desktop, double x, double y, double z)
{
    const double pixels = sv_desktop_find(desktop, "SvCanvas").height / VIEW_HEIGHT;
    return sv_spot_shift(sv_desktop_middle(desktop, "SvCanvas"), (int)lround(x * pixels),
                         (int)lround(-(y + z) / G_SQRT2 * pixels));
}

static SvDesktop *open_model(const char *nodes)
{
    g_autofree char *path = sv_test_scratch_path("model.selvage");
    g_autofree char *text = g_strdup_printf(
        "<selvage version='2'>%s<camera eye='0 -80 80' ortho='%g'/></selvage>", nodes, VIEW_HEIGHT);
    ck_assert(g_file_set_contents(path, text, -1, NULL));
    SvDesktop *desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "model", path, NULL);
    return desktop;
}

static SvDocument *save(SvDesktop *desktop)
{
    g_autofree char *path = sv_test_scratch_path("model.selvage");
    return sv_desktop_save(desktop, path);
}

static void enter(SvDesktop *desktop, const char *field, const char *text)
{
    sv_desktop_click(desktop, field);
    sv_desktop_keys(desktop, "ctrl+a");
    sv_desktop_type(desktop, text);
    sv_desktop_keys(desktop, "Return");
}

static void assert_volume(SvDesktop *desktop, double volume)
{
    g_autoptr(SvDocument) document = save(desktop);
    ck_assert_double_eq_tol(sv_test_part_volume(document), volume, 0.01);
}

START_TEST(clicked_edges_join_one_chamfer_whose_size_is_a_parameter)
{
    g_autoptr(SvDesktop) desktop = open_model(BLOCK);
    sv_desktop_keys(desktop, "o");
    sv_desktop_click(desktop, "blend_bar/Chamfer");
    enter(desktop, "blend_bar/Radius or Distance", "bevel = 2");
    const SvSpot front = at(desktop, 0, -10, 0), along = at(desktop, 15, -10, 0);
    const guint32 plain = sv_desktop_pixel(desktop, along);
    sv_desktop_xdotool(desktop, "mousemove %d %d", front.x, front.y - 3);
    ck_assert_uint_ne(sv_desktop_pixel(desktop, along), plain);

    sv_desktop_click_at(desktop, front);
    sv_desktop_click_at(desktop, sv_spot_shift(at(desktop, 0, 10, 0), 0, -3));
    g_autoptr(SvDocument) document = save(desktop);
    const SvNode *chamfer = document->root->children[0];
    g_autofree char *size =
        sv_node_expression_text(chamfer, sv_property_whole(sv_node_kind(chamfer)->fields));
    ck_assert_int_eq(chamfer->kind, SV_NODE_CHAMFER);
    ck_assert_uint_eq(chamfer->edges->count, 2);
    ck_assert_str_eq(size, "bevel");
    ck_assert_double_eq_tol(sv_test_part_volume(document), 8000 - 2 * 80, 0.01);

    sv_desktop_click_at(desktop, front);
    assert_volume(desktop, 8000 - 80);
    sv_desktop_keys(desktop, "ctrl+z");
    enter(desktop, "blend_bar/Radius or Distance", "3");
    assert_volume(desktop, 8000 - 2 * 180);
}
END_TEST

START_TEST(a_face_gives_its_loop_and_too_large_a_radius_is_explained)
{
    g_autoptr(SvDesktop) desktop = open_model(BLOCK);
    sv_desktop_keys(desktop, "o");
    sv_desktop_click_at(desktop, at(desktop, 0, -2, 0));
    sv_desktop_wait_for_text(desktop, "SvEdgesPanel", "Around top of part");
    enter(desktop, "blend_bar/Radius or Distance", "14");
    sv_desktop_wait_for_text(desktop, "SvEdgesPanel", "no room");
    sv_desktop_wait_for_text(desktop, "SvResultNotice", "there is room for 10 mm");
    sv_desktop_click(desktop, "Remove Edge");
    assert_volume(desktop, 8000);
}
END_TEST

static SvVec3 saved_place(SvDesktop *desktop)
{
    g_autoptr(SvDocument) document = save(desktop);
    const SvAffine place = sv_node_transform(sv_test_find_named(document, "peg"), INFINITY);
    return sv_affine_column(&place, 3);
}

START_TEST(an_attached_node_follows_is_marked_and_is_freed)
{
    g_autoptr(SvDesktop) desktop =
        open_model(BLOCK "<cylinder name='peg' radius='3' height='4' translate='-5 0 0'>"
                         "<on-face of='1' x-from='high' normal='0 0 1' span='0 0 1 1 1 1'/></cylinder>");
    sv_desktop_click_at(desktop, at(desktop, -5, 0, 0));
    enter(desktop, "Size X", "50");
    ck_assert(sv_vec3_equal(saved_place(desktop), sv_vec3(25, 0, 0)));

    sv_desktop_click_at(desktop, at(desktop, 25, 0, 4));
    sv_desktop_wait_for_text(desktop, "SvAttachmentPanel", "top of part");
    sv_desktop_click_at(desktop, at(desktop, -5, 0, 0));
    sv_desktop_keys(desktop, "Delete");
    sv_desktop_click_at(desktop, at(desktop, 25, 0, 4));
    sv_desktop_wait_for_text(desktop, "SvAttachmentPanel", "The face is gone");

    sv_desktop_keys(desktop, "ctrl+z");
    sv_desktop_click_at(desktop, at(desktop, 25, 0, 4));
    sv_desktop_click(desktop, "Detach");
    ck_assert(!sv_desktop_shows(desktop, "SvAttachmentPanel"));
    sv_desktop_click_at(desktop, at(desktop, -5, 0, 0));
    enter(desktop, "Size X", "60");
    ck_assert(sv_vec3_equal(saved_place(desktop), sv_vec3(25, 0, 0)));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("faces", &tests);
    tcase_add_test(tests, clicked_edges_join_one_chamfer_whose_size_is_a_parameter);
    tcase_add_test(tests, a_face_gives_its_loop_and_too_large_a_radius_is_explained);
    tcase_add_test(tests, an_attached_node_follows_is_marked_and_is_freed);
    return suite;
}
