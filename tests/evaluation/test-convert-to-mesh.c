#include "evaluation/convert-to-mesh.h"
#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "model/edit.h"
#include "solid/mass.h"
#include "tests/support/suite.h"

static SvDocument *parse(const char *content)
{
    char *text = g_strdup_printf("<selvage version='1'>%s</selvage>", content);
    g_autoptr(GBytes) bytes = g_bytes_new_take(text, strlen(text));
    g_autoptr(GError) error = NULL;
    SvDocument *document = sv_document_parse(bytes, "model.selvage", NULL, NULL, &error);
    ck_assert_msg(document, "%s", error ? error->message : "");
    return document;
}

/* Converts the node, and returns the document as it is once saved and opened again. */
static SvDocument *convert(const SvDocument *document, const SvNode *node)
{
    SvNode *mesh = sv_node_new_converted(document, node, INFINITY, NULL, NULL);
    ck_assert(mesh && mesh->id == node->id);
    g_autoptr(SvDocument) draft = sv_document_copy(document);
    sv_edit_replace(draft, node->id, mesh);
    g_autoptr(GBytes) saved = sv_document_serialise(draft, NULL);
    return sv_document_parse(saved, "saved.selvage", NULL, NULL, NULL);
}

static void assert_measures(const SvDocument *document, double volume, double area)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    SvMass mass;
    ck_assert(sv_scene_mass(scene, NULL, &mass, NULL));
    ck_assert_double_eq_tol(mass.volume, volume, 1e-5 * volume);
    ck_assert_double_eq_tol(mass.area, area, 1e-5 * area);
}

START_TEST(a_converted_cutter_is_still_flush)
{
    g_autoptr(SvDocument) document =
        parse("<difference colour='#ff0000'><box size='10 10 3.3' rotate='10 20 30'/>"
              "<union name='Cutter' rotate='10 20 30'><linear-array count='2' step='4 0 0'>"
              "<box size='2 2 3.3' translate='1.1 1.1 0'/></linear-array></union></difference>");
    g_autoptr(SvDocument) converted = convert(document, document->root->children[0]->children[1]);
    const SvNode *cutter = converted->root->children[0]->children[1];
    ck_assert(cutter->kind == SV_NODE_MESH && !cutter->has_colour && cutter->placement.rotation.y == 20);
    ck_assert_str_eq(cutter->name, "Cutter");
    assert_measures(converted, 92 * 3.3, 2 * 92 + 56 * 3.3);
}
END_TEST

START_TEST(each_colour_gets_a_mesh)
{
    g_autoptr(SvDocument) document =
        parse("<union><box size='4 1 1' colour='#ff0000'/>"
              "<box size='4 1 1' translate='2.3 0 0' colour='#0000ff'/></union>");
    g_autoptr(SvDocument) converted = convert(document, document->root->children[0]);
    const SvNode *group = converted->root->children[0];
    ck_assert(group->child_count == 2 && group->children[0]->colour.red == 1 &&
              group->children[1]->colour.blue == 1);
    ck_assert_double_eq_tol(sv_mesh_volume(group->children[0]->mesh), 2.3, 1e-5);
    assert_measures(converted, 6.3, 2 + 4 * 6.3);
}
END_TEST

START_TEST(what_has_no_mesh_is_refused)
{
    static const char *const cases[][2] = {{"<half-space/>", "no end"}, {"<union/>", "Nothing"}};
    g_autoptr(SvDocument) document = parse(cases[_i][0]);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_node_new_converted(document, document->root->children[0], 0, NULL, &error));
    ck_assert_ptr_nonnull(strstr(error->message, cases[_i][1]));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("convert to mesh", &tests);
    tcase_add_test(tests, a_converted_cutter_is_still_flush);
    tcase_add_test(tests, each_colour_gets_a_mesh);
    tcase_add_loop_test(tests, what_has_no_mesh_is_refused, 0, 2);
    return suite;
}
