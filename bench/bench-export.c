/* Each scene from its file to an STL, at the default accuracy. */
#include "bench/measure.h"
#include "formats/mesh/mesh-writer.h"
#include "geometry/half-edges.h"
#include "scene/solid-mesh.h"

#include <stdio.h>

static bool export(const SvBenchScene *entry)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = g_strdup_printf("%s/%s.stl", g_getenv("SELVAGE_SCENES"), entry->name);
    const gint64 begun = g_get_monotonic_time();
    g_autoptr(SvScene) scene = sv_bench_load(entry->path);
    g_autoptr(SvSolidMesh) solid = sv_solid_mesh_new(scene, NULL, &error);
    sv_bench_check(error);
    sv_mesh_write(solid->mesh, solid->colours, path, &error);
    sv_bench_check(error);
    const double seconds = (double)(g_get_monotonic_time() - begun) / G_USEC_PER_SEC;

    g_autofree uint32_t *links = sv_mesh_link_half_edges(solid->mesh);
    const bool closed = sv_mesh_is_manifold(solid->mesh, links);
    printf("%-8s %8.2f %12g %13.1e %10zu %12.2f %7s\n", entry->name, seconds, solid->accuracy,
           solid->deviation, solid->mesh->triangle_count, sv_mesh_volume(solid->mesh), closed ? "yes" : "NO");
    fflush(stdout);
    return closed;
}

int main(void)
{
    g_autoptr(GArray) scenes = sv_bench_scenes();
    bool closed = true;
    printf("%-8s %8s %12s %13s %10s %12s %7s\n", "scene", "seconds", "accuracy mm", "deviation mm",
           "triangles", "volume", "closed");
    for (unsigned i = 0; i < scenes->len; i++)
        closed &= export(&g_array_index(scenes, SvBenchScene, i));
    return !closed;
}
