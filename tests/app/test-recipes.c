/* Makes recipes in the real window, and judges the files that it saves. */
#include "evaluation/evaluation.h"
#include "tests/support/desktop.h"
#include "tests/support/suite.h"

static SvBounds bounds_of(const SvDocument *document)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    ck_assert_uint_eq(scene->note_count, 0);
    return scene->bounds;
}

static void enter(SvDesktop *desktop, const char *field, const char *text)
{
    sv_desktop_click(desktop, field);
    sv_desktop_keys(desktop, "ctrl+a");
    sv_desktop_type(desktop, text);
    sv_desktop_keys(desktop, "Return");
}

START_TEST(a_label_is_typed_raised_and_changed_after_saving)
{
    g_autofree char *path = sv_test_scratch_path("label.selvage");
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "Selvage", NULL);
    sv_desktop_keys(desktop, "ctrl+n");
    sv_desktop_click(desktop, "edit.add::text");
    enter(desktop, "SvFieldControl/GtkEntry", "I");
    sv_desktop_click(desktop, "edit.wrap::extrusion");
    enter(desktop, "SvShapePanel/SvNumberField", "3");
    sv_desktop_save_as(desktop, path);
    g_autoptr(SvDocument) narrow = sv_desktop_save(desktop, path);
    ck_assert_double_eq(bounds_of(narrow).max.z, 3);
    ck_assert_double_lt(bounds_of(narrow).max.x, 5);

    /* The outlines that were saved give way to those of new words. */
    sv_desktop_kill(desktop);
    sv_desktop_launch(desktop, "label", path, NULL);
    sv_desktop_click(desktop, "SvTreeRow/Text");
    enter(desktop, "SvFieldControl/GtkEntry", "Wide");
    g_autoptr(SvDocument) wide = sv_desktop_save(desktop, path);
    ck_assert_str_eq(wide->root->children[0]->children[0]->shape.text.words, "Wide");
    ck_assert_double_gt(bounds_of(wide).max.x, 20);
}
END_TEST

START_TEST(a_box_is_rounded_by_a_sum)
{
    g_autofree char *path = sv_test_scratch_path("rounded.selvage");
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "Selvage", NULL);
    sv_desktop_keys(desktop, "ctrl+n");
    sv_desktop_xdotool(desktop, "mousemove 0 0"); /* or the sphere would land on the box */
    sv_desktop_keys(desktop, "alt+b alt+s ctrl+a");
    sv_desktop_click(desktop, "Minkowski Sum");
    sv_desktop_click(desktop, "SvTreeRow/Sphere");
    enter(desktop, "SvShapePanel/SvNumberField", "6");
    sv_desktop_save_as(desktop, path);
    g_autoptr(SvDocument) document = sv_desktop_save(desktop, path);
    ck_assert_double_eq_tol(sv_bounds_size(bounds_of(document)).z, 26, 0.1);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("recipes in the window", &tests);
    tcase_add_test(tests, a_label_is_typed_raised_and_changed_after_saving);
    tcase_add_test(tests, a_box_is_rounded_by_a_sum);
    return suite;
}
