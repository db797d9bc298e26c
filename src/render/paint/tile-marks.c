#include "render/paint/tile-marks.h"

#include "render/simd.h"

enum {
    SIDE = SV_TILE_SIDE,
    ROOM = SIDE + LANES,
};

typedef enum {
    TOP,
    BOTTOM,
    LEFT,
    RIGHT,
    BORDER_COUNT,
} BorderSide;

typedef struct {
    float depths[ROOM];
    SvPackedNormal normals[ROOM];
    uint32_t leaves[ROOM], hints[ROOM];
} Border;

struct SvMarkedTile {
    bool seen; /* otherwise it is empty, and its borders are out of date */
    union {
        Border borders[BORDER_COUNT];
        SvMarkedPairs marked[SIDE]; /* instead, when the pass peels */
    };
    SvMark *marks;
    size_t mark_count, mark_capacity;
};

static SvMarkedTile *tile_at(const SvTileMarks *tile_marks, int column, int row)
{
    return &tile_marks->tiles[(size_t)(row - tile_marks->grid.y0) * sv_rect_width(tile_marks->grid) +
                              (column - tile_marks->grid.x0)];
}

/* The part of a tile that is in the frame. */
static SvRect area_of(const SvTileMarks *tile_marks, int column, int row)
{
    return sv_rect_intersect(sv_rect(column * tile_marks->step, row * tile_marks->step, SIDE, SIDE),
                             tile_marks->area);
}

static void add_marks(SvMarkedTile *tile, const SvMark *marks, size_t count)
{
    if (count == 0)
        return;
    if (tile->mark_count + count > tile->mark_capacity) {
        tile->mark_capacity = 2 * (tile->mark_count + count);
        tile->marks = g_renew(SvMark, tile->marks, tile->mark_capacity);
    }
    memcpy(tile->marks + tile->mark_count, marks, count * sizeof *marks);
    tile->mark_count += count;
}

INLINE void keep_border(const SvFrame *frame, size_t first, size_t stride, Border *restrict border)
{
    for (size_t i = 0; i < SIDE; i++) {
        border->depths[i] = frame->depth[first + i * stride];
        border->normals[i] = frame->normals[first + i * stride];
        border->leaves[i] = frame->leaves[first + i * stride];
        border->hints[i] = frame->hints[first + i * stride];
    }
}

static void inspect(const SvFrame *frame, int x, int y, int layer G_GNUC_UNUSED, gpointer inspector)
{
    const SvTileMarks *tile_marks = inspector;
    SvMarkedTile *tile = tile_at(tile_marks, x / SIDE, y / SIDE);
    const SvRect area = area_of(tile_marks, x / SIDE, y / SIDE);
    const SvSamples samples = {.frame = *frame, .x = x, .y = y};
    SvMark marks[2 * SIDE * SIDE];
    add_marks(tile, marks,
              sv_marker_mark_rows(tile_marks->markers, &samples, area, area.y0, area.y1, NULL, marks));

    tile->seen = true;
    keep_border(frame, 0, 1, &tile->borders[TOP]);
    keep_border(frame, (SIDE - 1) * SIDE, 1, &tile->borders[BOTTOM]);
    keep_border(frame, 0, SIDE, &tile->borders[LEFT]);
    keep_border(frame, SIDE - 1, SIDE, &tile->borders[RIGHT]);
}

static void inspect_layer(const SvFrame *frame, int x, int y, int layer, gpointer inspector)
{
    const SvTileMarks *tile_marks = inspector;
    SvMarkedTile *tile = tile_at(tile_marks, x / tile_marks->step, y / tile_marks->step);
    const SvRect area = area_of(tile_marks, x / tile_marks->step, y / tile_marks->step);
    const SvSamples samples = {.frame = *frame, .x = x, .y = y};
    if (layer == 0)
        memset(tile->marked, 0, sizeof tile->marked);
    SvMark marks[2 * SIDE * SIDE];
    const size_t count = sv_marker_mark_rows(&tile_marks->markers[layer % 2], &samples, area, area.y0,
                                             area.y1, tile->marked, marks);
    if (layer > 0)
        add_marks(tile, marks, count);
}

void sv_tile_marks_begin(SvTileMarks *tile_marks, const SvLines *lines, const SvSamples *samples,
                         SvPass *pass)
{
    const SvRect area = sv_rect(samples->x, samples->y, samples->frame.width, samples->frame.height);
    for (int leaving = 0; leaving < 2; leaving++)
        tile_marks->markers[leaving] = sv_marker_new(lines, &samples->camera, samples->side, leaving);
    tile_marks->step = pass->peels ? SV_PEELED_TILE_STEP : SIDE;
    tile_marks->area = area;
    tile_marks->grid = sv_rect_cells(area, tile_marks->step);

    const size_t count = (size_t)sv_rect_width(tile_marks->grid) * sv_rect_height(tile_marks->grid);
    if (count > tile_marks->capacity) {
        sv_tile_marks_clear(tile_marks);
        tile_marks->tiles = g_new0(SvMarkedTile, count);
        tile_marks->capacity = count;
    }
    for (size_t i = 0; i < count; i++) {
        tile_marks->tiles[i].seen = false;
        tile_marks->tiles[i].mark_count = 0;
    }
    pass->inspect = pass->peels ? inspect_layer : inspect;
    pass->inspector = tile_marks;
}

static SvSampleSpan border_span(const SvMarkedTile *tile, BorderSide side, int first)
{
    static const Border nothing;
    const Border *border = tile->seen ? &tile->borders[side] : &nothing;
    return (SvSampleSpan){border->depths + first, border->normals + first, border->leaves + first,
                          border->hints + first};
}

/* Each tile takes the marks along its right side and its bottom. */
static void mark_seams(size_t task, int worker G_GNUC_UNUSED, gpointer job)
{
    const SvTileMarks *tile_marks = job;
    const SvRect grid = tile_marks->grid;
    const int row = grid.y0 + (int)task;
    for (int column = grid.x0; column < grid.x1; column++) {
        SvMarkedTile *tile = tile_at(tile_marks, column, row);
        const SvRect area = area_of(tile_marks, column, row);
        SvMark marks[SIDE];
        if (column + 1 < grid.x1 && (tile->seen || tile[1].seen))
            add_marks(tile, marks,
                      sv_marker_mark_seam(tile_marks->markers, border_span(tile, RIGHT, area.y0 % SIDE),
                                          border_span(tile + 1, LEFT, area.y0 % SIDE), false, area.x1 - 1,
                                          area.y0, sv_rect_height(area), marks));
        if (row + 1 < grid.y1 && (tile->seen || tile[sv_rect_width(grid)].seen))
            add_marks(tile, marks,
                      sv_marker_mark_seam(tile_marks->markers, border_span(tile, BOTTOM, area.x0 % SIDE),
                                          border_span(tile + sv_rect_width(grid), TOP, area.x0 % SIDE), true,
                                          area.x0, area.y1 - 1, sv_rect_width(area), marks));
    }
}

void sv_tile_marks_finish(SvTileMarks *tile_marks, SvWorkers *workers)
{
    sv_workers_run(workers, sv_rect_height(tile_marks->grid), mark_seams, tile_marks);
}

void sv_tile_marks_trace(const SvTileMarks *tile_marks, const SvTracer *tracer, SvRect rect, SvCoverage *ink)
{
    const SvRect near = sv_rect_intersect(
        sv_rect_scale(sv_rect_grow(rect, tracer->apron), tile_marks->markers->side), tile_marks->area);
    const SvRect cells = sv_rect_cells(near, tile_marks->step);
    const SvMarkedTile *end = tile_at(tile_marks, tile_marks->grid.x0, cells.y1);
    sv_coverage_reset(ink, rect, tracer->apron);
    for (const SvMarkedTile *tile = tile_at(tile_marks, tile_marks->grid.x0, cells.y0); tile < end; tile++)
        if (tile->mark_count > 0)
            sv_tracer_press(tracer, tile->marks, tile->mark_count, rect, ink);
}

void sv_tile_marks_clear(SvTileMarks *tile_marks)
{
    for (size_t i = 0; i < tile_marks->capacity; i++)
        g_free(tile_marks->tiles[i].marks);
    g_clear_pointer(&tile_marks->tiles, g_free);
    tile_marks->capacity = 0;
}
