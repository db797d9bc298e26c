#include "geometry/block-bounds.h"

#include "geometry/surface/segments.h"

#include <string.h>

/* The triangles are sorted again when this share of them have been added since. */
#define UNSORTED_SHARE 0.12

static uint32_t block_end(const SvMesh *mesh, uint32_t first)
{
    return (uint32_t)MIN(first + (size_t)SV_BLOCK_TRIANGLES, mesh->triangle_count);
}

static void regroup(SvBlockBounds *blocks, const SvMesh *mesh)
{
    const size_t count = blocks->sorted_count = mesh->triangle_count;
    g_autofree SvCurvePlace *curve = sv_mesh_curve_order(mesh, sv_mesh_bounds(mesh));
    blocks->order = g_renew(uint32_t, blocks->order, count);
    blocks->places = g_renew(uint32_t, blocks->places, count);
    for (uint32_t i = 0; i < count; i++)
        blocks->places[blocks->order[i] = curve[i].triangle] = i;
    memset(blocks->is_fresh, false, blocks->count * sizeof *blocks->is_fresh);
}

const SvBlockBounds *sv_block_bounds_refit(SvBlockBounds *blocks, const SvMesh *mesh, const SvVec3 *vertices)
{
    const size_t count = (mesh->triangle_count + SV_BLOCK_TRIANGLES - 1) / SV_BLOCK_TRIANGLES;
    if (count > blocks->count) {
        blocks->boxes = g_renew(SvBounds, blocks->boxes, count);
        blocks->is_fresh = g_renew(bool, blocks->is_fresh, count);
        while (blocks->count < count)
            blocks->is_fresh[blocks->count++] = false;
    }
    if (blocks->regroups &&
        (double)blocks->sorted_count < (1 - UNSORTED_SHARE) * (double)mesh->triangle_count)
        regroup(blocks, mesh);
    for (size_t block = 0; block < count; block++) {
        if (blocks->is_fresh[block])
            continue;
        const uint32_t first = (uint32_t)block * SV_BLOCK_TRIANGLES;
        SvBounds box = sv_bounds_empty();
        for (uint32_t i = first; i < block_end(mesh, first); i++)
            box = sv_bounds_unite(
                box, sv_triangle_bounds(mesh->triangles[sv_block_bounds_triangle(blocks, i)], vertices));
        blocks->boxes[block] = box;
        blocks->is_fresh[block] = true;
    }
    return blocks;
}

void sv_block_bounds_clear(SvBlockBounds *blocks)
{
    g_free(blocks->boxes);
    g_free(blocks->is_fresh);
    g_free(blocks->order);
    g_free(blocks->places);
    *blocks = (SvBlockBounds){.regroups = blocks->regroups};
}

GArray *sv_mesh_triangles_in_box(const SvMesh *mesh, const SvBlockBounds *blocks, SvBounds box)
{
    const size_t word_count = mesh->triangle_count / 64 + 1;
    g_autofree uint64_t *met = g_new0(uint64_t, word_count); /* a bit for each triangle */
    for (uint32_t first = 0; first < mesh->triangle_count; first += SV_BLOCK_TRIANGLES) {
        if (!sv_bounds_meet(blocks->boxes[first / SV_BLOCK_TRIANGLES], box))
            continue;
        for (uint32_t i = first; i < block_end(mesh, first); i++) {
            const uint32_t triangle = sv_block_bounds_triangle(blocks, i);
            met[triangle / 64] |=
                (uint64_t)sv_bounds_meet(sv_triangle_bounds(mesh->triangles[triangle], mesh->vertices), box)
                << triangle % 64;
        }
    }
    GArray *found = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (size_t word = 0; word < word_count; word++) {
        uint32_t numbers[64], count = 0;
        for (uint64_t bits = met[word]; bits; bits &= bits - 1)
            numbers[count++] = (uint32_t)(64 * word) + (uint32_t)__builtin_ctzll(bits);
        if (count > 0)
            g_array_append_vals(found, numbers, count);
    }
    return found;
}
