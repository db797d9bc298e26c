/* Every tool, as it is set at first, on solids that have trimmed-off surface. The exact kernel judges the
 * result. */
#include "evaluation/evaluation.h"
#include "interaction/sculpting/brush-presets.h"
#include "model/edit.h"
#include "model/spline.h"
#include "scene/ray.h"
#include "tests/support/histories.h"
#include "tests/support/meshes.h"
#include "tests/support/sculpting.h"
#include "tests/support/suite.h"

/* In millimetres. Along a sharp edge some area is thin by right. */
#define THIN 0.02
#define MOST_THIN_AREA 5.0

enum {
    THICKNESS_SAMPLES = 600
};

typedef struct {
    const char *name, *nodes;
    SvVec3 seam; /* most gestures aim near it */
} Subject;

static const Subject subjects[] = {
    {"ball", SV_TEST_BALL(""), {{0, -10, 0}}},
    {"holed ball", SV_TEST_BALL(SV_TEST_HOLE), {{8.8, -4.7, 0}}},
    {"ball with a handle", SV_TEST_BALL(SV_TEST_HANDLE), {{6, -4, 6.5}}},
    {"fused tree",
     "<difference><union>" SV_TEST_BALL("") "<box size='8 8 24' centred='true'/></union>"
                                            "<cylinder radius='2.5' height='30' centred='true' rotate='90 0 "
                                            "0'/><step><fuse/></step></difference>",
     {{0, -9.7, 0}}},
};

typedef enum {
    TOOL_MAGNET,
    TOOL_ARC,
    TOOL_SMOOTH,
    TOOL_DRAW,
    TOOL_CARVE,
    TOOL_INFLATE,
    TOOL_FLATTEN,
    TOOL_CREASE,
    TOOL_TWIST,
    TOOL_BEND,
    TOOL_TAPER,
    TOOL_LATTICE,
    TOOL_CONTROL,
    TOOL_MORPH,
    TOOL_COUNT,
} Tool;

static const char *const tool_names[TOOL_COUNT] = {
    [TOOL_MAGNET] = "magnet",   [TOOL_ARC] = "arc",       [TOOL_SMOOTH] = "smooth",
    [TOOL_DRAW] = "draw",       [TOOL_CARVE] = "carve",   [TOOL_INFLATE] = "inflate",
    [TOOL_FLATTEN] = "flatten", [TOOL_CREASE] = "crease", [TOOL_TWIST] = "twist",
    [TOOL_BEND] = "bend",       [TOOL_TAPER] = "taper",   [TOOL_LATTICE] = "lattice",
    [TOOL_CONTROL] = "control", [TOOL_MORPH] = "morph",
};

static SvVec3 random_way(GRand *random, double length)
{
    return sv_vec3_scale(sv_vec3_unit(sv_test_random_point(random, (SvBounds){{{-1, -1, -1}}, {{1, 1, 1}}})),
                         length);
}

/* Of the solid that is seen, since that is all that a pointer can pick. */
static SvVec3 point_near(const SvMesh *solid, SvVec3 point)
{
    return sv_mesh_point_position(solid, solid->vertices,
                                  sv_mesh_nearest(solid, solid->vertices, NULL, point));
}

static SvStep stroke_from(GRand *random, const SvMesh *solid, SvVec3 point, SvBrushPreset preset)
{
    SvStep step = sv_brush_preset_step(preset);
    step.brush.radius = sv_brush_preset_radius(preset) * 20 * sqrt(3);
    step.stroke = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    const SvVec3 way = random_way(random, step.brush.radius / 4);
    for (int i = 0; i < 12; i++) {
        g_array_append_val(step.stroke, point);
        point = point_near(solid, sv_vec3_add(point, way));
    }
    return step;
}

static SvStep magnet_from(GRand *random, SvVec3 point, bool curved)
{
    SvStep step = sv_gesture_step_new(SV_STEP_MAGNET);
    step.brush.radius = 5.2;
    step.brush.core = 0.25;
    step.anchor = point;
    step.offset = random_way(random, g_rand_double_range(random, 2, 12));
    step.curved = curved;
    return step;
}

static SvStep warp_of(GRand *random, SvWarpKind kind, double least, double most)
{
    SvStep step = sv_gesture_step_new(SV_STEP_WARP);
    step.warp = (SvWarp){kind, .axis = g_rand_int_range(random, 0, 3), .length = 20,
                         .amount = g_rand_double_range(random, least, most)};
    step.warp.start.at[step.warp.axis] = -10;
    return step;
}

static SvStep lattice_of(GRand *random)
{
    SvStep step = sv_gesture_step_new(SV_STEP_LATTICE);
    step.lattice = (SvLattice){{{-12, -12, -12}}, {{24, 24, 24}}, {3, 3, 3}, NULL};
    step.lattice.offsets = sv_lattice_new_offsets(&step.lattice);
    for (int i = 0; i < 6; i++)
        g_array_index(step.lattice.offsets, SvVec3, g_rand_int_range(random, 0, 27)) = random_way(random, 7);
    return step;
}

static SvStep control_of(GRand *random, const SvNode *leaf)
{
    SvStep step = sv_gesture_step_new(SV_STEP_CONTROL);
    step.point = g_rand_int_range(random, 0, (gint32)leaf->mesh->vertex_count);
    step.offset = random_way(random, 4);
    return step;
}

static SvStep morph_of(GRand *random, const SvNode *leaf)
{
    SvStep step = sv_gesture_step_new(SV_STEP_MORPH);
    step.target = sv_mesh_copy(leaf->mesh);
    const SvAffine stretch = sv_affine_scaling(sv_vec3_add(sv_vec3(1, 1, 1), random_way(random, 0.4)));
    sv_mesh_transform(step.target, &stretch);
    return step;
}

static SvStep random_step(GRand *random, Tool tool, const SvNode *node, const SvMesh *solid, SvVec3 seam)
{
    static const SvBrushPreset presets[TOOL_COUNT] = {
        [TOOL_SMOOTH] = SV_BRUSH_SMOOTH,   [TOOL_DRAW] = SV_BRUSH_DRAW,
        [TOOL_CARVE] = SV_BRUSH_CARVE,     [TOOL_INFLATE] = SV_BRUSH_INFLATE,
        [TOOL_FLATTEN] = SV_BRUSH_FLATTEN, [TOOL_CREASE] = SV_BRUSH_CREASE};
    const SvVec3 point =
        point_near(solid, sv_vec3_add(seam, random_way(random, g_rand_double_range(random, 0, 6))));
    switch (tool) {
    case TOOL_MAGNET:
    case TOOL_ARC:
        return magnet_from(random, point, tool == TOOL_ARC);
    case TOOL_TWIST:
        return warp_of(random, SV_WARP_TWIST, -180, 180);
    case TOOL_BEND:
        return warp_of(random, SV_WARP_BEND, -75, 75);
    case TOOL_TAPER:
        return warp_of(random, SV_WARP_TAPER, 0.3, 2);
    case TOOL_LATTICE:
        return lattice_of(random);
    case TOOL_CONTROL:
        return control_of(random, node);
    case TOOL_MORPH:
        return morph_of(random, node);
    default:
        return stroke_from(random, solid, point, presets[tool]);
    }
}

/* The area behind which there is next to no material, from rays at evenly spread triangles. */
static double thin_area(const SvDocument *document, const SvMesh *solid)
{
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    g_autoptr(SvCaster) caster = sv_caster_new(scene, NULL);
    const double share = sv_test_mesh_area(solid) / THICKNESS_SAMPLES;
    double area = 0, thin = 0;
    for (size_t i = 0; i < solid->triangle_count; i++) {
        const SvVec3 normal = sv_mesh_triangle_normal(solid, i),
                     inward = sv_vec3_scale(sv_vec3_unit(normal), -1);
        area += sv_vec3_length(normal) / 2;
        const double samples = floor(area / share);
        if (samples == 0)
            continue;
        area -= samples * share;
        const SvVec3 middle =
            sv_mesh_point_position(solid, solid->vertices, (SvMeshPoint){i, {{1.0 / 3, 1.0 / 3, 1.0 / 3}}});
        thin += sv_caster_contains(caster, sv_vec3_add_scaled(middle, inward, THIN)) ? 0 : samples * share;
    }
    return thin;
}

typedef struct {
    int gestures, shattered, ragged, thin; /* how many left more shells, many more handles, or thin walls */
} Tally;

/* Control points belong to a smooth leaf, so for them the ball is made one. */
static SvDocument *new_subject(const Subject *subject, Tool tool)
{
    SvDocument *document = sv_test_document(subject->nodes);
    if (tool == TOOL_CONTROL) {
        SvNode *ball = document->root->children[0], *smooth = sv_spline_new(SV_NODE_NURBS_SPHERE);
        for (size_t i = 0; i < sv_steps_count(ball->steps); i++)
            sv_node_insert_step(smooth, i, sv_steps_get(ball->steps, i));
        sv_edit_replace(document, ball->id, smooth);
    }
    return document;
}

static Tally try_tool(const Subject *subject, Tool tool, const SvStepRule *rule, int count)
{
    g_autoptr(SvDocument) before = new_subject(subject, tool);
    g_autoptr(SvMesh) solid = sv_test_exact_mesh(before, INFINITY);
    const SvTopology start = sv_test_topology(solid);
    const SvNode *node = before->root->children[0];
    Tally tally = {0};
    for (; tally.gestures < count; tally.gestures++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(100 * tally.gestures + tool);
        SvStep step = random_step(random, tool, node, solid, subject->seam);
        step.rule = rule ? *rule : step.rule;
        g_autoptr(SvDocument) after = sv_test_gesture(before, node, &step);
        g_autoptr(SvMesh) result = sv_test_exact_mesh(after, INFINITY);
        const SvTopology end = sv_test_topology(result);
        tally.shattered += end.shells > start.shells;
        tally.ragged += end.genus > start.genus + 2;
        tally.thin += thin_area(after, result) > MOST_THIN_AREA;
    }
    return tally;
}

static int soak_count(int usual)
{
    return g_getenv("SELVAGE_SOAK") ? (int)g_ascii_strtoll(g_getenv("SELVAGE_SOAK"), NULL, 10) : usual;
}

START_TEST(no_default_gesture_leaves_shards)
{
    const Tool tool = _i;
    const bool needs_leaf = tool == TOOL_CONTROL || tool == TOOL_MORPH;
    for (const Subject *subject = subjects; subject < subjects + G_N_ELEMENTS(subjects); subject++) {
        if (needs_leaf && !g_str_has_prefix(subject->nodes, "<sphere"))
            continue;
        const Tally tally = try_tool(subject, tool, NULL, soak_count(1));
        ck_assert_msg(tally.shattered + tally.ragged + tally.thin == 0,
                      "%s on a %s: of %d, %d shatter, %d are ragged and %d thin", tool_names[tool],
                      subject->name, tally.gestures, tally.shattered, tally.ragged, tally.thin);
    }
}
END_TEST

/* So the measures above do see what they are meant to. */
START_TEST(the_confluent_rule_does_leave_them)
{
    const SvStepRule confluent = SV_STEP_CONFLUENT;
    const Tally smoothed = try_tool(&subjects[1], TOOL_SMOOTH, &confluent, 2);
    ck_assert(smoothed.shattered > 0 && smoothed.thin > 0);
    ck_assert_int_gt(try_tool(&subjects[1], TOOL_TWIST, &confluent, 1).ragged, 0);
}
END_TEST

static SvDocument *new_pulled(const char *nodes, SvVec3 point, SvVec3 offset, double radius)
{
    g_autoptr(SvDocument) before = sv_test_document(nodes);
    SvStep step = sv_gesture_step_new(SV_STEP_MAGNET);
    step.brush.radius = radius;
    step.brush.core = 0.25;
    step.anchor = point;
    step.offset = offset;
    return sv_test_gesture(before, before->root->children[0], &step);
}

static int shells_at(const SvDocument *document, double time)
{
    g_autoptr(SvMesh) solid = sv_test_exact_mesh(document, time);
    return sv_test_topology(solid).shells;
}

START_TEST(what_a_pull_along_the_surface_cuts_loose_is_dropped)
{
    g_autoptr(SvDocument) pulled = new_pulled(SV_TEST_BALL(SV_TEST_HANDLE), sv_vec3(3.046, -1.769, 9.342),
                                              sv_vec3(-5.286, 8.656, 2.365), 5.2);
    ck_assert_int_gt(shells_at(pulled, 2), 1);
    ck_assert_int_eq(shells_at(pulled, INFINITY), 1);
}
END_TEST

/* Beyond the hole, up to x = 16, lies the rest of the dent. */
START_TEST(a_pull_is_not_cancelled_by_surface_that_is_inside_out)
{
    g_autoptr(SvDocument) pulled =
        new_pulled(SV_TEST_BALL(SV_TEST_HOLE), sv_vec3(9.9, 1, 0), sv_vec3(6, -11, 0), 2.5);
    g_autoptr(SvMesh) solid = sv_test_exact_mesh(pulled, INFINITY);
    ck_assert_int_eq(sv_test_topology(solid).shells, 1);
    ck_assert_double_gt(sv_mesh_bounds(solid).max.x, 15.5);
    ck_assert_double_eq_tol(sv_test_winding_number(solid, sv_vec3(12.8, -4.7, 0)), 1, 1e-6);
}
END_TEST

START_TEST(a_step_keeps_what_earlier_rules_have_made)
{
    const char *nodes = SV_TEST_BALL("<step rule='add'><magnet at='0 0 10' by='0 0 -6' radius='5'/></step>");
    g_autoptr(SvDocument) pulled = new_pulled(nodes, sv_vec3(0, 0, -10), sv_vec3(0, 0, -2), 3);
    g_autoptr(SvMesh) solid = sv_test_exact_mesh(pulled, INFINITY);
    ck_assert_double_eq_tol(sv_test_winding_number(solid, sv_vec3(0, 0, 9)), 1, 1e-6);
}
END_TEST

START_TEST(a_plain_hole_needs_no_fuse)
{
    g_autoptr(SvDocument) pulled =
        new_pulled(SV_TEST_BALL(SV_TEST_HANDLE), sv_vec3(0, -9, -4), sv_vec3(0, 25, 0), 5.2);
    ck_assert_uint_eq(sv_steps_count(pulled->root->children[0]->steps), 2);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("default gestures", &tests);
    tcase_add_loop_test(tests, no_default_gesture_leaves_shards, 0, TOOL_COUNT);
    tcase_add_test(tests, the_confluent_rule_does_leave_them);
    tcase_add_test(tests, what_a_pull_along_the_surface_cuts_loose_is_dropped);
    tcase_add_test(tests, a_pull_is_not_cancelled_by_surface_that_is_inside_out);
    tcase_add_test(tests, a_step_keeps_what_earlier_rules_have_made);
    tcase_add_test(tests, a_plain_hole_needs_no_fuse);
    return suite;
}
