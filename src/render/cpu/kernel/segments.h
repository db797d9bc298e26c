/* Decides which segments of a mesh a tile draws, and when: frustum culling, and then lazy occlusion culling.
 *
 * A segment outside the tile's frustum is dropped, since no ray of the tile crosses it. The rest are sorted
 * from near to far, and each is drawn only once a ray asks about a depth that it may reach. Winding numbers
 * are summed from the eye, so the segments further on cannot change them. That usually spares the back of a
 * solid too. Culling back faces as such would be wrong wherever a surface crosses itself or is cut open. */
#pragma once

#include "render/cpu/kernel/triangles.h"

static int compare_segments(const void *a, const void *b)
{
    const TileSegment *first = a, *second = b;
    if (first->nearest != second->nearest)
        return first->nearest < second->nearest ? -1 : 1;
    return first->index < second->index ? -1 : 1;
}

/* The blocks along one axis that a range of pixels touches: `bits` ones for each. */
INLINE unsigned blocks_between(double low, double high, int bits)
{
    const int first = (int)CLAMP(low, 0, SV_TILE_SIDE - 1) / SV_BLOCK_SIDE;
    const int last = (int)CLAMP(high + 0.01, 0, SV_TILE_SIDE - 1) / SV_BLOCK_SIDE;
    return (1U << bits * (last + 1)) - (1U << bits * first);
}

/* The blocks that a sphere may cover, a bit for each. `centre` is the sphere's, and `reach` how far x, y, w
 * and t can differ from it within the sphere. */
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
static void find_segments(const Tile *tile, const SvTileLeaf *placed, Raster *raster)
{
    const SvSurface *surface = placed->leaf->surface;
    const Corner *c = raster->columns;
    const SvVec3 middle = sv_bounds_centre(surface->bounds), error = placed->leaf->error;
    const Corner origin = c[0] * middle.x + c[1] * middle.y + c[2] * middle.z + c[3];
    const double margin = 4 * (error.x + error.y + error.z + placed->leaf->tolerance);
    Corner rate = c[0] * c[0] + c[1] * c[1] + c[2] * c[2];
    for (int k = 0; k < 4; k++)
        rate[k] = sqrt(rate[k]);

    SvArena *stack = &tile->scratch->stack;
    const SvArenaMark mark = stack->mark;
    size_t count = 0, capacity = 64;
    TileSegment *segments = sv_arena_new(stack, TileSegment, capacity);
    for (uint32_t i = 0; i < surface->segment_count;) {
        const SvSegment *segment = &surface->segments[i];
        const Corner centre =
            c[0] * segment->centre[0] + c[1] * segment->centre[1] + c[2] * segment->centre[2] + origin;
        const Corner reach = rate * segment->radius, high = centre + reach, low = centre - reach;
        const double side = (SV_TILE_SIDE - 0.99) * high[2];
        const bool outside = (high[0] < -0.01 * high[2]) | (high[1] < -0.01 * high[2]) | (low[0] > side) |
                             (low[1] > side) | (high[3] < tile->near);
        if (outside && tile->cpu->culling) {
            i = segment->end;
            continue;
        }
        if (!sv_segment_has_children(segment)) {
            if (count == capacity) {
                capacity *= 4;
                segments =
                    memcpy(sv_arena_new(stack, TileSegment, capacity), segments, count * sizeof *segments);
            }
            segments[count++] = (TileSegment){(float)(low[3] - margin), blocks_under(&centre, &reach), i};
        }
        i++;
    }
    raster->segments = memcpy(sv_arena_new(&tile->scratch->tile_arena, TileSegment, count), segments,
                              count * sizeof *segments);
    raster->segment_count = count;
    stack->mark = mark;
}

/* Returns NULL when the mesh misses the tile. */
static Raster *new_raster(const Tile *tile, SvTileLeaf *placed)
{
    Raster *raster = placed->raster = sv_arena_new(&tile->scratch->tile_arena, Raster, 1);
    const SvAffine to_camera = sv_affine_multiply(&tile->cpu->world_to_camera, &placed->leaf->to_world);
    const Grid grid = grid_of(tile);
    for (int column = 0; column < 4; column++) {
        const SvVec3 p = sv_affine_column(&to_camera, column);
        const double w = (column == 3) + tile->cpu->pass->camera.convergence * p.z;
        raster->columns[column] =
            (Corner){(p.x - grid.first.x * w) / grid.step, (grid.first.y * w - p.y) / grid.step, w, p.z};
    }
    find_segments(tile, placed, raster);
    if (raster->segment_count == 0)
        return NULL;

    raster->blocks = 0;
    for (size_t i = 0; i < raster->segment_count; i++)
        raster->blocks |= raster->segments[i].blocks;
    memset(raster->fragments, 0, sizeof raster->fragments);
    raster->ahead = placed->nearest > tile->near;
    if (raster->ahead && tile->cpu->culling) {
        qsort(raster->segments, raster->segment_count, sizeof(TileSegment), compare_segments);
    } else {
        for (size_t i = 0; i < raster->segment_count; i++)
            draw_segment(tile, placed, &raster->segments[i]);
        raster->segment_count = 0;
    }
    return raster;
}

/* Draws the block's next segments from `*next` on: `count` of them, and then all that begin before `depth`.
 * Returns the horizon: the depth before which the block's crossings are now complete. */
static float draw_segments(const Block *block, const SvTileLeaf *placed, size_t *next, size_t count,
                           float depth)
{
    const Raster *raster = placed->raster;
    for (; *next < raster->segment_count; ++*next) {
        TileSegment *listed = &raster->segments[*next];
        if (!(listed->blocks >> block->index & 1))
            continue;
        if (count == 0 && listed->nearest > depth)
            return listed->nearest;
        count -= count > 0;
        draw_segment(block->tile, placed, listed);
    }
    return INFINITY;
}
