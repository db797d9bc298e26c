#include "formats/drawing/drawing.h"
#include "formats/load.h"
#include "formats/mesh/mesh-file.h"
#include "output/model-export.h"
#include "solid/mass.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "tests/support/validity.h"

#include <json-glib/json-glib.h>
#include <zip.h>

/* A slab of 200 mm³, and a cube of 64 mm³ of which a quarter is sunk into it. */
#define INLAY                                                                                                \
    "<box name='Base plate' size='10 10 2' colour='#CC3333'/>"                                               \
    "<box name='../Knob' size='4 4 4' translate='3 3 1' colour='#3333CC'/>"

/* A plate of 30 by 20 with a hole of 4 by 2 near its low corner. */
#define PLATE "<box size='30 20 5'/><box size='4 2 5' translate='1 3 0'/>"

static void write_model(const char *content)
{
    g_autofree char *text = g_strdup_printf("<selvage version='1'>%s</selvage>", content);
    sv_scratch_write("model.selvage", text);
}

static void assert_says(int status, const char *arguments, const char *message)
{
    g_autoptr(SvOutcome) outcome = sv_command_run(status, "export model.selvage %s", arguments);
    ck_assert_msg(strstr(outcome->messages, message), "%s", outcome->messages);
}

static bool exists(const char *name)
{
    g_autofree char *path = sv_test_scratch_path(name);
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

static void assert_valid(const SvMesh *mesh, double volume)
{
    g_autofree char *fault = sv_test_find_mesh_fault(mesh);
    ck_assert_msg(!fault, "%s", fault);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), volume, 1e-5 * volume);
}

static void assert_valid_file(const char *name, double volume)
{
    g_autofree char *path = sv_test_scratch_path(name);
    g_autoptr(SvMesh) mesh = sv_mesh_file_read_raw(path, NULL);
    ck_assert_msg(mesh, "%s is missing", name);
    assert_valid(mesh, volume);
}

static SvMass measure_file(const char *name)
{
    g_autofree char *path = sv_test_scratch_path(name);
    g_autoptr(SvDocument) document = sv_load(path, NULL, NULL, NULL);
    ck_assert_ptr_nonnull(document);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    SvMass mass;
    ck_assert(sv_scene_mass(scene, NULL, &mass, NULL));
    return mass;
}

static const char *const mesh_names[] = {"mesh.STL", "mesh.obj", "mesh.3mf"};

START_TEST(each_format_holds_a_clean_mesh)
{
    write_model("<union rotate='10 20 30'><box size='5 5 5'/><box size='5 5 5' translate='5 5 0'/></union>");
    sv_command_succeed("export model.selvage -o %s", mesh_names[_i]);
    assert_valid_file(mesh_names[_i], 250);
}
END_TEST

START_TEST(a_far_model_keeps_its_shape_and_if_it_can_its_place)
{
    write_model("<box size='1.01 2.02 3.03' translate='2000000.25 0 0'/>");
    g_autoptr(SvOutcome) outcome = sv_command_run(0, "export model.selvage -o %s", mesh_names[_i]);
    const SvMass mass = measure_file(mesh_names[_i]);
    ck_assert_double_eq_tol(mass.volume, 1.01 * 2.02 * 3.03, 1e-5);
    ck_assert_double_eq_tol(mass.bounds.min.x, _i == 0 ? 0.25 : 2000000.25, 1e-6);
    ck_assert((strstr(outcome->messages, "moved by (-2000000; 0; 0)") != NULL) == (_i == 0));
}
END_TEST

static void assert_package_holds(const char *path, const char *name, const char *expected)
{
    char text[8192] = "";
    zip_t *archive = zip_open(path, ZIP_RDONLY | ZIP_CHECKCONS, NULL);
    zip_file_t *part = zip_fopen(archive, name, 0);
    ck_assert_ptr_nonnull(part);
    zip_fread(part, text, sizeof text - 1);
    zip_fclose(part);
    zip_discard(archive);
    ck_assert_msg(strstr(text, expected), "%s lacks %s", name, expected);
}

START_TEST(a_3mf_has_a_closed_part_for_each_colour)
{
    write_model(INLAY);
    sv_command_succeed("export model.selvage -o inlay.3mf");
    g_autofree char *path = sv_test_scratch_path("inlay.3mf");
    assert_package_holds(path, "3D/3dmodel.model", "unit=\"millimeter\"");
    assert_package_holds(path, "3D/3dmodel.model", "displaycolor=\"#3333CCFF\"");
    assert_package_holds(path, "Metadata/Slic3r_PE_model.config", "key=\"extruder\" value=\"2\"");

    g_autoptr(SvNode) object = sv_mesh_file_read(path, NULL, NULL, NULL);
    ck_assert_uint_eq(object->child_count, 2);
    assert_valid(object->children[0]->mesh, 200 - 16);
    assert_valid(object->children[1]->mesh, 64);
    ck_assert(sv_vec3_equal(sv_mesh_bounds(object->children[1]->mesh).min, sv_vec3(3, 3, 1)));
}
END_TEST

static JsonObject *item(JsonObject *object, const char *list, gint64 index)
{
    return json_array_get_object_element(json_object_get_array_member(object, list), (guint)index);
}

static const void *glb_data(JsonObject *root, const guint8 *binary, gint64 accessor)
{
    const gint64 view = json_object_get_int_member(item(root, "accessors", accessor), "bufferView");
    return binary + json_object_get_int_member(item(root, "bufferViews", view), "byteOffset");
}

START_TEST(a_glb_has_colours_and_smooth_normals)
{
    write_model("<box size='1 1 1' translate='20 0 0'/><sphere radius='10' sides='32' colour='#80000080'/>");
    sv_command_succeed("export model.selvage -o ball.glb");
    g_autoptr(GBytes) bytes = sv_scratch_read("ball.glb");
    const uint32_t *header = g_bytes_get_data(bytes, NULL);
    ck_assert(memcmp(header, "glTF", 4) == 0 && header[2] == g_bytes_get_size(bytes));
    g_autofree char *text = g_strndup((const char *)(header + 5), header[3]);
    const guint8 *binary = (const guint8 *)(header + 7) + header[3];
    g_autoptr(JsonNode) json = json_from_string(text, NULL);
    JsonObject *root = json_node_get_object(json), *ball = item(item(root, "meshes", 0), "primitives", 1);

    JsonObject *material = item(root, "materials", json_object_get_int_member(ball, "material"));
    JsonArray *colour = json_object_get_array_member(
        json_object_get_object_member(material, "pbrMetallicRoughness"), "baseColorFactor");
    ck_assert_double_eq_tol(json_array_get_double_element(colour, 0), 0.2159, 1e-4);
    ck_assert_str_eq(json_object_get_string_member(material, "alphaMode"), "BLEND");

    JsonObject *attributes = json_object_get_object_member(ball, "attributes");
    const gint64 accessor = json_object_get_int_member(ball, "indices");
    const uint32_t *indices = glb_data(root, binary, accessor);
    const float(*points)[3] = glb_data(root, binary, json_object_get_int_member(attributes, "POSITION"));
    const float(*normals)[3] = glb_data(root, binary, json_object_get_int_member(attributes, "NORMAL"));
    g_autoptr(SvMesh) mesh = sv_mesh_new(0, 0);
    for (uint32_t i = 0; i < json_object_get_int_member(item(root, "accessors", accessor), "count"); i++) {
        const float *point = points[indices[i]], *normal = normals[indices[i]];
        sv_mesh_add_vertex(mesh, sv_vec3(point[0], point[1], point[2]));
        ck_assert_double_gt(sv_vec3_dot(mesh->vertices[i], sv_vec3(normal[0], normal[1], normal[2])), 9.94);
        if (i % 3 == 2)
            sv_mesh_add_triangle(mesh, i - 2, i - 1, i);
    }
    assert_valid(mesh, measure_file("model.selvage").volume - 1);
}
END_TEST

START_TEST(parts_get_files_of_their_own)
{
    write_model(INLAY "<box size='1 1 1' hidden='true'/><union/><box size='1 2 3'/>");
    assert_says(0, "-o part.stl --parts", "part-3.stl: this part is empty");
    assert_valid_file("part-1-Base-plate.stl", 200);
    assert_valid_file("part-2-Knob.stl", 64);
    assert_valid_file("part-4.stl", 6);
    ck_assert(!exists("part.stl") && !exists("part-3.stl"));
}
END_TEST

START_TEST(each_half_of_a_split_is_a_part)
{
    sv_scratch_write(
        "model.selvage",
        "<selvage version='2'><difference name='Case'><split distance='7' lower-name='box' upper-name='lid'>"
        "<split normal='1 0 0' distance='4' upper-name='right'><box size='10 10 10'/></split></split>"
        "<box size='1 1 10'/></difference><box name='Key' size='1 1 1' translate='20 0 0'/></selvage>");
    sv_command_succeed("export model.selvage -o case.stl --parts");
    assert_valid_file("case-1-box.stl", 39 * 7);
    assert_valid_file("case-2-box-right.stl", 60 * 7);
    assert_valid_file("case-3-lid.stl", 39 * 3);
    assert_valid_file("case-4-lid-right.stl", 60 * 3);
    assert_valid_file("case-5-Key.stl", 1);
}
END_TEST

START_TEST(what_is_attached_to_one_half_stays_with_it)
{
    sv_scratch_write("model.selvage",
                     "<selvage version='2'><difference><split number='1' distance='7' shift='20 0 0'><box "
                     "number='2' size='10 10 10'/></split>"
                     "<box size='1 1 2' centred='true'><on-face of='2' normal='0 0 -1'/></box>"
                     "<box size='2 2 2' centred='true'><on-face of='2' normal='0 0 1'><copy of='1' "
                     "index='1'/></on-face></box>"
                     "</difference></selvage>");
    sv_command_succeed("export model.selvage -o case.stl --parts");
    assert_valid_file("case-1.stl", 700 - 1);
    assert_valid_file("case-2.stl", 300 - 4);
}
END_TEST

START_TEST(a_lone_loop_holds_the_parts)
{
    sv_scratch_write("pegs.scad", "module peg(h) { cube([1, 1, h]); cube([2, 1, 1]); } for (h = [2, 3]) "
                                  "translate([5 * h, 0, 0]) peg(h);");
    sv_command_succeed("export pegs.scad -o pegs.stl --parts");
    assert_valid_file("pegs-1-peg.stl", 3);
    assert_valid_file("pegs-2-peg.stl", 4);
}
END_TEST

START_TEST(named_nodes_are_exported_alone_and_in_place)
{
    static const char *const names[] = {"peg.stl", "peg.scad", "peg.csg", "peg.selvage"};
    write_model(
        "<difference translate='10 0 0'><box size='9 9 9'/><box name='Peg' size='1 2 3'/></difference>");
    sv_command_succeed("export model.selvage -o %s --only Peg", names[_i]);
    const SvMass mass = measure_file(names[_i]);
    ck_assert_double_eq_tol(mass.volume, 6, 1e-9);
    ck_assert_double_eq(mass.bounds.min.x, 10);
    assert_says(2, "-o a.stl --only Pig", "no node named “Pig”");
}
END_TEST

START_TEST(a_source_gives_its_own_tree)
{
    write_model("<box size='1 2 3'/>");
    sv_command_succeed("export model.selvage -o box.stl");
    sv_scratch_write("source.scad",
                     "for (x = [n / 3]) translate([x, 0, 0]) #import(\"box.stl\"); %sphere(1 / 0);");
    sv_command_succeed("export source.scad -D n=1 -o tree.csg");
    g_autoptr(GBytes) bytes = sv_scratch_read("tree.csg");
    const char *text = g_bytes_get_data(bytes, NULL);
    ck_assert_msg(g_str_has_prefix(text, "group() {\n\tmultmatrix([[1, 0, 0, 0.3333333333333333], [0, 1,") &&
                      strstr(text, "\n\t\t#import(file = \"box.stl\"") && strstr(text, "\n%sphere("),
                  "%s", text);
    ck_assert_double_eq_tol(measure_file("tree.csg").volume, 6, 1e-9);
}
END_TEST

START_TEST(what_is_empty_or_endless_is_told)
{
    write_model("<intersection><box size='1 1 1'/><box size='1 1 1' translate='1 0 0'/></intersection>");
    assert_says(1, "-o empty.stl", "empty.stl: the result is empty");
    assert_says(1, "-o empty.svg", "empty.svg: the result is empty");
    ck_assert(!exists("empty.stl") && !exists("empty.svg"));
    write_model("<box size='1 1 1'/><half-space/>");
    assert_says(0, "-o endless.stl", "no end");
    assert_says(0, "-o endless.svg --section 1,0,0,0.5", "no end");
}
END_TEST

static const struct {
    const char *model, *arguments;
    double area, width, height;
    guint loops;
} drawings[] = {
    {"<difference>" PLATE "</difference>", "", 592, 30, 20, 2},
    {"<difference>" PLATE "</difference>", "--section 0,0,2,10", 592, 30, 20, 2},
    {"<difference>" PLATE "</difference>", "--section 0,0,1,0", 592, 30, 20, 2},
    {"<difference>" PLATE "</difference><sections><plane normal='0 -1 0' offset='-4'/></sections>", "", 130,
     30, 5, 2},
    {"<difference rotate='45 0 0'>" PLATE "</difference>", "--section 0,-1,1,0", 592, 30, 20, 2},
    {INLAY, "--section 1,0,0,5", 32, 10, 5, 1},
};

START_TEST(a_drawing_is_at_true_scale)
{
    const char *name = _i % 2 ? "outline.svg" : "outline.dxf";
    write_model(drawings[_i / 2].model);
    sv_command_succeed("export model.selvage -o %s %s", name, drawings[_i / 2].arguments);
    g_autofree char *path = sv_test_scratch_path(name);
    g_autoptr(SvRegion) region = sv_drawing_read(path, &SV_DEFAULT_DRAWING_OPTIONS, NULL, NULL, NULL);
    const SvBounds bounds = sv_region_bounds(region);
    ck_assert_uint_eq(region->sizes->len, drawings[_i / 2].loops);
    ck_assert_double_eq_tol(sv_region_area(region), drawings[_i / 2].area, 1e-5);
    ck_assert_double_eq_tol(sv_bounds_size(bounds).x, drawings[_i / 2].width, 1e-6);
    ck_assert_double_eq_tol(sv_bounds_size(bounds).y, drawings[_i / 2].height, 1e-6);

    /* It is no mirror image: a corner of the plate's hole is where it was. */
    bool has_corner = drawings[_i / 2].area != 592;
    for (guint i = 0; i < region->points->len; i++)
        has_corner |= hypot(sv_region_point(region, i).x - bounds.min.x - 1,
                            sv_region_point(region, i).y - bounds.min.y - 3) < 1e-6;
    ck_assert(has_corner);
}
END_TEST

START_TEST(a_solid_needs_a_plane_for_a_drawing)
{
    write_model(INLAY);
    assert_says(1, "-o solid.svg", "solid.svg: the model is not flat");
    assert_says(1, "-o solid.svg --section 0,0,1,9", "the result is empty");
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("model export", &tests);
    tcase_add_loop_test(tests, each_format_holds_a_clean_mesh, 0, G_N_ELEMENTS(mesh_names));
    tcase_add_loop_test(tests, a_far_model_keeps_its_shape_and_if_it_can_its_place, 0,
                        G_N_ELEMENTS(mesh_names));
    tcase_add_test(tests, a_3mf_has_a_closed_part_for_each_colour);
    tcase_add_test(tests, a_glb_has_colours_and_smooth_normals);
    tcase_add_test(tests, parts_get_files_of_their_own);
    tcase_add_test(tests, each_half_of_a_split_is_a_part);
    tcase_add_test(tests, what_is_attached_to_one_half_stays_with_it);
    tcase_add_test(tests, a_lone_loop_holds_the_parts);
    tcase_add_loop_test(tests, named_nodes_are_exported_alone_and_in_place, 0, 4);
    tcase_add_test(tests, a_source_gives_its_own_tree);
    tcase_add_test(tests, what_is_empty_or_endless_is_told);
    tcase_add_loop_test(tests, a_drawing_is_at_true_scale, 0, 2 * G_N_ELEMENTS(drawings));
    tcase_add_test(tests, a_solid_needs_a_plane_for_a_drawing);
    return suite;
}
