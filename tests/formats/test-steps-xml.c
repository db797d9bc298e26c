#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "formats/document/examples.h"
#include "formats/mesh/mesh-file.h"
#include "formats/mesh/morph-file.h"
#include "model/steps/replay.h"
#include "tests/support/histories.h"
#include "tests/support/suite.h"

#include <string.h>

static SvDocument *parse(const char *text, SvLoadReport *report, GError **error)
{
    g_autofree char *path = sv_test_scratch_path("steps.selvage");
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return sv_document_parse(bytes, path, NULL, report, error);
}

static char *serialise(const SvDocument *document)
{
    g_autofree char *path = sv_test_scratch_path("steps.selvage");
    g_autoptr(GBytes) bytes = sv_document_serialise(document, path);
    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static void write_file(const char *name, const char *text)
{
    g_autofree char *path = sv_test_scratch_path(name);
    ck_assert(g_file_set_contents(path, text, -1, NULL));
}

static double last_volume(const SvDocument *document)
{
    g_autoptr(SvMesh) mesh = sv_replay_mesh(document->root->children[0], INFINITY);
    ck_assert(sv_test_is_manifold(mesh));
    return sv_mesh_volume(mesh);
}

START_TEST(every_kind_of_step_is_saved_as_it_was_read)
{
    static const char text[] =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<selvage version=\"1\">\n"
        "  <subdivision>\n"
        "    <vertices>\n      0 0 0\n      9 0 0\n      0 9 0\n      0 0 9\n    </vertices>\n"
        "    <triangles>\n      0 2 1\n      0 1 3\n      1 2 3\n      0 3 2\n    </triangles>\n"
        "    <step rule=\"homogeneous\" seconds=\"0.1\" easing=\"ease-out\">\n"
        "      <magnet at=\"1 2 3\" by=\"0.1 0 -4\" curved=\"true\" radius=\"2\" core=\"0.3\" passes=\"2\" "
        "mirror=\"y\" refine=\"false\"/>\n"
        "    </step>\n"
        "    <step rule=\"add\" seconds=\"1\">\n"
        "      <smooth radius=\"1\" passes=\"4\">\n        1 1 1\n        1 1 2\n      </smooth>\n"
        "    </step>\n"
        "    <step rule=\"subtract\" seconds=\"1\">\n"
        "      <twist axis=\"x\" start=\"0 1 0\" length=\"-3\" degrees=\"45\"/>\n"
        "    </step>\n"
        "    <step rule=\"intersect\" seconds=\"1\">\n"
        "      <bend axis=\"y\" start=\"0 0 0\" length=\"3\" degrees=\"45\" towards=\"30\"/>\n"
        "    </step>\n"
        "    <step rule=\"parity\" seconds=\"1\">\n"
        "      <taper axis=\"z\" start=\"0 0 0\" length=\"3\" scale=\"0.5\" refine=\"false\"/>\n"
        "    </step>\n"
        "    <step rule=\"confluent\" seconds=\"1\">\n"
        "      <control point=\"3\" by=\"0 0 1\" weight=\"2\" mirror=\"x\"/>\n"
        "    </step>\n"
        "    <step rule=\"positive\" seconds=\"0\">\n"
        "      <target>\n        2 0 12 0\n      </target>\n"
        "    </step>\n"
        "    <step rule=\"nonzero\" seconds=\"2\"/>\n"
        "  </subdivision>\n"
        "  <look style=\"edges\"/>\n"
        "</selvage>\n";
    g_autoptr(GError) error = NULL;
    g_autoptr(SvDocument) document = parse(text, NULL, &error);
    ck_assert_msg(document, "%s", error ? error->message : "");
    g_autofree char *saved = serialise(document);
    ck_assert_str_eq(saved, text);
    ck_assert_double_gt(last_volume(document), 0);
}
END_TEST

static const struct {
    const char *content, *cause;
} faults[] = {
    {"<step rule='fuse'/>", "fuse"},
    {"<step easing='bounce'/>", "bounce"},
    {"<step seconds='-1'/>", "seconds"},
    {"<step><squash/></step>", "squash"},
    {"<step><target/><target/></step>", "one movement"},
    {"<step><magnet at='0 0 0' by='0 0 1'/></step>", "radius"},
    {"<step><magnet at='0 0 0' by='0 0 1' radius='0'/></step>", "radius"},
    {"<step><magnet at='0 0 0' by='0 nan 1' radius='1'/></step>", "by"},
    {"<step><magnet at='0 0 0' by='0 0 1' radius='1' core='1'/></step>", "core"},
    {"<step><magnet at='0 0 0' by='0 0 1' radius='1' size='1'/></step>", "size"},
    {"<step><smooth radius='1' passes='1'/></step>", "stroke"},
    {"<step><smooth radius='1' passes='999'>0 0 0</smooth></step>", "passes"},
    {"<step><twist length='0' degrees='5'/></step>", "length"},
    {"<step><bend length='1' degrees='5' axis='w'/></step>", "axis"},
    {"<step><taper length='1' scale='-1'/></step>", "scale"},
    {"<step><control point='0'/></step>", "control points"},
    {"<step><target>8 0 0 0</target></step>", "8 vertices"},
    {"<step><target src='small.off'/></step>", "small.off"},
};

START_TEST(a_bad_step_is_refused_with_its_place_and_cause)
{
    write_file("small.off", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n");
    g_autofree char *text =
        g_strdup_printf("<selvage version='1'><box size='1 1 1'>\n%s</box></selvage>", faults[_i].content);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(parse(text, NULL, &error));
    ck_assert_msg(strstr(error->message, "steps.selvage:2") && strstr(error->message, faults[_i].cause), "%s",
                  error->message);
}
END_TEST

/* A tetrahedron with its apex at a height: closed, with a face missing, and as loose triangles. */
static void write_tetrahedron(const char *name, int variant, int height)
{
    g_autofree char *text =
        variant < 2
            ? g_strdup_printf("OFF\n4 %d 0\n0 0 0\n6 0 0\n0 6 0\n0 0 %d\n3 0 1 3\n3 1 2 3\n3 0 3 2\n%s",
                              4 - variant, height, variant == 0 ? "3 0 2 1\n" : "")
            : g_strdup_printf(
                  "OFF\n12 4 0\n0 0 %d\n0 0 0\n6 0 0\n6 0 0\n0 6 0\n0 0 %d\n0 0 0\n0 0 %d\n0 6 0\n"
                  "0 0 0\n0 6 0\n6 0 0\n3 0 1 2\n3 3 4 5\n3 6 7 8\n3 9 10 11\n",
                  height, height, height);
    write_file(name, text);
}

static const char morph[] =
    "<selvage version='1'><mesh src='low.off'><step><target src='high.off'/></step></mesh></selvage>";

START_TEST(a_linked_target_survives_repair_and_embedding)
{
    write_tetrahedron("low.off", _i, 1);
    write_tetrahedron("high.off", _i, 5);
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvDocument) document = parse(morph, report, NULL);
    ck_assert_double_eq_tol(last_volume(document), 30, 1e-9);
    ck_assert_uint_eq(report->dependencies->len, 2);

    g_clear_pointer(&document->root->children[0]->source, g_free);
    g_autofree char *saved = serialise(document);
    g_autoptr(SvDocument) embedded = parse(saved, NULL, NULL);
    ck_assert_double_eq_tol(last_volume(embedded), 30, 1e-9);
}
END_TEST

START_TEST(a_relinked_leaf_finds_its_target_again)
{
    write_tetrahedron("found.off", _i, 1);
    write_tetrahedron("high.off", _i, 5);
    g_autoptr(SvDocument) document = parse(
        "<selvage version='1'><mesh src='lost.off'><step><target src='high.off'/></step></mesh></selvage>",
        NULL, NULL);
    SvNode *leaf = document->root->children[0];
    g_free(leaf->source);
    leaf->source = sv_test_scratch_path("found.off");
    g_autoptr(SvNode) found = sv_mesh_file_read(leaf->source, NULL, NULL, NULL);
    leaf->mesh = sv_mesh_ref(found->mesh);
    ck_assert(sv_morph_file_renew(leaf, NULL));
    ck_assert_double_eq_tol(last_volume(document), 30, 1e-9);
}
END_TEST

START_TEST(a_missing_file_loses_no_step)
{
    g_autofree char *text = g_strdup_printf(
        "<selvage version='1'><mesh src='%s'><step><target src='gone.off'/></step></mesh></selvage>",
        _i ? "lost.off" : "low.off");
    write_tetrahedron("low.off", 0, 1);
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvDocument) document = parse(text, report, NULL);
    ck_assert_uint_eq(report->warnings->len, 1 + _i);
    g_autofree char *saved = serialise(document);
    ck_assert_ptr_nonnull(strstr(saved, "<target src=\"gone.off\"/>"));
}
END_TEST

static const char *const extremes[] = {
    "<magnet at='1e18 0 0' by='1e18 1e18 1e18' radius='1e18' curved='true'/>",
    "<magnet at='0.3 0.4 1' by='0 0 1e9' radius='1e-9' mirror='z'/>",
    "<smooth radius='0.7' passes='200' refine='false'>0 0 0</smooth>",
    "<bend length='1e-9' degrees='3600'/>",
    "<taper start='1e17 0 0' length='1' scale='1000' refine='false'/>",
};

START_TEST(extreme_numbers_leave_a_closed_finite_surface)
{
    g_autofree char *text = g_strdup_printf(
        "<selvage version='1'><box size='1 1 1'><step rule='homogeneous'>%s</step></box></selvage>",
        extremes[_i]);
    g_autoptr(SvDocument) document = parse(text, NULL, NULL);
    ck_assert(isfinite(last_volume(document)));
}
END_TEST

START_TEST(the_examples_load_and_hold_a_solid)
{
    size_t count;
    const SvExample *examples = sv_examples(&count);
    for (size_t i = 0; i < count; i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(SvDocument) document = sv_example_load(examples[i].name, &error);
        ck_assert_msg(document, "%s", error ? error->message : "");
        g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
        ck_assert_uint_gt(scene->triangle_count, 0);
    }
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_example_load("teapot", &error));
    ck_assert_ptr_nonnull(strstr(error->message, examples[0].name));
}
END_TEST

/* Each arc leaves along a normal that the pulls before it have changed. The volumes are those of release 1.
 */
START_TEST(version_1_arcs_keep_their_solids)
{
    static const double volumes[] = {4796.90615328542, 3043.54037035839, 5072.56334970664};
    g_autofree char *path = sv_test_source_path("tests/formats/version-1/arcs.selvage");
    g_autofree char *text = NULL;
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    g_autoptr(SvDocument) document = parse(text, NULL, NULL);
    g_autoptr(SvMesh) mesh = sv_replay_mesh(document->root->children[_i], INFINITY);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), volumes[_i], 1e-4);
}
END_TEST

START_TEST(an_arc_leaves_along_its_saved_normal)
{
    static const char text[] = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                               "<selvage version=\"2\">\n"
                               "  <box size=\"40 40 10\">\n"
                               "    <step rule=\"confluent\" seconds=\"1\">\n"
                               "      <magnet at=\"12 20 10\" by=\"16 0 0\" curved=\"true\" normal=\"1 0 1\" "
                               "radius=\"3\" core=\"0.4\"/>\n"
                               "    </step>\n"
                               "  </box>\n"
                               "  <look style=\"edges\"/>\n"
                               "</selvage>\n";
    g_autoptr(SvDocument) document = parse(text, NULL, NULL);
    g_autofree char *saved = serialise(document);
    ck_assert_str_eq(saved, text);

    /* A quarter of a circle over a chord of 16, where the face's own normal would give a half. */
    g_autoptr(SvMesh) mesh = sv_replay_mesh(document->root->children[0], 0.5);
    const SvVec3 top = sv_vec3(20, 20, 10 + 8 * (M_SQRT2 - 1));
    const SvMeshPoint spot = sv_mesh_nearest(mesh, mesh->vertices, NULL, top);
    ck_assert_double_lt(sv_vec3_distance(sv_mesh_point_position(mesh, mesh->vertices, spot), top), 1e-6);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("steps-xml", &tests);
    tcase_add_test(tests, every_kind_of_step_is_saved_as_it_was_read);
    tcase_add_loop_test(tests, a_bad_step_is_refused_with_its_place_and_cause, 0, G_N_ELEMENTS(faults));
    tcase_add_loop_test(tests, a_linked_target_survives_repair_and_embedding, 0, 3);
    tcase_add_loop_test(tests, a_relinked_leaf_finds_its_target_again, 0, 3);
    tcase_add_loop_test(tests, a_missing_file_loses_no_step, 0, 2);
    tcase_add_loop_test(tests, extreme_numbers_leave_a_closed_finite_surface, 0, G_N_ELEMENTS(extremes));
    tcase_add_test(tests, the_examples_load_and_hold_a_solid);
    tcase_add_loop_test(tests, version_1_arcs_keep_their_solids, 0, 3);
    tcase_add_test(tests, an_arc_leaves_along_its_saved_normal);
    return suite;
}
