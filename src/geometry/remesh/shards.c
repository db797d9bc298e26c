#include "geometry/remesh/shards.h"

#include "geometry/disjoint-sets.h"
#include "geometry/half-edges.h"
#include "geometry/remesh/splice.h"

/* Of the whole solid's volume. */
#define LARGEST_SHARE 1e-3

bool *sv_mesh_find_shards(const SvMesh *solid, const uint32_t *matches)
{
    g_autofree uint32_t *shells = sv_sets_new(solid->vertex_count);
    for (uint32_t i = 0; i < 3 * solid->triangle_count; i++)
        sv_sets_unite(shells, sv_half_edge_from(solid, i), sv_half_edge_to(solid, i));

    g_autofree double *volumes = g_new0(double, solid->vertex_count);
    g_autofree bool *is_cut = g_new0(bool, solid->vertex_count);
    for (uint32_t i = 0; i < solid->vertex_count; i++)
        is_cut[sv_sets_find(shells, i)] |= matches[i] == SV_NO_SOURCE;
    for (size_t i = 0; i < solid->triangle_count; i++) {
        const uint32_t corner = solid->triangles[i].corner[0], shell = sv_sets_find(shells, corner);
        volumes[shell] += sv_vec3_dot(sv_mesh_triangle_normal(solid, i),
                                      sv_vec3_sub(solid->vertices[corner], solid->vertices[shell])) /
                          6;
    }

    const double largest = LARGEST_SHARE * sv_mesh_volume(solid);
    bool *is_shard = NULL;
    for (size_t i = 0; i < solid->triangle_count; i++) {
        const uint32_t shell = sv_sets_find(shells, solid->triangles[i].corner[0]);
        if (!is_cut[shell] || fabs(volumes[shell]) >= largest)
            continue;
        if (!is_shard)
            is_shard = g_new0(bool, solid->triangle_count);
        is_shard[i] = true;
    }
    return is_shard;
}
