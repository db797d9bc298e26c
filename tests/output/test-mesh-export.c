#include "evaluation/evaluation.h"
#include "formats/mesh/mesh-file.h"
#include "geometry/half-edges.h"
#include "geometry/repair/weld.h"
#include "output/mesh-export.h"
#include "tests/support/random-tree.h"
#include "tests/support/suite.h"

#include <zip.h>

/* A red slab of this thickness, with a blue cube of side 4 on it. */
static char *export_parts(const char *path, double thickness, double x, GPtrArray *warnings)
{
    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *slab = sv_test_box(sv_vec3(x, 0, -thickness), sv_vec3(10, 10, thickness));
    SvNode *cube = sv_test_box(sv_vec3(x + 3, 3, 0), sv_vec3(4, 4, 4));
    sv_test_paint(slab, 0, 1);
    sv_test_paint(cube, 3, 0.4);
    sv_node_append(document->root, slab);
    sv_node_append(document->root, cube);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    return sv_mesh_export(scene, path, &(SvSolidMeshParams){.accuracy = 0.5}, warnings, NULL);
}

static void assert_manifold_file(const char *path, double volume, double tolerance)
{
    g_autoptr(SvMesh) mesh = sv_mesh_file_read_raw(path, NULL);
    ck_assert_ptr_nonnull(mesh);
    sv_mesh_weld_equal(mesh, NULL);
    g_autofree uint32_t *links = sv_mesh_link_half_edges(mesh);
    ck_assert(sv_mesh_is_manifold(mesh, links));
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), volume, tolerance);
}

START_TEST(each_format_reads_back_closed)
{
    static const char *const names[] = {"parts.STL", "parts.obj", "parts.3mf"};

    g_autofree char *path = sv_test_scratch_path(names[_i]);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *summary = export_parts(path, 2, 0, warnings);
    ck_assert(g_str_has_prefix(summary, "28 triangles at an accuracy of 0.5 mm"));
    ck_assert_uint_eq(warnings->len, 0);
    assert_manifold_file(path, 264, 1e-4);
}
END_TEST

START_TEST(an_stl_keeps_touching_edges_apart)
{
    g_autofree char *path = sv_test_scratch_path("touching.stl");
    g_autoptr(SvDocument) document = sv_document_new();
    sv_node_append(document->root, sv_test_box(sv_vec3(0, 0, 0), sv_vec3(5, 5, 5)));
    sv_node_append(document->root, sv_test_box(sv_vec3(5, 5, 0), sv_vec3(5, 5, 5)));
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_free(sv_mesh_export(scene, path, &(SvSolidMeshParams){.accuracy = 1}, warnings, NULL));
    assert_manifold_file(path, 250, 0.01);
}
END_TEST

START_TEST(a_3mf_has_units_and_colours)
{
    g_autofree char *path = sv_test_scratch_path("coloured.3mf");
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_free(export_parts(path, 2, 0, warnings));

    char model[8192] = "";
    zip_t *archive = zip_open(path, ZIP_RDONLY | ZIP_CHECKCONS, NULL);
    zip_file_t *part = zip_fopen(archive, "3D/3dmodel.model", 0);
    zip_fread(part, model, sizeof model - 1);
    zip_fclose(part);
    zip_discard(archive);
    ck_assert_ptr_nonnull(strstr(model, "unit=\"millimeter\""));
    ck_assert_ptr_nonnull(strstr(model, "displaycolor=\"#CC3333FF\""));
    ck_assert_ptr_nonnull(strstr(model, "displaycolor=\"#3333CC66\""));

    /* The cube has 10 triangles and the slab 18. Whichever comes first needs no index. */
    g_auto(GStrv) pieces = g_strsplit(model, " p1=\"1\"", -1);
    ck_assert_uint_eq(g_strv_length(pieces) - 1,
                      strstr(model, "#CC3333FF") < strstr(model, "#3333CC66") ? 10 : 18);
}
END_TEST

START_TEST(thin_walls_and_far_floats_are_warned_of)
{
    g_autofree char *path = sv_test_scratch_path("far.stl");
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_free(export_parts(path, 0.02, 2e6, warnings));
    ck_assert_uint_eq(warnings->len, 2);
    ck_assert_ptr_nonnull(strstr(warnings->pdata[0], "0.02 mm thick"));
    ck_assert_ptr_nonnull(strstr(warnings->pdata[1], "moved by (-2000000; 0; 0)"));
    g_autoptr(SvMesh) mesh = sv_mesh_file_read_raw(path, NULL);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), 66, 1e-4);
}
END_TEST

START_TEST(an_empty_result_writes_nothing)
{
    g_autofree char *path = sv_test_scratch_path("empty.stl");
    g_autoptr(SvDocument) document = sv_document_new();
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_mesh_export(scene, path, NULL, NULL, &error));
    ck_assert_ptr_nonnull(strstr(error->message, "empty.stl: the result is empty"));
    ck_assert(!g_file_test(path, G_FILE_TEST_EXISTS));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("mesh export", &tests);
    tcase_add_loop_test(tests, each_format_reads_back_closed, 0, 3);
    tcase_add_test(tests, an_stl_keeps_touching_edges_apart);
    tcase_add_test(tests, a_3mf_has_units_and_colours);
    tcase_add_test(tests, thin_walls_and_far_floats_are_warned_of);
    tcase_add_test(tests, an_empty_result_writes_nothing);
    return suite;
}
