/* What rejecting whole segments gains: each engine with it and without, on a whole scene and close up. */
#include "bench/measure.h"

#include <stdio.h>

#define CLOSE_UP_FOV 6.0

static void compare(const SvBenchScene *entry, const SvScene *scene, SvEngineKind kind)
{
    const SvEngineParams params[2] = {{.kind = kind, .no_culling = true}, {.kind = kind}};
    SvViewpoint viewpoints[2] = {entry->viewpoint, entry->viewpoint};
    viewpoints[1].fov = CLOSE_UP_FOV;

    printf("%-8s %-6s", entry->name, sv_engine_kind_name(kind));
    for (size_t i = 0; i < G_N_ELEMENTS(viewpoints); i++) {
        double times[2];
        sv_bench_compare(scene, &viewpoints[i], params, times);
        printf(" | %12.2f %8.2f %6.2fx", times[0], times[1], times[0] / times[1]);
    }
    printf("\n");
    fflush(stdout);
}

/* Convex leaves are drawn from their planes, so only other meshes have segments to reject. */
static bool has_concave_leaf(const SvScene *scene)
{
    for (size_t i = 0; i < scene->leaf_count; i++)
        if (!scene->leaves[i].surface->polytope)
            return true;
    return false;
}

int main(void)
{
    g_autoptr(GArray) scenes = sv_bench_scenes();
    printf("%-8s %-6s | %12s %8s %7s | %12s %8s %7s\n", "scene", "engine", "whole: off ms", "on ms", "gain",
           "close: off ms", "on ms", "gain");
    for (unsigned i = 0; i < scenes->len; i++) {
        const SvBenchScene *entry = &g_array_index(scenes, SvBenchScene, i);
        g_autoptr(SvScene) scene = sv_bench_load(entry->path);
        for (SvEngineKind kind = SV_ENGINE_CPU; kind <= SV_ENGINE_GL; kind++)
            if (sv_bench_wants_engine(kind) && has_concave_leaf(scene))
                compare(entry, scene, kind);
    }
    return 0;
}
