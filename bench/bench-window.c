/* The frame rate of the real window beside the engine's own, at full resolution. Without a display it uses
 * Xvfb. */
#include "bench/measure.h"

#include <stdio.h>

int main(void)
{
    g_autoptr(GArray) scenes = sv_bench_scenes();
    printf("%-8s %12s %12s %12s\n", "scene", "engine fps", "window fps", "viewport");
    for (unsigned i = 0; i < scenes->len; i++) {
        const SvBenchScene *scene = &g_array_index(scenes, SvBenchScene, i);
        const SvMeasurement engine = sv_bench_selvage(scene, SV_ENGINE_AUTO), window = sv_bench_window(scene);
        printf("%-8s %12.1f %12.1f %7dx%d\n", scene->name, 1000 / engine.milliseconds,
               window.frames_per_second, window.width, window.height);
        fflush(stdout);
    }
    return 0;
}
