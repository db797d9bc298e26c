#include "geometry/block-bounds.h"

const SvBounds *sv_block_bounds_refit(SvBlockBounds *blocks, const SvMesh *mesh, const SvVec3 *vertices)
{
    const size_t count = (mesh->triangle_count + SV_BLOCK_TRIANGLES - 1) / SV_BLOCK_TRIANGLES;
    if (count > blocks->count) {
        blocks->boxes = g_renew(SvBounds, blocks->boxes, count);
        blocks->is_fresh = g_renew(bool, blocks->is_fresh, count);
        while (blocks->count < count)
            blocks->is_fresh[blocks->count++] = false;
    }
    for (size_t block = 0; block < count; block++) {
        if (blocks->is_fresh[block])
            continue;
        const uint32_t first = (uint32_t)block * SV_BLOCK_TRIANGLES;
        SvBounds box = sv_bounds_empty();
        for (uint32_t i = first; i < sv_block_end(mesh, first); i++)
            box = sv_bounds_unite(box, sv_triangle_bounds(mesh->triangles[i], vertices));
        blocks->boxes[block] = box;
        blocks->is_fresh[block] = true;
    }
    return blocks->boxes;
}

void sv_block_bounds_clear(SvBlockBounds *blocks)
{
    g_free(blocks->boxes);
    g_free(blocks->is_fresh);
    *blocks = (SvBlockBounds){0};
}

GArray *sv_mesh_triangles_in_box(const SvMesh *mesh, const SvBounds *boxes, SvBounds box)
{
    GArray *found = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (uint32_t first = 0; first < mesh->triangle_count; first += SV_BLOCK_TRIANGLES) {
        if (!sv_bounds_meet(boxes[first / SV_BLOCK_TRIANGLES], box))
            continue;
        uint32_t met[SV_BLOCK_TRIANGLES], count = 0;
        for (uint32_t i = first; i < sv_block_end(mesh, first); i++) {
            met[count] = i;
            count += sv_bounds_meet(sv_triangle_bounds(mesh->triangles[i], mesh->vertices), box);
        }
        g_array_append_vals(found, met, count);
    }
    return found;
}
