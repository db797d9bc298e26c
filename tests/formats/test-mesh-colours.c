/* The colours that mesh files give their triangles. */
#include "formats/mesh/mesh-file.h"
#include "formats/text.h"
#include "tests/support/archive.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

#include <string.h>

#define RED 0xff0000ff
#define GREEN 0x00ff00ff
#define BLUE 0x0000ffff

#define OBJ_POINTS "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n"
#define OBJ_FACES "f 1 3 2\nusemtl red\nf 1 2 4\nusemtl #grey glass\nf 1 4 3\nusemtl none\nf 2 3 4\n"
#define MTL "newmtl red\r\nKD 1 0 0\r\nd 0\r\n\r\nnewmtl #grey glass \r\nKd 0,2\r\nTr 0.4\r\n"
#define PLY_START                                                                                            \
    "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
#define PLY_LIST "element face 4\nproperty list uchar int vertex_indices\n"
#define FACES "3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n"

typedef struct {
    SvRgba of[4];
} Colours;

/* Of a tetrahedron whose corners are black but for a red one at the origin. */
static const Colours reddish = {{0x550000ff, 0x550000ff, 0x550000ff, 0x000000ff}};
static const Colours of_materials = {{SV_NO_RGBA, RED, 0x33333399, SV_NO_RGBA}};

static SvNode *read_text(const char *name, const char *text, SvLoadReport *report)
{
    sv_scratch_write(name, text);
    g_autofree char *path = sv_test_scratch_path(name);
    g_autoptr(GError) error = NULL;
    SvNode *node = sv_mesh_file_read(path, NULL, report, &error);
    ck_assert_msg(node, "%s", error->message);
    return node;
}

static void check_colours(const SvNode *leaf, Colours expected)
{
    ck_assert_uint_eq(leaf->mesh->triangle_count, 4);
    for (size_t i = 0; i < 4; i++)
        ck_assert_msg(sv_mesh_colour(leaf->mesh, i) == expected.of[i], "triangle %zu is %08x", i,
                      sv_mesh_colour(leaf->mesh, i));
}

static void check_text(const char *name, const char *text, Colours expected)
{
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvNode) leaf = read_text(name, text, report);
    ck_assert_uint_eq(report->warnings->len, 0);
    check_colours(leaf, expected);
}

static SvNode *parse_3mf(const char *listing, size_t size)
{
    g_autoptr(GBytes) bytes = sv_test_archive_new(listing, size, false);
    return sv_mesh_file_parse(bytes, "a.3mf", NULL, NULL, NULL);
}

START_TEST(vertices_colour_their_triangles)
{
    check_text(
        "a.obj",
        "v 0 0 0 1 0 0\nv 1 0 0 0 0 0\nv 0 1 0 0 0 0\nv 0 0 1 0 0 0\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n",
        reddish);
    check_text("a.off",
               "STCNOFF 4 4 0\n0 0 0 9 9 9 255 0 0 255 7 7\n1 0 0 9 9 9 0 0 0 255 7 7\n"
               "0 1 0 9 9 9 0 0 0 255 7 7\n0 0 1 9 9 9 0 0 0 255 7 7\n" FACES,
               reddish);
    check_text("a.ply",
               PLY_START "property ushort red\nproperty float green\nproperty uchar diffuse_blue\n" PLY_LIST
                         "end_header\n0 0 0 65535 0 0\n1 0 0 0 0 0\n0 1 0 0 0 0\n0 0 1 0 0 0\n" FACES,
               reddish);
}
END_TEST

START_TEST(faces_have_colours_of_their_own)
{
    const Colours expected = {{RED, 0x00ff0033, SV_NO_RGBA, BLUE}};
    check_text("a.off",
               "OFF 4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1 1 0 0\n3 0 1 3 0 1 0 0.2\n3 0 3 2 7\n3 1 2 3 "
               "0 0 255\n",
               expected);
    check_text("a.ply",
               PLY_START PLY_LIST
               "property uchar red\nproperty uchar green\nproperty uchar blue\nproperty uchar alpha\n"
               "end_header\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1 255 0 0 0\n3 0 1 3 0 255 0 51\n3 0 3 2 x\n3 "
               "1 2 3 0 0 255\n",
               expected);
}
END_TEST

START_TEST(other_columns_are_no_colours)
{
    g_autoptr(SvNode) leaf =
        read_text("a.off", "NOFF 4 4 0\n0 0 0 1 0 0\n1 0 0 1 0 0\n0 1 0 1 0 0\n0 0 1 1 0 0\n" FACES, NULL);
    ck_assert_ptr_null(leaf->mesh->colours);
}
END_TEST

START_TEST(polygons_and_repair_keep_colours_with_their_faces)
{
    g_autoptr(SvNode) leaf =
        read_text("a.off",
                  "OFF 5 6 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n0 0 1\n3 0 0 1 0 1 0\n4 0 3 2 1 1 0 0\n"
                  "3 0 1 4 0 0 1\n3 1 2 4 0 0 1\n3 2 4 3 0 0 1\n3 3 0 4 0 0 1\n",
                  NULL);
    ck_assert_uint_eq(leaf->mesh->triangle_count, 6);
    for (size_t i = 0; i < 6; i++)
        ck_assert_uint_eq(leaf->mesh->colours[i], sv_mesh_triangle_normal(leaf->mesh, i).z < 0 ? RED : BLUE);
}
END_TEST

START_TEST(a_library_is_found_however_it_is_named)
{
    sv_scratch_write("b.mtl", MTL);
    sv_scratch_write("my things.mtl", MTL);
    sv_scratch_write("empty.mtl", "\n");
    check_text("a.obj", "mtllib b.mtl\n" OBJ_POINTS OBJ_FACES, of_materials);
    check_text("a.obj", OBJ_POINTS OBJ_FACES "MTLLIB my things.mtl", of_materials);
    check_text("a.obj", "mtllib empty.mtl b.mtl\n" OBJ_POINTS OBJ_FACES, of_materials);
    check_text("a.obj", "mtllib C:\\models\\b.mtl\n" OBJ_POINTS OBJ_FACES, of_materials);
}
END_TEST

START_TEST(a_library_that_cannot_be_read_is_a_warning)
{
    g_autofree char *huge = g_strnfill((16 << 20) + 1, '\n');
    sv_scratch_write("huge.mtl", huge);
    static const char *const names[] = {"gone.mtl", ".", "huge.mtl"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(SvLoadReport) report = sv_load_report_new();
        g_autofree char *text = g_strconcat("mtllib ", names[i], "\n" OBJ_POINTS OBJ_FACES, NULL);
        g_autoptr(SvNode) leaf = read_text("a.obj", text, report);
        ck_assert_ptr_null(leaf->mesh->colours);
        ck_assert_uint_eq(report->warnings->len, 1);
        ck_assert(strstr(sv_load_report_warning(report, 0)->text, "Left out the colours"));
        ck_assert_uint_eq(report->dependencies->len, 2);
    }
}
END_TEST

START_TEST(libraries_have_a_limit)
{
    g_autoptr(GString) text = g_string_new(OBJ_POINTS OBJ_FACES);
    for (int i = 0; i < 100; i++)
        g_string_append_printf(text, "mtllib %d.mtl\n", i);
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvNode) leaf = read_text("a.obj", text->str, report);
    ck_assert_uint_eq(report->dependencies->len, 1 + 64);
    ck_assert(strstr(sv_load_report_warning(report, 64)->text, "past the limit of 64"));
}
END_TEST

START_TEST(no_truncation_of_a_library_loses_the_shape)
{
    for (size_t size = 0; size < strlen(MTL); size++) {
        g_autofree char *start = g_strndup(MTL, size);
        sv_scratch_write("b.mtl", start);
        g_autoptr(SvNode) leaf = read_text("a.obj", "mtllib b.mtl\n" OBJ_POINTS OBJ_FACES, NULL);
        ck_assert_uint_eq(leaf->mesh->triangle_count, 4);
    }
}
END_TEST

START_TEST(a_3mf_has_materials_groups_and_filaments)
{
    g_autofree char *path = sv_test_source_path("tests/fuzz/seeds/3mf/colours.txt"),
                    *listing = sv_text_read(path, NULL);
    g_autoptr(SvNode) tree = parse_3mf(listing, strlen(listing));
    check_colours(tree->children[0], (Colours){{0x00ff0080, RED, 0x000055ff, BLUE}});
    check_colours(tree->children[1], (Colours){{0x202020ff, 0x101010ff, 0x303030ff, 0x303030ff}});
    for (size_t size = (size_t)(strstr(listing, "; extruder") - listing); size < strlen(listing); size++) {
        g_autoptr(SvNode) cut = parse_3mf(listing, size);
        ck_assert(!cut || cut->child_count == 2);
    }
}
END_TEST

START_TEST(two_uses_of_a_mesh_have_two_filaments)
{
    static const char listing[] =
        "== 3D/3dmodel.model\n<model><resources><object id='1'><mesh><vertices><vertex x='0' y='0' z='0'/>"
        "<vertex x='1' y='0' z='0'/><vertex x='0' y='2' z='0'/><vertex x='0' y='0' "
        "z='3'/></vertices><triangles>"
        "<triangle v1='0' v2='2' v3='1'/><triangle v1='0' v2='1' v3='3' pid='9' p1='x'/><triangle v1='0' "
        "v2='3' v3='2'/>"
        "<triangle v1='1' v2='2' v3='3' paint_color='4'/></triangles></mesh></object><object "
        "id='2'><components>"
        "<component objectid='1'/><component objectid='1'/></components></object></resources>"
        "<build><item objectid='2'/></build></model>\n"
        "== Metadata/project_settings.config\n{\"default_filament_colour\": [\"\"],\n"
        "\"filament_colour\": [\n\"#FF0000\",\n\"#00FF00\",\n\"#0000FF\"\n]}\n"
        "== Metadata/model_settings.config\n<config><object id='2'><metadata key='extruder' value='2'/>"
        "<part id='1'/><part id='1'><metadata key='extruder' value='3'/></part></object></config>";
    g_autoptr(SvNode) tree = parse_3mf(listing, strlen(listing));
    check_colours(tree->children[0], (Colours){{GREEN, GREEN, GREEN, RED}});
    check_colours(tree->children[1], (Colours){{BLUE, BLUE, BLUE, RED}});
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("mesh colours", &tests);
    tcase_add_test(tests, vertices_colour_their_triangles);
    tcase_add_test(tests, faces_have_colours_of_their_own);
    tcase_add_test(tests, other_columns_are_no_colours);
    tcase_add_test(tests, polygons_and_repair_keep_colours_with_their_faces);
    tcase_add_test(tests, a_library_is_found_however_it_is_named);
    tcase_add_test(tests, a_library_that_cannot_be_read_is_a_warning);
    tcase_add_test(tests, libraries_have_a_limit);
    tcase_add_test(tests, no_truncation_of_a_library_loses_the_shape);
    tcase_add_test(tests, a_3mf_has_materials_groups_and_filaments);
    tcase_add_test(tests, two_uses_of_a_mesh_have_two_filaments);
    return suite;
}
