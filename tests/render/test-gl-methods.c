/* The gl engine's methods: that the robust ones are right, and what the others lose and save. */
#include "evaluation/evaluation.h"
#include "geometry/shapes/primitives.h"
#include "tests/support/frames.h"
#include "tests/support/judge.h"
#include "tests/support/suite.h"

#define PLANES (SV_PLANE_COLOUR | SV_PLANE_DEPTH)

enum {
    K = 8 /* as docs/contributing/methods.md promises */
};

/* test-gl-reference.c is harder on list and peel-list. */
static const char *const robust_methods[] = {"buckets", "array",   "sbuffer",   "peel-2p",
                                             "peel-3p", "dual-2p", "dual-list", "coherent"};

static const struct {
    const char *name;
    int places;
} bounded_methods[] = {{"peel-array", K},   {"dual-array", K}, {"peel-kbuffer", K},
                       {"dual-kbuffer", K}, {"peel-plain", 1}, {"dual-plain", 1}};

/* Plates from the top down, with gaps between them, each of so many coincident boxes. They fill the view. */
static SvDocument *stack(int plates, int copies, SvStyle style)
{
    SvDocument *document = sv_frames_document();
    document->look.style = style;
    for (int i = 0; i < plates * copies; i++) {
        const int plate = i / copies;
        SvNode *box = sv_test_box(sv_vec3(-11, -12, -2 * plate), sv_vec3(23, 23, 1));
        sv_test_paint(box, plate, 0.05);
        sv_node_append(document->root, box);
    }
    return document;
}

static void assert_like_cpu(SvEngine *engine, const SvDocument *document, int side, int allowed)
{
    g_autoptr(SvEngine) cpu = sv_judge_engine(SV_ENGINE_CPU, NULL);
    g_autoptr(SvFrame) expected = sv_frames_draw(cpu, document, side, side, PLANES);
    g_autoptr(SvFrame) frame = sv_frames_draw(engine, document, side, side, PLANES);
    const int differences = sv_frames_differences(expected, frame, 3);
    ck_assert_msg(differences <= allowed, "%s differs from cpu in %d pixels of %s", engine->method,
                  differences, sv_style_info(document->look.style)->name);
}

START_TEST(robust_methods_match_the_reference)
{
    g_autoptr(SvEngine) engine = sv_judge_engine(SV_ENGINE_GL, robust_methods[_i]);
    sv_judge_random_trees(engine, _i % 2 ? SV_TREE_SELF_CROSSING : SV_TREE_FLUSH, 3);
    ck_assert_uint_eq(engine->stats.lost_fragments, 0);
}
END_TEST

START_TEST(bounded_methods_are_right_up_to_their_places_and_report_the_rest)
{
    const int places = bounded_methods[_i].places;
    g_autoptr(SvEngine) engine = sv_judge_engine(SV_ENGINE_GL, bounded_methods[_i].name);
    g_autoptr(SvDocument) fits = stack(3, places, SV_STYLE_COPLANARITY);
    assert_like_cpu(engine, fits, 8, 0);
    ck_assert_uint_eq(engine->stats.fragments, 8 * 8 * 6 * places);
    ck_assert_uint_eq(engine->stats.lost_fragments, 0);

    g_autoptr(SvDocument) overflows = stack(3, places + 2, SV_STYLE_COPLANARITY);
    sv_frame_free(sv_frames_draw(engine, overflows, 8, 8, PLANES));
    ck_assert_uint_eq(engine->stats.fragments, 8 * 8 * 6 * (places + 2));
    ck_assert_uint_eq(engine->stats.lost_fragments, 8 * 8 * 6 * 2);
}
END_TEST

START_TEST(coherent_peels_a_sorted_stack_at_once)
{
    g_autoptr(SvDocument) document = stack(20, 1, SV_STYLE_SHADED);
    g_autoptr(SvEngine) plain = sv_judge_engine(SV_ENGINE_GL, "peel-plain");
    g_autoptr(SvEngine) coherent = sv_judge_engine(SV_ENGINE_GL, "coherent");
    g_autoptr(SvFrame) expected = sv_frames_draw(plain, document, 16, 16, PLANES);
    g_autoptr(SvFrame) frame = sv_frames_draw(coherent, document, 16, 16, PLANES);
    ck_assert_int_eq(sv_frames_differences(expected, frame, 0), 0);
    ck_assert_uint_eq(plain->stats.iterations, 40);
    ck_assert_uint_eq(coherent->stats.iterations, 1);
}
END_TEST

START_TEST(peeling_works_in_bounded_memory_and_no_longer_than_it_must)
{
    g_autoptr(SvEngine) engine = sv_judge_engine(SV_ENGINE_GL, "peel-2p");
    g_autoptr(SvDocument) shallow = stack(2, 1, SV_STYLE_SLICES);
    g_autoptr(SvDocument) deep = stack(30, 1, SV_STYLE_SLICES);
    sv_frame_free(sv_frames_draw(engine, deep, 8, 8, PLANES));
    const SvEngineStats of_deep = engine->stats;
    for (int slices = 1; slices <= SV_MAX_SLICES; slices *= 16) {
        shallow->look.slice_count = slices;
        sv_frame_free(sv_frames_draw(engine, shallow, 8, 8, PLANES));
        ck_assert_uint_eq(engine->stats.iterations, 4);
        ck_assert_uint_eq(engine->stats.memory, of_deep.memory);
    }
    ck_assert_uint_eq(of_deep.iterations, 60);

    /* One count passes the layers that a section removes, and the first that is opaque ends the peeling. */
    deep->look.style = SV_STYLE_DRAWING;
    deep->sections = (SvSections){.planes = {{sv_vec3(0, 0, 1), -39.5}}, .count = 1};
    assert_like_cpu(engine, deep, 8, 0);
    ck_assert_uint_eq(engine->stats.iterations, 1);
}
END_TEST

/* Dual peeling runs the walk backward too. */
START_TEST(every_view_is_as_on_cpu)
{
    g_autoptr(SvEngine) engine = sv_judge_engine(SV_ENGINE_GL, _i ? "dual-list" : "list");
    static const SvStyle styles[] = {SV_STYLE_XRAY,      SV_STYLE_SLICES,  SV_STYLE_INTERFERENCE,
                                     SV_STYLE_WIREFRAME, SV_STYLE_WINDING, SV_STYLE_COPLANARITY,
                                     SV_STYLE_RAW};
    for (size_t i = 0; i < (_i ? 2 : G_N_ELEMENTS(styles)); i++) {
        g_autoptr(SvDocument) document = sv_random_document(SV_TREE_SELF_CROSSING, 3 + i % 4);
        document->look.style = styles[i];
        document->look.show_trimmed = styles[i] == SV_STYLE_XRAY;
        assert_like_cpu(engine, document, 48, 2);
    }
}
END_TEST

START_TEST(a_small_budget_makes_tiles_of_the_same_picture)
{
    const size_t budget = 200000;
    g_autoptr(SvDocument) document = sv_random_document(SV_TREE_CURVED, 3);
    g_autoptr(SvEngine) roomy = sv_judge_engine(SV_ENGINE_GL, "list");
    g_autoptr(SvEngine) tight = sv_engine_new(
        &(SvEngineParams){.kind = SV_ENGINE_GL, .method = _i ? "auto" : "list", .memory_budget = budget},
        NULL);
    g_autoptr(SvFrame) expected = sv_frames_draw(roomy, document, 150, 110, PLANES);
    g_autoptr(SvFrame) frame = sv_frames_draw(tight, document, 150, 110, PLANES);
    ck_assert_uint_gt(roomy->stats.memory, 4 * budget);
    ck_assert_uint_le(tight->stats.memory, budget);
    ck_assert_int_eq(sv_frames_differences(expected, frame, _i), 0);
}
END_TEST

static SvNode *round_shape(SvNodeKind kind, double radius, SvVec3 centre, unsigned colour)
{
    SvNode *node = sv_node_new(kind);
    node->shape = (SvShape){.radius = radius, .second_radius = 2, .sides = 56, .second_sides = 24};
    node->placement = (SvPlacement){centre, sv_vec3(20, 30, 0), sv_vec3(-1, 1.3, 0.8)};
    sv_node_tessellate(node);
    sv_test_paint(node, colour, 1);
    return node;
}

/* The camera circles close to a ball and a ring that a far larger ball cuts, and passes through them. */
START_TEST(culling_saves_fragments_and_changes_no_pixel)
{
    g_autoptr(SvDocument) document = sv_frames_document();
    SvNode *cut = sv_node_new(SV_NODE_DIFFERENCE);
    sv_node_append(cut, round_shape(SV_NODE_TORUS, 7, sv_vec3(0, 0, 0), 0));
    sv_node_append(cut, round_shape(SV_NODE_SPHERE, 30, sv_vec3(0, 0, 26), 1));
    sv_node_append(document->root, cut);
    sv_node_append(document->root, round_shape(SV_NODE_SPHERE, 4, sv_vec3(2, 0, 0), 2));
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(SvEngine) culling = sv_judge_engine(SV_ENGINE_GL, "list");
    g_autoptr(SvEngine) plain =
        sv_engine_new(&(SvEngineParams){.kind = SV_ENGINE_GL, .method = "list", .no_culling = true}, NULL);
    uint64_t saved = 0;
    for (int step = 0; step < 16; step++) {
        const double away = 4 + 3 * step;
        document->viewpoint = (SvViewpoint){sv_vec3(away * cos(step), away * sin(step), step - 9),
                                            sv_vec3(3, 2, 0), 25, step % 4 == 3 ? 9 : 0};
        g_autoptr(SvFrame) expected = sv_frames_draw_scene(plain, document, scene, 60, 45, PLANES);
        g_autoptr(SvFrame) frame = sv_frames_draw_scene(culling, document, scene, 60, 45, PLANES);
        ck_assert_int_eq(sv_frames_differences(expected, frame, 0), 0);
        saved += plain->stats.fragments - culling->stats.fragments;
    }
    ck_assert_uint_gt(saved, 60 * 45 * 4);
}
END_TEST

/* A blue box whose top is red on one side of its diagonal, with a groove across it. */
START_TEST(triangles_show_their_own_colours_and_cuts_that_of_the_material)
{
    enum {
        SIDE = 20
    };
    g_autoptr(SvDocument) document = sv_frames_document();
    SvNode *group = sv_node_new(SV_NODE_DIFFERENCE), *leaf = sv_node_new(SV_NODE_MESH);
    SvMesh *mesh = leaf->mesh = sv_mesh_new_box(sv_vec3(18, 18, 4), true);
    size_t top = 0;
    while (sv_mesh_triangle_normal(mesh, top).z <= 0)
        top++;
    sv_mesh_set_colour(mesh, 0, mesh->triangle_count, 0x0000ffff);
    sv_mesh_set_colour(mesh, top, 1, 0xff0000ff);
    sv_node_append(group, leaf);
    sv_node_append(group, sv_test_box(sv_vec3(-20, -1, 1), sv_vec3(40, 2, 2)));
    sv_node_append(document->root, group);

    g_autoptr(SvEngine) engine = sv_judge_engine(SV_ENGINE_GL, _i == 0 ? NULL : "list");
    static const SvStyle styles[] = {SV_STYLE_SHADED, SV_STYLE_XRAY};
    for (size_t i = 0; i < G_N_ELEMENTS(styles); i++) {
        document->look.style = styles[i];
        assert_like_cpu(engine, document, SIDE, 0);
    }
    document->look.style = SV_STYLE_SHADED;
    g_autoptr(SvFrame) frame = sv_frames_draw(engine, document, SIDE, SIDE, PLANES);
    int reds = 0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        const uint8_t *channels = (const uint8_t *)&frame->colour[i];
        reds += channels[0] > channels[2];
    }
    /* Half of what is left of the top, give or take the pixels on the diagonal. */
    ck_assert_int_le(abs(reds - 18 * 16 / 2), 8);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("gl methods", &tests);
    tcase_add_loop_test(tests, robust_methods_match_the_reference, 0, G_N_ELEMENTS(robust_methods));
    tcase_add_loop_test(tests, bounded_methods_are_right_up_to_their_places_and_report_the_rest, 0,
                        G_N_ELEMENTS(bounded_methods));
    tcase_add_test(tests, coherent_peels_a_sorted_stack_at_once);
    tcase_add_test(tests, peeling_works_in_bounded_memory_and_no_longer_than_it_must);
    tcase_add_loop_test(tests, every_view_is_as_on_cpu, 0, 2);
    tcase_add_loop_test(tests, a_small_budget_makes_tiles_of_the_same_picture, 0, 2);
    tcase_add_test(tests, culling_saves_fragments_and_changes_no_pixel);
    tcase_add_loop_test(tests, triangles_show_their_own_colours_and_cuts_that_of_the_material, 0, 2);
    return suite;
}
