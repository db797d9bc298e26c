/* Nodes on faces: where they go when dimensions change, and what each edit does to them. */
#include "evaluation/attachments.h"
#include "formats/document/document-file.h"
#include "interaction/attach.h"
#include "model/edit.h"
#include "model/placement.h"
#include "model/tree.h"
#include "tests/support/parts.h"
#include "tests/support/suite.h"

#define PLATE "<box name='part' size='40 20 10'/>"
#define DOWN sv_vec3(0, 0, -1)

/* A peg of 2 by 2 by 3, which stands on the face or is sunk into it. */
static SvNodeId put_peg(SvDocument *draft, SvVec3 point, SvVec3 direction, SvFeatureEffect effect)
{
    g_autoptr(SvFace) face = sv_test_pick_face(draft, point, direction);
    SvNode *peg = sv_node_new(SV_NODE_BOX);
    const SvNodeId id = peg->id;
    peg->name = g_strdup("peg");
    peg->shape.size = sv_vec3(2, 2, 3);
    peg->shape.centred = true;
    peg->placement.translation.z = effect == SV_FEATURE_ADDS ? 1.5 : -1.5;
    sv_node_tessellate(peg);
    const SvAffine frame = sv_face_frame_at(face, point);
    sv_edit_put_on_face(draft, sv_node_carry(peg, &frame), face, effect, INFINITY);
    return id;
}

static SvDocument *follow(const SvDocument *document)
{
    return sv_document_follow_faces(document, &(SvSceneParams){.time = INFINITY});
}

static void assert_foot(const SvDocument *document, SvNodeId peg, SvVec3 foot, SvAttachmentState state)
{
    g_autoptr(SvDocument) followed = follow(document);
    const SvAffine place = sv_tree_world_transform(followed->root, peg, INFINITY);
    const SvVec3 found = sv_affine_point(&place, sv_vec3(0, 0, -1.5));
    ck_assert_msg(sv_vec3_distance(found, foot) < 1e-9, "it is at %g %g %g", found.x, found.y, found.z);
    ck_assert_int_eq(sv_tree_find(followed->root, peg)->attachment->state, state);
}

static const struct {
    const char *nodes;
    SvVec3 point, direction;
    const char *field; /* of the node named "part" */
    SvVec3 value, moved;
} changes[] = {
    {PLATE, {{36, 3, 10}}, {{0, 0, -1}}, "size", {{60, 30, 15}}, {{56, 3, 15}}},
    {PLATE, {{21, 17, 10}}, {{0, 0, -1}}, "size", {{60, 30, 15}}, {{31, 27, 15}}},
    {PLATE, {{40, 3, 8}}, {{-1, 0, 0}}, "size", {{60, 30, 15}}, {{60, 3, 13}}},
    {"<box name='part' size='40 20 10' rotate='0 0 90' scale='1 2 1'/>",
     {{-3, 36, 0}},
     {{0, 0, 1}},
     "size",
     {{60, 30, 15}},
     {{-3, 56, 0}}},
    {"<cylinder name='part' radius='8' height='5' sides='5'/>",
     {{0, 0, 5}},
     {{0, 0, -1}},
     "radius",
     {{20, 0, 0}},
     {{0, 0, 5}}},
    {"<difference><box size='40 20 10'/><box name='part' size='20 10 30' translate='5 5 4'/></difference>",
     {{23, 10, 4}},
     {{0, 0, -1}},
     "size",
     {{30, 12, 30}},
     {{33, 11, 4}}},
    {"<difference><box size='60 20 10'/><linear-array name='part' count='3' step='15 0 0'>"
     "<box size='10 10 9' translate='2 5 4'/></linear-array></difference>",
     {{37, 10, 4}},
     {{0, 0, -1}},
     "step",
     {{20, 0, 0}},
     {{47, 10, 4}}},
    {"<extrusion name='part' height='6' centred='true'><rectangle size='20 10'/></extrusion>",
     {{10, 5, 3}},
     {{0, 0, -1}},
     "height",
     {{20, 0, 0}},
     {{10, 5, 10}}},
    {"<hull><box size='10 10 10'/><box name='part' size='10 10 10' translate='30 0 0'/></hull>",
     {{38, 5, 10}},
     {{0, 0, -1}},
     "size",
     {{25, 10, 10}},
     {{53, 5, 10}}},
    /* A slope that turns. */
    {"<hull><box size='1 10 1'/><box name='part' size='1 10 11' translate='20 0 0'/></hull>",
     {{10, 5, 6}},
     {{0, 0, -1}},
     "size",
     {{1, 10, 21}},
     {{10, 5, 11}}},
    /* The lower of two treads of one leaf. */
    {"<extrusion name='part' height='10' rotate='90 0 0'><polygon><outlines><loop>0 0\n20 0\n20 5\n10 5\n10 "
     "9\n0 9"
     "</loop></outlines></polygon></extrusion>",
     {{15, -5, 5}},
     {{0, 0, -1}},
     "height",
     {{30, 0, 0}},
     {{15, -15, 5}}},
    {"<intersection><box name='part' size='40 20 10'/><half-space translate='0 0 6'/></intersection>",
     {{7, 8, 6}},
     {{0, 0, -1}},
     "size",
     {{90, 30, 15}},
     {{7, 8, 6}}},
};

START_TEST(a_peg_follows_its_face)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(changes[_i].nodes);
    const SvNodeId peg = put_peg(document, changes[_i].point, changes[_i].direction, SV_FEATURE_ADDS);
    assert_foot(document, peg, changes[_i].point, SV_ATTACHMENT_HELD);
    g_autoptr(SvDocument) reopened = sv_test_reopen(document);
    sv_test_set_field(reopened, "part", changes[_i].field, changes[_i].value);
    assert_foot(reopened, sv_test_find_named(reopened, "peg")->id, changes[_i].moved, SV_ATTACHMENT_HELD);
}
END_TEST

/* A skin over the pocket, or a gap under the peg, would be more faces. */
START_TEST(it_is_flush_at_any_angle)
{
    g_autoptr(SvDocument) document =
        sv_test_parse_part("<box name='part' size='40 20 10' rotate='17 31 53' translate='0.1 0.2 0.3'/>");
    const SvAffine place = sv_node_transform(document->root->children[0], 0);
    put_peg(document, sv_affine_point(&place, sv_vec3(5, 5, 10)), sv_affine_direction(&place, DOWN),
            _i ? SV_FEATURE_CUTS : SV_FEATURE_ADDS);
    sv_test_set_field(document, "part", "size", sv_vec3(50, 20, 13));
    sv_test_edit_named(document, "part")->placement.rotation = sv_vec3(41, 7, 99);
    g_autoptr(SvMesh) mesh = sv_test_export_part(document);
    ck_assert_double_eq_tol(sv_mesh_volume(mesh), 13000 + (_i ? -12 : 12), 0.01);
    ck_assert_uint_eq(mesh->vertex_count, 16);
}
END_TEST

START_TEST(a_pattern_repeats_what_is_put_on_a_copy)
{
    g_autoptr(SvDocument) document =
        sv_test_parse_part("<circular-array count='4' axis='0 0 1' degrees='360'>"
                           "<box name='part' size='40 10 10' translate='20 0 0'/></circular-array>");
    const SvNodeId peg = put_peg(document, sv_vec3(-5, 57, 10), DOWN, SV_FEATURE_ADDS);
    assert_foot(document, peg, sv_vec3(57, 5, 10), SV_ATTACHMENT_HELD);
    ck_assert_double_eq_tol(sv_test_part_volume(document), 4 * 4012, 0.01);
}
END_TEST

START_TEST(a_lost_face_marks_the_node_and_leaves_it)
{
    g_autoptr(SvDocument) document =
        sv_test_parse_part("<cone name='part' radius='20' top-radius='9' height='4'/>");
    const SvNodeId peg = put_peg(document, sv_vec3(1, 1, 4), DOWN, SV_FEATURE_ADDS);
    if (_i == 0)
        sv_test_set_field(document, "part", "top-radius", sv_vec3(0, 0, 0));
    else
        sv_edit_remove(document, &sv_test_find_named(document, "part")->id, 1);
    assert_foot(document, peg, sv_vec3(1, 1, 4), SV_ATTACHMENT_LOST);
    g_autoptr(SvDocument) reopened = sv_test_reopen(document);
    assert_foot(reopened, sv_test_find_named(reopened, "peg")->id, sv_vec3(1, 1, 4), SV_ATTACHMENT_LOST);
    g_autofree char *notes = sv_test_part_notes(reopened);
    ck_assert_str_eq(notes, "peg: the face that it was on is gone, so it stays where it last was\n");
}
END_TEST

START_TEST(a_cycle_is_marked_and_stands_still)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(PLATE);
    const SvNodeId part = document->root->children[0]->id;
    const SvNodeId peg = put_peg(document, sv_vec3(5, 5, 10), DOWN, SV_FEATURE_ADDS);
    g_autoptr(SvFace) top = sv_test_pick_face(document, sv_vec3(5, 5, 13), DOWN);
    ck_assert(!sv_edit_attach(document, peg, top, INFINITY));
    ck_assert(sv_edit_attach(document, part, top, INFINITY));
    assert_foot(document, peg, sv_vec3(5, 5, 10), SV_ATTACHMENT_CIRCULAR);
}
END_TEST

START_TEST(a_stack_follows_in_any_order)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(PLATE);
    put_peg(document, sv_vec3(36, 5, 10), DOWN, SV_FEATURE_ADDS);
    const SvNodeId upper = put_peg(document, sv_vec3(36, 5, 13), DOWN, SV_FEATURE_ADDS);
    sv_edit_move(document, &upper, 1, document->root->id, 0, INFINITY);
    sv_test_set_field(document, "part", "size", sv_vec3(50, 20, 20));
    assert_foot(document, upper, sv_vec3(46, 5, 23), SV_ATTACHMENT_HELD);
}
END_TEST

START_TEST(regrouping_keeps_it_on_the_face)
{
    static const char *const groups[] = {"translate='3 4 5' rotate='10 20 30'", "scale='2 2 2'",
                                         "scale='-1 1 1'"};
    g_autofree char *nodes = g_strdup_printf(PLATE "<union name='group' %s/>", groups[_i]);
    g_autoptr(SvDocument) document = sv_test_parse_part(nodes);
    const SvNodeId peg = put_peg(document, sv_vec3(36, 3, 10), DOWN, SV_FEATURE_ADDS);
    const SvNodeId group = sv_test_find_named(document, "group")->id;
    sv_edit_move(document, &peg, 1, group, 0, INFINITY);
    sv_test_set_field(document, "part", "size", sv_vec3(50, 30, 12));
    assert_foot(document, peg, sv_vec3(46, 3, 12), SV_ATTACHMENT_HELD);
    g_array_unref(sv_edit_ungroup(document, group, INFINITY));
    assert_foot(document, peg, sv_vec3(46, 3, 12), SV_ATTACHMENT_HELD);
    ck_assert_double_eq_tol(sv_test_part_volume(document), 18012, 0.01);
}
END_TEST

static const struct {
    SvNodeKind kind;
    SvVec3 point, direction;
    int count;
} repeats[] = {
    {SV_NODE_MIRROR, {{36, 3, 10}}, {{0, 0, -1}}, 2},
    {SV_NODE_MIRROR, {{4, 20, 5}}, {{0, -1, 0}}, 2},
    {SV_NODE_CIRCULAR_ARRAY, {{26, 10, 10}}, {{0, 0, -1}}, 6},
};

START_TEST(a_pocket_is_repeated_about_the_middle_of_its_face)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(PLATE);
    const SvNodeId peg = put_peg(document, repeats[_i].point, repeats[_i].direction, SV_FEATURE_CUTS);
    sv_edit_wrap(document, &peg, 1, repeats[_i].kind, INFINITY);
    ck_assert_double_eq_tol(sv_test_part_volume(document), 8000 - 12 * repeats[_i].count, 0.01);
    g_autoptr(SvDocument) reopened = sv_test_reopen(document);
    sv_test_set_field(reopened, "part", "size", sv_vec3(100, 30, 12));
    ck_assert_double_eq_tol(sv_test_part_volume(reopened), 36000 - 12 * repeats[_i].count, 0.01);
}
END_TEST

/* The peg is at 36 3 10. The copy's foot is given before and after the plate becomes 50 by 30 by 12. */
static const struct {
    const char *pattern;
    bool is_nested;
    SvVec3 before, after;
} ungroupings[] = {
    {"<mirror name='group' normal='1 0 0' translate='20 0 0'/>", false, {{4, 3, 10}}, {{4, 3, 12}}},
    {"<linear-array name='group' count='2' step='0 14 0'/>", false, {{36, 17, 10}}, {{46, 27, 12}}},
    {"<circular-array name='group' count='2' translate='20 10 0'/>", false, {{4, 17, 10}}, {{4, 27, 12}}},
    {"<mirror name='group' normal='0 0 1' translate='0 0 5'/>", false, {{36, 3, 0}}, {{36, 3, 0}}},
    {"<linear-array name='group' count='2' step='0 14 0'/>", true, {{36, 17, 10}}, {{36, 17, 10}}},
};

static SvVec3 foot_of_last_leaf(const SvDocument *document)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    return sv_affine_point(&scene->leaves[scene->leaf_count - 1].to_world, sv_vec3(0, 0, -1.5));
}

START_TEST(ungrouped_copies_of_an_attached_node_keep_their_places)
{
    g_autofree char *nodes = g_strconcat(PLATE, ungroupings[_i].pattern, NULL);
    g_autoptr(SvDocument) document = sv_test_parse_part(nodes);
    const SvNodeId peg = put_peg(document, sv_vec3(36, 3, 10), DOWN, SV_FEATURE_ADDS);
    const SvNodeId group = sv_test_find_named(document, "group")->id;
    sv_edit_move(document, &peg, 1, group, 0, INFINITY);
    if (ungroupings[_i].is_nested)
        sv_edit_wrap(document, &peg, 1, SV_NODE_UNION, INFINITY);
    g_array_unref(sv_edit_ungroup(document, group, INFINITY));
    ck_assert_double_lt(sv_vec3_distance(foot_of_last_leaf(document), ungroupings[_i].before), 1e-9);
    sv_test_set_field(document, "part", "size", sv_vec3(50, 30, 12));
    ck_assert_double_lt(sv_vec3_distance(foot_of_last_leaf(document), ungroupings[_i].after), 1e-9);
    assert_foot(document, peg, sv_vec3(46, 3, 12), SV_ATTACHMENT_HELD);
}
END_TEST

START_TEST(the_children_of_an_attached_group_take_its_face)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(PLATE);
    const SvNodeId peg = put_peg(document, sv_vec3(36, 3, 10), DOWN, SV_FEATURE_ADDS);
    g_autoptr(SvFace) face = sv_test_pick_face(document, sv_vec3(5, 5, 10), DOWN);
    sv_edit_detach(document, &peg, 1);
    const SvNodeId group = sv_edit_wrap(document, &peg, 1, SV_NODE_UNION, INFINITY);
    ck_assert(sv_edit_attach(document, group, face, INFINITY));
    g_array_unref(sv_edit_ungroup(document, group, INFINITY));
    sv_test_set_field(document, "part", "size", sv_vec3(40, 20, 15));
    assert_foot(document, peg, sv_vec3(36, 3, 15), SV_ATTACHMENT_HELD);
}
END_TEST

START_TEST(ungrouping_a_pattern_keeps_it_on_its_copy)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(changes[6].nodes);
    const SvNodeId peg = put_peg(document, changes[6].point, DOWN, SV_FEATURE_ADDS);
    g_array_unref(sv_edit_ungroup(document, sv_test_find_named(document, "part")->id, INFINITY));
    assert_foot(document, peg, changes[6].point, SV_ATTACHMENT_HELD);
}
END_TEST

START_TEST(a_copy_of_both_is_on_its_own_face)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(PLATE);
    const SvNodeId ids[] = {document->root->children[0]->id,
                            put_peg(document, sv_vec3(36, 3, 10), DOWN, SV_FEATURE_ADDS)};
    g_autoptr(SvNode) clipping = sv_edit_copy(document, ids, 2, INFINITY);
    g_autoptr(GArray) copies = _i ? sv_edit_paste(document, document->root->id, 9, clipping, INFINITY)
                                  : sv_edit_duplicate(document, ids, 2);
    sv_edit_node(document, g_array_index(copies, SvNodeId, 0))->placement.translation.y = 50;
    assert_foot(document, ids[1], sv_vec3(36, 3, 10), SV_ATTACHMENT_HELD);
    assert_foot(document, g_array_index(copies, SvNodeId, 1), sv_vec3(36, 53, 10), SV_ATTACHMENT_HELD);
}
END_TEST

START_TEST(pasted_alone_it_keeps_its_face_only_at_home)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(PLATE);
    const SvNodeId peg = put_peg(document, sv_vec3(36, 3, 10), DOWN, SV_FEATURE_ADDS);
    g_autoptr(SvNode) clipping = sv_edit_copy(document, &peg, 1, INFINITY);
    g_autoptr(GArray) copies = sv_edit_paste(document, document->root->id, 9, clipping, INFINITY);
    assert_foot(document, g_array_index(copies, SvNodeId, 0), sv_vec3(36, 3, 10), SV_ATTACHMENT_HELD);

    g_autoptr(SvDocument) other = sv_document_new();
    g_array_unref(sv_edit_paste(other, other->root->id, 0, clipping, INFINITY));
    ck_assert_ptr_null(other->root->children[0]->attachment);
    ck_assert(sv_vec3_equal(other->root->children[0]->placement.translation, sv_vec3(36, 3, 11.5)));
}
END_TEST

START_TEST(moved_across_the_face_it_takes_the_nearest_edges)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(PLATE);
    const SvNodeId peg = put_peg(document, sv_vec3(3, 3, 10), DOWN, SV_FEATURE_ADDS);
    const SvAffine motion = sv_affine_translation(sv_vec3(34, 14, 0));
    sv_node_take_nearest_anchors(sv_node_carry(sv_edit_node(document, peg), &motion));
    sv_test_set_field(document, "part", "size", sv_vec3(50, 30, 10));
    assert_foot(document, peg, sv_vec3(47, 27, 10), SV_ATTACHMENT_HELD);
}
END_TEST

START_TEST(it_rides_on_a_face_that_has_keyframes)
{
    g_autoptr(SvDocument) document = sv_test_parse_part(
        "<box size='40 20 10'><key time='0' translate='0 0 -8'/><key time='2' translate='0 0 0'/></box>");
    const SvNodeId peg = put_peg(document, sv_vec3(3, 3, 10), DOWN, SV_FEATURE_ADDS);
    g_autoptr(SvDocument) followed = sv_document_follow_faces(document, &(SvSceneParams){.time = 1});
    ck_assert_double_eq(sv_tree_world_transform(followed->root, peg, 1).m[2][3], 7.5);
}
END_TEST

static const struct {
    const char *text, *cause;
} refusals[] = {
    {"<selvage version='1'><box size='1 1 1'><on-face normal='0 0 1'/></box></selvage>", "version=\"2\""},
    {"<selvage version='2'><box size='1 1 1'><on-face normal='0 0 0'/></box></selvage>", "must not be zero"},
    {"<selvage version='2'><box size='1 1 1'><on-face of='3' normal='0 0 1'/></box></selvage>", "number 3"},
    {"<selvage version='2'><union number='1'/><union number='1'/></selvage>", "another node"},
    {"<selvage version='2'><union><on-face normal='0 0 1' frame='0 0 0 0 0 0 0 0 0 0 0 "
     "0'/></union></selvage>",
     "stretch"},
    {"<selvage version='2'><fillet radius='1'><edge><face normal='0 0 1'/></edge></fillet></selvage>",
     "two faces"},
};

START_TEST(bad_names_are_refused)
{
    g_autoptr(GBytes) text = g_bytes_new_static(refusals[_i].text, strlen(refusals[_i].text));
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_document_parse(text, "bad.selvage", NULL, NULL, &error));
    ck_assert_msg(strstr(error->message, refusals[_i].cause), "%s", error->message);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("attach", &tests);
    tcase_add_loop_test(tests, a_peg_follows_its_face, 0, G_N_ELEMENTS(changes));
    tcase_add_loop_test(tests, it_is_flush_at_any_angle, 0, 2);
    tcase_add_test(tests, a_pattern_repeats_what_is_put_on_a_copy);
    tcase_add_loop_test(tests, a_lost_face_marks_the_node_and_leaves_it, 0, 2);
    tcase_add_test(tests, a_cycle_is_marked_and_stands_still);
    tcase_add_test(tests, a_stack_follows_in_any_order);
    tcase_add_loop_test(tests, regrouping_keeps_it_on_the_face, 0, 3);
    tcase_add_loop_test(tests, a_pocket_is_repeated_about_the_middle_of_its_face, 0, G_N_ELEMENTS(repeats));
    tcase_add_loop_test(tests, ungrouped_copies_of_an_attached_node_keep_their_places, 0,
                        G_N_ELEMENTS(ungroupings));
    tcase_add_test(tests, the_children_of_an_attached_group_take_its_face);
    tcase_add_test(tests, ungrouping_a_pattern_keeps_it_on_its_copy);
    tcase_add_loop_test(tests, a_copy_of_both_is_on_its_own_face, 0, 2);
    tcase_add_test(tests, pasted_alone_it_keeps_its_face_only_at_home);
    tcase_add_test(tests, moved_across_the_face_it_takes_the_nearest_edges);
    tcase_add_test(tests, it_rides_on_a_face_that_has_keyframes);
    tcase_add_loop_test(tests, bad_names_are_refused, 0, G_N_ELEMENTS(refusals));
    return suite;
}
