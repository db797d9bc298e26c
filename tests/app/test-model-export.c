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
    sv_desktop_keys(desktop, "alt+a alt+s");
    ck_assert_double_eq_tol(export_volume(desktop, "half.stl"), 0.6, 1e-6);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("model export", &tests);
    tcase_add_test(tests, the_window_exports_the_cut_solid);
    return suite;
}
