#include "evaluation/evaluation.h"
#include "evaluation/fusing.h"
#include "geometry/float-rounding.h"
#include "geometry/half-edges.h"
#include "model/edit.h"
#include "model/steps/fuse/fuse-edit.h"
#include "model/steps/fuse/fuse-replay.h"
#include "model/steps/replay.h"
#include "model/steps/step-edit.h"
#include "tests/support/hard-trees.h"
#include "tests/support/meshes.h"
#include "tests/support/sculpting.h"
#include "tests/support/suite.h"
#include "tests/support/validity.h"

#define BUMP(at, more) "<step rule='positive'><magnet at='" at "' radius='2.5' " more "/></step>"

static const SvNode *first_node(const SvDocument *document)
{
    return document->root->children[0];
}

static SvDocument *new_fused(const SvDocument *document)
{
    SvDocument *fused = sv_document_copy(document);
    ck_assert_uint_ne(sv_edit_fuse(fused, &fused->root->id, 1, INFINITY).node, 0);
    sv_document_fuse_all(fused);
    return fused;
}

/* The node's own surface must now be the solid: fit for a file as it is. */
static void assert_is_fusion_of(const SvNode *node, const SvMesh *solid, double tolerance)
{
    g_autoptr(SvMesh) surface = sv_replay_mesh(node, INFINITY);
    for (size_t i = 0; i < surface->vertex_count; i++)
        surface->vertices[i] = sv_vec3_round_to_floats(surface->vertices[i]);
    g_autofree char *fault = sv_test_find_mesh_fault(surface);
    ck_assert_msg(!fault, "%s", fault);
    const SvAffine transform = sv_node_transform(node, INFINITY);
    sv_mesh_transform(surface, &transform);
    ck_assert_double_le(fabs(sv_mesh_volume(surface) - sv_mesh_volume(solid)),
                        tolerance * sv_test_mesh_area(solid));
}

static const char *const models[] = {
    SV_TEST_BALL(SV_TEST_HOLE),
    SV_TEST_BALL(SV_TEST_HANDLE),
    SV_TEST_BALL("<step rule='add'><magnet at='0 0 10' by='12 0 -9' radius='6'/></step>"),
    SV_TEST_BALL("") "<cylinder radius='3' height='30' sides='48' rotate='20 0 0'/>",
    "<difference><box size='30 20 10'/><cylinder radius='4' height='30' translate='10 10 -5'/><sphere "
    "radius='6' translate='30 0 10'/></difference>",
    "<circular-array count='5' axis='0 0 1' degrees='360'><sphere radius='5' translate='7 0 "
    "0'/></circular-array>",
    "<hull><sphere radius='4'/><sphere radius='2' translate='15 0 0'/></hull><box size='4 4 12' translate='6 "
    "-2 -6'/>",
};

/* Of the triangles along the sharp edges that the fuse made, the share with an angle under 15 degrees. */
static double sliver_share(const SvNode *node)
{
    const size_t count = sv_steps_count(node->steps);
    g_autoptr(SvDeformedMesh) before = sv_replay_surface(node, count - 1),
                              after = sv_replay_surface(node, count);
    const SvMesh *mesh = after->mesh;
    g_autofree uint32_t *twins = sv_mesh_link_half_edges(mesh);
    int slivers = 0, all = 0;
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++) {
        const SvVec3 normal = sv_mesh_triangle_normal(mesh, i / 3);
        if (sv_half_edge_from(mesh, i) < before->mesh->vertex_count ||
            sv_vec3_dot(sv_vec3_unit(normal), sv_vec3_unit(sv_mesh_triangle_normal(mesh, twins[i] / 3))) >
                0.8)
            continue;
        SvVec3 corners[3];
        sv_triangle_gather(mesh->triangles[i / 3], mesh->vertices, corners);
        double least_sine = 1;
        for (int k = 0; k < 3; k++)
            least_sine =
                fmin(least_sine, sv_vec3_length(normal) / sv_vec3_distance(corners[k], corners[(k + 1) % 3]) /
                                     sv_vec3_distance(corners[k], corners[(k + 2) % 3]));
        slivers += least_sine < sv_sin_degrees(15);
        all++;
    }
    ck_assert_int_gt(all, 60);
    return (double)slivers / all;
}

START_TEST(a_fuse_keeps_the_solid_and_is_even_along_its_seams)
{
    g_autoptr(SvDocument) plain = sv_test_document(models[_i]), fused = new_fused(plain);
    g_autoptr(SvMesh) before = sv_test_exact_mesh(plain, INFINITY),
                      after = sv_test_exact_mesh(fused, INFINITY);
    assert_is_fusion_of(first_node(fused), before, 0.002);
    ck_assert_int_eq(sv_test_topology(after).shells, sv_test_topology(before).shells);
    ck_assert_int_eq(sv_test_topology(after).genus, sv_test_topology(before).genus);
    ck_assert_double_lt(sliver_share(first_node(fused)), 0.05);
}
END_TEST

START_TEST(hard_trees_are_fused_whole)
{
    g_auto(SvHardTree) tree = sv_hard_tree_new(_i);
    SvNode *box = sv_node_new(SV_NODE_BOX), *bounded = sv_node_new(SV_NODE_INTERSECTION);
    box->shape.size = sv_vec3(150, 150, 150);
    box->shape.centred = true;
    sv_node_tessellate(box);
    sv_node_append(bounded, sv_node_ref(tree.meant->root));
    sv_node_append(bounded, box);
    g_autoptr(SvDocument) plain = sv_document_new();
    sv_node_append(plain->root, bounded);
    g_autoptr(SvDocument) fused = new_fused(plain);
    g_autoptr(SvMesh) before = sv_test_exact_mesh(plain, INFINITY),
                      after = sv_test_exact_mesh(fused, INFINITY);
    ck_assert_double_le(fabs(sv_mesh_volume(after) - sv_mesh_volume(before)),
                        0.005 * sv_test_mesh_area(before));
    g_autoptr(SvMesh) surface = sv_replay_mesh(first_node(fused), INFINITY);
    ck_assert_uint_eq(sv_test_open_edges(surface), 0);
}
END_TEST

START_TEST(earlier_steps_still_play)
{
    g_autoptr(SvDocument) plain = sv_test_document(
        _i == 0 ? SV_TEST_BALL(SV_TEST_HOLE) : SV_TEST_BALL(SV_TEST_HOLE) "<box size='12 12 12'/>");
    g_autoptr(SvDocument) fused = new_fused(plain);
    for (int quarter = 0; quarter <= 4; quarter++) {
        g_autoptr(SvMesh) expected = sv_test_exact_mesh(plain, quarter / 4.0),
                          found = sv_test_exact_mesh(fused, quarter / 4.0);
        ck_assert_uint_eq(found->triangle_count, expected->triangle_count);
        ck_assert_double_eq_tol(sv_mesh_volume(found), sv_mesh_volume(expected), 1e-3);
    }
    g_autoptr(SvScene) scene = sv_scene_new(fused, &(SvSceneParams){.time = 1.01});
    ck_assert_uint_eq(scene->leaf_count, 1);
}
END_TEST

static SvBounds solid_bounds(const SvDocument *document)
{
    g_autoptr(SvMesh) solid = sv_test_exact_mesh(document, INFINITY);
    return sv_mesh_bounds(solid);
}

/* A horn grows from the top, and after the fuse a bump is pulled from its tip. */
START_TEST(a_change_before_a_fuse_is_fused_anew_and_later_steps_follow)
{
    g_autoptr(SvDocument) document = sv_test_document(SV_TEST_BALL(
        SV_TEST_HOLE "<step><magnet at='0 0 10' by='0 0 5' radius='4'/></step>" SV_TEST_FUSE BUMP(
            "0 0 10", "by='0 0 2'")));
    ck_assert_double_eq_tol(solid_bounds(document).max.z, 17, 0.05);

    g_autoptr(SvDocument) edited = sv_document_copy(document);
    SvNode *ball = sv_edit_node(edited, first_node(edited)->id);
    g_auto(SvStep) horn = sv_step_copy(sv_steps_get(ball->steps, 1));
    horn.offset = sv_vec3(4, 0, 9);
    sv_node_replace_step(ball, 1, &horn);
    ck_assert_double_eq_tol(solid_bounds(edited).max.z, 21, 0.05);

    /* A rule moves no vertex, and still changes the solid. */
    g_auto(SvStep) hole = sv_step_copy(sv_steps_get(ball->steps, 0));
    hole.rule = SV_STEP_ADD;
    sv_node_replace_step(ball, 0, &hole);
    ck_assert_double_gt(solid_bounds(edited).max.x, 15);

    char *fault = NULL;
    ck_assert_msg(!sv_document_fuse_next(document, NULL, &fault),
                  "undoing should find the first fusion again");
}
END_TEST

START_TEST(a_change_to_an_operand_is_fused_anew)
{
    g_autoptr(SvDocument) document = sv_test_document("<union>" SV_TEST_BALL(
        "") "<box size='4 4 15'/>" SV_TEST_FUSE BUMP("0 0 -10", "by='0 0 -2'") "</union>");
    const SvNodeId box = first_node(document)->children[1]->id;
    ck_assert_double_eq_tol(solid_bounds(document).max.z, 15, 1e-4);
    sv_edit_node(document, box)->placement.translation.z = 1;
    ck_assert_double_eq_tol(solid_bounds(document).max.z, 16, 1e-4);
    SvNode *longer = sv_edit_node(document, box);
    longer->shape.size.z = 18;
    sv_node_tessellate(longer);
    ck_assert_double_eq_tol(solid_bounds(document).max.z, 19, 1e-4);
    sv_edit_node(document, box)->hidden = true;
    ck_assert_double_eq_tol(solid_bounds(document).max.z, 10, 0.05);
    ck_assert_double_eq_tol(solid_bounds(document).min.z, -12, 0.05);

    sv_node_remove_step(sv_edit_node(document, first_node(document)->id), 0);
    ck_assert_ptr_null(first_node(document)->steps);
    ck_assert_double_eq_tol(solid_bounds(document).min.z, -10, 0.05);
}
END_TEST

/* Each is lopsided along X when it is fused. */
START_TEST(mirror_planes_stay_where_they_were)
{
    static const char *const lopsided[] = {
        "<sphere radius='10' sides='48'><step><magnet at='7 0 7' by='15 0 0' radius='4'/></step>%s</sphere>",
        "<union>" SV_TEST_BALL("") "<box size='20 3 3' translate='0 0 4'/>%s</union>",
    };
    g_autoptr(GString) text = g_string_new(lopsided[_i]);
    g_string_replace(text, "%s", SV_TEST_FUSE BUMP("6 0 -8", "by='0 0 -5' mirror='x'"), 1);
    g_autoptr(SvDocument) document = sv_test_document(text->str);
    g_autoptr(SvMesh) solid = sv_test_exact_mesh(document, INFINITY);
    for (int side = -1; side <= 1; side += 2)
        ck_assert_double_eq_tol(sv_test_winding_number(solid, sv_vec3(6 * side, 0, -12.5)), 1, 1e-6);
}
END_TEST

/* On a flat face, both feet of a handle rest in one plane, and the seam's triangles must not lie between
 * them. */
START_TEST(every_point_of_a_fused_surface_has_a_rest_position_of_its_own)
{
    g_autoptr(SvDocument) document =
        sv_test_document("<box size='40 20 10'><step><magnet at='12 10 10' by='14 0 -2' curved='true' "
                         "normal='0 0 1' radius='5' core='0.25'/></step>" SV_TEST_FUSE "</box>");
    sv_document_fuse_all(document);
    g_autoptr(SvDeformedMesh) surface = sv_replay_surface(first_node(document), 2);
    int strays = 0;
    for (uint32_t i = 0; i < surface->mesh->triangle_count; i++) {
        const SvMeshPoint spot = {i, {{0.3, 0.3, 0.4}}},
                          found = sv_deformed_mesh_locate(surface, sv_deformed_mesh_rest(surface, spot));
        strays += sv_vec3_distance(sv_deformed_mesh_position(surface, spot),
                                   sv_deformed_mesh_position(surface, found)) > 1;
    }
    ck_assert_int_eq(strays, 0);
}
END_TEST

START_TEST(a_mask_outlasts_a_fuse)
{
    g_autoptr(SvDocument) document = sv_test_document(SV_TEST_BALL(
        SV_TEST_HOLE "<step><invert-mask/></step>" SV_TEST_FUSE
                     "<step rule='positive'><taper start='-10 0 0' axis='x' length='20' scale='3'/></step>"));
    g_autoptr(SvMesh) before = sv_test_exact_mesh(document, 1),
                      after = sv_test_exact_mesh(document, INFINITY);
    ck_assert_double_eq_tol(sv_test_mesh_area(after), sv_test_mesh_area(before), 2);
}
END_TEST

START_TEST(recipes_see_the_fused_surface)
{
    g_autoptr(SvDocument) document = sv_test_document("<hull><union>" SV_TEST_BALL(
        "") "<box size='4 4 12'/>" SV_TEST_FUSE BUMP("0 0 -10", "by='0 0 -5'") "</union></hull>");
    ck_assert_double_eq_tol(solid_bounds(document).min.z, -15, 0.05);
}
END_TEST

static void cancel_half_way(double fraction, gpointer cancellable)
{
    if (fraction > 0.5)
        g_cancellable_cancel(cancellable);
}

START_TEST(a_cancelled_fuse_is_still_pending)
{
    g_autoptr(SvDocument) document = sv_test_document(SV_TEST_BALL(SV_TEST_HOLE SV_TEST_FUSE));
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    char *fault = NULL;
    sv_document_fuse_next(document, &(SvProgress){cancellable, cancel_half_way, cancellable}, &fault);
    ck_assert(g_cancellable_is_cancelled(cancellable));
    ck_assert(sv_document_fuse_next(document, NULL, &fault));
    ck_assert(!sv_document_fuse_next(document, NULL, &fault));
    ck_assert_ptr_null(fault);
}
END_TEST

static gpointer find_fusion(gpointer document)
{
    sv_scene_unref(sv_scene_new(document, NULL));
    return sv_fuse_latest(sv_steps_get(first_node(document)->steps, 1)->fuse);
}

START_TEST(threads_share_one_fusion)
{
    g_autoptr(SvDocument) document = sv_test_document(SV_TEST_BALL(SV_TEST_HOLE SV_TEST_FUSE));
    GThread *other = g_thread_new("other", find_fusion, document);
    g_autoptr(SvFusion) mine = find_fusion(document), theirs = g_thread_join(other);
    ck_assert_ptr_nonnull(mine);
    ck_assert_ptr_eq(mine, theirs);
}
END_TEST

START_TEST(what_cannot_be_fused_is_a_fault)
{
    static const char *const cases[][2] = {
        {"<union>" SV_TEST_BALL("") "<half-space/>" SV_TEST_FUSE "</union>", "no end"},
        {"<union><circle radius='3'/>" SV_TEST_FUSE "</union>", "flat"},
    };
    g_autoptr(SvDocument) document = sv_test_document(cases[_i][0]);
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(GError) error = NULL;
    ck_assert(!sv_scene_check(scene, &error));
    ck_assert_msg(strstr(error->message, cases[_i][1]), "%s", error->message);
    ck_assert_uint_gt(scene->leaf_count, 0);
}
END_TEST

START_TEST(an_empty_solid_stays_empty_under_later_steps)
{
    g_autoptr(SvDocument) document = sv_test_document("<difference><box size='1 1 1'/>" SV_TEST_BALL(
        "") SV_TEST_FUSE BUMP("0 0 0", "by='1 1 1'") SV_TEST_FUSE "</difference>");
    g_autoptr(SvMesh) solid = sv_test_exact_mesh(document, INFINITY);
    ck_assert_uint_eq(solid->triangle_count, 0);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("fusing", &tests);
    const char *soak = g_getenv("SELVAGE_SOAK");
    tcase_add_loop_test(tests, a_fuse_keeps_the_solid_and_is_even_along_its_seams, 0, G_N_ELEMENTS(models));
    tcase_add_loop_test(tests, hard_trees_are_fused_whole, 0,
                        soak ? (int)g_ascii_strtoll(soak, NULL, 10) : SV_HARD_FAMILY_COUNT);
    tcase_add_loop_test(tests, earlier_steps_still_play, 0, 2);
    tcase_add_test(tests, a_change_before_a_fuse_is_fused_anew_and_later_steps_follow);
    tcase_add_test(tests, a_change_to_an_operand_is_fused_anew);
    tcase_add_loop_test(tests, mirror_planes_stay_where_they_were, 0, 2);
    tcase_add_test(tests, every_point_of_a_fused_surface_has_a_rest_position_of_its_own);
    tcase_add_test(tests, a_mask_outlasts_a_fuse);
    tcase_add_test(tests, recipes_see_the_fused_surface);
    tcase_add_test(tests, a_cancelled_fuse_is_still_pending);
    tcase_add_test(tests, threads_share_one_fusion);
    tcase_add_loop_test(tests, what_cannot_be_fused_is_a_fault, 0, 2);
    tcase_add_test(tests, an_empty_solid_stays_empty_under_later_steps);
    return suite;
}
