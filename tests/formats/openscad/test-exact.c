/* Models against the meshes that OpenSCAD itself makes of them. With SELVAGE_EXACT_MESHES naming a folder to
 * keep those meshes in, it tries every example of the openscad package, as `make check-examples` does. */
#include "tests/support/openscad.h"
#include "tests/support/suite.h"

/* Each is one shape, or a cheap boolean, so that the exact kernel is quick. */
static const char *const models[] = {
    /* Faces that are not flat, of four corners and of five. */
    "polyhedron([[0, 0, 0], [0, 9, 0], [9, 9, 0], [9, 0, 0], [3, -1, 9], [-1, 6, 6], [7, 11, 10], [11, 2, "
    "5]],"
    "  [[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7], [3, 2, 1, 0], [4, 5, 6, 7]]);"
    "polyhedron([[20, 0, 8], [19, 6, 10], [24, 9, 8], [31, 5, 11], [27, -1, 9], [24, 4, -5]],"
    "  [[0, 1, 2, 3, 4], [1, 0, 5], [2, 1, 5], [3, 2, 5], [4, 3, 5], [0, 4, 5]]);",
    "linear_extrude(2) { minkowski() { circle(3); circle(0); } translate([9, 0]) minkowski() { circle(0); "
    "circle(3); }"
    "  translate([9, 9]) minkowski() { circle(1); circle(0); square(2); } translate([-5, -5]) square(1); }",
    "minkowski() { difference() { cube(8); translate([3, 3, 3]) cube(8); }"
    "  rotate(20) linear_extrude(1) polygon([[0, 0], [3, 0], [1, 1], [0, 3]]); }",
    "sphere(r = 7, $fa = 17, $fs = 0.3);",
    "mirror([1, 2, 0]) rotate(a = 47.3, v = [1, 2, 3]) scale([1 / 3, 2, 1]) cylinder(h = 9, r1 = 5, r2 = 1, "
    "$fn = 7.9);",
    "linear_extrude(20, twist = 200, scale = [0.5, 1.5]) difference() { square(10, center = true); "
    "circle(3); }",
    "linear_extrude(20, twist = -100, scale = 0.3, center = true) translate([2, 0]) square([6, 4]);",
    "linear_extrude(20, scale = [0, 1]) circle(6);",
    "linear_extrude(8, twist = 45, $fn = 40) mirror([1, 0]) polygon([[0, 0], [10, 10], [10, 0], [0, 10]]);",
    "linear_extrude(8) rotate([-60, 0, 0]) rotate([60, 0, 20]) difference() { circle(6); square(9); }",
    "linear_extrude(3) resize([10, 0], auto = true) { minkowski() { square(4); circle(2); } hull() { "
    "circle(1); translate([-9, 0]) circle(1); } }",
    "rotate_extrude(angle = -130, $fn = 17) translate([6, 0]) circle(3);",
    "rotate_extrude($fn = 7) translate([-6, 0]) square(3);",
    "rotate_extrude(angle = 200) intersection() { circle(8); translate([0, -9]) square(18); }",
    "resize([20, 0, 5], auto = [false, true, false]) hull() { sphere(4); translate([9, 1, 3]) cube(2); "
    "%cube(50); }",
    "minkowski() { linear_extrude(4) polygon([[0, 0], [9, 0], [2, 7]]); sphere(2, $fn = 8); }",
    "resize([10, 0, 0], auto = true) difference() { cube([4, 5, 6]); translate([3, -1, -1]) cube(9); }",
    "linear_extrude(2, twist = 10, slices = 2) offset(r = 0.2) text(\"a\\\"B\\\\\", size = 6);",
    "difference() { %sphere(3); cube(8); #translate([4, 4, 4]) cube(9); square(30); }",
};

static const char *const quick_examples[] = {"Basics/LetterBlock.scad", "Old/example003.scad",
                                             "Old/example011.scad", "Old/example013.scad",
                                             "Old/example014.scad"};

START_TEST(a_model_matches_its_exact_mesh)
{
    g_autofree char *name = g_strdup_printf("model%d.scad", _i);
    g_autofree char *path = sv_test_write_model(name, models[_i]);
    g_autofree char *stl_path = g_strconcat(path, ".stl", NULL);
    g_autoptr(SvDocument) document = sv_test_load(path);
    ck_assert(sv_test_export_exact(path, stl_path));
    sv_test_assert_same_solid(document, stl_path, 50);
}
END_TEST

static char *examples_folder(void)
{
    g_autofree char *program = g_find_program_in_path("openscad");
    return g_canonicalize_filename("../../share/openscad/examples", program ? program : "/usr/bin/openscad");
}

static int compare_names(gconstpointer first, gconstpointer second)
{
    return strcmp(*(char *const *)first, *(char *const *)second);
}

static GPtrArray *list_examples(void)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    if (!g_getenv("SELVAGE_EXACT_MESHES")) {
        for (size_t i = 0; i < G_N_ELEMENTS(quick_examples); i++)
            g_ptr_array_add(names, g_strdup(quick_examples[i]));
        return names;
    }
    g_autofree char *root = examples_folder();
    g_autoptr(GDir) topics = g_dir_open(root, 0, NULL);
    for (const char *topic; topics && (topic = g_dir_read_name(topics));) {
        g_autofree char *folder = g_build_filename(root, topic, NULL);
        g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
        for (const char *file; files && (file = g_dir_read_name(files));)
            if (g_str_has_suffix(file, ".scad"))
                g_ptr_array_add(names, g_build_filename(topic, file, NULL));
    }
    g_ptr_array_sort(names, compare_names);
    return names;
}

START_TEST(an_example_opens_and_matches_its_exact_mesh)
{
    g_autoptr(GPtrArray) names = list_examples();
    ck_assert_msg(names->len > 0, "OpenSCAD's examples are not installed");
    g_autofree char *root = examples_folder();
    g_autofree char *path = g_build_filename(root, names->pdata[_i], NULL);
    g_autoptr(SvDocument) document = sv_test_load(path);

    const char *kept = g_getenv("SELVAGE_EXACT_MESHES"), *name = names->pdata[_i];
    g_autofree char *stl_name =
        g_strdelimit(g_strdup_printf("%.*s.stl", (int)(strlen(name) - strlen(".scad")), name), "/", '-');
    g_autofree char *stl_path =
        kept ? g_build_filename(kept, stl_name, NULL) : sv_test_scratch_path(stl_name);
    if (g_file_test(stl_path, G_FILE_TEST_EXISTS) || sv_test_export_exact(path, stl_path))
        sv_test_assert_same_solid(document, stl_path, kept ? 480 : 50);
    else
        ck_assert_msg(kept, "%s should be solid", name);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("exact", &tests);
    g_autoptr(GPtrArray) examples = list_examples();
    tcase_add_loop_test(tests, a_model_matches_its_exact_mesh, 0, G_N_ELEMENTS(models));
    tcase_add_loop_test(tests, an_example_opens_and_matches_its_exact_mesh, 0, MAX(1, (int)examples->len));
    return suite;
}
