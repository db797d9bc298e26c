#include "geometry/half-edges.h"

#include "base/large-array.h"
#include "base/sort.h"

static int compare_keys(const void *left, const void *right)
{
    const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

/* A key is the higher vertex above the half-edge's number. */
static void link_bucket(uint64_t *keys, size_t count, uint32_t *links)
{
    sv_sort(keys, count, sizeof *keys, compare_keys);
    for (size_t i = 0, first = 0; i < count; i++) {
        const bool is_last = i + 1 == count || keys[i + 1] >> 32 != keys[i] >> 32;
        links[(uint32_t)keys[i]] = (uint32_t)keys[is_last ? first : i + 1];
        if (is_last)
            first = i + 1;
    }
}

/* Buckets by the lower vertex keep the mesh's own locality, which a hash table would scatter. */
uint32_t *sv_mesh_link_half_edges(const SvMesh *mesh)
{
    const uint32_t count = (uint32_t)(3 * mesh->triangle_count);
    g_autofree uint32_t *starts = SV_NEW0_LARGE(uint32_t, mesh->vertex_count + 2);
    for (uint32_t half_edge = 0; half_edge < count; half_edge++) {
        const uint32_t from = sv_half_edge_from(mesh, half_edge), to = sv_half_edge_to(mesh, half_edge);
        starts[MIN(from, to) + 2]++;
    }
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        starts[vertex + 2] += starts[vertex + 1];

    g_autofree uint64_t *keys = SV_NEW_LARGE(uint64_t, count + 1);
    for (uint32_t half_edge = 0; half_edge < count; half_edge++) {
        const uint32_t from = sv_half_edge_from(mesh, half_edge), to = sv_half_edge_to(mesh, half_edge);
        keys[starts[MIN(from, to) + 1]++] = (uint64_t)MAX(from, to) << 32 | half_edge;
    }
    uint32_t *links = SV_NEW_LARGE(uint32_t, count);
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        link_bucket(keys + starts[vertex], starts[vertex + 1] - starts[vertex], links);
    return links;
}

int sv_half_edge_excess(const SvMesh *mesh, const uint32_t *links, uint32_t half_edge)
{
    if (links[half_edge] > half_edge)
        return 0;
    const uint32_t from = sv_half_edge_from(mesh, half_edge);
    int excess = 1;
    for (uint32_t other = links[half_edge]; other != half_edge; other = links[other])
        excess += sv_half_edge_from(mesh, other) == from ? 1 : -1;
    return excess;
}

bool sv_mesh_is_closed(const SvMesh *mesh, const uint32_t *links)
{
    for (uint32_t half_edge = 0; half_edge < 3 * mesh->triangle_count; half_edge++)
        if (sv_half_edge_excess(mesh, links, half_edge) != 0)
            return false;
    return true;
}

bool sv_mesh_is_manifold(const SvMesh *mesh, const uint32_t *links)
{
    for (uint32_t half_edge = 0; half_edge < 3 * mesh->triangle_count; half_edge++)
        if (links[links[half_edge]] != half_edge ||
            sv_half_edge_from(mesh, links[half_edge]) == sv_half_edge_from(mesh, half_edge))
            return false;
    return true;
}

void sv_half_edge_flip(SvMesh *mesh, uint32_t *twins, uint32_t half_edge)
{
    const uint32_t twin = twins[half_edge];
    const uint32_t left = sv_half_edge_previous(half_edge), right = sv_half_edge_previous(twin);
    const uint32_t beyond_left = twins[left], beyond_right = twins[right];
    mesh->triangles[half_edge / 3].corner[half_edge % 3] = sv_half_edge_from(mesh, right);
    mesh->triangles[twin / 3].corner[twin % 3] = sv_half_edge_from(mesh, left);
    sv_half_edges_pair(twins, half_edge, beyond_right);
    sv_half_edges_pair(twins, twin, beyond_left);
    sv_half_edges_pair(twins, left, right);
}
