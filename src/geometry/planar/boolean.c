/* Every boolean is one question about winding numbers. Append resolved regions, and their union is where the
 * number is positive. So is a difference, with the cutters reversed, and an intersection of two, inside a
 * reversed frame. */
#include "geometry/planar/boolean.h"

#include "base/error.h"
#include "base/sort.h"
#include "geometry/planar/clipper.h"
#include "geometry/planar/snap.h"
#include "geometry/planar/untangle.h"
#include "geometry/planar/vec2.h"

enum {
    FEWEST_WORTH_HALVING = 12,
    MOST_LAYERS = 3,        /* of operands' bounds over each other, on average, that are united in one go */
    MOST_COMPARISONS = 500, /* for each operand, in the search for those that stand alone */
};

static double flush_distance(const SvRegion *region, SvBounds bounds)
{
    return sv_region_noise(region) +
           fmin(2 * hypot(region->error.x, region->error.y), sv_bounds_diagonal(bounds) / 1024);
}

SvRegion *sv_region_new_resolved(const SvRegion *loops, SvFillRule rule, const SvProgress *progress,
                                 GError **error)
{
    if (!sv_region_check_size(loops->points->len, sv_region_magnitude(loops), error))
        return NULL;
    const double tolerance = flush_distance(loops, sv_region_bounds(loops));
    SvMeetings meetings;
    g_autoptr(SvRegion) snapped = sv_region_new_snapped(loops, tolerance, &meetings, progress, error);
    if (!snapped)
        return NULL;
    SvRegion *region =
        sv_region_untangle(sv_clipper_resolve(snapped, rule, error), meetings.touches > 0, progress, error);
    if (region)
        region->error = loops->error;
    return region;
}

/* Union */

typedef struct {
    const SvRegion *region;
    SvBounds bounds; /* with room for what counts as flush */
    bool has_neighbour;
} Operand;

static int compare_centres(gconstpointer first, gconstpointer second, gpointer axis)
{
    const Operand *a = first, *b = second;
    const int along = GPOINTER_TO_INT(axis);
    const double lead = sv_bounds_centre(a->bounds).at[along] - sv_bounds_centre(b->bounds).at[along];
    return (lead > 0) - (lead < 0);
}

static double area_of(SvBounds bounds)
{
    return sv_bounds_size(bounds).x * sv_bounds_size(bounds).y;
}

/* Operands that lie many deep cross each other mostly where it does not show, so each half is united first.
 */
static SvRegion *unite(Operand *operands, size_t count, const SvProgress *progress, GError **error)
{
    SvBounds bounds = sv_bounds_empty();
    double covered = 0;
    for (size_t i = 0; i < count; i++) {
        bounds = sv_bounds_unite(bounds, operands[i].bounds);
        covered += area_of(operands[i].bounds);
    }
    g_autoptr(SvRegion) loops = sv_region_new();
    if (count < FEWEST_WORTH_HALVING || covered <= MOST_LAYERS * area_of(bounds)) {
        for (size_t i = 0; i < count; i++)
            sv_region_append(loops, operands[i].region);
    } else {
        const int axis = sv_bounds_size(bounds).y > sv_bounds_size(bounds).x;
        g_qsort_with_data(operands, (int)count, sizeof *operands, compare_centres, GINT_TO_POINTER(axis));
        g_autoptr(SvRegion) low = unite(operands, count / 2, progress, error);
        g_autoptr(SvRegion) high =
            low ? unite(operands + count / 2, count - count / 2, progress, error) : NULL;
        if (!high)
            return NULL;
        sv_region_append(loops, low);
        sv_region_append(loops, high);
    }
    return sv_region_new_resolved(loops, SV_FILL_POSITIVE, progress, error);
}

static int compare_left_sides(gconstpointer first, gconstpointer second)
{
    const Operand *a = first, *b = second;
    return (a->bounds.min.x > b->bounds.min.x) - (a->bounds.min.x < b->bounds.min.x);
}

/* Appends the operands that are near no other, as most letters and holes are. Returns how many others remain.
 */
static size_t set_aside(Operand *operands, size_t count, SvRegion *alone)
{
    sv_sort(operands, count, sizeof *operands, compare_left_sides);
    size_t comparisons = 0, kept = 0;
    for (size_t i = 0; i < count && comparisons <= MOST_COMPARISONS * count; i++)
        for (size_t j = i + 1; j < count && operands[j].bounds.min.x <= operands[i].bounds.max.x;
             j++, comparisons++)
            if (operands[j].bounds.min.y <= operands[i].bounds.max.y &&
                operands[i].bounds.min.y <= operands[j].bounds.max.y)
                operands[i].has_neighbour = operands[j].has_neighbour = true;
    for (size_t i = 0; i < count; i++)
        if (operands[i].has_neighbour || comparisons > MOST_COMPARISONS * count)
            operands[kept++] = operands[i];
        else
            sv_region_append(alone, operands[i].region);
    return kept;
}

static SvRegion *new_union(const SvRegion *const *regions, size_t count, const SvProgress *progress,
                           GError **error)
{
    g_autofree Operand *operands = g_new(Operand, count);
    size_t kept = 0;
    double point_count = 0, magnitude = 0;
    for (size_t i = 0; i < count; i++) {
        const SvBounds bounds = sv_region_bounds(regions[i]);
        const double margin = flush_distance(regions[i], bounds);
        if (regions[i]->points->len > 0)
            operands[kept++] =
                (Operand){regions[i], sv_bounds_grow(bounds, sv_vec3(margin, margin, 0)), false};
        point_count += regions[i]->points->len;
        magnitude = fmax(magnitude, sv_region_magnitude(regions[i]));
    }
    if (!sv_region_check_size(point_count, magnitude, error))
        return NULL;
    g_autoptr(SvRegion) alone = sv_region_new();
    kept = set_aside(operands, kept, alone);
    if (kept == 0)
        return g_steal_pointer(&alone);
    SvRegion *united = unite(operands, kept, progress, error);
    if (united)
        sv_region_append(united, alone);
    return united;
}

/* Difference and intersection */

/* Keeps what is on one side of a line along an axis: where `sense` times the coordinate is at most `limit`.
 */
static SvRegion *new_trimmed(const SvRegion *region, bool along_y, double sense, double limit)
{
    SvRegion *trimmed = sv_region_new();
    trimmed->error = region->error;
    g_autoptr(GArray) kept = g_array_new(false, false, sizeof(SvVec2));
    const SvOutlines loops = sv_region_outlines(region);
    const SvVec2 *points = loops.points;
    for (size_t loop = 0; loop < loops.count; points += loops.sizes[loop++]) {
        g_array_set_size(kept, 0);
        for (size_t i = 0; i < loops.sizes[loop]; i++) {
            const SvVec2 from = points[i], to = points[(i + 1) % loops.sizes[loop]];
            const double before = sense * (along_y ? from.y : from.x) - limit,
                         after = sense * (along_y ? to.y : to.x) - limit;
            if (before <= 0)
                g_array_append_val(kept, from);
            if ((before <= 0) != (after <= 0)) {
                const SvVec2 crossing = sv_vec2_mix(from, to, before / (before - after));
                g_array_append_val(kept, crossing);
            }
        }
        sv_region_add_loop(trimmed, (const SvVec2 *)kept->data, kept->len);
    }
    return trimmed;
}

/* Loops with the region's winding numbers in and around the box, cut off further out as Sutherland and
 * Hodgman do. A huge operand then does not coarsen the grid for a small result. */
static SvRegion *new_cropped(const SvRegion *region, SvBounds box)
{
    const double reach =
        4 * sv_points_magnitude((SvVec2[]){{box.min.x, box.min.y}, {box.max.x, box.max.y}}, 2);
    SvRegion *near = sv_region_copy(region);
    for (int side = 0; side < 4 && sv_region_magnitude(near) > reach; side++) {
        g_autoptr(SvRegion) whole = near;
        near = new_trimmed(whole, side % 2, side < 2 ? 1 : -1, reach);
    }
    return near;
}

static SvRegion *new_difference(const SvRegion *const *regions, size_t count, const SvProgress *progress,
                                GError **error)
{
    if (count == 1 || regions[0]->points->len == 0)
        return sv_region_copy(regions[0]);
    const SvBounds box = sv_region_bounds(regions[0]);
    g_autoptr(GPtrArray) near = g_ptr_array_new_with_free_func((GDestroyNotify)sv_region_free);
    for (size_t i = 1; i < count; i++)
        g_ptr_array_add(near, new_cropped(regions[i], box));
    g_autoptr(SvRegion) cutters = new_union((const SvRegion *const *)near->pdata, near->len, progress, error);
    if (!cutters)
        return NULL;
    g_autoptr(SvRegion) loops = sv_region_copy(regions[0]);
    sv_region_reverse(cutters);
    sv_region_append(loops, cutters);
    return sv_region_new_resolved(loops, SV_FILL_POSITIVE, progress, error);
}

static SvRegion *new_common_part(const SvRegion *a, const SvRegion *b, const SvProgress *progress,
                                 GError **error)
{
    const SvBounds common = sv_bounds_intersect(sv_region_bounds(a), sv_region_bounds(b));
    if (sv_bounds_is_empty(common))
        return sv_region_new();
    g_autoptr(SvRegion) loops = new_cropped(a, common);
    g_autoptr(SvRegion) other = new_cropped(b, common);
    sv_region_append(loops, other);
    if (loops->points->len == 0)
        return sv_region_new();
    const SvBounds bounds = sv_region_bounds(loops);
    const SvBounds box = sv_bounds_grow(bounds, sv_bounds_size(bounds));
    const SvVec2 frame[] = {
        {box.min.x, box.min.y}, {box.min.x, box.max.y}, {box.max.x, box.max.y}, {box.max.x, box.min.y}};
    sv_region_add_loop(loops, frame, G_N_ELEMENTS(frame));
    return sv_region_new_resolved(loops, SV_FILL_POSITIVE, progress, error);
}

static SvRegion *new_intersection(const SvRegion *const *regions, size_t count, const SvProgress *progress,
                                  GError **error)
{
    SvRegion *common = sv_region_copy(regions[0]);
    for (size_t i = 1; common && i < count; i++) {
        g_autoptr(SvRegion) before = common;
        common = new_common_part(before, regions[i], progress, error);
    }
    return common;
}

SvRegion *sv_region_new_boolean(SvRegionOperation operation, const SvRegion *const *operands, size_t count,
                                const SvProgress *progress, GError **error)
{
    if (count == 0)
        return sv_region_new();
    if (operation == SV_REGION_UNION)
        return new_union(operands, count, progress, error);
    if (operation == SV_REGION_DIFFERENCE)
        return new_difference(operands, count, progress, error);
    return new_intersection(operands, count, progress, error);
}

SvRegion *sv_region_new_filled(const SvRegion *region, const SvProgress *progress, GError **error)
{
    g_autoptr(SvRegion) outer = sv_region_new();
    const SvOutlines loops = sv_region_outlines(region);
    const SvVec2 *points = loops.points;
    for (size_t loop = 0; loop < loops.count; points += loops.sizes[loop++])
        if (sv_loop_area(points, loops.sizes[loop]) > 0)
            sv_region_add_loop(outer, points, loops.sizes[loop]);
    outer->error = region->error;
    return sv_region_new_resolved(outer, SV_FILL_POSITIVE, progress, error);
}
