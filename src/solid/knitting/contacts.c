#include "solid/knitting/contacts.h"

#include "solid/box-tree.h"
#include "solid/separation.h"

/* An edge is split at a vertex within this share of the resolution. It is enough that rounding cannot take
 * the vertex across, and too little for each corner of a triangle to split the side that faces it. */
#define EDGE_REACH 0.6

enum {
    FEW_EDGES = 48 /* up to here, all pairs are compared */
};

typedef struct {
    const SvPolygon *polygon;
    const SvVec3 *vertices;
    double resolution;
    SvPolygonContacts *contacts;
} Search;

SvSplit sv_split_at(const SvVec3 *vertices, uint64_t edge, uint32_t vertex)
{
    const SvVec3 start = vertices[edge >> 32], way = sv_vec3_sub(vertices[(uint32_t)edge], start);
    return (SvSplit){edge, vertex,
                     sv_vec3_dot(sv_vec3_sub(vertices[vertex], start), way) / sv_vec3_dot(way, way)};
}

static inline SvVec2 way_between(const Search *self, uint32_t from, uint32_t to)
{
    return sv_vec3_flatten(sv_vec3_sub(self->vertices[to], self->vertices[from]), self->polygon->axis);
}

static inline double turn_of(SvVec2 a, SvVec2 b)
{
    return a.x * b.y - a.y * b.x;
}

/* Every vertex starts some edge, so only starts are looked at. */
static inline void test_start(const Search *self, uint32_t vertex, const SvPolygonEdge *edge)
{
    if (vertex == edge->from || vertex == edge->to)
        return;
    const SvVec2 way = way_between(self, edge->from, edge->to), arm = way_between(self, edge->from, vertex);
    const double limit = self->resolution * self->resolution;
    if (arm.x * arm.x + arm.y * arm.y < limit) {
        SV_ARRAY_ADD(&self->contacts->welds, (SvWeld){vertex, edge->from});
        return;
    }
    const double length = way.x * way.x + way.y * way.y, along = way.x * arm.x + way.y * arm.y,
                 turn = turn_of(way, arm);
    if (turn * turn < EDGE_REACH * EDGE_REACH * limit * length && along > 0 && along < length)
        SV_ARRAY_ADD(&self->contacts->splits,
                     sv_split_at(self->vertices, sv_edge_key(edge->from, edge->to), vertex));
}

static void test_pair(uint32_t one, uint32_t other, gpointer data)
{
    const Search *self = data;
    const SvPolygonEdge *a = &self->polygon->edges.items[one], *b = &self->polygon->edges.items[other];
    test_start(self, a->from, b);
    test_start(self, b->from, a);
    if (a->from == b->from || a->from == b->to || a->to == b->from || a->to == b->to)
        return;

    const SvVec2 u = way_between(self, a->from, a->to), v = way_between(self, b->from, b->to);
    const double start = turn_of(v, way_between(self, b->from, a->from)),
                 end = turn_of(v, way_between(self, b->from, a->to));
    if (start * end < 0 &&
        turn_of(u, way_between(self, a->from, b->from)) * turn_of(u, way_between(self, a->from, b->to)) < 0)
        SV_ARRAY_ADD(&self->contacts->crossings,
                     (SvEdgeMeeting){
                         {sv_edge_key(a->from, a->to), sv_edge_key(b->from, b->to)},
                         sv_vec3_mix(self->vertices[a->from], self->vertices[a->to], start / (start - end))});
}

/* Boxes are flat, and measured from a vertex of the polygon, where floats are fine enough. */
static void bound_edges(const Search *self, SvBox *boxes)
{
    const SvPolygonEdge *edges = self->polygon->edges.items;
    for (size_t i = 0; i < self->polygon->edges.count; i++) {
        const SvVec2 from = way_between(self, edges->from, edges[i].from),
                     to = way_between(self, edges->from, edges[i].to);
        boxes[i] = sv_box_unite(sv_box_around(sv_vec3(from.x, from.y, 0), self->resolution),
                                sv_box_around(sv_vec3(to.x, to.y, 0), self->resolution));
        const SvVec2 way = {to.x - from.x, to.y - from.y};
        if (way.x * way.x + way.y * way.y < self->resolution * self->resolution)
            SV_ARRAY_ADD(&self->contacts->welds, (SvWeld){edges[i].from, edges[i].to});
    }
}

static void test_pairs(Search *self)
{
    const uint32_t count = (uint32_t)self->polygon->edges.count;
    if (count > FEW_EDGES) {
        g_autofree SvBox *boxes = g_new(SvBox, count);
        bound_edges(self, boxes);
        g_auto(SvBoxTree) tree = sv_box_tree_build(boxes, count);
        sv_box_tree_visit_pairs(&tree, 0, tree.nodes.count, test_pair, self);
        return;
    }
    SvBox boxes[FEW_EDGES];
    bound_edges(self, boxes);
    for (uint32_t one = 0; one < count; one++)
        for (uint32_t other = one + 1; other < count; other++)
            if (sv_boxes_overlap(boxes[one], boxes[other]))
                test_pair(one, other, self);
}

bool sv_polygon_find_contacts(const SvPolygon *polygon, const SvVec3 *vertices, double resolution,
                              SvPolygonContacts *contacts)
{
    const size_t welds = contacts->welds.count, splits = contacts->splits.count,
                 crossings = contacts->crossings.count;
    test_pairs(&(Search){polygon, vertices, resolution, contacts});
    if (contacts->welds.count > welds)
        contacts->splits.count = splits;
    if (contacts->welds.count > welds || contacts->splits.count > splits) {
        contacts->crossings.count = crossings;
        return true;
    }
    return contacts->crossings.count > crossings;
}
