/* What each view of the shared walk paints, on solids whose answers are known. The gl engine is held to the
 * same pictures in test-gl-methods.c. */
#include "geometry/shapes/primitives.h"
#include "shaders/common.h"
#include "shaders/palette.h"
#include "tests/support/frames.h"
#include "tests/support/judge.h"
#include "tests/support/suite.h"

enum {
    SIDE = 80 /* pixels, four for each unit */
};

static SvFrame *draw(SvDocument *document, SvStyle style)
{
    g_autoptr(SvEngine) engine = sv_judge_engine(SV_ENGINE_CPU, NULL);
    document->look.style = style;
    return sv_frames_draw(engine, document, SIDE, SIDE, SV_PLANE_COLOUR | SV_PLANE_DEPTH);
}

static int at(double x, double y)
{
    return (int)((10 - y) * 4) * SIDE + (int)((x + 10) * 4);
}

static double alpha_at(const SvFrame *frame, double x, double y)
{
    return (frame->colour[at(x, y)] >> 24) / 255.0;
}

/* Which of the colours the pixel is nearest to in hue, however it is lit. */
static uint32_t hue_at(const SvFrame *frame, double x, double y, const uint32_t *colours, size_t count)
{
    const SvPixel pixel = frame->colour[at(x, y)];
    const SvVec3 seen = sv_vec3_unit(sv_vec3(pixel & 255, pixel >> 8 & 255, pixel >> 16 & 255));
    uint32_t nearest = 0;
    double best = 0;
    for (size_t i = 0; i < count; i++) {
        const SvVec3 hue = sv_vec3_unit(sv_vec3(colours[i] >> 16, colours[i] >> 8 & 255, colours[i] & 255));
        if (sv_vec3_dot(seen, hue) > best) {
            best = sv_vec3_dot(seen, hue);
            nearest = colours[i];
        }
    }
    return nearest;
}

#define HUE_AT(frame, x, y, colours) hue_at(frame, x, y, colours, G_N_ELEMENTS(colours))

/* A box that spans y from -5 to 5. */
static SvNode *slab(double left, double right, double bottom, double top)
{
    return sv_test_box(sv_vec3(left, -5, bottom), sv_vec3(right - left, 10, top - bottom));
}

/* One surface that winds twice where x is between -2 and 2 and z between 1 and 3. */
static SvNode *self_crossing(SvRule rule)
{
    g_autoptr(SvMesh) box = sv_mesh_new_box(sv_vec3(8, 10, 3), false);
    SvNode *node = sv_node_new(SV_NODE_MESH);
    node->rule = rule;
    node->mesh = sv_mesh_new(2 * box->vertex_count, 2 * box->triangle_count);
    node->mesh->vertex_count = 2 * box->vertex_count;
    node->mesh->triangle_count = 2 * box->triangle_count;
    for (size_t copy = 0; copy < 2; copy++) {
        for (size_t i = 0; i < box->vertex_count; i++)
            node->mesh->vertices[copy * box->vertex_count + i] =
                sv_vec3_add(box->vertices[i], copy ? sv_vec3(-2, -5, 1) : sv_vec3(-6, -5, 0));
        for (size_t i = 0; i < 3 * box->triangle_count; i++)
            node->mesh->triangles[copy * box->triangle_count + i / 3].corner[i % 3] =
                box->triangles[i / 3].corner[i % 3] + copy * box->vertex_count;
    }
    return node;
}

static SvNode *difference(SvNode *body, SvNode *cutter)
{
    SvNode *node = sv_node_new(SV_NODE_DIFFERENCE);
    sv_node_append(node, body);
    sv_node_append(node, cutter);
    return node;
}

START_TEST(xray_blends_the_faces_of_the_result_once_each)
{
    g_autoptr(SvDocument) document = sv_frames_document();
    sv_node_append(document->root, difference(slab(-8, 8, 0, 4), slab(-6, -4, 1, 2)));
    sv_node_append(document->root, slab(2, 6, 2, 4));
    g_autoptr(SvFrame) frame = draw(document, SV_STYLE_XRAY);
    const double clear = sqrt(1 - alpha_at(frame, 0, 0));
    ck_assert(clear > 0.5 && clear < 0.9);
    ck_assert_double_eq(alpha_at(frame, 4, 0), alpha_at(frame, 0, 0));
    ck_assert_double_eq_tol(alpha_at(frame, -5, 0), 1 - pow(clear, 4), 0.01);
    ck_assert_double_eq_tol(frame->depth[at(-5, 0)], 96, 1e-4);
}
END_TEST

START_TEST(wires_lie_on_the_result_alone)
{
    g_autoptr(SvDocument) document = sv_frames_document();
    sv_node_append(document->root, difference(slab(-8.125, 8, 0, 4), slab(0, 9, -1, 5)));
    g_autoptr(SvFrame) frame = draw(document, SV_STYLE_WIREFRAME);
    ck_assert_double_gt(alpha_at(frame, -8.1, 2), alpha_at(frame, -7, 1) + 0.25);
    for (int x = 1; x < 40; x++)
        ck_assert_double_eq(alpha_at(frame, x / 4.0, 2), 0);
}
END_TEST

START_TEST(coplanarity_counts_the_faces_of_the_fullest_layer)
{
    g_autoptr(SvDocument) document = sv_frames_document();
    for (int i = 0; i < 4; i++)
        sv_node_append(document->root, slab(-8 + 4 * i, 8, 0, 1 + i));
    g_autoptr(SvFrame) frame = draw(document, SV_STYLE_COPLANARITY);
    uint32_t colours[SV_COPLANARITY_MOST];
    for (int i = 0; i < SV_COPLANARITY_MOST; i++)
        colours[i] = sv_coplanarity_colour(i + 1);
    for (int i = 0; i < 4; i++)
        ck_assert_uint_eq(HUE_AT(frame, -6 + 4 * i, 0, colours), colours[i]);
}
END_TEST

START_TEST(interference_tells_overlap_from_touch_and_self_crossing)
{
    static const uint32_t colours[] = {SV_COLOUR_NEUTRAL, SV_COLOUR_OVERLAP, SV_COLOUR_TOUCH,
                                       SV_COLOUR_SELF_CROSSING};
    g_autoptr(SvDocument) parts = sv_frames_document();
    sv_node_append(parts->root, difference(slab(-9, 9, 0, 2), slab(6, 9, 0.5, 2)));
    sv_node_append(parts->root, slab(-8, -6, 1, 3));
    sv_node_append(parts->root, slab(-4, -2, 2, 3));
    sv_node_append(parts->root, slab(2, 4, 2.01, 3));
    sv_node_append(parts->root, slab(7, 8, 1, 3));
    g_autoptr(SvFrame) frame = draw(parts, SV_STYLE_INTERFERENCE);
    ck_assert_uint_eq(HUE_AT(frame, -7, 0, colours), SV_COLOUR_OVERLAP);
    ck_assert_uint_eq(HUE_AT(frame, -3, 0, colours), SV_COLOUR_TOUCH);
    ck_assert_uint_eq(HUE_AT(frame, 3, 0, colours), SV_COLOUR_NEUTRAL);
    ck_assert_uint_eq(HUE_AT(frame, 7.5, 0, colours), SV_COLOUR_NEUTRAL);

    g_autoptr(SvDocument) knot = sv_frames_document();
    sv_node_append(knot->root, self_crossing(SV_RULE_NONZERO));
    g_autoptr(SvFrame) knotted = draw(knot, SV_STYLE_INTERFERENCE);
    ck_assert_uint_eq(HUE_AT(knotted, 0, 0, colours), SV_COLOUR_SELF_CROSSING);
    ck_assert_uint_eq(HUE_AT(knotted, 4, 0, colours), SV_COLOUR_NEUTRAL);
}
END_TEST

START_TEST(winding_colours_caps_even_where_the_rule_leaves_them_out)
{
    const uint32_t colours[] = {sv_winding_colour(-1), sv_winding_colour(0), sv_winding_colour(1),
                                sv_winding_colour(2), sv_winding_colour(3)};
    g_autoptr(SvDocument) document = sv_frames_document();
    sv_node_append(document->root, self_crossing(_i ? SV_RULE_PARITY : SV_RULE_NONZERO));
    document->sections = (SvSections){.planes = {{sv_vec3(0, 0, 1), 2}}, .count = 1};
    g_autoptr(SvFrame) frame = draw(document, SV_STYLE_WINDING);
    ck_assert_uint_eq(HUE_AT(frame, -4, 0, colours), sv_winding_colour(1));
    ck_assert_uint_eq(HUE_AT(frame, 0, 0, colours), sv_winding_colour(2));
    ck_assert_double_eq_tol(frame->depth[at(0, 0)], _i ? 99 : 98, 1e-4);
}
END_TEST

START_TEST(slices_blend_once_for_each_plane_in_the_solid)
{
    g_autoptr(SvDocument) document = sv_frames_document();
    for (int i = 0; i < 4; i++)
        sv_node_append(document->root, slab(-8 + 4 * i, -4 + 4 * i, 0, i == 3 ? 64 : 1 << i));
    sv_node_append(document->root, difference(slab(8, 8.5, 0, 1), slab(8, 10, 0, 1)));
    document->look.slice_count = 64;
    g_autoptr(SvFrame) frame = draw(document, SV_STYLE_SLICES);
    const double clear = 1 - alpha_at(frame, -6, 0);
    ck_assert(clear > 0.5 && clear < 0.99);
    ck_assert_double_eq_tol(alpha_at(frame, -2, 0), 1 - pow(clear, 2), 0.01);
    ck_assert_double_eq_tol(alpha_at(frame, 2, 0), 1 - pow(clear, 4), 0.01);

    /* The cutter's ghost is no solid. */
    ck_assert_double_gt(alpha_at(frame, 9, 0), 0.05);
    ck_assert_double_eq(frame->depth[at(9, 0)], 0);
}
END_TEST

START_TEST(raw_shows_the_first_face_and_keeps_the_solid_depth)
{
    static const uint32_t colours[] = {SV_COLOUR_RAW_FRONT, SV_COLOUR_RAW_BACK};
    g_autoptr(SvDocument) document = sv_frames_document();
    sv_node_append(document->root, difference(slab(-8, 0, 0, 8), slab(-2, 8, 1, 3)));
    document->sections = (SvSections){.planes = {{sv_vec3(0, 0, 1), 5}}, .count = 1};
    g_autoptr(SvFrame) frame = draw(document, SV_STYLE_RAW);
    ck_assert_uint_eq(HUE_AT(frame, -6, 0, colours), SV_COLOUR_RAW_BACK);
    ck_assert_uint_eq(HUE_AT(frame, 4, 0, colours), SV_COLOUR_RAW_FRONT);
    ck_assert_double_eq_tol(frame->depth[at(-6, 0)], 95, 1e-4);
    ck_assert_double_eq(frame->depth[at(4, 0)], 0);
}
END_TEST

START_TEST(the_pink_ghost_is_only_where_surface_was_trimmed)
{
    g_autoptr(SvDocument) document = sv_frames_document();
    sv_node_append(document->root, self_crossing(SV_RULE_NONZERO));
    g_autoptr(SvFrame) plain = draw(document, SV_STYLE_SHADED);
    document->look.show_trimmed = true;
    g_autoptr(SvFrame) ghosted = draw(document, SV_STYLE_SHADED);
    ck_assert_int_eq(sv_frames_differences(plain, ghosted, 2), 4 * 4 * 10 * 4);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("views", &tests);
    tcase_add_test(tests, xray_blends_the_faces_of_the_result_once_each);
    tcase_add_test(tests, wires_lie_on_the_result_alone);
    tcase_add_test(tests, coplanarity_counts_the_faces_of_the_fullest_layer);
    tcase_add_test(tests, interference_tells_overlap_from_touch_and_self_crossing);
    tcase_add_loop_test(tests, winding_colours_caps_even_where_the_rule_leaves_them_out, 0, 2);
    tcase_add_test(tests, slices_blend_once_for_each_plane_in_the_solid);
    tcase_add_test(tests, raw_shows_the_first_face_and_keeps_the_solid_depth);
    tcase_add_test(tests, the_pink_ghost_is_only_where_surface_was_trimmed);
    return suite;
}
