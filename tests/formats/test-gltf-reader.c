/* The fixture's meshes are a tetrahedron of 1 by 2 by 3 metres, and its morph target doubles the height. Each
 * test chooses the nodes of the scene. */
#include "base/limits.h"
#include "formats/mesh/mesh-file.h"
#include "formats/text.h"
#include "model/steps/step.h"
#include "tests/support/suite.h"

#include <string.h>

#define CUBIC_METRE 1e9

enum {
    LONE = 0,
    PAIR = 1,
    MORPHING = 5,
    STRIP = 6,
    DANCER = 7,
};

static GString *read_seed(const char *name)
{
    g_autofree char *relative = g_build_filename("tests/fuzz/seeds/gltf", name, NULL);
    g_autofree char *path = sv_test_source_path(relative);
    g_autoptr(GBytes) bytes = sv_file_read(path, NULL);
    return g_string_new_len(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
}

/* `from` may be NULL. */
static GString *new_scene(int node, const char *from, const char *to)
{
    GString *text = read_seed("spikes.gltf");
    g_autofree char *nodes = g_strdup_printf("\"nodes\": [%d]", node);
    g_string_replace(text, "\"nodes\": [0]", nodes, 1);
    if (from)
        ck_assert_msg(g_string_replace(text, from, to, 1) == 1, "no %s", from);
    return text;
}

/* The copy is of the exact size, so that ASan sees any read past the end. */
static SvNode *parse(const char *data, size_t size, SvLoadReport *report, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    return sv_mesh_file_parse(bytes, "a.gltf", NULL, report, error);
}

static SvNode *open_scene(int node, const char *from, const char *to, guint warnings)
{
    g_autoptr(GString) text = new_scene(node, from, to);
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(GError) error = NULL;
    SvNode *tree = parse(text->str, text->len, report, &error);
    ck_assert_msg(tree, "%s", error->message);
    ck_assert_uint_eq(report->warnings->len, warnings);
    return tree;
}

static void check_refusal(const char *data, size_t size, const char *cause)
{
    g_autoptr(GError) error = NULL;
    ck_assert_msg(!parse(data, size, NULL, &error), "opened despite “%s”", cause);
    ck_assert_msg(g_str_has_prefix(error->message, "a.gltf") && strstr(error->message, cause), "%s",
                  error->message);
}

static void check_near(SvVec3 found, double x, double y, double z)
{
    ck_assert_msg(sv_vec3_distance(found, sv_vec3(x, y, z)) < 1e-2, "%g %g %g", found.x, found.y, found.z);
}

static double height_after(const SvNode *leaf, size_t step)
{
    return sv_mesh_bounds(sv_steps_get(leaf->steps, step)->target).max.z;
}

START_TEST(a_lone_mesh_is_linked_in_millimetres_with_z_up)
{
    g_autoptr(SvNode) leaf = open_scene(LONE, NULL, NULL, 0);
    check_near(sv_mesh_bounds(leaf->mesh).min, 0, -3000, 0);
    check_near(sv_mesh_bounds(leaf->mesh).max, 1000, 0, 2000);
    ck_assert_double_eq_tol(sv_mesh_volume(leaf->mesh), CUBIC_METRE, 1e-3);
    ck_assert_str_eq(leaf->name, "Spike");
    ck_assert_ptr_nonnull(leaf->source);
}
END_TEST

START_TEST(nodes_keep_their_tree_and_share_their_mesh)
{
    g_autoptr(SvNode) pair = open_scene(PAIR, NULL, NULL, 0);
    ck_assert_uint_eq(pair->child_count, 2);
    ck_assert_ptr_eq(pair->children[0]->mesh, pair->children[1]->mesh);
    check_near(sv_affine_column(&pair->matrix, 3), 10000, -30000, 20000);
    check_near(sv_affine_point(&pair->children[0]->matrix, sv_vec3(1, 2, 3)), -2, 1, 6);
    check_near(sv_affine_point(&pair->children[1]->matrix, sv_vec3(1, 2, 3)), -5001, 2, 3);
}
END_TEST

START_TEST(colours_become_srgb)
{
    g_autoptr(SvNode) opaque = open_scene(LONE, NULL, NULL, 0), tinted = open_scene(STRIP, NULL, NULL, 0);
    g_autoptr(SvNode) blended = open_scene(LONE, "{\"pbr", "{\"alphaMode\": \"BLEND\", \"pbr", 0);
    g_autoptr(SvNode) plain = open_scene(DANCER, NULL, NULL, 0);
    ck_assert_uint_eq(sv_mesh_colour(opaque->mesh, 3), 0x80FF00FF);
    ck_assert_uint_eq(sv_mesh_colour(blended->mesh, 3), 0x80FF0033);
    ck_assert_uint_eq(sv_mesh_colour(tinted->mesh, 3), 0x800000FF);
    ck_assert_uint_eq(sv_mesh_colour(plain->mesh, 3), SV_NO_RGBA);
}
END_TEST

START_TEST(strips_and_fans_of_interleaved_integers_are_read)
{
    g_autoptr(SvNode) strip = open_scene(STRIP, NULL, NULL, 0);
    ck_assert_double_eq_tol(fabs(sv_mesh_volume(strip->mesh)), CUBIC_METRE, 1e-3);

    /* The fan 0 1 2 3 0 1 has two faces, and repair closes the rest. */
    g_autoptr(SvNode) fan = open_scene(STRIP, "\"mode\": 5", "\"mode\": 6", 1);
    ck_assert_uint_eq(fan->mesh->triangles[1].corner[0], 0);
    ck_assert_uint_eq(fan->mesh->triangles[1].corner[2], 3);
}
END_TEST

START_TEST(each_target_becomes_a_step)
{
    g_autoptr(SvNode) leaf = open_scene(MORPHING, NULL, NULL, 1);
    ck_assert_ptr_null(leaf->source);
    ck_assert_uint_eq(sv_steps_count(leaf->steps), 1);
    ck_assert_double_eq(sv_mesh_bounds(leaf->mesh).max.z, 2000);
    ck_assert_double_eq(height_after(leaf, 0), 4000);

    g_autoptr(SvNode) blended = open_scene(MORPHING, "{\"mesh\": 1}", "{\"mesh\": 1, \"weights\": [0.5]}", 1);
    ck_assert_uint_eq(sv_steps_count(blended->steps), 2);
    ck_assert_double_eq(height_after(blended, 1), 3000);
}
END_TEST

START_TEST(targets_follow_a_mesh_that_repair_changes)
{
    g_autoptr(SvNode) sheet = open_scene(MORPHING, "\"count\": 12}", "\"count\": 3}", 2);
    ck_assert_uint_gt(sheet->mesh->vertex_count, 3);
    ck_assert_uint_eq(sv_steps_get(sheet->steps, 0)->target->vertex_count, sheet->mesh->vertex_count);
    ck_assert_double_eq_tol(height_after(sheet, 0), 4000, 2);
}
END_TEST

/* The weights are 0, 1/4, 1/2 and 0 at the times 0, 1, 2 and 4. */
START_TEST(animated_weights_time_the_steps)
{
    g_autoptr(SvNode) leaf = open_scene(DANCER, NULL, NULL, 0);
    ck_assert_uint_eq(sv_steps_count(leaf->steps), 2);
    ck_assert(sv_steps_end(leaf->steps, 0) == 2 && height_after(leaf, 0) == 3000);
    ck_assert(sv_steps_end(leaf->steps, 1) == 4 && height_after(leaf, 1) == 2000);

    g_autoptr(SvNode) jumping = open_scene(DANCER, "LINEAR", "STEP", 0);
    ck_assert_int_eq(sv_steps_get(jumping->steps, 0)->kind, SV_STEP_PAUSE);
    ck_assert_double_eq_tol(sv_steps_start(jumping->steps, 1), 1, 1e-5);
    ck_assert_double_eq(height_after(jumping, 1), 2500);

    /* From 0, with a slope of 1, to 1, with none: t + t² - t³, which is 5/8 half way. */
    g_autoptr(SvNode) curved =
        open_scene(DANCER, "4, \"interpolation\": \"LINEAR", "9, \"interpolation\": \"CUBICSPLINE", 0);
    ck_assert_double_eq(height_after(curved, sv_steps_moment(curved->steps, 0.51).finished - 1), 3250);
}
END_TEST

/* It turns by a quarter about the vertical from each key to the next. */
START_TEST(animated_rotations_become_keys_that_keep_turning)
{
    g_autoptr(SvNode) leaf = open_scene(DANCER, NULL, NULL, 0);
    for (int quarter = 0; quarter <= 16; quarter++) {
        const double time = quarter / 4.0, degrees = time < 2 ? 90 * time : 90 + 45 * time;
        check_near(sv_node_placement(leaf, time).rotation, 0, 0, degrees);
    }
}
END_TEST

START_TEST(a_buffer_may_lie_beside_the_file)
{
    g_autoptr(GString) text = new_scene(LONE, "data:", "my%20spike.bin\", \"extras\": \"");
    size_t size;
    g_autofree guchar *data = g_base64_decode(strstr(text->str, "base64,") + strlen("base64,"), &size);
    g_autofree char *path = sv_test_scratch_path("a.gltf"), *buffer = sv_test_scratch_path("my spike.bin");
    ck_assert(g_file_set_contents(path, text->str, -1, NULL));
    g_autoptr(GError) missing = NULL;
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    ck_assert_ptr_null(sv_mesh_file_read(path, NULL, report, &missing));
    ck_assert_ptr_nonnull(strstr(missing->message, "my spike.bin"));
    ck_assert(g_ptr_array_find_with_equal_func(report->dependencies, buffer, g_str_equal, NULL));

    ck_assert(g_file_set_contents(buffer, (const char *)data, (gssize)size, NULL));
    g_autoptr(SvNode) leaf = sv_mesh_file_read(path, NULL, NULL, NULL);
    ck_assert_double_eq_tol(sv_mesh_volume(leaf->mesh), CUBIC_METRE, 1e-3);
}
END_TEST

START_TEST(text_reads_the_same_however_it_was_saved)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"};
    g_autoptr(GString) text = new_scene(LONE, "{", "\uFEFF\t{");
    g_string_replace(text, "\n", _i % 2 ? "\r" : " \r\n", 0);
    size_t size;
    g_autofree char *encoded = g_convert(text->str, -1, encodings[_i], "UTF-8", NULL, &size, NULL);
    g_autoptr(SvNode) leaf = parse(encoded, size, NULL, NULL);
    ck_assert_double_eq_tol(sv_mesh_volume(leaf->mesh), CUBIC_METRE, 1e-3);
}
END_TEST

START_TEST(faults_are_named)
{
    static const struct {
        int node;
        const char *from, *to, *cause;
    } cases[] = {
        {LONE, "{", "{}\n{", "a.gltf:2: this is not valid JSON"},
        {LONE, "asset", "other", "not a glTF file"},
        {LONE, "\"2.0\"", "\"3.0\"", "glTF 3.0"},
        {LONE, "{", "{\"extensionsRequired\": [\"A_b\", \"KHR_materials_unlit\", \"C_d\"],", ": A_b, C_d"},
        {LONE, "data:", "https://example.invalid/", "is not followed"},
        {LONE, "data:", "//example.invalid/", "is not followed"},
        {LONE, "data:", "%2Fa.bin", "is not followed"},
        {LONE, "[{\"byteLength\": ", "[{\"byteLength\": 1", "a buffer is truncated"},
        {LONE, "\"mesh\": 0", "\"mesh\": 9", "“meshes” has no item 9"},
        {LONE, "\"mesh\": 0", "\"mesh\": 0, \"children\": [0]", "contains itself"},
        {LONE, "\"mesh\": 0", "\"mesh\": 0, \"scale\": [1e17, 1, 1]", "past the limit"},
        {LONE, "\"count\": 4", "\"count\": \"4\"", "“count” is missing or malformed"},
        {LONE, "\"count\": 4", "\"count\": 3", "index 3 is out of range"},
        {LONE, "\"count\": 4", "\"count\": 400", "past the end"},
        {LONE, "\"count\": 4", "\"count\": 40000000", "expands past the limit"},
        {LONE, "\"count\": 4", "\"count\": 4000000000", "vertices is past the limit"},
        {LONE, "base64,AAAAAAAA", "base64,////////", "not a number"},
        {LONE, "\"indices\": 1", "\"mode\": 1", "no faces"},
        {MORPHING, "\"byteOffset\": 49", "\"byteOffset\": 176", "“sparse”"},
        {DANCER, "\"input\": 3", "\"input\": 4", "“input”"},
        {DANCER, "LINEAR", "CUBICSPLINE", "“output”"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) text = new_scene(cases[i].node, cases[i].from, cases[i].to);
        check_refusal(text->str, text->len, cases[i].cause);
    }
}
END_TEST

START_TEST(nesting_is_limited)
{
    g_autoptr(GString) chain = g_string_new("{\"asset\": {\"version\": \"2.0\"}, \"nodes\": [");
    for (int i = 1; i <= SV_MAX_NESTING; i++)
        g_string_append_printf(chain, "{\"children\": [%d]},", i);
    g_string_append(chain, "{}]}");
    check_refusal(chain->str, chain->len, "nest deeper");

    g_autofree char *brackets = g_strnfill(100000, '['), *hidden = g_strconcat("['\"',", brackets, NULL);
    check_refusal(brackets, strlen(brackets), "nested deeper");
    check_refusal(hidden, strlen(hidden), "a.gltf:1: this is not valid JSON");
}
END_TEST

START_TEST(every_truncation_is_refused)
{
    g_autoptr(GString) file = read_seed(_i ? "spikes.glb" : "spikes.gltf");
    const size_t whole = file->len - (_i ? 0 : strlen("\n"));
    for (size_t size = 0; size < whole; size++)
        check_refusal(file->str, size, "");
    g_autoptr(SvNode) tree = parse(file->str, whole, NULL, NULL);
    ck_assert_ptr_nonnull(tree);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("gltf-reader", &tests);
    tcase_add_test(tests, a_lone_mesh_is_linked_in_millimetres_with_z_up);
    tcase_add_test(tests, nodes_keep_their_tree_and_share_their_mesh);
    tcase_add_test(tests, colours_become_srgb);
    tcase_add_test(tests, strips_and_fans_of_interleaved_integers_are_read);
    tcase_add_test(tests, each_target_becomes_a_step);
    tcase_add_test(tests, targets_follow_a_mesh_that_repair_changes);
    tcase_add_test(tests, animated_weights_time_the_steps);
    tcase_add_test(tests, animated_rotations_become_keys_that_keep_turning);
    tcase_add_test(tests, a_buffer_may_lie_beside_the_file);
    tcase_add_loop_test(tests, text_reads_the_same_however_it_was_saved, 0, 4);
    tcase_add_test(tests, faults_are_named);
    tcase_add_test(tests, nesting_is_limited);
    tcase_add_loop_test(tests, every_truncation_is_refused, 0, 2);
    return suite;
}
