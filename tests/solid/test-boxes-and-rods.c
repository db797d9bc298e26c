/* Small solids whose meshes are known, along the axes and turned off them. */
#include "evaluation/evaluation.h"
#include "solid/solid.h"
#include "tests/support/random-tree.h"
#include "tests/support/suite.h"
#include "tests/support/validity.h"

/* Takes over the nodes, and turns their combination off every axis if asked to. */
static SvSolid *mesh_pair(SvNodeKind operation, SvNode *first, SvNode *second, bool turned)
{
    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *group = sv_node_new(operation);
    group->placement.rotation = sv_vec3_scale(sv_vec3(23, -37, 61), turned);
    sv_node_append(group, first);
    sv_node_append(group, second);
    sv_node_append(document->root, group);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    SvSolid *solid = sv_solid_new(scene, NULL, NULL);
    ck_assert_ptr_nonnull(solid);
    ck_assert_ptr_null(sv_test_find_mesh_fault(solid->mesh));
    return solid;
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
    g_autoptr(SvSolid) solid = mesh_pair(SV_NODE_UNION, plate(), second, _i);
    ck_assert_uint_eq(solid->mesh->triangle_count, 12);
    ck_assert_double_eq_tol(sv_mesh_volume(solid->mesh), 37 * 20 * 5, 0.01);
}
END_TEST

START_TEST(a_flush_hole_keeps_its_facets)
{
    g_autoptr(SvSolid) solid = mesh_pair(SV_NODE_DIFFERENCE, plate(), rod(6, 12, 5, sv_vec3(12, 10, 0)), _i);
    ck_assert_uint_eq(solid->mesh->vertex_count, 8 + 2 * 12);
    ck_assert_uint_eq(solid->mesh->triangle_count, 2 * solid->mesh->vertex_count); /* one handle */
    ck_assert_double_eq_tol(sv_mesh_volume(solid->mesh), 5 * (600 - polygon_area(6, 12)), 0.01);
}
END_TEST

START_TEST(a_thin_floor_survives)
{
    SvNode *pocket = sv_test_box(sv_vec3(1, 1, 0.001), sv_vec3(40, 40, 9));
    g_autoptr(SvSolid) solid = mesh_pair(SV_NODE_DIFFERENCE, plate(), pocket, _i);
    ck_assert_double_eq_tol(sv_mesh_volume(solid->mesh), 3000 - 29 * 19 * 4.999, 0.01);
}
END_TEST

START_TEST(a_thin_pin_survives)
{
    g_autoptr(SvSolid) solid =
        mesh_pair(SV_NODE_UNION, plate(), rod(0.1, 4, 30, sv_vec3(7.7, 7.7, 5)), false);
    ck_assert_double_eq_tol(sv_mesh_volume(solid->mesh), 3000 + 30 * polygon_area(0.1, 4), 0.01);
}
END_TEST

START_TEST(colours_keep_their_borders)
{
    SvNode *first = plate(), *second = sv_test_box(sv_vec3(21.3, 0, 0), sv_vec3(15, 20, 5));
    first->has_colour = second->has_colour = true;
    first->colour = (SvColour){1, 0, 0, 1};
    second->colour = (SvColour){0, 0, 1, 1};
    g_autoptr(SvSolid) solid = mesh_pair(SV_NODE_UNION, first, second, _i);
    double red = 0, blue = 0;
    for (size_t i = 0; i < solid->mesh->triangle_count; i++) {
        const double area = sv_vec3_length(sv_mesh_triangle_normal(solid->mesh, i)) / 2;
        red += solid->sources[i].material == 0 ? area : 0;
        blue += solid->sources[i].material == 1 ? area : 0;
    }
    ck_assert_double_eq_tol(red, 100 + 50 * 21.3, 0.1);
    ck_assert_double_eq_tol(blue, 100 + 50 * 15, 0.1);
    ck_assert_uint_eq(solid->mesh->triangle_count, 20);
}
END_TEST

START_TEST(solids_that_only_touch_have_no_common_part)
{
    g_autoptr(SvSolid) solid = mesh_pair(SV_NODE_INTERSECTION, plate(), rod(4, 5, 9, sv_vec3(9, 9, 5)), _i);
    ck_assert_uint_eq(solid->mesh->triangle_count, 0);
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
    for (int percent = 0; percent < 70; percent += 15) {
        g_autoptr(GCancellable) cancellable = g_cancellable_new();
        g_autoptr(GError) error = NULL;
        g_object_set_data(G_OBJECT(cancellable), "percent", GINT_TO_POINTER(percent));
        const SvSolidParams params = {.progress = &(SvProgress){cancellable, cancel_past, cancellable}};
        ck_assert_ptr_null(sv_solid_new(scene, &params, &error));
        ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("boxes and rods", &tests);
    tcase_add_loop_test(tests, flush_boxes_make_one_box, 0, 2);
    tcase_add_loop_test(tests, a_flush_hole_keeps_its_facets, 0, 2);
    tcase_add_loop_test(tests, a_thin_floor_survives, 0, 2);
    tcase_add_test(tests, a_thin_pin_survives);
    tcase_add_loop_test(tests, colours_keep_their_borders, 0, 2);
    tcase_add_loop_test(tests, solids_that_only_touch_have_no_common_part, 0, 2);
    tcase_add_test(tests, every_stage_can_be_cancelled);
    return suite;
}
