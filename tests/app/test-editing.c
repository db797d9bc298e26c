/* Builds and rearranges trees in the real window, and judges the files that it saves. */
#include "formats/load.h"
#include "tests/support/desktop.h"
#include "tests/support/reference.h"
#include "tests/support/suite.h"

#include <string.h>

/* Types into the inspector from the name on; a tab goes to the next field. */
static void fill_in(SvDesktop *desktop, const char *text)
{
    sv_desktop_keys(desktop, "F2");
    sv_desktop_type(desktop, text);
    sv_desktop_keys(desktop, "Return");
}

/* The length of material on the vertical line through a point. */
static double thickness(const SvDocument *document, double x, double y)
{
    g_autoptr(SvReference) reference = sv_reference_new(document, 0);
    g_autoptr(GArray) changes = sv_reference_cast(reference, sv_vec3(x, y, 100), sv_vec3(0, 0, -1));
    double sum = 0;
    for (guint i = 1; i < changes->len; i++) {
        const SvChange *change = &g_array_index(changes, SvChange, i);
        if (change[-1].material)
            sum += change->distance - change[-1].distance;
    }
    return sum;
}

static void assert_is_bracket(const SvDocument *document, bool drilled)
{
    ck_assert_double_eq_tol(thickness(document, 2.1, 15.3), 30, 1e-9);
    ck_assert_double_eq_tol(thickness(document, 39.9, 29.7), 5, 1e-9);
    ck_assert_double_eq_tol(thickness(document, 40.1, 15.3), 0, 1e-9);
    ck_assert_double_eq_tol(thickness(document, 29.1, 15.1), 5, 1e-9);
    ck_assert_double_eq_tol(thickness(document, 28.9, 15.1), drilled ? 0 : 5, 1e-9);
}

START_TEST(a_bracket_is_built_undone_redone_and_saved)
{
    g_autofree char *path = sv_test_scratch_path("bracket.selvage");
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "Selvage", NULL);
    sv_desktop_keys(desktop, "ctrl+n");
    sv_desktop_click(desktop, "edit.add::box");
    fill_in(desktop, "Base\t40\t30\t5");
    sv_desktop_click(desktop, "edit.add::box");
    fill_in(desktop, "Wall\t5\t3cm\t60/2");
    sv_desktop_keys(desktop, "ctrl+a");
    sv_desktop_click(desktop, "edit.wrap::union");
    sv_desktop_click(desktop, "edit.add::cylinder");
    fill_in(desktop, "Hole\t8\t5,0\t\t\t\t25\t15");
    sv_desktop_click(desktop, "SvTreeRow/Union");
    sv_desktop_xdotool(desktop, "keydown ctrl");
    sv_desktop_click(desktop, "SvTreeRow/Hole");
    sv_desktop_xdotool(desktop, "keyup ctrl");
    sv_desktop_click(desktop, "edit.wrap::difference");

    sv_desktop_keys(desktop, "ctrl+z");
    sv_desktop_save_as(desktop, path);
    g_autoptr(SvDocument) plugged = sv_desktop_save(desktop, path);
    assert_is_bracket(plugged, false);

    sv_desktop_xdotool(desktop, "key --repeat 30 --delay 0 ctrl+z");
    g_autoptr(SvDocument) empty = sv_desktop_save(desktop, path);
    ck_assert_uint_eq(empty->root->child_count, 0);

    sv_desktop_xdotool(desktop, "key --repeat 30 --delay 0 ctrl+y");
    g_autoptr(SvDocument) bracket = sv_desktop_save(desktop, path);
    assert_is_bracket(bracket, true);
    ck_assert_str_eq(bracket->root->children[0]->children[1]->name, "Hole");
    ck_assert(bracket->has_viewpoint);

    sv_desktop_keys(desktop, "ctrl+q");
    sv_desktop_wait_for_exit(desktop);
}
END_TEST

static void describe(const SvNode *node, GString *text)
{
    for (size_t i = 0; i < node->child_count; i++) {
        const SvNode *child = node->children[i];
        g_string_append_printf(text, "%s%s", child->hidden ? "~" : "", child->name ? child->name : "");
        if (sv_node_is_leaf(child))
            continue;
        g_string_append_c(text, '(');
        describe(child, text);
        g_string_append_c(text, ')');
    }
}

static void assert_saves(SvDesktop *desktop, const char *path, const char *expected)
{
    g_autoptr(SvDocument) document = sv_desktop_save(desktop, path);
    g_autoptr(GString) text = g_string_new(NULL);
    describe(document->root, text);
    ck_assert_str_eq(text->str, expected);
}

static double saved_width(SvDesktop *desktop, const char *path)
{
    g_autoptr(SvDocument) document = sv_desktop_save(desktop, path);
    return document->root->children[0]->shape.size.x;
}

START_TEST(the_tree_is_rearranged_and_numbers_are_dragged)
{
    g_autofree char *path = sv_test_scratch_path("tree.selvage");
    ck_assert(g_file_set_contents(path,
                                  "<selvage version='1'><box name='a' size='9 9 9'/>"
                                  "<union><box name='b' size='8 8 8'/></union>"
                                  "<mesh name='c' src='missing.stl'/></selvage>",
                                  -1, NULL));
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "tree.selvage", path, NULL);

    sv_desktop_click(desktop, "SvTreeRow/a");
    const SvSpot width = sv_desktop_middle(desktop, "Size X");
    sv_desktop_drag(desktop, width, sv_spot_shift(width, 40, 0));
    sv_desktop_release(desktop);
    ck_assert_double_eq(saved_width(desktop, path), 19);
    sv_desktop_drag(desktop, width, sv_spot_shift(width, 40, 0));
    sv_desktop_keys(desktop, "Escape");
    sv_desktop_release(desktop);
    sv_desktop_keys(desktop, "ctrl+z");
    ck_assert_double_eq(saved_width(desktop, path), 9);

    sv_desktop_drag(desktop, sv_desktop_middle(desktop, "SvTreeRow/c"),
                    sv_desktop_middle(desktop, "SvTreeRow/Union"));
    sv_desktop_release(desktop);
    assert_saves(desktop, path, "a(bc)");
    sv_desktop_keys(desktop, "shift+alt+Up ctrl+d ctrl+h shift+alt+Left");
    assert_saves(desktop, path, "a(cb)~c");
    sv_desktop_click(desktop, "SvTreeRow/a");
    sv_desktop_keys(desktop, "ctrl+x ctrl+v shift+alt+Right");
    assert_saves(desktop, path, "(cba)~c");
    sv_desktop_keys(desktop, "ctrl+u ctrl+shift+g");
    assert_saves(desktop, path, "cba~c");
}
END_TEST

static bool draft_holds(SvDesktop *desktop G_GNUC_UNUSED, gconstpointer text)
{
    g_autofree char *path = g_build_filename(g_getenv("XDG_STATE_HOME"), "selvage", "drafts", NULL);
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *file = g_build_filename(path, name, NULL);
        g_autofree char *contents = NULL;
        if (name[0] != '.' && g_file_get_contents(file, &contents, NULL, NULL) && strstr(contents, text))
            return true;
    }
    return false;
}

START_TEST(work_is_recovered_after_a_kill)
{
    g_autofree char *path = sv_test_scratch_path("work.selvage");
    ck_assert(g_file_set_contents(path, "<selvage version='1'/>", -1, NULL));
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "work.selvage", path, NULL);
    sv_desktop_keys(desktop, "alt+b");
    fill_in(desktop, "Precious\t31\t32\t33");
    sv_desktop_wait_until(desktop, draft_holds, "31 32 33", "the autosave");
    sv_desktop_kill(desktop);

    sv_desktop_launch(desktop, "Recover", NULL);
    sv_desktop_keys(desktop, "Return");
    sv_desktop_wait_for_title(desktop, "• work.selvage");

    sv_desktop_keys(desktop, "ctrl+w");
    sv_desktop_wait_for_title(desktop, "Save Changes?");
    sv_desktop_keys(desktop, "Return");
    sv_desktop_wait_for_exit(desktop);
    g_autoptr(SvDocument) document = sv_load(path, NULL, NULL, NULL);
    ck_assert_double_eq_tol(thickness(document, 30.5, 31.2), 33, 1e-9);
    ck_assert(!draft_holds(desktop, "Precious"));
}
END_TEST

START_TEST(keys_work_after_a_submenu_closes)
{
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "Handle", "--example=handle", NULL);
    sv_desktop_click(desktop, "Main Menu");
    sv_desktop_click(desktop, "GtkPopoverMenu/View");
    sv_desktop_keys(desktop, "Escape");
    sv_desktop_keys(desktop, "alt+b");
    sv_desktop_wait_for_title(desktop, "• Handle");
}
END_TEST

START_TEST(the_last_file_is_first_among_the_recent_ones)
{
    g_autofree char *path = sv_test_scratch_path("remembered.selvage");
    ck_assert(g_file_set_contents(path, "<selvage version='1'><box size='1 1 1'/></selvage>", -1, NULL));
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "remembered", path, NULL);
    sv_desktop_keys(desktop, "ctrl+q");
    sv_desktop_wait_for_exit(desktop);

    sv_desktop_launch(desktop, "Handle", "--example=handle", NULL);
    sv_desktop_click(desktop, "open_button/GtkMenuButton");
    sv_desktop_click(desktop, "open_button/GtkModelButton#0");
    sv_desktop_wait_for_title(desktop, "remembered");
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("editing", &tests);
    tcase_add_test(tests, a_bracket_is_built_undone_redone_and_saved);
    tcase_add_test(tests, the_tree_is_rearranged_and_numbers_are_dragged);
    tcase_add_test(tests, work_is_recovered_after_a_kill);
    tcase_add_test(tests, keys_work_after_a_submenu_closes);
    tcase_add_test(tests, the_last_file_is_first_among_the_recent_ones);
    return suite;
}
