#include "geometry/surface/front.h"

typedef struct {
    uint32_t segment;
    SvSegmentVerdict verdict;
} Place;

struct SvFront {
    SvSurface *surface;
    uint32_t grain;
    GArray *places, *earlier; /* Place, in the order of the triangles */
    GArray *runs;
    size_t tests;
};

SvFront *sv_front_new(const SvSurface *surface, uint32_t grain)
{
    SvFront *front = g_new(SvFront, 1);
    *front = (SvFront){sv_surface_ref(surface),
                       MAX(grain, SV_SEGMENT_TRIANGLES),
                       g_array_new(false, false, sizeof(Place)),
                       g_array_new(false, false, sizeof(Place)),
                       g_array_new(false, false, sizeof(SvTriangleRange)),
                       0};
    if (surface->segment_count > 0)
        g_array_append_vals(front->places, &(Place){0, SV_SEGMENT_MIXED}, 1);
    return front;
}

void sv_front_free(SvFront *front)
{
    sv_surface_unref(front->surface);
    g_array_unref(front->places);
    g_array_unref(front->earlier);
    g_array_unref(front->runs);
    g_free(front);
}

/* Replaces the last two places by their parent for as long as they are siblings that it can answer for. */
static void merge_siblings(SvFront *front, SvJudgeFunc judge, gconstpointer camera)
{
    const SvSegment *segments = front->surface->segments;
    while (front->places->len >= 2) {
        Place *pair = &g_array_index(front->places, Place, front->places->len - 2);
        /* In preorder a first child follows its parent, and a second child ends where its parent does. */
        const uint32_t parent = pair[0].segment - 1;
        if (pair[0].verdict != pair[1].verdict || segments[pair[0].segment].end != pair[1].segment ||
            segments[parent].end != segments[pair[1].segment].end || pair[0].verdict == SV_SEGMENT_MIXED)
            return;
        front->tests++;
        if (judge(&segments[parent], camera) != pair[0].verdict)
            return;
        pair[0].segment = parent;
        g_array_set_size(front->places, front->places->len - 1);
    }
}

static void decide_subtree(SvFront *front, uint32_t top, SvJudgeFunc judge, gconstpointer camera)
{
    const SvSegment *segments = front->surface->segments;
    for (uint32_t index = top; index < segments[top].end;) {
        const Place place = {index, judge(&segments[index], camera)};
        front->tests++;
        if (place.verdict == SV_SEGMENT_MIXED && segments[index].count > front->grain) {
            index++;
        } else {
            g_array_append_val(front->places, place);
            merge_siblings(front, judge, camera);
            index = segments[index].end;
        }
    }
}

static void gather_runs(SvFront *front)
{
    g_array_set_size(front->runs, 0);
    bool follows_run = false;
    for (guint i = 0; i < front->places->len; i++) {
        const Place place = g_array_index(front->places, Place, i);
        const SvSegment *segment = &front->surface->segments[place.segment];
        const bool is_drawn = place.verdict != SV_SEGMENT_REJECTED;
        if (is_drawn && follows_run)
            g_array_index(front->runs, SvTriangleRange, front->runs->len - 1).count += segment->count;
        else if (is_drawn)
            g_array_append_vals(front->runs, &(SvTriangleRange){segment->first, segment->count}, 1);
        follows_run = is_drawn;
    }
}

const GArray *sv_front_update(SvFront *front, SvJudgeFunc judge, gconstpointer camera)
{
    GArray *earlier = front->places;
    front->places = g_array_set_size(front->earlier, 0);
    front->earlier = earlier;
    front->tests = 0;
    for (guint i = 0; i < earlier->len; i++)
        decide_subtree(front, g_array_index(earlier, Place, i).segment, judge, camera);
    gather_runs(front);
    return front->runs;
}

size_t sv_front_count_tests(const SvFront *front)
{
    return front->tests;
}
