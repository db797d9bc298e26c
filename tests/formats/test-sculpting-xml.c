#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "formats/document/examples.h"
#include "model/steps/replay.h"
#include "tests/support/histories.h"
#include "tests/support/suite.h"

#include <string.h>

static SvDocument *parse(const char *text, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return sv_document_parse(bytes, "sculpted.selvage", NULL, NULL, error);
}

static SvDocument *parse_step(int version, const char *movement, GError **error)
{
    g_autofree char *text = g_strdup_printf(
        "<selvage version='%d'><box size='1 1 1'>\n<step>%s</step></box></selvage>", version, movement);
    return parse(text, error);
}

static char *serialise(const SvDocument *document)
{
    g_autoptr(GBytes) bytes = sv_document_serialise(document, NULL);
    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static SvMesh *closed_surface(const SvDocument *document, double time)
{
    SvMesh *mesh = sv_replay_mesh(document->root->children[0], time);
    ck_assert(sv_test_is_manifold(mesh));
    ck_assert(isfinite(sv_mesh_volume(mesh)));
    return mesh;
}

/* What these steps do is part of the format, so the figures must never change. */
START_TEST(the_fixture_keeps_its_solid_and_its_text)
{
    static const double volumes[] = {4110.963641, 4105.272462, 4105.272462, 4149.624600, 4149.624600,
                                     4217.141150, 4217.141150, 4225.511188, 4220.646520};
    g_autofree char *path = sv_test_source_path("tests/formats/version-2/sculpting.selvage"), *text = NULL;
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    g_autoptr(GError) error = NULL;
    g_autoptr(SvDocument) document = parse(text, &error);
    ck_assert_msg(document, "%s", error ? error->message : "");
    g_autofree char *saved = serialise(document);
    ck_assert_str_eq(saved, text);
    for (size_t i = 0; i < G_N_ELEMENTS(volumes); i++) {
        g_autoptr(SvMesh) mesh =
            closed_surface(document, sv_steps_end(document->root->children[0]->steps, i));
        ck_assert_double_eq_tol(sv_mesh_volume(mesh), volumes[i], 1e-4);
    }
}
END_TEST

/* The ring of its trunk gives it one handle, and so half as many vertices as triangles. */
START_TEST(the_figure_is_one_closed_surface_with_a_hole)
{
    g_autoptr(SvDocument) document = sv_example_load("figure", NULL);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    ck_assert(sv_scene_check(scene, NULL));
    g_autoptr(SvMesh) mesh = closed_surface(document, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), 78966, 100);
    g_autofree bool *is_used = g_new0(bool, mesh->vertex_count); /* a fuse leaves some unused */
    size_t used = 0;
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++) {
        const uint32_t vertex = mesh->triangles[i / 3].corner[i % 3];
        used += !is_used[vertex];
        is_used[vertex] = true;
    }
    ck_assert_uint_eq(2 * used, mesh->triangle_count);
}
END_TEST

static const struct {
    int version;
    const char *movement, *cause;
} faults[] = {
    {1, "<draw radius='1' strength='1'>0 0 0</draw>", "version"},
    {1, "<clear-mask/>", "version"},
    {1, "<lattice size='1 1 1' points='2 2 2'/>", "version"},
    {2, "<draw radius='1'>0 0 0</draw>", "strength"},
    {2, "<draw radius='1' strength='2'>0 0 0</draw>", "strength"},
    {2, "<inflate radius='1' strength='1'/>", "stroke"},
    {2, "<crease radius='1' strength='1' passes='1'>0 0 0</crease>", "passes"},
    {2, "<mask radius='1' strength='1' pressure='true'>0 0 0 1.5</mask>", "pressure"},
    {2, "<invert-mask radius='1'/>", "radius"},
    {2, "<lattice size='1 1 1'/>", "points"},
    {2, "<lattice size='1 0 1' points='2 2 2'/>", "size"},
    {2, "<lattice size='1 1 1' points='2 9 2'/>", "points"},
    {2, "<lattice size='1 1 1' points='2 2.5 2'/>", "points"},
    {2, "<lattice size='1 1 1' points='2 2 2'>0 2 0 1 1 1</lattice>", "row 1"},
};

START_TEST(a_bad_step_is_refused_with_its_place_and_cause)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(parse_step(faults[_i].version, faults[_i].movement, &error));
    ck_assert_msg(strstr(error->message, faults[_i].cause) && strstr(error->message, "sculpted.selvage:2"),
                  "%s", error->message);
}
END_TEST

static const char *const extremes[] = {
    "<draw radius='1e18' strength='1' mirror='x'>1e18 0 0 -1e18 5 5</draw>",
    "<inflate radius='1e-9' strength='-1' refine='false'>0 0 1 1 1 1</inflate>",
    "<crease radius='1e-9' strength='1'>0.3 0.4 1</crease>",
    "<flatten radius='5' strength='-1' pressure='true'>0 0 0 0 0 0 0 0</flatten>",
    "<lattice start='1e18 0 0' size='1e-9 1e18 1e-9' points='8 8 8'>0 0 7 1e18 1e18 1e18</lattice>",
};

START_TEST(extreme_numbers_leave_a_closed_finite_surface)
{
    g_autoptr(SvDocument) document = parse_step(2, extremes[_i], NULL);
    sv_mesh_unref(closed_surface(document, INFINITY));
}
END_TEST

/* Steps go in, change and go out anywhere, with all that replay has kept on the way. */
START_TEST(a_history_edited_at_random_is_the_one_that_its_file_gives)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *leaf = _i % 2 ? sv_test_sphere_leaf(10, 16) : sv_test_box_leaf(sv_vec3(20, 20, 20));
    sv_node_append(document->root, leaf);
    for (int i = 0; i < 14; i++) {
        const int count = (int)sv_steps_count(leaf->steps), index = g_rand_int_range(random, 0, count + 1);
        g_auto(SvStep) step = sv_test_random_sculpting(random);
        if (index == count || i % 4 < 2)
            sv_node_insert_step(leaf, index, &step);
        else if (i % 4 == 2)
            sv_node_replace_step(leaf, index, &step);
        else
            sv_node_remove_step(leaf, index);
        sv_mesh_unref(closed_surface(document, g_rand_double_range(random, 0, count + 1)));
    }
    g_autofree char *text = serialise(document);
    g_autoptr(SvDocument) read = parse(text, NULL);
    g_autoptr(SvMesh) edited = closed_surface(document, INFINITY), fresh = closed_surface(read, INFINITY);
    ck_assert_uint_gt(edited->vertex_count, leaf->mesh->vertex_count);
    ck_assert_uint_eq(edited->vertex_count, fresh->vertex_count);
    ck_assert_mem_eq(edited->vertices, fresh->vertices, edited->vertex_count * sizeof(SvVec3));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("sculpting-xml", &tests);
    tcase_add_test(tests, the_fixture_keeps_its_solid_and_its_text);
    tcase_add_test(tests, the_figure_is_one_closed_surface_with_a_hole);
    tcase_add_loop_test(tests, a_bad_step_is_refused_with_its_place_and_cause, 0, G_N_ELEMENTS(faults));
    tcase_add_loop_test(tests, extreme_numbers_leave_a_closed_finite_surface, 0, G_N_ELEMENTS(extremes));
    tcase_add_loop_test(tests, a_history_edited_at_random_is_the_one_that_its_file_gives, 0, 8);
    return suite;
}
