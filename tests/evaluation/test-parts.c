/* Rounded solids, shells, holes, splits and grids, held to formulas, to distances and to OpenSCAD. */
#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "formats/document/examples.h"
#include "model/edit.h"
#include "model/features.h"
#include "model/parameters/table.h"
#include "model/tree.h"
#include "output/scad-export.h"
#include "scene/ray.h"
#include "tests/support/meshes.h"
#include "tests/support/openscad.h"
#include "tests/support/parts.h"
#include "tests/support/random-tree.h"
#include "tests/support/suite.h"

#define FIXTURE "tests/formats/version-2/parts.selvage"

/* The areas of regular polygons of radius 1, and the volume of the ball that is made of the first. */
#define DISC_32 3.121445152258052
#define DISC_48 3.132628613281238
#define BALL_32 (DISC_32 * 4 / 3 * 0.9903926402016153)

#define ROUNDED(a, b, c, r)                                                                                  \
    ((a) * (b) * (c) + 2 * (r) * ((a) * (b) + (b) * (c) + (c) * (a)) +                                       \
     DISC_32 * (r) * (r) * ((a) + (b) + (c)) + BALL_32 * (r) * (r) * (r))
#define FRUSTUM(disc, r, s, h) ((disc) * (h) * ((r) * (r) + (r) * (s) + (s) * (s)) / 3)
#define HEXAGON (1.5 * 1.7320508075688772)

#define L_BLOCK "<difference><box size='40 40 20'/><box size='20 20 20' translate='20 20 0'/></difference>"
#define L_CAVITY (36 * 36 - 400 + 4 - DISC_32)
#define WALLS(holes) "<difference><shell thickness='2'><box size='30 30 20'/></shell>" holes "</difference>"
#define WALLS_VOLUME (18000 - 26 * 26 * 16)
#define M3_AREA (DISC_48 * 1.7 * 1.7)
#define DRILLED(hole) "<difference><box size='20 20 8' translate='-10 -10 -8'/><hole " hole "/></difference>"

static SvDocument *try_parse(int version, const char *nodes, GError **error)
{
    g_autofree char *text = g_strdup_printf("<selvage version='%d'>%s</selvage>", version, nodes);
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return sv_document_parse(bytes, "part.selvage", NULL, NULL, error);
}

static void assert_clean_with_volume(const SvDocument *document, double volume)
{
    g_autofree char *notes = sv_test_part_notes(document);
    ck_assert_str_eq(notes, "");
    ck_assert_double_eq_tol(sv_test_part_volume(document), volume, 4e-6 * volume);
}

static char *export_source(const SvDocument *document)
{
    char *path = sv_test_scratch_path("exported.scad");
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    ck_assert(sv_scad_export(document, &(SvSceneParams){.time = INFINITY}, path, NULL, warnings, NULL));
    return path;
}

static const struct {
    const char *nodes;
    double volume;
} parts[] = {
    {"<box size='30 20 10' rounding='3'/>", ROUNDED(24, 14, 4, 3)},
    {"<box size='30 20 10' rounding='99' centred='true'/>", ROUNDED(20, 10, 0, 5)},
    {"<box size='10 10 10' rounding='5'/>", ROUNDED(0, 0, 0, 5)},
    {"<box size='30 10 20' rounding='5'/>", ROUNDED(20, 0, 10, 5)},
    {"<box size='30 20 10' rounding='3' rounded-edges='upright'/>", (600 - 9 * (4 - DISC_32)) * 10},
    {"<box size='30 20 10' rounding='3' rounded-edges='upright-and-bottom'/>", ROUNDED(24, 14, 14, 3) / 2},
    {"<box size='30 20 10' rounding='3' rounded-edges='upright' corners='chamfered'/>", (600 - 18) * 10},
    {"<box size='30 20 10' rounding='2' corners='chamfered'/>",
     26 * 16 * 6 + 4 * (416 + 96 + 156) + 8 * 48 + 32.0 / 3},
    {"<box size='10 10 5' rounding='5' rounded-edges='top' corners='chamfered'/>", 500.0 / 3},
    {"<cylinder radius='5' height='10' rounding='1' corners='chamfered' rounded-edges='top' sides='4'/>",
     2 * 25 * 9 + FRUSTUM(2, 5, 5 - G_SQRT2, 1)},
    {"<cylinder radius='5' height='20' rounding='9' rounding-sides='4' sides='4' centred='true'/>",
     50 * (20 - 10 / G_SQRT2) + 2 * FRUSTUM(2, 5, 0, 5 / G_SQRT2)},
    {"<prism radius='10' height='4' rounding='2' rounded-edges='upright' corners='chamfered'/>",
     (100 - 4) * HEXAGON * 4},
    {"<prism radius='10' height='4' rounding='3' rounded-edges='upright' rounding-sides='48'/>",
     (100 * HEXAGON - 9 * (HEXAGON * 4 / 3 - DISC_48)) * 4},

    {"<shell thickness='2'><box size='30 20 10'/></shell>", 6000 - 26 * 16 * 6},
    {"<shell thickness='2' open='top'><box size='30 20 10' rotate='10 20 30'/></shell>", 6000 - 26 * 16 * 8},
    {"<shell thickness='2' open='front-and-back'><box size='30 3 10'/></shell>", (300 - 26 * 6) * 3},
    {"<shell thickness='2' open='top'><box size='30 20 10' rounding='1'/></shell>",
     ROUNDED(28, 18, 8, 1) - 26 * 16 * 8},
    {"<shell thickness='2' open='top'><box size='30 20 10' rounding='1' rounded-edges='upright'/></shell>",
     (600 - 4 + DISC_32) * 10 - 26 * 16 * 8},
    {"<shell thickness='2'><box size='20 20 10'/><box size='20 20 10' translate='10 0 0'/></shell>",
     6000 - 26 * 16 * 6},
    /* The ball that just fits in this pyramid has a radius of 3, and is far from the middle of its bounds. */
    {"<shell thickness='2.7'><cone radius='8.48528137423857' height='8' sides='4'/></shell>", 384 * 0.999},
    {"<shell thickness='2'>" L_BLOCK "</shell>", 24000 - L_CAVITY * 16},
    {"<shell thickness='2' open='top'>" L_BLOCK "</shell>", 24000 - L_CAVITY * 18},
    {"<hull><shell thickness='2'><box size='30 20 10'/></shell></hull>", 6000},

    {DRILLED("size='M3' depth='5'"), 3200 - DISC_48 * 1.7 * 1.7 * 5},
    {DRILLED("size='M5' fit='tap-drill' allowance='0.2' depth='8'"), 3200 - DISC_48 * 2.2 * 2.2 * 8},
    {DRILLED("size='M4' style='counterbored' fit='close' depth='9'"),
     3200 - DISC_48 *(16 * 4.4 + 2.15 * 2.15 * 3.6)},
    {DRILLED("size='M6' style='counterbored' depth='2'"), 3200 - DISC_48 * 5.5 * 5.5 * 2},
    {DRILLED("size='M5' style='countersunk' depth='8'"),
     3200 - FRUSTUM(DISC_48, 5.6, 2.75, 2.85) - DISC_48 * 2.75 * 2.75 * 5.15},
    {DRILLED("size='M5' style='countersunk' depth='1'"), 3200 - FRUSTUM(DISC_48, 5.6, 4.6, 1)},

    {WALLS("<hole size='M3' extent='through' translate='15 15 20'/>"), WALLS_VOLUME - M3_AREA * 2},
    {WALLS("<hole size='M3' extent='through-all' translate='15 15 20'/>"), WALLS_VOLUME - M3_AREA * 4},
    {WALLS("<linear-array step='5 0 0'><hole size='M3' extent='through' depth='1' translate='9 0 9' "
           "rotate='90 0 0' "
           "scale='1 1 3'/></linear-array>"),
     WALLS_VOLUME - 3 * M3_AREA * 2},
    {WALLS("<hole size='M3' extent='through' translate='15 15 21' rotate='0 30 0'/>"),
     WALLS_VOLUME - M3_AREA * 2 / 0.8660254037844386},
    /* Nearly half of this one runs down a side wall, and still it leaves the floor alone. */
    {WALLS("<hole size='M3' extent='through' translate='2.1 15 20'/>"), WALLS_VOLUME - M3_AREA * 2},

    {"<split distance='4' shift='0 0 1'><box size='10 10 10'/></split>", 1000},
    {"<split distance='4' keep='upper' turn='180 0 0'><box size='10 10 10'/></split>", 600},
    {"<split normal='1 1 1' distance='3.4641016151377544' keep='lower'><box size='10 10 10'/></split>", 36},
    {"<split distance='4' shift='0 0 -3'><box size='10 10 10'/></split>", 700},
    {"<hull><split distance='4' shift='0 0 5'><box size='10 10 10'/></split></hull>", 1500},
    {"<grid-array columns='3' column-step='1 0 0' rows='2' row-step='0 5 0'><box size='2 2 2'/></grid-array>",
     32},
};

START_TEST(a_part_is_clean_and_has_its_volume)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(parts[_i].nodes);
    assert_clean_with_volume(document, parts[_i].volume);
}
END_TEST

START_TEST(its_exported_source_has_the_same_volume)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(parts[_i].nodes);
    g_autofree char *path = export_source(document);
    g_autoptr(SvDocument) again = sv_test_load(path);
    assert_clean_with_volume(again, parts[_i].volume);
}
END_TEST

START_TEST(openscad_makes_the_same_solids)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(
        "<split normal='0 1 4' distance='9' shift='0 -30 0' turn='0 0 10'><difference>"
        "<shell thickness='2' open='top'><box size='30 20 10' rounding='4' rounded-edges='upright' "
        "rounding-sides='8'/></shell>"
        "<hole size='M2' style='countersunk' depth='2' translate='9 9 2'/></difference></split>"
        "<grid-array column-step='15 0 0' row-step='0 0 15' translate='40 0 0'>"
        "<prism radius='6' height='8' rounding='2' rounding-sides='12'/></grid-array>");
    g_autofree char *path = export_source(document), *stl_path = sv_test_scratch_path("all.stl");
    ck_assert(sv_test_export_exact(path, stl_path));
    sv_test_assert_same_solid(document, stl_path, 80);
}
END_TEST

START_TEST(a_rounded_mesh_is_closed_and_fills_the_sharp_ones_bounds)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvNode) node = sv_node_new(_i % 2 ? SV_NODE_BOX : SV_NODE_PRISM);
    for (int axis = 0; axis < 3; axis++)
        node->shape.size.at[axis] = g_rand_int_range(random, 1, 5);
    node->shape.radius = node->shape.size.x;
    node->shape.height = node->shape.size.z;
    node->shape.sides = g_rand_int_range(random, 3, 9);
    sv_node_tessellate(node);
    const SvBounds sharp = sv_mesh_bounds(node->mesh);
    node->shape.rounding.size = g_rand_int_range(random, 1, 6) / 2.0;
    node->shape.rounding.edges = _i % 7;
    node->shape.rounding.profile = g_rand_boolean(random);
    sv_node_tessellate(node);
    ck_assert_uint_eq(sv_test_open_edges(node->mesh), 0);
    for (size_t i = 0; i < node->mesh->triangle_count; i++)
        ck_assert_double_gt(sv_vec3_length(sv_mesh_triangle_normal(node->mesh, i)), 1e-9);
    const SvBounds rounded = sv_mesh_bounds(node->mesh);
    for (int axis = node->kind == SV_NODE_BOX ? 0 : 2; axis < 3; axis++)
        ck_assert_double_eq_tol(sv_bounds_size(rounded).at[axis], sv_bounds_size(sharp).at[axis], 1e-12);
}
END_TEST

static double distance_to_segment(SvVec3 point, SvVec3 a, SvVec3 b)
{
    const SvVec3 span = sv_vec3_sub(b, a);
    const double along = sv_vec3_dot(sv_vec3_sub(point, a), span) / sv_vec3_dot(span, span);
    return sv_vec3_distance(point, sv_vec3_add_scaled(a, span, CLAMP(along, 0, 1)));
}

static double distance_to_surface(const SvMesh *mesh, SvVec3 point)
{
    double least = INFINITY;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        SvVec3 corners[3];
        sv_triangle_gather(mesh->triangles[i], mesh->vertices, corners);
        const SvVec3 normal = sv_vec3_unit(sv_mesh_triangle_normal(mesh, i));
        bool is_over = true;
        for (int j = 0; j < 3; j++) {
            const SvVec3 a = corners[j], b = corners[(j + 1) % 3];
            least = fmin(least, distance_to_segment(point, a, b));
            is_over &= sv_vec3_dot(sv_vec3_cross(sv_vec3_sub(b, a), sv_vec3_sub(point, a)), normal) > 0;
        }
        if (is_over)
            least = fmin(least, fabs(sv_vec3_dot(normal, sv_vec3_sub(point, corners[0]))));
    }
    return least;
}

static SvDocument *new_pitted_block(guint32 seed)
{
    SvDocument *document =
        sv_test_parse_part("<difference><box size='24 24 24' centred='true'/><union/></difference>");
    g_autoptr(SvDocument) pits = sv_random_document(seed % 3, seed);
    SvNode *cutter = document->root->children[0]->children[1];
    sv_node_append(cutter, sv_node_ref(pits->root));
    return document;
}

/* Arcs have 32 sides, so the wall may be thinner by a hundredth. */
START_TEST(a_wall_is_what_lies_near_the_surface)
{
    const double thickness = 1 + _i % 2;
    g_autoptr(SvDocument) document = new_pitted_block(_i);
    g_autoptr(SvMesh) whole = sv_test_export_part(document);
    const SvNodeId shell = sv_edit_wrap(document, &document->root->children[0]->id, 1, SV_NODE_SHELL, 0);
    sv_edit_node(document, shell)->shape.shell.thickness = thickness;
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    int inner_faces = 0;
    for (int i = 0; i < 150; i++) {
        SvRay ray;
        for (int axis = 0; axis < 3; axis++) {
            ray.origin.at[axis] = g_rand_double_range(random, -10, 10);
            ray.direction.at[axis] = g_rand_double_range(random, -1, 1);
        }
        ray.direction = sv_vec3_unit(ray.direction);
        size_t count;
        const SvBoundary *boundaries = sv_caster_boundaries(caster, &ray, &count);
        for (size_t j = 0; j < count; j++) {
            const double depth = distance_to_surface(whole, boundaries[j].point) / thickness;
            ck_assert_msg(depth < 1e-4 || (depth > 0.985 && depth < 1 + 1e-4), "a face is %g deep", depth);
            inner_faces += depth > 0.5;
        }
        const bool is_in_wall = sv_test_winding_number(whole, ray.origin) > 0.5 &&
                                distance_to_surface(whole, ray.origin) < 0.985 * thickness;
        ck_assert(!is_in_wall || sv_caster_contains(caster, ray.origin));
    }
    ck_assert_int_gt(inner_faces, 20);
    if (_i < 3)
        ck_assert_double_lt(sv_test_part_volume(document), sv_mesh_volume(whole));
}
END_TEST

START_TEST(halves_and_walls_have_the_colour_of_their_solid)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(
        "<split distance='5' shift='0 0 5'><shell thickness='2'><union colour='#ff0000'>" L_BLOCK
        "</union></shell></split>");
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    size_t count;
    const SvBoundary *boundaries =
        sv_caster_boundaries(caster, &(SvRay){sv_vec3(1, 9, 0), sv_vec3(0, 0, 1)}, &count);
    ck_assert_uint_eq(count, 4);
    for (size_t i = 0; i < count; i++)
        ck_assert_double_eq(scene->leaves[boundaries[i].material].colour.green, 0);
}
END_TEST

START_TEST(a_convex_shell_is_two_leaves)
{
    g_autoptr(SvDocument) document =
        sv_test_parse_part("<shell thickness='2'><box size='80 50 30' rounding='5'/></shell>");
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    ck_assert_uint_eq(scene->leaf_count, 2);
    ck_assert(sv_vec3_equal(sv_bounds_size(scene->leaves[1].surface->bounds), sv_vec3(76, 46, 26)));
}
END_TEST

static const struct {
    const char *nodes, *note;
    bool is_fault;
} flaws[] = {
    {"<shell thickness='5'><box size='30 20 10'/></shell>", "nothing is hollow", false},
    {"<shell thickness='1' open='top'><cone radius='5' height='20'/></shell>", "left open", false},
    {"<shell thickness='2' open='top'><cone radius='20' top-radius='0.5' height='20'/></shell>", "left open",
     false},
    {"<shell thickness='-1'><box size='30 20 10'/></shell>", "thicker than 0", true},
};

START_TEST(a_shell_that_cannot_be_as_asked_says_so)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(flaws[_i].nodes);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    ck_assert_uint_eq(scene->note_count, 1);
    ck_assert_msg(strstr(scene->notes[0].text, flaws[_i].note), "%s", scene->notes[0].text);
    ck_assert(scene->notes[0].is_fault == flaws[_i].is_fault);
}
END_TEST

/* ISO 68-1: of each pitch P, 1/8 is at the major radius, and 1/4 at 5/8 of 0.866 P within it. */
START_TEST(a_thread_has_the_iso_profile_and_is_right_handed)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(DRILLED("size='M8' style='threaded' depth='7.3'"));
    const double pitch = 1.25, major = 4, minor = 6.647 / 2;
    const double mean_square = major * major / 8 + minor * minor / 4 + FRUSTUM(1, major, minor, 5.0 / 8);
    ck_assert_double_eq_tol(3200 - sv_test_part_volume(document), DISC_48 * mean_square * 7.3, 0.15);

    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    for (int degrees = 0; degrees < 720; degrees += 30) {
        const SvVec3 outward = sv_vec3(sv_cos_degrees(degrees), sv_sin_degrees(degrees), 0);
        const double crest = -pitch * (4 + 1.0 / 16) + pitch * degrees / 360;
        SvBoundary boundary;
        ck_assert(sv_caster_pick(caster, &(SvRay){sv_vec3(0, 0, crest), outward}, &boundary));
        ck_assert_double_eq_tol(boundary.distance, major, 1e-3);
        ck_assert(sv_caster_pick(caster, &(SvRay){sv_vec3(0, 0, crest - pitch / 2), outward}, &boundary));
        ck_assert_double_eq_tol(boundary.distance, minor, 1e-3);
    }
}
END_TEST

START_TEST(only_a_rounded_solid_needs_version_2)
{
    g_autoptr(SvDocument) sharp = sv_test_parse_part(
        "<box size='1 1 1' rounding='0' corners='round'/><cylinder radius='1' height='1'/>");
    g_autoptr(GBytes) old = sv_document_serialise(sharp, NULL);
    ck_assert(
        g_strstr_len(g_bytes_get_data(old, NULL), (gssize)g_bytes_get_size(old), "<selvage version=\"1\""));
    ck_assert(!g_strstr_len(g_bytes_get_data(old, NULL), (gssize)g_bytes_get_size(old), "round"));

    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(try_parse(1, "<box size='1 1 1' rounding='0.1'/>", &error));
    ck_assert_msg(strstr(error->message, "version"), "%s", error->message);
}
END_TEST

static const char *const refused[] = {
    "<hole size='M7'/>",
    "<hole size='M3' style='threaded' depth='1e9'/>",
    "<box size='1 1 1' rounding='0.1' rounding-sides='100000'/>",
    "<cylinder radius='1' height='1' rounding='0.1' rounded-edges='upright'/>",
    "<split normal='0 0 0'><box size='1 1 1'/></split>",
    "<grid-array columns='9000' rows='9000' column-step='1 0 0' row-step='0 1 0'><union/></grid-array>",
};

START_TEST(nonsense_is_refused)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(try_parse(2, refused[_i], &error));
    ck_assert_msg(g_str_has_prefix(error->message, "part.selvage:1"), "%s", error->message);
}
END_TEST

START_TEST(a_feature_reaches_every_copy_and_stays_out_of_a_shell)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(
        "<linear-array count='2' step='50 0 0' rotate='0 30 0'><shell thickness='2' translate='1 2 3'>"
        "<box size='10 10 10' rotate='90 0 0'/></shell></linear-array>");
    const SvNodeId box = document->root->children[0]->children[0]->children[0]->id;
    SvNode *port = sv_test_box(sv_vec3(4, 4, 7), sv_vec3(2, 2, 4));
    const SvNodeId id = port->id;
    sv_edit_add_feature(document, box, port, SV_FEATURE_CUTS, 0);
    ck_assert(sv_tree_feature_effect(document->root, id) == SV_FEATURE_CUTS);
    assert_clean_with_volume(document, 2 * (1000 - 216 - 8));

    ck_assert(sv_edit_set_feature(document, id, box, SV_FEATURE_ADDS, 0));
    ck_assert_uint_eq(document->root->children[0]->child_count, 2);
    ck_assert(document->root->children[0]->children[0]->kind == SV_NODE_SHELL);
    assert_clean_with_volume(document, 2 * (1000 - 216 + 8));
    ck_assert(!sv_edit_set_feature(document, box, box, SV_FEATURE_CUTS, 0));
}
END_TEST

static const char *const examples[] = {"enclosure", "bracket", "pulley"};

START_TEST(an_example_is_sound_at_both_ends_of_each_parameter)
{
    g_autoptr(SvDocument) document = sv_example_load(examples[_i], NULL);
    const double volume = sv_test_part_volume(document);
    for (size_t i = 0; i < 2 * sv_parameter_count(document->parameters); i++) {
        const SvDocumentParameter *parameter = sv_parameter_at(document->parameters, i / 2);
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_dtostr(number, sizeof number, i % 2 ? parameter->maximum : parameter->minimum);
        g_autofree char *definition = g_strconcat(parameter->name, "=", number, NULL);
        g_autoptr(SvDocument) changed = sv_document_copy(document);
        ck_assert(sv_parameter_table_define(sv_edit_parameters(changed), definition, NULL));
        g_autofree char *notes = sv_test_part_notes(changed);
        ck_assert_msg(!*notes, "with %s: %s", definition, notes);
        ck_assert_msg(fabs(sv_test_part_volume(changed) - volume) > 1, "%s changes nothing", definition);
    }
}
END_TEST

START_TEST(the_fixture_keeps_its_solid)
{
    g_autofree char *path = sv_test_source_path(FIXTURE), *saved = NULL;
    g_autoptr(SvDocument) document = sv_test_load(path);
    assert_clean_with_volume(document, 15568.3);
    g_autoptr(GBytes) text = sv_document_serialise(document, NULL);
    size_t length;
    ck_assert(g_file_get_contents(path, &saved, &length, NULL));
    ck_assert_uint_eq(g_bytes_get_size(text), length);
    ck_assert_mem_eq(g_bytes_get_data(text, NULL), saved, length);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("parts", &tests);
    tcase_add_loop_test(tests, a_part_is_clean_and_has_its_volume, 0, G_N_ELEMENTS(parts));
    tcase_add_loop_test(tests, its_exported_source_has_the_same_volume, 0, G_N_ELEMENTS(parts));
    tcase_add_test(tests, openscad_makes_the_same_solids);
    tcase_add_loop_test(tests, a_rounded_mesh_is_closed_and_fills_the_sharp_ones_bounds, 0, 84);
    tcase_add_loop_test(tests, a_wall_is_what_lies_near_the_surface, 0, 9);
    tcase_add_test(tests, halves_and_walls_have_the_colour_of_their_solid);
    tcase_add_test(tests, a_convex_shell_is_two_leaves);
    tcase_add_loop_test(tests, a_shell_that_cannot_be_as_asked_says_so, 0, G_N_ELEMENTS(flaws));
    tcase_add_test(tests, a_thread_has_the_iso_profile_and_is_right_handed);
    tcase_add_test(tests, only_a_rounded_solid_needs_version_2);
    tcase_add_loop_test(tests, nonsense_is_refused, 0, G_N_ELEMENTS(refused));
    tcase_add_test(tests, a_feature_reaches_every_copy_and_stays_out_of_a_shell);
    tcase_add_loop_test(tests, an_example_is_sound_at_both_ends_of_each_parameter, 0, G_N_ELEMENTS(examples));
    tcase_add_test(tests, the_fixture_keeps_its_solid);
    return suite;
}
