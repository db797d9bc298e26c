/* What the see-through styles and the finished picture cost on the cpu engine, against a shaded frame. */
#include "bench/measure.h"
#include "render/framing.h"

#include <stdio.h>
#include <sys/resource.h>

typedef struct {
    const char *name;
    SvStyle style;
    bool cut;      /* by a section through the middle */
    bool finished; /* with 4 samples, occlusion and a shadow */
} Variant;

/* The others are measured against the first. */
static const Variant variants[] = {
    {"shaded ms", .style = SV_STYLE_SHADED},          {"xray", .style = SV_STYLE_XRAY},
    {"wireframe", .style = SV_STYLE_WIREFRAME},       {"slices", .style = SV_STYLE_SLICES},
    {"interference", .style = SV_STYLE_INTERFERENCE}, {"coplanarity", .style = SV_STYLE_COPLANARITY},
    {"hidden-lines", .style = SV_STYLE_HIDDEN_LINES}, {"winding", .style = SV_STYLE_WINDING},
    {"with a cut", SV_STYLE_WINDING, .cut = true},    {"finished", SV_STYLE_SHADED, .finished = true},
    {"with edges", SV_STYLE_EDGES, .finished = true},
};

enum {
    VARIANTS = G_N_ELEMENTS(variants),
    NAME_WIDTH = 14,
};

static double time_variant(SvBenchPainter *bench, const Variant *variant, const SvViewpoint *start)
{
    SvPicture *picture = &bench->picture;
    picture->look.style = variant->style;
    picture->samples = variant->finished ? 4 : 1;
    picture->look.occlusion = picture->look.ground_shadow = variant->finished;
    picture->sections = (SvSections){
        .planes = {{sv_vec3(0, 0, 1), sv_bounds_centre(picture->scene->bounds).z}}, .count = variant->cut};
    return sv_bench_orbit(start, sv_bench_painter_paint, bench);
}

/* The first figure is a time, and the others are ratios to it. */
static void print_row(const char *name, const double figures[VARIANTS])
{
    printf("%-*s", NAME_WIDTH, name);
    for (size_t i = 0; i < VARIANTS; i++)
        printf(" %*.2f", MAX((int)strlen(variants[i].name), 6), figures[i]);
    putchar('\n');
    fflush(stdout);
}

typedef struct {
    double log_sums[VARIANTS];
    int count;
} Means;

static void print_means(const Means *means)
{
    double figures[VARIANTS];
    for (size_t i = 0; i < VARIANTS; i++)
        figures[i] = exp(means->log_sums[i] / means->count);
    g_autofree char *name = g_strdup_printf("Mean of %d", means->count);
    print_row(name, figures);
}

/* The variants take turns, and each keeps its best round. */
static void measure(SvBenchPainter *bench, const char *name, const SvScene *scene, const SvViewpoint *start,
                    Means *means)
{
    double figures[VARIANTS] = {0};
    bench->picture.scene = scene;
    for (int round = 0; round < sv_bench_rounds(); round++)
        for (size_t i = 0; i < VARIANTS; i++) {
            const double time = time_variant(bench, &variants[i], start);
            figures[i] = round == 0 ? time : MIN(figures[i], time);
        }
    for (size_t i = 0; i < VARIANTS; i++) {
        figures[i] /= i > 0 ? figures[0] : 1;
        means->log_sums[i] += log(figures[i]);
    }
    means->count++;
    print_row(name, figures);
}

static SvViewpoint frame_scene(const SvScene *scene)
{
    return sv_viewpoint_default(scene->bounds, (double)SV_BENCH_WIDTH / SV_BENCH_HEIGHT);
}

static void measure_files(SvBenchPainter *bench, const char *const *files, Means *means)
{
    const int before = means->count;
    for (; *files; files++) {
        g_autofree char *path = sv_bench_find_file(*files);
        if (!path)
            continue;
        g_autoptr(SvScene) scene = sv_bench_load(path);
        const SvViewpoint start = frame_scene(scene);
        measure(bench, *files, scene, &start, means);
    }
    if (means->count > before)
        print_means(means);
}

static void compare_boxes(SvBenchPainter *bench)
{
    g_autofree char *translucent = sv_bench_find_file("translucent-box.csg"),
                    *opaque = sv_bench_find_file("opaque-box.csg");
    if (!translucent || !opaque)
        return;
    g_autoptr(SvScene) lid = sv_bench_load(translucent), plain = sv_bench_load(opaque);
    const SvViewpoint start = frame_scene(plain);
    double times[2] = {INFINITY, INFINITY};
    for (int round = 0; round < 2 * sv_bench_rounds(); round++) {
        bench->picture.scene = round % 2 ? lid : plain;
        times[round % 2] = fmin(times[round % 2], time_variant(bench, &variants[0], &start));
    }
    printf("translucent-box: %.2f ms, %.2fx its opaque self\n", times[1], times[1] / times[0]);
}

int main(void)
{
    g_auto(SvBenchPainter) bench = sv_bench_painter_new(&(SvEngineParams){.kind = SV_ENGINE_CPU});
    printf("%-*s", NAME_WIDTH, "");
    for (size_t i = 0; i < VARIANTS; i++)
        printf(" %6s", variants[i].name);
    putchar('\n');

    g_autoptr(GArray) scenes = sv_bench_scenes();
    Means means = {0};
    for (guint i = 0; i < scenes->len; i++) {
        const SvBenchScene *entry = &g_array_index(scenes, SvBenchScene, i);
        g_autoptr(SvScene) scene = sv_bench_load(entry->path);
        measure(&bench, entry->name, scene, &entry->viewpoint, &means);
    }
    if (means.count > 0)
        print_means(&means);
    measure_files(&bench, (const char *[]){"armadillo.off", "bunny00.off", "knot1.off", NULL}, &means);

    printf("\nThe examples\n");
    measure_files(&bench, (const char *[]){"valve.selvage", "forged.selvage", NULL}, &(Means){0});
    putchar('\n');
    compare_boxes(&bench);

    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("Means are geometric. Peak memory over all of it: %.0f MB\n", (double)usage.ru_maxrss * 1024e-6);
    return 0;
}
