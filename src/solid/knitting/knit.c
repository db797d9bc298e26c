#include "solid/knitting/knit.h"

#include "base/sort.h"
#include "geometry/disjoint-sets.h"
#include "solid/knitting/contacts.h"
#include "solid/knitting/dissolve.h"

enum {
    MOST_ROUNDS = 24,
    BATCH_POLYGONS = 128,
};

typedef struct {
    SvPolyhedron *polyhedron;
    SvSolidJob *job;
    SvPolygonContacts *found; /* for each batch */

    /* The changes of one round. */
    uint32_t *welded;         /* what each vertex becomes */
    SV_ARRAY(SvSplit) splits; /* sorted */
    uint32_t *first_splits;   /* for each vertex, 1 more than the first split whose edge starts there, or 0 */
} Knitter;

static void begin_round(Knitter *self, size_t vertex_count)
{
    g_free(self->welded);
    g_free(self->first_splits);
    self->welded = sv_sets_new(vertex_count);
    self->first_splits = g_new0(uint32_t, vertex_count);
    self->splits.count = 0;
}

/* Distances are between the vertices that stay, so a row of close vertices does not collapse as one. */
static void weld(const Knitter *self, uint32_t one, uint32_t other, double limit)
{
    const SvVec3 *vertices = self->polyhedron->mesh->vertices;
    const SvVec3 way =
        sv_vec3_sub(vertices[sv_sets_find(self->welded, one)], vertices[sv_sets_find(self->welded, other)]);
    if (sv_vec3_dot(way, way) <= limit * limit)
        sv_sets_unite(self->welded, one, other);
}

static int compare_splits(gconstpointer first, gconstpointer second)
{
    const SvSplit *a = first, *b = second;
    if (a->edge != b->edge)
        return a->edge < b->edge ? -1 : 1;
    if (a->share != b->share)
        return a->share < b->share ? -1 : 1;
    return (a->vertex > b->vertex) - (a->vertex < b->vertex);
}

/* Returns how many splits an edge has, and sets the first. */
static size_t find_splits(const Knitter *self, uint32_t from, uint32_t to, const SvSplit **first)
{
    const uint64_t edge = sv_edge_key(from, to);
    size_t place = self->first_splits[MIN(from, to)], count = 0;
    if (place-- == 0)
        return 0;
    while (place < self->splits.count && self->splits.items[place].edge < edge)
        place++;
    while (place + count < self->splits.count && self->splits.items[place + count].edge == edge)
        count++;
    *first = &self->splits.items[place];
    return count;
}

static void change_polygon(const Knitter *self, SvPolygon *polygon)
{
    const size_t count = polygon->edges.count;
    for (size_t i = 0; i < count; i++) {
        const SvPolygonEdge edge = polygon->edges.items[i];
        const SvSplit *splits = NULL;
        const size_t split_count = find_splits(self, edge.from, edge.to, &splits);
        uint32_t from = self->welded[edge.from];
        for (size_t k = 0; k < split_count; k++) {
            const uint32_t to = self->welded[splits[edge.from < edge.to ? k : split_count - 1 - k].vertex];
            SV_ARRAY_ADD(&polygon->edges, (SvPolygonEdge){from, to, edge.source});
            from = to;
        }
        polygon->edges.items[i] = (SvPolygonEdge){from, self->welded[edge.to], edge.source};
        polygon->has_changed |= split_count > 0 || from != edge.from || self->welded[edge.to] != edge.to;
    }
    if (polygon->has_changed)
        sv_polygon_cancel(polygon);
}

static void change_polygons(SvBatch batch, gpointer data)
{
    const Knitter *self = data;
    for (size_t i = batch.first; i < batch.end; i++)
        change_polygon(self, &self->polyhedron->polygons.items[i]);
}

/* A whole triangle that is about to change becomes a polygon. */
static void open_triangles(const Knitter *self)
{
    SvPolyhedron *polyhedron = self->polyhedron;
    SvMesh *mesh = polyhedron->mesh;
    size_t kept = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        const SvSolidSource source = polyhedron->sources.items[i];
        const SvSplit *splits;
        bool changes = false;
        for (int k = 0; k < 3; k++)
            changes |= self->welded[corner[k]] != corner[k] ||
                       find_splits(self, corner[k], corner[(k + 1) % 3], &splits) > 0;
        if (!changes) {
            polyhedron->sources.items[kept] = source;
            mesh->triangles[kept++] = mesh->triangles[i];
            continue;
        }
        SvPolygon polygon = sv_polygon_new(sv_vec3_unit(sv_mesh_triangle_normal(mesh, i)));
        for (int k = 0; k < 3; k++)
            SV_ARRAY_ADD(&polygon.edges, (SvPolygonEdge){corner[k], corner[(k + 1) % 3], source});
        SV_ARRAY_ADD(&polyhedron->polygons, polygon);
    }
    mesh->triangle_count = polyhedron->sources.count = kept;
}

static void end_round(Knitter *self)
{

    sv_sort(self->splits.items, self->splits.count, sizeof(SvSplit), compare_splits);
    for (size_t i = self->splits.count; i-- > 0;)
        self->first_splits[self->splits.items[i].edge >> 32] = (uint32_t)i + 1;

    /* Where edges lie on each other, one crossing is found several times, and must still be one vertex. */
    for (size_t i = 1; i < self->splits.count; i++)
        if (self->splits.items[i - 1].edge == self->splits.items[i].edge)
            weld(self, self->splits.items[i - 1].vertex, self->splits.items[i].vertex, self->job->resolution);
    for (uint32_t vertex = 0; vertex < self->polyhedron->mesh->vertex_count; vertex++)
        self->welded[vertex] = self->welded[self->welded[vertex]];
    open_triangles(self);
    if (sv_solid_job_run(self->job, self->polyhedron->polygons.count, BATCH_POLYGONS, change_polygons, self))
        sv_polyhedron_dissolve(self->polyhedron, self->job);
}

static void search_polygons(SvBatch batch, gpointer data)
{
    const Knitter *self = data;
    for (size_t i = batch.first; i < batch.end; i++) {
        SvPolygon *polygon = &self->polyhedron->polygons.items[i];
        polygon->has_changed = polygon->has_changed &&
                               sv_polygon_find_contacts(polygon, self->polyhedron->mesh->vertices,
                                                        self->job->resolution, &self->found[batch.number]);
    }
}

static void plan_changes(Knitter *self, const SvPolygonContacts *contacts)
{
    SvMesh *mesh = self->polyhedron->mesh;

    /* Welds are found in projection. Their ends may be as far apart as a flush face is from its plane. */
    SV_ARRAY_EACH (pair, &contacts->welds)
        weld(self, pair->one, pair->other,
             sv_vec3_distance(mesh->vertices[pair->one], mesh->vertices[pair->other]) +
                 self->job->resolution);
    SV_ARRAY_EACH (split, &contacts->splits)
        SV_ARRAY_ADD(&self->splits, *split);
    SV_ARRAY_EACH (crossing, &contacts->crossings) {
        const uint32_t vertex = sv_mesh_add_vertex(mesh, crossing->point);
        for (int i = 0; i < 2; i++)
            SV_ARRAY_ADD(&self->splits, sv_split_at(mesh->vertices, crossing->edges[i], vertex));
    }
}

/* Returns whether there was anything to do. */
static bool run_round(Knitter *self)
{
    const size_t count = self->polyhedron->polygons.count,
                 batch_count = sv_batch_count(count, BATCH_POLYGONS);
    g_autofree SvPolygonContacts *found = self->found = g_new0(SvPolygonContacts, batch_count);
    const bool is_sound = sv_solid_job_run(self->job, count, BATCH_POLYGONS, search_polygons, self);
    size_t crossings = 0, others = 0;
    for (size_t i = 0; i < batch_count; i++) {
        crossings += found[i].crossings.count;
        others += found[i].welds.count + found[i].splits.count;
    }
    const bool has_work = is_sound && crossings + others > 0;
    if (has_work)
        begin_round(self, self->polyhedron->mesh->vertex_count + crossings);
    for (size_t i = 0; i < batch_count; i++) {
        if (has_work)
            plan_changes(self, &found[i]);
        g_free(found[i].welds.items);
        g_free(found[i].splits.items);
        g_free(found[i].crossings.items);
    }
    if (has_work)
        end_round(self);
    return has_work;
}

bool sv_polyhedron_knit(SvPolyhedron *polyhedron, SvSolidJob *job)
{
    if (polyhedron->polygons.count == 0)
        return true;
    Knitter self = {.polyhedron = polyhedron, .job = job};

    /* Most of what there is to weld are the ends of short edges, which need no search. */
    begin_round(&self, polyhedron->mesh->vertex_count);
    SV_ARRAY_EACH (polygon, &polyhedron->polygons)
        SV_ARRAY_EACH (edge, &polygon->edges)
            weld(&self, edge->from, edge->to, job->resolution);
    end_round(&self);

    /* A polygon that is still not at rest after these may yet be fit to fill. */
    for (int round = 0; round < MOST_ROUNDS && run_round(&self);)
        round++;
    g_free(self.welded);
    g_free(self.splits.items);
    g_free(self.first_splits);
    return sv_solid_job_is_sound(job);
}
