/* Asking the sky is slow and its answer is smooth, so it is asked sparsely, as in irradiance caching (Ward,
 * Rubinstein and Clear, 1988). There is a probe at each corner of a grid of cells over the picture. A sample
 * takes the mean of its cell's probes, weighted by nearness and by how well they lie on its own surface. Only
 * a sample that none of them suits adds a probe of its own, which the rest of the cell may use.
 *
 * A cell is always worked out from its first sample on, so the result does not depend on the rectangle. */
#include "render/paint/occlusion.h"

#include "geometry/floats.h"
#include "render/normals.h"
#include "render/paint/pixel.h"

enum {
    CORNERS = 4,
    MOST_PROBES = 16, /* in a cell */
    WIDEST_CELL = 32, /* samples */
};

/* How dark a point is that sees no sky. */
#define STRENGTH 0.62F

/* A cell is at most this share of the sky's blur wide. */
#define CELL_SHARE 0.6

/* A probe suits a sample less and less as their normals' cosine falls between these, and as the sample lies
 * from half of PLANE_REACH to all of it off the probe's plane, in cells. */
#define BEST_COSINE 0.95F
#define LEAST_COSINE 0.7F
#define PLANE_REACH 0.6F

/* A sample that no probe suits this well gets its own. */
#define LEAST_SUITABILITY 0.1F

/* The weight of a probe for its nearness is at least this. */
#define FAR_WEIGHT 0.02F

/* In camera space. Where there is no surface it is all zero, and suits nothing. */
typedef struct {
    vec3s normal;
    float offset;    /* of its plane */
    float per_reach; /* 1 / PLANE_REACH, as a length */
    float hidden;    /* its share of the sky */
} Probe;

typedef struct {
    const SvSky *sky;
    const SvSamples *samples;
    SvRect drawn;  /* all the samples */
    SvRect wanted; /* those to darken */
    int cell_side;
} Grid;

/* The corners come first, row by row. */
typedef struct {
    SvRect rect;
    Probe probes[MOST_PROBES];
    int probe_count;
} Cell;

/* A vector of samples of one row. */
typedef struct {
    Floats point[3], normal[3];
    Floats nearness[CORNERS];
} Surface;

/* In samples: a power of two, so that a cell is whole vectors or a part of one. */
static int cell_side(const SvSky *sky, const SvCamera *camera)
{
    int side = 1;
    while (side < WIDEST_CELL && 2 * side * camera->pixel_size <= CELL_SHARE * sv_sky_blur(sky))
        side *= 2;
    return side;
}

int sv_occlusion_apron(const SvSky *sky, const SvCamera *camera, int side)
{
    return (cell_side(sky, camera) + side - 1) / side;
}

static size_t index_of(const Grid *grid, int x, int y)
{
    return (size_t)(y - grid->drawn.y0) * sv_rect_width(grid->drawn) + (x - grid->drawn.x0);
}

static Probe probe_at(const Grid *grid, int x, int y)
{
    const SvFrame *frame = &grid->samples->frame;
    const SvCamera *camera = &grid->samples->camera;
    const float depth = x < grid->drawn.x1 && y < grid->drawn.y1 ? frame->depth[index_of(grid, x, y)] : 0;
    if (!(depth > 0))
        return (Probe){0};

    const SvVec2 plane = sv_camera_plane_point(camera, x + 0.5, y + 0.5);
    const double t = depth - camera->distance, spread = 1 + camera->convergence * t;
    const SvVec3 point = sv_vec3(plane.x * spread, plane.y * spread, t),
                 normal = sv_normal_unpack(frame->normals[index_of(grid, x, y)]);
    SvVec3 world_point = camera->origin, world_normal;
    for (int axis = 0; axis < 3; axis++) {
        const SvVec3 to_world =
            sv_vec3(camera->right.at[axis], camera->up.at[axis], camera->forward.at[axis]);
        world_point.at[axis] += sv_vec3_dot(to_world, point);
        world_normal.at[axis] = sv_vec3_dot(to_world, normal);
    }
    return (Probe){sv_vec3_to_floats(normal), (float)sv_vec3_dot(normal, point),
                   (float)(1 / (PLANE_REACH * grid->cell_side * camera->pixel_size * spread)),
                   sv_sky_hidden_share(grid->sky, world_point, world_normal)};
}

INLINE Surface surface_at(const Grid *grid, const Cell *cell, int x, int y, Floats depth)
{
    const SvCamera *camera = &grid->samples->camera;
    const Floats columns = to_floats(lane_numbers() + x), t = depth - (float)camera->distance;
    const Floats size = (1 + (float)camera->convergence * t) * (float)camera->pixel_size;
    Surface surface = {.point = {(columns + 0.5F * (float)(1 - camera->width)) * size,
                                 (0.5F * (float)(camera->height - 1) - (float)y) * size, t}};
    sv_unpack_normals(load_ints(grid->samples->frame.normals + index_of(grid, x, y)), surface.normal);

    const float unit = 1 / (float)grid->cell_side, down = (float)(y - cell->rect.y0) * unit;
    const Floats right = (columns - (float)cell->rect.x0) * unit;
#pragma GCC unroll 4
    for (int i = 0; i < CORNERS; i++)
        surface.nearness[i] = (i & 1 ? right : 1 - right) * (i & 2 ? down : 1 - down) + FAR_WEIGHT;
    return surface;
}

/* From 0 to 1. */
INLINE Floats suitability(const Probe *probe, const Surface *surface)
{
    const vec3s n = probe->normal;
    const Floats cosine = n.x * surface->normal[0] + n.y * surface->normal[1] + n.z * surface->normal[2];
    const Floats height =
        n.x * surface->point[0] + n.y * surface->point[1] + (n.z * surface->point[2] - probe->offset);
    return saturate(minimum((cosine - LEAST_COSINE) * (1 / (BEST_COSINE - LEAST_COSINE)),
                            2 - 2 * probe->per_reach * absolute(height)));
}

/* The hidden share for the samples from (x, y) that are `seen`. It adds the probes that they lack. */
INLINE Floats interpolate(const Grid *grid, Cell *cell, int x, int y, const Surface *surface, Mask seen)
{
    Floats sum = {0}, total = {0}, best = {0};
#pragma GCC unroll 4
    for (int i = 0; i < CORNERS; i++) {
        const Floats suits = suitability(&cell->probes[i], surface), weight = suits * surface->nearness[i];
        sum += weight * cell->probes[i].hidden;
        total += weight;
        best = maximum(best, suits);
    }
    for (int i = CORNERS;; i++) {
        const Mask lacking = seen & (best < LEAST_SUITABILITY);
        if (!any(lacking))
            return sum / (total + FLT_MIN);
        if (i == MOST_PROBES) /* The cell is all specks, and any of them will do for the rest. */
            return choose(lacking, splat(cell->probes[i - 1].hidden), sum / (total + FLT_MIN));
        if (i == cell->probe_count)
            cell->probes[cell->probe_count++] = probe_at(grid, x + first_lane(lacking), y);

        const Floats suits = choose(lacking, suitability(&cell->probes[i], surface), splat(0));
        sum += suits * cell->probes[i].hidden;
        total += suits;
        best = maximum(best, suits);
    }
}

/* Only the wanted samples are written, since those beside them may be another thread's. */
INLINE void darken(const Grid *grid, int x, int y, Floats hidden, Mask seen)
{
    SvPixel *colours = grid->samples->frame.colour + index_of(grid, x, y);
    const Ints shares = choose_int(seen, to_ints(255.5F - 255 * STRENGTH * hidden), splat_int(255));
    if (x >= grid->wanted.x0 && x + LANES <= grid->wanted.x1) {
        store_ints(colours, (Ints)SV_PIXEL_DARKEN((Words)load_ints(colours), (Words)shares));
        return;
    }
    for (int lane = MAX(grid->wanted.x0 - x, 0); lane < MIN(grid->wanted.x1 - x, LANES); lane++)
        colours[lane] = SV_PIXEL_DARKEN(colours[lane], (unsigned)shares[lane]);
}

/* `above` and `below` are the probes at its corners. */
INLINE void darken_cell(const Grid *grid, SvRect rect, const Probe above[2], const Probe below[2])
{
    Cell cell;
    cell.rect = rect;
    cell.probe_count = 0;
    for (int y = rect.y0; y < MIN(rect.y1, grid->wanted.y1); y++)
        for (int x = rect.x0; x < rect.x1; x += LANES) {
            const Floats depth = load(grid->samples->frame.depth + index_of(grid, x, y));
            const Mask seen = (depth > 0) & (lane_numbers() < rect.x1 - x);
            if (!any(seen))
                continue;
            if (cell.probe_count == 0) {
                memcpy(cell.probes, (Probe[CORNERS]){above[0], above[1], below[0], below[1]},
                       CORNERS * sizeof(Probe));
                cell.probe_count = CORNERS;
            }
            const Surface surface = surface_at(grid, &cell, x, y, depth);
            const Floats hidden = interpolate(grid, &cell, x, y, &surface, seen);
            if (y >= grid->wanted.y0)
                darken(grid, x, y, hidden, seen);
        }
}

SV_VECTORISED void sv_occlusion_apply(const SvSky *sky, const SvSamples *samples, SvRect rect)
{
    const Grid grid = {sky, samples,
                       sv_rect(samples->x, samples->y, samples->frame.width, samples->frame.height),
                       sv_rect_scale(rect, samples->side), cell_side(sky, &samples->camera)};
    const int side = grid.cell_side;
    const SvRect cells = sv_rect_cells(grid.wanted, side);
    const int columns = sv_rect_width(cells);
    g_autofree Probe *rows = g_new(Probe, 2 * (columns + 1));
    for (int row = cells.y0; row <= cells.y1; row++) {
        Probe *below = rows + row % 2 * (columns + 1);
        const Probe *above = rows + (row + 1) % 2 * (columns + 1);
        for (int i = 0; i <= columns; i++)
            below[i] = probe_at(&grid, (cells.x0 + i) * side, row * side);
        for (int i = 0; row > cells.y0 && i < columns; i++)
            darken_cell(
                &grid,
                sv_rect_intersect(sv_rect((cells.x0 + i) * side, (row - 1) * side, side, side), grid.drawn),
                above + i, below + i);
    }
}
