#include "evaluation/evaluation.h"
#include "geometry/shapes/primitives.h"
#include "interaction/drag.h"
#include "interaction/measuring/landmark.h"
#include "interaction/sectioning.h"
#include "model/keying.h"
#include "model/tree.h"
#include "tests/support/random-tree.h"
#include "tests/support/suite.h"

static const SvSnapping all = {true, true, true}, grid = {.grid = true, .angles = true}, none = {0};

/* A plate whose top is at no round height, less a cutter that stops short of it. */
typedef struct {
    SvDocument *document;
    SvNode *part, *plate, *cutter;
    SvCamera camera;
    double time;
} Bench;

#define PLATE_TOP 10.37

static Bench bench;

static void set_up(void)
{
    bench = (Bench){.document = sv_document_new(), .part = sv_node_new(SV_NODE_DIFFERENCE), .time = INFINITY};
    bench.plate = sv_test_box(sv_vec3(0, 0, 0), sv_vec3(40.21, 30.43, PLATE_TOP));
    bench.cutter = sv_test_box(sv_vec3(10, 10, 3), sv_vec3(8, 6, 4));
    sv_node_append(bench.part, bench.plate);
    sv_node_append(bench.part, bench.cutter);
    sv_node_append(bench.document->root, bench.part);
    bench.camera = sv_camera_new(&(SvViewpoint){sv_vec3(90, -80, 75), sv_vec3(20, 15, 5), 30, 0}, 800, 600,
                                 sv_bounds_empty());
}

static void tear_down(void)
{
    sv_document_unref(bench.document);
}

static SvVec2 see(SvVec3 point)
{
    SvVec3 seen;
    ck_assert(sv_camera_project(&bench.camera, point, &seen));
    return (SvVec2){seen.x, seen.y};
}

typedef struct {
    SvTransformMode mode;
    SvHandleKind kind;
    int axis;
    bool own_axes;
    SvVec3 shift; /* where the pointer takes the point that it holds, along the grip's axes or the world's */
    double degrees; /* or how far round */
    SvSnapping snapping;
} Gesture;

/* Drags the cutter's handle, and returns the cutter as it is afterwards. */
static SvNode *perform(Gesture gesture)
{
    g_autoptr(SvGrip) grip = sv_grip_new(bench.document, &bench.cutter->id, 1, bench.time);
    g_autoptr(SvScene) scene = sv_scene_new(bench.document, &(SvSceneParams){.time = bench.time});
    g_autoptr(SvSnapper) snapper = sv_snapper_new(scene, grip);
    SvHandle handles[SV_MAX_HANDLES];
    const size_t count = sv_handles_for_grip(grip, gesture.mode, gesture.own_axes, &bench.camera, handles);
    size_t wanted = 0;
    for (size_t i = 0; i < count; i++)
        if (handles[i].kind == gesture.kind && handles[i].axis == gesture.axis)
            wanted = i;

    SvVec3 outline[SV_MAX_HANDLE_POINTS];
    const SvVec3 held = outline[sv_handle_outline(&handles[wanted], &bench.camera, outline) / 2];
    const SvHandle *handle = sv_handles_find(handles, count, &bench.camera, see(held));
    ck_assert(handle && handle->kind == gesture.kind && handle->axis == gesture.axis);

    const SvAffine frame = gesture.own_axes ? sv_grip_frame(grip) : sv_affine_identity();
    SvDrag drag = sv_drag_begin(handle, &bench.camera, see(held), snapper);
    for (int step = 1; step <= 8; step++) {
        const SvAffine turn = sv_affine_rotation_about(handle->direction, gesture.degrees * step / 8);
        const SvVec3 turned =
            sv_vec3_add(handle->anchor, sv_affine_direction(&turn, sv_vec3_sub(held, handle->anchor)));
        sv_drag_update(
            &drag, see(sv_vec3_add_scaled(turned, sv_affine_direction(&frame, gesture.shift), step / 8.0)),
            gesture.snapping);
    }
    g_autoptr(SvDocument) moved = sv_drag_apply(&drag, grip);
    return sv_node_ref(sv_tree_find(moved->root, bench.cutter->id));
}

static SvNode *lift(double height, SvSnapping snapping)
{
    return perform(
        (Gesture){SV_TRANSFORM_MOVE, SV_HANDLE_ARROW, 2, true, sv_vec3(0, 0, height), 0, snapping});
}

START_TEST(a_move_follows_the_pointer_or_the_grid_or_a_face)
{
    g_autoptr(SvNode) loose = lift(3.12, none), gridded = lift(3.12, grid), flush = lift(3.12, all),
                      past = lift(5.2, all);
    ck_assert_double_eq_tol(loose->placement.translation.z, 6.12, 1e-9);
    ck_assert_double_eq(gridded->placement.translation.z, 6);
    ck_assert_double_eq(flush->placement.translation.z, 6.37);
    ck_assert_double_eq(past->placement.translation.z, 8);
    ck_assert_double_eq(flush->placement.translation.x, 10);
    ck_assert_ptr_eq(flush->mesh, bench.cutter->mesh);
}
END_TEST

START_TEST(large_meshes_snap_once_their_faces_are_found)
{
    g_autoptr(SvNode) drums = sv_node_new(SV_NODE_UNION);
    for (int i = 0; i < 2; i++) {
        SvNode *drum = sv_node_new(SV_NODE_MESH);
        drum->mesh = sv_mesh_new_cylinder(5, 4, 4, 6000, false);
        drum->placement.translation.z = 5.3 * i;
        sv_node_append(drums, drum);
    }
    sv_document_set_root(bench.document, sv_node_ref(drums));
    g_autoptr(SvGrip) grip = sv_grip_new(bench.document, &drums->children[1]->id, 1, INFINITY);
    g_autoptr(SvScene) scene = sv_scene_new(bench.document, NULL);
    g_autoptr(SvSnapper) snapper = sv_snapper_new(scene, grip);
    SvFlush flush;
    while (!sv_snapper_slide(snapper, sv_vec3(0, 0, 0), sv_vec3(0, 0, 1), 0.5, &flush))
        g_usleep(1000);
    ck_assert_double_eq_tol(flush.correction, -0.3, 1e-12);
}
END_TEST

START_TEST(faces_snap_inside_a_turned_and_scaled_group)
{
    bench.part->placement =
        (SvPlacement){sv_vec3(3, -2, 1), sv_vec3(12, -19, 31), sv_vec3(_i ? -1.5 : 1.5, 1.5, 1.5)};
    g_autoptr(SvNode) flush = lift((_i ? -1.5 : 1.5) * 3.2, all);
    ck_assert_double_lt(sv_vec3_distance(flush->placement.translation, sv_vec3(10, 10, PLATE_TOP - 4)),
                        1e-13);
    ck_assert(sv_vec3_equal(flush->placement.rotation, sv_vec3(0, 0, 0)));
    ck_assert(sv_vec3_equal(flush->placement.scale, sv_vec3(1, 1, 1)));
}
END_TEST

START_TEST(a_face_that_would_not_be_touched_does_not_pull)
{
    bench.cutter->placement.translation.x = -25;
    g_autoptr(SvNode) moved = lift(3.12, all);
    ck_assert_double_eq(moved->placement.translation.z, 6);
}
END_TEST

START_TEST(a_tile_seats_two_faces_in_a_corner)
{
    g_autoptr(SvNode) moved =
        perform((Gesture){SV_TRANSFORM_MOVE, SV_HANDLE_TILE, 2, false, sv_vec3(22, 14.2, 0), 0, all});
    ck_assert(sv_vec3_equal(moved->placement.translation, sv_vec3(32.21, 24.43, 3)));
}
END_TEST

START_TEST(a_side_changes_a_box_s_size_up_to_a_face)
{
    g_autoptr(SvNode) box =
        perform((Gesture){SV_TRANSFORM_SCALE, SV_HANDLE_SIDE, 2, true, sv_vec3(0, 0, 3.1), 0, all});
    ck_assert(sv_vec3_equal(box->shape.size, sv_vec3(8, 6, 7.37)));
    ck_assert(sv_vec3_equal(box->placement.translation, sv_vec3(10, 10, 3)));
    ck_assert(sv_vec3_equal(box->placement.scale, sv_vec3(1, 1, 1)));
    ck_assert_double_eq(sv_mesh_bounds(box->mesh).max.z, 7.37);
}
END_TEST

START_TEST(a_side_changes_a_cylinder_s_radius_about_its_axis)
{
    bench.cutter->kind = SV_NODE_CYLINDER;
    bench.cutter->shape = (SvShape){.radius = 3, .height = 4, .sides = 25};
    sv_node_tessellate(bench.cutter);
    SvVec3 shift = {0};
    shift.at[_i] = 2.1;
    g_autoptr(SvNode) wider = perform((Gesture){SV_TRANSFORM_SCALE, SV_HANDLE_SIDE, _i, true, shift, 0, all});
    ck_assert_double_eq(wider->shape.radius, 5);
    ck_assert_double_eq(wider->shape.height, 4);
    ck_assert(sv_vec3_equal(wider->placement.translation, sv_vec3(10, 10, 3)));
}
END_TEST

START_TEST(a_side_scales_a_mesh)
{
    bench.cutter->kind = SV_NODE_MESH;
    g_autoptr(SvNode) mesh =
        perform((Gesture){SV_TRANSFORM_SCALE, SV_HANDLE_SIDE, 0, true, sv_vec3(4.1, 0, 0), 0, grid});
    ck_assert(sv_vec3_equal(mesh->placement.scale, sv_vec3(1.5, 1, 1)));
    ck_assert_ptr_eq(mesh->mesh, bench.cutter->mesh);
}
END_TEST

START_TEST(a_ring_counts_round_angles_past_a_half_turn)
{
    g_autoptr(SvNode) turned =
        perform((Gesture){SV_TRANSFORM_ROTATE, SV_HANDLE_RING, 2, .degrees = 264, .snapping = grid});
    ck_assert(sv_vec3_equal(turned->placement.rotation, sv_vec3(0, 0, 270)));
    ck_assert(sv_vec3_equal(turned->placement.translation, sv_vec3(11, 17, 3)));
}
END_TEST

START_TEST(a_ring_makes_faces_parallel)
{
    bench.plate->placement.rotation.z = 21.7;
    bench.cutter->placement.translation = sv_vec3(10, 5, 3);
    g_autoptr(SvNode) turned =
        perform((Gesture){SV_TRANSFORM_ROTATE, SV_HANDLE_RING, 2, .degrees = 20, .snapping = all});
    ck_assert_double_eq_tol(turned->placement.rotation.z, 21.7, 1e-12);
}
END_TEST

START_TEST(a_node_with_keyframes_gets_a_key)
{
    bench.cutter->track = sv_track_with_values(NULL, 0, (double[]){10, 10, 3, 0, 0, 0, 1, 1, 1});
    bench.time = 2;
    g_autoptr(SvNode) moved = lift(3.12, all);
    ck_assert_double_eq(sv_node_placement(moved, 0).translation.z, 3);
    ck_assert_double_eq(sv_node_placement(moved, 2).translation.z, 6.37);
    ck_assert_uint_eq(moved->track->key_count, 2);
}
END_TEST

START_TEST(a_section_snaps_to_a_face_and_gets_a_key)
{
    g_autoptr(SvScene) scene = sv_scene_new(bench.document, NULL);
    SvSections *sections = &bench.document->sections;
    SvSection section = sv_section_suggest(sections, scene, sv_vec3(1, 1, 9));
    SvVec3 corners[4];
    SvHandle arrow;
    ck_assert(sv_handle_for_section(&section, scene->bounds, &bench.camera, corners, &arrow));
    g_autoptr(SvSnapper) snapper =
        sv_snapper_new_for_plane(scene, bench.document, sv_plane_through(arrow.anchor, arrow.direction));
    SvDrag drag = sv_drag_begin(&arrow, &bench.camera, see(arrow.anchor), snapper);
    ck_assert(sv_drag_update(&drag, see(sv_vec3_add(arrow.anchor, sv_vec3(0, 0, 4.9))), all));
    section.offset += drag.motion.amounts[0];
    ck_assert_double_eq_tol(section.offset, PLATE_TOP, 1e-12);

    sections->count = 1;
    bench.document->section_tracks[0] = sv_track_with_values(NULL, 0, (double[SV_KEY_VALUES]){0, 0, 1, 1});
    sv_document_set_section(bench.document, 0, 3, &section);
    ck_assert_double_eq(sv_document_sections(bench.document, 0).planes[0].offset, 1);
    ck_assert_double_eq(sv_document_sections(bench.document, 3).planes[0].offset, section.offset);
}
END_TEST

static SvLandmark landmark_near(SvVec3 point, double dx, double dy)
{
    g_autoptr(SvScene) scene = sv_scene_new(bench.document, NULL);
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    SvLandmark landmark;
    ck_assert(sv_landmark_find(caster, scene, &bench.camera, (SvVec2){see(point).x + dx, see(point).y + dy},
                               &landmark));
    return landmark;
}

/* The first two are no vertex of any mesh, and the last is on the silhouette. */
START_TEST(measuring_snaps_to_the_corners_of_the_result)
{
    static const SvVec3 corners[] = {
        {{10, 16, PLATE_TOP}}, {{18, 10, PLATE_TOP}}, {{40.21, 0, PLATE_TOP}}, {{0, 30.43, PLATE_TOP}}};
    bench.cutter->placement.translation.z = 8;
    for (int way = 0; way < 8; way++) {
        const SvLandmark found = landmark_near(corners[_i], 7 * cos(way * G_PI_4), 7 * sin(way * G_PI_4));
        ck_assert_int_eq(found.kind, SV_LANDMARK_CORNER);
        ck_assert_double_lt(sv_vec3_distance(found.point, corners[_i]), 1e-8);
    }
}
END_TEST

START_TEST(measuring_passes_over_hidden_corners_and_seams)
{
    ck_assert_int_eq(landmark_near(sv_vec3(18, 10, 7), 2, 1).kind, SV_LANDMARK_FACE);
    sv_node_append(bench.document->root, sv_test_box(sv_vec3(40.21, 0, 0), sv_vec3(10, 30.43, PLATE_TOP)));
    const SvLandmark seam = landmark_near(sv_vec3(40.21, 0, PLATE_TOP), 2, 1);
    ck_assert_int_eq(seam.kind, SV_LANDMARK_EDGE);
    ck_assert_double_lt(hypot(seam.point.y, seam.point.z - PLATE_TOP), 1e-8);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("handles", &tests);
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, a_move_follows_the_pointer_or_the_grid_or_a_face);
    tcase_add_test(tests, large_meshes_snap_once_their_faces_are_found);
    tcase_add_loop_test(tests, faces_snap_inside_a_turned_and_scaled_group, 0, 2);
    tcase_add_test(tests, a_face_that_would_not_be_touched_does_not_pull);
    tcase_add_test(tests, a_tile_seats_two_faces_in_a_corner);
    tcase_add_test(tests, a_side_changes_a_box_s_size_up_to_a_face);
    tcase_add_loop_test(tests, a_side_changes_a_cylinder_s_radius_about_its_axis, 0, 2);
    tcase_add_test(tests, a_side_scales_a_mesh);
    tcase_add_test(tests, a_ring_counts_round_angles_past_a_half_turn);
    tcase_add_test(tests, a_ring_makes_faces_parallel);
    tcase_add_test(tests, a_node_with_keyframes_gets_a_key);
    tcase_add_test(tests, a_section_snaps_to_a_face_and_gets_a_key);
    tcase_add_loop_test(tests, measuring_snaps_to_the_corners_of_the_result, 0, 4);
    tcase_add_test(tests, measuring_passes_over_hidden_corners_and_seams);
    return suite;
}
