/* Uses an OpenSCAD model's parameters, source and messages in the real window. */
#include "tests/support/command.h"
#include "tests/support/desktop.h"
#include "tests/support/suite.h"

#include <string.h>

/* Straight down on the origin, so that the middle of the viewport shows what is there. */
#define CAMERA "$vpt = [0, 0, 0]; $vpr = [0, 0, 0]; $vpd = 200;\n"

static SvDesktop *open_model(const char *text)
{
    sv_scratch_write("model.scad", text);
    SvDesktop *desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "model.scad", "model.scad", NULL);
    return desktop;
}

static void enter(SvDesktop *desktop, const char *text)
{
    sv_desktop_type(desktop, text);
    sv_desktop_keys(desktop, "Return");
}

static SvSpot off_middle(SvDesktop *desktop, int right)
{
    return sv_spot_shift(sv_desktop_middle(desktop, "SvCanvas"), right, -8);
}

static bool is_red(SvDesktop *desktop, int right)
{
    const guint32 pixel = sv_desktop_pixel(desktop, off_middle(desktop, right));
    return pixel >> 16 > (pixel & 0xff) + 80;
}

static bool has_grown(SvDesktop *desktop, gconstpointer data G_GNUC_UNUSED)
{
    return is_red(desktop, 120);
}

static bool file_holds(SvDesktop *desktop G_GNUC_UNUSED, gconstpointer data)
{
    const char *const *name_and_text = data;
    g_autoptr(GBytes) bytes = sv_scratch_has(name_and_text[0]) ? sv_scratch_read(name_and_text[0]) : NULL;
    return bytes && strstr(g_bytes_get_data(bytes, NULL), name_and_text[1]);
}

static void assert_echoes(SvDesktop *desktop, const char *text)
{
    sv_desktop_click(desktop, "Messages");
    sv_desktop_wait_for_text(desktop, "SvMessages", text);
    sv_desktop_keys(desktop, "Escape");
}

START_TEST(every_kind_of_parameter_reaches_the_model_and_its_set)
{
    g_autoptr(SvDesktop) desktop =
        open_model("/* [Size] */\n"
                   "width = 20; // [10:10:60]\n"
                   "shift = [1, 2];\n"
                   "/* [Style] */\n"
                   "lid = false;\n"
                   "foot = 1; // [1:Round, 2:<b>Flat]\n"
                   "label = \"A\";\n"
                   "/* [Hidden] */\n" CAMERA "color(\"red\") cube([width, 20, 1], center = true);\n"
                   "echo(width, shift, lid, foot, label);\n");
    ck_assert(is_red(desktop, 20) && !is_red(desktop, 120));
    const SvSpot slider = sv_desktop_middle(desktop, "width/GtkScale");
    sv_desktop_drag(desktop, slider, sv_spot_shift(slider, 135, 0));
    ck_assert_msg(is_red(desktop, 120), "the solid follows before the button is up");
    sv_desktop_release(desktop);

    sv_desktop_click(desktop, "shift/SvNumberField#1");
    enter(desktop, "1/4");
    sv_desktop_click(desktop, "lid/GtkSwitch");
    sv_desktop_click(desktop, "foot/GtkDropDown");
    sv_desktop_click(desktop, "foot/GtkPopover/<b>Flat");
    sv_desktop_click(desktop, "label/GtkEntry");
    enter(desktop, "\"b");
    assert_echoes(desktop, "60, [1, 0.25], true, 2, \"A\"b\"");

    sv_desktop_click(desktop, "Parameter Sets");
    sv_desktop_click(desktop, "Name for these values");
    enter(desktop, "wide");
    sv_desktop_wait_until(desktop, file_holds, (const char *[]){"model.json", "\"60\""}, "the saved set");
    sv_desktop_click(desktop, "width/Reset");
    ck_assert(!is_red(desktop, 120));
    sv_desktop_click(desktop, "win.undo");
    ck_assert(is_red(desktop, 120));
    sv_desktop_click(desktop, "win.redo");
    ck_assert(!is_red(desktop, 120));
    sv_desktop_click(desktop, "Reset All Parameters");
    assert_echoes(desktop, "20, [1, 2], false, 1, \"A\"");
    sv_desktop_click(desktop, "Parameter Sets");
    sv_desktop_click(desktop, "SvSetBar/rows/wide");
    ck_assert(is_red(desktop, 120));

    /* What is half typed when the source gets other parameters is kept. */
    sv_desktop_click(desktop, "width/SvNumberField");
    sv_desktop_type(desktop, "30");
    sv_scratch_write("model.scad", "depth = 2;\nwidth = 20;\ncube([width, depth, 1]);");
    sv_desktop_wait_for_text(desktop, "SvTreeRow", "30×2×1");

    /* None of that is an unsaved change, so nothing is asked. */
    sv_desktop_keys(desktop, "ctrl+q");
    sv_desktop_wait_for_exit(desktop);
}
END_TEST

START_TEST(a_face_leads_to_its_line_its_calls_and_the_editor)
{
    g_autoptr(SvDesktop) desktop =
        open_model(CAMERA "\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\nmodule peg()\n"
                          "    cube(20, center = true); // the peg\n"
                          "module row() { peg(); translate([40, 0, 0]) sphere(3); }\n"
                          "row(); // the top\n");
    sv_desktop_find(desktop, "SvTreeRow/row");
    sv_desktop_click_at(desktop, off_middle(desktop, 10));
    sv_desktop_wait_for_text(desktop, "Source", "// the peg");
    sv_desktop_wait_for_text(desktop, "Calls",
                             "cube()|model.scad:23|peg()|model.scad:24|row()|model.scad:25");
    sv_desktop_click(desktop, "Calls/row()");
    sv_desktop_wait_for_text(desktop, "Source", "// the top");

    sv_desktop_keys(desktop, "ctrl+comma");
    sv_desktop_click(desktop, "editor");
    enter(desktop, "cp %f opened-at-%l");
    sv_desktop_keys(desktop, "Escape");
    sv_desktop_click(desktop, "Open in Editor");
    sv_desktop_wait_until(desktop, file_holds, (const char *[]){"opened-at-25", "the peg"}, "the editor");

    sv_desktop_click(desktop, "Close the Source");
    sv_desktop_click(desktop, "SvTreeRow/row");
    ck_assert(!sv_desktop_shows(desktop, "Source"));
    sv_desktop_keys(desktop, "F4");
    sv_desktop_wait_for_text(desktop, "Source", "// the top");
}
END_TEST

START_TEST(faults_errors_and_empty_results_are_told)
{
    g_autoptr(SvDesktop) desktop =
        open_model(CAMERA "color(\"red\") cube(20, center = true);\nimport(\"absent.stl\");\n");
    ck_assert(is_red(desktop, 10));
    sv_desktop_click(desktop, "Show Line");
    sv_desktop_wait_for_text(desktop, "Source", "absent.stl");

    sv_scratch_write("model.scad", "cube(1);\nassert(false, \"no\"); // here\n");
    sv_desktop_wait_for_text(desktop, "SvBanner", "Assertion");
    ck_assert(is_red(desktop, 10));
    sv_desktop_click(desktop, "Messages");
    sv_desktop_click(desktop, "SvMessages/list/GtkLabel");
    sv_desktop_wait_for_text(desktop, "Source", "// here");

    sv_scratch_write("model.scad", "difference() { cube(1); cube(2); }");
    sv_desktop_wait_for_text(desktop, "SvResultNotice", "leave nothing");

    sv_scratch_write("model.scad", "if ($preview) color(\"red\") cube(20, center = true);");
    sv_desktop_wait_for_text(desktop, "SvBanner", "$preview");
    ck_assert(is_red(desktop, 10) && !sv_desktop_shows(desktop, "SvResultNotice"));
    sv_desktop_click(desktop, "$preview");
    sv_desktop_wait_for_text(desktop, "SvResultNotice", "empty");
}
END_TEST

START_TEST(time_plays_and_the_preference_chooses_the_program)
{
    g_autoptr(SvDesktop) desktop =
        open_model(CAMERA "color(\"red\") cube([$t > 0.05 ? 60 : 20, 20, 1], center = true);");
    ck_assert(!is_red(desktop, 120));
    sv_desktop_set_hurried(desktop, true);
    sv_desktop_keys(desktop, "space");
    sv_desktop_wait_until(desktop, has_grown, NULL, "the model to move");
    sv_desktop_keys(desktop, "less");
    sv_desktop_set_hurried(desktop, false);

    sv_desktop_keys(desktop, "ctrl+comma");
    sv_desktop_click(desktop, "openscad");
    enter(desktop, "no-such-openscad");
    sv_desktop_keys(desktop, "Escape");
    sv_desktop_wait_for_text(desktop, "SvBanner", "no-such-openscad");
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("scad window", &tests);
    tcase_add_test(tests, every_kind_of_parameter_reaches_the_model_and_its_set);
    tcase_add_test(tests, a_face_leads_to_its_line_its_calls_and_the_editor);
    tcase_add_test(tests, faults_errors_and_empty_results_are_told);
    tcase_add_test(tests, time_plays_and_the_preference_chooses_the_program);
    return suite;
}
