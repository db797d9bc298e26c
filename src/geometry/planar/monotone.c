/* Lee and Preparata's sweep, as in de Berg and others, "Computational Geometry", chapter 3. A line moves from
 * left to right, and knows the floors that it crosses: the edges with the inside above them. Each floor
 * remembers the last corner that was seen above it. A corner that splits the inside is joined to that one,
 * and a corner at which two parts merge is joined to the next. */
#include "geometry/planar/monotone.h"

#include "geometry/planar/vec2.h"

#include <glib.h>

typedef struct {
    SvVec2 at, before, after;
    uint32_t corner, previous;
} Event;

typedef struct {
    SvVec2 from, to;
    uint32_t start; /* the corner at `from` */
    uint32_t last_seen;
    bool awaits_join; /* parts merged at that one */
} Floor;

typedef struct {
    SvCorner *corners;
    uint32_t count;
    GArray *floors; /* from the lowest up */
} Sweep;

static int compare_events(gconstpointer first, gconstpointer second)
{
    return sv_vec2_compare(((const Event *)first)->at, ((const Event *)second)->at);
}

static Floor *floor_at(const Sweep *sweep, guint place)
{
    return &g_array_index(sweep->floors, Floor, place);
}

static guint count_below(const Sweep *sweep, SvVec2 point)
{
    guint low = 0, high = sweep->floors->len;
    while (low < high) {
        const guint middle = (low + high) / 2;
        if (sv_vec2_turn(floor_at(sweep, middle)->from, floor_at(sweep, middle)->to, point) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Both corners keep the edges that arrive at them. Returns the twin of the first, which has the edge that
 * left it. */
static uint32_t join(Sweep *sweep, uint32_t first, uint32_t second)
{
    SvCorner *corners = sweep->corners;
    const uint32_t ends[] = {first, second}, twins = sweep->count;
    for (uint32_t i = 0; i < 2; i++) {
        corners[twins + i] = corners[ends[i]];
        corners[corners[ends[i]].next].previous = twins + i;
        corners[twins + i].previous = ends[1 - i];
        corners[ends[i]].next = twins + 1 - i;
    }
    sweep->count += 2;
    return twins;
}

/* Returns the corner that has the leaving edge afterwards. */
static uint32_t end_floor(Sweep *sweep, const Event *event)
{
    const guint count = sweep->floors->len, below = count_below(sweep, event->at);
    for (guint i = 0; i < count; i++) {
        const guint place = (below + i) % count;
        const Floor floor = *floor_at(sweep, place);
        if (floor.start == event->previous) {
            g_array_remove_index(sweep->floors, place);
            return floor.awaits_join ? join(sweep, event->corner, floor.last_seen) : event->corner;
        }
    }
    return event->corner;
}

static void begin_floor(Sweep *sweep, const Event *event, uint32_t corner)
{
    guint place = count_below(sweep, event->at);
    for (; place < sweep->floors->len; place++) {
        const Floor *other = floor_at(sweep, place);
        const bool leaves_lower =
            sv_vec2_equal(other->from, event->at) && sv_vec2_turn(other->from, other->to, event->after) > 0;
        if (!leaves_lower && !sv_vec2_equal(other->to, event->at))
            break;
    }
    const Floor floor = {event->at, event->after, event->corner, corner, false};
    g_array_insert_val(sweep->floors, place, floor);
}

static void pass(Sweep *sweep, const Event *event)
{
    const bool comes_from_left = sv_vec2_compare(event->before, event->at) < 0;
    const bool goes_right = sv_vec2_compare(event->at, event->after) < 0;
    const bool is_reflex = sv_vec2_turn(event->before, event->at, event->after) < 0;
    const bool has_inside_below = comes_from_left == goes_right ? !goes_right : is_reflex;
    uint32_t corner = comes_from_left ? end_floor(sweep, event) : event->corner;
    const guint below = has_inside_below ? count_below(sweep, event->at) : 0;
    if (below > 0) {
        Floor *floor = floor_at(sweep, below - 1);
        const uint32_t seen = corner;
        if (floor->awaits_join || goes_right)
            corner = join(sweep, corner, floor->last_seen);
        floor->last_seen = seen;
        floor->awaits_join = comes_from_left;
    }
    if (goes_right)
        begin_floor(sweep, event, corner);
}

uint32_t sv_corners_cut_monotone(SvCorner *corners, uint32_t count)
{
    g_autofree Event *events = g_new(Event, count);
    for (uint32_t i = 0; i < count; i++)
        events[i] = (Event){corners[i].at, corners[corners[i].previous].at, corners[corners[i].next].at, i,
                            corners[i].previous};
    qsort(events, count, sizeof *events, compare_events);
    g_autoptr(GArray) floors = g_array_new(false, false, sizeof(Floor));
    Sweep sweep = {corners, count, floors};
    for (uint32_t i = 0; i < count; i++)
        pass(&sweep, &events[i]);
    return sweep.count;
}
