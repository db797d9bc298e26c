/* The window at the widths that it has beside an editor. */
#include "tests/support/desktop.h"
#include "tests/support/suite.h"

#include <glib/gstdio.h>
#include <unistd.h>

enum {
    NARROW = 600,
    MEDIUM = 900,
    TALL = SV_DESKTOP_HEIGHT,
};

static void check_layout(SvDesktop *desktop, int width, const char *when)
{
    g_autofree char *faults = sv_desktop_layout_faults(desktop);
    ck_assert_msg(!*faults, "%s: %.1500s", when, faults);
    ck_assert_int_le(sv_desktop_find(desktop, "AdwHeaderBar").width, width);
}

static void link_into(const char *folder, const char *name, const char *target)
{
    g_autofree char *link = g_build_filename(folder, name, NULL);
    g_mkdir_with_parents(folder, 0700);
    g_unlink(link);
    ck_assert_int_eq(symlink(target, link), 0);
}

/* No German locale need be installed: the C one goes by its name. */
static void speak_german(SvDesktop *desktop)
{
    g_autofree char *folder = sv_test_scratch_path("locale");
    g_autofree char *messages = g_build_filename(folder, "de", "LC_MESSAGES", NULL);
    g_autofree char *build = g_path_get_dirname(sv_test_program());
    g_autofree char *catalogue = g_canonicalize_filename("po/de.mo", build);
    link_into(folder, "de_DE.UTF-8", "/usr/lib/locale/C.utf8");
    link_into(messages, "selvage.mo", catalogue);
    sv_desktop_setenv(desktop, "LOCPATH", folder);
    sv_desktop_setenv(desktop, "TEXTDOMAINDIR", folder);
    sv_desktop_setenv(desktop, "LC_ALL", "de_DE.UTF-8");
}

static char *write_model(const char *name, const char *text)
{
    char *path = sv_test_scratch_path(name);
    ck_assert(g_file_set_contents(path, text, -1, NULL));
    return path;
}

START_TEST(every_tool_fits_at_600_pixels_in_german)
{
    static const char *const keys[] = {"w",       "e",       "r",       "m", "l", "shift+t", "h",       "o",
                                       "x",       "z",       "j",       "d", "s", "a",       "v",       "i",
                                       "shift+s", "shift+c", "shift+m", "t", "b", "y",       "shift+p", "p"};
    g_autofree char *path = write_model(
        "box.selvage", "<selvage version='1'><look style='winding'/><box size='20 20 20'/></selvage>");
    g_autoptr(SvDesktop) desktop = sv_desktop_new_floating();
    speak_german(desktop);
    sv_desktop_launch(desktop, "box", path, NULL);
    sv_desktop_resize(desktop, NARROW, TALL);
    ck_assert(sv_desktop_shows(desktop, "Öffnen") && sv_desktop_shows(desktop, "legend"));
    ck_assert(!sv_desktop_shows(desktop, "SvTreePanel") && !sv_desktop_shows(desktop, "SvSidebar"));

    sv_desktop_keys(desktop, "ctrl+a F9 shift+F9");
    ck_assert_int_gt(sv_desktop_find(desktop, "SvSidebar").y, sv_desktop_find(desktop, "SvTimeline").y);
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        sv_desktop_keys(desktop, keys[i]);
        check_layout(desktop, NARROW, keys[i]);
    }
    sv_desktop_keys(desktop, "ctrl+p");
    check_layout(desktop, NARROW, "exporting a picture");
    sv_desktop_keys(desktop, "Escape ctrl+e");
    check_layout(desktop, NARROW, "exporting the model");
}
END_TEST

START_TEST(panels_follow_the_width_and_the_size_is_remembered)
{
    g_autofree char *path =
        write_model("plate.scad", "width = 40; // [10:80]\nrotate($t * 90) cube([width, 20, 8]);\n");
    g_autoptr(SvDesktop) desktop = sv_desktop_new_floating();
    sv_desktop_launch(desktop, "plate", path, NULL);
    sv_desktop_resize(desktop, MEDIUM, TALL);
    sv_desktop_keys(desktop, "F4");
    ck_assert_int_eq(sv_desktop_find(desktop, "SvTreePanel").x, sv_desktop_find(desktop, "SvSidebar").x);
    check_layout(desktop, MEDIUM, "in one column");

    sv_desktop_keys(desktop, "F9");
    sv_desktop_resize(desktop, NARROW, TALL);
    ck_assert(!sv_desktop_shows(desktop, "SvSidebar"));
    sv_desktop_keys(desktop, "shift+F9");
    ck_assert(sv_desktop_shows(desktop, "SvSourcePane") && sv_desktop_shows(desktop, "width"));
    const SvWidgetPlace source = sv_desktop_find(desktop, "SvSourcePane"),
                        sidebar = sv_desktop_find(desktop, "SvSidebar");
    ck_assert(source.y + source.height <= sidebar.y && sidebar.y + sidebar.height <= TALL);
    check_layout(desktop, NARROW, "with the source and the parameters");
    sv_desktop_keys(desktop, "ctrl+a a shift+alt+Right");
    ck_assert(sv_desktop_shows(desktop, "AdwToastWidget"));
    check_layout(desktop, NARROW, "with a message and a brush's options");

    sv_desktop_resize(desktop, SV_DESKTOP_WIDTH, TALL);
    ck_assert(sv_desktop_shows(desktop, "SvSidebar") && !sv_desktop_shows(desktop, "SvTreePanel"));

    sv_desktop_resize(desktop, NARROW, TALL - 40);
    const SvWidgetPlace before = sv_desktop_find(desktop, "GtkBox");
    sv_desktop_keys(desktop, "ctrl+w");
    sv_desktop_wait_for_exit(desktop);
    sv_desktop_launch(desktop, "Selvage", NULL);
    const SvWidgetPlace after = sv_desktop_find(desktop, "GtkBox");
    ck_assert_int_eq(after.width, before.width);
    ck_assert_int_eq(after.height, before.height);
    check_layout(desktop, NARROW, "the welcome page");
}
END_TEST

START_TEST(a_click_is_not_lost_where_a_folded_panel_ended)
{
    g_autofree char *path =
        write_model("wall.selvage", "<selvage version='1'><camera eye='0 0 50' ortho='20'/>"
                                    "<box size='90 90 2' centred='true'/></selvage>");
    g_autoptr(SvDesktop) desktop = sv_desktop_new_floating();
    sv_desktop_launch(desktop, "wall", path, NULL);
    sv_desktop_resize(desktop, SV_DESKTOP_WIDTH, TALL);
    const SvWidgetPlace tree = sv_desktop_find(desktop, "SvTreePanel");
    sv_desktop_resize(desktop, NARROW, TALL);
    sv_desktop_click_at(desktop, (SvSpot){tree.x + tree.width, TALL / 2});
    ck_assert(sv_desktop_shows(desktop, "Snap to"));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("layout", &tests);
    tcase_add_test(tests, every_tool_fits_at_600_pixels_in_german);
    tcase_add_test(tests, panels_follow_the_width_and_the_size_is_remembered);
    tcase_add_test(tests, a_click_is_not_lost_where_a_folded_panel_ended);
    return suite;
}
