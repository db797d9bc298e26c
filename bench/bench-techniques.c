/* Each technique of the gl engine, on and off, as a Markdown table: the time of a frame at 640x360, and a
 * count of the work that the technique is there to save. Arguments choose the rows whose names start so. */
#include "bench/measure.h"
#include "evaluation/evaluation.h"
#include "formats/load.h"
#include "model/strips.h"
#include "render/framing.h"

#include <stdio.h>

enum {
    WIDTH = SV_BENCH_WIDTH / 2,
    HEIGHT = SV_BENCH_HEIGHT / 2,
    FRAMES = 3, /* a degree apart, as in a drag */
};

#define QUADS (SV_TECHNIQUE_WIDENED_BACKS | SV_TECHNIQUE_RIDGE_FINS | SV_TECHNIQUE_VALLEY_FINS)

typedef enum {
    VERTEX_RUNS,
    CULLED_TRIANGLES,
    TESTED_SEGMENTS,
    DRAWN_TRIANGLES,
    SHADED_FRAGMENTS,
    MEGABYTES,
    ROUNDS,
    INK,
} Count;

static const char *const count_names[] = {[VERTEX_RUNS] = "vertex shader runs a triangle",
                                          [CULLED_TRIANGLES] = "triangles culled",
                                          [TESTED_SEGMENTS] = "segments tested",
                                          [DRAWN_TRIANGLES] = "triangles drawn",
                                          [SHADED_FRAGMENTS] = "fragments shaded",
                                          [MEGABYTES] = "MB",
                                          [ROUNDS] = "rounds",
                                          [INK] = "pixels of ink"};

typedef struct {
    const char *name;
    SvTechniques technique; /* 0 compares strips with the Morton order */
    const char *scene, *method;
    SvStyle style;
    Count count;
} Row;

/* "armadillo" is the first leaf of scans, alone. */
static const Row rows[] = {
    {"strips", 0, "scans", "auto", SV_STYLE_SHADED, VERTEX_RUNS},
    {"strips", 0, "armadillo", "auto", SV_STYLE_SHADED, DRAWN_TRIANGLES},
    {"cones", SV_TECHNIQUE_CONES, "armadillo", "auto", SV_STYLE_SHADED, CULLED_TRIANGLES},
    {"cones", SV_TECHNIQUE_CONES, "armadillo", "auto", SV_STYLE_EDGES, CULLED_TRIANGLES},
    {"cones", SV_TECHNIQUE_CONES, "scans", "auto", SV_STYLE_SHADED, CULLED_TRIANGLES},
    {"render front", SV_TECHNIQUE_RENDER_FRONT, "armadillo", "auto", SV_STYLE_SHADED, TESTED_SEGMENTS},
    {"geometry culling", SV_TECHNIQUE_GEOMETRY_CULLING, "cheese", "peel-list", SV_STYLE_SHADED,
     DRAWN_TRIANGLES},
    {"early depth", SV_TECHNIQUE_EARLY_DEPTH, "classic", "peel-3p", SV_STYLE_SHADED, SHADED_FRAGMENTS},
    {"bucket counters", SV_TECHNIQUE_BUCKET_COUNTERS, "classic", "buckets", SV_STYLE_SHADED, MEGABYTES},
    {"hybrid peeling", SV_TECHNIQUE_HYBRID_PEELING, "classic", "hybrid", SV_STYLE_SLICES, ROUNDS},
    {"widened backs and fins", QUADS, "drilled", "auto", SV_STYLE_EDGES, INK},
    {"trap", SV_TECHNIQUE_TRAP, "drilled", "auto", SV_STYLE_EDGES, INK},
    {"intervals", SV_TECHNIQUE_INTERVALS, "classic", "seek", SV_STYLE_SHADED, DRAWN_TRIANGLES},
    {"depth pruning", SV_TECHNIQUE_DEPTH_PRUNING, "sponge", "seek", SV_STYLE_SHADED, MEGABYTES},
};

static double read_count(Count count, const SvEngineStats *stats, const SvFrame *frame)
{
    double ink = 0;
    for (int i = 0; frame->lines && i < WIDTH * HEIGHT; i++)
        ink += frame->lines[i] / 255.0;
    const double counts[] = {[VERTEX_RUNS] = (double)stats->vertex_runs / (double)stats->drawn_triangles,
                             [CULLED_TRIANGLES] = (double)stats->culled_triangles,
                             [TESTED_SEGMENTS] = (double)stats->tested_segments,
                             [DRAWN_TRIANGLES] = (double)stats->drawn_triangles,
                             [SHADED_FRAGMENTS] = (double)stats->shaded_fragments,
                             [MEGABYTES] = (double)stats->memory / 1e6,
                             [ROUNDS] = stats->iterations,
                             [INK] = ink};
    return counts[count];
}

typedef struct {
    double milliseconds, count;
} Result;

/* The best frame, after one that compiles the shaders and finds the room. */
static Result measure(const Row *row, const SvScene *scene, const SvViewpoint *start, SvTechniques without)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SvEngine) engine = sv_engine_new(
        &(SvEngineParams){
            .kind = SV_ENGINE_GL, .method = row->method, .without = without, .counts_work = true},
        &error);
    sv_bench_check(error);
    g_autoptr(SvFrame) frame = sv_frame_new(
        WIDTH, HEIGHT, SV_PLANE_COLOUR | (sv_style_info(row->style)->has_lines ? SV_PLANE_LINES : 0));
    SvPass pass = {.scene = scene, .look = sv_look_default(), .scale = 1};
    pass.look.style = row->style;
    double best = INFINITY;
    for (int i = 0; i <= FRAMES; i++) {
        const SvViewpoint viewpoint = sv_viewpoint_turn(start, i);
        pass.camera = sv_camera_new(&viewpoint, WIDTH, HEIGHT, scene->bounds);
        const gint64 begun = g_get_monotonic_time();
        sv_engine_draw(engine, &pass, frame, &error);
        sv_bench_check(error);
        best = i > 0 ? fmin(best, (double)(g_get_monotonic_time() - begun) / 1000) : best;
    }
    return (Result){best, read_count(row->count, &engine->stats, frame)};
}

static void print_row(const Row *row, const SvBenchScene *entry)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SvDocument) document = sv_load(entry->path, NULL, NULL, &error);
    sv_bench_check(error);
    g_autoptr(SvScene) whole = sv_scene_new(document, NULL);
    const SvSceneParams params = {.time = INFINITY,
                                  .only = &whole->leaves[0].source,
                                  .only_count = g_str_equal(row->scene, "armadillo")};
    g_autoptr(SvScene) morton = sv_scene_new(document, &params);
    sv_tree_build_strips(document->root, NULL);
    g_autoptr(SvScene) strips = sv_scene_new(document, &params);

    const Result off = measure(row, row->technique ? strips : morton, &entry->viewpoint, row->technique);
    const Result on = measure(row, strips, &entry->viewpoint, 0);
    const int decimals = row->count == VERTEX_RUNS ? 3 : row->count == MEGABYTES;
    printf("| %s | %s, `%s`, `%s` | %.1f | %.1f | %.2f× | %.*f → %.*f %s |\n", row->name, row->scene,
           row->method, sv_style_info(row->style)->name, off.milliseconds, on.milliseconds,
           off.milliseconds / on.milliseconds, decimals, off.count, decimals, on.count,
           count_names[row->count]);
    fflush(stdout);
}

int main(int argc, char **argv)
{
    g_autoptr(GArray) scenes = sv_bench_scenes();
    puts(
        "| Technique | Scene, method, style | Off ms | On ms | Gain | Off → on |\n|---|---|---|---|---|---|");
    for (const Row *row = rows; row < rows + G_N_ELEMENTS(rows); row++) {
        bool is_chosen = argc == 1;
        for (int i = 1; i < argc; i++)
            is_chosen |= g_str_has_prefix(row->name, argv[i]);
        for (guint i = 0; is_chosen && i < scenes->len; i++) {
            const SvBenchScene *entry = &g_array_index(scenes, SvBenchScene, i);
            if (g_str_equal(entry->name, g_str_equal(row->scene, "armadillo") ? "scans" : row->scene))
                print_row(row, entry);
        }
    }
    return 0;
}
