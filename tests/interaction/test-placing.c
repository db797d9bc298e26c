/* Places solids, and asks the exact kernel where they have gone. */
#include "evaluation/attachments.h"
#include "formats/document/document-file.h"
#include "interaction/grip.h"
#include "interaction/placing/seating.h"
#include "interaction/placing/units.h"
#include "model/edit.h"
#include "model/tree.h"
#include "solid/solid.h"
#include "tests/support/easel.h"
#include "tests/support/suite.h"

static SvNodeId top(const SvDocument *document, size_t index)
{
    return document->root->children[index]->id;
}

static SvSolid *solid_of(const SvDocument *document, const SvNodeId *ids, size_t count)
{
    g_autoptr(SvScene) scene =
        sv_scene_new(document, &(SvSceneParams){.time = INFINITY, .only = ids, .only_count = count});
    SvSolid *solid = sv_solid_new(scene, &(SvSolidParams){.precision = SV_SOLID_DOUBLE}, NULL);
    ck_assert_ptr_nonnull(solid);
    return solid;
}

/* Of the whole for an id of 0. */
static SvBounds bounds_of(const SvDocument *document, SvNodeId id)
{
    g_autoptr(SvSolid) solid = solid_of(document, &id, id != 0);
    return sv_mesh_bounds(solid->mesh);
}

static double volume_of(const SvDocument *document, SvNodeId id)
{
    g_autoptr(SvSolid) solid = solid_of(document, &id, id != 0);
    return sv_mesh_volume(solid->mesh);
}

static void assert_bounds(const SvDocument *document, SvNodeId id, SvVec3 min, SvVec3 max)
{
    const SvBounds found = bounds_of(document, id);
    ck_assert_msg(sv_vec3_distance(found.min, min) < 1e-6 && sv_vec3_distance(found.max, max) < 1e-6,
                  "from %g %g %g to %g %g %g", found.min.x, found.min.y, found.min.z, found.max.x,
                  found.max.y, found.max.z);
}

/* The face that a ray meets, or NULL. */
static SvFace *pick(const SvDocument *document, SvVec3 origin, SvVec3 direction, SvVec3 *point)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    SvBoundary hit;
    if (!sv_caster_pick(caster, &(SvRay){origin, sv_vec3_unit(direction)}, &hit))
        return NULL;
    *point = hit.point;
    return sv_face_new_picked(scene, document->root, INFINITY, &hit);
}

static SvNode *new_leaf(SvNodeKind kind, double side)
{
    SvNode *leaf = sv_node_new(kind);
    if (kind == SV_NODE_BOX)
        leaf->shape.size = sv_vec3(side, side, side);
    sv_node_tessellate(leaf);
    return leaf;
}

static SvNodeId add_cube(SvDocument *draft, double side, SvVec3 origin, SvVec3 direction,
                         SvFeatureEffect effect)
{
    SvSeat seat;
    g_autoptr(SvFace) face = pick(draft, origin, direction, &seat.point);
    SvNode *cube = new_leaf(SV_NODE_BOX, side);
    const SvNodeId id = cube->id;
    seat.face = face;
    sv_seat_new_leaf(draft, cube, &seat, 1, effect, INFINITY);
    return id;
}

START_TEST(a_drop_rests_the_real_surface_on_the_floor)
{
    static const struct {
        const char *model;
        double height;
    } cases[] = {
        {"<box size='10 10 10' rotate='45 0 0' translate='3 4 50'/>", 10 * G_SQRT2},
        {"<difference translate='0 0 -7'><box size='10 10 10'/><half-space translate='0 0 4'/></difference>",
         6},
        {"<intersection><box size='9 9 30' translate='0 0 1'/><box size='9 9 30' translate='1 1 "
         "20'/></intersection>",
         11},
        {"<hull translate='0 0 9'><box size='1 1 1'/><box size='1 1 1' translate='5 0 4'/></hull>", 5},
    };
    g_autoptr(SvDocument) document = sv_test_parse(cases[_i].model);
    const SvNodeId id = top(document, 0);
    const SvBounds before = bounds_of(document, id);
    g_autoptr(SvDocument) dropped = sv_arrange_drop(&(SvSelection){document, INFINITY, &id, 1}, NULL);
    assert_bounds(dropped, id, sv_vec3(before.min.x, before.min.y, 0),
                  sv_vec3(before.max.x, before.max.y, cases[_i].height));
}
END_TEST

START_TEST(solids_line_up_with_the_first_or_with_the_origin)
{
    g_autoptr(SvDocument) document =
        sv_test_parse("<union scale='2 2 2' rotate='0 0 90'><box size='1 2 3'/></union>"
                      "<box size='40 30 10' translate='5 5 5'/><difference/>");
    const SvNodeId ids[] = {top(document, 1), document->root->children[0]->children[0]->id, top(document, 2)};
    const SvAlignment ways[3] = {SV_ALIGN_HIGH, SV_ALIGN_MIDDLE, SV_ALIGN_LOW};
    g_autoptr(SvDocument) both = sv_arrange_align(&(SvSelection){document, INFINITY, ids, 2}, ways, NULL);
    assert_bounds(both, ids[0], sv_vec3(5, 5, 5), sv_vec3(45, 35, 15));
    assert_bounds(both, ids[1], sv_vec3(41, 19, 5), sv_vec3(45, 21, 11));
    g_autoptr(SvDocument) alone = sv_arrange_align(&(SvSelection){document, INFINITY, ids, 1}, ways, NULL);
    assert_bounds(alone, ids[0], sv_vec3(-40, -15, 0), sv_vec3(0, 15, 10));

    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(sv_arrange_align(&(SvSelection){document, INFINITY, ids, 3}, ways, &error));
    ck_assert_ptr_nonnull(error);
}
END_TEST

START_TEST(a_new_solid_stands_on_a_face_or_sinks_into_it_and_follows)
{
    g_autoptr(SvDocument) draft = sv_test_parse("<box size='40 30 10'/>");
    const SvNodeId plate = top(draft, 0);
    const SvNodeId boss = add_cube(draft, 4, sv_vec3(99, 7.3, 5.2), sv_vec3(-1, 0, 0), SV_FEATURE_ADDS);
    assert_bounds(draft, boss, sv_vec3(40, 5, 3), sv_vec3(44, 9, 7));
    add_cube(draft, 2, sv_vec3(10.2, 9.9, 99), sv_vec3(0, 0, -1), SV_FEATURE_CUTS);
    ck_assert_double_eq_tol(volume_of(draft, 0), 12000 + 64 - 8, 1e-6);

    SvNode *wider = sv_edit_node(draft, plate);
    wider->shape.size.x = 60;
    sv_node_tessellate(wider);
    assert_bounds(draft, boss, sv_vec3(60, 5, 3), sv_vec3(64, 9, 7));
}
END_TEST

/* The boss hangs below the plate once that is upside down, and so is what stands on the floor. */
START_TEST(a_part_is_laid_flat_with_what_is_attached_to_it)
{
    g_autoptr(SvDocument) draft =
        sv_test_parse("<box size='40 30 10' translate='0 0 20'/><box size='5 5 5' translate='90 0 3'/>");
    const SvNodeId plate = top(draft, 0), other = top(draft, 1);
    const SvNodeId boss = add_cube(draft, 4, sv_vec3(20, 15, 99), sv_vec3(0, 0, -1), SV_FEATURE_ADDS);
    g_autoptr(SvDocument) over =
        sv_arrange_lay_flat(&(SvSelection){draft, INFINITY, &boss, 1}, boss, sv_vec3(0, 0, 1), NULL);
    assert_bounds(over, plate, sv_vec3(0, 0, 4), sv_vec3(40, 30, 14));
    assert_bounds(over, boss, sv_vec3(18, 13, 0), sv_vec3(22, 17, 4));
    assert_bounds(over, other, sv_vec3(90, 0, 3), sv_vec3(95, 5, 8));

    const SvNodeId both[] = {boss, plate};
    g_autoptr(SvDocument) dropped = sv_arrange_drop(&(SvSelection){draft, INFINITY, both, 2}, NULL);
    assert_bounds(dropped, boss, sv_vec3(18, 13, 10), sv_vec3(22, 17, 14));
}
END_TEST

START_TEST(a_slanting_face_of_a_part_comes_to_lie_on_the_floor)
{
    g_autoptr(SvDocument) document = sv_test_parse(
        "<difference rotate='20 -35 70' translate='1 2 30'><box size='20 30 10' centred='true'/>"
        "<box size='2 2 40' centred='true' translate='7 12 0'/></difference>");
    const SvNodeId leaf = document->root->children[0]->children[0]->id;
    const SvAffine turn = sv_affine_rotation(sv_vec3(20, -35, 70));
    const double heights[] = {20, 30, 10};
    g_autoptr(SvDocument) flat = sv_arrange_lay_flat(&(SvSelection){document, INFINITY, &leaf, 1}, leaf,
                                                     sv_affine_column(&turn, _i), NULL);
    ck_assert_double_eq_tol(bounds_of(flat, 0).min.z, 0, 1e-6);
    ck_assert_double_eq_tol(bounds_of(flat, 0).max.z, heights[_i], 1e-6);
    ck_assert_double_eq_tol(volume_of(flat, 0), 6000 - 40, 1e-4);
}
END_TEST

START_TEST(a_face_is_put_on_another_middle_on_middle)
{
    g_autoptr(SvDocument) document = sv_test_parse(
        "<box size='40 30 10'/><box size='6 6 2' centred='true' rotate='10 20 30' translate='70 0 0'/>");
    SvSeat from, to, beside;
    g_autoptr(SvFace) first = pick(document, sv_vec3(70, 0, 50), sv_vec3(0, 0, -1), &from.point);
    g_autoptr(SvFace) second = pick(document, sv_vec3(3, -50, 3), sv_vec3(0, 1, 0), &to.point);
    g_autoptr(SvFace) third = pick(document, sv_vec3(3, 3, 50), sv_vec3(0, 0, -1), &beside.point);
    from = (SvSeat){first, sv_face_middle(first, from.point)};
    to = (SvSeat){second, sv_face_middle(second, to.point)};
    beside.face = third;
    const SvSelection nothing = {document, INFINITY, NULL, 0};
    ck_assert_ptr_null(sv_seat_face_on_face(&nothing, &beside, &to, true));

    g_autoptr(SvDocument) seated = sv_seat_face_on_face(&nothing, &from, &to, _i);
    assert_bounds(seated, top(document, 1), sv_vec3(17, -2, 2), sv_vec3(23, 0, 8));
    sv_edit_node(seated, top(document, 0))->placement.translation.y = 5;
    ck_assert_double_eq_tol(bounds_of(seated, top(document, 1)).max.y, _i ? 5 : 0, 1e-9);
}
END_TEST

START_TEST(a_new_solid_comes_into_view)
{
    const SvVec3 origin = sv_vec3(0, 0, 0), far = sv_vec3(900, 400, 10);
    const SvCamera home = sv_camera_new(&(SvViewpoint){sv_vec3(80, -70, 100), sv_vec3(9, 5, 0), 30, 0}, 800,
                                        600, sv_bounds_empty());
    const SvCamera away =
        sv_camera_new(&(SvViewpoint){sv_vec3(900, 300, 110), far, 30, 0}, 800, 600, sv_bounds_empty());
    const SvCamera level =
        sv_camera_new(&(SvViewpoint){sv_vec3(900, 300, 10), far, 30, 0}, 800, 600, sv_bounds_empty());
    ck_assert(sv_vec3_equal(sv_seat_in_view(&home, sv_vec3(9, 5, 0), origin), origin));
    ck_assert(sv_vec3_equal(sv_seat_in_view(&away, far, origin), sv_vec3(900, 410, 0)));
    ck_assert(sv_vec3_equal(sv_seat_in_view(&level, far, origin), far));
}
END_TEST

START_TEST(handles_follow_the_scale_of_a_resize)
{
    g_autoptr(SvDocument) document = sv_test_parse(
        "<resize size='100 0 0'><box size='20 10 10'/><box size='2 2 2' translate='4 0 10'/></resize>");
    const SvNodeId id = document->root->children[0]->children[1]->id;
    g_autoptr(SvGrip) grip = sv_grip_new(document, &id, 1, INFINITY);
    ck_assert_double_lt(sv_vec3_distance(sv_grip_centre(grip), sv_vec3(25, 1, 11)), 1e-4);
    const SvAffine shift = sv_affine_translation(sv_vec3(15, 0, 0));
    g_autoptr(SvDocument) moved = sv_grip_carry(grip, &shift, 0);
    assert_bounds(moved, id, sv_vec3(35, 0, 10), sv_vec3(45, 2, 12));
}
END_TEST

START_TEST(only_implausible_sizes_are_offered_units)
{
    const SvLengthUnit *units[SV_MOST_LIKELY_UNITS];
    ck_assert_uint_eq(sv_units_likely(80, units) + sv_units_likely(0, units) + sv_units_likely(NAN, units),
                      0);
    ck_assert_uint_eq(sv_units_likely(0.05, units), 1);
    ck_assert_double_eq(units[0]->millimetres, 1000);
    ck_assert_uint_eq(sv_units_likely(3, units), 3);
    ck_assert_double_eq(units[0]->millimetres, 25.4);
    ck_assert_uint_eq(sv_units_likely(86000, units), 1);
    ck_assert_double_eq(units[0]->millimetres, 0.001);
}
END_TEST

static SvFace *random_face(GRand *random, const SvDocument *document, SvVec3 *point)
{
    const SvNodeId id = top(document, g_rand_int_range(random, 0, (int)document->root->child_count));
    const SvVec3 way =
        sv_vec3(g_rand_double(random) - 0.5, g_rand_double(random) - 0.5, g_rand_double(random) - 0.5);
    return pick(document,
                sv_vec3_add_scaled(sv_bounds_centre(bounds_of(document, id)), sv_vec3_unit(way), -500), way,
                point);
}

/* NULL when the edit that was drawn cannot be made. */
static SvDocument *place_at_random(GRand *random, const SvDocument *document)
{
    const int count = (int)document->root->child_count;
    const SvNodeId ids[] = {top(document, g_rand_int_range(random, 0, count)),
                            top(document, g_rand_int_range(random, 0, count))};
    const SvSelection selection = {document, INFINITY, ids, g_rand_int_range(random, 1, 3)};
    SvSeat from, to;
    g_autoptr(SvFace) first = random_face(random, document, &from.point),
                      second = random_face(random, document, &to.point);
    if (!first || !second)
        return NULL;
    from.face = first;
    to.face = second;
    SvAlignment ways[3];
    for (int axis = 0; axis < 3; axis++)
        ways[axis] = (SvAlignment[]){SV_ALIGN_NONE, SV_ALIGN_LOW, SV_ALIGN_MIDDLE,
                                     SV_ALIGN_HIGH}[g_rand_int_range(random, 0, 4)];
    switch (g_rand_int_range(random, 0, 5)) {
    case 0:
        return sv_arrange_align(&selection, ways, NULL);
    case 1:
        return sv_arrange_drop(&selection, NULL);
    case 2:
        return sv_arrange_lay_flat(&selection, first->name.node, first->plane.normal, NULL);
    case 3:
        return sv_seat_face_on_face(&selection, &from, &to, g_rand_boolean(random));
    default: {
        SvDocument *draft = sv_document_copy(document);
        sv_seat_new_leaf(draft, new_leaf(SV_NODE_BOX, 3), &to, 0.5, SV_FEATURE_ADDS, INFINITY);
        return draft;
    }
    }
}

START_TEST(random_placings_are_rigid_and_are_saved)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    g_autoptr(SvDocument) document =
        sv_test_parse("<box size='40 30 10'/><box size='8 9 7' rotate='10 20 30' translate='70 0 0'/>"
                      "<prism sides='5' radius='6' height='9' translate='0 60 5' scale='1 1 -2'/>");
    for (int edit = 0; edit < 25; edit++) {
        g_autoptr(GBytes) before = sv_document_serialise(document, NULL);
        g_autoptr(SvDocument) placed = place_at_random(random, document);
        if (!placed)
            continue;
        g_autoptr(GBytes) unchanged = sv_document_serialise(document, NULL);
        ck_assert(g_bytes_equal(before, unchanged));
        for (size_t i = 0; i < document->root->child_count; i++)
            ck_assert_double_eq_tol(volume_of(placed, top(document, i)),
                                    volume_of(document, top(document, i)), 1e-5);

        sv_document_unref(document);
        document = sv_document_follow_faces(placed, &(SvSceneParams){.time = INFINITY});
        g_autoptr(GBytes) saved = sv_document_serialise(document, NULL);
        g_autoptr(SvDocument) read = sv_document_parse(saved, "placed.selvage", NULL, NULL, NULL);
        const SvBounds bounds = bounds_of(document, 0);
        ck_assert_ptr_nonnull(read);
        assert_bounds(read, 0, bounds.min, bounds.max);
    }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("placing", &tests);
    tcase_add_loop_test(tests, a_drop_rests_the_real_surface_on_the_floor, 0, 4);
    tcase_add_test(tests, solids_line_up_with_the_first_or_with_the_origin);
    tcase_add_test(tests, a_new_solid_stands_on_a_face_or_sinks_into_it_and_follows);
    tcase_add_test(tests, a_part_is_laid_flat_with_what_is_attached_to_it);
    tcase_add_loop_test(tests, a_slanting_face_of_a_part_comes_to_lie_on_the_floor, 0, 3);
    tcase_add_loop_test(tests, a_face_is_put_on_another_middle_on_middle, 0, 2);
    tcase_add_test(tests, a_new_solid_comes_into_view);
    tcase_add_test(tests, handles_follow_the_scale_of_a_resize);
    tcase_add_test(tests, only_implausible_sizes_are_offered_units);
    tcase_add_loop_test(tests, random_placings_are_rigid_and_are_saved, 0, 6);
    return suite;
}
