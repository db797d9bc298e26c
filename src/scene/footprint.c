#include "scene/footprint.h"

enum {
    MOST_HALVINGS = 40
};

typedef struct {
    SvVec2 low, high;
} Rectangle;

typedef struct {
    SvVec2 corner;
    GArray *shadows; /* Rectangle: those of the leaves that reach into the cell */
} Cell;

static Rectangle shadow_of(SvBounds bounds, SvVec3 right, SvVec3 up)
{
    const SvVec3 centre = sv_bounds_centre(bounds), half = sv_vec3_scale(sv_bounds_size(bounds), 0.5);
    const SvVec2 middle = {sv_vec3_dot(centre, right), sv_vec3_dot(centre, up)};
    const SvVec2 reach = {sv_vec3_dot(half, sv_vec3_abs(right)), sv_vec3_dot(half, sv_vec3_abs(up))};
    return (Rectangle){{middle.x - reach.x, middle.y - reach.y}, {middle.x + reach.x, middle.y + reach.y}};
}

static void add_if_shaded(GArray *cells, SvVec2 low, SvVec2 size, const GArray *candidates)
{
    const SvVec2 high = {low.x + size.x, low.y + size.y};
    g_autoptr(GArray) shadows = g_array_new(false, false, sizeof(Rectangle));
    for (guint i = 0; i < candidates->len; i++) {
        const Rectangle shadow = g_array_index(candidates, Rectangle, i);
        if (shadow.high.x <= low.x || shadow.low.x >= high.x || shadow.high.y <= low.y ||
            shadow.low.y >= high.y)
            continue;
        const bool covers = shadow.low.x <= low.x && shadow.high.x >= high.x && shadow.low.y <= low.y &&
                            shadow.high.y >= high.y;
        if (covers)
            g_array_set_size(shadows, 0);
        g_array_append_val(shadows, shadow);
        if (covers)
            break;
    }
    if (shadows->len > 0)
        g_array_append_vals(cells, &(Cell){low, g_array_ref(shadows)}, 1);
}

static void clear_cell(gpointer cell)
{
    g_array_unref(((Cell *)cell)->shadows);
}

static GArray *new_cells(void)
{
    GArray *cells = g_array_new(false, false, sizeof(Cell));
    g_array_set_clear_func(cells, clear_cell);
    return cells;
}

SvFootprint sv_footprint_of(const SvScene *scene, SvVec3 right, SvVec3 up, guint least_cells)
{
    g_autoptr(GArray) shadows = g_array_new(false, false, sizeof(Rectangle));
    for (size_t i = 0; i < scene->leaf_count; i++) {
        const SvBounds bounds = scene->nodes[scene->leaves[i].node].bounds;
        const Rectangle shadow = shadow_of(bounds, right, up);
        if (!scene->leaves[i].cutter && !sv_bounds_is_empty(bounds))
            g_array_append_val(shadows, shadow);
    }
    const Rectangle whole = shadow_of(scene->bounds, right, up);
    SvVec2 size = {whole.high.x - whole.low.x, whole.high.y - whole.low.y};
    g_autoptr(GArray) cells = new_cells();
    add_if_shaded(cells, whole.low, size, shadows);

    for (int halving = 0; halving < MOST_HALVINGS && cells->len < least_cells; halving++) {
        g_autoptr(GArray) coarse = cells;
        cells = new_cells();
        size = (SvVec2){size.x / 2, size.y / 2};
        for (guint i = 0; i < 4 * coarse->len; i++) {
            const Cell *cell = &g_array_index(coarse, Cell, i / 4);
            const SvVec2 low = {cell->corner.x + (i & 1 ? size.x : 0), cell->corner.y + (i & 2 ? size.y : 0)};
            add_if_shaded(cells, low, size, cell->shadows);
        }
    }
    const SvFootprint footprint = {right, up, size, g_array_new(false, false, sizeof(SvVec2))};
    for (guint i = 0; i < cells->len; i++)
        g_array_append_val(footprint.corners, g_array_index(cells, Cell, i).corner);
    return footprint;
}

void sv_footprint_clear(SvFootprint *footprint)
{
    g_clear_pointer(&footprint->corners, g_array_unref);
}
