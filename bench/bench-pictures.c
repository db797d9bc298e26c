/* What lines, antialiasing and the other finishes cost beside a plain shaded frame on the cpu engine, and the
 * memory that a poster needs. */
#include "bench/measure.h"
#include "output/bands.h"

#include <glib/gstdio.h>
#include <sys/resource.h>

enum {
    POSTER_WIDTH = 10000,
    POSTER_HEIGHT = 8000,
};

static const struct {
    const char *name;
    SvStyle style;
    int samples;
    bool grid;
} finishes[] = {
    {"shaded", SV_STYLE_SHADED, 1, false},  {"edges", SV_STYLE_EDGES, 1, false},
    {"+grid", SV_STYLE_EDGES, 1, true},     {"shaded x4", SV_STYLE_SHADED, 4, false},
    {"edges x4", SV_STYLE_EDGES, 4, false},
};

enum {
    SHADED,
    EDGES,
    GRID,
    SMOOTH_SHADED,
    SMOOTH_EDGES,
    FINISHES
};

/* The finishes take turns, and each keeps its best round. */
static void time_finishes(SvBenchPainter *bench, const SvBenchScene *entry, double milliseconds[FINISHES])
{
    g_autoptr(SvScene) scene = sv_bench_load(entry->path);
    bench->picture.scene = scene;
    for (int round = 0; round < sv_bench_rounds(); round++)
        for (int i = 0; i < FINISHES; i++) {
            bench->picture.look.style = finishes[i].style;
            bench->picture.samples = finishes[i].samples;
            bench->picture.grid = finishes[i].grid;
            const double time = sv_bench_orbit(&entry->viewpoint, sv_bench_painter_paint, bench);
            milliseconds[i] = round == 0 ? time : MIN(milliseconds[i], time);
        }
}

static void time_poster(SvPainter *painter, const SvBenchScene *entry)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *folder = g_dir_make_tmp("selvage-bench-XXXXXX", &error);
    sv_bench_check(error);
    g_autofree char *path = g_build_filename(folder, "poster.png", NULL);
    g_autoptr(SvScene) scene = sv_bench_load(entry->path);
    SvPicture picture = {.scene = scene,
                         .viewpoint = entry->viewpoint,
                         .look = sv_look_default(),
                         .width = POSTER_WIDTH,
                         .height = POSTER_HEIGHT,
                         .samples = 4,
                         .scale = 1};
    picture.look.occlusion = picture.look.ground_shadow = true;

    const gint64 start = g_get_monotonic_time();
    sv_bands_save(&(SvBands){.painter = painter, .picture = &picture, .count = 1}, path, &error);
    g_remove(path);
    g_rmdir(folder);
    sv_bench_check(error);

    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%s at %dx%d, 4 samples, with occlusion and shadow: %.1f s; peak memory %.0f MB\n", entry->name,
           POSTER_WIDTH, POSTER_HEIGHT, (double)(g_get_monotonic_time() - start) / 1e6,
           (double)usage.ru_maxrss / 1024);
}

int main(void)
{
    g_auto(SvBenchPainter) bench = sv_bench_painter_new(&(SvEngineParams){.kind = SV_ENGINE_CPU});
    g_autoptr(GArray) scenes = sv_bench_scenes();
    double log_sum = 0, worst = 0;

    printf("%-8s", "ms");
    for (int i = 0; i < FINISHES; i++)
        printf(" %9s", finishes[i].name);
    printf(" %13s %7s\n", "edges/shaded", "at x4");
    for (guint i = 0; i < scenes->len; i++) {
        const SvBenchScene *entry = &g_array_index(scenes, SvBenchScene, i);
        double times[FINISHES] = {0};
        time_finishes(&bench, entry, times);
        const double ratio = times[EDGES] / times[SHADED];
        printf("%-8s", entry->name);
        for (int finish = 0; finish < FINISHES; finish++)
            printf(" %9.2f", times[finish]);
        printf(" %12.2fx %6.2fx\n", ratio, times[SMOOTH_EDGES] / times[SMOOTH_SHADED]);
        log_sum += log(ratio);
        worst = MAX(worst, ratio);
    }
    printf("Edges against shaded: %.2fx as a geometric mean, %.2fx at worst\n", exp(log_sum / scenes->len),
           worst);
    fflush(stdout);
    if (scenes->len > 0 && !g_getenv("SCENES"))
        time_poster(bench.painter, &g_array_index(scenes, SvBenchScene, 0));
    return 0;
}
