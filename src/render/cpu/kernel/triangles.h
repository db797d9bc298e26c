/* The rasteriser for meshes. It turns a segment's triangles into crossings, in three steps:
 *
 *   1. Set-up, with a triangle in each lane: its three edge functions, its plane, and its bounds in pixels.
 *   2. Coverage, with a pixel in each lane: the edge functions are evaluated for each vector within the
 * bounds.
 *   3. For each vector that is covered, depths come from the plane and go into the mesh's A-buffer.
 *
 * The edge functions are those of Olano and Greer, "Triangle Scan Conversion using 2D Homogeneous
 * Coordinates" (1997). They need no division by w, so a triangle that reaches behind the eye needs no
 * clipping; and no vertex is snapped to a grid, so coverage agrees with the plane that gives the depth.
 *
 * Set-up is in double precision, because it subtracts large products. A vector holds half as many doubles as
 * floats, so it is done in two halves, which are rounded to floats and joined. */
#pragma once

#include "render/cpu/kernel/tile.h"

#include <float.h>

/* An edge function: a pixel (x, y) of the tile is on the inner side where a x + b y + c > least.
 *
 * The two triangles at an edge compute exactly opposite values. `least` is 0 for one and just below 0 for the
 * other, which is the fill rule: a ray through the edge crosses exactly one of them. */
typedef struct {
    Floats a, b, c, least;
} Edges;

/* One triangle in each lane. */
typedef struct {
    Edges edges[3];
    Floats x, y, t, offset, tolerance; /* its plane */
    Floats nearest, furthest;          /* the range of t over its corners */
    Ints x0, y0, x1, y1;               /* the pixels of the tile whose rays can meet it */
    Ints face;                         /* as in Fragments */
} Triangles;

/* One corner of each triangle in half a vector. It shows at pixel (x / w, y / w) of the tile, at the depth t.
 */
typedef struct {
    Doubles x, y, w, t;
} Corners;

/* Where the tile's rays meet the plane t = 0: that of its top left pixel, and the distance between
 * neighbours. */
typedef struct {
    SvVec2 first;
    double step;
} Grid;

INLINE Grid grid_of(const Tile *tile)
{
    return (Grid){ray_point(tile, tile->x, tile->y), tile->cpu->pass->camera.pixel_size};
}

/* Projects corner 0, 1 or 2 of the triangles from `first` on. Lanes past the triangle `last` repeat that one.
 */
INLINE Corners project_corners(const SvTileLeaf *placed, uint32_t first, uint32_t last, int corner)
{
    const SvSurface *surface = placed->leaf->surface;
    uint32_t offsets[LANES / 2];
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES / 2; lane++)
        offsets[lane] = 3 * surface->triangles[MIN(first + lane, last)].corner[corner];
    Doubles p[3];
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++)
        p[axis] = gather_doubles((const double *)surface->vertices + axis, offsets, LANES / 2);
    const Corner *c = placed->raster->columns;
    Doubles rows[4];
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++)
        rows[k] = (c[0][k] * p[0] + c[1][k] * p[1]) + (c[2][k] * p[2] + c[3][k]);
    return (Corners){rows[0], rows[1], rows[2], rows[3]};
}

/* The results of the set-up in double precision, as floats. The last index is the half of the vector. */
typedef struct {
    Half corners[3][4][2]; /* x, y, w, t */
    Half edges[3][3][2];   /* a, b, c */
    Half area[2];          /* signed; the determinant of the corners */
    Half plane[4][2];      /* the unit normal and the offset */
} Rounded;

/* An edge function is the cross product of the edge's two ends in (x, y, w). */
INLINE void set_up_half(const Grid *grid, const Corners c[3], int half, Rounded *rounded)
{
    Doubles x[3], y[3];
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        const Corners *p = &c[k], *q = &c[(k + 1) % 3];
        const Doubles edge[3] = {p->y * q->w - p->w * q->y, p->w * q->x - p->x * q->w,
                                 p->x * q->y - p->y * q->x};
        const Doubles corner[4] = {p->x, p->y, p->w, p->t};
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++)
            rounded->corners[k][i][half] = to_half(corner[i]);
#pragma GCC unroll 3
        for (int i = 0; i < 3; i++)
            rounded->edges[k][i][half] = to_half(edge[i]);
        if (k == 0)
            rounded->area[half] = to_half(edge[0] * c[2].x + edge[1] * c[2].y + edge[2] * c[2].w);
        /* For the plane, the corner goes back to camera space, with a pixel as the unit of length. */
        x[k] = grid->first.x / grid->step * p->w + p->x;
        y[k] = grid->first.y / grid->step * p->w - p->y;
    }
    const Doubles ax = x[1] - x[0], ay = y[1] - y[0], at = (c[1].t - c[0].t) * (1 / grid->step);
    const Doubles bx = x[2] - x[0], by = y[2] - y[0], bt = (c[2].t - c[0].t) * (1 / grid->step);
    const Doubles nx = ay * bt - at * by, ny = at * bx - ax * bt, nt = ax * by - ay * bx;
    const Doubles scale = 1 / double_root(nx * nx + ny * ny + nt * nt + DBL_MIN);
    const Doubles plane[4] = {nx, ny, nt, (nx * x[0] + ny * y[0]) * grid->step + nt * c[0].t};
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++)
        rounded->plane[i][half] = to_half(plane[i] * scale);
}

/* Sets the bounds in pixels and in depth. Returns the triangles whose bounds hold a pixel's centre. */
INLINE Mask bound_triangles(const Rounded *rounded, Triangles *triangles)
{
    Floats low[3] = {splat(INFINITY), splat(INFINITY), splat(INFINITY)},
           high[3] = {-low[0], -low[0], -low[0]};
    Floats least_w = low[0];
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        const Floats w = join(rounded->corners[k][2]), shrink = 1 / w;
        const Floats p[3] = {join(rounded->corners[k][0]) * shrink, join(rounded->corners[k][1]) * shrink,
                             join(rounded->corners[k][3])};
        least_w = minimum(least_w, w);
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; axis++) {
            low[axis] = minimum(low[axis], p[axis]);
            high[axis] = maximum(high[axis], p[axis]);
        }
    }
    triangles->nearest = low[2];
    triangles->furthest = high[2];

    /* A triangle that reaches behind the eye may cover the whole tile. The others are rounded inward to whole
     * pixels, with a thousandth to spare for the error of the edge functions. */
    const Mask ahead = less(splat(0), least_w);
    const Floats zero = splat(0), side = splat(SV_TILE_SIDE);
    triangles->x0 = to_ints(choose(ahead, minimum(maximum(low[0] + 0.999f, zero), side), zero));
    triangles->y0 = to_ints(choose(ahead, minimum(maximum(low[1] + 0.999f, zero), side), zero));
    triangles->x1 = to_ints(choose(ahead, minimum(maximum(high[0] + 1.001f, zero), side), side));
    triangles->y1 = to_ints(choose(ahead, minimum(maximum(high[1] + 1.001f, zero), side), side));
    return less_int(triangles->x0, triangles->x1) & less_int(triangles->y0, triangles->y1);
}

/* Sets up the triangles from `first` to `last`, or a vector of them. Returns the lanes worth rasterising. */
INLINE unsigned set_up_triangles(const Tile *tile, const SvTileLeaf *placed, uint32_t first, uint32_t last,
                                 Triangles *triangles)
{
    const Grid grid = grid_of(tile);
    Rounded rounded;
    for (int half = 0; half < 2; half++) {
        const uint32_t start = first + half * LANES / 2;
        const Corners corners[3] = {project_corners(placed, start, last, 0),
                                    project_corners(placed, start, last, 1),
                                    project_corners(placed, start, last, 2)};
        set_up_half(&grid, corners, half, &rounded);
    }

    const Floats area = join(rounded.area);
    const Ints number = (int32_t)first + lane_numbers();
    const Mask drawn = bound_triangles(&rounded, triangles) & less(splat(0), absolute(area)) &
                       less_int(number, splat_int((int32_t)last + 1));
    const Mask positive = less(splat(0), area);
    const Floats sign = choose(positive, splat(1), splat(-1));
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        const Floats a = sign * join(rounded.edges[k][0]), b = sign * join(rounded.edges[k][1]);
        const Mask takes_ties = less(splat(0), choose(less(splat(0), absolute(a)), a, b));
        triangles->edges[k] =
            (Edges){a, b, sign * join(rounded.edges[k][2]), choose(takes_ties, splat(-FLT_MIN), splat(0))};
    }
    triangles->x = join(rounded.plane[0]);
    triangles->y = join(rounded.plane[1]);
    triangles->t = join(rounded.plane[2]);
    triangles->offset = join(rounded.plane[3]);
    triangles->tolerance = face_tolerances(tile, placed->leaf, triangles->x, triangles->y, triangles->t);
    /* Camera space is left-handed and the picture's y runs down, so a front face has a negative area. */
    triangles->face =
        2 * number + (choose_int(positive, splat_int(1), splat_int(0)) ^ (int32_t)placed->leaf->mirrored);
    return lanes_of(drawn);
}

/* Puts each ray's crossing into the first link of the list that has its lane free. */
INLINE void add_crossings(const Tile *tile, Fragments **link, Mask rays, const Crossings *found)
{
    for (; any(rays); link = &(*link)->next) {
        if (!*link) {
            *link = sv_arena_new(&tile->scratch->tile_arena, Fragments, 1);
            (*link)->crossings = (Crossings){choose(rays, found->near, splat(INFINITY)),
                                             choose(rays, found->far, splat(INFINITY)), found->face};
            (*link)->next = NULL;
            return;
        }
        Crossings *held = &(*link)->crossings;
        const Mask placed = rays & at_most(splat(INFINITY), held->near);
        *held = (Crossings){choose(placed, found->near, held->near), choose(placed, found->far, held->far),
                            choose_int(placed, found->face, held->face)};
        rays &= ~placed;
    }
}

/* Where the rays (u, v) cross the plane of the triangle in lane i. For a triangle seen edge-on that depth is
 * mostly rounding error, so it and its slack are clamped to the triangle's range of depths. */
INLINE Crossings cross_triangle(const Tile *tile, const Triangles *triangles, int i, Floats u, Floats v)
{
    const Floats across = triangles->x[i] * u + triangles->y[i] * v, spread = absolute(u) + absolute(v);
    const Floats facing = sv_facing(across, splat(triangles->t[i]), splat(tile->convergence));
    const Floats depth = minimum(
        maximum(sv_crossing_depth(across, splat(triangles->offset[i]), facing), splat(triangles->nearest[i])),
        splat(triangles->furthest[i]));
    const Floats head_on = sv_crossing_slack(splat(triangles->tolerance[i]), spread, depth, splat(1));
    const Floats slack =
        minimum(head_on / absolute(facing), head_on + (triangles->furthest[i] - triangles->nearest[i]));
    return (Crossings){depth - slack, depth + slack, splat_int(triangles->face[i])};
}

/* The pixels that one triangle covers within one vector of the tile. */
typedef struct {
    uint8_t triangle, column, row;
    Mask rays;
} Stamp;

/* Appends a stamp for each vector that the triangle in lane i covers a part of, and returns the new end. */
INLINE Stamp *rasterise(const Triangles *triangles, int i, Stamp *stamps)
{
    const unsigned first_column = (unsigned)triangles->x0[i] / 4,
                   last_column = (unsigned)(triangles->x1[i] - 1) / 4;
    const unsigned last_row = (unsigned)(triangles->y1[i] - 1) / ROWS;
    for (unsigned column = first_column, row = (unsigned)triangles->y0[i] / ROWS; row <= last_row;) {
        const Floats x = to_floats((int32_t)column * 4 + (lane_numbers() & 3)),
                     y = to_floats((int32_t)row * ROWS + (lane_numbers() >> 2));
        Mask rays = less(splat(0), splat(1));
#pragma GCC unroll 3
        for (const Edges *edge = triangles->edges; edge < triangles->edges + 3; edge++)
            rays &= less(splat(edge->least[i]), edge->a[i] * x + (edge->b[i] * y + edge->c[i]));
        *stamps = (Stamp){(uint8_t)i, (uint8_t)column, (uint8_t)row, rays};
        stamps += any(rays);

        const bool wraps = column == last_column;
        row += wraps;
        column = wraps ? first_column : column + 1;
    }
    return stamps;
}

/* Rasterises a segment for the whole tile, and marks it as drawn. */
static void draw_segment(const Tile *tile, const SvTileLeaf *placed, TileSegment *listed)
{
    const SvSegment *segment = &placed->leaf->surface->segments[listed->index];
    listed->blocks = 0;

    /* Coverage comes first and crossings after, which leaves few branches to mispredict. */
    SvArena *stack = &tile->scratch->stack;
    const SvArenaMark mark = stack->mark;
    Stamp *stamps = sv_arena_new(stack, Stamp, LANES * BLOCKS * VECTORS + 1);
    for (uint32_t first = segment->first, end = first + segment->count; first < end; first += LANES) {
        Triangles triangles;
        Stamp *last = stamps;
        for (unsigned lanes = set_up_triangles(tile, placed, first, end - 1, &triangles); lanes;
             lanes &= lanes - 1)
            last = rasterise(&triangles, __builtin_ctz(lanes), last);
        for (const Stamp *stamp = stamps; stamp < last; stamp++) {
            const unsigned row = stamp->row, column = stamp->column;
            const Crossings found =
                cross_triangle(tile, &triangles, stamp->triangle, tile->u[column], tile->v[row]);
            Fragments **block = placed->raster->fragments[row / (VECTORS / 4) * BLOCKS_ACROSS + column / 4];
            add_crossings(tile, &block[row % (VECTORS / 4) * 4 + column % 4], stamp->rays, &found);
        }
    }
    stack->mark = mark;
}
