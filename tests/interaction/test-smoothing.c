/* The two gestures that release 1 made a ragged tube and a moat of, made anew as the Smooth tool makes them.
 */
#include "formats/document/document-file.h"
#include "model/edit.h"
#include "model/steps/replay.h"
#include "model/steps/step-edit.h"
#include "tests/support/sculpting.h"
#include "tests/support/suite.h"

typedef struct {
    const char *file;
    double released_volume; /* as release 1 has it, to the nearest cubic millimetre */
    SvVec3 crease;          /* a point of it under the stroke */
} Case;

static const Case cases[] = {
    {"tests/formats/version-1/smoothed-hole.selvage", 3616, {{9.6, -2.6, 0}}},
    {"tests/formats/version-1/smoothed-handle.selvage", 4851, {{5.8, -5.9, 5.6}}},
};

static SvDocument *open_case(const Case *made)
{
    g_autofree char *path = sv_test_source_path(made->file), *text = NULL;
    gsize length;
    ck_assert(g_file_get_contents(path, &text, &length, NULL));
    g_autoptr(GBytes) bytes = g_bytes_new(text, length);
    return sv_document_parse(bytes, path, NULL, NULL, NULL);
}

START_TEST(the_released_documents_keep_their_solids)
{
    g_autoptr(SvDocument) document = open_case(&cases[_i]);
    g_autoptr(SvMesh) solid = sv_test_exact_mesh(document, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_volume(solid), cases[_i].released_volume, 1);
}
END_TEST

/* Takes the document's own smoothing off, and paints over the same points. */
static SvDocument *smooth_anew(SvDocument *document)
{
    SvNode *ball = sv_edit_node(document, document->root->children[0]->id);
    const SvStep *old = sv_steps_get(ball->steps, 1);
    g_autoptr(SvDeformedMesh) surface = sv_replay_surface(ball, 1);
    SvStep step =
        sv_test_smoothing(old->brush.radius, &g_array_index(old->stroke, SvVec3, 0), old->stroke->len);
    for (guint i = 0; i < step.stroke->len; i++) {
        SvVec3 *point = &g_array_index(step.stroke, SvVec3, i);
        *point = sv_deformed_mesh_position(surface, sv_deformed_mesh_locate(surface, *point));
    }
    sv_node_remove_step(ball, 1);
    return sv_test_gesture(document, ball, &step);
}

static double distance_to(const SvMesh *mesh, SvVec3 point)
{
    return sv_vec3_distance(
        point,
        sv_mesh_point_position(mesh, mesh->vertices, sv_mesh_nearest(mesh, mesh->vertices, NULL, point)));
}

START_TEST(the_same_strokes_round_the_crease_and_nothing_else)
{
    g_autoptr(SvDocument) plain = open_case(&cases[_i]);
    g_autoptr(SvDocument) smoothed = smooth_anew(plain);
    g_autoptr(SvMesh) before = sv_test_exact_mesh(plain, INFINITY),
                      after = sv_test_exact_mesh(smoothed, INFINITY);
    ck_assert_int_eq(sv_test_topology(before).genus, 1);
    ck_assert_int_eq(sv_test_topology(after).genus, 1);
    ck_assert_int_eq(sv_test_topology(after).shells, 1);
    ck_assert_double_gt(sv_test_sharpest_bend(before, cases[_i].crease, 2), 60);
    ck_assert_double_lt(sv_test_sharpest_bend(after, cases[_i].crease, 2), 25);
    ck_assert_double_eq_tol(sv_mesh_volume(after), sv_mesh_volume(before), 0.002 * sv_mesh_volume(before));

    /* The ball's corners lie at 10, and the middles of its facets at 9.989. */
    const bool is_hole = _i == 0;
    double furthest = 0, nearest = INFINITY, moved = 0;
    for (size_t i = 0; i < after->vertex_count; i++) {
        furthest = fmax(furthest, sv_vec3_length(after->vertices[i]));
        nearest = fmin(nearest, sv_vec3_length(after->vertices[i]));
        if (sv_vec3_distance(after->vertices[i], cases[_i].crease) < 8)
            moved = fmax(moved, distance_to(before, after->vertices[i]));
    }
    if (is_hole)
        ck_assert_double_lt(furthest, 10.005);
    else
        ck_assert_double_gt(nearest, 9.98);
    ck_assert_double_gt(moved, 0.2);
    ck_assert_double_lt(moved, 0.8);
}
END_TEST

START_TEST(a_ball_keeps_its_size_however_often_it_is_smoothed)
{
    g_autoptr(SvDocument) document = sv_test_document("<sphere radius='10' sides='96'/>");
    for (int i = 0; i < 10; i++) {
        SvStep step = sv_test_smoothing(5.2, (SvVec3[]){{{-1, -10, 0}}, {{0, -10, 0}}, {{1, -10, 0}}}, 3);
        g_autoptr(SvDocument) before = document;
        document = sv_test_gesture(before, before->root->children[0], &step);
    }
    ck_assert_uint_eq(sv_steps_count(document->root->children[0]->steps), 10); /* with no seam, no fuse */
    g_autoptr(SvMesh) mesh = sv_replay_mesh(document->root->children[0], INFINITY);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        ck_assert_double_eq_tol(sv_vec3_length(mesh->vertices[i]), 10, 0.02);
}
END_TEST

/* A right angle that is rounded to the radius r recedes by 0.41 r. */
START_TEST(the_rounding_follows_the_strength_and_not_the_triangles)
{
    double recesses[2][2];
    for (int is_fine = 0; is_fine < 2; is_fine++)
        for (int is_strong = 0; is_strong < 2; is_strong++) {
            g_autoptr(SvDocument) box =
                sv_test_document(is_fine ? "<box size='30 30 30'><step><magnet at='15 0 30' by='0 0 0.001' "
                                           "radius='2.5'/></step></box>"
                                         : "<box size='30 30 30'/>");
            SvStep step = sv_test_smoothing(6, &(SvVec3){{15, 0, 30}}, 1);
            step.strength = is_strong ? 1 : 0.25;
            g_autoptr(SvDocument) smoothed = sv_test_gesture(box, box->root->children[0], &step);
            g_autoptr(SvMesh) mesh = sv_replay_mesh(smoothed->root->children[0], INFINITY);
            recesses[is_fine][is_strong] = distance_to(mesh, sv_vec3(15, 0, 30));
        }
    for (int i = 0; i < 2; i++) {
        ck_assert_double_eq_tol(recesses[0][i], recesses[1][i], 0.25 * recesses[1][i]);
        ck_assert_double_eq_tol(recesses[i][1] / recesses[i][0], 2, 0.4);
    }
}
END_TEST

static const struct {
    const char *nodes;
    SvNodeKind kind;
    size_t operands;
} joins[] = {
    {"<sphere radius='9' translate='-6 0 0'/><box size='1 1 1' translate='0 0 30'/><sphere radius='9' "
     "translate='6 0 0'/>",
     SV_NODE_UNION, 2},
    {"<difference><sphere radius='9' translate='-6 0 0'/><sphere radius='9' translate='6 0 0'/><box size='1 "
     "1 1' translate='0 0 30'/></difference>",
     SV_NODE_DIFFERENCE, 3},
    {"<mirror normal='1 0 0' count='2'><sphere radius='4.5' translate='-6 0 0' scale='2 2 2'/></mirror>",
     SV_NODE_MIRROR, 1},
};

START_TEST(smoothing_between_two_leaves_fuses_what_holds_them)
{
    g_autoptr(SvDocument) before = sv_test_document(joins[_i].nodes);
    const SvNode *leaf = before->root->children[0];
    leaf = leaf->child_count > 0 ? leaf->children[0] : leaf;
    const SvVec3 seam = {{0, -6.7, 0}};
    SvStep step = sv_test_smoothing(5 / leaf->placement.scale.x, &seam, 1);
    g_autoptr(SvDocument) after = sv_test_gesture(before, leaf, &step);
    const SvNode *group = after->root->children[0];
    ck_assert_int_eq(group->kind, joins[_i].kind);
    ck_assert_uint_eq(group->child_count, joins[_i].operands);
    ck_assert_double_eq(sv_steps_get(group->steps, 1)->brush.radius, 5);
    g_autoptr(SvMesh) sharp = sv_test_exact_mesh(before, INFINITY),
                      round = sv_test_exact_mesh(after, INFINITY);
    ck_assert_double_lt(sv_test_sharpest_bend(round, seam, 1.5), sv_test_sharpest_bend(sharp, seam, 1.5) / 2);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("smoothing", &tests);
    tcase_add_loop_test(tests, the_released_documents_keep_their_solids, 0, G_N_ELEMENTS(cases));
    tcase_add_loop_test(tests, the_same_strokes_round_the_crease_and_nothing_else, 0, G_N_ELEMENTS(cases));
    tcase_add_test(tests, a_ball_keeps_its_size_however_often_it_is_smoothed);
    tcase_add_test(tests, the_rounding_follows_the_strength_and_not_the_triangles);
    tcase_add_loop_test(tests, smoothing_between_two_leaves_fuses_what_holds_them, 0, G_N_ELEMENTS(joins));
    return suite;
}
