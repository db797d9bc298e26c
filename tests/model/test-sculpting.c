#include "interaction/sculpting/stroke-path.h"
#include "model/steps/replay.h"
#include "tests/support/histories.h"
#include "tests/support/suite.h"

#define SLAB_VOLUME 16000.0
#define TOP 5.0

static SvNode *new_slab(void)
{
    return sv_test_box_leaf(sv_vec3(40, 40, 2 * TOP));
}

/* Along X, over the slab's top. */
static SvStep line(SvStrokeKind kind, double radius, double strength, int count)
{
    return sv_test_stroke(kind, radius, strength, sv_vec3(-10, 0, TOP), sv_vec3(10, 0, TOP), count);
}

static SvStep dab(SvStrokeKind kind, double radius, double strength, SvVec3 at)
{
    return sv_test_stroke(kind, radius, strength, at, at, 1);
}

static void add(SvNode *leaf, SvStep step)
{
    sv_test_append_step(leaf, step);
    sv_step_clear(&step);
}

static SvMesh *closed_result(const SvNode *leaf, double time)
{
    SvMesh *mesh = sv_replay_mesh(leaf, time);
    ck_assert(sv_test_is_manifold(mesh));
    return mesh;
}

static double volume_of(const SvNode *leaf)
{
    g_autoptr(SvMesh) mesh = closed_result(leaf, INFINITY);
    return sv_mesh_volume(mesh);
}

/* Of the solid as it is drawn, above the slab's top. */
static double height_at(const SvNode *leaf, double time, double x, double y)
{
    g_autoptr(SvCaster) caster = sv_test_leaf_caster(leaf, time);
    SvBoundary hit;
    ck_assert(sv_caster_pick(caster, &(SvRay){sv_vec3(x, y, 100), sv_vec3(0, 0, -1)}, &hit));
    return hit.point.z - TOP;
}

/* Summing the falloff (1 - s^2)^3 along a line leaves (1 - s^2)^3.5 across it. */
START_TEST(a_groove_has_its_depth_and_profile_at_any_size)
{
    const double radius = (double[]){4, 0.4}[_i], depth = 0.3 * radius;
    g_autoptr(SvNode) leaf = new_slab();
    add(leaf, line(SV_STROKE_DRAW, radius, -0.3, 9));
    for (int i = -6; i <= 6; i++) {
        const double across = i / 5.0, expected = -depth * pow(fmax(0, 1 - across * across), 3.5);
        ck_assert_double_eq_tol(height_at(leaf, INFINITY, 0.77 * i, across * radius), expected,
                                0.025 * depth);
    }
    ck_assert_double_eq_tol(height_at(leaf, 0.5, 1, 0), -depth / 2, 0.02 * depth);

    /* The profile's area is 35 pi / 128 of its depth times the radius. */
    const double length = 20 + radius / 8;
    ck_assert_double_eq_tol((SLAB_VOLUME - volume_of(leaf)) / (35 * G_PI / 128 * depth * radius * length), 1,
                            0.01);
}
END_TEST

START_TEST(a_ridge_is_the_same_through_few_points_or_many)
{
    g_autoptr(SvNode) quick = new_slab(), slow = new_slab();
    add(quick, line(SV_STROKE_DRAW, 3, 0.5, 2));
    add(slow, line(SV_STROKE_DRAW, 3, 0.5, 700));
    ck_assert_double_eq_tol(volume_of(quick), volume_of(slow), 1e-6);
    for (int x = -7; x <= 7; x++)
        ck_assert_double_eq_tol(height_at(slow, INFINITY, x, 0), 1.5, 0.03);
}
END_TEST

/* On a ball the brush's distance is a chord, and the cap within a chord d has the area pi d^2, as a disc.
 * With the falloff f, the gain is the integral of h f + (h f)^2 / R, where f and f^2 have the means 1/4 and
 * 1/7. */
START_TEST(inflating_a_ball_gains_the_volume_of_the_falloff)
{
    const double radius = 8, height = (double[]){0.1, -0.1}[_i] * radius;
    g_autoptr(SvNode) leaf = sv_test_sphere_leaf(10, 96);
    const double before = sv_mesh_volume(leaf->mesh);
    add(leaf, dab(SV_STROKE_INFLATE, radius, height / radius, sv_vec3(6, 0, 8)));
    ck_assert_double_eq_tol(
        (volume_of(leaf) - before) / (G_PI * radius * radius * (height / 4 + height * height / 70)), 1, 0.01);
}
END_TEST

START_TEST(flattening_leaves_a_plane_in_its_core)
{
    g_autoptr(SvNode) leaf = sv_test_sphere_leaf(10, 96);
    add(leaf, dab(SV_STROKE_DRAW, 1.5, 0.4, sv_vec3(0, 0, 10)));
    SvStep step = dab(SV_STROKE_FLATTEN, 6, 1, sv_vec3(0, 0, 10));
    step.brush.core = 0.7;
    add(leaf, step);
    const double level = height_at(leaf, INFINITY, 0, 0);
    ck_assert(level > 4.2 && level < 4.8);
    for (int i = 0; i < 12; i++) {
        const double x = 0.3 * i * cos(i), y = 0.3 * i * sin(i);
        ck_assert_double_eq_tol(height_at(leaf, INFINITY, x, y) + height_at(leaf, INFINITY, -x, -y),
                                2 * level, 1e-5);
        ck_assert_double_eq_tol(height_at(leaf, INFINITY, x, y), level, 0.01);
    }
}
END_TEST

START_TEST(a_crease_is_as_deep_as_a_groove_and_far_narrower)
{
    g_autoptr(SvNode) leaf = new_slab();
    add(leaf, line(SV_STROKE_CREASE, 4, 0.25, 20));
    for (int x = -5; x <= 5; x++) {
        ck_assert_double_eq_tol(height_at(leaf, INFINITY, x, 0), -1, 0.03);
        ck_assert_double_gt(height_at(leaf, INFINITY, x, 0.7), -0.5);
    }
    ck_assert_double_lt(volume_of(leaf), SLAB_VOLUME);
}
END_TEST

START_TEST(a_stroke_leaves_the_back_of_a_sheet_alone)
{
    g_autoptr(SvNode) leaf = sv_test_box_leaf(sv_vec3(40, 40, 0.5));
    add(leaf, sv_test_stroke(SV_STROKE_DRAW, 4, 0.5, sv_vec3(-9, 0, 0.25), sv_vec3(9, 0, 0.25), 9));
    g_autoptr(SvMesh) mesh = closed_result(leaf, INFINITY);
    ck_assert_double_eq_tol(sv_mesh_bounds(mesh).max.z, 2.25, 0.02);
    ck_assert_int_eq(sv_test_winding(mesh, sv_vec3(0, 0, -0.24)), 1);
}
END_TEST

START_TEST(a_mirrored_stroke_has_a_twin_and_is_no_deeper_where_they_meet)
{
    g_autoptr(SvNode) leaf = new_slab();
    for (int x = 0; x <= 9; x += 9) {
        SvStep step = sv_test_stroke(SV_STROKE_DRAW, 3, 0.5, sv_vec3(x, -9, TOP), sv_vec3(x, 9, TOP), 9);
        step.brush.symmetry = SV_SYMMETRY_X;
        add(leaf, step);
    }
    for (int x = -9; x <= 9; x += 9)
        ck_assert_double_eq_tol(height_at(leaf, INFINITY, x, 1), 1.5, 0.03);
}
END_TEST

START_TEST(a_stroke_rides_on_a_changed_step_before_it)
{
    g_autoptr(SvNode) leaf = new_slab();
    add(leaf, line(SV_STROKE_DRAW, 2, -0.5, 20));
    SvStep lift = sv_test_magnet(leaf, sv_vec3(0, 12, TOP), sv_vec3(0, 1, 3), 19);
    lift.anchor = sv_vec3(0, 0, TOP);
    lift.brush.core = 0.8;
    sv_node_insert_step(leaf, 0, &lift);
    ck_assert_double_eq_tol(height_at(leaf, INFINITY, 2, 1), 3 - 1, 0.03);
    ck_assert_double_eq_tol(height_at(leaf, INFINITY, 2, -1.2), 3, 0.01);
}
END_TEST

/* As the tool does, for a pointer at `x` on the slab. */
static void touch(SvStrokePath *path, double x, double pressure)
{
    if (sv_stroke_path_wants(path, sv_vec3(x, 0, TOP)))
        sv_stroke_path_add(path, sv_vec3(x, 0, TOP), sv_vec3(x, 0, TOP), pressure);
}

static SvStep draw_settings(double radius)
{
    SvStep step = sv_step_new(SV_STEP_STROKE);
    step.brush.radius = radius;
    step.strength = 0.5;
    return step;
}

START_TEST(the_height_follows_the_pen_and_a_leap_leaves_no_mark)
{
    g_auto(SvStrokePath) path = {.radius = 2};
    for (int i = 0; i <= 200; i++)
        touch(&path, -18 + 0.1 * i, i / 200.0);
    for (int i = 0; i <= 60; i++)
        touch(&path, 12 + 0.1 * i, 1);
    const SvStep settings = draw_settings(2);
    g_autoptr(SvNode) leaf = new_slab();
    add(leaf, sv_stroke_path_step(&path, &settings, 0, path.rests->len));
    for (int x = -15; x <= -1; x += 2)
        ck_assert_double_eq_tol(height_at(leaf, INFINITY, x, 0), (x + 18) / 20.0, 0.025);
    ck_assert_double_eq_tol(height_at(leaf, INFINITY, 7, 0), 0, 1e-6);
    ck_assert_double_eq_tol(height_at(leaf, INFINITY, 15, 0), 1, 0.025);
}
END_TEST

START_TEST(a_mouse_saves_no_pressure_and_a_pen_smooths_less)
{
    g_auto(SvStrokePath) mouse = {.radius = 2}, pen = {.radius = 2};
    for (int i = 0; i < 2 * SV_MAX_STROKE_POINTS; i++)
        touch(&mouse, i, 1);
    touch(&pen, 0, 0.1);
    ck_assert(sv_stroke_path_press(&pen, 0.5));
    ck_assert(!sv_stroke_path_press(&pen, 0.2));

    SvStep settings = draw_settings(2);
    g_auto(SvStep) drawn = sv_stroke_path_step(&mouse, &settings, 0, mouse.rests->len);
    ck_assert_ptr_null(drawn.pressures);
    ck_assert(sv_stroke_path_is_full(&mouse));
    ck_assert_uint_le(drawn.stroke->len, SV_MAX_STROKE_POINTS);
    settings.kind = SV_STEP_SMOOTH;
    g_auto(SvStep) smoothed = sv_stroke_path_step(&pen, &settings, 0, 1);
    ck_assert_double_eq(smoothed.strength, settings.strength / 2);
}
END_TEST

static SvStep lattice_of(const SvAffine *map, SvVec3 size, int count)
{
    SvStep step = sv_step_new(SV_STEP_LATTICE);
    step.lattice = (SvLattice){sv_vec3_scale(size, -0.5), size, {2, count, 3}, NULL};
    step.lattice.offsets = sv_lattice_new_offsets(&step.lattice);
    for (size_t i = 0; i < step.lattice.offsets->len; i++) {
        const SvVec3 home = sv_lattice_home(&step.lattice, i);
        g_array_index(step.lattice.offsets, SvVec3, i) = sv_vec3_sub(sv_affine_point(map, home), home);
    }
    return step;
}

static SvAffine skew_map(void)
{
    return (SvAffine){{{1.2, 0.3, -0.1, 4}, {-0.2, 0.9, 0.5, -1}, {0.1, 0, 1.5, 2}}};
}

START_TEST(a_lattice_reproduces_an_affine_map)
{
    const SvAffine map = skew_map();
    g_autoptr(SvNode) leaf = sv_test_sphere_leaf(10, 16);
    add(leaf, lattice_of(&map, sv_vec3(20, 22, 30), _i));
    g_autoptr(SvDeformedMesh) after = sv_replay_surface(leaf, 1);
    ck_assert_uint_gt(after->mesh->vertex_count, 2 * leaf->mesh->vertex_count);
    for (size_t i = 0; i < after->mesh->vertex_count; i++)
        ck_assert_double_lt(sv_vec3_distance(after->mesh->vertices[i],
                                             sv_affine_point(&map, g_array_index(after->rest, SvVec3, i))),
                            1e-12);
    ck_assert_double_eq_tol(volume_of(leaf) / sv_mesh_volume(leaf->mesh), sv_affine_determinant(&map), 1e-12);
}
END_TEST

/* The middle of three points weighs 2 t (1 - t), which is 1/2 in the middle and 1/3 on average. */
START_TEST(one_point_of_a_lattice_lifts_a_parabolic_dome)
{
    g_autoptr(SvNode) leaf = new_slab();
    SvStep step = sv_step_new(SV_STEP_LATTICE);
    step.lattice = (SvLattice){sv_vec3(-20, -20, -TOP), sv_vec3(40, 40, 2 * TOP), {3, 3, 2}, NULL};
    step.lattice.offsets = sv_lattice_new_offsets(&step.lattice);
    g_array_index(step.lattice.offsets, SvVec3, sv_lattice_point(&step.lattice, (int[]){1, 1, 1})).z = 8;
    add(leaf, step);
    ck_assert_double_eq_tol(height_at(leaf, INFINITY, 0, 0), 2, 0.02);
    ck_assert_double_eq_tol((volume_of(leaf) - SLAB_VOLUME) / (1600 * 8 / 9.0), 1, 0.01);
}
END_TEST

static SvStep step_of_tool(const SvNode *leaf, int tool)
{
    const SvAffine map = skew_map();
    if (tool < SV_STROKE_KIND_COUNT - 1) {
        static const SvStrokeKind kinds[] = {SV_STROKE_DRAW, SV_STROKE_INFLATE, SV_STROKE_FLATTEN,
                                             SV_STROKE_CREASE};
        return sv_test_stroke(kinds[tool], 7, 0.5, sv_vec3(-6, 0, 8), sv_vec3(6, 0, 8), 7);
    }
    SvStep step = tool == 4 ? lattice_of(&map, sv_vec3(20, 20, 20), 2)
                            : sv_test_magnet(leaf, sv_vec3(0, 0, 10), sv_vec3(1, 2, 5), 9);
    step.passes = 5;
    if (tool == 6) {
        step.kind = SV_STEP_WARP;
        step.warp = (SvWarp){SV_WARP_BEND, sv_vec3(0, 0, -10), 2, 20, 60, 0};
    } else if (tool == 7) {
        step.kind = SV_STEP_MORPH;
        step.target = sv_mesh_copy(leaf->mesh);
        sv_mesh_transform(step.target, &map);
    }
    return step;
}

static SvStep mask_on_top(double radius, double strength)
{
    SvStep step = dab(SV_STROKE_MASK, radius, strength, sv_vec3(0, 0, 10));
    step.brush.core = 0.75;
    return step;
}

START_TEST(a_masked_surface_stays_still_under_every_tool)
{
    g_autoptr(SvNode) leaf = sv_test_sphere_leaf(10, 24);
    add(leaf, mask_on_top(4, 1));
    ck_assert_double_eq_tol(volume_of(leaf), sv_mesh_volume(leaf->mesh), 1e-9);
    add(leaf, step_of_tool(leaf, _i));
    g_autoptr(SvDeformedMesh) after = sv_replay_surface(leaf, 2);
    size_t held = 0, moved = 0;
    for (size_t i = 0; i < after->mesh->vertex_count; i++) {
        const SvVec3 rest = g_array_index(after->rest, SvVec3, i);
        const double way = sv_vec3_distance(after->mesh->vertices[i], rest);
        const bool is_masked = sv_vec3_distance(rest, sv_vec3(0, 0, 10)) < 2.3;
        ck_assert(!is_masked || way == 0);
        held += is_masked;
        moved += way > 0.05;
    }
    ck_assert_uint_gt(held, 20);
    ck_assert_uint_gt(moved, 20);
}
END_TEST

/* The share of a lift of the whole ball that its top, and a point further out, make. */
START_TEST(a_mask_is_erased_inverted_and_cleared)
{
    static const double shares[][2] = {{0.25, 0.25}, {1, 0.25}, {0.75, 0.75}, {1, 1}};
    g_autoptr(SvNode) leaf = sv_test_sphere_leaf(10, 48);
    add(leaf, mask_on_top(8, 0.75));
    add(leaf, _i == 1 ? mask_on_top(2, -1)
                      : sv_step_new(_i == 0   ? SV_STEP_PAUSE
                                    : _i == 2 ? SV_STEP_INVERT_MASK
                                              : SV_STEP_CLEAR_MASK));
    const SvAffine lift = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 1}}};
    add(leaf, lattice_of(&lift, sv_vec3(20, 20, 20), 2));
    for (int i = 0; i < 2; i++)
        ck_assert_double_eq_tol(height_at(leaf, 3, 0.1 + 4 * i, 0.1) - height_at(leaf, 0, 0.1 + 4 * i, 0.1),
                                shares[_i][i], 1e-5);
    g_autoptr(GArray) shown = sv_replay_mask(leaf, INFINITY);
    ck_assert((shown && shown->len > 0) == (_i != 3));
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("sculpting", &tests);
    tcase_add_loop_test(tests, a_groove_has_its_depth_and_profile_at_any_size, 0, 2);
    tcase_add_test(tests, a_ridge_is_the_same_through_few_points_or_many);
    tcase_add_loop_test(tests, inflating_a_ball_gains_the_volume_of_the_falloff, 0, 2);
    tcase_add_test(tests, flattening_leaves_a_plane_in_its_core);
    tcase_add_test(tests, a_crease_is_as_deep_as_a_groove_and_far_narrower);
    tcase_add_test(tests, a_stroke_leaves_the_back_of_a_sheet_alone);
    tcase_add_test(tests, a_mirrored_stroke_has_a_twin_and_is_no_deeper_where_they_meet);
    tcase_add_test(tests, a_stroke_rides_on_a_changed_step_before_it);
    tcase_add_test(tests, the_height_follows_the_pen_and_a_leap_leaves_no_mark);
    tcase_add_test(tests, a_mouse_saves_no_pressure_and_a_pen_smooths_less);
    tcase_add_loop_test(tests, a_lattice_reproduces_an_affine_map, SV_MIN_LATTICE_POINTS,
                        SV_MAX_LATTICE_POINTS + 1);
    tcase_add_test(tests, one_point_of_a_lattice_lifts_a_parabolic_dome);
    tcase_add_loop_test(tests, a_masked_surface_stays_still_under_every_tool, 0, 8);
    tcase_add_loop_test(tests, a_mask_is_erased_inverted_and_cleared, 0, 4);
    return suite;
}
