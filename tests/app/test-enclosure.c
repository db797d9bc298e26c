/* Builds the enclosure of docs/first-model.md in the real window, step by step, and judges what it saves and
 * exports. */
#include "evaluation/evaluation.h"
#include "formats/mesh/mesh-file.h"
#include "interaction/splitting.h"
#include "model/tree.h"
#include "scene/ray.h"
#include "tests/support/desktop.h"
#include "tests/support/openscad.h"
#include "tests/support/suite.h"
#include "tests/support/validity.h"

/* The areas of regular polygons of radius 1. */
#define DISC(sides) ((sides) / 2.0 * sin(2 * G_PI / (sides)))

typedef struct {
    SvDesktop *desktop;
    const char *path;
    SvViewpoint viewpoint;
} Workshop;

/* To be called after the view has changed. */
static void find_view(Workshop *shop)
{
    g_autoptr(SvDocument) document = sv_desktop_save(shop->desktop, shop->path);
    shop->viewpoint = document->viewpoint;
}

static void point_at(const Workshop *shop, double x, double y, double z)
{
    const SvSpot spot = sv_desktop_spot_of(shop->desktop, &shop->viewpoint, sv_vec3(x, y, z));
    sv_desktop_xdotool(shop->desktop, "mousemove %d %d mousemove %d %d", spot.x + 1, spot.y, spot.x, spot.y);
}

static void click_at(const Workshop *shop, double x, double y, double z)
{
    sv_desktop_click_at(shop->desktop, sv_desktop_spot_of(shop->desktop, &shop->viewpoint, sv_vec3(x, y, z)));
}

static void enter(const Workshop *shop, const char *text)
{
    sv_desktop_type(shop->desktop, text);
    sv_desktop_keys(shop->desktop, "Return");
}

static void fill_in(const Workshop *shop, const char *field, const char *text)
{
    g_autofree char *widget = g_strconcat("SvNumberField/", field, NULL);
    sv_desktop_click(shop->desktop, widget);
    sv_desktop_keys(shop->desktop, "ctrl+a");
    enter(shop, text);
}

static void choose(const Workshop *shop, const char *list, const char *item)
{
    g_autofree char *row = g_strconcat("GtkPopover/", item, NULL);
    sv_desktop_click(shop->desktop, list);
    sv_desktop_click(shop->desktop, row);
}

static void make_hollow_box(Workshop *shop)
{
    sv_desktop_click(shop->desktop, "edit.add::box");
    fill_in(shop, "Size X", "width = 80\tdepth = 50\theight = 30");
    fill_in(shop, "Rounding", "5");
    choose(shop, "SvShapePanel/GtkDropDown", "Upright");
    sv_desktop_click(shop->desktop, "edit.wrap::shell");
    sv_desktop_keys(shop->desktop, "Escape f");
    sv_desktop_save_as(shop->desktop, shop->path);
    find_view(shop);
}

static void take_off_lid(Workshop *shop)
{
    sv_desktop_keys(shop->desktop, "x");
    click_at(shop, 40, 0, 22);
    fill_in(shop, "Plane at", "height - 7");
    fill_in(shop, "Move the upper half X", "0\tdepth + 10\t7 - height");
    sv_desktop_click(shop->desktop, "SvShapePanel/GtkEntry");
    sv_desktop_type(shop->desktop, "box\tlid");
    click_at(shop, -10, -10, 0);
    sv_desktop_keys(shop->desktop, "Escape f");
    find_view(shop);
}

static void engrave_label(const Workshop *shop)
{
    sv_desktop_keys(shop->desktop, "shift+t");
    click_at(shop, 40, 85, 7);
    enter(shop, "Selvage");
    sv_desktop_click(shop->desktop, "Engraved");
}

static void cut_port(Workshop *shop)
{
    sv_desktop_keys(shop->desktop, "l");
    click_at(shop, 40, 0, 12);
    find_view(shop);
    sv_desktop_keys(shop->desktop, "r");
    click_at(shop, 35, 0, 10);
    point_at(shop, 44, 0, 14);
    enter(shop, "10\t5");
    sv_desktop_keys(shop->desktop, "b");
    enter(shop, "2");
    sv_desktop_keys(shop->desktop, "x");
    enter(shop, "2");
    sv_desktop_keys(shop->desktop, "Return");
}

static void add_bosses(Workshop *shop)
{
    sv_desktop_keys(shop->desktop, "Escape f");
    find_view(shop);
    point_at(shop, 11, 39, 2);
    sv_desktop_keys(shop->desktop, "alt+y");
    fill_in(shop, "Diameter", "7\t8");
    fill_in(shop, "Position X", "8\t-8");
    sv_desktop_click(shop->desktop, "edit.wrap::grid-array");
    fill_in(shop, "Column step X", "width - 20");
    fill_in(shop, "Row step Y", "20 - depth");
    sv_desktop_keys(shop->desktop, "h");
    choose(shop, "Normal Fit", "For Tapping");
    click_at(shop, 11, 40, 10);
}

static size_t count_nodes(const SvNode *node)
{
    size_t count = 1;
    for (size_t i = 0; i < node->child_count; i++)
        count += count_nodes(node->children[i]);
    return count;
}

/* The heights at which a vertical line enters and leaves the solid. */
static void assert_column(SvCaster *caster, double x, double y, const char *expected)
{
    size_t count;
    const SvBoundary *boundaries =
        sv_caster_boundaries(caster, &(SvRay){sv_vec3(x, y, 0), sv_vec3(0, 0, 1)}, &count);
    g_autoptr(GString) found = g_string_new(NULL);
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(found, "%s%g", i > 0 ? " " : "",
                               round(1e6 * boundaries[i].distance) / 1e6 + 0);
    ck_assert_str_eq(found->str, expected);
}

static double middle_of_label(const SvDocument *document, const SvScene *scene)
{
    size_t leaf = 0;
    while (leaf + 1 < scene->leaf_count &&
           sv_tree_find(document->root, scene->leaves[leaf].source)->kind != SV_NODE_LABEL)
        leaf++;
    return scene->leaves[leaf].to_world.m[0][3];
}

static void assert_enclosure(const Workshop *shop, double width)
{
    g_autoptr(SvDocument) document = sv_desktop_save(shop->desktop, shop->path);
    ck_assert_uint_le(count_nodes(document->root), 12);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    ck_assert_uint_eq(scene->note_count, 0);
    ck_assert_double_eq_tol(scene->bounds.max.x, width, 1e-9);
    ck_assert_double_eq_tol(middle_of_label(document, scene), width / 2, 1e-9);
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    for (int corner = 0; corner < 4; corner++) {
        const double x = corner & 1 ? width - 10 : 10, y = corner & 2 ? 40 : 10;
        assert_column(caster, x + 1.2, y, "0 2");
        assert_column(caster, x - 1.3, y, "0 10");
    }
    assert_column(caster, width - 1.99, 25, "0 23");
    assert_column(caster, width - 2.01, 25, "0 2");
    assert_column(caster, width / 2 - 2.9, 1, "0 10 15 23");
    assert_column(caster, width / 2 + 2.9, 1, "0 10 15 23");
    assert_column(caster, width - 1, 85, "0 7");
    assert_column(caster, width - 3, 85, "5 7");
}

static double exported_volume(const char *name)
{
    g_autofree char *path = sv_test_scratch_path(name);
    g_autoptr(SvMesh) mesh = sv_mesh_file_read_raw(path, NULL);
    ck_assert_msg(mesh, "%s is missing", name);
    g_autofree char *fault = sv_test_find_mesh_fault(mesh);
    ck_assert_msg(!fault, "%s", fault);
    return sv_mesh_volume(mesh);
}

static void assert_exports_box_and_lid(const Workshop *shop)
{
    g_autofree char *path = sv_test_scratch_path("case.stl");
    sv_desktop_keys(shop->desktop, "ctrl+e");
    sv_desktop_wait_for_title(shop->desktop, "Export Model");
    sv_desktop_keys(shop->desktop, "alt+e");
    sv_desktop_choose_file(shop->desktop, "Save Model", path);
    sv_desktop_wait_for_text(shop->desktop, "job_bar", "2 files");

    /* The wall is 2 thick square to each of the corner's 32 sides. */
    const double corner = 5 - 2 / cos(G_PI / 32);
    const double outside = 100 * 50 - 25 * (4 - DISC(32));
    const double inside = outside - 2 * (2 * (90 + 40) + 32 * (5 + corner) * sin(G_PI / 32));
    const double bosses = 4 * DISC(48) * (3.5 * 3.5 - 1.25 * 1.25) * 8, port = 2 * (50 - 4 * (4 - DISC(64)));
    ck_assert_double_eq_tol(exported_volume("case-1-box.stl"), 23 * outside - 21 * inside + bosses - port,
                            0.5);
    const double engraving = 7 * outside - 5 * inside - exported_volume("case-2-lid.stl");
    ck_assert_msg(engraving > 10 && engraving < 100, "the label takes %g", engraving);
}

START_TEST(an_enclosure_is_built_widened_and_exported)
{
    g_autofree char *path = sv_test_scratch_path("case.selvage");
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    Workshop shop = {desktop, path, .viewpoint.fov = 0};
    sv_desktop_launch(desktop, "Selvage", NULL);
    sv_desktop_keys(desktop, "ctrl+n");
    make_hollow_box(&shop);
    take_off_lid(&shop);
    engrave_label(&shop);
    cut_port(&shop);
    add_bosses(&shop);
    assert_enclosure(&shop, 80);

    sv_desktop_click(desktop, "tabs/Parameters");
    sv_desktop_click(desktop, "width/SvNumberField");
    sv_desktop_keys(desktop, "ctrl+a");
    enter(&shop, "100");
    assert_enclosure(&shop, 100);
    assert_exports_box_and_lid(&shop);
}
END_TEST

START_TEST(arrows_move_the_plane_and_the_upper_half)
{
    g_autofree char *path = sv_test_write_model(
        "halves.selvage",
        "<selvage version='1'><box size='40 40 20'/><camera eye='100 -140 90' target='20 20 15'/></selvage>");
    g_autoptr(SvDesktop) desktop = sv_desktop_new();
    Workshop shop = {desktop, path, .viewpoint.fov = 0};
    sv_desktop_launch(desktop, "halves", path, NULL);
    find_view(&shop);
    sv_desktop_click(desktop, "SvTreeRow/Box");
    sv_desktop_keys(desktop, "alt+x");
    sv_desktop_click(desktop, "viewport.tool::split");
    g_autoptr(SvDocument) halved = sv_desktop_save(desktop, path);
    const SvShape *before = &halved->root->children[0]->shape;
    ck_assert_double_eq(before->split.distance, 10);

    const double middle = 15 + before->step.z;
    sv_desktop_drag(desktop, sv_desktop_spot_of(desktop, &shop.viewpoint, sv_vec3(30, 20, middle)),
                    sv_desktop_spot_of(desktop, &shop.viewpoint, sv_vec3(42, 20, middle)));
    sv_desktop_release(desktop);
    g_autoptr(SvDocument) moved = sv_desktop_save(desktop, path);
    ck_assert_double_eq(moved->root->children[0]->shape.step.x, 12);

    g_autoptr(SvScene) scene = sv_scene_new(moved, NULL);
    const SvWidgetPlace canvas = sv_desktop_find(desktop, "SvCanvas");
    const SvCamera camera = sv_camera_new(&shop.viewpoint, canvas.width, canvas.height, scene->bounds);
    const SvHandle arrow = sv_split_handles(moved, moved->root->children[0]->id, 0, scene, &camera).arrows[0];
    const SvVec3 hold = sv_vec3_add_scaled(arrow.anchor, arrow.direction, arrow.size / 2);
    sv_desktop_drag(desktop, sv_desktop_spot_of(desktop, &shop.viewpoint, hold),
                    sv_desktop_spot_of(desktop, &shop.viewpoint, sv_vec3_add(hold, sv_vec3(0, 0, 5))));
    sv_desktop_release(desktop);
    g_autoptr(SvDocument) raised = sv_desktop_save(desktop, path);
    ck_assert_double_eq(raised->root->children[0]->shape.split.distance, 15);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("enclosure", &tests);
    tcase_set_timeout(tests, 600);
    tcase_add_test(tests, an_enclosure_is_built_widened_and_exported);
    TCase *splitting = tcase_create("splitting");
    tcase_set_timeout(splitting, 300);
    tcase_add_test(splitting, arrows_move_the_plane_and_the_upper_half);
    suite_add_tcase(suite, splitting);
    return suite;
}
