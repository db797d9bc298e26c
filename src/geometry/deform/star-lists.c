#include "geometry/deform/star-lists.h"

#include "geometry/stars.h"

static void grow(GArray *links, size_t count)
{
    const size_t before = links->len;
    if (count <= before)
        return;
    g_array_set_size(links, count);
    for (size_t i = before; i < count; i++)
        g_array_index(links, uint32_t, i) = SV_NO_CORNER;
}

/* The link that leads to the corner, or would if it were listed. */
static uint32_t *link_to(const SvStarLists *stars, const SvMesh *mesh, uint32_t corner)
{
    uint32_t *link = &g_array_index(stars->first, uint32_t, sv_corner_vertex(mesh, corner, 0));
    while (*link < corner)
        link = &g_array_index(stars->next, uint32_t, *link);
    return link;
}

SvStarLists sv_star_lists_new(const SvMesh *mesh)
{
    const SvStarLists stars = {g_array_new(FALSE, FALSE, sizeof(uint32_t)),
                               g_array_new(FALSE, FALSE, sizeof(uint32_t))};
    for (size_t triangle = mesh->triangle_count; triangle-- > 0;)
        sv_star_lists_add(&stars, mesh, (uint32_t)triangle);
    return stars;
}

void sv_star_lists_clear(SvStarLists *stars)
{
    g_clear_pointer(&stars->first, g_array_unref);
    g_clear_pointer(&stars->next, g_array_unref);
}

void sv_star_lists_remove(const SvStarLists *stars, const SvMesh *mesh, uint32_t triangle)
{
    for (uint32_t corner = 3 * triangle; corner < 3 * triangle + 3; corner++)
        *link_to(stars, mesh, corner) = sv_star_next(stars, corner);
}

void sv_star_lists_add(const SvStarLists *stars, const SvMesh *mesh, uint32_t triangle)
{
    grow(stars->first, mesh->vertex_count);
    grow(stars->next, 3 * mesh->triangle_count);
    for (uint32_t corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        uint32_t *link = link_to(stars, mesh, corner);
        g_array_index(stars->next, uint32_t, corner) = *link;
        *link = corner;
    }
}
