/* A mesh's colours on their way through booleans, steps, documents and exports. The fixture is a blue cube
 * with half of its top red, beside a green one. Each is 10 wide, and has lost 2 by 2 along an upper edge. */
#include "evaluation/convert-to-mesh.h"
#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "formats/load.h"
#include "formats/text.h"
#include "geometry/shapes/loop.h"
#include "output/mesh-export.h"
#include "solid/parts.h"
#include "tests/support/command.h"
#include "tests/support/easel.h"
#include "tests/support/suite.h"

#include <string.h>

#define FIXTURE "tests/formats/version-2/colours.selvage"
#define RED 0xff0000ff
#define GREEN 0x00ff00ff
#define BLUE 0x0000ffff
#define CUBE_VOLUME 960
#define TOP_AREA 80
#define RED_AREA 48

static SvDocument *parse_changed(const char *from, const char *to, GError **error)
{
    g_autofree char *path = sv_test_source_path(FIXTURE), *text = sv_text_read(path, NULL);
    GString *changed = g_string_new(text);
    ck_assert_uint_gt(g_string_replace(changed, from, to, 1), 0);
    g_autoptr(GBytes) bytes = g_string_free_to_bytes(changed);
    return sv_document_parse(bytes, "a.selvage", NULL, NULL, error);
}

static SvDocument *new_changed(const char *from, const char *to)
{
    g_autoptr(GError) error = NULL;
    SvDocument *document = parse_changed(from, to, &error);
    ck_assert_msg(document, "%s", error->message);
    return document;
}

static SvDocument *new_fixture(void)
{
    return new_changed("two cubes", "two cubes");
}

static SvDocument *load_scratch(const char *name)
{
    g_autofree char *path = sv_test_scratch_path(name);
    g_autoptr(GError) error = NULL;
    SvDocument *document = sv_load(path, NULL, NULL, &error);
    ck_assert_msg(document, "%s", error->message);
    return document;
}

static GArray *new_parts(const SvDocument *document, double time)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, &(SvSceneParams){.time = time});
    g_autoptr(GError) error = NULL;
    GArray *parts = sv_solid_parts_new(scene, &(SvSolidParams){0}, true, &error);
    ck_assert_msg(parts, "%s", error->message);
    return parts;
}

static double volume_of(const GArray *parts, SvRgba colour)
{
    double volume = 0;
    for (guint i = 0; i < parts->len; i++) {
        const SvSolidPart *part = &g_array_index(parts, SvSolidPart, i);
        volume += sv_colour_pack(part->colour) == colour ? sv_mesh_volume(part->mesh) : 0;
    }
    return volume;
}

/* Of the faces that have the colour though their material does not, seen from above. */
static double painted_area(const GArray *parts, SvRgba colour)
{
    double area = 0;
    for (guint i = 0; i < parts->len; i++) {
        const SvMesh *mesh = g_array_index(parts, SvSolidPart, i).mesh;
        for (size_t k = 0; k < mesh->triangle_count; k++)
            area += sv_mesh_colour(mesh, k) == colour ? sv_mesh_triangle_normal(mesh, k).z / 2 : 0;
    }
    return area;
}

static void check_fixture(const SvDocument *document)
{
    g_autoptr(GArray) parts = new_parts(document, 0);
    ck_assert_uint_eq(parts->len, 2);
    ck_assert_double_eq_tol(volume_of(parts, BLUE), CUBE_VOLUME, 1e-3);
    ck_assert_double_eq_tol(volume_of(parts, GREEN), CUBE_VOLUME, 1e-3);
    ck_assert_double_eq_tol(painted_area(parts, RED), RED_AREA, 1e-3);
}

START_TEST(colours_survive_a_cut_and_saving)
{
    g_autoptr(SvDocument) document = new_fixture();
    check_fixture(document);
    g_autofree char *path = sv_test_source_path(FIXTURE);
    g_autoptr(GBytes) saved = sv_document_serialise(document, NULL), original = sv_file_read(path, NULL);
    ck_assert(g_bytes_equal(saved, original));
}
END_TEST

START_TEST(bad_rows_and_version_1_are_refused)
{
    static const char *const changes[][3] = {{"version=\"2\"", "version=\"1\"", "<colours> needs version"},
                                             {"12 0 255 0", "13 0 255 0", "a row of colours"},
                                             {"12 0 255 0", "12 0 256 0", "a row of colours"},
                                             {"12 0 255 0", "12 -1 255 0", "a row of colours"}};
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++) {
        g_autoptr(GError) error = NULL;
        ck_assert_ptr_null(parse_changed(changes[i][0], changes[i][1], &error));
        ck_assert_msg(strstr(error->message, changes[i][2]), "%s", error->message);
    }
}
END_TEST

START_TEST(our_exports_reopen_in_colour)
{
    const char *name = _i == 0 ? "a.3mf" : "a.glb";
    g_autoptr(SvDocument) document = new_fixture();
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autofree char *path = sv_test_scratch_path(name);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    size_t triangles = 0;
    ck_assert(sv_mesh_export(scene, path, &(SvSolidParams){0}, &triangles, warnings, NULL));
    g_autoptr(SvDocument) reopened = load_scratch(name);
    check_fixture(reopened);
}
END_TEST

START_TEST(converting_to_a_mesh_keeps_them)
{
    g_autoptr(SvDocument) document = new_fixture(), converted = sv_document_new();
    sv_node_append(converted->root,
                   sv_node_new_converted(document, document->root->children[0], 0, NULL, NULL));
    check_fixture(converted);
}
END_TEST

START_TEST(a_nodes_colour_covers_them_but_an_opacity_does_not)
{
    g_autoptr(SvDocument) covered = new_changed("<difference>", "<difference colour='#ffffff'>");
    g_autoptr(GArray) white = new_parts(covered, 0);
    ck_assert_double_eq_tol(volume_of(white, 0xffffffff), 2 * CUBE_VOLUME, 1e-3);
    ck_assert_double_eq(painted_area(white, RED), 0);

    g_autoptr(SvDocument) faded = new_changed("<difference>", "<difference colour='0.97 0.75 0.32 0.2'>");
    g_autoptr(GArray) glass = new_parts(faded, 0);
    ck_assert_double_eq_tol(volume_of(glass, 0x00ff0033), CUBE_VOLUME, 1e-3);
    ck_assert_double_eq_tol(painted_area(glass, 0xff000033), RED_AREA, 1e-3);
}
END_TEST

START_TEST(a_cavity_of_another_colour_stays_one)
{
    sv_scratch_write("a.off", "OFF 8 8 0\n0 0 0\n12 0 0\n0 12 0\n0 0 12\n1 1 1\n7 1 1\n1 7 1\n1 1 7\n"
                              "3 0 2 1 0 0 1\n3 0 1 3 0 0 1\n3 0 3 2 0 0 1\n3 1 2 3 0 0 1\n"
                              "3 4 5 6 1 0 0\n3 4 7 5 1 0 0\n3 4 6 7 1 0 0\n3 5 7 6 1 0 0\n");
    g_autoptr(SvDocument) document = load_scratch("a.off");
    g_autoptr(GArray) parts = new_parts(document, 0);
    ck_assert_double_eq_tol(volume_of(parts, BLUE), 288 - 36, 1e-3);
}
END_TEST

/* All of the top is red here. A pull straight up leaves that as it was, seen from above, however its
 * triangles are split. The shells of a deformed mesh are of one material. */
START_TEST(steps_carry_them)
{
    static const struct {
        const char *steps;
        double time;
    } cases[] = {
        {"<step rule='positive' seconds='1'><magnet at='7 3 10' by='0 0 3' radius='2'/></step></mesh>", 9},
        {"<step rule='positive' seconds='1'><magnet at='7 3 10' by='0 0 3' radius='2'/></step></mesh>", 0.5},
        {"<step rule='add' seconds='1'><magnet at='7 3 10' by='0 0 3' radius='2'/></step></mesh>", 0.5},
        {"<step rule='positive' seconds='1'><magnet at='7 3 10' by='0 0 -13' radius='2'/></step>"
         "<step seconds='1'><fuse/></step></mesh>",
         9},
    };
    g_autofree char *end =
        g_strconcat("2 255 0 0 255\n10 0 0 255 255\n12 0 255 0 255\n</colours>", cases[_i].steps, NULL);
    g_autoptr(SvDocument) document = new_changed(
        "1 255 0 0 255\n        11 0 0 255 255\n        12 0 255 0 255\n      </colours>\n    </mesh>", end);
    g_autoptr(GArray) parts = new_parts(document, cases[_i].time);
    const double area = painted_area(parts, RED);
    ck_assert_uint_eq(parts->len, 1);
    const double change = fabs(volume_of(parts, GREEN) - 2 * CUBE_VOLUME);
    ck_assert_msg(change > 1 && change < 200, "%g", change);
    if (strstr(cases[_i].steps, "fuse"))
        ck_assert_msg(area > TOP_AREA - 4 * G_PI && area < TOP_AREA - 1, "%g", area);
    else
        ck_assert_double_eq_tol(area, TOP_AREA, 0.01);
}
END_TEST

START_TEST(subdivision_carries_them)
{
    g_autoptr(SvDocument) document = new_fixture();
    g_autoptr(SvMesh) smooth = sv_mesh_new_loop(document->root->children[0]->children[0]->mesh, 2);
    for (size_t i = 0; i < smooth->triangle_count; i++)
        ck_assert_uint_eq(smooth->colours[i], i < 16 ? RED : i < smooth->triangle_count / 2 ? BLUE : GREEN);
}
END_TEST

START_TEST(a_fused_group_is_filled_as_its_first_mesh_is)
{
    g_autoptr(SvDocument) document =
        new_changed("</difference>", "<step seconds='1'><fuse/></step></difference>");
    g_autoptr(GArray) parts = new_parts(document, 9);
    ck_assert_double_eq_tol(volume_of(parts, GREEN), 2 * CUBE_VOLUME, 1e-2);
}
END_TEST

START_TEST(an_intersection_has_the_colours_of_the_operand_that_has_any)
{
    g_autoptr(SvDocument) fixture = new_fixture(),
                          large = sv_test_parse(
                              "<intersection><box size='99 99 99' translate='-9 -9 -9'/></intersection>");
    SvNode *group = large->root->children[0];
    sv_node_append(group, sv_node_ref(fixture->root->children[0]));
    sv_node_append(group, sv_node_duplicate(group->children[0]));
    check_fixture(large);

    g_autoptr(SvDocument) glass = sv_test_parse(
        "<intersection><box size='2 2 2' colour='#0000ff33'/><box size='3 3 1'/></intersection>");
    g_autoptr(GArray) parts = new_parts(glass, 0);
    ck_assert_double_eq_tol(volume_of(parts, 0x0000ff33), 4, 1e-6);
}
END_TEST

START_TEST(an_opacity_alone_keeps_the_colour_beneath)
{
    sv_scratch_write("a.scad",
                     "color(alpha = 0.2) { color(\"blue\") cube(1); translate([5, 0, 0]) cube(2); }\n"
                     "color(alpha = 0.2) translate([10, 0, 0]) color(\"lime\") cube(3);\n"
                     "color(\"red\") color(alpha = 0.2) translate([20, 0, 0]) cube(4);\n");
    g_autoptr(SvDocument) document = load_scratch("a.scad");
    g_autoptr(GArray) parts = new_parts(document, 0);
    ck_assert_double_eq_tol(volume_of(parts, 0x0000ff33), 1, 1e-4);
    ck_assert_double_eq_tol(volume_of(parts, (sv_colour_pack(sv_scene_default_colour()) & ~0xffU) | 0x33), 8,
                            1e-4);
    ck_assert_double_eq_tol(volume_of(parts, 0x00ff0033), 27, 1e-4);
    ck_assert_double_eq_tol(volume_of(parts, RED), 64, 1e-4);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("colours", &tests);
    tcase_add_test(tests, colours_survive_a_cut_and_saving);
    tcase_add_test(tests, bad_rows_and_version_1_are_refused);
    tcase_add_loop_test(tests, our_exports_reopen_in_colour, 0, 2);
    tcase_add_test(tests, converting_to_a_mesh_keeps_them);
    tcase_add_test(tests, a_nodes_colour_covers_them_but_an_opacity_does_not);
    tcase_add_test(tests, a_cavity_of_another_colour_stays_one);
    tcase_add_loop_test(tests, steps_carry_them, 0, 4);
    tcase_add_test(tests, subdivision_carries_them);
    tcase_add_test(tests, a_fused_group_is_filled_as_its_first_mesh_is);
    tcase_add_test(tests, an_intersection_has_the_colours_of_the_operand_that_has_any);
    tcase_add_test(tests, an_opacity_alone_keeps_the_colour_beneath);
    return suite;
}
