#include "base/error.h"
#include "geometry/planar/boolean.h"
#include "geometry/planar/offset.h"
#include "geometry/planar/projection.h"
#include "geometry/planar/vec2.h"
#include "geometry/shapes/extrude.h"
#include "geometry/shapes/primitives.h"
#include "tests/support/meshes.h"
#include "tests/support/regions.h"
#include "tests/support/suite.h"

/* Corners on a small lattice make edges overlap and meet three at a point; a little noise makes them nearly
 * do so. */
static SvRegion *new_tangle(GRand *random, int loop_count, double noise)
{
    SvRegion *region = sv_region_new();
    for (int loop = 0; loop < loop_count; loop++) {
        SvVec2 points[8];
        for (size_t i = 0; i < G_N_ELEMENTS(points); i++) {
            points[i].x = g_rand_int_range(random, 0, 5) + noise * g_rand_double(random);
            points[i].y = g_rand_int_range(random, 0, 5) + noise * g_rand_double(random);
        }
        sv_region_add_loop(region, points, G_N_ELEMENTS(points));
    }
    return region;
}

static SvRegion *new_random_shape(GRand *random, int round)
{
    g_autoptr(SvRegion) tangle = new_tangle(random, 1 + round % 2, round % 3 == 0);
    return sv_region_new_resolved(tangle, SV_FILL_EVEN_ODD, NULL, NULL);
}

static SvVec2 random_point(GRand *random, double low, double high)
{
    return (SvVec2){g_rand_double_range(random, low, high), g_rand_double_range(random, low, high)};
}

static SvRegion *new_rectangle(double x, double y, double width, double height, double degrees)
{
    SvRegion *region = SV_TEST_LOOP(x, y, x + width, y, x + width, y + height, x, y + height);
    const SvAffine turn = sv_affine_rotation(sv_vec3(0, 0, degrees));
    sv_region_transform(region, &turn);
    return region;
}

static SvRegion *new_combined(SvRegionOperation operation, const SvRegion *a, const SvRegion *b)
{
    return sv_region_new_boolean(operation, (const SvRegion *[]){a, b}, 2, NULL, NULL);
}

/* The caps of its extrusion must cover the region once, with no triangle that faces backward. */
static void assert_extrudes(const SvRegion *region)
{
    g_autoptr(SvMesh) prism =
        sv_mesh_new_extrusion(region, &(SvExtrusion){.height = 2, .scale = {1, 1}, .slices = 1});
    ck_assert_uint_eq(sv_test_open_edges(prism), 0);
    double caps = 0;
    for (size_t i = 0; i < prism->triangle_count; i++)
        caps += fabs(sv_mesh_triangle_normal(prism, i).z) / 2;
    ck_assert_double_eq_tol(sv_mesh_volume(prism), 2 * sv_region_area(region), 1e-9);
    ck_assert_double_eq_tol(caps, 2 * sv_region_area(region), 1e-6);
}

START_TEST(resolving_keeps_what_the_rule_calls_inside)
{
    static const double noises[] = {0, 1e-11, 1e-10, 1e-7, 1};
    static const SvFillRule rules[] = {SV_FILL_EVEN_ODD, SV_FILL_NONZERO, SV_FILL_POSITIVE};
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (int round = 0; round < 1500; round++) {
        g_autoptr(SvRegion) tangle = new_tangle(random, 3, noises[round % 5]);
        const SvFillRule rule = rules[round % 3];
        g_autoptr(SvRegion) region = sv_region_new_resolved(tangle, rule, NULL, NULL);
        int wrong = 0;
        for (int i = 0; i < 100; i++) {
            const SvVec2 point = random_point(random, 0, 5);
            const int winding = sv_test_region_winding(tangle, point);
            const bool inside = rule == SV_FILL_EVEN_ODD  ? winding % 2 != 0
                                : rule == SV_FILL_NONZERO ? winding != 0
                                                          : winding > 0;
            wrong += sv_test_region_winding(region, point) != inside;
        }
        ck_assert_msg(wrong == 0, "round %d", round);
        assert_extrudes(region);
    }
}
END_TEST

START_TEST(piles_of_rectangles_have_the_area_of_their_cells)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    for (int round = 0; round < 3000; round++) {
        g_autoptr(SvRegion) pile = sv_region_new();
        for (int i = 0; i < 8; i++) {
            const SvVec2 a = random_point(random, 0, 5), b = random_point(random, 0, 5);
            g_autoptr(SvRegion) rectangle =
                new_rectangle(floor(a.x), floor(a.y), floor(b.x) - floor(a.x), floor(b.y) - floor(a.y), 0);
            sv_region_append(pile, rectangle);
        }
        int cells = 0;
        for (int x = 0; x < 4; x++)
            for (int y = 0; y < 4; y++) {
                const int winding = sv_test_region_winding(pile, (SvVec2){x + 0.5, y + 0.5});
                cells += round % 2 ? winding > 0 : winding % 2 != 0;
            }
        g_autoptr(SvRegion) region =
            sv_region_new_resolved(pile, round % 2 ? SV_FILL_POSITIVE : SV_FILL_EVEN_ODD, NULL, NULL);
        ck_assert_double_eq(sv_region_area(region), cells);
    }
}
END_TEST

START_TEST(booleans_follow_their_operands)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int round = 0; round < 300; round++) {
        g_autoptr(SvRegion) a = new_random_shape(random, round);
        g_autoptr(SvRegion) b = new_random_shape(random, round);
        g_autoptr(SvRegion) either = new_combined(SV_REGION_UNION, a, b);
        g_autoptr(SvRegion) both = new_combined(SV_REGION_INTERSECTION, a, b);
        g_autoptr(SvRegion) first = new_combined(SV_REGION_DIFFERENCE, a, b);
        int wrong = 0;
        for (int i = 0; i < 50; i++) {
            const SvVec2 point = random_point(random, 0, 5);
            const int in_a = sv_test_region_winding(a, point), in_b = sv_test_region_winding(b, point);
            wrong += sv_test_region_winding(either, point) != (in_a || in_b);
            wrong += sv_test_region_winding(both, point) != (in_a && in_b);
            wrong += sv_test_region_winding(first, point) != (in_a && !in_b);
        }
        ck_assert_msg(wrong == 0, "round %d", round);
    }
}
END_TEST

START_TEST(flush_edges_leave_no_sliver)
{
    const double degrees = 7.3 * _i, rounding = _i % 2 ? 1e-5 : 0;
    g_autoptr(SvRegion) bar = new_rectangle(0.1, 0.3, 100, 10, degrees);
    g_autoptr(SvRegion) middle = new_rectangle(20, 0.3 + rounding, 50, 10, degrees);
    g_autoptr(SvRegion) beside = new_rectangle(20, 10.3 + rounding, 50, 10, degrees);
    middle->error = beside->error = sv_vec3(rounding, rounding, 0);
    g_autoptr(SvRegion) ends = new_combined(SV_REGION_DIFFERENCE, bar, middle);
    g_autoptr(SvRegion) tee = new_combined(SV_REGION_UNION, bar, beside);
    g_autoptr(SvRegion) contact = new_combined(SV_REGION_INTERSECTION, bar, beside);
    ck_assert_uint_eq(ends->sizes->len, 2);
    ck_assert_uint_eq(ends->points->len, 8);
    ck_assert_uint_eq(tee->sizes->len, 1);
    ck_assert_uint_eq(tee->points->len, 8);
    ck_assert_uint_eq(contact->points->len, 0);
}
END_TEST

START_TEST(a_huge_operand_costs_no_precision)
{
    g_autoptr(SvRegion) part = new_rectangle(0, 0, 10, 10, 0);
    g_autoptr(SvRegion) half_plane = new_rectangle(0.001, -1e10, 2e10, 2e10, 0);
    g_autoptr(SvRegion) rim = new_combined(SV_REGION_DIFFERENCE, part, half_plane);
    g_autoptr(SvRegion) rest = new_combined(SV_REGION_INTERSECTION, half_plane, part);
    ck_assert_double_eq_tol(sv_region_area(rim), 0.01, 1e-9);
    ck_assert_double_eq_tol(sv_region_area(rest), 99.99, 1e-8);
}
END_TEST

START_TEST(a_plate_with_thousands_of_holes_extrudes)
{
    g_autoptr(SvRegion) plate = new_rectangle(-1, -1, 301, 301, 0);
    for (int y = 0; y < 100; y++)
        for (int x = 0; x < 100; x++) {
            g_autoptr(SvRegion) hole = new_rectangle(3 * x, 3 * y + 1, 1, -1, 0);
            sv_region_append(plate, hole);
        }
    assert_extrudes(plate);
}
END_TEST

START_TEST(a_crowd_unites_without_meeting_the_limit)
{
    g_autoptr(GPtrArray) crowd = g_ptr_array_new_with_free_func((GDestroyNotify)sv_region_free);
    const int count = 2000;
    for (int i = 0; i < count; i++)
        g_ptr_array_add(crowd, new_rectangle(-1, -1, 2, 2, 90.0 * i / count));
    g_autoptr(SvRegion) star =
        sv_region_new_boolean(SV_REGION_UNION, (const SvRegion *const *)crowd->pdata, crowd->len, NULL, NULL);
    const double step = G_PI / (4 * count);
    ck_assert_double_eq_tol(sv_region_area(star), 4 * count * G_SQRT2 * sin(step) / cos(G_PI_4 - step), 1e-7);
}
END_TEST

START_TEST(limits_and_cancelling_are_errors)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    g_autoptr(SvRegion) scribble = new_tangle(random, 1000, 1);
    g_autoptr(SvRegion) endless = SV_TEST_LOOP(0, 0, NAN, 0, 1, 1);
    g_autoptr(SvRegion) square = new_rectangle(0, 0, 1, 1, 0);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    GError *errors[4] = {0};
    ck_assert(!sv_region_new_resolved(scribble, SV_FILL_NONZERO, NULL, &errors[0]));
    ck_assert(!sv_region_new_resolved(endless, SV_FILL_NONZERO, NULL, &errors[1]));
    ck_assert(!sv_region_new_offset(square, &(SvOffset){1, SV_JOIN_ROUND, 1e12}, NULL, &errors[2]));
    ck_assert(!sv_region_new_resolved(square, SV_FILL_NONZERO, &(SvProgress){.cancellable = cancellable},
                                      &errors[3]));
    for (int i = 0; i < 4; i++) {
        ck_assert(i < 3 ? g_error_matches(errors[i], SV_ERROR, SV_ERROR_LIMIT)
                        : g_error_matches(errors[i], G_IO_ERROR, G_IO_ERROR_CANCELLED));
        g_error_free(errors[i]);
    }
}
END_TEST

START_TEST(filling_closes_holes_and_swallows_islands)
{
    g_autoptr(SvRegion) loops = sv_region_new();
    for (int i = 1; i <= 4; i++) {
        g_autoptr(SvRegion) square = new_rectangle(-i, -i, 2 * i, 2 * i, 0);
        sv_region_append(loops, square);
    }
    g_autoptr(SvRegion) rings = sv_region_new_resolved(loops, SV_FILL_EVEN_ODD, NULL, NULL);
    g_autoptr(SvRegion) filled = sv_region_new_filled(rings, NULL, NULL);
    ck_assert_double_eq(sv_region_area(rings), 64 - 36 + 16 - 4);
    ck_assert_double_eq(sv_region_area(filled), 64);
}
END_TEST

static const struct {
    const char *call;
    SvOffset offset;
} offsets[] = {
    {"offset(r = 12)", {12, SV_JOIN_ROUND, 30}},
    {"offset(r = 1, $fn = 6)", {1, SV_JOIN_ROUND, 6}},
    {"offset(r = -2, $fn = 50)", {-2, SV_JOIN_ROUND, 50}},
    {"offset(delta = 2)", {2, SV_JOIN_MITRE, 0}},
    {"offset(delta = -2, chamfer = true)", {-2, SV_JOIN_CHAMFER, 0}},
    {"offset(delta = 3, chamfer = true)", {3, SV_JOIN_CHAMFER, 0}},
};

START_TEST(an_offset_is_openscads)
{
    g_autoptr(SvRegion) shape = SV_TEST_LOOP(0, 0, 30, 0, 30, 10, 10, 10, 3, 40, 0, 25);
    g_autoptr(SvRegion) grown = sv_region_new_offset(shape, &offsets[_i].offset, NULL, NULL);
    g_autofree char *source = g_strconcat(
        offsets[_i].call, "polygon([[0, 0], [30, 0], [30, 10], [10, 10], [3, 40], [0, 25]]);", NULL);
    sv_test_assert_openscad_outline(source, grown, 2e-4);
}
END_TEST

START_TEST(a_round_offset_holds_what_is_near_enough)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (int round = 0; round < 200; round++) {
        g_autoptr(SvRegion) shape = new_random_shape(random, round);
        const double distance = g_rand_double_range(random, -0.4, 0.8);
        g_autoptr(SvRegion) grown =
            sv_region_new_offset(shape, &(SvOffset){distance, SV_JOIN_ROUND, 100}, NULL, NULL);
        int wrong = 0;
        for (int i = 0; i < 100; i++) {
            const SvVec2 point = random_point(random, -1, 6);
            const double beyond =
                sv_test_region_distance(shape, point) * (sv_test_region_winding(shape, point) ? -1 : 1);
            wrong +=
                fabs(beyond - distance) > 2e-3 && sv_test_region_winding(grown, point) != (beyond < distance);
        }
        ck_assert_msg(wrong == 0, "round %d", round);
    }
}
END_TEST

START_TEST(shrinking_by_half_the_width_leaves_nothing)
{
    g_autoptr(SvRegion) bar = new_rectangle(0.1, 0.7, 50, 2, 11.0 * _i);
    g_autoptr(SvRegion) rest = sv_region_new_offset(bar, &(SvOffset){-1, SV_JOIN_MITRE, 0}, NULL, NULL);
    ck_assert_uint_eq(rest->points->len, 0);
}
END_TEST

/* Whether `a` meets `b`, mirrored and moved to the point: a corner of one is in the other, or their edges
 * cross. */
static bool is_in_sum(const SvRegion *a, const SvRegion *b, SvVec2 point)
{
    g_autoptr(SvRegion) moved = sv_region_copy(b);
    sv_region_transform(moved, &(SvAffine){{{-1, 0, 0, point.x}, {0, -1, 0, point.y}, {0, 0, 1, 0}}});
    const SvOutlines first = sv_region_outlines(a), second = sv_region_outlines(moved);
    for (size_t k = 0, k0 = 0; k < first.count; k0 += first.sizes[k++])
        for (size_t l = 0, l0 = 0; l < second.count; l0 += second.sizes[l++]) {
            if (sv_test_region_winding(moved, first.points[k0]) ||
                sv_test_region_winding(a, second.points[l0]))
                return true;
            for (size_t i = 0; i < first.sizes[k] * second.sizes[l]; i++) {
                const size_t m = i / second.sizes[l], n = i % second.sizes[l];
                const SvVec2 p = first.points[k0 + m], q = first.points[k0 + (m + 1) % first.sizes[k]];
                const SvVec2 r = second.points[l0 + n], s = second.points[l0 + (n + 1) % second.sizes[l]];
                if (sv_vec2_turn(p, q, r) * sv_vec2_turn(p, q, s) < 0 &&
                    sv_vec2_turn(r, s, p) * sv_vec2_turn(r, s, q) < 0)
                    return true;
            }
        }
    return false;
}

START_TEST(a_sum_holds_the_places_where_its_operands_meet)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(6);
    for (int round = 0; round < 200; round++) {
        g_autoptr(SvRegion) a = new_random_shape(random, round);
        g_autoptr(SvRegion) b =
            round % 4 == 0 ? new_random_shape(random, round) : new_rectangle(1, 1, 4, 2, 45 * (round % 5));
        const SvAffine shrinking = sv_affine_scaling(sv_vec3_scale(sv_vec3(1, 1, 1), 1.0 / (1 << round % 7)));
        sv_region_transform(b, &shrinking);
        g_autoptr(SvRegion) sum = sv_region_new_sum(a, b, NULL, NULL);
        int wrong = 0;
        for (int i = 0; i < 100; i++) {
            const SvVec2 point = random_point(random, -1, 6);
            wrong += sv_test_region_winding(sum, point) != is_in_sum(a, b, point);
        }
        ck_assert_msg(wrong == 0, "round %d", round);
    }
}
END_TEST

START_TEST(projections_have_their_areas)
{
    g_autoptr(SvMesh) cube = sv_mesh_new_box(sv_vec3(2, 2, 2), true);
    const SvAffine on_a_corner = sv_affine_rotation(sv_vec3(45, atan(1 / G_SQRT2) * 180 / G_PI, 10));
    sv_mesh_transform(cube, &on_a_corner);
    g_autoptr(SvRegion) outline = sv_region_new_silhouette(cube, NULL, NULL);
    g_autoptr(SvRegion) cut = sv_region_new_cross_section(cube, NULL, NULL);
    ck_assert_double_eq_tol(sv_region_area(outline), 4 * sqrt(3), 1e-9);
    ck_assert_double_eq_tol(sv_region_area(cut), 3 * sqrt(3), 1e-9);
    ck_assert_uint_eq(outline->points->len + cut->points->len, 12);

    g_autoptr(SvMesh) torus = sv_mesh_new_torus(5, 1, 12, 8);
    g_autoptr(SvRegion) ring = sv_region_new_silhouette(torus, NULL, NULL);
    g_autoptr(SvRegion) cut_ring = sv_region_new_cross_section(torus, NULL, NULL);
    ck_assert_double_eq_tol(sv_region_area(ring), 3 * (36 - 16), 1e-9);
    ck_assert_double_eq_tol(sv_region_area(cut_ring), 3 * (36 - 16), 1e-9);
}
END_TEST

START_TEST(a_face_in_the_plane_is_in_the_section)
{
    static const double heights[] = {0, -0.3, -0.1 - 0.2, 1e-6, -0.3 - 1e-6};
    g_autoptr(SvMesh) box = sv_mesh_new_box(sv_vec3(2, 3, 0.3), false);
    const SvAffine lift = sv_affine_translation(sv_vec3(0, 0, heights[_i]));
    sv_mesh_transform(box, &lift);
    g_autoptr(SvRegion) cut = sv_region_new_cross_section(box, NULL, NULL);
    ck_assert_double_eq(sv_region_area(cut), _i < 3 ? 6 : 0);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("region", &tests);
    tcase_add_test(tests, resolving_keeps_what_the_rule_calls_inside);
    tcase_add_test(tests, piles_of_rectangles_have_the_area_of_their_cells);
    tcase_add_test(tests, booleans_follow_their_operands);
    tcase_add_loop_test(tests, flush_edges_leave_no_sliver, 0, 12);
    tcase_add_test(tests, a_huge_operand_costs_no_precision);
    tcase_add_test(tests, a_plate_with_thousands_of_holes_extrudes);
    tcase_add_test(tests, a_crowd_unites_without_meeting_the_limit);
    tcase_add_test(tests, limits_and_cancelling_are_errors);
    tcase_add_test(tests, filling_closes_holes_and_swallows_islands);
    tcase_add_loop_test(tests, an_offset_is_openscads, 0, G_N_ELEMENTS(offsets));
    tcase_add_test(tests, a_round_offset_holds_what_is_near_enough);
    tcase_add_loop_test(tests, shrinking_by_half_the_width_leaves_nothing, 0, 5);
    tcase_add_test(tests, a_sum_holds_the_places_where_its_operands_meet);
    tcase_add_test(tests, projections_have_their_areas);
    tcase_add_loop_test(tests, a_face_in_the_plane_is_in_the_section, 0, 5);
    return suite;
}
