/* Neighbouring edges are found by testing a tree of bounding boxes against itself. Its leaves are runs of
 * consecutive edges, which are close together as they come, so only the runs need sorting. */
#include "geometry/planar/snap.h"

#include "base/error.h"
#include "geometry/planar/segments.h"
#include "geometry/planar/vec2.h"

enum {
    RUN_LENGTH = 6,
    RUN_PAIRS_PER_POLL = 4096,
};

typedef struct {
    SvVec2 min, max;
} Box;

/* An edge is numbered like the corner that it starts at. */
typedef struct {
    Box box;
    uint32_t first, end;
} Run;

/* A corner that lies on an edge, or at its start. */
typedef struct {
    uint32_t edge, corner;
    double along; /* from 0 to 1 */
} Contact;

typedef struct {
    const SvVec2 *points;
    uint32_t *next; /* for each corner, the one after it in its loop */
    double tolerance;
    Run *runs;
    Box *boxes; /* of the nodes that have two children, at the place of the first run of the second */
    GArray *contacts;
    SvMeetings *meetings;
    size_t usual_touches; /* as of tiles; any more burden Clipper as crossings do */
    size_t run_pairs;
    const SvProgress *progress;
} Search;

/* The runs from `first` up to `end`. */
typedef struct {
    size_t first, end;
} Node;

static Box unite(Box a, Box b)
{
    return (Box){{MIN(a.min.x, b.min.x), MIN(a.min.y, b.min.y)},
                 {MAX(a.max.x, b.max.x), MAX(a.max.y, b.max.y)}};
}

static bool overlap(Box a, Box b)
{
    return (a.min.x <= b.max.x) & (b.min.x <= a.max.x) & (a.min.y <= b.max.y) & (b.min.y <= a.max.y);
}

static Box edge_box(const Search *search, uint32_t edge)
{
    const SvVec2 from = search->points[edge], to = search->points[search->next[edge]];
    const Box box = unite((Box){from, from}, (Box){to, to});
    return (Box){box.min, {box.max.x + search->tolerance, box.max.y + search->tolerance}};
}

/* The tree */

static size_t middle(Node node)
{
    return (node.first + node.end) / 2;
}

static bool is_leaf(Node node)
{
    return node.end - node.first == 1;
}

static Box node_box(const Search *search, Node node)
{
    return is_leaf(node) ? search->runs[node.first].box : search->boxes[middle(node)];
}

static double centre_along(const Run *run, bool upward)
{
    return upward ? run->box.min.y + run->box.max.y : run->box.min.x + run->box.max.x;
}

/* Hoare's selection: no run before the middle one is then further along than any from it on. */
static void partition(Run *runs, Node node, bool upward)
{
    const ptrdiff_t wanted = (ptrdiff_t)middle(node);
    for (ptrdiff_t first = (ptrdiff_t)node.first, last = (ptrdiff_t)node.end - 1; first < last;) {
        const double pivot = centre_along(&runs[first + (last - first) * 3 / 7], upward);
        ptrdiff_t low = first, high = last;
        while (low <= high) {
            while (centre_along(&runs[low], upward) < pivot)
                low++;
            while (centre_along(&runs[high], upward) > pivot)
                high--;
            if (low <= high) {
                const Run held = runs[low];
                runs[low++] = runs[high];
                runs[high--] = held;
            }
        }
        first = high < wanted ? low : first;
        last = wanted < low ? high : last;
    }
}

static void build_tree(Search *search, Node node)
{
    if (is_leaf(node))
        return;
    Box box = search->runs[node.first].box;
    for (size_t i = node.first + 1; i < node.end; i++)
        box = unite(box, search->runs[i].box);
    search->boxes[middle(node)] = box;
    partition(search->runs, node, box.max.y - box.min.y > box.max.x - box.min.x);
    build_tree(search, (Node){node.first, middle(node)});
    build_tree(search, (Node){middle(node), node.end});
}

/* Returns the root. */
static Node add_runs(Search *search, const SvOutlines *loops)
{
    size_t count = 0;
    for (uint32_t loop = 0, first = 0; loop < loops->count; first += loops->sizes[loop++])
        for (uint32_t i = 0; i < loops->sizes[loop]; i++) {
            const uint32_t edge = first + i;
            search->next[edge] = i + 1 < loops->sizes[loop] ? edge + 1 : first;
            const Box box = edge_box(search, edge);
            if (i % RUN_LENGTH == 0)
                search->runs[count++] = (Run){box, edge, edge};
            Run *run = &search->runs[count - 1];
            *run = (Run){unite(run->box, box), run->first, edge + 1};
        }
    return (Node){0, count};
}

/* Contacts */

static void test_corner(Search *search, uint32_t corner, uint32_t edge)
{
    const SvVec2 point = search->points[corner], from = search->points[edge];
    const SvVec2 to = search->points[search->next[edge]];
    const SvVec2 span = sv_vec2_sub(to, from), reach = sv_vec2_sub(point, from);
    const double squared_length = sv_vec2_dot(span, span), side = sv_vec2_cross(span, reach);
    if (side * side > search->tolerance * search->tolerance * squared_length)
        return;
    Contact contact = {edge, corner, 0};
    if (sv_vec2_length(reach) > search->tolerance) {
        contact.along = sv_vec2_dot(span, reach) / squared_length;
        if (!(contact.along > 0 && contact.along < 1) || sv_vec2_distance(point, to) <= search->tolerance)
            return;
    } else if (corner > edge) {
        return;
    }
    g_array_append_val(search->contacts, contact);
    search->meetings->touches++;
    search->meetings->near_misses += !sv_vec2_equal(point, from);
}

static bool straddles(const Search *search, uint32_t edge, uint32_t other)
{
    const SvVec2 from = search->points[other], to = search->points[search->next[other]];
    return sv_vec2_turn(from, to, search->points[edge]) *
               sv_vec2_turn(from, to, search->points[search->next[edge]]) <
           0;
}

/* These three return false when the search should stop. */
static bool search_runs(Search *search, const Run *a, const Run *b)
{
    for (uint32_t i = a->first; i < a->end; i++) {
        const Box box = edge_box(search, i);
        if (!overlap(box, b->box))
            continue;
        for (uint32_t j = a == b ? i + 1 : b->first; j < b->end; j++)
            if (overlap(box, edge_box(search, j))) {
                test_corner(search, i, j);
                test_corner(search, j, i);
                search->meetings->crossings += straddles(search, i, j) && straddles(search, j, i);
            }
    }
    const SvMeetings *meetings = search->meetings;
    return meetings->crossings + MAX(meetings->touches, search->usual_touches) - search->usual_touches <=
               SV_MAX_CROSSINGS &&
           (++search->run_pairs % RUN_PAIRS_PER_POLL != 0 || !sv_progress_is_cancelled(search->progress));
}

static bool search_between(Search *search, Node a, Node b)
{
    if (!overlap(node_box(search, a), node_box(search, b)))
        return true;
    if (a.end - a.first < b.end - b.first)
        return search_between(search, b, a);
    if (is_leaf(a))
        return search_runs(search, &search->runs[a.first], &search->runs[b.first]);
    return search_between(search, (Node){a.first, middle(a)}, b) &&
           search_between(search, (Node){middle(a), a.end}, b);
}

static bool search_within(Search *search, Node node)
{
    if (is_leaf(node))
        return search_runs(search, &search->runs[node.first], &search->runs[node.first]);
    const Node low = {node.first, middle(node)}, high = {middle(node), node.end};
    return search_within(search, low) && search_within(search, high) && search_between(search, low, high);
}

/* Snapping */

static int compare_contacts(gconstpointer first, gconstpointer second)
{
    const Contact *a = first, *b = second;
    if (a->edge != b->edge)
        return a->edge < b->edge ? -1 : 1;
    if (a->along != b->along)
        return a->along < b->along ? -1 : 1;
    return (a->corner > b->corner) - (a->corner < b->corner);
}

/* Where each corner goes: to the first one beside it that stays. A chain of close corners is thus thinned,
 * and not drawn into a point. */
static SvVec2 *new_places(const Search *search, size_t count)
{
    SvVec2 *places = g_memdup2(search->points, count * sizeof *places);
    g_autofree bool *moved = g_new0(bool, count);
    for (guint i = 0; i < search->contacts->len; i++) {
        const Contact contact = g_array_index(search->contacts, Contact, i);
        if (contact.along == 0 && !moved[contact.edge] && !moved[contact.corner]) {
            places[contact.edge] = places[contact.corner];
            moved[contact.edge] = true;
        }
    }
    return places;
}

static SvRegion *new_bent_loops(const Search *search, size_t count)
{
    g_array_sort(search->contacts, compare_contacts);
    g_autofree SvVec2 *places = new_places(search, count);
    g_autoptr(GArray) segments = g_array_sized_new(false, false, sizeof(SvSegment2), (guint)count);
    const Contact *contact = (const Contact *)search->contacts->data, *end = contact + search->contacts->len;
    for (uint32_t edge = 0; edge < count; edge++) {
        SvSegment2 segment = {.from = places[edge]};
        for (; contact < end && contact->edge == edge; contact++)
            if (contact->along > 0) {
                segment.to = places[contact->corner];
                g_array_append_val(segments, segment);
                segment.from = segment.to;
            }
        segment.to = places[search->next[edge]];
        g_array_append_val(segments, segment);
    }
    return sv_region_new_from_segments(segments);
}

SvRegion *sv_region_new_snapped(const SvRegion *loops, double tolerance, SvMeetings *meetings,
                                const SvProgress *progress, GError **error)
{
    const SvOutlines outlines = sv_region_outlines(loops);
    *meetings = (SvMeetings){0};
    if (outlines.count == 0)
        return sv_region_new();
    const size_t count = loops->points->len, most_runs = count / RUN_LENGTH + outlines.count;
    g_autofree uint32_t *next = g_new(uint32_t, count);
    g_autofree Run *runs = g_new(Run, most_runs);
    g_autofree Box *boxes = g_new(Box, most_runs);
    g_autoptr(GArray) contacts = g_array_new(false, false, sizeof(Contact));
    Search search = {outlines.points, next,     tolerance, runs, boxes,
                     contacts,        meetings, 4 * count, 0,    progress};

    const Node root = add_runs(&search, &outlines);
    build_tree(&search, root);
    const bool finished = search_within(&search, root);
    if (progress && g_cancellable_set_error_if_cancelled(progress->cancellable, error))
        return NULL;
    if (!finished) {
        g_set_error_literal(error, SV_ERROR, SV_ERROR_LIMIT,
                            _("the outlines cross each other millions of times"));
        return NULL;
    }
    return contacts->len > 0 ? new_bent_loops(&search, count) : sv_region_copy(loops);
}
