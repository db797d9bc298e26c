/* Every boolean is one question about winding numbers. Append resolved regions, and their union is where the
 * number is positive. So is a difference, with the cutters reversed, and an intersection of two, inside a
 * reversed frame. */
#include "geometry/planar/boolean.h"

#include "base/error.h"
#include "geometry/planar/clipper.h"
#include "geometry/planar/snap.h"
#include "geometry/planar/untangle.h"

enum {
    FEWEST_WORTH_HALVING = 12,
    MOST_LAYERS = 3, /* of operands' bounds over each other, on average, that are united in one go */
};

SvRegion *sv_region_new_resolved(const SvRegion *loops, SvFillRule rule, const SvProgress *progress,
                                 GError **error)
{
    if (!sv_region_check_size(loops->points->len, sv_region_magnitude(loops), error))
        return NULL;
    const double noise = sv_region_noise(loops);
    const double rounding =
        fmin(2 * hypot(loops->error.x, loops->error.y), sv_bounds_diagonal(sv_region_bounds(loops)) / 1024);
    SvMeetings meetings;
    g_autoptr(SvRegion) snapped = sv_region_new_snapped(loops, noise + rounding, &meetings, progress, error);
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
    SvBounds bounds;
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

static SvRegion *new_union(const SvRegion *const *regions, size_t count, const SvProgress *progress,
                           GError **error)
{
    g_autofree Operand *operands = g_new(Operand, count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (regions[i]->points->len > 0)
            operands[kept++] = (Operand){regions[i], sv_region_bounds(regions[i])};
    return kept == 1 ? sv_region_copy(operands[0].region) : unite(operands, kept, progress, error);
}

/* Difference and intersection */

static SvRegion *new_difference(const SvRegion *const *regions, size_t count, const SvProgress *progress,
                                GError **error)
{
    if (count == 1 || regions[0]->points->len == 0)
        return sv_region_copy(regions[0]);
    g_autoptr(SvRegion) cutters = new_union(regions + 1, count - 1, progress, error);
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
    if (sv_bounds_is_empty(sv_bounds_intersect(sv_region_bounds(a), sv_region_bounds(b))))
        return sv_region_new();
    g_autoptr(SvRegion) loops = sv_region_copy(a);
    sv_region_append(loops, b);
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
