/* A frame in which one leaf of the rack scene has moved, against one in which only the camera has. Both
 * follow the same orbit, so they differ by the edit and the new scene alone. */
#include "bench/measure.h"
#include "evaluation/evaluation.h"
#include "formats/load.h"
#include "model/edit.h"

#include <stdio.h>

typedef struct {
    SvDocument *document;
    SvScene *scene;
    SvNodeId leaf;
    SvBenchPainter *painter;
    size_t new_surfaces;
} Bench;

static void paint(Bench *bench, const SvScene *scene, const SvViewpoint *viewpoint)
{
    bench->painter->picture.scene = scene;
    sv_bench_painter_paint(viewpoint, bench->painter);
}

static void draw_orbit(const SvViewpoint *viewpoint, gpointer drawer)
{
    Bench *bench = drawer;
    paint(bench, bench->scene, viewpoint);
}

static void draw_edit(const SvViewpoint *viewpoint, gpointer drawer)
{
    Bench *bench = drawer;
    g_autoptr(SvDocument) draft = sv_document_copy(bench->document);
    sv_edit_node(draft, bench->leaf)->placement.translation.x += sin(viewpoint->eye.x) / 2;
    g_autoptr(SvScene) scene = sv_scene_new(draft, NULL);
    paint(bench, scene, viewpoint);
    for (size_t i = 0; i < MIN(scene->leaf_count, bench->scene->leaf_count); i++)
        bench->new_surfaces += scene->leaves[i].surface != bench->scene->leaves[i].surface;
}

static bool compare(const SvBenchScene *entry, SvEngineKind kind)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SvDocument) document = sv_load(entry->path, NULL, NULL, &error);
    sv_bench_check(error);
    g_auto(SvBenchPainter) painter = sv_bench_painter_new(&(SvEngineParams){.kind = kind});
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    Bench bench = {document, scene, scene->leaves[scene->leaf_count - 1].source, &painter, 0};

    double orbit = INFINITY, edit = INFINITY;
    for (int round = 0; round < sv_bench_rounds(); round++) {
        orbit = fmin(orbit, sv_bench_orbit(&entry->viewpoint, draw_orbit, &bench));
        edit = fmin(edit, sv_bench_orbit(&entry->viewpoint, draw_edit, &bench));
    }
    printf("%-8s %8.2f %8.2f %6.2fx %12zu\n", sv_engine_kind_name(kind), orbit, edit, edit / orbit,
           bench.new_surfaces);
    return bench.new_surfaces == 0;
}

int main(void)
{
    g_autoptr(GArray) scenes = sv_bench_scenes();
    bool shared = true;
    printf("%-8s %8s %8s %7s %12s\n", "engine", "orbit ms", "edit ms", "ratio", "tessellated");
    for (unsigned i = 0; i < scenes->len; i++) {
        const SvBenchScene *entry = &g_array_index(scenes, SvBenchScene, i);
        for (SvEngineKind kind = SV_ENGINE_CPU; kind <= SV_ENGINE_GL; kind++)
            if (g_str_equal(entry->name, "rack") && sv_bench_wants_engine(kind))
                shared &= compare(entry, kind);
    }
    return !shared;
}
