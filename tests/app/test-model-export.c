#include "formats/mesh/mesh-file.h"
#include "tests/support/desktop.h"
#include "tests/support/suite.h"

static bool exists(SvDesktop *desktop G_GNUC_UNUSED, gconstpointer path)
{
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

static double export_volume(SvDesktop *desktop, const char *name)
{
    g_autofree char *path = sv_test_scratch_path(name);
    sv_desktop_keys(desktop, "alt+e");
    sv_desktop_choose_file(desktop, "Save Model", path);
    sv_desktop_wait_until(desktop, exists, path, name);
    g_autoptr(SvMesh) mesh = sv_mesh_file_read_raw(path, NULL);
    ck_assert_ptr_nonnull(mesh);
    return sv_mesh_volume(mesh);
}

START_TEST(the_window_exports_the_cut_solid)
{
    g_autofree char *path = sv_test_scratch_path("frame.selvage");
    ck_assert(
        g_file_set_contents(path,
                            "<selvage version='1'><difference>"
                            "<box size='4 4 0.1'/><box size='2 2 0.1' translate='1 1 0'/>"
                            "</difference><sections><plane normal='1 0 0' offset='2'/></sections></selvage>",
                            -1, NULL));
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "frame", path, NULL);
    sv_desktop_keys(desktop, "ctrl+e");
    sv_desktop_wait_for_title(desktop, "Export Model");
    sv_desktop_keys(desktop, "alt+s");
    ck_assert_double_eq_tol(export_volume(desktop, "half.stl"), 0.6, 1e-6);
}
END_TEST

static SvDesktop *launch_with_peg(const char *path)
{
    ck_assert(g_file_set_contents(
        path,
        "<selvage version='1'><difference name='Block'><box size='9 9 9'/><box size='9 9 4'/></difference>"
        "<box name='Peg' size='1 2 3' translate='12 0 0'/></selvage>",
        -1, NULL));
    SvDesktop *desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "peg", path, NULL);
    return desktop;
}

START_TEST(an_isolated_view_exports_what_it_shows)
{
    g_autofree char *path = sv_test_scratch_path("peg.selvage");
    g_autoptr(SvDesktop) desktop = launch_with_peg(path);
    sv_desktop_click(desktop, "Peg");
    sv_desktop_keys(desktop, "ctrl+l ctrl+e");
    sv_desktop_wait_for_title(desktop, "Export Model");
    sv_desktop_wait_for_text(desktop, "scope", "Isolated Nodes");
    ck_assert_double_eq_tol(export_volume(desktop, "isolated.stl"), 6, 1e-6);

    sv_desktop_wait_for_text(desktop, "job_bar", "Exported");
    sv_desktop_keys(desktop, "alt+w");
    sv_desktop_click(desktop, "GtkPopover/Whole Model");
    sv_desktop_wait_for_text(desktop, "scope", "More than the view shows");
    ck_assert_double_eq_tol(export_volume(desktop, "whole.stl"), 411, 1e-6);
}
END_TEST

START_TEST(a_glb_is_exported_and_imported)
{
    g_autofree char *path = sv_test_scratch_path("peg.selvage"), *glb = sv_test_scratch_path("whole.glb");
    g_autoptr(SvDesktop) desktop = launch_with_peg(path);
    sv_desktop_keys(desktop, "ctrl+e");
    sv_desktop_wait_for_title(desktop, "Export Model");
    ck_assert_double_eq_tol(export_volume(desktop, "whole.glb"), 411, 1e-6);
    sv_desktop_wait_for_text(desktop, "job_bar", "Exported");
    sv_desktop_keys(desktop, "Escape");
    sv_desktop_wait_for_title(desktop, "peg.selvage");
    sv_desktop_keys(desktop, "ctrl+i");
    sv_desktop_choose_file(desktop, "Import", glb);
    sv_desktop_find(desktop, "Model");
    g_autoptr(SvDocument) saved = sv_desktop_save(desktop, path);
    ck_assert_str_eq(saved->root->children[2]->source, glb);
}
END_TEST

START_TEST(converting_is_one_edit)
{
    g_autofree char *path = sv_test_scratch_path("peg.selvage");
    g_autoptr(SvDesktop) desktop = launch_with_peg(path);
    sv_desktop_wait_for_text(desktop, "SvMassPanel", "|411 mm³");
    const SvSpot row = sv_desktop_middle(desktop, "Block");
    sv_desktop_xdotool(desktop, "mousemove %d %d click 3", row.x, row.y);
    sv_desktop_click(desktop, "GtkPopoverMenu/Convert to Mesh");
    sv_desktop_wait_for_title(desktop, "•");
    g_autoptr(SvDocument) converted = sv_desktop_save(desktop, path);
    ck_assert_double_eq_tol(sv_mesh_volume(converted->root->children[0]->mesh), 405, 1e-6);

    sv_desktop_keys(desktop, "ctrl+z");
    g_autoptr(SvDocument) undone = sv_desktop_save(desktop, path);
    ck_assert_int_eq(undone->root->children[0]->kind, SV_NODE_DIFFERENCE);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("model export", &tests);
    tcase_add_test(tests, the_window_exports_the_cut_solid);
    tcase_add_test(tests, an_isolated_view_exports_what_it_shows);
    tcase_add_test(tests, a_glb_is_exported_and_imported);
    tcase_add_test(tests, converting_is_one_edit);
    return suite;
}
