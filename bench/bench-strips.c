/* Single strips: what they cost to build, how they use a vertex cache, and what they do for a frame. */
#include "bench/measure.h"
#include "evaluation/evaluation.h"
#include "formats/load.h"
#include "formats/mesh/mesh-file.h"
#include "geometry/shapes/primitives.h"
#include "geometry/strips/strip-surface.h"
#include "model/strips.h"
#include "render/framing.h"
#include "tests/support/strips.h"

#include <dlfcn.h>
#include <stdio.h>
#include <time.h>

#define CLOSE_UP_FOV 6.0

typedef void (*CacheOptimiser)(unsigned *destination, const unsigned *indices, size_t count,
                               size_t vertex_count);

/* meshoptimizer's figure, or NaN when it is not installed. */
static double rival_misses(const SvMesh *mesh)
{
    void *library = dlopen("libmeshoptimizer.so", RTLD_NOW);
    if (!library)
        return NAN;
    const CacheOptimiser optimise = (CacheOptimiser)dlsym(library, "meshopt_optimizeVertexCache");
    g_autofree SvTriangle *order = g_new(SvTriangle, mesh->triangle_count);
    optimise((unsigned *)order, (const unsigned *)mesh->triangles, 3 * mesh->triangle_count,
             mesh->vertex_count);
    dlclose(library);
    return sv_test_cache_misses(order, mesh->triangle_count, mesh->vertex_count);
}

static double surface_misses(const SvSurface *surface)
{
    return sv_test_cache_misses(surface->triangles, surface->triangle_count, surface->vertex_count);
}

static void measure_mesh(const char *name, const SvMesh *mesh)
{
    const SvStripWeights weights[] = {{.cache = 1}, {.normals = 1}, {.cache = 1, .normals = 0.5F}};
    g_autoptr(SvSurface) plain = sv_surface_new(mesh, NULL);
    printf("%-10s %9zu %6.3f %7.3f", name, mesh->triangle_count, surface_misses(plain), rival_misses(mesh));
    for (size_t i = 0; i < G_N_ELEMENTS(weights); i++) {
        const clock_t begun = clock();
        g_autoptr(SvSurface) strip = sv_surface_new_strip(mesh, weights[i], NULL);
        const double seconds = (double)(clock() - begun) / CLOCKS_PER_SEC;
        printf(" | %6.3f %5.1f%% %5.2f", surface_misses(strip),
               100.0 * (double)(strip->triangle_count - mesh->triangle_count) / (double)mesh->triangle_count,
               seconds);
    }
    printf("\n");
    fflush(stdout);
}

static void measure_meshes(const SvMesh *irregular)
{
    printf("Misses a triangle in a FIFO cache of 32, added triangles, and seconds of processor time\n");
    printf("%-10s %9s %6s %7s | %-19s | %-19s | %s\n", "mesh", "triangles", "plain", "meshopt",
           "cache weights", "normal weights", "blend");
    static const char *const scans[] = {"knot1", "armadillo", "bunny00"};
    for (size_t i = 0; i < G_N_ELEMENTS(scans); i++) {
        g_autofree char *path = g_strdup_printf("%s/%s.off", g_getenv("SELVAGE_SCENES"), scans[i]);
        g_autoptr(SvMesh) scan = sv_mesh_file_read_raw(path, NULL);
        if (scan)
            measure_mesh(scans[i], scan);
    }
    g_autoptr(SvMesh) regular = sv_mesh_new_torus(5, 2, 700, 250);
    measure_mesh("regular", regular);
    measure_mesh("irregular", irregular);
}

/* A scene keeps the surfaces that it was made with, so the two orders can take turns. */
static void measure_frames(const char *name, const SvDocument *document, SvViewpoint viewpoint)
{
    g_autoptr(SvScene) plain = sv_scene_new(document, NULL);
    if (sv_tree_build_strips(document->root, NULL) == 0)
        return;
    g_autoptr(SvScene) strips = sv_scene_new(document, NULL);
    SvViewpoint viewpoints[2] = {viewpoint, viewpoint};
    viewpoints[1].fov = CLOSE_UP_FOV;
    for (SvEngineKind kind = SV_ENGINE_CPU; kind <= SV_ENGINE_GL; kind++) {
        if (!sv_bench_wants_engine(kind))
            continue;
        printf("%-10s %-6s", name, sv_engine_kind_name(kind));
        for (size_t i = 0; i < G_N_ELEMENTS(viewpoints); i++) {
            double times[2] = {INFINITY, INFINITY};
            for (int turn = 0; turn < 2 * sv_bench_rounds(); turn++)
                times[turn % 2] =
                    fmin(times[turn % 2], sv_bench_engine(turn % 2 ? strips : plain, &viewpoints[i],
                                                          &(SvEngineParams){.kind = kind}));
            printf(" | %15.2f %8.2f %5.2fx", times[0], times[1], times[0] / times[1]);
        }
        printf("\n");
        fflush(stdout);
    }
}

/* The mesh less a turned copy of itself. */
static SvDocument *new_boolean(const SvMesh *mesh)
{
    SvNode *difference = sv_node_new(SV_NODE_DIFFERENCE);
    for (int i = 0; i < 2; i++) {
        SvNode *leaf = sv_node_new(SV_NODE_MESH);
        leaf->mesh = sv_mesh_ref(mesh);
        leaf->placement.rotation = sv_vec3(50 * i, 20 * i, 0);
        sv_node_append(difference, leaf);
    }
    SvDocument *document = sv_document_new();
    sv_node_append(document->root, difference);
    return document;
}

int main(void)
{
    g_autoptr(SvMesh) irregular = sv_test_mesh_new_irregular(700, 250, 1);
    g_autoptr(GArray) scenes = sv_bench_scenes();
    measure_meshes(irregular);

    printf("\n%-10s %-6s | %15s %8s %6s | %15s %8s %6s\n", "scene", "engine", "whole: plain ms", "strip ms",
           "gain", "close: plain ms", "strip ms", "gain");
    for (unsigned i = 0; i < scenes->len; i++) {
        const SvBenchScene *scene = &g_array_index(scenes, SvBenchScene, i);
        g_autoptr(GError) error = NULL;
        g_autoptr(SvDocument) document = sv_load(scene->path, NULL, NULL, &error);
        sv_bench_check(error);
        measure_frames(scene->name, document, scene->viewpoint);
    }
    g_autoptr(SvDocument) boolean = new_boolean(irregular);
    measure_frames("irregular", boolean,
                   (SvViewpoint){sv_vec3(15, -20, 16), sv_vec3(0, 4, 0), SV_DEFAULT_FOV, 0});
    return 0;
}
