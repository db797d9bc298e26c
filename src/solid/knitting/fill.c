/* A polygon's edges are the constraints of a triangulation. Going inward from outside, each edge that is
 * passed changes the cover of its material by one, and a triangle is kept when the covers do not sum to zero.
 */
#include "solid/knitting/fill.h"

#include "solid/knitting/delaunay.h"

#include <string.h>

/* Coordinates are made whole numbers by this much for each resolution. */
#define GRID_STEPS 256

enum {
    BATCH_POLYGONS = 64
};

typedef struct {
    SvTriangle triangle;
    SvSolidSource source;
} Filled;

typedef SV_ARRAY(Filled) Filling;

typedef struct {
    SvSolidSource source;
    int32_t count; /* negative for a face that is seen from behind */
} Cover;

/* A triangle's stretch of the covers. */
typedef struct {
    uint32_t first, count;
} Covering;

/* Scratch space for one thread. */
typedef struct {
    SvDelaunay delaunay;
    uint32_t *numbers; /* for each of the polyhedron's vertices, its point, if that is not stale */
    SvIndices vertices, pending;
    SV_ARRAY(SvVec2) points;
    SV_ARRAY(Cover) covers;
    SV_ARRAY(Covering) coverings;
} Filler;

typedef struct {
    const SvPolyhedron *polyhedron;
    SvSolidJob *job;
    double scale;
    Filler *fillers;
    Filling *fillings; /* for each batch */
} Fill;

static void gather_points(const Fill *fill, Filler *self, const SvPolygon *polygon)
{
    const SvMesh *mesh = fill->polyhedron->mesh;
    if (!self->numbers)
        self->numbers = g_new0(uint32_t, mesh->vertex_count);
    self->vertices.count = self->points.count = 0;
    const SvVec3 origin = mesh->vertices[polygon->edges.items->from];
    SV_ARRAY_EACH (edge, &polygon->edges) {
        const uint32_t number = self->numbers[edge->from];
        if (number < self->vertices.count && self->vertices.items[number] == edge->from)
            continue;
        self->numbers[edge->from] = (uint32_t)self->vertices.count;
        const SvVec2 point = sv_polygon_project(polygon, sv_vec3_sub(mesh->vertices[edge->from], origin));
        SV_ARRAY_ADD(&self->vertices, edge->from);
        SV_ARRAY_ADD(&self->points, (SvVec2){rint(point.x * fill->scale), rint(point.y * fill->scale)});
    }
}

static bool triangulate(const Fill *fill, Filler *self, const SvPolygon *polygon)
{
    gather_points(fill, self, polygon);
    if (!sv_delaunay_triangulate(&self->delaunay, self->points.items, (uint32_t)self->points.count))
        return false;
    const SvPolygonEdge *edges = polygon->edges.items;
    for (uint32_t i = 0; i < polygon->edges.count; i++)
        if ((i == 0 ||
             sv_edge_key(edges[i].from, edges[i].to) != sv_edge_key(edges[i - 1].from, edges[i - 1].to)) &&
            !sv_delaunay_constrain(&self->delaunay, self->numbers[edges[i].from], self->numbers[edges[i].to],
                                   i))
            return false;
    return true;
}

/* Passes the edges that start at number `label`, from the left of the way that starts at `from` to its right.
 */
static Covering pass_edges(Filler *self, const SvPolygon *polygon, Covering before, uint32_t label,
                           uint32_t from)
{
    Covering after = {(uint32_t)self->covers.count, 0};
    for (uint32_t i = 0; i < before.count; i++) {
        const Cover cover = self->covers.items[before.first + i];
        if (cover.count != 0)
            SV_ARRAY_ADD(&self->covers, cover);
    }
    const SvPolygonEdge *first = &polygon->edges.items[label],
                        *end = polygon->edges.items + polygon->edges.count;
    for (const SvPolygonEdge *edge = first;
         edge != end && sv_edge_key(edge->from, edge->to) == sv_edge_key(first->from, first->to); edge++) {
        size_t place = after.first;
        while (place < self->covers.count &&
               self->covers.items[place].source.material != edge->source.material)
            place++;
        if (place == self->covers.count)
            SV_ARRAY_ADD(&self->covers, (Cover){edge->source, 0});
        self->covers.items[place].count += edge->from == from ? -1 : 1;
    }
    after.count = (uint32_t)self->covers.count - after.first;
    return after;
}

static void add_cover(const Filler *self, uint32_t triangle, Cover cover, Filling *filling)
{
    const uint32_t *corner = self->delaunay.mesh->triangles[triangle].corner,
                   *vertices = self->vertices.items;
    const bool backward = cover.count < 0;
    for (int32_t copy = 0; copy < abs(cover.count); copy++)
        SV_ARRAY_ADD(filling, (Filled){{{vertices[corner[0]], vertices[corner[backward ? 2 : 1]],
                                         vertices[corner[backward ? 1 : 2]]}},
                                       cover.source});
}

static void keep_triangle(const Fill *fill, const Filler *self, uint32_t triangle, Filling *filling)
{
    const Covering covering = self->coverings.items[triangle];
    int32_t total = 0;
    for (uint32_t i = covering.first; i < covering.first + covering.count; i++)
        if (fill->job->goal == SV_GOAL_OPERAND)
            add_cover(self, triangle, self->covers.items[i], filling);
        else
            total += self->covers.items[i].count;
    if (total == 0)
        return;
    const Cover *shown = &self->covers.items[covering.first];
    while (shown->count * total <= 0)
        shown++;
    add_cover(self, triangle, (Cover){shown->source, total}, filling);
}

static void spread_covers(const Fill *fill, Filler *self, const SvPolygon *polygon, Filling *filling)
{
    const SvDelaunay *delaunay = &self->delaunay;
    SV_ARRAY_RESERVE(&self->coverings, delaunay->mesh->triangle_count);
    Covering *coverings = self->coverings.items;
    memset(coverings, 0xff, delaunay->mesh->triangle_count * sizeof *coverings);
    self->covers.count = 0;

    const uint32_t outside = delaunay->spokes.items[self->points.count] / 3;
    coverings[outside] = (Covering){0, 0};
    SV_ARRAY_ADD(&self->pending, outside);
    while (self->pending.count > 0) {
        const uint32_t triangle = self->pending.items[--self->pending.count];
        keep_triangle(fill, self, triangle, filling);
        for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
            const uint32_t twin = delaunay->twins.items[edge], label = delaunay->labels.items[edge];
            if (twin == SV_NO_EDGE || coverings[twin / 3].first != UINT32_MAX)
                continue;
            coverings[twin / 3] =
                label == SV_NO_EDGE
                    ? coverings[triangle]
                    : pass_edges(self, polygon, coverings[triangle], label,
                                 self->vertices.items[sv_half_edge_from(delaunay->mesh, edge)]);
            SV_ARRAY_ADD(&self->pending, twin / 3);
        }
    }
}

static uint32_t vertex_after(const SvPolygon *polygon, uint32_t vertex)
{
    const SvPolygonEdge *edge = polygon->edges.items;
    while (edge->from != vertex)
        edge++;
    return edge->to;
}

/* Most polygons are triangles or quadrilaterals. Returns false for any other. */
static bool fill_simply(const Fill *fill, const SvPolygon *polygon, Filling *filling)
{
    const SvPolygonEdge *first = polygon->edges.items;
    const size_t count = polygon->edges.count;
    if (count > 4)
        return false;
    SV_ARRAY_EACH (edge, &polygon->edges)
        if (edge->source.material != first->source.material)
            return false;
    uint32_t corners[4] = {first->from, first->to, vertex_after(polygon, first->to)};
    corners[3] = vertex_after(polygon, corners[2]);
    if (count == 3) {
        SV_ARRAY_ADD(filling, (Filled){{{corners[0], corners[1], corners[2]}}, first->source});
        return true;
    }

    /* The diagonal whose smaller triangle is the larger. */
    const SvVec3 *at = fill->polyhedron->mesh->vertices;
    double areas[4];
    for (int k = 0; k < 4; k++)
        areas[k] =
            sv_vec2_cross(sv_polygon_project(polygon, sv_vec3_sub(at[corners[(k + 1) % 4]], at[corners[k]])),
                          sv_polygon_project(polygon, sv_vec3_sub(at[corners[(k + 2) % 4]], at[corners[k]])));
    const double way = areas[0] + areas[2] > 0 ? 1 : -1;
    const int start = MIN(way * areas[1], way * areas[3]) > MIN(way * areas[0], way * areas[2]);
    for (int k = start; k < 4; k += 2)
        SV_ARRAY_ADD(filling,
                     (Filled){{{corners[k], corners[(k + 1) % 4], corners[(k + 2) % 4]}}, first->source});
    return true;
}

static void fill_polygons(SvBatch batch, gpointer data)
{
    const Fill *fill = data;
    Filler *self = &fill->fillers[batch.worker];
    for (size_t i = batch.first; i < batch.end; i++) {
        const SvPolygon *polygon = &fill->polyhedron->polygons.items[i];
        if (polygon->edges.count == 0 || fill_simply(fill, polygon, &fill->fillings[batch.number]))
            continue;
        if (triangulate(fill, self, polygon))
            spread_covers(fill, self, polygon, &fill->fillings[batch.number]);
        else
            sv_solid_job_fail(fill->job, SV_FLAW_TANGLED,
                              fill->polyhedron->mesh->vertices[polygon->edges.items->from]);
    }
}

static void clear_filler(Filler *self)
{
    sv_delaunay_clear(&self->delaunay);
    g_free(self->numbers);
    g_free(self->vertices.items);
    g_free(self->pending.items);
    g_free(self->points.items);
    g_free(self->covers.items);
    g_free(self->coverings.items);
}

bool sv_polyhedron_fill(SvPolyhedron *polyhedron, SvSolidJob *job)
{
    SvMesh *mesh = polyhedron->mesh;

    const size_t batch_count = sv_batch_count(polyhedron->polygons.count, BATCH_POLYGONS);
    g_autofree Filler *fillers = g_new0(Filler, sv_workers_count(job->workers));
    g_autofree Filling *fillings = g_new0(Filling, batch_count);
    Fill fill = {polyhedron, job, ldexp(GRID_STEPS, -ilogb(job->resolution)), fillers, fillings};
    sv_solid_job_run(job, polyhedron->polygons.count, BATCH_POLYGONS, fill_polygons, &fill);

    for (size_t i = 0; i < batch_count; i++) {
        SV_ARRAY_EACH (filled, &fillings[i]) {
            const uint32_t *corner = filled->triangle.corner;
            sv_mesh_add_triangle(mesh, corner[0], corner[1], corner[2]);
            SV_ARRAY_ADD(&polyhedron->sources, filled->source);
        }
        g_free(fillings[i].items);
    }
    for (int i = 0; i < sv_workers_count(job->workers); i++)
        clear_filler(&fillers[i]);
    return sv_solid_job_is_sound(job);
}
