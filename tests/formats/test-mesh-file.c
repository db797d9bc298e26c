/* The fuzzers' seeds are the fixtures. Each is a solid of volume 30, written with the traps of its format. */
#include "formats/load.h"
#include "formats/mesh/census.h"
#include "formats/mesh/mesh-file.h"
#include "formats/text.h"
#include "tests/support/meshes.h"
#include "tests/support/suite.h"

#include <string.h>
#include <unistd.h>

#define VOLUME 30
#define TETRAHEDRON "0 0 0\n1 0 0\n0 1 0\n0 0 1\n"
#define PLY_POINTS                                                                                           \
    "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
#define PLY_FACES "element face 1\nproperty list uchar int vertex_indices\nend_header\n"

enum {
    TEXT_SEEDS = 8
};

static const char *const seeds[] = {
    "stl/text.stl",    "off/box.off",      "off/coloured.off", "obj/box.obj",    "obj/corners.obj",
    "obj/concave.obj", "ply/text.ply",     "ply/coloured.ply", "stl/binary.stl", "ply/big-endian.ply",
    "ply/strips.ply",  "3mf/streamed.3mf", "3mf/zip64.3mf",
};

static GString *read_seed(const char *name)
{
    g_autofree char *relative = g_build_filename("tests/fuzz/seeds", name, NULL);
    g_autofree char *path = sv_test_source_path(relative);
    g_autoptr(GBytes) bytes = sv_file_read(path, NULL);
    return g_string_new_len(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
}

/* The copy is of the exact size, so that ASan sees any read past the end. */
static SvNode *parse(const char *name, const char *data, size_t size, SvLoadReport *report, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    return sv_mesh_file_parse(bytes, name, NULL, report, error);
}

static void check_solid(const char *name, const char *data, size_t size, const char *warning)
{
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(SvNode) leaf = parse(name, data, size, report, &error);
    ck_assert_msg(leaf, "%s", error->message);
    ck_assert_double_eq_tol(sv_mesh_volume(leaf->mesh), VOLUME, 1e-9);
    ck_assert_uint_eq(sv_test_open_edges(leaf->mesh), 0);
    ck_assert_pstr_eq(report->warnings->len ? sv_load_report_warning(report, 0)->text : NULL, warning);
}

static void check_refusal(const char *name, const char *data, size_t size, const char *message)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(parse(name, data, size, NULL, &error));
    ck_assert_msg(g_str_has_prefix(error->message, message), "%s", error->message);
}

START_TEST(seeds_open_with_no_repair)
{
    g_autoptr(GString) file = read_seed(seeds[_i]);
    check_solid(seeds[_i], file->str, file->len, NULL);
}
END_TEST

START_TEST(no_truncation_passes_in_silence)
{
    g_autoptr(GString) file = read_seed(seeds[_i]);
    for (size_t size = 0; size < file->len; size++) {
        g_autoptr(SvLoadReport) report = sv_load_report_new();
        g_autoptr(GError) error = NULL;
        g_autoptr(SvNode) leaf = parse(seeds[_i], file->str, size, report, &error);
        const bool is_sound =
            leaf ? report->warnings->len > 0 || fabs(sv_mesh_volume(leaf->mesh) - VOLUME) < 1e-9
                 : g_str_has_prefix(error->message, seeds[_i]);
        if (!is_sound)
            ck_abort_msg("%s, cut to %zu bytes", seeds[_i], size);
    }
}
END_TEST

START_TEST(text_reads_the_same_however_it_was_saved)
{
    static const char *const changes[][2] = {{"\n", "\r\n"}, {"\n", "\r"},    {" ", "\t "},
                                             {".5", ",5"},   {"\n", " \n  "}, {" ", "\u00A0"}};
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++) {
        g_autoptr(GString) file = read_seed(seeds[_i]);
        g_string_replace(file, changes[i][0], changes[i][1], 0);
        check_solid(seeds[_i], file->str, file->len, NULL);
    }

    g_autoptr(GString) file = read_seed(seeds[_i]);
    g_string_replace(file, "\n", "\n\n", 0);
    g_string_replace(file, "\\\n\n", "\\\n", 0);
    g_string_prepend(g_string_ascii_up(file), "\uFEFF");
    g_autofree char *name = g_ascii_strup(seeds[_i], -1);
    check_solid(name, file->str, file->len - 2, NULL);
    size_t size;
    g_autofree char *wide =
        g_convert(file->str, -1, _i % 2 ? "UTF-16BE" : "UTF-16LE", "UTF-8", NULL, &size, NULL);
    check_solid(name, wide, size, NULL);
}
END_TEST

START_TEST(the_size_of_a_binary_stl_outranks_its_count)
{
    g_autoptr(GString) file = read_seed("stl/binary.stl");
    file->str[80] = 0;
    check_solid("a.stl", file->str, file->len, "a.stl: The triangle count is 0, but the file holds 12");
    file->str[80] = 13;
    check_solid("a.stl", file->str, file->len,
                "a.stl: The triangle count is 13, but the file holds 12; it may be truncated");
    file->str[80] = 12;
    check_solid("a.stl", file->str, file->len + 1, NULL);
    check_refusal("a.stl", file->str, file->len - 7, "a.stl: the file is truncated");
    memset(file->str + 84 + 50 + 12, 0xFF, 4);
    check_refusal("a.stl", file->str, file->len,
                  "a.stl: a coordinate of vertex 4 is infinite or not a number");
}
END_TEST

START_TEST(loose_spellings_open)
{
    static const char *const changes[][3] = {
        {"stl/text.stl", "\n", " "},
        {"stl/text.stl", "endfacet\nfacet", "end facet\nendsolid\nsolid\tempty\nendsolid\nsolid\nfacet"},
        {"stl/text.stl", "normal 0 0 0", "normal -1.#IND nan -nan"},
        {"off/box.off", "OFF\n", ""},
        {"off/box.off", "OFF\n8 6 12", "STCNOFF 8 6"},
        {"ply/big-endian.ply", "\r\n", "\r"},
        {"ply/strips.ply", "1.0\n", "1.0\ncomment end_header\n"},
    };
    g_autoptr(GString) file = read_seed(changes[_i][0]);
    ck_assert_uint_gt(g_string_replace(file, changes[_i][1], changes[_i][2], 0), 0);
    check_solid(changes[_i][0], file->str, file->len, NULL);
}
END_TEST

START_TEST(faults_are_named_with_their_line)
{
    static const char *const cases[][3] = {
        {"a.stl", "", "a.stl: the file is empty"},
        {"a.stl", "solid a\nendsolid a\n", "a.stl: the file has no faces"},
        {"a.stl", "<html>", "a.stl:1: expected “solid”, but found “<html>”"},
        {"a.stl", "solid\nfacet normal 0 0 0\nouter loop\nvertex 0 nan 0",
         "a.stl:4: expected a number, but found “nan”"},
        {"a.obj", "v 0 0 3.1+e2", "a.obj:1: expected a number, but found “3.1+e2”"},
        {"a.obj", "v 0 0\nv 1 1 1", "a.obj:1: expected a number, but the line ends"},
        {"a.obj", "v 0 \\\n0 1e999", "a.obj:2: a coordinate of vertex 1 is infinite"},
        {"a.obj", "v 0 0 1e30", "a.obj:1: a coordinate of vertex 1 is past the limit"},
        {"a.obj", "v 0 0 0\nf 1 1 0", "a.obj:2: the vertex index 0 is out of range"},
        {"a.obj", "v 0 0 0\nf 1 1 -2\nv 1 1 1", "a.obj:2: the vertex index -2 is out of range"},
        {"a.obj", "v 0 0 0\nf 1 2 1 1", "a.obj:2: the vertex index 2 is out of range: there is 1 vertex"},
        {"a.obj", "v 0 0 0\nf 1 1 1", "a.obj: every face of the file is collapsed"},
        {"a.obj", "v 0 0 0\nv 1 1 1\nl 1 2", "a.obj: the file has no faces"},
        {"a.off", "OFF\n4 1 0\n" TETRAHEDRON "3 0 1 4", "a.off:7: the vertex index 4 is out of range"},
        {"a.off", "OFF\n4 1 0\n" TETRAHEDRON "3 0 1 1.5", "a.off:7: expected a whole number"},
        {"a.off", "OFF\n4 2 0\n" TETRAHEDRON "3 0 1 2\n", "a.off:7: the file is truncated"},
        {"a.off", "OFF\n4 -1 0\n", "a.off:2: a count is negative"},
        {"a.off", "OFF\n4 4000000000 0\n", "a.off:2: the count of triangles is past the limit"},
        {"a.off", "4OFF\n1 1 0\n", "a.off:1: only three-dimensional"},
        {"a.ply", "ply\nformat ascii 2.0\n", "a.ply:2: PLY version 2 is newer"},
        {"a.ply", "ply\nelement vertex 1\nproperty float x\nend_header\n", "a.ply:2: the vertices lack"},
        {"a.ply", PLY_POINTS "end_header\n" TETRAHEDRON, "a.ply: the file has no faces"},
        {"a.ply", PLY_POINTS PLY_FACES TETRAHEDRON "3 0 1 -1",
         "a.ply:14: the vertex index -1 is out of range"},
        {"a.ply", PLY_POINTS PLY_FACES TETRAHEDRON, "a.ply:13: the file is truncated"},
        {"a.3mf", "solid", "a.3mf: the file is truncated, or is not a ZIP archive"},
        {"a.amf", "solid", "a.amf: the name must end in"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        check_refusal(cases[i][0], cases[i][1], strlen(cases[i][1]), cases[i][2]);
}
END_TEST

/* The files are sparse. Reading one whole would take gigabytes, and for OFF would find a different fault. */
START_TEST(huge_files_are_refused_from_their_start)
{
    g_autofree char *path = sv_test_scratch_path(_i ? "huge.off" : "huge.stl");
    g_autofree char *rows = g_strnfill(100000, '\n');
    g_autofree char *start = _i ? g_strconcat("OFF 4 60000000 0", rows, NULL) : g_strdup("");
    ck_assert(g_file_set_contents(path, start, -1, NULL) && truncate(path, 84 + 50 * INT64_C(60000000)) == 0);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_mesh_file_read(path, NULL, NULL, &error));
    ck_assert(g_error_matches(error, SV_ERROR, SV_ERROR_LIMIT));
}
END_TEST

START_TEST(a_census_counts_each_line_once_and_stops_past_the_limit)
{
    const size_t rounds = 70000; /* which fills several blocks, and puts their ends all over a round */
    g_autoptr(GString) text = g_string_new("# box\n");
    for (size_t i = 0; i < rounds; i++)
        g_string_append_printf(text, "v %zu 0 0\r\nvn 0 0 1\n\tF\t1 2 3\n# f 1 2 3\n\nf 3 2 1\nfo", i);
    g_autofree char *path = sv_test_scratch_path("census.obj");
    ck_assert(g_file_set_contents(path, text->str, (gssize)text->len, NULL));

    SvTally faces = {"f", 0}, vertices = {"vn", 0}, early = {"f", 0}, none = {NULL, 0};
    ck_assert(sv_census_take(path, SIZE_MAX, &faces, &vertices, NULL, NULL));
    ck_assert_uint_eq(faces.count, 2 * rounds);
    ck_assert_uint_eq(vertices.count, rounds);
    ck_assert(sv_census_take(path, 10, &early, &none, NULL, NULL));
    ck_assert(early.count > 10 && early.count < rounds && none.count == 0);
}
END_TEST

START_TEST(a_file_is_linked_and_its_repairs_are_told)
{
    g_autofree char *path = sv_test_scratch_path("Würfel 立方.OFF");
    ck_assert(
        g_file_set_contents(path, "OFF 5 3 0\n9 9 9\n" TETRAHEDRON "3 1 3 2\n3 1 2 4\n3 1 4 3", -1, NULL));
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvNode) leaf = sv_mesh_file_read(path, NULL, report, NULL);
    ck_assert_str_eq(leaf->source, path);
    ck_assert_str_eq(leaf->name, "Würfel 立方.OFF");
    ck_assert_str_eq(leaf->repairs, "Closed 1 hole");
    ck_assert(g_str_has_suffix(sv_load_report_warning(report, 0)->text, ".OFF: Closed 1 hole"));
    ck_assert_str_eq(report->dependencies->pdata[0], path);
    ck_assert_double_eq(sv_mesh_bounds(leaf->mesh).max.x, 1);

    g_autoptr(SvMesh) raw = sv_mesh_file_read_raw(path, NULL);
    ck_assert_uint_eq(raw->vertex_count, 5);
    ck_assert_uint_eq(raw->triangle_count, 3);

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    g_cancellable_cancel(cancellable);
    ck_assert_ptr_null(sv_mesh_file_read(path, &(SvProgress){.cancellable = cancellable}, NULL, &error));
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
}
END_TEST

START_TEST(a_mesh_opens_as_the_only_child_of_a_union)
{
    g_autofree char *path = sv_test_source_path("tests/fuzz/seeds/off/box.off");
    g_autoptr(SvDocument) document = sv_load(path, NULL, NULL, NULL);
    ck_assert_int_eq(document->root->kind, SV_NODE_UNION);
    ck_assert_uint_eq(document->root->child_count, 1);
    ck_assert_int_eq(document->root->children[0]->kind, SV_NODE_MESH);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("mesh-file", &tests);
    tcase_add_loop_test(tests, seeds_open_with_no_repair, 0, G_N_ELEMENTS(seeds));
    tcase_add_loop_test(tests, no_truncation_passes_in_silence, 0, G_N_ELEMENTS(seeds));
    tcase_add_loop_test(tests, text_reads_the_same_however_it_was_saved, 0, TEXT_SEEDS);
    tcase_add_test(tests, the_size_of_a_binary_stl_outranks_its_count);
    tcase_add_loop_test(tests, loose_spellings_open, 0, 7);
    tcase_add_test(tests, faults_are_named_with_their_line);
    tcase_add_loop_test(tests, huge_files_are_refused_from_their_start, 0, 2);
    tcase_add_test(tests, a_census_counts_each_line_once_and_stops_past_the_limit);
    tcase_add_test(tests, a_file_is_linked_and_its_repairs_are_told);
    tcase_add_test(tests, a_mesh_opens_as_the_only_child_of_a_union);
    return suite;
}
