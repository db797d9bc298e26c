/* Meshes. Triangles are rasterised in homogeneous coordinates (Olano and Greer, 1997), so none is clipped and
 * no vertex is snapped: coverage agrees with the planes that give the depths. */
#pragma once

#include "render/cpu/kernel/tile.h"

#include <float.h>

/* a x + b y + c > least on the inner side. The two triangles of an edge compute exactly opposite values, and
 * `least` gives a tie to one of them. */
typedef struct {
    float a, b, c, least;
} Edge;

typedef struct {
    Edge edges[3];
    float x, y, t, offset, tolerance;
    float nearest, furthest;
    int32_t face;
} Triangle;

/* The rays of the whole tile. */
typedef struct {
    SvVec2 first;
    double step;
} Grid;

INLINE Edge edge_from(const Corner *p, const Corner *q, double sign)
{
    const float a = (float)(sign * ((*p)[1] * (*q)[2] - (*p)[2] * (*q)[1]));
    const float b = (float)(sign * ((*p)[2] * (*q)[0] - (*p)[0] * (*q)[2]));
    const float c = (float)(sign * ((*p)[0] * (*q)[1] - (*p)[1] * (*q)[0]));
    return (Edge){a, b, c, (a != 0 ? a : b) > 0 ? -FLT_MIN : 0};
}

/* The tile's pixels whose rays can meet the triangle. */
INLINE SvRect triangle_pixels(const Corner corners[3])
{
    const SvRect whole = {0, 0, SV_TILE_SIDE, SV_TILE_SIDE};
    double low[2] = {SV_TILE_SIDE, SV_TILE_SIDE}, high[2] = {-1, -1};
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        if (!(corners[k][2] > 0))
            return whole;
        const double shrink = 1 / corners[k][2];
#pragma GCC unroll 2
        for (int axis = 0; axis < 2; axis++) {
            low[axis] = MIN(low[axis], corners[k][axis] * shrink);
            high[axis] = MAX(high[axis], corners[k][axis] * shrink);
        }
    }
    /* The margin is for the rounding of the edges. */
    return (SvRect){(int)(MAX(low[0], 0) + 0.999), (int)(MAX(low[1], 0) + 0.999),
                    (int)(MIN(high[0], SV_TILE_SIDE - 1) + 1.001),
                    (int)(MIN(high[1], SV_TILE_SIDE - 1) + 1.001)};
}

INLINE bool set_up_triangle(const Tile *tile, const SvTileLeaf *placed, const Grid *grid, const Corner c[3],
                            uint32_t index, Triangle *triangle)
{
    const double area = c[0][0] * (c[1][1] * c[2][2] - c[1][2] * c[2][1]) +
                        c[0][1] * (c[1][2] * c[2][0] - c[1][0] * c[2][2]) +
                        c[0][2] * (c[1][0] * c[2][1] - c[1][1] * c[2][0]);
    SvVec3 p[3];
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        triangle->edges[k] = edge_from(&c[k], &c[(k + 1) % 3], copysign(1, area));
        p[k] = sv_vec3(grid->first.x * c[k][2] + grid->step * c[k][0],
                       grid->first.y * c[k][2] - grid->step * c[k][1], c[k][3]);
    }
    const SvVec3 normal = sv_vec3_unit(sv_vec3_cross(sv_vec3_sub(p[1], p[0]), sv_vec3_sub(p[2], p[0])));
    triangle->x = (float)normal.x;
    triangle->y = (float)normal.y;
    triangle->t = (float)normal.z;
    triangle->offset = (float)sv_vec3_dot(normal, p[0]);
    triangle->tolerance = face_tolerance(tile, placed->leaf, normal);
    triangle->nearest = (float)MIN(MIN(p[0].z, p[1].z), p[2].z);
    triangle->furthest = (float)MAX(MAX(p[0].z, p[1].z), p[2].z);
    /* Camera space is left-handed and the picture's y runs down, so a front face has a negative area. */
    triangle->face = (int32_t)(2 * index + ((area > 0) != placed->leaf->mirrored));
    return area != 0;
}

INLINE void add_crossings(const Tile *tile, Sheet **link, Mask rays, const Crossings *found)
{
    for (; any(rays); link = &(*link)->next) {
        if (!*link) {
            *link = sv_arena_new(&tile->scratch->tile_arena, Sheet, 1);
            **link = (Sheet){{choose(rays, found->near, splat(INFINITY)),
                              choose(rays, found->far, splat(INFINITY)), found->face},
                             NULL};
            return;
        }
        Crossings *held = &(*link)->crossings;
        const Mask placed = rays & at_most(splat(INFINITY), held->near);
        *held = (Crossings){choose(placed, found->near, held->near), choose(placed, found->far, held->far),
                            choose_int(placed, found->face, held->face)};
        rays &= ~placed;
    }
}

/* A face seen edge-on has a depth that is all rounding, so it is held to the triangle's own range. */
INLINE Crossings cross_triangle(const Tile *tile, const Triangle *triangle, Floats u, Floats v)
{
    const Floats across = triangle->x * u + triangle->y * v, spread = absolute(u) + absolute(v);
    const Floats facing = sv_facing(across, splat(triangle->t), splat(tile->convergence));
    const Floats depth =
        minimum(maximum(sv_crossing_depth(across, splat(triangle->offset), facing), splat(triangle->nearest)),
                splat(triangle->furthest));
    const Floats head_on = sv_crossing_slack(splat(triangle->tolerance), spread, depth, splat(1));
    const Floats slack =
        minimum(head_on / absolute(facing), head_on + (triangle->furthest - triangle->nearest));
    return (Crossings){depth - slack, depth + slack, splat_int(triangle->face)};
}

INLINE void rasterise(const Tile *tile, Sheets *sheets, const Triangle *triangle, SvRect pixels)
{
    const Edge *edges = triangle->edges;
    for (int row = pixels.y0 / ROWS; row * ROWS < pixels.y1; row++) {
        const Floats y = to_floats(row * ROWS + (lane_numbers() >> 2));
        const Mask in_rows = at_most(splat((float)pixels.y0), y) & less(y, splat((float)pixels.y1));
        const Floats starts[3] = {edges[0].b * y + edges[0].c, edges[1].b * y + edges[1].c,
                                  edges[2].b * y + edges[2].c};
        for (int column = pixels.x0 / 4; column * 4 < pixels.x1; column++) {
            const Floats x = to_floats(column * 4 + (lane_numbers() & 3));
            Mask rays = in_rows;
#pragma GCC unroll 3
            for (int k = 0; k < 3; k++)
                rays &= less(splat(edges[k].least), edges[k].a * x + starts[k]);
            if (!any(rays))
                continue;
            const Crossings found = cross_triangle(tile, triangle, tile->u[column], tile->v[row]);
            const int block = row / (VECTORS / 4) * BLOCKS_ACROSS + column / 4;
            add_crossings(tile, &sheets->sheets[block][row % (VECTORS / 4) * 4 + column % 4], rays, &found);
        }
    }
}

INLINE Grid grid_of(const Tile *tile)
{
    return (Grid){ray_point(tile, tile->x, tile->y), tile->job->pass->camera.pixel_size};
}

static void draw_patch(const Tile *tile, const SvTileLeaf *placed, Patch *patch)
{
    const SvSurface *surface = placed->leaf->surface;
    const SvSegment *segment = &surface->segments[patch->segment];
    const Corner *columns = placed->sheets->columns;
    const Grid grid = grid_of(tile);
    patch->blocks = 0;

    for (uint32_t i = segment->first; i < segment->first + segment->count; i++) {
        Corner corners[3];
#pragma GCC unroll 3
        for (int k = 0; k < 3; k++) {
            const SvVec3 *p = &surface->vertices[surface->triangles[i].corner[k]];
            corners[k] = (columns[0] * p->x + columns[1] * p->y) + (columns[2] * p->z + columns[3]);
        }
        const SvRect pixels = triangle_pixels(corners);
        Triangle triangle;
        if (!sv_rect_is_empty(pixels) && set_up_triangle(tile, placed, &grid, corners, i, &triangle))
            rasterise(tile, placed->sheets, &triangle, pixels);
    }
}
