/* Two planes part the space around their line into four wedges. The line is a convex edge where the solid
 * fills one wedge and neither of its neighbours, and a concave edge where the air does. So rays are cast
 * beside the line, each a hair from one of the planes:
 *
 *          2                 0, 1   in the wedge
 *     -----------+           2, 3   beside it
 *     #### 0 ####|
 *     ##########1| 3
 *
 * The edge lasts for as long as all four are as they should be. The faces that the rays then meet are those
 * that may carry it on, so a rim is followed from facet to facet, and from leaf to leaf. */
#include "scene/edges.h"

#include "model/tree.h"

enum {
    RAY_COUNT = 4,
    WEDGE_RAYS = 2,
    FAR_GAPS = 8,         /* how far a ray in the wedge is from the plane that it does not follow */
    MOST_FACETS = 12,     /* that are tried for a name */
    MOST_SEGMENTS = 20000 /* of one run */
};

/* Where a ray passes into or out of the solid. */
typedef struct {
    double distance;
    SvPlane plane;
    uint32_t leaf;
    int ray;
} Event;

/* The faces that pass through the end of a segment. The first ends it. */
typedef struct {
    Event events[RAY_COUNT];
    int count;
    int blocked_sides;
} Corner;

typedef struct {
    SvEdgeSegment segment;
    Corner corners[2];
} Stretch;

static GHashTable *new_segment_set(void)
{
    return g_hash_table_new_full(sv_digest_hash, sv_digest_equal, g_free, NULL);
}

SvEdgeTracer *sv_edge_tracer_new(const SvScene *scene)
{
    double tolerance = 0;
    for (size_t i = 0; i < scene->leaf_count; i++)
        tolerance = fmax(tolerance, sv_vec3_length(scene->leaves[i].error) + scene->leaves[i].tolerance);
    const double reach =
        sv_bounds_is_empty(scene->bounds) ? 0 : sv_vec3_length(sv_bounds_centre(scene->bounds));
    SvEdgeTracer *tracer = g_new(SvEdgeTracer, 1);
    *tracer = (SvEdgeTracer){sv_scene_ref(scene), sv_caster_new(scene, NULL),
                             3 * tolerance + 1e-7 * sv_bounds_diagonal(scene->bounds) + 1e-10 * reach,
                             new_segment_set(), sv_id_set_new(NULL, 0)};
    return tracer;
}

void sv_edge_tracer_free(SvEdgeTracer *tracer)
{
    g_hash_table_unref(tracer->sources);
    g_hash_table_unref(tracer->traced);
    sv_caster_free(tracer->caster);
    sv_scene_unref(tracer->scene);
    g_free(tracer);
}

void sv_edge_tracer_reset(SvEdgeTracer *tracer)
{
    g_hash_table_remove_all(tracer->traced);
    g_hash_table_remove_all(tracer->sources);
}

SvVec3 sv_vec3_from_heights(SvVec3 first, double first_height, SvVec3 second, double second_height)
{
    const double cosine = sv_vec3_dot(first, second), scale = 1 / (1 - cosine * cosine);
    return sv_vec3_add_scaled(sv_vec3_scale(first, scale * (first_height - cosine * second_height)), second,
                              scale * (second_height - cosine * first_height));
}

/* The line of two planes, from its point nearest to `near`. Returns false when they make no edge. */
static bool find_line(const SvPlane faces[2], bool convex, SvVec3 near, SvEdgeSegment *line)
{
    const SvVec3 along = sv_vec3_cross(faces[0].normal, faces[1].normal);
    if (!(sv_vec3_length(along) > sv_sin_degrees(SV_LEAST_EDGE_DEGREES)))
        return false;
    const SvVec3 way = sv_vec3_from_heights(faces[0].normal, -sv_plane_height(faces[0], near),
                                            faces[1].normal, -sv_plane_height(faces[1], near));
    *line = (SvEdgeSegment){
        {faces[0], faces[1]}, sv_vec3_add(near, way), sv_vec3_scale(sv_vec3_unit(along), convex ? 1 : -1), 0};
    return true;
}

static int compare_events(gconstpointer first, gconstpointer second)
{
    const Event *a = first, *b = second;
    return (a->distance > b->distance) - (a->distance < b->distance);
}

static GArray *cast_beside(SvEdgeTracer *tracer, const SvEdgeSegment *line, bool convex)
{
    static const int heights[RAY_COUNT][2] = {{-1, -FAR_GAPS}, {-FAR_GAPS, -1}, {1, -1}, {-1, 1}};
    const double unit = convex ? tracer->gap : -tracer->gap;
    GArray *events = g_array_sized_new(false, false, sizeof(Event), 4 * RAY_COUNT);
    for (int ray = 0; ray < RAY_COUNT; ray++) {
        const SvVec3 aside = sv_vec3_from_heights(line->faces[0].normal, unit * heights[ray][0],
                                                  line->faces[1].normal, unit * heights[ray][1]);
        size_t count;
        const SvBoundary *found = sv_caster_boundaries(
            tracer->caster, &(SvRay){sv_vec3_add(line->from, aside), line->direction}, &count);
        for (size_t i = 0; i < count; i++) {
            const Event event = {found[i].distance, sv_plane_through(found[i].point, found[i].normal),
                                 found[i].leaf, ray};
            g_array_append_val(events, event);
        }
    }
    g_array_sort(events, compare_events);
    return events;
}

/* Where the line itself meets the event's face. */
static double meeting_of(const SvEdgeSegment *line, const Event *event)
{
    const double facing = sv_vec3_dot(event->plane.normal, line->direction);
    return fabs(facing) > 1e-6 ? -sv_plane_height(event->plane, line->from) / facing : event->distance;
}

/* Takes the first event of each ray, from `index` on by `step`, whose face passes through the corner. */
static Corner find_corner(const SvEdgeTracer *tracer, const SvEdgeSegment *line, const GArray *events,
                          int index, int step)
{
    const SvVec3 point = sv_edge_segment_point(line, meeting_of(line, &g_array_index(events, Event, index)));
    Corner corner = {0};
    bool seen[RAY_COUNT] = {0};
    for (; index >= 0 && index < (int)events->len; index += step) {
        const Event *event = &g_array_index(events, Event, index);
        if (!seen[event->ray] &&
            (corner.count == 0 || fabs(sv_plane_height(event->plane, point)) < FAR_GAPS * tracer->gap)) {
            corner.events[corner.count++] = *event;
            corner.blocked_sides += event->ray >= WEDGE_RAYS;
        }
        seen[event->ray] = true;
    }
    return corner;
}

/* All of the line (Stretch) that is an edge. */
static GArray *find_stretches(SvEdgeTracer *tracer, const SvEdgeSegment *line, bool convex)
{
    GArray *stretches = g_array_new(false, false, sizeof(Stretch));
    g_autoptr(GArray) events = cast_beside(tracer, line, convex);
    const unsigned wedge = (1U << WEDGE_RAYS) - 1, wanted = convex ? wedge : ((1U << RAY_COUNT) - 1) & ~wedge;
    unsigned inside = 0;
    for (int i = 0; i + 1 < (int)events->len; i++) {
        const Event *start = &g_array_index(events, Event, i);
        inside ^= 1U << start->ray;
        const double from = meeting_of(line, start), to = meeting_of(line, start + 1);
        if (inside != wanted || !(to - from > FAR_GAPS * tracer->gap))
            continue;
        Stretch stretch = {
            *line, {find_corner(tracer, line, events, i, -1), find_corner(tracer, line, events, i + 1, 1)}};
        stretch.segment.from = sv_edge_segment_point(line, from);
        stretch.segment.length = to - from;
        g_array_append_val(stretches, stretch);
    }
    return stretches;
}

/* The stretch that passes `point`, or starts there. */
static bool find_stretch(SvEdgeTracer *tracer, const SvPlane faces[2], bool convex, SvVec3 point,
                         Stretch *found)
{
    SvEdgeSegment line;
    if (!find_line(faces, convex, point, &line))
        return false;
    g_autoptr(GArray) stretches = find_stretches(tracer, &line, convex);
    for (guint i = 0; i < stretches->len; i++) {
        *found = g_array_index(stretches, Stretch, i);
        const double start = sv_vec3_dot(sv_vec3_sub(found->segment.from, line.from), line.direction);
        if (start < SV_NEAR_GAPS * tracer->gap && start + found->segment.length > FAR_GAPS * tracer->gap)
            return true;
    }
    return false;
}

bool sv_edge_find_segment(SvEdgeTracer *tracer, const SvPlane faces[2], bool convex, SvVec3 point,
                          SvEdgeSegment *segment)
{
    Stretch stretch;
    if (!find_stretch(tracer, faces, convex, point, &stretch))
        return false;
    *segment = stretch.segment;
    return true;
}

static SvVec3 end_of(const SvEdgeSegment *segment)
{
    return sv_edge_segment_point(segment, segment->length);
}

static Stretch reversed(const Stretch *stretch)
{
    const SvEdgeSegment *own = &stretch->segment;
    return (Stretch){
        {{own->faces[1], own->faces[0]}, end_of(own), sv_vec3_scale(own->direction, -1), own->length},
        {stretch->corners[1], stretch->corners[0]}};
}

/* Returns false when the set had it. Segments are known by their middles, on a grid that no model follows. */
static bool add_to_set(const SvEdgeTracer *tracer, GHashTable *set, const SvEdgeSegment *segment)
{
    const SvVec3 middle = sv_edge_segment_point(segment, segment->length / 2);
    SvDigest key = {0};
    for (int axis = 0; axis < 3; axis++)
        sv_digest_add(&key, (uint64_t)llround(middle.at[axis] / (G_PI * FAR_GAPS * tracer->gap) + 0.123));
    return g_hash_table_add(set, g_memdup2(&key, sizeof key));
}

static bool is_smooth(SvVec3 a, SvVec3 b)
{
    return sv_vec3_dot(a, b) > cos(SV_CREASE_DEGREES * G_PI / 180);
}

/* Either face may give way to the next facet. Both may at once only if their angle stays, as around a
 * countersink; where it does not, the edge is fading into a mitre. */
static bool find_smooth_sequel(SvEdgeTracer *tracer, const Stretch *stretch, bool convex, Stretch *next)
{
    const Corner *corner = &stretch->corners[1];
    const SvPlane *own = stretch->segment.faces;
    for (int first = -1; first < corner->count; first++)
        for (int second = first < 0 ? 0 : -1; second < corner->count; second++) {
            const SvPlane faces[2] = {first < 0 ? own[0] : corner->events[first].plane,
                                      second < 0 ? own[1] : corner->events[second].plane};
            const double change =
                sv_vec3_dot(faces[0].normal, faces[1].normal) - sv_vec3_dot(own[0].normal, own[1].normal);
            if (is_smooth(faces[0].normal, own[0].normal) && is_smooth(faces[1].normal, own[1].normal) &&
                (first < 0 || second < 0 || fabs(change) < 1e-3) &&
                find_stretch(tracer, faces, convex, end_of(&stretch->segment), next) &&
                is_smooth(next->segment.direction, stretch->segment.direction))
                return true;
        }
    return false;
}

/* Appends to `stretches` for as long as the last goes on smoothly. Returns whether it met one in `seen`. */
static bool extend(SvEdgeTracer *tracer, GArray *stretches, bool convex, GHashTable *seen)
{
    Stretch next;
    while (
        stretches->len < MOST_SEGMENTS &&
        find_smooth_sequel(tracer, &g_array_index(stretches, Stretch, stretches->len - 1), convex, &next)) {
        if (!add_to_set(tracer, seen, &next.segment))
            return true;
        g_array_append_val(stretches, next);
    }
    return false;
}

static void reverse_all(GArray *stretches)
{
    Stretch *items = (Stretch *)stretches->data;
    for (guint i = 0; i < (stretches->len + 1) / 2; i++) {
        const Stretch first = reversed(&items[i]), last = reversed(&items[stretches->len - 1 - i]);
        items[i] = last;
        items[stretches->len - 1 - i] = first;
    }
}

/* Adds to `seeds` the edge that goes on around `face` from the sharp corner at the stretch's end. */
static void turn_corner(SvEdgeTracer *tracer, const Stretch *stretch, bool convex, SvPlane face,
                        GArray *seeds)
{
    const Corner *corner = &stretch->corners[1];
    for (int i = 0; i < 2 * corner->count; i++) {
        SvPlane faces[2] = {stretch->segment.faces[0], stretch->segment.faces[1]};
        faces[i % 2] = corner->events[i / 2].plane;
        Stretch next;
        if (sv_vec3_distance(faces[1 - i % 2].normal, face.normal) < 1e-4 &&
            find_stretch(tracer, faces, convex, end_of(&stretch->segment), &next)) {
            g_array_append_val(seeds, next);
            return;
        }
    }
}

static void free_run(gpointer run)
{
    g_array_unref(((SvEdgeRun *)run)->segments);
    g_free(run);
}

static SvEdgeRun *new_run(const GArray *stretches, bool convex, bool closed)
{
    const Corner *corners[2] = {&g_array_index(stretches, Stretch, 0).corners[0],
                                &g_array_index(stretches, Stretch, stretches->len - 1).corners[1]};
    SvEdgeRun *run = g_new(SvEdgeRun, 1);
    *run = (SvEdgeRun){.segments = g_array_sized_new(false, false, sizeof(SvEdgeSegment), stretches->len),
                       .convex = convex,
                       .closed = closed};
    for (int end = 0; end < 2; end++)
        run->stops[end] = (SvEdgeStop){corners[end]->events[0].plane, corners[end]->blocked_sides > 0,
                                       corners[end]->blocked_sides == 2};
    for (guint i = 0; i < stretches->len; i++)
        g_array_append_val(run->segments, g_array_index(stretches, Stretch, i).segment);
    return run;
}

/* Returns false when the tracer has given these stretches before. */
static bool record(SvEdgeTracer *tracer, const GArray *stretches)
{
    guint fresh = 0;
    for (guint i = 0; i < stretches->len; i++) {
        const Stretch *stretch = &g_array_index(stretches, Stretch, i);
        fresh += add_to_set(tracer, tracer->traced, &stretch->segment);
        for (int end = 0; end < 2; end++)
            g_hash_table_add(
                tracer->sources,
                GUINT_TO_POINTER(tracer->scene->leaves[stretch->corners[end].events[0].leaf].source));
    }
    return 2 * fresh > stretches->len;
}

/* Adds the runs through the seeds (Stretch). Given a face to go `around`, it adds to the seeds as it goes. */
static void add_runs(SvEdgeTracer *tracer, GArray *seeds, bool convex, const SvPlane *around, GPtrArray *runs)
{
    g_autoptr(GHashTable) seen = new_segment_set();
    for (guint i = 0; i < MIN(seeds->len, MOST_SEGMENTS); i++) {
        if (!add_to_set(tracer, seen, &g_array_index(seeds, Stretch, i).segment))
            continue;
        g_autoptr(GArray) stretches = g_array_new(false, false, sizeof(Stretch));
        g_array_append_val(stretches, g_array_index(seeds, Stretch, i));
        bool closed = false;
        for (int end = 0; end < 2 && !closed; end++) {
            const bool met = extend(tracer, stretches, convex, seen);
            const Stretch *start = (const Stretch *)stretches->data, *last = &start[stretches->len - 1];
            closed = met && sv_vec3_distance(end_of(&last->segment), start->segment.from) <
                                SV_NEAR_GAPS * tracer->gap;
            if (around && !closed)
                turn_corner(tracer, last, convex, *around, seeds);
            reverse_all(stretches);
        }
        if (record(tracer, stretches))
            g_ptr_array_add(runs, new_run(stretches, convex, closed));
    }
}

/* Other leaves may have faces in the same two planes, and so edges further along the same line. */
static bool is_beside(const SvEdgeSegment *segment, const SvFace *face, double gap)
{
    double least = INFINITY, most = -INFINITY;
    for (guint i = 0; i < face->outline->len; i++) {
        const SvVec3 corner = sv_vec3_sub(g_array_index(face->outline, SvVec3, i), segment->from);
        least = fmin(least, sv_vec3_dot(corner, segment->direction));
        most = fmax(most, sv_vec3_dot(corner, segment->direction));
    }
    return face->outline->len == 0 || (most > gap && least < segment->length - gap);
}

/* Returns whether the faces share an edge. */
static bool trace_between(SvEdgeTracer *tracer, const SvFace *first, const SvFace *second, bool loop,
                          GPtrArray *runs)
{
    const SvPlane faces[2] = {first->plane, second->plane};
    bool found = false;
    for (int convex = 0; convex < 2; convex++) {
        SvEdgeSegment line;
        if (!find_line(faces, convex, sv_bounds_centre(tracer->scene->bounds), &line))
            return false;
        g_autoptr(GArray) seeds = find_stretches(tracer, &line, convex);
        for (guint i = seeds->len; i-- > 0;) {
            const SvEdgeSegment *segment = &g_array_index(seeds, Stretch, i).segment;
            if (!is_beside(segment, first, tracer->gap) || !is_beside(segment, second, tracer->gap))
                g_array_remove_index(seeds, i);
        }
        found |= seeds->len > 0;
        add_runs(tracer, seeds, convex, loop ? &first->plane : NULL, runs);
    }
    return found;
}

static GPtrArray *find_faces(const SvScene *scene, const SvNode *root, double time, const SvFaceName *name)
{
    g_autoptr(GPtrArray) path = sv_tree_path(root, name->node);
    return sv_faces_find(scene, (const SvNode *const *)path->pdata, path->len, time, name, MOST_FACETS);
}

/* The very facet that a rim was named by may be gone, so its neighbours are tried as well. */
GPtrArray *sv_edge_trace(SvEdgeTracer *tracer, const SvNode *root, double time, const SvEdgeName *name)
{
    g_autoptr(GPtrArray) firsts = find_faces(tracer->scene, root, time, &name->faces[0]);
    g_autoptr(GPtrArray) seconds = find_faces(tracer->scene, root, time, &name->faces[1]);
    g_autoptr(GPtrArray) runs = g_ptr_array_new_with_free_func(free_run);
    for (guint i = 0; i < firsts->len; i++)
        for (guint j = 0; j < seconds->len; j++)
            if (trace_between(tracer, firsts->pdata[i], seconds->pdata[j], name->loop, runs))
                return g_steal_pointer(&runs);
    return NULL;
}
