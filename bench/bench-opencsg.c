/* Both engines beside OpenCSG, the library behind OpenSCAD's preview, on the scenes of bench/scenes. */
#include "bench/measure.h"

#include <stdio.h>

static const SvEngineKind kinds[] = {SV_ENGINE_CPU, SV_ENGINE_GL};

enum {
    KIND_COUNT = G_N_ELEMENTS(kinds)
};

typedef struct {
    double log_sum, least;
} Ratios;

static void compare(const SvBenchScene *scene, bool has_opencsg, Ratios ratios[KIND_COUNT])
{
    g_autofree char *picture = g_strdup_printf("%s/%s-opencsg.png", g_getenv("SELVAGE_SCENES"), scene->name);
    SvMeasurement theirs = {0}, ours[KIND_COUNT] = {0};
    for (int round = 0; round < sv_bench_rounds(); round++) {
        if (has_opencsg)
            sv_measurement_keep(&theirs, sv_bench_opencsg(scene, picture));
        for (int i = 0; i < KIND_COUNT; i++)
            if (sv_bench_wants_engine(kinds[i]))
                sv_measurement_keep(&ours[i], sv_bench_selvage(scene, kinds[i]));
    }
    if (!has_opencsg)
        theirs.milliseconds = theirs.wrong_share = NAN;

    printf("%-8s %10.1f %6.1f%%", scene->name, theirs.milliseconds, 100 * theirs.wrong_share);
    for (int i = 0; i < KIND_COUNT; i++) {
        if (!sv_bench_wants_engine(kinds[i]))
            continue;
        const double ratio = theirs.milliseconds / ours[i].milliseconds;
        ratios[i].log_sum += log(ratio);
        ratios[i].least = fmin(ratios[i].least, ratio);
        printf(" | %8.2f %6.2fx %7.0f", ours[i].milliseconds, ratio, ours[i].megabytes);
    }
    printf("\n");
    fflush(stdout);
}

int main(void)
{
    const bool has_opencsg = g_file_test("bench/opencsg/preview", G_FILE_TEST_IS_EXECUTABLE);
    g_autoptr(GArray) scenes = sv_bench_scenes();
    Ratios ratios[KIND_COUNT];

    printf("%-8s %10s %7s", "scene", "OpenCSG ms", "wrong");
    for (int i = 0; i < KIND_COUNT; i++) {
        ratios[i] = (Ratios){0, INFINITY};
        if (sv_bench_wants_engine(kinds[i]))
            printf(" | %5s ms %7s %7s", sv_engine_kind_name(kinds[i]), "speed", "peak MB");
    }
    printf("\n");
    for (unsigned i = 0; i < scenes->len; i++)
        compare(&g_array_index(scenes, SvBenchScene, i), has_opencsg, ratios);

    if (!has_opencsg) {
        printf(
            "For the comparison, install libopencsg-dev and configure again: ./bootstrap bench does both.\n");
        return 0;
    }
    for (int i = 0; i < KIND_COUNT && scenes->len > 0; i++)
        if (sv_bench_wants_engine(kinds[i]))
            printf("%s against OpenCSG: %.2fx as a geometric mean, %.2fx at least\n",
                   sv_engine_kind_name(kinds[i]), exp(ratios[i].log_sum / scenes->len), ratios[i].least);
    printf("OpenCSG's pictures are in %s\n", g_getenv("SELVAGE_SCENES"));
    return 0;
}
