/* Minkowski sums by convolution: Guibas, Ramshaw and Stolfi, "A kinetic framework for computational
 * geometry", 1983.
 *
 * Slide a convex brush along an outline, and follow the corner of it that reaches furthest out. The curve
 * that this draws winds around a point once for each part of the shape that the mirrored brush covers there,
 * less once for each hole that it covers whole. Holes with less area than the brush close up anyway, and no
 * other hole can be covered. Without those, the sum is where the winding number is positive. */
#include "geometry/planar/boolean.h"

#include "geometry/planar/vec2.h"
#include "geometry/shapes/hull.h"

/* A convex loop, from the corner whose edge has the least direction. */
typedef struct {
    SvVec2 *corners;
    double *directions; /* of the edge after each corner, rising from -pi to pi */
    size_t count;
    double area;
} Brush;

static double direction_after(const SvVec2 *points, size_t count, size_t corner)
{
    const SvVec2 edge = sv_vec2_sub(points[(corner + 1) % count], points[corner]);
    return atan2(edge.y, edge.x);
}

static Brush brush_new(const SvVec2 *points, size_t count)
{
    Brush brush = {g_new(SvVec2, count), g_new(double, count), count, sv_loop_area(points, count)};
    size_t first = 0;
    for (size_t i = 0; i < count; i++)
        if (direction_after(points, count, i) < direction_after(points, count, first))
            first = i;
    for (size_t i = 0; i < count; i++) {
        brush.corners[i] = points[(first + i) % count];
        brush.directions[i] = direction_after(points, count, (first + i) % count);
    }
    return brush;
}

static void brush_clear(Brush *brush)
{
    g_free(brush->corners);
    g_free(brush->directions);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Brush, brush_clear)

/* The corner that leads along an edge with this direction, from 0 to `count`, which means 0 again. */
static ptrdiff_t leading_corner(const Brush *brush, double direction)
{
    size_t low = 0, high = brush->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (brush->directions[middle] < direction)
            low = middle + 1;
        else
            high = middle;
    }
    return (ptrdiff_t)low;
}

static void add_convolution(SvRegion *curves, const SvVec2 *points, size_t count, const Brush *brush)
{
    const ptrdiff_t lap = (ptrdiff_t)brush->count;
    g_autoptr(GArray) curve = g_array_new(false, false, sizeof(SvVec2));
    double before = direction_after(points, count, count - 1);
    for (size_t i = 0; i < count && curves->points->len + curve->len <= SV_MAX_REGION_POINTS; i++) {
        const double after = direction_after(points, count, i);
        const ptrdiff_t first = lap + leading_corner(brush, before);
        const ptrdiff_t laps = (after - before < -G_PI) - (after - before > G_PI);
        const ptrdiff_t last = lap + leading_corner(brush, after) + laps * lap;
        for (ptrdiff_t corner = first;; corner += last > first ? 1 : -1) {
            const SvVec2 point = sv_vec2_add(points[i], brush->corners[corner % lap]);
            g_array_append_val(curve, point);
            if (corner == last)
                break;
        }
        before = after;
    }
    sv_region_add_loop(curves, (const SvVec2 *)curve->data, curve->len);
}

static SvRegion *new_convex_sum(const SvRegion *region, const SvVec2 *corners, size_t count,
                                const SvProgress *progress, GError **error)
{
    g_auto(Brush) brush = brush_new(corners, count);
    g_autoptr(SvRegion) curves = sv_region_new();
    const SvOutlines loops = sv_region_outlines(region);
    const SvVec2 *points = loops.points;
    for (size_t loop = 0; loop < loops.count; points += loops.sizes[loop++]) {
        const double area = sv_loop_area(points, loops.sizes[loop]);
        if (area > 0 || -area > brush.area)
            add_convolution(curves, points, loops.sizes[loop], &brush);
    }
    return sv_region_new_resolved(curves, SV_FILL_POSITIVE, progress, error);
}

/* The union of the sums with each of the brush's triangles. */
static SvRegion *new_general_sum(const SvRegion *region, const SvRegion *brush, const SvProgress *progress,
                                 GError **error)
{
    if (!sv_region_check_size((double)region->points->len * brush->points->len, 0, error))
        return NULL;
    const SvOutlines loops = sv_region_outlines(brush);
    g_autoptr(GArray) triangles = sv_outlines_triangulate(&loops);
    g_autoptr(GPtrArray) sums = g_ptr_array_new_with_free_func((GDestroyNotify)sv_region_free);
    for (guint i = 0; i < triangles->len; i++) {
        const uint32_t *corner = g_array_index(triangles, SvTriangle, i).corner;
        const SvVec2 corners[] = {loops.points[corner[0]], loops.points[corner[1]], loops.points[corner[2]]};
        if (sv_loop_area(corners, 3) <= 0)
            continue;
        SvRegion *sum = new_convex_sum(region, corners, 3, progress, error);
        if (!sum)
            return NULL;
        g_ptr_array_add(sums, sum);
    }
    return sv_region_new_boolean(SV_REGION_UNION, (const SvRegion *const *)sums->pdata, sums->len, progress,
                                 error);
}

/* The hull of a region that fills it, and otherwise NULL. */
static SvRegion *new_convex_outline(const SvRegion *region)
{
    g_autoptr(SvRegion) hull = sv_region_new_hull(region);
    const bool fills = hull->points->len > 0 && sv_region_area(region) >= (1 - 1e-12) * sv_region_area(hull);
    return fills ? g_steal_pointer(&hull) : NULL;
}

SvRegion *sv_region_new_sum(const SvRegion *a, const SvRegion *b, const SvProgress *progress, GError **error)
{
    if (a->points->len == 0 || b->points->len == 0)
        return sv_region_new();
    if (!sv_region_check_size(0, sv_region_magnitude(a) + sv_region_magnitude(b), error))
        return NULL;
    const SvRegion *small = a->points->len < b->points->len ? a : b, *large = small == a ? b : a;
    g_autoptr(SvRegion) convex = new_convex_outline(small);
    const SvRegion *other = convex ? large : small;
    if (!convex)
        convex = new_convex_outline(large);
    SvRegion *sum = convex ? new_convex_sum(other, (const SvVec2 *)convex->points->data, convex->points->len,
                                            progress, error)
                           : new_general_sum(large, small, progress, error);
    if (sum)
        sum->error = sv_vec3_add(a->error, b->error);
    return sum;
}
