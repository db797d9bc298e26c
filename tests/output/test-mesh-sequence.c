#include "formats/load.h"
#include "formats/mesh/mesh-file.h"
#include "output/mesh-sequence.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

#include <json-glib/json-glib.h>

/* A peg of 2 by 2 sinks through a plate 4 thick in a second, waits for one, and comes back in another. */
#define PIERCED_PLATE                                                                                        \
    "<difference><box size='10 10 4'/><box size='2 2 9'><key time='0' translate='4 4 4'/>"                   \
    "<key time='1' translate='4 4 0'/><key time='2' translate='4 4 0'/><key time='3' translate='4 4 4'/>"    \
    "</box></difference>"

static double plate_volume(double time)
{
    return 400 - 16 * fmin(1, fmin(time, 3 - time));
}

static void write_model(const char *content)
{
    g_autofree char *text = g_strdup_printf("<selvage version='1'>%s</selvage>", content);
    sv_scratch_write("model.selvage", text);
}

static void assert_says(int status, const char *arguments, const char *message)
{
    g_autoptr(SvOutcome) outcome = sv_command_run(status, "animate %s", arguments);
    ck_assert_msg(strstr(outcome->messages, message), "%s", outcome->messages);
}

/* A plain player of glTF, which follows the specification and shares nothing with the writer. */
typedef struct {
    GBytes *bytes;
    JsonNode *json;
    const guint8 *binary;
} Player;

static Player open_glb(const char *name)
{
    GBytes *bytes = sv_scratch_read(name);
    const uint32_t *header = g_bytes_get_data(bytes, NULL);
    ck_assert(memcmp(header, "glTF", 4) == 0 && header[2] == g_bytes_get_size(bytes));
    g_autofree char *text = g_strndup((const char *)(header + 5), header[3]);
    ck_assert_ptr_null(strstr(text, "extensions"));
    return (Player){bytes, json_from_string(text, NULL), (const guint8 *)(header + 7) + header[3]};
}

static void close_glb(Player *player)
{
    json_node_unref(player->json);
    g_bytes_unref(player->bytes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Player, close_glb)

static guint length(JsonObject *object, const char *list)
{
    return json_array_get_length(json_object_get_array_member(object, list));
}

static JsonObject *item(JsonObject *object, const char *list, gint64 index)
{
    return json_array_get_object_element(json_object_get_array_member(object, list), (guint)index);
}

static JsonObject *root_of(const Player *player)
{
    return json_node_get_object(player->json);
}

/* The item of a top-level list whose number is a member of `owner`. */
static JsonObject *follow(const Player *player, JsonObject *owner, const char *member, const char *list)
{
    return item(root_of(player), list, json_object_get_int_member(owner, member));
}

static const void *read_accessor(const Player *player, JsonObject *owner, const char *member, size_t *count)
{
    JsonObject *accessor = follow(player, owner, member, "accessors");
    *count = (size_t)json_object_get_int_member(accessor, "count");
    return player->binary +
           json_object_get_int_member(follow(player, accessor, "bufferView", "bufferViews"), "byteOffset");
}

static double mesh_volume(const Player *player, JsonObject *mesh)
{
    double volume = 0;
    for (guint i = 0; i < length(mesh, "primitives"); i++) {
        JsonObject *primitive = item(mesh, "primitives", i);
        size_t count;
        const float(*points)[3] =
            read_accessor(player, json_object_get_object_member(primitive, "attributes"), "POSITION", &count);
        const uint32_t *indices = read_accessor(player, primitive, "indices", &count);
        for (size_t first = 0; first < count; first += 3) {
            SvVec3 corners[3];
            for (int k = 0; k < 9; k++)
                corners[k / 3].at[k % 3] = points[indices[first + k / 3]][k % 3];
            volume += sv_vec3_dot(corners[0], sv_vec3_cross(corners[1], corners[2])) / 6;
        }
    }
    return volume;
}

/* Some importers interpolate whatever the file says, so the keys on either side of the time must agree. */
static double sample_scale(const Player *player, JsonObject *sampler, double time)
{
    size_t count, key = 0;
    const float *times = read_accessor(player, sampler, "input", &count);
    const float(*scales)[3] = read_accessor(player, sampler, "output", &count);
    ck_assert_str_eq(json_object_get_string_member(sampler, "interpolation"), "STEP");
    for (size_t i = 1; i < count; i++) {
        ck_assert(times[i] > times[i - 1]);
        key = times[i] <= time ? i : key;
    }
    ck_assert(scales[key][0] == scales[MIN(key + 1, count - 1)][0]);
    return (double)scales[key][0] * scales[key][1] * scales[key][2];
}

static double shown_volume(const Player *player, double time)
{
    JsonObject *animation = item(root_of(player), "animations", 0);
    ck_assert_uint_eq(length(animation, "channels") + 1, length(root_of(player), "nodes"));
    double volume = 0;
    for (guint i = 0; i < length(animation, "channels"); i++) {
        JsonObject *channel = item(animation, "channels", i);
        JsonObject *node = follow(player, json_object_get_object_member(channel, "target"), "node", "nodes");
        JsonObject *sampler = item(animation, "samplers", json_object_get_int_member(channel, "sampler"));
        volume +=
            sample_scale(player, sampler, time) * mesh_volume(player, follow(player, node, "mesh", "meshes"));
    }
    return volume;
}

static double file_volume(const char *name)
{
    g_autofree char *path = sv_test_scratch_path(name);
    g_autoptr(SvMesh) mesh = sv_mesh_file_read_raw(path, NULL);
    ck_assert_msg(mesh, "%s", name);
    return sv_mesh_volume(mesh);
}

START_TEST(a_glb_shows_each_frame_and_equal_frames_share_a_mesh)
{
    write_model(PIERCED_PLATE "<box size='1 2 3' translate='20 0 0' colour='#ff0000'/>");
    assert_says(0, "model.selvage -o plate.glb --fps 4", "13 frames");
    g_auto(Player) player = open_glb("plate.glb");
    for (int frame = 0; frame <= 12; frame++) {
        ck_assert_double_eq_tol(shown_volume(&player, frame / 4.0), plate_volume(frame / 4.0) + 6, 1e-4);
        ck_assert_double_eq_tol(shown_volume(&player, frame / 4.0 + 0.2), plate_volume(frame / 4.0) + 6,
                                1e-4);
    }
    /* Five plates and one red box of three accessors each, and two for each of five channels. */
    ck_assert_uint_eq(length(root_of(&player), "meshes"), 5);
    ck_assert_uint_eq(length(root_of(&player), "accessors"), 28);
    ck_assert_uint_eq(length(root_of(&player), "materials"), 2);
}
END_TEST

START_TEST(numbered_meshes_are_those_that_export_writes)
{
    static const char *const suffixes[] = {"stl", "obj", "3mf", "glb"};
    const char *suffix = suffixes[_i];
    write_model(PIERCED_PLATE);
    sv_command_succeed("animate model.selvage -o frame%%02d.%s --fps 2 --frames 1:3 --section 0,1,0,5",
                       suffix);
    sv_command_succeed("export model.selvage -o still.%s --time 0.5 --section 0,1,0,5", suffix);
    g_autofree char *frame = g_strconcat("frame01.", suffix, NULL),
                    *still = g_strconcat("still.", suffix, NULL);
    g_autofree char *last = g_strconcat("frame03.", suffix, NULL),
                    *beyond = g_strconcat("frame04.", suffix, NULL);
    ck_assert(sv_scratch_same(frame, still) && sv_scratch_has(last) && !sv_scratch_has(beyond));
}
END_TEST

START_TEST(a_scad_runs_for_each_frame_and_may_be_empty_in_some)
{
    sv_scratch_write("grow.scad", "if ($t > 0 && $t != 0.5) cube([side, $preview ? 1 : 2, 4 * $t]);");
    assert_says(0, "grow.scad -o grow.stl --fps 1 -D side=3", "2 frames are empty");
    g_autoptr(GBytes) empty = sv_scratch_read("grow-0000.stl");
    ck_assert_uint_eq(g_bytes_get_size(empty), 84);
    ck_assert_double_eq(file_volume("grow-0003.stl"), 18);
    ck_assert(!sv_scratch_has("grow-0004.stl"));

    sv_command_succeed("animate grow.scad -o grow.glb --fps 1 -D side=3");
    g_auto(Player) player = open_glb("grow.glb");
    for (int frame = 0; frame < 4; frame++)
        ck_assert_double_eq_tol(shown_volume(&player, frame), frame % 2 ? 6 * frame : 0, 1e-9);
}
END_TEST

START_TEST(keyed_dimensions_colours_and_visibility_play)
{
    sv_scratch_write(
        "keyed.selvage",
        "<selvage version='2'><box size='1 1 1' colour='#000000'>"
        "<keys of='size'><key time='0' value='1 1 1'/><key time='2' value='5 1 1'/></keys>"
        "<keys of='colour'><key time='2' value='0 0 0'/><key time='3' value='1 0 0'/></keys>"
        "<keys of='hidden'><key time='0' value='false'/><key time='4' value='true'/></keys></box></selvage>");
    sv_command_succeed("animate keyed.selvage -o keyed.glb --fps 1");
    g_auto(Player) player = open_glb("keyed.glb");
    static const double volumes[] = {1, 3, 5, 5, 0};
    for (int frame = 0; frame < 5; frame++)
        ck_assert_double_eq_tol(shown_volume(&player, frame), volumes[frame], 1e-9);
    ck_assert_uint_eq(length(root_of(&player), "materials"), 2);
}
END_TEST

START_TEST(a_deformed_solid_is_trimmed_in_every_frame)
{
    g_autofree char *path = sv_test_source_path("models/hole.selvage");
    sv_command_succeed("animate '%s' -o hole.glb --fps 1", path);
    g_auto(Player) player = open_glb("hole.glb");
    for (int time = 1; time <= 2; time++) {
        sv_command_succeed("export '%s' -o hole.stl --time %d", path, time);
        ck_assert_double_eq_tol(shown_volume(&player, time) / file_volume("hole.stl"), 1, 1e-9);
    }
}
END_TEST

START_TEST(faults_are_named_and_write_nothing)
{
    write_model(PIERCED_PLATE);
    assert_says(2, "model.selvage -o no.glb --turntable 1", "--turntable");
    assert_says(2, "model.selvage -o no.png --accuracy 1", "--accuracy");
    assert_says(2, "model.selvage -o no.glb --frames 91:99", "no frame 91");
    assert_says(1, "model.selvage -o no.stl --section 0,0,1,-1", "empty");
    assert_says(1, "model.selvage -o nowhere/no.glb", "nowhere");
    write_model("<box size='1 1 1'><key time='4000'/></box>");
    assert_says(1, "model.selvage -o no.glb", "at most 100000 frames");
    sv_scratch_write("late.scad", "assert($t < 0.5); cube(1);");
    assert_says(1, "late.scad -o no.glb --fps 1", "no.glb, frame 2");
    ck_assert(!sv_scratch_has("no.glb") && !sv_scratch_has("no-0000.stl"));

    sv_command_succeed("export late.scad -o part-0000.stl");
    assert_says(1, "part-0000.stl -o part.stl", "not overwritten");
}
END_TEST

static void cancel_halfway(double fraction, gpointer cancellable)
{
    if (fraction > 0.5)
        g_cancellable_cancel(cancellable);
}

START_TEST(a_cancel_keeps_the_older_file)
{
    write_model(PIERCED_PLATE);
    sv_scratch_write("kept/plate.glb", "old");
    g_autofree char *model = sv_test_scratch_path("model.selvage"),
                    *path = sv_test_scratch_path("kept/plate.glb");
    g_autoptr(SvDocument) document = sv_load(model, NULL, NULL, NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    const SvMeshSequence sequence = {.document = document, .animation = sv_animation_default(), .path = path};
    ck_assert_ptr_null(sv_mesh_sequence_save(
        &sequence, &(SvProgress){cancellable, cancel_halfway, cancellable}, warnings, &error));
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    g_autofree char *names = sv_scratch_list("kept");
    g_autoptr(GBytes) kept = sv_scratch_read("kept/plate.glb");
    ck_assert_str_eq(names, "plate.glb ");
    ck_assert_uint_eq(g_bytes_get_size(kept), 3);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("mesh-sequence", &tests);
    tcase_add_test(tests, a_glb_shows_each_frame_and_equal_frames_share_a_mesh);
    tcase_add_loop_test(tests, numbered_meshes_are_those_that_export_writes, 0, 4);
    tcase_add_test(tests, a_scad_runs_for_each_frame_and_may_be_empty_in_some);
    tcase_add_test(tests, keyed_dimensions_colours_and_visibility_play);
    tcase_add_test(tests, a_deformed_solid_is_trimmed_in_every_frame);
    tcase_add_test(tests, faults_are_named_and_write_nothing);
    tcase_add_test(tests, a_cancel_keeps_the_older_file);
    return suite;
}
