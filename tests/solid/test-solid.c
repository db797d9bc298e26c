/* What the kernel promises beside the right shape, and the problems that it has to divide. */
#include "base/error.h"
#include "evaluation/evaluation.h"
#include "solid/solid.h"
#include "tests/support/random-tree.h"
#include "tests/support/suite.h"
#include "tests/support/validity.h"

#include <string.h>

enum {
    SPOKES = 60
};

static SvSolid *solid_of(const SvDocument *document, SvSolidParams params)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    SvSolid *solid = sv_solid_new(scene, &params, &error);
    ck_assert_msg(solid, "%s", error->message);
    g_autofree char *fault =
        params.precision == SV_SOLID_SINGLE ? sv_test_find_mesh_fault(solid->mesh) : NULL;
    ck_assert_msg(!fault, "%s", fault);
    return solid;
}

static SvNode *round_shape(SvNodeKind kind, double radius, int sides, SvVec3 place)
{
    SvNode *node = sv_node_new(kind);
    node->shape = (SvShape){.radius = radius, .sides = sides, .height = 10};
    node->placement.translation = place;
    sv_node_tessellate(node);
    return node;
}

/* Bars 30 by 2 by 5 that all start at the axis, with flush tops and bottoms. */
static SvDocument *wheel(int colours)
{
    SvDocument *document = sv_document_new();
    for (int i = 0; i < SPOKES; i++) {
        SvNode *spoke = sv_node_new(SV_NODE_UNION);
        sv_node_append(spoke, sv_test_box(sv_vec3(0, -1, 0), sv_vec3(30, 2, 5)));
        spoke->placement.rotation.z = 360.0 * i / SPOKES;
        spoke->has_colour = true;
        spoke->colour = (SvColour){(double)(i % colours) / colours, 0, 0, 1};
        sv_node_append(document->root, spoke);
    }
    return document;
}

START_TEST(a_crowd_of_flush_parts_is_one_solid)
{
    g_autoptr(SvDocument) document = wheel(1);
    g_autoptr(SvSolid) solid = solid_of(document, (SvSolidParams){0});
    ck_assert_uint_eq(solid->mesh->vertex_count, 2 * 3 * SPOKES);
    ck_assert_double_eq_tol(sv_mesh_volume(solid->mesh), 5 * SPOKES * (60 - 1 / tan(G_PI / SPOKES)), 0.01);
}
END_TEST

START_TEST(the_last_of_a_crowd_gives_the_colour)
{
    const int colours = _i ? SPOKES : 3;
    g_autoptr(SvDocument) document = wheel(colours);
    g_autoptr(SvSolid) solid = solid_of(document, (SvSolidParams){0});
    double area = 0;
    for (size_t i = 0; i < solid->mesh->triangle_count; i++) {
        const SvVec3 normal = sv_mesh_triangle_normal(solid->mesh, i);
        SvVec3 corners[3];
        sv_triangle_gather(solid->mesh->triangles[i], solid->mesh->vertices, corners);
        const SvVec3 middle = sv_vec3_mix(sv_vec3_mix(corners[0], corners[1], 0.5), corners[2], 1.0 / 3);
        if (fabs(normal.z) < 1e-2)
            continue;
        int last = -1;
        for (int spoke = 0; spoke < SPOKES; spoke++) {
            const double x = cos(2 * G_PI * spoke / SPOKES), y = sin(2 * G_PI * spoke / SPOKES);
            if (fabs(middle.x * x + middle.y * y - 15) < 15 && fabs(middle.y * x - middle.x * y) < 1)
                last = spoke;
        }
        ck_assert_int_eq(solid->sources[i].material, last % colours);
        area += fabs(normal.z) / 2;
    }
    ck_assert_double_eq_tol(area, 2 * SPOKES * (60 - 1 / tan(G_PI / SPOKES)), 0.5);
}
END_TEST

static SvDocument *drilled_ball(void)
{
    SvDocument *document = sv_document_new();
    SvNode *cut = sv_node_new(SV_NODE_DIFFERENCE);
    sv_node_append(cut, round_shape(SV_NODE_SPHERE, 10, 64, sv_vec3(0, 0, 0)));
    for (int i = 0; i < 6; i++)
        sv_node_append(cut, round_shape(SV_NODE_CYLINDER, 2, 40, sv_vec3(2 * i - 5, 0.3 * i, 0)));
    sv_node_append(document->root, cut);
    return document;
}

START_TEST(threads_do_not_change_a_byte)
{
    g_autoptr(SvDocument) document = _i ? wheel(3) : drilled_ball();
    g_autoptr(SvSolid) one = solid_of(document, (SvSolidParams){.threads = 1, .accuracy = 0.02});
    g_autoptr(SvSolid) five = solid_of(document, (SvSolidParams){.threads = 5, .accuracy = 0.02});
    const SvMesh *a = one->mesh, *b = five->mesh;
    ck_assert_uint_eq(a->triangle_count, b->triangle_count);
    ck_assert_uint_eq(a->vertex_count, b->vertex_count);
    ck_assert(memcmp(a->triangles, b->triangles, a->triangle_count * sizeof *a->triangles) == 0);
    ck_assert(memcmp(one->sources, five->sources, a->triangle_count * sizeof *one->sources) == 0);
    for (size_t i = 0; i < a->vertex_count; i++)
        ck_assert(sv_vec3_equal(a->vertices[i], b->vertices[i]));
}
END_TEST

START_TEST(what_nothing_touches_is_unchanged)
{
    g_autoptr(SvDocument) document = sv_document_new();
    sv_node_append(document->root, round_shape(SV_NODE_SPHERE, 10, 24, sv_vec3(0, 0, 0)));
    sv_node_append(document->root, sv_test_box(sv_vec3(8, 8, 8), sv_vec3(5, 5, 5)));
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(SvSolid) solid = solid_of(document, (SvSolidParams){.precision = SV_SOLID_DOUBLE});
    const SvSurface *ball = scene->leaves[0].surface;
    ck_assert_uint_eq(solid->mesh->triangle_count, ball->triangle_count + 12);
    for (size_t i = 0; i < ball->triangle_count; i++) {
        ck_assert_uint_eq(solid->sources[i].leaf, 0);
        for (int k = 0; k < 3; k++)
            ck_assert(sv_vec3_equal(solid->mesh->vertices[solid->mesh->triangles[i].corner[k]],
                                    ball->vertices[ball->triangles[i].corner[k]]));
    }
}
END_TEST

START_TEST(cubes_that_share_edges_are_parted_by_a_few_roundings)
{
    g_autoptr(SvDocument) document = sv_document_new();
    for (int i = 0; i < 27; i += 2) {
        const int x = i % 3, y = i / 3 % 3, z = i / 9;
        sv_node_append(document->root, sv_test_box(sv_vec3(x, y, z), sv_vec3(1, 1, 1)));
    }
    g_autoptr(SvSolid) solid = solid_of(document, (SvSolidParams){0});
    ck_assert_uint_eq(solid->mesh->vertex_count, 14 * 8);
    for (size_t i = 0; i < 3 * solid->mesh->vertex_count; i++) {
        const double coordinate = solid->mesh->vertices[i / 3].at[i % 3];
        ck_assert_double_eq_tol(coordinate, round(coordinate), 1e-6);
    }
}
END_TEST

/* Only some of these are copies that stand alone: one has its hole elsewhere, and two overlap. */
START_TEST(repeated_parts_keep_their_own_places_and_leaves)
{
    static const double places[] = {0, 20.1, 40.2, 60.3, 80.4, 81.4}, holes[] = {5, 5, 10, 5, 5, 5};
    g_autoptr(SvDocument) document = sv_document_new();
    g_autoptr(SvNode) block = sv_test_box(sv_vec3(0, 0, 0), sv_vec3(10, 10, 10));
    g_autoptr(SvNode) bore = round_shape(SV_NODE_CYLINDER, 2, 4, sv_vec3(0, 0, 0));
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        SvNode *part = sv_node_new(SV_NODE_DIFFERENCE), *hole = sv_node_new(SV_NODE_UNION);
        hole->placement.translation = sv_vec3(5, holes[i], 0);
        sv_node_append(hole, sv_node_ref(bore));
        sv_node_append(part, sv_node_ref(block));
        sv_node_append(part, hole);
        part->placement.translation.x = places[i];
        sv_node_append(document->root, part);
    }
    g_autoptr(SvSolid) solid = solid_of(document, (SvSolidParams){0});
    ck_assert_double_eq_tol(sv_mesh_volume(solid->mesh), 10 * (3 * 92 + 96 + 110 - 4.5), 0.01);
    for (size_t i = 0; i < solid->mesh->triangle_count; i++) {
        const double x = solid->mesh->vertices[solid->mesh->triangles[i].corner[0]].x;
        ck_assert_double_eq_tol(x, places[solid->sources[i].leaf / 2] + 5, 6.01);
    }
}
END_TEST

/* Every vertex stays on the ball, so the middles of edges and faces stray most. */
START_TEST(simplifying_stays_within_the_accuracy)
{
    g_autoptr(SvDocument) document = sv_document_new();
    sv_node_append(document->root, round_shape(SV_NODE_SPHERE, 10, 96, sv_vec3(0, 0, 0)));
    g_autoptr(SvSolid) exact = solid_of(document, (SvSolidParams){0});
    g_autoptr(SvSolid) simple = solid_of(document, (SvSolidParams){.accuracy = 0.2});
    ck_assert_uint_lt(simple->mesh->triangle_count, exact->mesh->triangle_count / 4);
    const double facets = 10 * (1 - pow(cos(G_PI / 96), 2));
    for (size_t i = 0; i < simple->mesh->triangle_count; i++) {
        SvVec3 corners[3];
        sv_triangle_gather(simple->mesh->triangles[i], simple->mesh->vertices, corners);
        for (int k = 0; k < 3; k++) {
            const SvVec3 side = sv_vec3_mix(corners[k], corners[(k + 1) % 3], 0.5);
            ck_assert_double_ge(sv_vec3_length(side), 10 - facets - 0.2);
            ck_assert_double_ge(sv_vec3_length(sv_vec3_mix(side, corners[(k + 2) % 3], 1.0 / 3)),
                                10 - facets - 0.2);
        }
    }
}
END_TEST

START_TEST(simplifying_does_not_break_through_a_thin_wall)
{
    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *cut = sv_node_new(SV_NODE_DIFFERENCE);
    sv_node_append(cut, round_shape(SV_NODE_SPHERE, 10, 40, sv_vec3(0, 0, 0)));
    sv_node_append(cut, round_shape(SV_NODE_SPHERE, 9.85, 34, sv_vec3(0, 0, 0)));
    sv_node_append(document->root, cut);
    g_autoptr(SvSolid) exact = solid_of(document, (SvSolidParams){0});
    g_autoptr(SvSolid) simple = solid_of(document, (SvSolidParams){.accuracy = 1});
    ck_assert_uint_lt(simple->mesh->triangle_count, exact->mesh->triangle_count);
    ck_assert_uint_eq(simple->mesh->triangle_count, 2 * simple->mesh->vertex_count - 8); /* two spheres */
}
END_TEST

START_TEST(floats_that_cannot_hold_the_solid_are_refused)
{
    const SvVec3 far = sv_vec3(6e5, 0, 0);
    g_autoptr(SvDocument) document = sv_document_new();
    sv_node_append(document->root, sv_test_box(far, sv_vec3(1, 2, 3)));
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_solid_new(scene, NULL, &error));
    ck_assert(g_error_matches(error, SV_ERROR, SV_ERROR_LIMIT));
    g_autoptr(SvSolid) solid = solid_of(document, (SvSolidParams){.origin = far});
    ck_assert_double_eq(sv_mesh_volume(solid->mesh), 6);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("solid", &tests);

    tcase_add_test(tests, a_crowd_of_flush_parts_is_one_solid);
    tcase_add_loop_test(tests, the_last_of_a_crowd_gives_the_colour, 0, 2);
    tcase_add_loop_test(tests, threads_do_not_change_a_byte, 0, 2);
    tcase_add_test(tests, what_nothing_touches_is_unchanged);
    tcase_add_test(tests, cubes_that_share_edges_are_parted_by_a_few_roundings);
    tcase_add_test(tests, repeated_parts_keep_their_own_places_and_leaves);
    tcase_add_test(tests, simplifying_stays_within_the_accuracy);
    tcase_add_test(tests, simplifying_does_not_break_through_a_thin_wall);
    tcase_add_test(tests, floats_that_cannot_hold_the_solid_are_refused);
    return suite;
}
