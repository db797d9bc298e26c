/* Decides which segments of a mesh a tile draws, and when.
 *
 * A segment is rejected for one of two reasons, and neither can change a winding number that matters:
 *  - It is outside the tile, or before the near plane. No ray of the tile crosses it.
 *  - It is hidden: it begins beyond every depth that the tile's rays are asked about. Winding numbers are
 * then summed from the eye, so crossings further on are not in the sum. This takes the back of a solid too,
 * while rejecting back faces as such would be wrong wherever a surface crosses itself or is cut open. */
#pragma once

#include "render/cpu/kernel/triangles.h"

static int compare_patches(const void *a, const void *b)
{
    const Patch *first = a, *second = b;
    if (first->nearest != second->nearest)
        return first->nearest < second->nearest ? -1 : 1;
    return first->segment < second->segment ? -1 : 1;
}

/* The blocks along one axis that a range of pixels touches: `bits` ones for each. */
INLINE unsigned blocks_between(double low, double high, int bits)
{
    const int first = (int)CLAMP(low, 0, SV_TILE_SIDE - 1) / SV_BLOCK_SIDE;
    const int last = (int)CLAMP(high + 0.01, 0, SV_TILE_SIDE - 1) / SV_BLOCK_SIDE;
    return (1U << bits * (last + 1)) - (1U << bits * first);
}

/* `centre` is a sphere's, and `reach` how far x, y, w and t can differ from it within the sphere. */
INLINE uint16_t blocks_under(const Corner *centre, const Corner *reach)
{
    const double nearest_w = (*centre)[2] - (*reach)[2];
    if (!(nearest_w > 0))
        return UINT16_MAX;
    const double x = (*centre)[0] / (*centre)[2], y = (*centre)[1] / (*centre)[2];
    const double width = ((*reach)[0] + fabs(x) * (*reach)[2]) / nearest_w,
                 height = ((*reach)[1] + fabs(y) * (*reach)[2]) / nearest_w;
    return (uint16_t)(blocks_between(y - height, y + height, BLOCKS_ACROSS) &
                      0x1111 * blocks_between(x - width, x + width, 1));
}

/* Walks the tree of segments, and lists those without children that reach into the tile. */
static void find_patches(const Tile *tile, const SvTileLeaf *placed, Sheets *sheets)
{
    const SvSurface *surface = placed->leaf->surface;
    const Corner *c = sheets->columns;
    const SvVec3 middle = sv_bounds_centre(surface->bounds), error = placed->leaf->error;
    const Corner origin = c[0] * middle.x + c[1] * middle.y + c[2] * middle.z + c[3];
    const double margin = 4 * (error.x + error.y + error.z + placed->leaf->tolerance);
    Corner rate = c[0] * c[0] + c[1] * c[1] + c[2] * c[2];
    for (int k = 0; k < 4; k++)
        rate[k] = sqrt(rate[k]);

    SvArena *stack = &tile->scratch->stack;
    const SvArenaMark mark = stack->mark;
    size_t count = 0, capacity = 64;
    Patch *patches = sv_arena_new(stack, Patch, capacity);
    for (uint32_t i = 0; i < surface->segment_count;) {
        const SvSegment *segment = &surface->segments[i];
        const Corner centre =
            c[0] * segment->centre[0] + c[1] * segment->centre[1] + c[2] * segment->centre[2] + origin;
        const Corner reach = rate * segment->radius, high = centre + reach, low = centre - reach;
        const double side = (SV_TILE_SIDE - 0.99) * high[2];
        const bool outside = (high[0] < -0.01 * high[2]) | (high[1] < -0.01 * high[2]) | (low[0] > side) |
                             (low[1] > side) | (high[3] < tile->near);
        if (outside && tile->job->culling) {
            i = segment->end;
            continue;
        }
        if (!sv_segment_has_children(segment)) {
            if (count == capacity) {
                capacity *= 4;
                patches = memcpy(sv_arena_new(stack, Patch, capacity), patches, count * sizeof *patches);
            }
            patches[count++] = (Patch){(float)(low[3] - margin), blocks_under(&centre, &reach), i};
        }
        i++;
    }
    sheets->patches =
        memcpy(sv_arena_new(&tile->scratch->tile_arena, Patch, count), patches, count * sizeof *patches);
    sheets->patch_count = count;
    stack->mark = mark;
}

/* Returns NULL when the mesh misses the tile. */
static Sheets *new_sheets(const Tile *tile, SvTileLeaf *placed)
{
    Sheets *sheets = placed->sheets = sv_arena_new(&tile->scratch->tile_arena, Sheets, 1);
    const SvAffine to_camera = sv_affine_multiply(&tile->job->world_to_camera, &placed->leaf->to_world);
    const Grid grid = grid_of(tile);
    for (int column = 0; column < 4; column++) {
        const SvVec3 p = sv_affine_column(&to_camera, column);
        const double w = (column == 3) + tile->job->pass->camera.convergence * p.z;
        sheets->columns[column] =
            (Corner){(p.x - grid.first.x * w) / grid.step, (grid.first.y * w - p.y) / grid.step, w, p.z};
    }
    find_patches(tile, placed, sheets);
    if (sheets->patch_count == 0)
        return NULL;

    sheets->blocks = 0;
    for (size_t i = 0; i < sheets->patch_count; i++)
        sheets->blocks |= sheets->patches[i].blocks;
    memset(sheets->sheets, 0, sizeof sheets->sheets);
    sheets->ahead = placed->nearest > tile->near;
    if (sheets->ahead && tile->job->culling) {
        qsort(sheets->patches, sheets->patch_count, sizeof(Patch), compare_patches);
    } else {
        for (size_t i = 0; i < sheets->patch_count; i++)
            draw_patch(tile, placed, &sheets->patches[i]);
        sheets->patch_count = 0;
    }
    return sheets;
}

/* Draws the block's next patches from `*next` on: `count` of them, and then all that begin before `depth`.
 * Returns the horizon, the depth before which the block's crossings are now complete. */
static float draw_patches(const Block *block, const SvTileLeaf *placed, size_t *next, size_t count,
                          float depth)
{
    const Sheets *sheets = placed->sheets;
    for (; *next < sheets->patch_count; ++*next) {
        Patch *patch = &sheets->patches[*next];
        if (!(patch->blocks >> block->index & 1))
            continue;
        if (count == 0 && patch->nearest > depth)
            return patch->nearest;
        count -= count > 0;
        draw_patch(block->tile, placed, patch);
    }
    return INFINITY;
}
