/* Each technique of the gl engine saves the work that it is for, and changes no pixel. */
#include "evaluation/evaluation.h"
#include "model/strips.h"
#include "tests/support/frames.h"
#include "tests/support/judge.h"
#include "tests/support/suite.h"

#define PLANES (SV_PLANE_COLOUR | SV_PLANE_DEPTH)

typedef struct {
    SvEngineStats on, off;
} Comparison;

/* Of the second of two frames, between which the camera moves a little. */
static Comparison compare(SvDocument *document, const char *method, SvTechniques technique, SvPlanes planes,
                          int levels)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    SvEngineParams params = {.kind = SV_ENGINE_GL, .method = method, .counts_work = true};
    g_autoptr(SvEngine) with = sv_engine_new(&params, NULL);
    params.without = technique;
    g_autoptr(SvEngine) without = sv_engine_new(&params, NULL);
    for (int i = 0; i < 2; i++) {
        document->viewpoint.eye.x += 0.1;
        g_autoptr(SvFrame) expected = sv_frames_draw_scene(without, document, scene, 64, 48, planes);
        g_autoptr(SvFrame) frame = sv_frames_draw_scene(with, document, scene, 64, 48, planes);
        ck_assert_int_eq(sv_frames_differences(expected, frame, levels), 0);
        ck_assert(!frame->lines || memcmp(frame->lines, expected->lines, (size_t)64 * 48) == 0);
    }
    return (Comparison){with->stats, without->stats};
}

/* A ring of 30,000 triangles in strips, with a hole drilled through it. */
static SvDocument *new_drilled_ring(double tube_radius)
{
    SvDocument *document = sv_frames_document();
    SvNode *cut = sv_node_new(SV_NODE_DIFFERENCE), *ring = sv_node_new(SV_NODE_TORUS);
    ring->shape = (SvShape){.radius = 4, .second_radius = tube_radius, .sides = 150, .second_sides = 100};
    sv_node_tessellate(ring);
    sv_node_append(cut, ring);
    sv_node_append(cut, sv_test_box(sv_vec3(3, 0, -1), sv_vec3(1.5, 1.5, 9)));
    sv_node_append(document->root, cut);
    document->viewpoint.eye = sv_vec3(10, -30, 90);
    ck_assert_uint_eq(sv_tree_build_strips(document->root, NULL), 1);
    return document;
}

START_TEST(strips_share_vertices_and_cones_cull_what_faces_away)
{
    g_autoptr(SvDocument) document = new_drilled_ring(2);
    const Comparison cones = compare(document, "auto", SV_TECHNIQUE_CONES, PLANES | SV_PLANE_LINES, 0);
    ck_assert_uint_ge(cones.off.drawn_triangles, 30000);
    ck_assert_double_lt((double)cones.off.vertex_runs / (double)cones.off.drawn_triangles, 0.8);
    ck_assert_uint_gt(cones.on.culled_triangles, 30000 / 6);
    ck_assert_uint_eq(cones.on.drawn_triangles + cones.on.culled_triangles, cones.off.drawn_triangles);

    const Comparison front = compare(document, "auto", SV_TECHNIQUE_RENDER_FRONT, PLANES, 0);
    ck_assert_uint_lt(front.on.tested_segments, front.off.tested_segments);
}
END_TEST

START_TEST(cones_cull_nothing_of_a_surface_that_crosses_itself)
{
    g_autoptr(SvDocument) document = new_drilled_ring(5);
    ck_assert_uint_eq(compare(document, "auto", SV_TECHNIQUE_CONES, PLANES, 0).on.culled_triangles, 0);
}
END_TEST

/* Tilted glass plates, one under another. */
static SvDocument *new_plates(SvStyle style)
{
    SvDocument *document = sv_frames_document();
    document->look.style = style;
    document->viewpoint.eye = sv_vec3(5, -8, 100);
    for (int i = 0; i < 6; i++) {
        SvNode *box = sv_test_box(sv_vec3(-6, -6, -4 * i), sv_vec3(12, 12, 2));
        sv_test_paint(box, i, 0.2);
        sv_node_append(document->root, box);
    }
    return document;
}

START_TEST(geometry_culling_skips_leaves_that_are_peeled)
{
    g_autoptr(SvDocument) document = new_plates(SV_STYLE_SHADED);
    document->viewpoint = (SvViewpoint){.eye = sv_vec3(1, -1, 100), .ortho_height = 4};
    const Comparison peeled =
        compare(document, _i ? "dual-list" : "peel-list", SV_TECHNIQUE_GEOMETRY_CULLING, PLANES, 0);
    ck_assert_double_lt((double)peeled.on.drawn_triangles, 0.8 * (double)peeled.off.drawn_triangles);
}
END_TEST

START_TEST(the_early_depth_test_rejects_what_is_behind_the_layer)
{
    g_autoptr(SvDocument) document = new_plates(SV_STYLE_SHADED);
    const Comparison early = compare(document, "peel-3p", SV_TECHNIQUE_EARLY_DEPTH, PLANES, 0);
    ck_assert_double_lt((double)early.on.shaded_fragments, 0.7 * (double)early.off.shaded_fragments);
}
END_TEST

START_TEST(buckets_hold_the_same_with_a_counter_each_or_one_for_all)
{
    g_autoptr(SvDocument) document = new_plates(SV_STYLE_SHADED);
    const Comparison counters = compare(document, "buckets", SV_TECHNIQUE_BUCKET_COUNTERS, PLANES, 0);
    ck_assert_uint_eq(counters.on.fragments, counters.off.fragments);
}
END_TEST

/* From above, from between the slices, and through a cutaway. */
START_TEST(rasterised_slices_blend_as_the_formula_does_and_add_no_rounds)
{
    g_autoptr(SvDocument) document = new_plates(SV_STYLE_SLICES);
    for (int view = 0; view < 3; view++) {
        document->look.slice_count = 7 + 20 * view;
        if (view == 1)
            document->viewpoint = (SvViewpoint){sv_vec3(3, -20, -8.7), sv_vec3(0, 0, -9), 70, 0};
        if (view == 2)
            document->sections = (SvSections){
                .planes = {{sv_vec3(0, 1, 0), -3}, {sv_vec3(0, -1, 0), -1}}, .count = 2, .cutaway = true};
        const Comparison slices = compare(document, "hybrid", SV_TECHNIQUE_HYBRID_PEELING, PLANES, 2);
        ck_assert_uint_eq(slices.on.iterations, slices.off.iterations);
    }
}
END_TEST

START_TEST(seeking_rasterises_no_convex_leaf_and_prunes_safely)
{
    for (unsigned seed = 0; seed < 2; seed++) {
        g_autoptr(SvDocument) document = sv_random_document(SV_TREE_FLUSH, seed);
        document->look.tint_cuts = true;
        compare(document, "seek", SV_TECHNIQUE_DEPTH_PRUNING, PLANES, 0);
    }
    g_autoptr(SvDocument) plates = new_plates(SV_STYLE_DRAWING);
    const Comparison intervals = compare(plates, "seek", SV_TECHNIQUE_INTERVALS, PLANES, 1);
    ck_assert_uint_eq(intervals.on.drawn_triangles, 0);
    ck_assert_uint_gt(intervals.off.drawn_triangles, 0);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("gl techniques", &tests);
    tcase_add_test(tests, strips_share_vertices_and_cones_cull_what_faces_away);
    tcase_add_test(tests, cones_cull_nothing_of_a_surface_that_crosses_itself);
    tcase_add_loop_test(tests, geometry_culling_skips_leaves_that_are_peeled, 0, 2);
    tcase_add_test(tests, the_early_depth_test_rejects_what_is_behind_the_layer);
    tcase_add_test(tests, buckets_hold_the_same_with_a_counter_each_or_one_for_all);
    tcase_add_test(tests, rasterised_slices_blend_as_the_formula_does_and_add_no_rounds);
    tcase_add_test(tests, seeking_rasterises_no_convex_leaf_and_prunes_safely);
    return suite;
}
