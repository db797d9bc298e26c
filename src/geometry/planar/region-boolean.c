/* Snap rounding, then a sweep. Corners and crossings are rounded to a fine grid, and every edge is bent
 * through the grid cells that hold one. After that, edges meet only at their ends, and all tests are exact in
 * integers. */
#include "geometry/planar/region-boolean.h"

enum {
    GRID_BITS = 30, /* so that twice a cross product fits in 63 bits */
    MOST_POINTS = 4000000,
};

typedef struct {
    int64_t x, y;
} Point;

typedef struct {
    Point from, to;
    int weight; /* how much the winding number rises from its right to its left */
} Edge;

typedef struct {
    SvVec2 origin;
    double step;
} Grid;

#define POINT(array, i) g_array_index(array, Point, i)
#define EDGE(array, i) g_array_index(array, Edge, i)

static int sign(int64_t value)
{
    return (value > 0) - (value < 0);
}

/* Positive when `p` is to the left of the edge. */
static int64_t side(const Edge *edge, Point p)
{
    return (edge->to.x - edge->from.x) * (p.y - edge->from.y) -
           (edge->to.y - edge->from.y) * (p.x - edge->from.x);
}

static int64_t along(const Edge *edge, Point p)
{
    return (edge->to.x - edge->from.x) * (p.x - edge->from.x) +
           (edge->to.y - edge->from.y) * (p.y - edge->from.y);
}

static int compare_points(gconstpointer first, gconstpointer second)
{
    const Point *a = first, *b = second;
    return a->x != b->x ? sign(a->x - b->x) : sign(a->y - b->y);
}

/* By their starts; those that share one, which all run rightward, from the lowest up. */
static int compare_edges(gconstpointer first, gconstpointer second)
{
    const Edge *a = first, *b = second;
    const int order = compare_points(&a->from, &b->from);
    if (order != 0)
        return order;
    return side(a, b->to) != 0 ? -sign(side(a, b->to)) : compare_points(&a->to, &b->to);
}

static int compare_along(gconstpointer first, gconstpointer second, gpointer edge)
{
    return sign(along(edge, *(const Point *)first) - along(edge, *(const Point *)second));
}

/* The first item, of those that start with a point and are sorted by it, that is not before `point`. */
static guint lower_bound(GArray *items, Point point)
{
    const size_t size = g_array_get_element_size(items);
    guint low = 0, high = items->len;
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        if (compare_points(items->data + middle * size, &point) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void add_edge(GArray *edges, Point from, Point to, int weight)
{
    const int order = compare_points(&from, &to);
    const Edge edge = order < 0 ? (Edge){from, to, weight} : (Edge){to, from, -weight};
    if (order != 0)
        g_array_append_val(edges, edge);
}

/* Sorts the edges and sums those that coincide. */
static void merge_edges(GArray *edges)
{
    g_array_sort(edges, compare_edges);
    guint count = 0;
    for (guint i = 0; i < edges->len; i++) {
        if (count > 0 && compare_edges(&EDGE(edges, count - 1), &EDGE(edges, i)) == 0)
            EDGE(edges, count - 1).weight += EDGE(edges, i).weight;
        else
            EDGE(edges, count++) = EDGE(edges, i);
        count -= EDGE(edges, count - 1).weight == 0;
    }
    g_array_set_size(edges, count);
}

static void sort_distinct(GArray *points)
{
    g_array_sort(points, compare_points);
    guint count = 0;
    for (guint i = 0; i < points->len; i++)
        if (count == 0 || compare_points(&POINT(points, count - 1), &POINT(points, i)) != 0)
            POINT(points, count++) = POINT(points, i);
    g_array_set_size(points, count);
}

/* Its step is a power of two and its origin a multiple of that, so round numbers stay as they are. */
static Grid grid_for(SvBounds bounds)
{
    int exponent;
    frexp(fmax(bounds.max.x - bounds.min.x, bounds.max.y - bounds.min.y), &exponent);
    const double step = ldexp(1, exponent - GRID_BITS);
    return (Grid){{floor(bounds.min.x / step) * step, floor(bounds.min.y / step) * step}, step};
}

static Point to_grid(const Grid *grid, SvVec2 p)
{
    return (Point){llround((p.x - grid->origin.x) / grid->step),
                   llround((p.y - grid->origin.y) / grid->step)};
}

static void collect(const SvRegion *region, const Grid *grid, GArray *edges, GArray *corners)
{
    const SvOutlines loops = sv_region_outlines(region);
    const SvVec2 *points = loops.points;
    for (size_t loop = 0; loop < loops.count; points += loops.sizes[loop++])
        for (size_t i = 0; i < loops.sizes[loop]; i++) {
            const Point corner = to_grid(grid, points[i]);
            g_array_append_val(corners, corner);
            add_edge(edges, corner, to_grid(grid, points[(i + 1) % loops.sizes[loop]]), 1);
        }
    sort_distinct(corners);
    merge_edges(edges);
}

/* A crossing too near a cell's border to call marks the cells on both sides. */
static void add_crossing(const Edge *a, const Edge *b, GArray *corners)
{
    const int64_t before = side(b, a->from), after = side(b, a->to);
    if (sign(before) * sign(after) >= 0 || sign(side(a, b->from)) * sign(side(a, b->to)) >= 0)
        return;
    const double t = (double)before / ((double)before - (double)after), doubt = 1e-4;
    const double x = (double)a->from.x + t * (double)(a->to.x - a->from.x);
    const double y = (double)a->from.y + t * (double)(a->to.y - a->from.y);
    for (Point p = {llround(x - doubt), 0}; p.x <= llround(x + doubt); p.x++)
        for (p.y = llround(y - doubt); p.y <= llround(y + doubt); p.y++)
            g_array_append_val(corners, p);
}

static bool add_crossings(const GArray *edges, GArray *corners, const SvProgress *progress)
{
    const guint most = corners->len + MOST_POINTS;
    for (guint i = 0; i < edges->len; i++) {
        for (guint j = i + 1; j < edges->len && EDGE(edges, j).from.x <= EDGE(edges, i).to.x; j++)
            add_crossing(&EDGE(edges, i), &EDGE(edges, j), corners);
        if (corners->len > most || sv_progress_is_cancelled(progress))
            return false;
    }
    sort_distinct(corners);
    return true;
}

/* Whether the edge goes through the cell around `p`. A cell owns its left and lower borders. */
static bool meets_cell(const Edge *edge, Point p)
{
    const int64_t rise = edge->to.y - edge->from.y, offset = 2 * side(edge, p);
    const int64_t width = edge->to.x - edge->from.x + ABS(rise);
    return ABS(offset) < width || (ABS(offset) == width && sign(offset) != sign(rise));
}

static bool passes_near(const Edge *edge, Point p, int64_t reach)
{
    if (p.y < MIN(edge->from.y, edge->to.y) - reach || p.y > MAX(edge->from.y, edge->to.y) + reach)
        return false;
    const int64_t squared_length = along(edge, edge->to);
    if (along(edge, p) <= 0 || along(edge, p) >= squared_length)
        return false;
    return reach == 0 ? meets_cell(edge, p)
                      : fabs((double)side(edge, p)) <= (double)reach * sqrt((double)squared_length);
}

/* Bends each edge through the corners within `reach` of it; with 0, through those whose cells it meets. */
static bool bend_edges(GArray **edges, GArray *corners, int64_t reach, const SvProgress *progress)
{
    g_autoptr(GArray) straight = *edges;
    g_autoptr(GArray) stops = g_array_new(false, false, sizeof(Point));
    *edges = g_array_new(false, false, sizeof(Edge));
    for (guint i = 0; i < straight->len; i++) {
        Edge *edge = &EDGE(straight, i);
        g_array_set_size(stops, 0);
        guint j = lower_bound(corners, (Point){edge->from.x - reach, -1});
        for (; j < corners->len && POINT(corners, j).x <= edge->to.x + reach; j++)
            if (passes_near(edge, POINT(corners, j), reach))
                g_array_append_val(stops, POINT(corners, j));
        g_array_sort_with_data(stops, compare_along, edge);
        g_array_append_val(stops, edge->to);
        for (j = 0; j < stops->len; j++)
            add_edge(*edges, j == 0 ? edge->from : POINT(stops, j - 1), POINT(stops, j), edge->weight);
        if ((*edges)->len > straight->len + 4 * MOST_POINTS || sv_progress_is_cancelled(progress))
            return false;
    }
    merge_edges(*edges);
    return true;
}

static bool is_inside(int winding, int least_winding)
{
    return least_winding == SV_WINDING_ODD ? winding % 2 != 0 : winding >= least_winding;
}

static guint count_below(const GArray *active, Point p)
{
    guint low = 0, high = active->len;
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        if (side(&EDGE(active, middle), p) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The edges between inside and outside, with the inside on their left, sorted by their starts. */
static GArray *sweep(const GArray *edges, const GArray *corners, int least_winding)
{
    GArray *border = g_array_new(false, false, sizeof(Edge));
    /* The edges under the sweep line from the lowest up, each weighted with the winding number above it. */
    g_autoptr(GArray) active = g_array_new(false, false, sizeof(Edge));
    guint next = 0;
    for (guint i = 0; i < corners->len; i++) {
        const Point corner = POINT(corners, i);
        guint place = count_below(active, corner);
        while (place < active->len && compare_points(&EDGE(active, place).to, &corner) == 0)
            g_array_remove_index(active, place);
        for (; next < edges->len && compare_points(&EDGE(edges, next).from, &corner) == 0; next++) {
            Edge edge = EDGE(edges, next);
            const int below = place > 0 ? EDGE(active, place - 1).weight : 0;
            edge.weight += below;
            g_array_insert_val(active, place++, edge);
            const bool inside_above = is_inside(edge.weight, least_winding);
            const Edge directed =
                inside_above ? (Edge){edge.from, edge.to, 1} : (Edge){edge.to, edge.from, 1};
            if (inside_above != is_inside(below, least_winding))
                g_array_append_val(border, directed);
        }
    }
    g_array_sort(border, compare_points);
    return border;
}

/* The sharpest turn to the left, so that shapes which touch at a corner stay separate loops. */
static Edge *successor(GArray *border, const Edge *edge)
{
    Edge *best = NULL;
    double best_turn = -INFINITY;
    for (guint i = lower_bound(border, edge->to);
         i < border->len && compare_points(&EDGE(border, i).from, &edge->to) == 0; i++) {
        Edge *next = &EDGE(border, i);
        const double turn =
            atan2((double)side(edge, next->to), (double)(along(edge, next->to) - along(edge, edge->to)));
        if (turn > best_turn) {
            best = next;
            best_turn = turn;
        }
    }
    return best;
}

static void add_loops(SvRegion *region, GArray *border, const Grid *grid)
{
    g_autoptr(GArray) loop = g_array_new(false, false, sizeof(SvVec2));
    for (guint i = 0; i < border->len; i++) {
        g_array_set_size(loop, 0);
        for (Edge *edge = &EDGE(border, i); edge && edge->weight != 0; edge = successor(border, edge)) {
            const SvVec2 point = {grid->origin.x + (double)edge->from.x * grid->step,
                                  grid->origin.y + (double)edge->from.y * grid->step};
            g_array_append_val(loop, point);
            edge->weight = 0;
        }
        sv_region_add_loop(region, (const SvVec2 *)loop->data, loop->len);
    }
}

SvRegion *sv_region_resolve(const SvRegion *loops, int least_winding, double tolerance,
                            const SvProgress *progress)
{
    g_autoptr(SvRegion) region = sv_region_new();
    const SvBounds bounds = sv_region_bounds(loops);
    if (!isnormal(sv_bounds_diagonal(bounds)))
        return g_steal_pointer(&region);
    const Grid grid = grid_for(bounds);
    if (!isfinite(grid.origin.x + grid.origin.y))
        return g_steal_pointer(&region);
    g_autoptr(GArray) edges = g_array_new(false, false, sizeof(Edge));
    g_autoptr(GArray) corners = g_array_new(false, false, sizeof(Point));
    collect(loops, &grid, edges, corners);

    const int64_t reach = 2 + (int64_t)fmin(tolerance / grid.step, 1 << (GRID_BITS - 10));
    if (!bend_edges(&edges, corners, reach, progress) || !add_crossings(edges, corners, progress) ||
        !bend_edges(&edges, corners, 0, progress))
        return NULL;
    g_autoptr(GArray) border = sweep(edges, corners, least_winding);
    add_loops(region, border, &grid);
    sv_region_straighten(region, 2 * grid.step);
    region->error = sv_vec3_add(loops->error, sv_vec3(2 * grid.step, 2 * grid.step, 0));
    return g_steal_pointer(&region);
}
