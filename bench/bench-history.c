/* How the cost of a sculpted ball grows with its history, on the cpu engine: opening it, an orbit frame, a
 * frame of one more stroke, and a jump in time. The strokes have the size of the window's default magnet.
 * Each ball is framed as the window frames it, since it grows with the strokes. */
#include "bench/measure.h"
#include "evaluation/evaluation.h"
#include "formats/document/document-file.h"
#include "model/steps/step-edit.h"
#include "render/framing.h"
#include "render/retoucher.h"

#include <glib/gstdio.h>
#include <stdio.h>

#define RADIUS 10.0

enum {
    SHORT,
    MIDDLING,
    LONG,
    LENGTHS
};

typedef struct {
    const char *name;
    SvStepRule rule;
    bool tangled; /* every tenth stroke goes right through the ball */
    size_t counts[LENGTHS];
} History;

typedef struct {
    SvBenchPainter *bench;
    SvNode *leaf;
    SvViewpoint start;
    SvStep step; /* the one being dragged */
    int frame;
    SvRetoucher retoucher;
} Sculpture;

/* Box and Muller's method. */
static SvVec3 normal_deviates(GRand *random)
{
    SvVec3 result;
    for (int axis = 0; axis < 3; axis++) {
        const double radius = sqrt(-2 * log(1 - g_rand_double(random)));
        result.at[axis] = radius * cos(2 * G_PI * g_rand_double(random));
    }
    return result;
}

static SvStep new_stroke(SvStepRule rule, SvVec3 normal, SvVec3 offset)
{
    SvStep step = sv_step_new(SV_STEP_MAGNET);
    step.rule = rule;
    step.anchor = sv_vec3_scale(normal, RADIUS);
    step.offset = offset;
    step.brush.radius = 5.2;
    step.brush.core = 0.25;
    return step;
}

static SvNode *new_ball(const History *history, size_t count)
{
    SvNode *leaf = sv_node_new(SV_NODE_SPHERE);
    leaf->shape.radius = RADIUS;
    leaf->shape.sides = 96;
    sv_node_tessellate(leaf);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree SvStep *steps = g_new(SvStep, count);
    for (size_t i = 0; i < count; i++) {
        const SvVec3 normal = sv_vec3_unit(normal_deviates(random)), aside = normal_deviates(random);
        const double length = g_rand_double_range(random, 0.5, 2);
        const double pull = history->tangled && i % 10 == 0       ? -2.3 * RADIUS
                            : g_rand_int_range(random, 0, 3) == 0 ? -length
                                                                  : length;
        steps[i] =
            new_stroke(history->rule, normal, sv_vec3_add_scaled(sv_vec3_scale(normal, pull), aside, 0.3));
    }
    leaf->steps = sv_steps_new(steps, count);
    return leaf;
}

static SvDocument *new_document(const SvNode *leaf)
{
    SvDocument *document = sv_document_new();
    sv_node_append(document->root, sv_node_copy(leaf));
    return document;
}

static SvScene *new_scene(const SvNode *leaf, double time)
{
    g_autoptr(SvDocument) document = new_document(leaf);
    return sv_scene_new(document, &(SvSceneParams){.time = time});
}

/* A process of its own, from the file to a picture with the default settings. */
static SvMeasurement time_opening(const History *history, size_t count)
{
    g_autoptr(SvNode) leaf = new_ball(history, count);
    g_autoptr(GError) error = NULL;
    g_autofree char *folder = g_dir_make_tmp("selvage-XXXXXX", &error);
    sv_bench_check(error);
    g_autofree char *path = g_build_filename(folder, "ball.selvage", NULL),
                    *picture = g_build_filename(folder, "ball.png", NULL);
    g_autoptr(SvDocument) document = new_document(leaf);
    sv_document_save(document, path, &error);
    sv_bench_check(error);
    SvMeasurement opening = {.seconds = INFINITY};
    for (int round = 0; round < sv_bench_rounds(); round++) {
        g_autofree char *printed = NULL;
        const SvMeasurement run = sv_bench_process(
            (const char *[]){g_getenv("SELVAGE"), "render", path, "-o", picture, "--engine", "cpu", NULL},
            &printed);
        opening = run.seconds < opening.seconds ? run : opening;
    }
    g_unlink(path);
    g_unlink(picture);
    g_rmdir(folder);
    return opening;
}

/* The pointer goes round a circle of 2 mm, so the magnet pulls, shears and pushes. */
static void draw_drag(const SvViewpoint *viewpoint G_GNUC_UNUSED, gpointer drawer)
{
    Sculpture *sculpture = drawer;
    const double angle = 2 * G_PI * sculpture->frame++ / sv_bench_frames();
    sculpture->step.offset = sv_vec3(M_SQRT2 * cos(angle), M_SQRT2 * cos(angle), 2 * sin(angle));
    sv_node_replace_step(sculpture->leaf, sv_steps_count(sculpture->leaf->steps) - 1, &sculpture->step);
    g_autoptr(SvScene) scene = new_scene(sculpture->leaf, INFINITY);
    SvPicture picture = sculpture->bench->picture;
    picture.scene = scene;
    picture.viewpoint = sculpture->start;
    g_autoptr(GError) error = NULL;
    G_GNUC_UNUSED g_autoptr(GBytes) pixels =
        sv_retoucher_paint(&sculpture->retoucher, sculpture->bench->painter, &picture, &error);
    sv_bench_check(error);
}

/* Steps back through the history, which is the costly way. */
static void draw_jump(const SvViewpoint *viewpoint G_GNUC_UNUSED, gpointer drawer)
{
    Sculpture *sculpture = drawer;
    const double share = 1 - (sculpture->frame++ % sv_bench_frames() + 0.55) / sv_bench_frames();
    g_autoptr(SvScene) scene = new_scene(sculpture->leaf, share * sv_steps_duration(sculpture->leaf->steps));
    sculpture->bench->picture.scene = scene;
    sv_bench_painter_paint(&sculpture->start, sculpture->bench);
}

static SvViewpoint frame(const SvScene *scene)
{
    const double aspect = (double)SV_BENCH_WIDTH / SV_BENCH_HEIGHT;
    const SvViewpoint rough = sv_viewpoint_default(scene->bounds, aspect);
    const SvSurface *surface = scene->leaves[0].surface;
    return sv_viewpoint_fit_points(&rough, surface->vertices, surface->vertex_count, aspect);
}

/* Prints a row, and returns the time of an orbit frame. */
static double measure(SvBenchPainter *bench, const History *history, size_t count, SvMeasurement opening)
{
    g_autoptr(SvNode) leaf = new_ball(history, count);
    g_autoptr(SvScene) scene = new_scene(leaf, INFINITY);
    const SvViewpoint start = frame(scene);
    Sculpture sculpture = {
        bench, leaf, start,
        .step = new_stroke(history->rule, sv_vec3_unit(sv_vec3(1, -0.6, 0.6)), sv_vec3(0, 0, 0))};
    const double jump = sv_bench_orbit(&start, draw_jump, &sculpture);

    sv_node_insert_step(leaf, count, &sculpture.step);
    double orbit = INFINITY, drag = INFINITY;
    for (int round = 0; round < sv_bench_rounds(); round++) {
        bench->picture.scene = scene;
        orbit = fmin(orbit, sv_bench_orbit(&start, sv_bench_painter_paint, bench));
        drag = fmin(drag, sv_bench_orbit(&start, draw_drag, &sculpture));
    }
    sv_retoucher_clear(&sculpture.retoucher);
    printf("%-18s %7zu %7zu %10zu %8.2f %5.0f %9.2f %8.2fx %8.0f\n", history->name, count, scene->leaf_count,
           scene->triangle_count, opening.seconds, opening.megabytes, orbit, drag / orbit, jump);
    return orbit;
}

int main(void)
{
    static const History histories[] = {{"positive", SV_STEP_POSITIVE, false, {10, 100, 1000}},
                                        {"confluent", SV_STEP_CONFLUENT, false, {10, 100, 1000}},
                                        {"positive, tangled", SV_STEP_POSITIVE, true, {10, 30, 100}},
                                        {"confluent, tangled", SV_STEP_CONFLUENT, true, {10, 30, 100}}};

    /* These come first, since a process inherits the peak memory of the one that starts it. */
    SvMeasurement openings[G_N_ELEMENTS(histories)][LENGTHS];
    for (size_t i = 0; i < G_N_ELEMENTS(histories); i++)
        for (int length = 0; length < LENGTHS; length++)
            openings[i][length] = time_opening(&histories[i], histories[i].counts[length]);

    g_auto(SvBenchPainter) bench = sv_bench_painter_new(&(SvEngineParams){.kind = SV_ENGINE_CPU});
    printf("%-18s %7s %7s %10s %8s %5s %9s %9s %8s\n", "history", "strokes", "leaves", "triangles", "open s",
           "MB", "orbit ms", "drag", "jump ms");
    for (size_t i = 0; i < G_N_ELEMENTS(histories); i++) {
        const size_t *counts = histories[i].counts;
        double orbits[LENGTHS];
        for (int length = 0; length < LENGTHS; length++)
            orbits[length] = measure(&bench, &histories[i], counts[length], openings[i][length]);
        printf("At %zu strokes a frame costs %.1fx one at %zu, and opening %.1fx what %zu do.\n",
               counts[LONG], orbits[LONG] / orbits[SHORT], counts[SHORT],
               openings[i][LONG].seconds / openings[i][MIDDLING].seconds, counts[MIDDLING]);
    }
    return 0;
}
