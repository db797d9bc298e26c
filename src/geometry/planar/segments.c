#include "geometry/planar/segments.h"

#include "geometry/planar/vec2.h"

static bool runs_forward(const SvSegment2 *segment)
{
    return sv_vec2_compare(segment->from, segment->to) < 0;
}

static SvSegment2 reversed(SvSegment2 segment)
{
    return (SvSegment2){segment.to, segment.from};
}

static int compare_directed(gconstpointer first, gconstpointer second)
{
    const SvSegment2 *a = first, *b = second;
    const int order = sv_vec2_compare(a->from, b->from);
    return order != 0 ? order : sv_vec2_compare(a->to, b->to);
}

static int compare_undirected(gconstpointer first, gconstpointer second)
{
    const SvSegment2 *a = first, *b = second;
    const SvSegment2 forward[] = {runs_forward(a) ? *a : reversed(*a), runs_forward(b) ? *b : reversed(*b)};
    return compare_directed(&forward[0], &forward[1]);
}

/* Returns how many are left. */
static size_t cancel_opposites(SvSegment2 *segments, size_t count)
{
    qsort(segments, count, sizeof *segments, compare_undirected);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const SvSegment2 opposite = reversed(segments[i]);
        if (kept > 0 && compare_directed(&segments[kept - 1], &opposite) == 0)
            kept--;
        else if (!sv_vec2_equal(opposite.from, opposite.to))
            segments[kept++] = segments[i];
    }
    return kept;
}

static size_t first_from(const SvSegment2 *segments, size_t count, SvVec2 point)
{
    size_t low = 0, high = count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (sv_vec2_compare(segments[middle].from, point) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The sharpest turn to the left that is still free, which keeps parts that touch at a corner in separate
 * loops. */
static size_t successor(const SvSegment2 *segments, size_t count, const bool *is_taken, size_t arriving,
                        size_t opening)
{
    const SvVec2 point = segments[arriving].to, in = sv_vec2_sub(point, segments[arriving].from);
    const size_t first = first_from(segments, count, point);
    size_t best = opening, end = first;
    while (end < count && sv_vec2_equal(segments[end].from, point))
        end++;
    double best_turn = -INFINITY;
    for (size_t i = first; i < end; i++) {
        const SvVec2 out = sv_vec2_sub(segments[i].to, point);
        const double turn = end - first > 1 ? atan2(sv_vec2_cross(in, out), sv_vec2_dot(in, out)) : 0;
        if ((!is_taken[i] || i == opening) && turn > best_turn) {
            best = i;
            best_turn = turn;
        }
    }
    return best;
}

static SvRegion *new_loops(SvSegment2 *segments, size_t count)
{
    SvRegion *region = sv_region_new();
    qsort(segments, count, sizeof *segments, compare_directed);
    g_autofree bool *is_taken = g_new0(bool, count);
    g_autofree SvVec2 *loop = g_new(SvVec2, count);
    for (size_t opening = 0; opening < count; opening++) {
        size_t length = 0;
        for (size_t i = opening; !is_taken[i]; i = successor(segments, count, is_taken, i, opening)) {
            is_taken[i] = true;
            loop[length++] = segments[i].from;
        }
        sv_region_add_loop(region, loop, length);
    }
    return region;
}

SvRegion *sv_region_new_from_segments(GArray *segments)
{
    SvSegment2 *const all = (SvSegment2 *)segments->data;
    return segments->len > 0 ? new_loops(all, cancel_opposites(all, segments->len)) : sv_region_new();
}

/* Orienting */

/* For forward segments: by their starts, and those that share one from the lowest up. */
static int compare_upward(gconstpointer first, gconstpointer second)
{
    const SvSegment2 *a = first, *b = second;
    const int order = sv_vec2_compare(a->from, b->from);
    const double turn = sv_vec2_turn(a->from, a->to, b->to);
    return order != 0 ? order : turn != 0 ? (turn < 0) - (turn > 0) : sv_vec2_compare(a->to, b->to);
}

static int compare_points(gconstpointer first, gconstpointer second)
{
    return sv_vec2_compare(*(const SvVec2 *)first, *(const SvVec2 *)second);
}

/* Lists the edges as forward segments, in order, with pairs of equal ones left out. Returns how many. */
static size_t list_borders(const SvRegion *region, SvSegment2 *segments)
{
    const SvOutlines loops = sv_region_outlines(region);
    for (size_t loop = 0, first = 0; loop < loops.count; first += loops.sizes[loop++])
        for (size_t i = 0; i < loops.sizes[loop]; i++) {
            const SvSegment2 edge = {loops.points[first + i],
                                     loops.points[first + (i + 1) % loops.sizes[loop]]};
            segments[first + i] = runs_forward(&edge) ? edge : reversed(edge);
        }
    qsort(segments, region->points->len, sizeof *segments, compare_upward);
    size_t kept = 0;
    for (size_t i = 0; i < region->points->len; i++)
        if (kept > 0 && compare_directed(&segments[kept - 1], &segments[i]) == 0)
            kept--;
        else if (runs_forward(&segments[i]))
            segments[kept++] = segments[i];
    return kept;
}

static guint count_below(const GArray *active, SvVec2 point)
{
    guint low = 0, high = active->len;
    while (low < high) {
        const guint middle = (low + high) / 2;
        const SvSegment2 *segment = &g_array_index(active, SvSegment2, middle);
        if (sv_vec2_turn(segment->from, segment->to, point) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A line sweeps from left to right. Of the segments that it crosses, from the lowest up, the first has the
 * inside above it, the second below, and so on. */
SvRegion *sv_region_new_oriented(const SvRegion *loops)
{
    const size_t corner_count = loops->points->len;
    if (corner_count == 0)
        return sv_region_new();
    g_autofree SvSegment2 *segments = g_new(SvSegment2, corner_count);
    const size_t count = list_borders(loops, segments);
    g_autofree SvVec2 *corners = g_memdup2(loops->points->data, corner_count * sizeof *corners);
    qsort(corners, corner_count, sizeof *corners, compare_points);

    g_autoptr(GArray) active = g_array_new(false, false, sizeof(SvSegment2));
    for (size_t i = 0, next = 0; i < corner_count; i++) {
        guint place = count_below(active, corners[i]);
        while (place < active->len && sv_vec2_equal(g_array_index(active, SvSegment2, place).to, corners[i]))
            g_array_remove_index(active, place);
        for (; next < count && sv_vec2_equal(segments[next].from, corners[i]); next++, place++) {
            g_array_insert_val(active, place, segments[next]);
            if (place % 2 == 1)
                segments[next] = reversed(segments[next]);
        }
    }
    return new_loops(segments, count);
}
