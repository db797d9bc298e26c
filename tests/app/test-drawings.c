/* Imports drawings and chooses fonts in the real window, and judges the files that it saves. */
#include "tests/support/desktop.h"
#include "tests/support/openscad.h"
#include "tests/support/suite.h"

static void import(SvDesktop *desktop, const char *path, const char *row)
{
    sv_desktop_keys(desktop, "ctrl+i");
    sv_desktop_choose_file(desktop, "Import", path);
    sv_desktop_find(desktop, row);
}

START_TEST(a_drawing_is_extruded_relinked_and_embedded)
{
    g_autofree char *path = sv_test_scratch_path("sign.selvage");
    g_autofree char *square = sv_test_write_model("square.svg", "<svg><rect width='96' height='96'/></svg>");
    g_autofree char *other = sv_test_source_path("tests/fuzz/seeds/dxf/part.dxf");
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "Selvage", NULL);
    sv_desktop_keys(desktop, "ctrl+n");
    import(desktop, square, "SvTreeRow/Extrusion");
    sv_desktop_save_as(desktop, path);
    g_autoptr(SvDocument) linked = sv_desktop_save(desktop, path);
    const SvNode *drawing = linked->root->children[0]->children[0];
    ck_assert_str_eq(drawing->source, square);
    ck_assert_double_eq_tol(sv_region_area(drawing->shape.outlines), 25.4 * 25.4, 1e-9);

    sv_desktop_click(desktop, "SvTreeRow/square.svg");
    sv_desktop_click(desktop, "edit.relink");
    sv_desktop_choose_file(desktop, "Link File", other);
    sv_desktop_find(desktop, "SvTreeRow/part.dxf");
    sv_desktop_click(desktop, "embed");
    import(desktop, square, "SvTreeRow/square.svg");
    g_autoptr(SvDocument) embedded = sv_desktop_save(desktop, path);
    const SvNode *extrusion = embedded->root->children[0];
    ck_assert_ptr_null(extrusion->children[0]->source);
    ck_assert_uint_eq(extrusion->children[0]->shape.outlines->sizes->len, 4);
    ck_assert_int_eq(extrusion->children[1]->kind, SV_NODE_DRAWING);
}
END_TEST

START_TEST(a_font_is_chosen_from_a_list)
{
    g_autofree char *path = sv_test_write_model(
        "label.selvage", "<selvage version='2'><text name='Label' words='Selvage'/></selvage>");
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "label.selvage", path, NULL);
    sv_desktop_click(desktop, "SvTreeRow/Label");
    sv_desktop_click(desktop, "Choose Font…");
    sv_desktop_wait_for_title(desktop, "Font");
    sv_desktop_type(desktop, "Liberation Serif Bold Italic");
    sv_desktop_click(desktop, "family_face_list/Liberation Serif Bold Italic");
    sv_desktop_click(desktop, "select_button");
    sv_desktop_wait_for_title(desktop, "label.selvage");
    g_autoptr(SvDocument) document = sv_desktop_save(desktop, path);
    ck_assert_str_eq(document->root->children[0]->shape.text.font, "Liberation Serif:style=Bold Italic");
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("drawings", &tests);
    tcase_add_test(tests, a_drawing_is_extruded_relinked_and_embedded);
    tcase_add_test(tests, a_font_is_chosen_from_a_list);
    return suite;
}
