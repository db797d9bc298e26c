#include "geometry/stars.h"

SvStars sv_stars_find(const SvMesh *mesh)
{
    const uint32_t count = (uint32_t)(3 * mesh->triangle_count);
    const SvStars stars = {g_new0(uint32_t, mesh->vertex_count + 2), g_new(uint32_t, count)};
    for (uint32_t corner = 0; corner < count; corner++)
        stars.first[sv_corner_vertex(mesh, corner, 0) + 2]++;
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        stars.first[vertex + 2] += stars.first[vertex + 1];
    for (uint32_t corner = 0; corner < count; corner++)
        stars.corners[stars.first[sv_corner_vertex(mesh, corner, 0) + 1]++] = corner;
    return stars;
}

void sv_stars_clear(SvStars *stars)
{
    g_clear_pointer(&stars->first, g_free);
    g_clear_pointer(&stars->corners, g_free);
}
