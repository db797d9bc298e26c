#include "model/steps/fuse/fuse-replay.h"
#include "tests/support/desktop.h"
#include "tests/support/sculpting.h"
#include "tests/support/suite.h"

/* The camera looks along Y at the origin, and shows this height. */
#define VIEW_HEIGHT 50.0

static SvSpot at(SvDesktop *desktop, double x, double z)
{
    const double pixels = sv_desktop_find(desktop, "SvCanvas").height / VIEW_HEIGHT;
    return sv_spot_shift(sv_desktop_middle(desktop, "SvCanvas"), (int)lround(x * pixels),
                         (int)lround(-z * pixels));
}

static SvDesktop *open_model(const char *nodes)
{
    g_autofree char *path = sv_test_scratch_path("model.selvage");
    g_autofree char *text = g_strdup_printf(
        "<selvage version='2'>%s<camera eye='0 -80 0' ortho='%g'/></selvage>", nodes, VIEW_HEIGHT);
    ck_assert(g_file_set_contents(path, text, -1, NULL));
    SvDesktop *desktop = sv_desktop_new();
    sv_desktop_launch(desktop, "model", path, NULL);
    return desktop;
}

static SvDocument *save(SvDesktop *desktop)
{
    g_autofree char *path = sv_test_scratch_path("model.selvage");
    return sv_desktop_save(desktop, path);
}

static void stroke(SvDesktop *desktop, SvSpot from, SvSpot to)
{
    sv_desktop_drag(desktop, from, to);
    sv_desktop_release(desktop);
}

static void assert_fusions_were_saved(const SvNode *node)
{
    g_autoptr(GArray) states = sv_replay_fuses(node, sv_steps_count(node->steps), NULL);
    ck_assert_uint_gt(states->len, 0);
    ck_assert_ptr_nonnull(g_array_index(states, SvFuseState, states->len - 1).fusion);
}

/* The hole was pushed from behind, so its seam faces the eye. */
START_TEST(smoothing_the_rim_of_a_hole_fuses_first_and_rounds_it)
{
    g_autoptr(SvDesktop) desktop = open_model("<sphere radius='10' sides='96'><step><magnet at='0 10 0' "
                                              "by='0 -25 0' radius='5.2' core='0.25'/></step></sphere>");
    sv_desktop_keys(desktop, "s");
    stroke(desktop, at(desktop, -3, 2.8), at(desktop, 3, 2.8));

    g_autoptr(SvDocument) document = save(desktop);
    const SvNode *ball = document->root->children[0];
    ck_assert_uint_eq(sv_steps_count(ball->steps), 3);
    ck_assert_int_eq(sv_steps_get(ball->steps, 1)->kind, SV_STEP_FUSE);
    assert_fusions_were_saved(ball);
    g_autoptr(SvMesh) before = sv_test_exact_mesh(document, 1),
                      after = sv_test_exact_mesh(document, INFINITY);
    ck_assert_int_eq(sv_test_topology(after).shells, 1);
    ck_assert_int_eq(sv_test_topology(after).genus, 1);
    for (size_t i = 0; i < after->vertex_count; i++)
        ck_assert_double_le(sv_vec3_length(after->vertices[i]), 10.01);
    ck_assert_double_gt(sv_test_sharpest_bend(before, sv_vec3(0, -9.7, 2.4), 1), 70);
    ck_assert_double_lt(sv_test_sharpest_bend(after, sv_vec3(0, -9.7, 2.4), 1), 25);

    sv_desktop_keys(desktop, "ctrl+z");
    g_autoptr(SvDocument) undone = save(desktop);
    ck_assert_uint_eq(sv_steps_count(undone->root->children[0]->steps), 1);
}
END_TEST

#define TWO_BALLS                                                                                            \
    "<sphere radius='9' sides='64' translate='-6 0 0'/><sphere radius='9' sides='64' translate='6 0 0'/>"

START_TEST(smoothing_where_two_solids_meet_joins_them)
{
    g_autoptr(SvDesktop) desktop = open_model(TWO_BALLS "<box size='2 2 2' translate='0 0 15'/>");
    sv_desktop_keys(desktop, "s");
    stroke(desktop, at(desktop, -0.5, -4), at(desktop, -0.5, 4));

    g_autoptr(SvDocument) document = save(desktop);
    ck_assert_uint_eq(document->root->child_count, 2);
    const SvNode *group = document->root->children[0];
    ck_assert_uint_eq(group->child_count, 2);
    ck_assert_uint_eq(sv_steps_count(group->steps), 2);
    g_autoptr(SvMesh) after = sv_test_exact_mesh(document, INFINITY);
    ck_assert_double_lt(sv_test_sharpest_bend(after, sv_vec3(0, -6.7, 0), 2), 35);
}
END_TEST

START_TEST(a_fused_group_is_sculpted_and_rules_are_explained)
{
    g_autoptr(SvDesktop) desktop = open_model(TWO_BALLS);
    sv_desktop_click_at(desktop, at(desktop, -8, 0));
    sv_desktop_keys(desktop, "ctrl+a ctrl+j d");
    stroke(desktop, at(desktop, 0.5, 6), at(desktop, 0.5, 16));
    g_autoptr(SvDocument) document = save(desktop);
    ck_assert_uint_eq(document->root->child_count, 1);
    assert_fusions_were_saved(document->root->children[0]);
    g_autoptr(SvMesh) pulled = sv_test_exact_mesh(document, INFINITY);
    ck_assert_double_gt(sv_mesh_bounds(pulled).max.z, 15);
    ck_assert_int_eq(sv_test_topology(pulled).shells, 1);

    sv_desktop_click(desktop, "Rule and Settings of New Steps");
    sv_desktop_wait_for_text(desktop, "GtkPopover/SvStepEditor", "Overlaps merge");
    sv_desktop_click(desktop, "GtkPopover/Rule#1");
    sv_desktop_wait_for_text(desktop, "GtkPopover/SvStepEditor", "passes over is cut away");
    sv_desktop_keys(desktop, "Escape Escape");
}
END_TEST

static bool has_tidied(SvDesktop *desktop, gconstpointer data G_GNUC_UNUSED)
{
    g_autoptr(SvDocument) document = save(desktop);
    return sv_steps_count(document->root->children[0]->steps) == 4;
}

/* The second step has cut a chip loose. The search finds it once a gesture has made the surface cross itself.
 */
START_TEST(shards_go_after_a_gesture)
{
    g_autoptr(SvDesktop) desktop =
        open_model("<sphere radius='10' sides='48'>" SV_TEST_HANDLE
                   "<step rule='positive'><magnet at='3.046 -1.769 9.342' by='-5.286 8.656 2.365' "
                   "radius='5.2' core='0.25'/></step></sphere>");
    sv_desktop_keys(desktop, "d");
    stroke(desktop, at(desktop, -9, -3), at(desktop, 14, -3));
    sv_desktop_wait_until(desktop, has_tidied, NULL, "the fuse that drops the shards");
    g_autoptr(SvDocument) document = save(desktop);
    g_autoptr(SvMesh) before = sv_test_exact_mesh(document, 3),
                      after = sv_test_exact_mesh(document, INFINITY);
    ck_assert_int_gt(sv_test_topology(before).shells, 1);
    ck_assert_int_eq(sv_test_topology(after).shells, 1);
}
END_TEST

static bool is_fusing(SvDesktop *desktop, gconstpointer data G_GNUC_UNUSED)
{
    return sv_desktop_shows(desktop, "SvFuseBar");
}

START_TEST(a_long_fuse_shows_its_progress_and_can_be_cancelled)
{
    g_autoptr(SvDesktop) desktop =
        open_model("<circular-array count='150' axis='0 1 0' degrees='360'><sphere radius='3' sides='96' "
                   "translate='15 0 0'/></circular-array>");
    sv_desktop_click_at(desktop, at(desktop, 15, 0));
    sv_desktop_keys(desktop, "ctrl+a");
    sv_desktop_set_hurried(desktop, true);
    sv_desktop_keys(desktop, "ctrl+j");
    sv_desktop_wait_until(desktop, is_fusing, NULL, "the progress of the fuse");
    sv_desktop_click(desktop, "SvFuseBar/Cancel");
    sv_desktop_set_hurried(desktop, false);
    g_autoptr(SvDocument) document = save(desktop);
    ck_assert(!sv_desktop_shows(desktop, "SvFuseBar"));
    ck_assert_ptr_null(document->root->children[0]->steps);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("fuse in the window", &tests);
    tcase_add_test(tests, smoothing_the_rim_of_a_hole_fuses_first_and_rounds_it);
    tcase_add_test(tests, smoothing_where_two_solids_meet_joins_them);
    tcase_add_test(tests, a_fused_group_is_sculpted_and_rules_are_explained);
    tcase_add_test(tests, shards_go_after_a_gesture);
    tcase_add_test(tests, a_long_fuse_shows_its_progress_and_can_be_cancelled);
    return suite;
}
