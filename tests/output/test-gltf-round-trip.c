/* What is exported as glTF opens again as the same solid, through the real program. */
#include "formats/mesh/mesh-file.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

static SvMesh *solid_of(const char *arguments)
{
    sv_command_succeed("export %s -o solid.stl", arguments);
    g_autofree char *path = sv_test_scratch_path("solid.stl");
    return sv_mesh_file_read_raw(path, NULL);
}

static void check_volume(const char *arguments, double volume)
{
    g_autoptr(SvMesh) mesh = solid_of(arguments);
    ck_assert_msg(fabs(sv_mesh_volume(mesh) / volume - 1) < 1e-5, "%s: %g", arguments, sv_mesh_volume(mesh));
}

START_TEST(a_still_solid_keeps_its_place_and_colours)
{
    const char *name = _i ? "two.gltf" : "two.glb";
    sv_scratch_write(
        "two.scad",
        "color(\"red\") cube([1, 2, 3]); color(\"#123456\") translate([1, 0, 0]) cube([4, 2, 3]);");
    sv_command_succeed("export two.scad -o %s", name);
    g_autofree char *path = sv_test_scratch_path(name);
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvNode) leaf = sv_mesh_file_read(path, NULL, report, NULL);
    ck_assert_uint_eq(report->warnings->len, 0);
    ck_assert_uint_eq(leaf->mesh->vertex_count, 16);
    ck_assert(sv_vec3_equal(sv_mesh_bounds(leaf->mesh).min, sv_vec3(0, 0, 0)));
    ck_assert(sv_vec3_equal(sv_mesh_bounds(leaf->mesh).max, sv_vec3(5, 2, 3)));
    const SvRgba first = sv_mesh_colour(leaf->mesh, 0), last = sv_mesh_colour(leaf->mesh, 23);
    ck_assert_uint_eq(MAX(first, last), 0xFF0000FF);
    ck_assert_uint_eq(MIN(first, last), 0x123456FF);
    check_volume(name, 30);
}
END_TEST

START_TEST(a_moving_solid_plays_again_and_can_be_saved)
{
    sv_scratch_write("grow.scad", "cube([1 + 4 * $t, 2, 3]);");
    sv_command_succeed("animate grow.scad -o grow.glb --fps 1");
    sv_command_succeed("export grow.glb -o grow.selvage");
    check_volume("grow.glb", 24);
    check_volume("grow.glb --time 0", 6);
    check_volume("grow.selvage --time 1", 12);
    check_volume("grow.selvage --time 2.9", 18);

    sv_scratch_write("user.scad", "translate([9, 0, 0]) import(\"grow.glb\");");
    check_volume("user.scad", 6);
}
END_TEST

START_TEST(morphs_deform_the_solid_and_can_be_saved)
{
    g_autofree char *seed = sv_test_source_path("tests/fuzz/seeds/gltf/spikes.gltf"), *contents = NULL;
    ck_assert(g_file_get_contents(seed, &contents, NULL, NULL));
    g_autoptr(GString) text = g_string_new(contents);
    g_string_replace(text, "\"nodes\": [0]", "\"nodes\": [7]", 1);
    sv_scratch_write("dancer.gltf", text->str);
    sv_command_succeed("export dancer.gltf -o dancer.selvage");
    check_volume("dancer.gltf --time 1", 1.25e9);
    check_volume("dancer.selvage --time 2", 1.5e9);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("gltf round trip", &tests);
    tcase_add_loop_test(tests, a_still_solid_keeps_its_place_and_colours, 0, 2);
    tcase_add_test(tests, a_moving_solid_plays_again_and_can_be_saved);
    tcase_add_test(tests, morphs_deform_the_solid_and_can_be_saved);
    return suite;
}
