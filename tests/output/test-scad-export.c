/* Exported source, as OpenSCAD itself reads it. */
#include "evaluation/evaluation.h"
#include "formats/load.h"
#include "geometry/shapes/primitives.h"
#include "output/scad-export.h"
#include "tests/support/openscad.h"
#include "tests/support/suite.h"

static SvNode *add(SvNode *parent, SvNodeKind kind, SvShape shape, SvVec3 translation)
{
    SvNode *node = sv_node_new(kind);
    node->shape = shape;
    node->placement.translation = translation;
    sv_node_tessellate(node);
    sv_node_append(parent, node);
    return node;
}

static SvDocument *new_document(SvNode *root)
{
    SvDocument *document = sv_document_new();
    sv_document_set_root(document, root);
    return document;
}

/* Returns the path of the source. */
static char *export(const SvDocument *document, const char *name, guint warning_count)
{
    char *path = sv_test_scratch_path(name);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    const bool written =
        sv_scad_export(document, &(SvSceneParams){.time = INFINITY}, path, NULL, warnings, &error);
    ck_assert_msg(written, "%s", error ? error->message : "");
    ck_assert_uint_eq(warnings->len, warning_count);
    return path;
}

static void assert_exports_its_solid(SvNode *root, const char *name, guint warning_count)
{
    g_autoptr(SvDocument) document = new_document(root);
    g_autofree char *path = export(document, name, warning_count);
    g_autofree char *stl_path = g_strconcat(path, ".exact.stl", NULL);
    ck_assert(sv_test_export_exact(path, stl_path));
    sv_test_assert_same_solid(document, stl_path, 80);
}

START_TEST(every_kind_of_node_gives_the_same_solid)
{
    const SvVec3 origin = sv_vec3(0, 0, 0);
    SvNode *root = sv_node_new(SV_NODE_UNION);
    SvNode *part = add(root, SV_NODE_DIFFERENCE, (SvShape){0}, sv_vec3(1, 2, 3));
    part->placement.rotation = sv_vec3(10, 20, 30);
    part->placement.scale = sv_vec3(1, -1.5, 1);
    part->matrix.m[0][1] = 0.2;
    add(part, SV_NODE_SPHERE, (SvShape){.radius = 50, .sides = 4}, origin)->role = SV_ROLE_GHOST;
    add(part, SV_NODE_SPHERE, (SvShape){.radius = 50, .sides = 4}, origin)->hidden = true;
    add(part, SV_NODE_BOX, (SvShape){.size = sv_vec3(30, 20, 10), .centred = true}, origin);
    add(part, SV_NODE_HALF_SPACE, (SvShape){0}, sv_vec3(0, 0, -3))->placement.rotation.x = 9;
    SvNode *row = add(part, SV_NODE_LINEAR_ARRAY, (SvShape){.count = 2, .step = sv_vec3(9, 1, 0)}, origin);
    add(row, SV_NODE_PRISM, (SvShape){.radius = 3, .height = 9, .sides = 3}, origin)->role =
        SV_ROLE_HIGHLIGHT;

    SvNode *ring = add(root, SV_NODE_CIRCULAR_ARRAY,
                       (SvShape){.count = 2, .axis = sv_vec3(0, 1, 2), .degrees = 200}, origin);
    add(ring, SV_NODE_CONE, (SvShape){.radius = 5, .second_radius = 1, .height = 9, .sides = 3},
        sv_vec3(30, 0, 0));
    SvNode *pair =
        add(root, SV_NODE_MIRROR, (SvShape){.count = 2, .axis = sv_vec3(1, 0, 1)}, sv_vec3(0, 30, 0));
    add(pair, SV_NODE_SPHERE, (SvShape){.radius = 5, .sides = 4}, sv_vec3(9, 0, 0));
    for (int sides = 3; sides <= 4; sides++)
        add(root, SV_NODE_TORUS,
            (SvShape){.radius = 8, .second_radius = 2, .sides = sides, .second_sides = 3},
            sv_vec3(0, -30, 9 * sides - 30));
    assert_exports_its_solid(root, "kinds.scad", 0);
}
END_TEST

START_TEST(a_leaf_that_crosses_itself_goes_beside_as_a_mesh)
{
    SvNode *root = sv_node_new(SV_NODE_UNION);
    SvNode *leaf = add(root, SV_NODE_MESH, (SvShape){0}, sv_vec3(5, 0, 0));
    g_autoptr(SvMesh) bar = sv_mesh_new_box(sv_vec3(6, 6, 20), true);
    leaf->mesh = sv_mesh_new_box(sv_vec3(14, 12, 10), true);
    sv_mesh_append(leaf->mesh, bar);
    leaf->rule = _i ? SV_RULE_PARITY : SV_RULE_NONZERO;
    /* A second operand takes the mesh through the exact kernel, which parity's touching parts would upset. */
    add(root, SV_NODE_BOX, (SvShape){.size = sv_vec3(3, 3, 3)}, sv_vec3(20, 0, 0));
    assert_exports_its_solid(root, "a \"cross\".scad", 1);
    g_autofree char *beside = sv_test_scratch_path("a \"cross\"-mesh1.stl");
    ck_assert(g_file_test(beside, G_FILE_TEST_IS_REGULAR));
}
END_TEST

START_TEST(names_stay_comments_and_inner_colours_survive)
{
    SvNode *root = sv_node_new(SV_NODE_UNION);
    root->has_colour = true;
    root->colour = (SvColour){1, 0, 0, 1};
    for (int i = 0; i < 2; i++) {
        SvNode *box = add(root, SV_NODE_BOX, (SvShape){.size = sv_vec3(1, 1, 1)}, sv_vec3(2 * i, 0, 0));
        box->name = g_strdup("*/ \\\nsphere(9);\rsphere(8); /* include <x> \xff \\");
        box->has_colour = i == 1;
        box->colour = (SvColour){0, 0, 1, 1};
    }
    g_autoptr(SvDocument) document = new_document(root);
    g_autofree char *path = export(document, "names.scad", 0);
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    g_autoptr(SvDocument) read = sv_load(path, NULL, report, NULL);
    ck_assert(read && report->warnings->len == 0);
    g_autoptr(SvScene) scene = sv_scene_new(read, NULL);
    ck_assert_uint_eq(scene->leaf_count, 2);
    ck_assert(scene->leaves[0].colour.red == 1 && scene->leaves[1].colour.blue == 1);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("scad-export", &tests);
    tcase_add_test(tests, every_kind_of_node_gives_the_same_solid);
    tcase_add_loop_test(tests, a_leaf_that_crosses_itself_goes_beside_as_a_mesh, 0, 2);
    tcase_add_test(tests, names_stay_comments_and_inner_colours_survive);
    return suite;
}
