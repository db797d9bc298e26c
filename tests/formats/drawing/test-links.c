/* Drawings and height maps in documents. */
#include "formats/document/document-file.h"
#include "formats/load.h"
#include "tests/support/openscad.h"
#include "tests/support/suite.h"

#include <glib/gstdio.h>

static char *write_square(const char *side)
{
    g_autofree char *text = g_strdup_printf("<svg><rect width='%s' height='%s'/></svg>", side, side);
    return sv_test_write_model("square.svg", text);
}

static char *save(const SvDocument *document)
{
    char *path = sv_test_scratch_path("saved.selvage");
    ck_assert(sv_document_save(document, path, NULL));
    return path;
}

static double area_in(const char *path, guint warning_count)
{
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvDocument) document = sv_load(path, NULL, report, NULL);
    ck_assert_uint_eq(report->warnings->len, warning_count);
    ck_assert_uint_eq(report->dependencies->len, 2);
    const SvNode *leaf = document->root;
    while (leaf->child_count > 0)
        leaf = leaf->children[0];
    return sv_region_area(leaf->shape.outlines);
}

START_TEST(a_drawing_follows_its_file_and_outlives_it)
{
    g_autofree char *drawing = write_square("10mm");
    g_autoptr(SvDocument) opened = sv_test_load(drawing);
    g_autofree char *path = save(opened);
    g_free(write_square("20mm"));
    ck_assert_double_eq_tol(area_in(path, 0), 400, 1e-9);
    g_unlink(drawing);
    ck_assert_double_eq_tol(area_in(path, 1), 100, 1e-9);
}
END_TEST

START_TEST(a_drawing_from_openscad_keeps_its_size)
{
    g_free(write_square("10"));
    g_autofree char *model = sv_test_write_model("model.scad", "import(\"square.svg\");");
    g_autoptr(SvDocument) opened = sv_test_load(model);
    g_autofree char *path = save(opened);
    ck_assert_double_eq_tol(area_in(path, 0), 100, 1e-9);
}
END_TEST

START_TEST(a_height_map_is_linked)
{
    g_autofree char *table = sv_test_write_model("heights.dat", "2 2\n2 2\n");
    g_autoptr(SvDocument) opened = sv_test_load(table);
    g_autofree char *path = save(opened);
    g_free(sv_test_write_model("heights.dat", "3 3 3\n3 3 3\n"));
    g_autoptr(SvDocument) document = sv_test_load(path);
    ck_assert_double_eq_tol(sv_mesh_volume(document->root->children[0]->mesh), 6, 1e-12);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("links", &tests);
    tcase_add_test(tests, a_drawing_follows_its_file_and_outlives_it);
    tcase_add_test(tests, a_drawing_from_openscad_keeps_its_size);
    tcase_add_test(tests, a_height_map_is_linked);
    return suite;
}
