#include "base/error.h"
#include "evaluation/evaluation.h"
#include "geometry/half-edges.h"
#include "scene/solid-mesh.h"
#include "tests/support/random-tree.h"
#include "tests/support/reference.h"
#include "tests/support/suite.h"

static SvSolidMesh *mesh_document(const SvDocument *document, double accuracy)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    SvSolidMesh *solid =
        sv_solid_mesh_new(scene, &(SvSolidMeshParams){accuracy, &document->sections, NULL}, NULL);
    ck_assert_ptr_nonnull(solid);
    g_autofree uint32_t *links = sv_mesh_link_half_edges(solid->mesh);
    ck_assert(sv_mesh_is_manifold(solid->mesh, links));
    return solid;
}

/* Takes over the nodes, and turns their combination off every axis if asked to. */
static SvSolidMesh *mesh_pair(SvNodeKind operation, SvNode *first, SvNode *second, bool turned,
                              double accuracy)
{
    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *group = sv_node_new(operation);
    group->placement.rotation = sv_vec3_scale(sv_vec3(23, -37, 61), turned);
    sv_node_append(group, first);
    sv_node_append(group, second);
    sv_node_append(document->root, group);
    return mesh_document(document, accuracy);
}

static SvNode *plate(void)
{
    return sv_test_box(sv_vec3(0, 0, 0), sv_vec3(30, 20, 5));
}

static SvNode *rod(double radius, int sides, double height, SvVec3 foot)
{
    SvNode *node = sv_node_new(SV_NODE_CYLINDER);
    node->shape = (SvShape){.radius = radius, .sides = sides, .height = height};
    node->placement.translation = foot;
    sv_node_tessellate(node);
    return node;
}

static double polygon_area(double radius, int sides)
{
    return sides * radius * radius * sin(2 * G_PI / sides) / 2;
}

START_TEST(flush_boxes_make_one_box)
{
    SvNode *second = sv_test_box(sv_vec3(30, 0, 0), sv_vec3(7, 20, 5));
    g_autoptr(SvSolidMesh) solid = mesh_pair(SV_NODE_UNION, plate(), second, _i, 1);
    ck_assert_uint_eq(solid->mesh->triangle_count, 12);
    ck_assert_double_eq_tol(sv_mesh_volume(solid->mesh), 37 * 20 * 5, 1e-6);
    ck_assert_double_lt(solid->deviation, 1e-6);
}
END_TEST

START_TEST(a_flush_hole_keeps_its_facets)
{
    g_autoptr(SvSolidMesh) solid =
        mesh_pair(SV_NODE_DIFFERENCE, plate(), rod(6, 12, 5, sv_vec3(12, 10, 0)), _i, 0.7);
    ck_assert_uint_le(solid->mesh->vertex_count, 8 + 2 * 12 + 4); /* a few may stay along straight creases */
    ck_assert_double_lt(solid->deviation, 1e-6);
    ck_assert_uint_eq(solid->mesh->triangle_count, 2 * solid->mesh->vertex_count); /* one handle */
    ck_assert_double_eq_tol(sv_mesh_volume(solid->mesh), 5 * (600 - polygon_area(6, 12)), 1e-6);
}
END_TEST

START_TEST(a_thin_floor_survives_and_is_reported)
{
    SvNode *pocket = sv_test_box(sv_vec3(1, 1, 0.001), sv_vec3(40, 40, 9));
    g_autoptr(SvSolidMesh) solid = mesh_pair(SV_NODE_DIFFERENCE, plate(), pocket, _i, 0.8);
    ck_assert_double_eq_tol(sv_mesh_volume(solid->mesh), 3000 - 29 * 19 * 4.999, 1e-3);
    ck_assert_double_eq_tol(solid->thinnest_wall, 0.001, 1e-9);
}
END_TEST

START_TEST(a_pin_between_the_rays_is_found)
{
    g_autoptr(SvSolidMesh) solid =
        mesh_pair(SV_NODE_UNION, plate(), rod(0.1, 4, 30, sv_vec3(7.7, 7.7, 5)), false, 2);
    ck_assert_double_eq_tol(sv_mesh_volume(solid->mesh), 3000 + 30 * polygon_area(0.1, 4), 1e-6);
}
END_TEST

START_TEST(colours_keep_their_borders)
{
    SvNode *first = plate(), *second = sv_test_box(sv_vec3(21.3, 0, 0), sv_vec3(15, 20, 5));
    first->has_colour = second->has_colour = true;
    first->colour = (SvColour){1, 0, 0, 1};
    second->colour = (SvColour){0, 0, 1, 1};
    g_autoptr(SvSolidMesh) solid = mesh_pair(SV_NODE_UNION, first, second, _i, 1);
    double red = 0, blue = 0;
    for (size_t i = 0; i < solid->mesh->triangle_count; i++) {
        const double area = sv_vec3_length(sv_mesh_triangle_normal(solid->mesh, i)) / 2;
        red += solid->colours[i] == 0xff0000ff ? area : 0;
        blue += solid->colours[i] == 0x0000ffff ? area : 0;
    }
    ck_assert_double_eq_tol(red, 100 + 50 * 21.3, 0.1);
    ck_assert_double_eq_tol(blue, 100 + 50 * 15, 0.1);
    ck_assert_uint_lt(solid->mesh->triangle_count, 60);
}
END_TEST

START_TEST(solids_that_only_touch_have_no_common_part)
{
    g_autoptr(SvSolidMesh) solid =
        mesh_pair(SV_NODE_INTERSECTION, plate(), rod(4, 5, 9, sv_vec3(9, 9, 5)), _i, 1);
    ck_assert_uint_eq(solid->mesh->triangle_count, 0);
}
END_TEST

/* The length of the line that lies in the solid. */
static double chord(const SvReference *reference, SvVec3 origin, SvVec3 direction)
{
    g_autoptr(GArray) changes = sv_reference_cast(reference, origin, direction);
    double length = 0;
    for (unsigned i = 1; i < changes->len; i++) {
        const SvChange *end = &g_array_index(changes, SvChange, i);
        length += end[-1].material ? end->distance - end[-1].distance : 0;
    }
    return length;
}

/* The reference caster looks through the tree and through its mesh, which counts only where it faces outward.
 */
START_TEST(random_trees_match_the_reference)
{
    const guint32 seed = _i / SV_TREE_KIND_COUNT * 3;
    g_autoptr(SvDocument) document = sv_random_document(_i % SV_TREE_KIND_COUNT, seed),
                          rebuilt = sv_document_new();
    g_autoptr(SvSolidMesh) solid = mesh_document(document, 0.6);
    SvNode *leaf = sv_node_new(SV_NODE_MESH);
    leaf->mesh = sv_mesh_ref(solid->mesh);
    leaf->rule = SV_RULE_POSITIVE;
    sv_node_append(rebuilt->root, leaf);

    g_autoptr(SvReference) tree = sv_reference_new(document, 0), mesh = sv_reference_new(rebuilt, 0);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    double total = 0, difference = 0;
    for (int i = 0; i < 200; i++) {
        const SvVec3 origin = sv_vec3(g_rand_double_range(random, -12, 12),
                                      g_rand_double_range(random, -12, 12), -SV_RANDOM_TREE_RADIUS);
        const double expected = chord(tree, origin, sv_vec3(0.01, 0.02, 1));
        total += expected;
        difference += fabs(chord(mesh, origin, sv_vec3(0.01, 0.02, 1)) - expected);
    }
    ck_assert_double_gt(total, 100);
    ck_assert_double_lt(difference, 0.002 * total);
}
END_TEST

static void cancel_past(double fraction, gpointer listener)
{
    if (fraction > GPOINTER_TO_INT(g_object_get_data(listener, "percent")) / 100.0)
        g_cancellable_cancel(listener);
}

START_TEST(every_stage_can_be_cancelled)
{
    g_autoptr(SvDocument) document = sv_document_new();
    sv_node_append(document->root, plate());
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    for (int percent = 0; percent < 100; percent += 15) {
        g_autoptr(GCancellable) cancellable = g_cancellable_new();
        g_autoptr(GError) error = NULL;
        g_object_set_data(G_OBJECT(cancellable), "percent", GINT_TO_POINTER(percent));
        const SvSolidMeshParams params = {1, NULL, &(SvProgress){cancellable, cancel_past, cancellable}};
        ck_assert_ptr_null(sv_solid_mesh_new(scene, &params, &error));
        ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    }

    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_solid_mesh_new(scene, &(SvSolidMeshParams){.accuracy = 1e-6}, &error));
    ck_assert(g_error_matches(error, SV_ERROR, SV_ERROR_LIMIT));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("solid mesh", &tests);
    tcase_add_loop_test(tests, flush_boxes_make_one_box, 0, 2);
    tcase_add_loop_test(tests, a_flush_hole_keeps_its_facets, 0, 2);
    tcase_add_loop_test(tests, a_thin_floor_survives_and_is_reported, 0, 2);
    tcase_add_test(tests, a_pin_between_the_rays_is_found);
    tcase_add_loop_test(tests, colours_keep_their_borders, 0, 2);
    tcase_add_loop_test(tests, solids_that_only_touch_have_no_common_part, 0, 2);
    tcase_add_loop_test(tests, random_trees_match_the_reference, 0, 2 * SV_TREE_KIND_COUNT);
    tcase_add_test(tests, every_stage_can_be_cancelled);
    return suite;
}
