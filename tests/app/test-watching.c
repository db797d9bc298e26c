/* The window as the preview of a model that is written in another program. */
#include "formats/load.h"
#include "tests/support/desktop.h"
#include "tests/support/suite.h"

#include <glib/gstdio.h>
#include <unistd.h>

typedef enum {
    BLUE,
    GREEN,
    RED,
} Channel;

static bool is_mostly(guint32 pixel, Channel channel, int margin)
{
    const int values[] = {pixel & 0xff, pixel >> 8 & 0xff, pixel >> 16};
    return values[channel] > MAX(values[(channel + 1) % 3], values[(channel + 2) % 3]) + margin;
}

static bool model_is(SvDesktop *desktop, gconstpointer channel)
{
    return is_mostly(sv_desktop_pixel(desktop, sv_spot_shift(sv_desktop_middle(desktop, "SvCanvas"), 25, 40)),
                     *(const Channel *)channel, 50);
}

/* As most editors do, by renaming a new file into place. */
static void save_text(const char *name, const char *text)
{
    g_autofree char *path = sv_test_scratch_path(name);
    ck_assert(g_file_set_contents(path, text, -1, NULL));
}

START_TEST(a_model_follows_its_files_and_keeps_edits)
{
    static const char model[] = "include <paint.scad>\ncolor(paint) cube(size);\n";
    save_text("part.scad", model);
    save_text("paint.scad", "paint = [1, 0, 0];");
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "part.scad", "-D", "size=17", "part.scad", NULL);
    sv_desktop_wait_until(desktop, model_is, &(Channel){RED}, "the first model");

    save_text("paint.scad", "paint = [0, 1, 0");
    sv_desktop_wait_for_text(desktop, "SvBanner", "yntax error");
    ck_assert(model_is(desktop, &(Channel){RED}));

    save_text("paint.scad", "paint = [0, 1, 0];");
    sv_desktop_wait_until(desktop, model_is, &(Channel){GREEN}, "the mended model");
    ck_assert(!sv_desktop_shows(desktop, "SvBanner/message"));

    sv_desktop_keys(desktop, "alt+t ctrl+h ctrl+shift+a");
    save_text("paint.scad", "paint = [0, 0, 1];");
    sv_desktop_wait_for_text(desktop, "SvBanner", "changed on disk");
    ck_assert(model_is(desktop, &(Channel){GREEN}));
    sv_desktop_keys(desktop, "F5");
    sv_desktop_wait_until(desktop, model_is, &(Channel){BLUE}, "the reload");
    sv_desktop_keys(desktop, "ctrl+z");

    g_autofree char *source = sv_test_scratch_path("part.scad");
    g_autofree char *saved = sv_test_scratch_path("part.selvage");
    sv_desktop_keys(desktop, "ctrl+s");
    sv_desktop_wait_for_title(desktop, "Save As");
    sv_desktop_keys(desktop, "Return");
    sv_desktop_wait_for_title(desktop, "part.selvage");
    g_autofree char *text = NULL;
    ck_assert(g_file_get_contents(source, &text, NULL, NULL));
    ck_assert_str_eq(text, model);
    g_autoptr(SvDocument) document = sv_load(saved, NULL, NULL, NULL);
    ck_assert_uint_eq(document->root->child_count, 2);
    ck_assert_double_eq(document->root->children[0]->shape.size.x, 17);

    /* Saving over another program's change asks first. A save that fails says so, and the work stays unsaved.
     */
    ck_assert(g_unlink(saved) == 0 && symlink("no-folder/part.selvage", saved) == 0);
    sv_desktop_keys(desktop, "alt+t ctrl+s");
    sv_desktop_wait_for_title(desktop, "Replace");
    sv_desktop_keys(desktop, "alt+r");
    sv_desktop_wait_for_title(desktop, "Could Not Save");
    sv_desktop_keys(desktop, "Return");
    sv_desktop_wait_for_title(desktop, "• part.selvage");

    /* A new model takes a window of its own, and quitting asks about the old one. */
    sv_desktop_keys(desktop, "ctrl+n");
    sv_desktop_wait_for_title(desktop, "Untitled");
    sv_desktop_keys(desktop, "ctrl+q");
    sv_desktop_wait_for_title(desktop, "Save Changes?");
    sv_desktop_keys(desktop, "alt+d");
    sv_desktop_wait_for_exit(desktop);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("watching", &tests);
    tcase_add_test(tests, a_model_follows_its_files_and_keeps_edits);
    return suite;
}
