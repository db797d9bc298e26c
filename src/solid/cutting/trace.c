#include "solid/cutting/trace.h"

#include "base/large-array.h"
#include "solid/cutting/settle.h"

#include <string.h>

enum {
    BATCH_FACES = 1024,
};

typedef struct {
    uint32_t sheet;
    SvPolygonEdge edge;
} SheetEdge;

/* What a batch of faces gives. */
typedef struct {
    SV_ARRAY(SheetEdge) edges;
    SvIndices whole;
} Yield;

typedef struct {
    const SvSoup *soup;
    const SvSite *sites;
    const SvMarks *marks;
    SvSolidJob *job;
    SvPolyhedron *polyhedron;
    Yield *yields;

    uint32_t *order;     /* of each face's marks */
    atomic_bool *is_cut; /* for each sheet */

    /* For each half-edge: its face's state at its start, the change along it, and the change from there to
     * the next one's start, which is made by the seams that end in the corner. */
    SvState *states, *changes;
    _Atomic SvState *turns;
} Tracer;

static const SvLineMark *mark_at(const Tracer *self, uint32_t place)
{
    return &self->marks->marks.items[self->order[place]];
}

static uint32_t vertex_of(const Tracer *self, const SvLineMark *mark)
{
    return (uint32_t)self->soup->mesh->vertex_count + mark->point;
}

static void fail_at(const Tracer *self, uint32_t vertex)
{
    sv_solid_job_fail(self->job, SV_FLAW_OPEN, self->polyhedron->mesh->vertices[vertex]);
}

/* By line, and then along it. */
static bool precedes(const Tracer *self, SvExact *exact, uint32_t first, uint32_t second)
{
    const SvLineMark *a = &self->marks->marks.items[first], *b = &self->marks->marks.items[second];
    if (a->other != b->other)
        return a->other < b->other;
    if (a->crosser == SV_NO_INDEX || b->crosser == SV_NO_INDEX)
        return a->crosser == SV_NO_INDEX ? a->rising : !b->rising;
    const SvWall wall = sv_wall_of_face(self->sites, self->soup->mesh->triangles[b->crosser]);
    return sv_point_is_above(exact, &wall, &self->marks->points.items[a->point]) != b->rising;
}

/* A merge sort, which needs no more of the order than precedes() gives. */
static void sort_marks(const Tracer *self, SvExact *exact, uint32_t *order, size_t count, uint32_t *spare)
{
    if (count < 2)
        return;
    const size_t half = count / 2;
    sort_marks(self, exact, order, half, spare);
    sort_marks(self, exact, order + half, count - half, spare);
    memcpy(spare, order, half * sizeof *order);
    for (size_t low = 0, high = half; low < half;) {
        uint32_t *place = &order[low + high - half];
        *place =
            high < count && precedes(self, exact, order[high], spare[low]) ? order[high++] : spare[low++];
    }
}

static SvSolidSource source_of(const Tracer *self, uint32_t face, SvMaterial material)
{
    const SvSolidSource own = self->soup->faces[face].source;
    return (SvSolidSource){own.leaf, own.material != SV_NO_INDEX ? own.material : (uint32_t)material - 1};
}

/* A face between two materials is no part of the whole solid's surface, but is part of an operand's. */
static bool is_surface(const Tracer *self, SvState state)
{
    return state != 0 && (self->job->goal == SV_GOAL_OPERAND || sv_state_material(state, false) == 0 ||
                          sv_state_material(state, true) == 0);
}

/* The face has this state on the left of the way from one vertex to the other.
 *
 * A flush face between two materials counts as a face of each. They cover nothing together, but where shaking
 * has left a film of one material on another, they cancel the film and let the other show. */
static void add_edge(const Tracer *self, Yield *yield, uint32_t face, uint32_t from, uint32_t to,
                     SvState state)
{
    const SvFacet *facet = sv_soup_facet(self->soup, face);
    if (state == 0 || !(is_surface(self, state) || facet->is_flush))
        return;
    atomic_store_explicit(&self->is_cut[facet->sheet], true, memory_order_relaxed);
    for (int above = 0; above < 2; above++) {
        const SvMaterial material = sv_state_material(state, above);
        if (material != 0)
            SV_ARRAY_ADD(&yield->edges, (SheetEdge){facet->sheet,
                                                    {above ? to : from, above ? from : to,
                                                     source_of(self, face, material)}});
    }
}

static void add_seam_edge(const Tracer *self, Yield *yield, const SvLineMark *line, uint32_t from,
                          uint32_t to, SvFlanks flanks)
{
    for (int i = 0; i < 2; i++) {
        add_edge(self, yield, i == 0 ? line->face : line->other, from, to, flanks.left[i]);
        add_edge(self, yield, i == 0 ? line->face : line->other, to, from, flanks.right[i]);
    }
}

/* An edge that has no mark at one end runs on to the corner that its faces share. */
static void trace_to_corner(const Tracer *self, Yield *yield, const SvLineMark *mark, bool from_corner)
{
    const SvFlanks flanks = sv_flanks(from_corner ? mark->before : mark->after);
    if (!sv_flanks_differ(flanks, (SvFlanks){0}))
        return;
    const SvMesh *mesh = self->soup->mesh;
    for (uint32_t pair = 0; pair < 9; pair++) {
        const uint32_t edges[2] = {3 * mark->face + pair / 3, 3 * mark->other + pair % 3};
        const uint32_t corner = sv_half_edge_to(mesh, edges[0]);
        if (corner != sv_half_edge_to(mesh, edges[1]))
            continue;
        for (int i = 0; i < 2; i++)
            self->turns[edges[i]] +=
                from_corner ? flanks.right[i] - flanks.left[i] : flanks.left[i] - flanks.right[i];
        add_seam_edge(self, yield, mark, from_corner ? corner : vertex_of(self, mark),
                      from_corner ? vertex_of(self, mark) : corner, flanks);
        return;
    }
    fail_at(self, vertex_of(self, mark));
}

static void trace_line(const Tracer *self, Yield *yield, uint32_t first, uint32_t end)
{
    const SvLineMark *start = mark_at(self, first), *finish = mark_at(self, end - 1);
    const bool is_seam = start->other < SV_OWN_EDGE(0);
    for (uint32_t i = first; i + 1 < end; i++) {
        const SvLineMark *mark = mark_at(self, i), *next = mark_at(self, i + 1);
        const SvFlanks flanks = sv_flanks(mark->after);
        if (sv_flanks_differ(flanks, sv_flanks(next->before)))
            fail_at(self, vertex_of(self, mark));
        if (is_seam)
            add_seam_edge(self, yield, mark, vertex_of(self, mark), vertex_of(self, next), flanks);
    }
    if (!is_seam) {
        self->changes[3 * start->face + (start->other - SV_OWN_EDGE(0))] =
            sv_edge_state(finish->after) - sv_edge_state(start->before);
        atomic_store_explicit(&self->is_cut[sv_soup_facet(self->soup, start->face)->sheet], true,
                              memory_order_relaxed);
        return;
    }

    trace_to_corner(self, yield, start, true);

    trace_to_corner(self, yield, finish, false);
}

static void trace_lines(SvBatch batch, gpointer data)
{
    const Tracer *self = data;
    g_autoptr(SvExact) exact = sv_exact_new(self->sites, self->soup->mesh->triangles);
    g_autofree uint32_t *spare =
        g_new(uint32_t, self->marks->starts[batch.end] - self->marks->starts[batch.first] + 1);
    for (size_t face = batch.first; face < batch.end; face++) {
        const SvFacet *facet = sv_soup_facet(self->soup, (uint32_t)face);
        if (facet->is_flush || facet->is_ragged)
            atomic_store_explicit(&self->is_cut[facet->sheet], true, memory_order_relaxed);
        const uint32_t last = self->marks->starts[face + 1];
        for (uint32_t i = self->marks->starts[face]; i < last; i++)
            self->order[i] = i;
        sort_marks(self, exact, &self->order[self->marks->starts[face]], last - self->marks->starts[face],
                   spare);
        for (uint32_t first = self->marks->starts[face], end = first; first < last; first = end) {
            while (end < last && mark_at(self, end)->other == mark_at(self, first)->other)
                end++;
            trace_line(self, &self->yields[batch.number], first, end);
        }
    }
}

/* Sets the states of a face from that of one half-edge, which they must come round to again. */
static void go_round(const Tracer *self, uint32_t half_edge, SvState state)
{
    for (uint32_t k = 0, edge = half_edge; k < 3; k++, edge = sv_half_edge_next(edge)) {
        self->states[edge] = state;
        state += self->changes[edge] + self->turns[edge];
    }
    if (state != self->states[half_edge])
        fail_at(self, sv_half_edge_from(self->soup->mesh, half_edge));
}

static void spread_states(const Tracer *self)
{
    const SvSoup *soup = self->soup;
    const size_t count = soup->mesh->triangle_count;
    g_autofree bool *is_reached = g_new0(bool, count);
    g_autofree uint32_t *queue = g_new(uint32_t, count);
    SV_ARRAY_EACH (seed, &self->marks->seeds)
        self->states[3 * seed->component] = seed->state;
    for (uint32_t component = 0; component < count; component++) {
        if (is_reached[component])
            continue;
        is_reached[component] = true;
        go_round(self, 3 * component, self->states[3 * component]);
        size_t pending = 0;
        for (queue[pending++] = component; pending > 0;) {
            const uint32_t face = queue[--pending];
            for (uint32_t edge = 3 * face; edge < 3 * face + 3; edge++) {
                const uint32_t twin = sv_soup_twin(soup, edge);
                if (twin == SV_NO_INDEX || is_reached[twin / 3])
                    continue;
                is_reached[twin / 3] = true;
                go_round(self, twin, self->states[edge] + self->changes[edge]);
                queue[pending++] = twin / 3;
            }
        }
    }
}

/* An edge within a sheet is left out, when its twin would cancel it. */
static void trace_sides(const Tracer *self, Yield *yield, uint32_t face)
{
    const SvSoup *soup = self->soup;
    uint32_t place = self->marks->starts[face];
    const uint32_t end = self->marks->starts[face + 1];
    for (uint32_t k = 0; k < 3; k++) {
        const uint32_t edge = 3 * face + k, twin = sv_soup_twin(soup, edge);
        if (twin != SV_NO_INDEX && sv_soup_facet(soup, twin / 3)->sheet == sv_soup_facet(soup, face)->sheet &&
            soup->faces[twin / 3].source.material == soup->faces[face].source.material)
            continue;
        while (place < end && mark_at(self, place)->other < SV_OWN_EDGE(k))
            place++;
        uint32_t from = sv_half_edge_from(soup->mesh, edge);
        SvState state = self->states[edge];
        for (; place < end && mark_at(self, place)->other == SV_OWN_EDGE(k); place++) {
            const SvLineMark *mark = mark_at(self, place);
            if (sv_edge_state(mark->before) != state)
                fail_at(self, vertex_of(self, mark));
            add_edge(self, yield, face, from, vertex_of(self, mark), state);
            from = vertex_of(self, mark);
            state = sv_edge_state(mark->after);
        }
        add_edge(self, yield, face, from, sv_half_edge_to(soup->mesh, edge), state);
    }
}

static void trace_faces(SvBatch batch, gpointer data)
{
    const Tracer *self = data;
    Yield *yield = &self->yields[batch.number];
    for (uint32_t face = (uint32_t)batch.first; face < batch.end; face++)
        if (self->is_cut[sv_soup_facet(self->soup, face)->sheet])
            trace_sides(self, yield, face);
        else if (is_surface(self, self->states[3 * face]))
            SV_ARRAY_ADD(&yield->whole, face);
}

static void collect_triangles(const Tracer *self, size_t yield_count)
{
    SvPolyhedron *polyhedron = self->polyhedron;
    for (const Yield *yield = self->yields; yield != self->yields + yield_count; yield++)
        SV_ARRAY_EACH (face, &yield->whole)
            for (int above = 0; above < 2; above++) {
                const SvMaterial material = sv_state_material(self->states[3 * *face], above);
                const uint32_t *corner = self->soup->mesh->triangles[*face].corner;
                if (material == 0)
                    continue;
                sv_mesh_add_triangle(polyhedron->mesh, corner[0], corner[1 + above], corner[2 - above]);
                SV_ARRAY_ADD(&polyhedron->sources, source_of(self, *face, material));
            }
}

static void collect_polygons(const Tracer *self, size_t yield_count)
{
    SvPolyhedron *polyhedron = self->polyhedron;
    const size_t count = self->soup->mesh->triangle_count;
    g_autofree uint32_t *numbers =
        g_new0(uint32_t, count); /* for each sheet: first its edges, then its polygon */
    for (const Yield *yield = self->yields; yield != self->yields + yield_count; yield++)
        SV_ARRAY_EACH (edge, &yield->edges)
            numbers[edge->sheet]++;
    for (uint32_t sheet = 0; sheet < count; sheet++) {
        if (numbers[sheet] == 0)
            continue;
        SvPolygon polygon = sv_polygon_new(self->soup->facets[sheet].plane.normal);
        SV_ARRAY_RESERVE(&polygon.edges, numbers[sheet]);
        numbers[sheet] = (uint32_t)polyhedron->polygons.count;
        SV_ARRAY_ADD(&polyhedron->polygons, polygon);
    }
    for (const Yield *yield = self->yields; yield != self->yields + yield_count; yield++)
        SV_ARRAY_EACH (edge, &yield->edges)
            SV_ARRAY_ADD(&polyhedron->polygons.items[numbers[edge->sheet]].edges, edge->edge);
}

bool sv_soup_trace(const SvSoup *soup, const SvSite *sites, const SvMarks *marks, SvSolidJob *job,
                   SvPolyhedron *polyhedron)
{
    const size_t count = soup->mesh->triangle_count, yield_count = sv_batch_count(count, BATCH_FACES);
    polyhedron->mesh = sv_soup_settle(soup, sites, marks, job);
    Tracer self = {soup,
                   sites,
                   marks,
                   job,
                   polyhedron,
                   g_new0(Yield, yield_count),
                   .order = g_new(uint32_t, marks->marks.count + 1),
                   .is_cut = g_new0(atomic_bool, count),
                   .states = SV_NEW0_LARGE(SvState, 3 * count),
                   .changes = g_new0(SvState, 3 * count),
                   .turns = g_new0(_Atomic SvState, 3 * count)};

    if (sv_solid_job_run(job, count, BATCH_FACES, trace_lines, &self))
        spread_states(&self);
    if (sv_solid_job_run(job, count, BATCH_FACES, trace_faces, &self)) {
        collect_triangles(&self, yield_count);
        collect_polygons(&self, yield_count);
    }

    for (size_t i = 0; i < yield_count; i++) {
        g_free(self.yields[i].edges.items);
        g_free(self.yields[i].whole.items);
    }
    g_free(self.yields);

    g_free(self.order);
    g_free(self.is_cut);
    g_free(self.states);
    g_free(self.changes);
    g_free((gpointer)self.turns);
    return sv_solid_job_is_sound(job);
}
