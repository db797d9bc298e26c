#include "geometry/planar/segments.h"

#include "geometry/planar/vec2.h"

static bool runs_forward(const SvSegment *segment)
{
    return sv_vec2_compare(segment->from, segment->to) < 0;
}

static SvSegment reversed(SvSegment segment)
{
    return (SvSegment){segment.to, segment.from};
}

static int compare_directed(gconstpointer first, gconstpointer second)
{
    const SvSegment *a = first, *b = second;
    const int order = sv_vec2_compare(a->from, b->from);
    return order != 0 ? order : sv_vec2_compare(a->to, b->to);
}

static int compare_undirected(gconstpointer first, gconstpointer second)
{
    const SvSegment *a = first, *b = second;
    const SvSegment forward[] = {runs_forward(a) ? *a : reversed(*a), runs_forward(b) ? *b : reversed(*b)};
    return compare_directed(&forward[0], &forward[1]);
}

/* Returns how many are left. */
static size_t cancel_opposites(SvSegment *segments, size_t count)
{
    qsort(segments, count, sizeof *segments, compare_undirected);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const SvSegment opposite = reversed(segments[i]);
        if (kept > 0 && compare_directed(&segments[kept - 1], &opposite) == 0)
            kept--;
        else if (!sv_vec2_equal(opposite.from, opposite.to))
            segments[kept++] = segments[i];
    }
    return kept;
}

static size_t first_from(const SvSegment *segments, size_t count, SvVec2 point)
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

SvRegion *sv_region_new_from_segments(GArray *segments)
{
    SvRegion *region = sv_region_new();
    if (segments->len == 0)
        return region;
    SvSegment *const all = (SvSegment *)segments->data;
    const size_t count = cancel_opposites(all, segments->len);
    qsort(all, count, sizeof *all, compare_directed);

    /* The segments that leave a point are taken in order, and the first of them keeps the count. */
    g_autofree size_t *taken = g_new0(size_t, count + 1);
    g_autoptr(GArray) loop = g_array_new(false, false, sizeof(SvVec2));
    for (size_t i = 0; i < count; i++) {
        g_array_set_size(loop, 0);
        SvVec2 point = all[i].from;
        do {
            const size_t first = first_from(all, count, point), next = first + taken[first];
            if (next >= count || !sv_vec2_equal(all[next].from, point))
                break;
            taken[first]++;
            g_array_append_val(loop, point);
            point = all[next].to;
        } while (!sv_vec2_equal(point, all[i].from));
        sv_region_add_loop(region, (const SvVec2 *)loop->data, loop->len);
    }
    return region;
}
