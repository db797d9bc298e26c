#include "evaluation/fusing.h"
#include "formats/document/document-file.h"
#include "formats/document/splice-coding.h"
#include "model/steps/fuse/fuse-replay.h"
#include "tests/support/sculpting.h"
#include "tests/support/suite.h"

static SvDocument *parse(const char *text, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return sv_document_parse(bytes, "fused.selvage", NULL, NULL, error);
}

static GString *serialise(const SvDocument *document)
{
    g_autoptr(GBytes) bytes = sv_document_serialise(document, NULL);
    return g_string_new_len(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
}

static GString *fixture_text(void)
{
    g_autofree char *path = sv_test_source_path("tests/formats/version-2/fused.selvage"), *text = NULL;
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    return g_string_new(text);
}

static GString *fused_text(const char *nodes)
{
    g_autoptr(SvDocument) document = sv_test_document(nodes);
    sv_document_fuse_all(document);
    return serialise(document);
}

static int count_fused_anew(const SvDocument *document)
{
    int count = 0;
    for (char *fault = NULL; sv_document_fuse_next(document, NULL, &fault); count++)
        ck_assert_ptr_null(fault);
    return count;
}

START_TEST(the_fixture_opens_with_its_own_meshes_and_is_saved_as_it_was)
{
    g_autoptr(GString) text = fixture_text();
    g_autoptr(SvDocument) document = parse(text->str, NULL);
    ck_assert_int_eq(count_fused_anew(document), 0);
    g_autoptr(SvMesh) solid = sv_test_exact_mesh(document, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_volume(solid), 5396.094, 0.005);
    ck_assert_int_eq(sv_test_topology(solid).shells, 2);
    ck_assert_int_eq(sv_test_topology(solid).genus, 2);
    g_autoptr(GString) saved = serialise(document);
    ck_assert(g_string_equal(saved, text));
}
END_TEST

static const struct {
    const char *from, *to;
    int fused_anew;
} edits[] = {
    {"by=\"25 0 0\"", "by=\"25 0.001 0\"", 1},
    {"rule=\"confluent\"", "rule=\"subtract\"", 1},
    {"sides=\"32\"", "sides=\"36\"", 1},
    {" tidy=\"true\"", "", 1},
    {"size=\"16 16 6\"", "size=\"16 16 6.001\"", 1},
    {"translate=\"2.5 2.5 -5\"", "translate=\"2.5 2.501 -5\"", 1},
    {"by=\"0 0 3\"", "by=\"0 0 3.001\"", 1},
    {"<cylinder ", "<cylinder role=\"ghost\" ", 1},

    /* These change nothing that a fuse meets, or no more than another machine's arithmetic might. */
    {"by=\"0 2 4\"", "by=\"0 2 5\"", 0},
    {"translate=\"20 0 0\"", "translate=\"30 0 0\"", 0},
    {"seconds=\"1\"", "seconds=\"3\"", 0},
    {"<cylinder ", "<cylinder name=\"bore\" colour=\"#ff0000\" ", 0},
    {"size=\"16 16 6\"", "size=\"16 16 6.000000000001\"", 0},
};

START_TEST(a_saved_mesh_is_used_only_where_it_still_fits)
{
    g_autoptr(GString) text = fixture_text();
    ck_assert_uint_eq(g_string_replace(text, edits[_i].from, edits[_i].to, 1), 1);
    g_autoptr(SvDocument) document = parse(text->str, NULL);
    ck_assert_int_eq(count_fused_anew(document), edits[_i].fused_anew);

    g_autoptr(GString) saved = serialise(document);
    g_autoptr(SvDocument) again = parse(saved->str, NULL);
    ck_assert_int_eq(count_fused_anew(again), 0);
}
END_TEST

START_TEST(a_parameter_reaches_through_a_fuse)
{
    g_autoptr(GString) text = fused_text("<parameter name='tall' value='15'/><union>" SV_TEST_BALL(
        "") "<box size='=[4, 4, tall]'/>" SV_TEST_FUSE "</union>");
    ck_assert_uint_eq(g_string_replace(text, "value=\"15\"", "value=\"18\"", 1), 1);
    g_autoptr(SvDocument) document = parse(text->str, NULL);
    g_autoptr(SvMesh) solid = sv_test_exact_mesh(document, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_bounds(solid).max.z, 18, 1e-4);
}
END_TEST

START_TEST(the_edges_of_a_fillet_count_too)
{
    g_autoptr(GString) text = fused_text(
        "<fillet radius='2' sides='16'><edge><face of='1' normal='0 0 1' span='0 0 1 1 1 1'/><face of='1' "
        "normal='0 -1 0' span='0 0 0 1 0 1'/></edge><box number='1' size='10 10 10'/>" SV_TEST_FUSE
        "</fillet>");
    g_autoptr(SvDocument) same = parse(text->str, NULL);
    ck_assert_int_eq(count_fused_anew(same), 0);
    ck_assert_uint_eq(g_string_replace(text, "<edge>", "<edge loop=\"true\">", 1), 1);
    g_autoptr(SvDocument) looped = parse(text->str, NULL);
    g_autoptr(SvMesh) one = sv_test_exact_mesh(same, INFINITY), four = sv_test_exact_mesh(looped, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_volume(one), 1000 - 10 * (4 - G_PI), 1);
    ck_assert_double_lt(sv_mesh_volume(four), sv_mesh_volume(one) - 20);
}
END_TEST

/* So a change to what is replayed, or to the signature, cannot pass unseen. */
START_TEST(the_bundled_figure_opens_with_its_own_meshes)
{
    g_autofree char *path = sv_test_source_path("models/figure.selvage"), *text = NULL;
    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    g_autoptr(SvDocument) document = parse(text, NULL);
    ck_assert_int_eq(count_fused_anew(document), 0);
}
END_TEST

/* The ball alone would take more than 100 kB. */
START_TEST(a_fuse_saves_only_what_it_changes)
{
    static const char *const models[] = {
        "<sphere radius='10' sides='160'>" SV_TEST_HOLE SV_TEST_FUSE "</sphere>",
        "<union><union><sphere radius='10' sides='160'/><box size='2 2 15'/>" SV_TEST_FUSE
        "</union><box size='2 2 15' rotate='90 0 0'/>" SV_TEST_FUSE "</union>",
    };
    g_autoptr(GString) text = fused_text(models[_i]);
    ck_assert_uint_gt(text->len, 3000);
    ck_assert_uint_lt(text->len, 40000);
}
END_TEST

START_TEST(a_missing_link_loses_no_fusion)
{
    g_autoptr(GString) text = fused_text(SV_TEST_BALL(SV_TEST_HOLE SV_TEST_FUSE));
    g_string_replace(text, "<sphere radius=\"10\" sides=\"48\">", "<mesh src=\"missing.off\">", 1);
    g_string_replace(text, "</sphere>", "</mesh>", 1);
    g_autoptr(SvDocument) document = parse(text->str, NULL);
    g_autoptr(GString) saved = serialise(document);
    ck_assert_str_eq(strstr(saved->str, "<fuse"), strstr(text->str, "<fuse"));
}
END_TEST

static const char *const refusals[][2] = {
    {"<selvage version='1'><box size='1 1 1'><step><fuse/></step></box></selvage>", "version"},
    {"<selvage version='1'><box size='1 1 1'><step><fair radius='1' strength='1'>0 0 "
     "0</fair></step></box></selvage>",
     "version"},
    {"<selvage version='2'><box size='1 1 1'><step><fair radius='1' strength='2'>0 0 "
     "0</fair></step></box></selvage>",
     "strength"},
    {"<selvage version='2'><box size='1 1 1'><step rule='add'><fuse/></step></box></selvage>", "no rule"},
    {"<selvage version='2'><union><box size='1 1 1'/><step/></union></selvage>", "must be a fuse"},
    {"<selvage version='2'><box size='1 1 1'/><step><fuse/></step></selvage>", "step"},
    {"<selvage version='2'><box size='1 1 1'><step><fuse of='1' "
     "measure='0'>AAAAAAAAAAAA</fuse></step></box></selvage>",
     "damaged"},
    {"<selvage version='2'><box size='1 1 1'><step><fuse of='x' "
     "measure='0'>AAAA</fuse></step></box></selvage>",
     "hexadecimal"},
};

START_TEST(faults_are_named)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(parse(refusals[_i][0], &error));
    ck_assert_msg(strstr(error->message, "fused.selvage:1") && strstr(error->message, refusals[_i][1]), "%s",
                  error->message);
}
END_TEST

static SvSplice *new_small_splice(void)
{
    SvSplice *splice = sv_splice_new(8, 12);
    const SvSpliceVertex vertex = {{{0.5, -0.25, 1e9}}, {{-3, 0, 1}}, 2};
    g_array_append_vals(splice->removed, (SvTriangleRun[]){{2, 1}, {7, 5}}, 2);
    g_array_append_val(splice->vertices, vertex);
    g_array_append_vals(splice->triangles, (SvTriangle[]){{{0, 1, 8}}, {{8, 7, 0}}}, 2);
    return splice;
}

START_TEST(no_damage_to_a_mesh_goes_unseen)
{
    g_autoptr(SvSplice) splice = new_small_splice();
    g_autofree char *text = sv_splice_encode(splice);
    g_autoptr(SvSplice) read = sv_splice_decode(text);
    ck_assert_mem_eq(read->removed->data, splice->removed->data, 2 * sizeof(SvTriangleRun));
    ck_assert_mem_eq(read->vertices->data, splice->vertices->data,
                     offsetof(SvSpliceVertex, source) + sizeof(uint32_t));
    ck_assert_mem_eq(read->triangles->data, splice->triangles->data, 2 * sizeof(SvTriangle));
    for (size_t i = 0; i + 4 < strlen(text); i++) {
        g_autofree char *cut = g_strndup(text, i), *changed = g_strdup(text);
        changed[i] = changed[i] == 'A' ? 'B' : 'A';
        ck_assert_ptr_null(sv_splice_decode(cut));
        ck_assert_ptr_null(sv_splice_decode(changed));
    }
}
END_TEST

START_TEST(numbers_out_of_range_are_refused_despite_a_sound_check)
{
    g_autoptr(SvSplice) splice = new_small_splice();
    SvSpliceVertex *vertex = &g_array_index(splice->vertices, SvSpliceVertex, 0);
    g_array_index(splice->removed, SvTriangleRun, 1).count += _i == 0;
    g_array_index(splice->triangles, SvTriangle, 1).corner[0] += _i == 1;
    vertex->source = _i == 2 ? 12 : vertex->source;
    vertex->position.x = _i == 3 ? NAN : vertex->position.x;
    g_autofree char *text = sv_splice_encode(splice);
    ck_assert_ptr_null(sv_splice_decode(text));
}
END_TEST

START_TEST(a_mesh_that_would_open_the_surface_is_made_anew)
{
    g_autoptr(SvDocument) document = sv_test_document("<box size='1 1 1'>" SV_TEST_FUSE "</box>");
    const SvNode *box = document->root->children[0];
    g_autoptr(GArray) states = sv_replay_fuses(box, 1, NULL);
    SvFusion *wrong = sv_fusion_new(&g_array_index(states, SvFuseState, 0).of);
    wrong->splice = new_small_splice();
    sv_fuse_keep(sv_steps_get(box->steps, 0)->fuse, wrong);
    g_autoptr(SvMesh) solid = sv_test_exact_mesh(document, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_volume(solid), 1, 1e-9);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("fuses in documents", &tests);
    tcase_add_test(tests, the_fixture_opens_with_its_own_meshes_and_is_saved_as_it_was);
    tcase_add_loop_test(tests, a_saved_mesh_is_used_only_where_it_still_fits, 0, G_N_ELEMENTS(edits));
    tcase_add_test(tests, a_parameter_reaches_through_a_fuse);
    tcase_add_test(tests, the_edges_of_a_fillet_count_too);
    tcase_add_test(tests, the_bundled_figure_opens_with_its_own_meshes);
    tcase_add_loop_test(tests, a_fuse_saves_only_what_it_changes, 0, 2);
    tcase_add_test(tests, a_missing_link_loses_no_fusion);
    tcase_add_loop_test(tests, faults_are_named, 0, G_N_ELEMENTS(refusals));
    tcase_add_test(tests, no_damage_to_a_mesh_goes_unseen);
    tcase_add_loop_test(tests, numbers_out_of_range_are_refused_despite_a_sound_check, 0, 4);
    tcase_add_test(tests, a_mesh_that_would_open_the_surface_is_made_anew);
    return suite;
}
