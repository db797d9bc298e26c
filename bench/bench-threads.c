/* The cpu engine on two threads against one. */
#include "bench/measure.h"

#include <stdio.h>

int main(void)
{
    const SvEngineParams params[2] = {{.kind = SV_ENGINE_CPU, .threads = 1},
                                      {.kind = SV_ENGINE_CPU, .threads = 2}};
    g_autoptr(GArray) scenes = sv_bench_scenes();
    double log_sum = 0;

    printf("%-8s %8s %8s %7s\n", "scene", "one ms", "two ms", "gain");
    for (unsigned i = 0; i < scenes->len; i++) {
        const SvBenchScene *entry = &g_array_index(scenes, SvBenchScene, i);
        g_autoptr(SvScene) scene = sv_bench_load(entry->path);
        double times[2];
        sv_bench_compare(scene, &entry->viewpoint, params, times);
        printf("%-8s %8.2f %8.2f %6.2fx\n", entry->name, times[0], times[1], times[0] / times[1]);
        log_sum += log(times[0] / times[1]);
    }
    printf("Two threads against one: %.2fx as a geometric mean\n", exp(log_sum / scenes->len));
    return 0;
}
