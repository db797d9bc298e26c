/* The .csg reader by itself: nothing here starts OpenSCAD. */
#include "base/error.h"
#include "evaluation/evaluation.h"
#include "formats/csg/csg-file.h"
#include "scene/ray.h"
#include "tests/support/meshes.h"
#include "tests/support/suite.h"

#define MOVE(x, y, z) "multmatrix([[1, 0, 0, " #x "], [0, 1, 0, " #y "], [0, 0, 1, " #z "], [0, 0, 0, 1]])"
#define TURN_30 "multmatrix([[0.866025, -0.5, 0, 0], [0.5, 0.866025, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])"
#define TURN_SEVENTH                                                                                         \
    "multmatrix([[0.62349, -0.781831, 0, 0], [0.781831, 0.62349, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])"
#define FLATTEN "multmatrix([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 0], [0, 0, 0, 1]])"
#define CUBE(x, y, z) "cube(size = [" #x ", " #y ", " #z "], center = false);"
#define SQUARE(x, y) "square(size = [" #x ", " #y "], center = false);"

static SvNode *try_read(const char *text, SvLoadReport *report, GError **error)
{
    return sv_csg_read(text, &(SvCsgSource){.path = "part.csg", .sealed = true, .report = report}, error);
}

static SvNode *read_tree(const char *text)
{
    g_autoptr(GError) error = NULL;
    SvNode *root = try_read(text, NULL, &error);
    ck_assert_msg(root, "%s", error ? error->message : "");
    ck_assert_int_eq(root->kind, SV_NODE_UNION);
    return root;
}

/* Takes over `root`. */
static SvScene *new_scene(SvNode *root)
{
    g_autoptr(SvDocument) document = sv_document_new();
    sv_document_set_root(document, root);
    return sv_scene_new(document, NULL);
}

/* The model's only leaf. */
static SvMesh *new_only_mesh(const char *text)
{
    g_autoptr(SvScene) scene = new_scene(read_tree(text));
    ck_assert_uint_eq(scene->leaf_count, 1);
    const SvSurface *surface = scene->leaves[0].surface;
    SvMesh *mesh = sv_mesh_copy(&(SvMesh){.vertices = surface->vertices,
                                          .triangles = surface->triangles,
                                          .vertex_count = surface->vertex_count,
                                          .triangle_count = surface->triangle_count});
    sv_mesh_transform(mesh, &scene->leaves[0].to_world);
    return mesh;
}

/* The length of the line through `point` that is inside the model, and in how many stretches. */
static double length_inside(const char *text, SvVec3 point, SvVec3 direction, size_t *stretches)
{
    g_autoptr(SvScene) scene = new_scene(read_tree(text));
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    size_t count;
    const SvBoundary *boundaries =
        sv_caster_boundaries(caster, &(SvRay){point, sv_vec3_unit(direction)}, &count);
    double length = 0;
    for (size_t i = 0; i < count; i += 2)
        length += boundaries[i + 1].distance - boundaries[i].distance;
    *stretches = count / 2;
    return length;
}

static const struct {
    const char *text;
    SvVec3 point, direction;
    size_t stretches;
    double length;
} probes[] = {
    /* Rounding leaves no lid, and no skin... */
    {"difference() {" CUBE(9, 9, 66.6667) MOVE(2, 2, 33.3333) "{" CUBE(5, 5, 33.3333) "}}",
     {{4, 4, 0}},
     {{0, 0, 1}},
     1,
     33.3333},
    {"difference() {" TURN_30 "{" CUBE(100, 10, 10) "}" MOVE(43.3013, 25, 0) "{" TURN_30
                                                                             "{" CUBE(50, 10, 10) "}}}",
     {{69, 40, 5}},
     {{-1, 2, 0}},
     0,
     0},
    {"difference() {" TURN_SEVENTH
     "{" CUBE(100, 10, 10) "}" MOVE(31.1745, 39.0916, 0) "{" TURN_SEVENTH "{" CUBE(50, 10, 10) "}}}",
     {{50, 62, 5}},
     {{-1, 1, 0}},
     0,
     0},
    {"difference() {" CUBE(9, 9, 100) MOVE(2, 2, -0.0001) "{" CUBE(5, 5, 100) "}}",
     {{4, 4, 0}},
     {{0, 0, 1}},
     0,
     0},
    {"difference() { linear_extrude(height = 2) { polygon(points = [[0, 0], [66.6667, 0], [66.6667, 9], [0, "
     "9]]); }" MOVE(33.3333, 2, 0) "{" CUBE(33.3333, 5, 2) "}}",
     {{0, 4, 1}},
     {{1, 0, 0}},
     1,
     33.3333},
    {"rotate_extrude(angle = 360, $fn = 4) { difference() {" SQUARE(9, 66.6667)
         MOVE(0, 33.3333, 0) "{" SQUARE(5, 33.3333) "}}}",
     {{1, 2, 0}},
     {{0, 0, 1}},
     1,
     33.3333},
    /* ...while a floor that was meant stays, however large the part and however it is turned. */
    {"difference() {" CUBE(900, 600, 1200.5) MOVE(520, 170, 0.001) "{" CUBE(260, 260, 2000) "}}",
     {{600, 200, 0}},
     {{0, 0, 1}},
     1,
     0.001},
    {"difference() {" TURN_30 "{" CUBE(900, 600, 40) "}" TURN_30
                                                     "{" MOVE(0, 0.001, 0) "{" CUBE(900, 600, 40) "}}}",
     {{433.013, 250, 20}},
     {{-0.5, 0.866025, 0}},
     1,
     0.001},
    /* A flattened operand of a sum. */
    {"minkowski() {" CUBE(1, 1, 1) FLATTEN "{" CUBE(2, 3, 4) "}}", {{0, 3.5, 0.5}}, {{1, 0, 0}}, 1, 3},
    /* Empty children and ghosts. */
    {"difference() { group();" CUBE(2, 2, 2) "}", {{1, 1, 0}}, {{0, 0, 1}}, 0, 0},
    {"difference() {" CUBE(2, 2, 2) "group(); }", {{1, 1, 0}}, {{0, 0, 1}}, 1, 2},
    {"intersection() {" CUBE(2, 2, 2) CUBE(2, 0, 2) "}", {{1, 1, 0}}, {{0, 0, 1}}, 0, 0},
    {"difference() { %" CUBE(9, 9, 9) CUBE(2, 2, 3) "#" CUBE(2, 2, 1) "}", {{1, 1, 0}}, {{0, 0, 1}}, 1, 2},
    {"intersection() {" CUBE(2, 2, 2) "group() { %" CUBE(9, 9, 9) "}}", {{1, 1, 0}}, {{0, 0, 1}}, 0, 0},
    /* The first child that has a dimension decides, and flat models are slabs. */
    {"intersection() {" CUBE(2, 2, 2) SQUARE(2, 2) "}", {{1, 1, 0}}, {{0, 0, 1}}, 0, 0},
    {"group();" SQUARE(2, 2) CUBE(9, 9, 9), {{1, 1, 0}}, {{0, 0, 1}}, 1, 1},
    {MOVE(0, 0, inf) "{" CUBE(2, 2, 2) "}", {{1, 1, 0}}, {{0, 0, 1}}, 0, 0},
};

START_TEST(a_line_meets_what_the_author_meant)
{
    size_t stretches;
    const double length = length_inside(probes[_i].text, probes[_i].point, probes[_i].direction, &stretches);
    ck_assert_uint_eq(stretches, probes[_i].stretches);
    ck_assert_double_eq_tol(length, probes[_i].length, 1e-5 * probes[_i].length + 1e-9);
}
END_TEST

static const struct {
    const char *text;
    double volume;
} meshes[] = {
    {"polyhedron(points = [[0, 0], [6, 0, 0], [0, 6, 0], [0, 0, 6]], faces = [[0, 1, 2], [0, 3, 1, 1e+6], "
     "[1, 3, 2], [0, 2, 3]]);",
     36},
    {"linear_extrude(height = 2) { polygon(points = [[0, 0], [4, 0], [4, 4], [0, 4], [1, 1], [2, 1], [1, "
     "2]], paths = [[4, 5, 6], [0, 1, 2, 3]]); }",
     31},
    {"linear_extrude(height = 3, scale = [0, 0]) {" SQUARE(2, 5) "}", 10},
    {"rotate_extrude(angle = 360, $fn = 4) {" SQUARE(3, 1) "}", 18},
    {"hull() {" CUBE(1, 1, 1) MOVE(4, 0, 0) "{" CUBE(1, 1, 1) "}}", 5},
    {"minkowski(convexity = 0) {" CUBE(1, 2, 3) CUBE(1, 1, 1) "group(); }", 24},
    {"linear_extrude(height = 1) { minkowski() {" SQUARE(1, 2) "circle($fn = 4, r = 1); }}", 10},
    /* An operand that is flattened still counts. */
    {"hull() {" MOVE(0, 0, 20) "{" CUBE(10, 10, 10) "}" FLATTEN "{" CUBE(10, 10, 10) "}}", 3000},
    {"hull() {" CUBE(1, 1, 1) FLATTEN "{ hull() {" MOVE(-1, 0, 7) "{" CUBE(1, 1, 1) "}}}}", 1.5},
    /* Spellings of newer versions, which also round counts up. */
    {"linear_extrude(height = 3, scale = 0, $fn = 0, $fa = 12, $fs = 2) {" SQUARE(2, 5) "}", 10},
    {"linear_extrude(v = [0.6, 0, 0.8], height = 5, $fn = 0, $fa = 12, $fs = 2) {" SQUARE(2, 5) "}", 40},
    {"rotate_extrude(angle = 180, start = 30, $fn = 3, $fa = 12, $fs = 2) {" SQUARE(3, 1) "}", 9},
    {"linear_extrude(height = 1) { fill() { difference() {" SQUARE(4, 4)
         MOVE(1, 1, 0) "{" SQUARE(1, 1) "}}}}",
     16},
};

START_TEST(a_mesh_is_closed_and_has_its_volume)
{
    g_autoptr(SvMesh) mesh = new_only_mesh(meshes[_i].text);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), meshes[_i].volume, 1e-6);
    ck_assert_uint_eq(sv_test_open_edges(mesh), 0);
}
END_TEST

START_TEST(segments_divide_a_twisted_outline)
{
    g_autoptr(SvMesh) mesh =
        new_only_mesh("linear_extrude(height = 1, twist = 9, slices = 1, segments = 12) {" SQUARE(2, 1) "}");
    ck_assert_uint_eq(mesh->vertex_count, 24);
}
END_TEST

START_TEST(chains_fold_into_round_placements)
{
    g_autoptr(SvNode) root = read_tree("group() {" MOVE(0.1, 0, 0) "{ group() {" MOVE(
        0.2, 0, 5) "{" TURN_30 "{" TURN_30 "{"
                   "multmatrix([[2, 0, 0, 0], [0, -1, 0, 0], [0, 0, 1, 0]]) { union() {" CUBE(1, 2,
                                                                                              3) "}}}}}}}}");
    ck_assert_uint_eq(root->child_count, 1);
    const SvNode *box = root->children[0];
    ck_assert_int_eq(box->kind, SV_NODE_BOX);
    ck_assert(sv_vec3_equal(box->shape.size, sv_vec3(1, 2, 3)));
    ck_assert(sv_vec3_equal(box->placement.translation, sv_vec3(0.3, 0, 5)));
    ck_assert(sv_vec3_equal(box->placement.rotation, sv_vec3(0, 0, 60)));
    ck_assert(sv_vec3_equal(box->placement.scale, sv_vec3(2, -1, 1)));
    ck_assert(sv_affine_is_identity(&box->matrix));
    ck_assert(sv_vec3_equal(box->error, sv_vec3(0, 0, 0)));
}
END_TEST

static void append_rounded_matrix(GString *text, const SvAffine *map)
{
    g_string_append(text, "multmatrix([");
    for (int row = 0; row < 3; row++)
        g_string_append_printf(text, "[%g, %g, %g, %g], ", map->m[row][0], map->m[row][1], map->m[row][2],
                               map->m[row][3]);
    g_string_append(text, "[0, 0, 0, 1]]) {");
}

static SvVec3 random_vector(GRand *random, double low, double high)
{
    SvVec3 v;
    for (int axis = 0; axis < 3; axis++)
        v.at[axis] = g_rand_double_range(random, low, high);
    return v;
}

START_TEST(errors_hold_the_unrounded_corners_closely)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 0; round < 300; round++) {
        g_autoptr(GString) text = g_string_new(NULL);
        SvAffine meant = sv_affine_identity();
        const int depth = 1 + round % 6;
        for (int i = 0; i < depth; i++) {
            const SvPlacement placement = {random_vector(random, -90, 90), random_vector(random, -180, 180),
                                           round % 4 ? sv_vec3(1, 1, 1) : random_vector(random, 0.5, 1.2)};
            const SvAffine map = sv_placement_to_affine(&placement);
            append_rounded_matrix(text, &map);
            meant = sv_affine_multiply(&meant, &map);
        }
        const SvVec3 size = random_vector(random, 1, 90);
        g_string_append_printf(text, "cube(size = [%g, %g, %g]);%.*s", size.x, size.y, size.z, depth,
                               "}}}}}}");
        g_autoptr(SvNode) root = read_tree(text->str);
        const SvNode *box = root->children[0];
        const SvAffine read = sv_node_transform(box, 0);
        const SvVec3 miss =
            sv_vec3_sub(sv_affine_point(&read, box->shape.size), sv_affine_point(&meant, size));
        for (int axis = 0; axis < 3; axis++) {
            ck_assert_double_le(fabs(miss.at[axis]), box->error.at[axis]);
            ck_assert_double_le(box->error.at[axis], 2e-3 * depth);
        }
    }
}
END_TEST

START_TEST(the_outermost_colour_wins)
{
    g_autoptr(SvNode) root =
        read_tree("color([-1, -1, -1, 1]) { color([1, 0, 2, 0.5]) { color([0, 1, 0, 1]) {" CUBE(
            1, 1, 1) "}" CUBE(2, 2, 2) "}}");
    const SvNode *group = root->children[0];
    ck_assert(group->has_colour && !group->children[0]->has_colour);
    ck_assert(group->colour.red == 1 && group->colour.blue == 1 && group->colour.alpha == 0.5);
}
END_TEST

START_TEST(equal_shapes_share_a_mesh)
{
    g_autoptr(SvNode) root = read_tree("sphere($fn = 9, r = 1);" MOVE(
        1, 0, 0) "{ sphere($fn = 9, r = 1); }"
                 "hull() {" CUBE(1, 1, 1) "}" TURN_30 "{ hull() {" CUBE(1, 1, 1) "}}");
    SvNode *const *leaves = root->children;
    g_autoptr(SvScene) scene = new_scene(sv_node_ref(root));
    ck_assert(leaves[0]->mesh == leaves[1]->mesh && scene->leaves[2].surface == scene->leaves[3].surface);
    ck_assert_uint_ne(leaves[0]->id, leaves[1]->id);
    ck_assert_int_eq(leaves[0]->shape.sides, 9);
}
END_TEST

START_TEST(marks_inside_a_hull_show_as_ghosts)
{
    g_autoptr(SvScene) scene = new_scene(read_tree("hull() {" CUBE(1, 1, 1) "#" MOVE(4, 0, 0) "{" CUBE(
        1, 1, 1) "}%" MOVE(9, 0, 0) "{" CUBE(1, 1, 1) "}}"));
    ck_assert_uint_eq(scene->leaf_count, 1);
    ck_assert_double_eq(scene->bounds.max.x, 5);
    ck_assert_uint_eq(scene->ghosts->leaf_count, 2);
    ck_assert(scene->ghosts->bounds.min.x == 4 && scene->ghosts->bounds.max.x == 10);
}
END_TEST

static const struct {
    const char *text, *message;
    SvError code;
} faults[] = {
    {"group() {\n\n translate([1, 0, 0]);\n}", "part.csg:3: “translate” is not", SV_ERROR_INVALID},
    {"group() {\n" CUBE(1, 1, 1), "part.csg:2: the file ends where “}”", SV_ERROR_INVALID},
    {"cube(size = [1 1, 1]);", "part.csg:1: expected “,”", SV_ERROR_INVALID},
    {"\ncube(size = [1, 1]);", "part.csg:2: cube(): “size” is missing", SV_ERROR_INVALID},
    {"multmatrix([[1, 0, 0, 0]]);", "multmatrix(): “m” is missing", SV_ERROR_INVALID},
    {"sphere($fn = 1e+6, r = 1);", "sphere(): the model's shapes would have more than", SV_ERROR_LIMIT},
    {"roof() { text(text = \"a\", b\\\", size = 1, font = \"x\"); }", "part.csg:1: roof(): OpenSCAD",
     SV_ERROR_UNAVAILABLE},
};

START_TEST(a_fault_is_named_with_its_line)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(try_read(faults[_i].text, NULL, &error));
    ck_assert_msg(strstr(error->message, faults[_i].message), "%s", error->message);
    ck_assert(g_error_matches(error, SV_ERROR, faults[_i].code));
}
END_TEST

static const struct {
    const char *text, *message;
} bad_leaves[] = {
    {"polygon(points = [[0, 0], [1, nan], [\"a\"b\", [0 : 1 : 2]]]);",
     "part.csg:3: polygon(): point 1 is not"},
    {"text(text = \"\xe9\", size = 1);", "part.csg:3: text(): the text is not in UTF-8"},
    {"linear_extrude(height = 1, twist = 1, slices = 1e+30) {" SQUARE(1, 1) "}",
     "part.csg:3: linear_extrude(): the model's shapes would have more than"},
};

START_TEST(a_bad_leaf_is_named_and_the_rest_is_shown)
{
    for (int ghost = 0; ghost < 2; ghost++) {
        g_autofree char *text = g_strdup_printf(
            CUBE(1, 1, 1) "\n%s hull() { %s {\n%s}}", ghost ? "%" : "",
            g_str_has_prefix(bad_leaves[_i].text, "linear") ? "group()" : "linear_extrude(height = 1)",
            bad_leaves[_i].text);
        g_autoptr(SvScene) scene = new_scene(read_tree(text));
        ck_assert(scene->leaf_count == 1 && scene->note_count == 1);
        ck_assert_msg(strstr(scene->notes[0].text, bad_leaves[_i].message), "%s", scene->notes[0].text);
        ck_assert(sv_scene_check(scene, NULL) == ghost);
    }
}
END_TEST

START_TEST(what_is_left_out_is_reported)
{
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvScene) scene =
        new_scene(try_read("union() {" CUBE(1, 1, 1) SQUARE(1, 1) "}\nsphere(r = nan);\n"
                                                                  "rotate_extrude() { circle(r = 1); }",
                           report, NULL));
    ck_assert_uint_eq(scene->leaf_count, 1);
    ck_assert_uint_eq(report->warnings->len, 2);
    ck_assert_str_eq(sv_load_report_warning(report, 1)->text, "part.csg:2: sphere(): a number is not finite");
    ck_assert(scene->note_count == 1 &&
              strstr(scene->notes[0].text, "part.csg:3: rotate_extrude(): a profile on both"));
    ck_assert(sv_scene_check(scene, NULL));
}
END_TEST

START_TEST(an_intersection_has_its_coloured_operands_colour)
{
    g_autoptr(SvScene) scene =
        new_scene(read_tree("intersection() { color([0, 0, 1, 1]) {" CUBE(1, 1, 1) "}" CUBE(2, 2, 2) "}"));
    ck_assert(scene->leaves[0].colour.red == 0 && scene->leaves[1].colour.red == 0);
}
END_TEST

START_TEST(leaves_have_a_limit)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i <= SV_MAX_LEAVES; i++)
        g_string_append_len(text, "cube(1);", 8);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(try_read(text->str, NULL, &error));
    ck_assert(g_error_matches(error, SV_ERROR, SV_ERROR_LIMIT));
}
END_TEST

START_TEST(nesting_has_a_limit)
{
    const int depth = SV_MAX_NESTING + _i;
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < depth; i++)
        g_string_append(text, "difference() {" CUBE(1, 1, 1));
    for (int i = 0; i < depth; i++)
        g_string_append_c(text, '}');
    g_autoptr(GError) error = NULL;
    g_autoptr(SvNode) root = try_read(text->str, NULL, &error);
    ck_assert(_i == 0 ? root != NULL : g_error_matches(error, SV_ERROR, SV_ERROR_LIMIT));
}
END_TEST

START_TEST(every_truncation_is_refused)
{
    g_autoptr(GString) whole =
        g_string_new("group() { /* all */ color([1, 0, 0, 1]) { %#sphere(note = \"a\\\"\", r = -inf); }");
    for (size_t i = 0; i < G_N_ELEMENTS(meshes); i++)
        g_string_append(whole, meshes[i].text);
    g_string_append_c(whole, '}');
    g_autoptr(SvNode) root = read_tree(whole->str);
    for (size_t length = 1; length < whole->len; length++) {
        g_autofree char *text = g_strndup(whole->str, length);
        g_autoptr(GError) error = NULL;
        ck_assert_ptr_null(try_read(text, NULL, &error));
        ck_assert(g_str_has_prefix(error->message, "part.csg:1: "));
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("csg", &tests);
    tcase_add_loop_test(tests, a_line_meets_what_the_author_meant, 0, G_N_ELEMENTS(probes));
    tcase_add_loop_test(tests, a_mesh_is_closed_and_has_its_volume, 0, G_N_ELEMENTS(meshes));
    tcase_add_test(tests, segments_divide_a_twisted_outline);
    tcase_add_test(tests, chains_fold_into_round_placements);
    tcase_add_test(tests, errors_hold_the_unrounded_corners_closely);
    tcase_add_test(tests, the_outermost_colour_wins);
    tcase_add_test(tests, equal_shapes_share_a_mesh);
    tcase_add_test(tests, marks_inside_a_hull_show_as_ghosts);
    tcase_add_loop_test(tests, a_fault_is_named_with_its_line, 0, G_N_ELEMENTS(faults));
    tcase_add_loop_test(tests, a_bad_leaf_is_named_and_the_rest_is_shown, 0, G_N_ELEMENTS(bad_leaves));
    tcase_add_test(tests, an_intersection_has_its_coloured_operands_colour);
    tcase_add_test(tests, what_is_left_out_is_reported);
    tcase_add_loop_test(tests, nesting_has_a_limit, 0, 2);
    tcase_add_test(tests, leaves_have_a_limit);
    tcase_add_test(tests, every_truncation_is_refused);
    return suite;
}
