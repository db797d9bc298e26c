/* What deformation costs on the cpu engine, against an orbit of the bare mesh: a frame of a magnet drag, from
 * the changed step to finished pixels, both as the window paints it and with every pixel painted; the same
 * for a stroke that has come some way; and an orbit of a long history. */
#include "bench/measure.h"
#include "evaluation/evaluation.h"
#include "geometry/shapes/primitives.h"
#include "model/steps/replay.h"
#include "model/steps/step-edit.h"
#include "render/retoucher.h"

#include <stdio.h>

#define RADIUS 10.0
#define STROKE_RADIUS 1.0

enum {
    SIDES = 317, /* which gives 100,000 triangles */
    STEP_COUNT = 50,
};

static const SvViewpoint start = {{{30, -30, 18}}, {{0, 0, 0}}, 30, 0};

typedef struct {
    SvBenchPainter *bench;
    SvScene *scene;
    SvNode *leaf;
    SvStep step; /* the one being dragged */
    int frame;
    SvRetoucher retoucher;
} Contest;

/* A lumpy ball, so that no path for convex leaves applies. */
static SvNode *new_ball(void)
{
    SvNode *leaf = sv_node_new(SV_NODE_MESH);
    leaf->mesh = sv_mesh_new_sphere(RADIUS, SIDES);
    for (size_t i = 0; i < leaf->mesh->vertex_count; i++) {
        SvVec3 *point = &leaf->mesh->vertices[i];
        *point = sv_vec3_scale(*point, 1 + 0.04 * sin(point->x) * sin(point->y) * sin(point->z));
    }
    return leaf;
}

static SvStep new_pull(const SvNode *leaf, SvVec3 direction, double radius)
{
    SvAnchor anchor;
    sv_replay_anchor(leaf, sv_steps_count(leaf->steps), sv_vec3_scale(sv_vec3_unit(direction), RADIUS),
                     &anchor);
    SvStep step = sv_step_new(SV_STEP_MAGNET);
    step.anchor = anchor.rest;
    step.brush.radius = radius;
    step.brush.core = 0.25;
    return step;
}

static void rebuild_scene(Contest *contest)
{
    g_autoptr(SvDocument) document = sv_document_new();
    sv_node_append(document->root, sv_node_copy(contest->leaf));
    g_clear_pointer(&contest->scene, sv_scene_unref);
    contest->scene = sv_scene_new(document, NULL);
}

static void draw_orbit(const SvViewpoint *viewpoint, gpointer drawer)
{
    const Contest *contest = drawer;
    contest->bench->picture.scene = contest->scene;
    sv_bench_painter_paint(viewpoint, contest->bench);
}

/* The pointer goes round a circle of one brush radius, so the magnet pulls, shears and pushes. */
static void move_pointer(Contest *contest)
{
    const double angle = 2 * G_PI * contest->frame++ / sv_bench_frames();
    contest->step.offset = sv_vec3_scale(sv_vec3(cos(angle) * M_SQRT1_2, cos(angle) * M_SQRT1_2, sin(angle)),
                                         contest->step.brush.radius);
    sv_node_replace_step(contest->leaf, 0, &contest->step);
    rebuild_scene(contest);
}

static void retouch(Contest *contest)
{
    SvPicture picture = contest->bench->picture;
    picture.scene = contest->scene;
    picture.viewpoint = start;
    g_autoptr(GError) error = NULL;
    G_GNUC_UNUSED g_autoptr(GBytes) pixels =
        sv_retoucher_paint(&contest->retoucher, contest->bench->painter, &picture, &error);
    sv_bench_check(error);
}

static void draw_drag(const SvViewpoint *viewpoint G_GNUC_UNUSED, gpointer drawer)
{
    move_pointer(drawer);
    retouch(drawer);
}

static void draw_whole_drag(const SvViewpoint *viewpoint G_GNUC_UNUSED, gpointer drawer)
{
    move_pointer(drawer);
    draw_orbit(&start, drawer);
}

/* The next point of a spiral about the ball, as far on as the window records them. */
static void extend_stroke(SvStep *step)
{
    GArray *stroke = g_array_copy(step->stroke);
    const double angle = stroke->len * 0.3 * step->brush.radius / RADIUS;
    const SvVec3 point =
        sv_vec3_scale(sv_vec3_unit(sv_vec3(cos(angle), sin(angle), 0.04 * angle - 0.4)), RADIUS);
    g_array_append_val(stroke, point);
    g_array_unref(step->stroke);
    step->stroke = stroke;
}

static SvStep new_stroke(double radius, int radii)
{
    SvStep step = sv_step_new(SV_STEP_STROKE);
    step.brush.radius = radius;
    step.rule = SV_STEP_POSITIVE;
    step.strength = 0.25;
    step.stroke = g_array_new(FALSE, FALSE, sizeof(SvVec3));
    while (step.stroke->len <= radii / 0.3)
        extend_stroke(&step);
    return step;
}

static void draw_stroke(const SvViewpoint *viewpoint G_GNUC_UNUSED, gpointer drawer)
{
    Contest *contest = drawer;
    g_auto(SvStep) step = sv_step_copy(&contest->step);
    extend_stroke(&step);
    sv_node_replace_step(contest->leaf, 0, &step);
    rebuild_scene(contest);
    retouch(contest);
}

/* Pulls and pushes all over the ball, in any direction. */
static void add_history(SvNode *leaf, double radius)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (size_t i = 0; i < STEP_COUNT; i++) {
        SvVec3 ways[2];
        for (int k = 0; k < 6; k++)
            ways[k / 3].at[k % 3] = g_rand_double_range(random, -1, 1);
        SvStep step = new_pull(leaf, ways[0], radius);
        step.offset = sv_vec3_scale(sv_vec3_unit(ways[1]), 0.7 * radius);
        sv_node_insert_step(leaf, i, &step);
    }
}

static void compare(const char *name, double radius, Contest *bare, Contest *deformed, SvFrameFunc draw)
{
    rebuild_scene(deformed);
    double bare_time = INFINITY, time = INFINITY;
    for (int round = 0; round < sv_bench_rounds(); round++) {
        bare_time = fmin(bare_time, sv_bench_orbit(&start, draw_orbit, bare));
        time = fmin(time, sv_bench_orbit(&start, draw, deformed));
    }
    const double share = pow(sin(radius / RADIUS / 2), 2);
    printf("%-14s %7.1f%% %10zu %8.2f %8.2f %6.2fx\n", name, 100 * share, deformed->scene->triangle_count,
           bare_time, time, time / bare_time);
}

static void clear_contest(Contest *contest)
{
    sv_retoucher_clear(&contest->retoucher);
    sv_step_clear(&contest->step);
    sv_scene_unref(contest->scene);
    sv_node_unref(contest->leaf);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Contest, clear_contest)

int main(void)
{
    /* The window starts with a radius of 5.2 on this ball. */
    static const double drag_radii[] = {2, 4, 5.2, 6}, history_radii[] = {1, 2};
    static const int stroke_lengths[] = {2, 20, 100}; /* the window plays at most 20 radii for a frame */
    g_auto(SvBenchPainter) bench = sv_bench_painter_new(&(SvEngineParams){.kind = SV_ENGINE_CPU});
    g_autoptr(SvNode) ball = new_ball();
    g_auto(Contest) bare = {&bench, .leaf = sv_node_ref(ball)};
    rebuild_scene(&bare);

    printf("The mesh has %zu triangles. A brush is given as its share of the surface.\n",
           ball->mesh->triangle_count);
    printf("%-14s %8s %10s %8s %8s %7s\n", "", "brush", "triangles", "bare ms", "ms", "ratio");
    for (size_t i = 0; i < G_N_ELEMENTS(drag_radii); i++) {
        g_auto(Contest) drag = {&bench, .leaf = sv_node_copy(ball),
                                .step = new_pull(ball, sv_vec3(1, -0.6, 0.6), drag_radii[i])};
        sv_node_insert_step(drag.leaf, 0, &drag.step);
        compare("magnet drag", drag_radii[i], &bare, &drag, draw_drag);
        compare("every pixel", drag_radii[i], &bare, &drag, draw_whole_drag);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(stroke_lengths); i++) {
        const int radii = stroke_lengths[i];
        g_auto(Contest) drag = {&bench, .leaf = sv_node_copy(ball), .step = new_stroke(STROKE_RADIUS, radii)};
        g_autofree char *name = g_strdup_printf("draw %d radii", radii);
        sv_node_insert_step(drag.leaf, 0, &drag.step);
        compare(name, STROKE_RADIUS, &bare, &drag, draw_stroke);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(history_radii); i++) {
        g_auto(Contest) history = {&bench, .leaf = sv_node_copy(ball)};
        add_history(history.leaf, history_radii[i]);
        compare("50 steps", history_radii[i], &bare, &history, draw_orbit);
    }
    return 0;
}
