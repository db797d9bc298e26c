/* Makes and uses parameters in the real window, and judges the files that it saves. */
#include "model/parameters/resolve.h"
#include "model/steps/step.h"
#include "tests/support/desktop.h"
#include "tests/support/openscad.h"
#include "tests/support/parts.h"
#include "tests/support/suite.h"

static void enter(SvDesktop *desktop, const char *widget, const char *text)
{
    sv_desktop_click(desktop, widget);
    sv_desktop_type(desktop, text);
    sv_desktop_keys(desktop, "Return");
}

static void assert_size(SvDesktop *desktop, const char *path, const char *expected, double x)
{
    g_autoptr(SvDocument) document = sv_desktop_save(desktop, path);
    const SvNode *plate = sv_test_find_named(document, "Plate");
    g_autofree char *text =
        sv_node_expression_text(plate, sv_property_whole(sv_node_find_field(plate, "size")));
    ck_assert_pstr_eq(text, expected);
    ck_assert_double_eq(plate->shape.size.x, x);
}

static SvDesktop *open_plate(const char *path)
{
    SvDesktop *desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "plate.selvage", path, NULL);
    sv_desktop_click(desktop, "SvTreeRow/Plate");
    return desktop;
}

START_TEST(a_parameter_is_made_used_dragged_and_renamed)
{
    g_autofree char *path = sv_test_write_model(
        "plate.selvage", "<selvage version='1'><box name='Plate' size='20 20 2'/></selvage>");
    g_autoptr(SvDesktop) desktop = open_plate(path);
    enter(desktop, "Size X", "width = 80");
    enter(desktop, "Size Y", "widht / 2");
    sv_desktop_wait_for_text(desktop, "AdwToastWidget", "there is no parameter “widht”");
    sv_desktop_type(desktop, "wi");
    sv_desktop_keys(desktop, "Tab");
    sv_desktop_type(desktop, " / 2");
    sv_desktop_keys(desktop, "Return");
    sv_desktop_wait_for_text(desktop, "SvShapePanel", "Y = width / 2");
    assert_size(desktop, path, "[width, width / 2, 2]", 80);

    sv_desktop_click(desktop, "tabs/Parameters");
    enter(desktop, "New parameter", "wall = width / 40");
    sv_desktop_click(desktop, "Edit width");
    sv_desktop_type(desktop, "span\t\t20\t100");
    sv_desktop_keys(desktop, "Return");
    const SvSpot slider = sv_desktop_middle(desktop, "span/GtkScale");
    sv_desktop_drag(desktop, slider, sv_spot_shift(slider, 135, 0));
    sv_desktop_wait_for_text(desktop, "wall/SvNumberField", "2.5");
    sv_desktop_release(desktop);
    assert_size(desktop, path, "[span, span / 2, 2]", 100);
    sv_desktop_keys(desktop, "ctrl+z");
    assert_size(desktop, path, "[span, span / 2, 2]", 80);

    enter(desktop, "span/SvNumberField", "wall * 20");
    sv_desktop_wait_for_text(desktop, "AdwToastWidget", "span → wall → span");
    sv_desktop_click(desktop, "Edit span");
    sv_desktop_click(desktop, "GtkPopover/Delete");
    assert_size(desktop, path, NULL, 80);
}
END_TEST

static void drag_size(SvDesktop *desktop, const char *answer)
{
    const SvSpot field = sv_desktop_middle(desktop, "Size X");
    sv_desktop_drag(desktop, field, sv_spot_shift(field, 40, 0));
    sv_desktop_release(desktop);
    sv_desktop_wait_for_title(desktop, "Override the Expression?");
    sv_desktop_click(desktop, answer);
    sv_desktop_wait_for_title(desktop, "plate.selvage");
}

START_TEST(a_drag_asks_before_it_overrides_an_expression)
{
    g_autofree char *path =
        sv_test_write_model("plate.selvage", "<selvage version='2'><parameter name='width' value='80'/>"
                                             "<box name='Plate' size='=[width / 2, 20, 2]'/></selvage>");
    g_autoptr(SvDesktop) desktop = open_plate(path);
    drag_size(desktop, "Cancel");
    sv_desktop_wait_for_text(desktop, "Size X", "40");
    drag_size(desktop, "Change “width”");
    assert_size(desktop, path, "[width / 2, 20, 2]", 50);
    drag_size(desktop, "Add the Difference");
    assert_size(desktop, path, "[width / 2 + 10, 20, 2]", 60);

    /* Pasted into a new document, it brings its parameter. */
    g_autofree char *other = sv_test_scratch_path("other.selvage");
    sv_desktop_click(desktop, "SvTreeRow/Plate");
    sv_desktop_keys(desktop, "ctrl+c");
    drag_size(desktop, "Discard the Expression");
    assert_size(desktop, path, NULL, 70);
    sv_desktop_keys(desktop, "ctrl+n");
    sv_desktop_wait_for_title(desktop, "Untitled");
    sv_desktop_keys(desktop, "ctrl+v");
    sv_desktop_find(desktop, "SvTreeRow/Plate");
    sv_desktop_save_as(desktop, other);
    assert_size(desktop, other, "[width / 2 + 10, 20, 2]", 60);
}
END_TEST

START_TEST(a_handle_asks_too)
{
    g_autofree char *path = sv_test_write_model(
        "plate.selvage",
        "<selvage version='2'><parameter name='x' value='0'/><camera eye='0 0 200'/>"
        "<box name='Plate' size='20 20 2' centred='true' translate='=[x, 0, 0]'/></selvage>");
    g_autoptr(SvDesktop) desktop = open_plate(path);
    const SvSpot arrow = sv_spot_shift(sv_desktop_middle(desktop, "SvCanvas"), 70, 0);
    sv_desktop_drag(desktop, arrow, sv_spot_shift(arrow, 60, 0));
    sv_desktop_release(desktop);
    sv_desktop_wait_for_title(desktop, "Override the Expression?");
    sv_desktop_keys(desktop, "Return");
    sv_desktop_wait_for_title(desktop, "plate.selvage");
    g_autoptr(SvDocument) document = sv_desktop_save(desktop, path);
    const double x = sv_parameter_find(document->parameters, "x")->value.numbers[0];
    ck_assert(x > 5 && sv_test_find_named(document, "Plate")->placement.translation.x == x);
}
END_TEST

START_TEST(a_dimension_takes_keys)
{
    g_autofree char *path = sv_test_write_model(
        "plate.selvage",
        "<selvage version='1'><box name='Plate' size='20 20 2'/>"
        "<box size='1 1 1'><key time='0'/><key time='4' translate='0 0 9'/></box></selvage>");
    g_autoptr(SvDesktop) desktop = open_plate(path);
    sv_desktop_click(desktop, "Drive Size");
    sv_desktop_click(desktop, "GtkPopover/Add Keyframe");
    enter(desktop, "SvTimeline/SvNumberField", "2");
    enter(desktop, "Size X", "60");
    g_autoptr(SvDocument) document = sv_desktop_save(desktop, path),
                          between = sv_document_resolve(document, 3);
    ck_assert_double_eq(sv_test_find_named(document, "Plate")->shape.size.x, 20);
    ck_assert_double_eq(sv_test_find_named(between, "Plate")->shape.size.x, 40);
}
END_TEST

START_TEST(a_check_box_follows_an_expression_and_a_failing_one_is_explained)
{
    g_autofree char *path =
        sv_test_write_model("plate.selvage", "<selvage version='2'><parameter name='width' value='80'/>"
                                             "<parameter name='lid' value='true' description='With a lid'/>"
                                             "<box name='Plate' size='=[width - 50, 20, 2]'/></selvage>");
    g_autoptr(SvDesktop) desktop = open_plate(path);
    sv_desktop_click(desktop, "Drive Centre on the position");
    sv_desktop_type(desktop, "width");
    sv_desktop_keys(desktop, "Return");
    sv_desktop_wait_for_text(desktop, "GtkPopover", "must be true or false");
    sv_desktop_type(desktop, " < 50");
    sv_desktop_keys(desktop, "Return");
    sv_desktop_click(desktop, "tabs/Parameters");
    enter(desktop, "width/SvNumberField", "30");
    sv_desktop_wait_for_text(desktop, "SvDocumentParameters", "Plate: “width - 50” is -20");
    sv_desktop_click(desktop, "tabs/Inspector");
    sv_desktop_wait_for_text(desktop, "SvShapePanel", "“width - 50” is -20, but Size cannot be below 0");
    g_autoptr(SvDocument) document = sv_desktop_save(desktop, path);
    const SvShape *shape = &sv_test_find_named(document, "Plate")->shape;
    ck_assert(shape->centred && shape->size.x == 30);
}
END_TEST

START_TEST(a_drawing_is_read_again_at_another_resolution)
{
    g_free(sv_test_write_model("square.svg", "<svg><rect width='96' height='96'/></svg>"));
    g_autofree char *path = sv_test_write_model(
        "plate.selvage", "<selvage version='2'><drawing name='Plate' src='square.svg'/></selvage>");
    g_autoptr(SvDesktop) desktop = open_plate(path);
    enter(desktop, "SvShapePanel/SvNumberField", "48");
    sv_desktop_wait_for_title(desktop, "•");
    g_autoptr(SvDocument) document = sv_desktop_save(desktop, path);
    ck_assert_double_eq_tol(sv_region_area(sv_test_find_named(document, "Plate")->shape.outlines),
                            50.8 * 50.8, 1e-6);
}
END_TEST

START_TEST(a_step_keeps_an_expression)
{
    g_autofree char *path = sv_test_write_model(
        "plate.selvage", "<selvage version='1'><box name='Plate' size='20 20 20'><step rule='positive'>"
                         "<twist degrees='10' length='20'/></step></box></selvage>");
    g_autoptr(SvDesktop) desktop = open_plate(path);
    const SvWidgetPlace panel = sv_desktop_find(desktop, "SvShapePanel");
    sv_desktop_xdotool(desktop, "mousemove %d %d click --repeat 6 5", panel.x + 4, panel.y + 4);
    const SvSpot label = sv_desktop_middle(desktop, "SvStepEditor/Angle");
    sv_desktop_click_at(desktop, (SvSpot){panel.x + panel.width * 3 / 4, label.y});
    sv_desktop_type(desktop, "turn = 30");
    sv_desktop_keys(desktop, "Return");
    sv_desktop_click(desktop, "tabs/Parameters");
    enter(desktop, "turn/SvNumberField", "45");
    g_autoptr(SvDocument) document = sv_desktop_save(desktop, path);
    const SvNode *plate = sv_test_find_named(document, "Plate");
    ck_assert_double_eq(sv_steps_get(plate->steps, 0)->warp.amount, 45);
    ck_assert_uint_eq(sv_node_driver_count(plate), 1);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("parameters", &tests);
    tcase_add_test(tests, a_parameter_is_made_used_dragged_and_renamed);
    tcase_add_test(tests, a_drag_asks_before_it_overrides_an_expression);
    tcase_add_test(tests, a_handle_asks_too);
    tcase_add_test(tests, a_step_keeps_an_expression);
    tcase_add_test(tests, a_dimension_takes_keys);
    tcase_add_test(tests, a_check_box_follows_an_expression_and_a_failing_one_is_explained);
    tcase_add_test(tests, a_drawing_is_read_again_at_another_resolution);
    return suite;
}
