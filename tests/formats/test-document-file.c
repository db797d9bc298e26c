/* version-1/everything.selvage uses all of the format's first version. It must always load as it does here.
 */
#include "base/error.h"
#include "formats/document/document-file.h"
#include "formats/document/tree-xml.h"
#include "formats/text.h"
#include "tests/support/random-tree.h"
#include "tests/support/suite.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define FIXTURE "tests/formats/version-1/everything.selvage"

static SvDocument *parse(const char *text, size_t length, const char *path, SvLoadReport *report,
                         GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, length);
    return sv_document_parse(bytes, path, NULL, report, error);
}

static SvDocument *must_parse(const char *text, const char *path, SvLoadReport *report)
{
    g_autoptr(GError) error = NULL;
    SvDocument *document = parse(text, strlen(text), path, report, &error);
    ck_assert_msg(document, "%s", error ? error->message : "");
    return document;
}

static SvDocument *load(const char *path, SvLoadReport *report)
{
    g_autofree char *text = sv_text_read(path, NULL);
    return must_parse(text, path, report);
}

static char *serialise(const SvDocument *document, const char *path)
{
    g_autoptr(GBytes) bytes = sv_document_serialise(document, path);
    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static void assert_vector(SvVec3 vector, double x, double y, double z)
{
    ck_assert_msg(sv_vec3_equal(vector, sv_vec3(x, y, z)), "%g %g %g", vector.x, vector.y, vector.z);
}

static void assert_contains(const char *text, const char *part)
{
    ck_assert_msg(strstr(text, part), "“%s” is not in “%.1000s”", part, text);
}

START_TEST(the_fixture_saves_as_the_same_bytes)
{
    g_autofree char *path = sv_test_source_path(FIXTURE), *text = sv_text_read(path, NULL);
    g_autoptr(SvDocument) document = load(path, NULL);
    g_autofree char *saved = serialise(document, path);
    g_auto(GStrv) expected = g_strsplit(text, "\n", -1), lines = g_strsplit(saved, "\n", -1);
    for (size_t i = 0; expected[i] || lines[i]; i++)
        ck_assert_pstr_eq(lines[i], expected[i]);
}
END_TEST

START_TEST(the_fixture_has_its_tree)
{
    g_autofree char *path = sv_test_source_path(FIXTURE);
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvDocument) document = load(path, report);
    SvNode *const *top = document->root->children, *const *cut = top[0]->children;

    ck_assert_str_eq(top[0]->name, "Tür & \"Tor\" <1>\n\tsecond line");
    assert_vector(top[0]->placement.scale, 1, -1, 2);
    assert_vector(sv_node_placement(top[0], 1.25).translation, 0, 0, 15);
    assert_vector(sv_node_placement(top[0], 9).rotation, 0, 0, 90);
    ck_assert_double_eq(top[0]->colour.red, 0x35 / 255.0);
    assert_vector(cut[0]->shape.size, 40, 30, 0.1 + 0.2);
    assert_vector(sv_affine_point(&cut[0]->matrix, sv_vec3(0, 2, 0)), 5, 7, 6);
    assert_vector(cut[0]->error, 5e-5, 0, 1e-6);
    ck_assert_int_eq(cut[1]->children[0]->role, SV_ROLE_HIGHLIGHT);
    ck_assert_double_eq(cut[2]->children[0]->shape.second_radius, 1);
    ck_assert(cut[3]->kind == SV_NODE_MIRROR && cut[3]->shape.count == 1 && cut[4]->hidden);
    ck_assert_uint_eq(top[1]->children[1]->mesh->triangle_count, 2 * 12 * 8);

    ck_assert_double_eq_tol(sv_mesh_volume(top[2]->mesh), 1000.0 / 6, 1e-9);
    ck_assert(!top[3]->mesh && g_str_has_suffix(top[3]->source, "/version-1/gone/part.stl"));
    ck_assert_uint_eq(report->warnings->len, 1);
    assert_contains(sv_load_report_warning(report, 0)->text, "gone/part.stl is missing");
    ck_assert_int_eq(sv_load_report_warning(report, 0)->kind, SV_WARNING_MISSING_FILE);
    ck_assert(g_str_has_suffix(sv_load_report_warning(report, 0)->missing_file, "gone/part.stl"));
    ck_assert(g_ptr_array_find_with_equal_func(report->dependencies, top[3]->source, g_str_equal, NULL));
    ck_assert_double_eq_tol(sv_mesh_volume(top[4]->mesh), 175, 1e-9);
    ck_assert_ptr_eq(top[5]->mesh, top[4]->mesh);
    ck_assert_double_eq(sv_steps_duration(top[8]->steps), 3);
}
END_TEST

START_TEST(the_fixture_has_its_views)
{
    g_autofree char *path = sv_test_source_path(FIXTURE);
    g_autoptr(SvDocument) document = load(path, NULL);
    SvViewpoint viewpoint;
    ck_assert(sv_document_viewpoint(document, 3, &viewpoint));
    assert_vector(viewpoint.target, 0, 0, 1);
    ck_assert(viewpoint.ortho_height == 50 && document->viewpoint.fov == 35 && document->tolerance == 1e-4);

    const SvSections sections = sv_document_sections(document, 2);
    ck_assert(sections.cutaway && sections.count == 2 && sections.planes[0].disabled);
    ck_assert_double_eq(sections.planes[1].offset, 2.25);
    ck_assert(document->look.style == SV_STYLE_SLICES && document->look.slice_count == 100);
    ck_assert_double_eq(document->look.lines.widths[SV_LINE_INTERSECTION], 3);
    ck_assert_int_eq(document->look.background.kind, SV_BACKGROUND_GRADIENT);
    ck_assert_double_eq(sv_document_find_view(document, "Top")->viewpoint.ortho_height, 80);
}
END_TEST

static void assert_same_numbers(const SvNode *a, const SvNode *b)
{
    const SvAffine first = sv_node_transform(a, 0), second = sv_node_transform(b, 0);
    for (int i = 0; i < 4; i++)
        ck_assert(sv_vec3_equal(sv_affine_column(&first, i), sv_affine_column(&second, i)));
    ck_assert(a->kind == b->kind && a->rule == b->rule && a->child_count == b->child_count);
    ck_assert(!a->mesh || sv_mesh_volume(a->mesh) == sv_mesh_volume(b->mesh));
    for (size_t i = 0; i < a->child_count; i++)
        assert_same_numbers(a->children[i], b->children[i]);
}

START_TEST(random_documents_survive_exactly)
{
    for (guint32 seed = 0; seed < 6; seed++) {
        g_autoptr(SvDocument) document = sv_random_document(_i, seed);
        g_autofree char *text = serialise(document, NULL);
        g_autoptr(SvDocument) again = must_parse(text, "random.selvage", NULL);
        g_autofree char *second_text = serialise(again, NULL);
        ck_assert(strcmp(text, second_text) == 0);
        assert_same_numbers(document->root, again->root);
    }
}
END_TEST

START_TEST(every_truncation_is_refused)
{
    g_autofree char *path = sv_test_source_path(FIXTURE), *text = sv_text_read(path, NULL);
    for (size_t length = 0; length < strlen(g_strchomp(text)); length++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(SvDocument) document = parse(text, length, "cut.selvage", NULL, &error);
        if (document || !g_str_has_prefix(error->message, "cut.selvage:"))
            ck_abort_msg("%zu bytes were accepted, or refused without the file's name", length);
    }
}
END_TEST

#define IN_DOCUMENT(body) "<selvage version='1'>\n" body "\n</selvage>"

static const struct {
    const char *text, *message;
} faults[] = {
    {"", "bad.selvage:1: the file holds no XML element"},
    {"<svg/>", "bad.selvage:1: this is not a Selvage document"},
    {"<selvage/>", "needs the attribute “version”"},
    {"<selvage version='3'><novelty/></selvage>", "format version 3, which needs a newer Selvage"},
    {"<!DOCTYPE selvage [<!ENTITY a 'b'>]><selvage version='1' name='&a;'/>", "XML entities"},
    {IN_DOCUMENT("<union name='&a;'/>"), ":2: malformed XML"},
    {"<selvage version='1'>\n<union>", ":2: the file ends inside <union>"},
    {IN_DOCUMENT("<box size='1 nan 1'/>"), ":2: “size” must be 3 finite numbers, but is “1 nan 1”"},
    {IN_DOCUMENT("<box size='1 1 1e999'/>"), "finite numbers"},
    {IN_DOCUMENT("<box size='1 1'/>"), "3 finite numbers"},
    {IN_DOCUMENT("<box size='1,5 1 1'/>"), "3 finite numbers"},
    {IN_DOCUMENT("<box size='1 1 1e30'/>"), "must lie between"},
    {"<?xml version='1.0' encoding='Shift_JIS'?><selvage version='1' name='\xa0\x8d\xff\xff'/>",
     "conversion failed"},
    {IN_DOCUMENT("<box/>"), "<box> needs the attribute “size”"},
    {IN_DOCUMENT("<box size='1 1 1' centered='true'/>"), ":2: <box> does not take the attribute “centered”"},
    {IN_DOCUMENT("<cube/>"), ":2: <cube> is not expected here"},
    {IN_DOCUMENT("<box size='1 1 1'>\n<box size='1 1 1'/></box>"),
     ":3: <box> is not expected here, in <box>"},
    {IN_DOCUMENT("<union>5</union>"), "may not contain text"},
    {IN_DOCUMENT("<half-space rule='odd'/>"), "“odd” is not a known value of “rule”"},
    {IN_DOCUMENT("<union colour='#12345'/>"), "not a colour"},
    {IN_DOCUMENT("<sphere radius='1' sides='4.5'/>"), "whole number"},
    {IN_DOCUMENT("<sphere radius='1' sides='100000'/>"), "more than 50000000 triangles"},
    {IN_DOCUMENT(
         "<mesh/><union><sphere radius='1' sides='6000'/>\n<sphere radius='2' sides='6000'/></union>"),
     ":3: the primitives have more"},
    {IN_DOCUMENT("<mirror normal='0 0 0'/>"), "has no direction"},
    {IN_DOCUMENT("<linear-array count='2000' step='1 0 0'><circular-array count='2000'/></linear-array>"),
     "more than 2000000 leaves"},
    {IN_DOCUMENT("<mesh/>"), "needs “src”"},
    {IN_DOCUMENT("<mesh same-as='7'/>"), "no earlier mesh"},
    {IN_DOCUMENT("<mesh><vertices>\n0 0 0\n1 inf 0</vertices></mesh>"), ":4: “inf” is not a number"},
    {IN_DOCUMENT("<mesh><vertices>0 0</vertices></mesh>"), "rows of 3"},
    {IN_DOCUMENT("<mesh><vertices>0 0 0</vertices><triangles>\n0 0 0\n0 0 1</triangles></mesh>"),
     ":4: triangle 1"},
    {IN_DOCUMENT("<nurbs-torus sides='4' rows='4'><vertices>0 0 0</vertices></nurbs-torus>"),
     "control points"},
    {IN_DOCUMENT("<union><key time='1'/><key time='1'/></union>"), "later than the one before"},
    {IN_DOCUMENT("<camera eye='0 0 0'/>"), "the same point"},
    {IN_DOCUMENT("<look/>\n<look/>"), ":3: <look> is not expected"},
};

START_TEST(faults_are_named)
{
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(SvDocument) document =
            parse(faults[i].text, strlen(faults[i].text), "bad.selvage", NULL, &error);
        ck_assert_msg(!document, "accepted: %s", faults[i].text);
        ck_assert(g_str_has_prefix(error->message, "bad.selvage:"));
        assert_contains(error->message, faults[i].message);
    }
}
END_TEST

/* Parsing would find that the boxes have no size. */
START_TEST(too_many_leaves_are_refused_unparsed_unless_in_a_comment)
{
    g_autoptr(GString) text = g_string_new("<selvage version='1'>    ");
    for (int i = 0; i <= SV_MAX_LEAVES; i++)
        g_string_append(text, "<box/>");
    g_string_append(text, "--></selvage>");
    g_autoptr(GBytes) bytes = g_bytes_new_static(text->str, text->len);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_document_parse(bytes, "many.selvage", NULL, NULL, &error));
    assert_contains(error->message, "many.selvage: the tree has more than 2000000 leaves");

    g_string_overwrite(text, strlen("<selvage version='1'>"), "<!--");
    ck_assert(sv_tree_xml_check_size(bytes, "many.selvage", NULL));
}
END_TEST

static char *nested_box(int depth)
{
    GString *text = g_string_new("<selvage version='1'>");
    for (int i = 1; i < depth; i++)
        g_string_append(text, "<union>");
    g_string_append(text, "<box size='1 1 1'/>");
    for (int i = 1; i < depth; i++)
        g_string_append(text, "</union>");
    return g_string_free(g_string_append(text, "</selvage>"), FALSE);
}

START_TEST(nesting_has_a_limit)
{
    g_autofree char *deepest = nested_box(SV_MAX_NESTING),
                    *deeper = nested_box(SV_MAX_NESTING + (_i ? 99999 : 1));
    g_autoptr(SvDocument) document = must_parse(deepest, "deep.selvage", NULL);
    g_autofree char *saved = serialise(document, NULL);
    ck_assert_uint_lt(strlen(saved), 200 * SV_MAX_NESTING);

    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(parse(deeper, strlen(deeper), "deep.selvage", NULL, &error));
    ck_assert(g_error_matches(error, SV_ERROR, SV_ERROR_LIMIT));
}
END_TEST

START_TEST(encodings_give_the_same_name)
{
    static const char *const encodings[][2] = {
        {"UTF-16", "\r\n<?xml version='1.0' encoding='UTF-8'?>\r\n<selvage version='1' name='Tür'/>"},
        {"ISO-8859-1", "<?xml version='1.0' encoding='ISO-8859-1'?><selvage version='1' name='Tür'/>"},
    };
    gsize length;
    g_autofree char *text = g_convert(encodings[_i][1], -1, encodings[_i][0], "UTF-8", NULL, &length, NULL);
    g_autoptr(SvDocument) document = parse(text, length, "door.selvage", NULL, NULL);
    ck_assert_ptr_nonnull(document);
    ck_assert_str_eq(document->root->name, "Tür");
}
END_TEST

static SvDocument *linking_to(const char *target)
{
    SvDocument *document = sv_document_new();
    SvNode *leaf = sv_node_new(SV_NODE_MESH);
    leaf->source = g_strdup(target);
    sv_node_append(document->root, leaf);
    return document;
}

static void assert_link(const char *target, const char *place, const char *attribute)
{
    g_autofree char *path = sv_test_scratch_path(place), *target_path = sv_test_scratch_path(target);
    g_autoptr(SvDocument) document = linking_to(target_path);
    ck_assert(sv_document_save(document, path, NULL));
    g_autofree char *text = sv_text_read(path, NULL);
    assert_contains(text, attribute);
    g_autoptr(SvDocument) again = load(path, NULL);
    g_autofree char *second_text = serialise(again, path);
    ck_assert_str_eq(second_text, text);
}

START_TEST(links_are_rebased)
{
    g_autofree char *deep = sv_test_scratch_path("a/b"), *shortcut = sv_test_scratch_path("shortcut");
    ck_assert_int_eq(g_mkdir_with_parents(deep, 0700), 0);
    ck_assert_int_eq(symlink(deep, shortcut), 0);

    assert_link("a/part.stl", "a/x.selvage", "src=\"part.stl\"");
    assert_link("a/part.stl", "x.selvage", "src=\"a/part.stl\"");
    assert_link("ab/part.stl", "a/b/x.selvage", "src=\"../../ab/part.stl\"");
    assert_link("a/part.stl", "shortcut/x.selvage", "src=\"../part.stl\"");
    assert_link("shortcut/part.stl", "shortcut/x.selvage", "src=\"part.stl\"");
    assert_link("shortcut/part.stl", "x.selvage", "src=\"shortcut/part.stl\"");
    assert_link("T\xfcr 1.stl", "x.selvage", "src-escaped=\"T%FCr%201.stl\"");

    g_autoptr(SvDocument) document = linking_to("/models/part.stl");
    g_autofree char *clipboard = serialise(document, NULL);
    assert_contains(clipboard, "src=\"/models/part.stl\"");
}
END_TEST

START_TEST(nothing_unreadable_is_saved)
{
    g_autofree char *path = sv_test_scratch_path("kept.selvage");
    g_autoptr(SvDocument) document = sv_document_new();
    document->root->name = g_strdup("bell\a, broken\xff");
    ck_assert(sv_document_save(document, path, NULL));

    g_autoptr(GError) error = NULL;
    document->root->placement.translation.x = NAN;
    ck_assert(!sv_document_save(document, path, &error));
    assert_contains(error->message, "kept.selvage");
    g_autoptr(SvDocument) kept = load(path, NULL);
    ck_assert_str_eq(kept->root->name, "bell\uFFFD, broken\uFFFD");
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("document file", &tests);
    tcase_add_test(tests, the_fixture_saves_as_the_same_bytes);
    tcase_add_test(tests, the_fixture_has_its_tree);
    tcase_add_test(tests, the_fixture_has_its_views);
    tcase_add_loop_test(tests, random_documents_survive_exactly, 0, SV_TREE_KIND_COUNT);
    tcase_add_test(tests, every_truncation_is_refused);
    tcase_add_test(tests, faults_are_named);
    tcase_add_test(tests, too_many_leaves_are_refused_unparsed_unless_in_a_comment);
    tcase_add_loop_test(tests, nesting_has_a_limit, 0, 2);
    tcase_add_loop_test(tests, encodings_give_the_same_name, 0, 2);
    tcase_add_test(tests, links_are_rebased);
    tcase_add_test(tests, nothing_unreadable_is_saved);
    return suite;
}
