#include "solid/knitting/contacts.h"

#include "solid/box-tree.h"

/* An edge is split at a vertex within this share of the resolution. It is enough that rounding cannot take
 * the vertex across, and too little for each corner of a triangle to split the side that faces it. */
#define EDGE_REACH 0.6

enum {
    FEW_EDGES = 48 /* up to here, all pairs are compared */
};

/* An edge in the polygon's plane, measured from a vertex of the polygon, where floats are fine enough. */
typedef struct {
    SvVec2 from, to;
} Stroke;

typedef struct {
    const SvPolygon *polygon;
    const SvVec3 *vertices;
    double resolution;
    SvPolygonContacts *contacts;
    Stroke *strokes;
} Search;

SvSplit sv_split_at(const SvVec3 *vertices, uint64_t edge, uint32_t vertex)
{
    const SvVec3 start = vertices[edge >> 32], way = sv_vec3_sub(vertices[(uint32_t)edge], start);
    return (SvSplit){edge, vertex,
                     sv_vec3_dot(sv_vec3_sub(vertices[vertex], start), way) / sv_vec3_dot(way, way)};
}

/* Every vertex starts some edge, so only starts are looked at. */
static inline void test_start(const Search *self, uint32_t starting, uint32_t passing)
{
    const uint32_t vertex = self->polygon->edges.items[starting].from;
    const SvPolygonEdge *edge = &self->polygon->edges.items[passing];
    if (vertex == edge->from || vertex == edge->to)
        return;
    const Stroke *stroke = &self->strokes[passing];
    const SvVec2 way = sv_vec2_sub(stroke->to, stroke->from),
                 arm = sv_vec2_sub(self->strokes[starting].from, stroke->from);
    const double limit = self->resolution * self->resolution;
    if (sv_vec2_dot(arm, arm) < limit) {
        SV_ARRAY_ADD(&self->contacts->welds, (SvWeld){vertex, edge->from});
        return;
    }
    const double length = sv_vec2_dot(way, way), along = sv_vec2_dot(way, arm),
                 turn = sv_vec2_cross(way, arm);
    if (turn * turn < EDGE_REACH * EDGE_REACH * limit * length && along > 0 && along < length)
        SV_ARRAY_ADD(&self->contacts->splits,
                     sv_split_at(self->vertices, sv_edge_key(edge->from, edge->to), vertex));
}

static void test_pair(uint32_t one, uint32_t other, gpointer data)
{
    const Search *self = data;
    const SvPolygonEdge *a = &self->polygon->edges.items[one], *b = &self->polygon->edges.items[other];
    test_start(self, one, other);
    test_start(self, other, one);
    if (a->from == b->from || a->from == b->to || a->to == b->from || a->to == b->to)
        return;

    const Stroke *u = &self->strokes[one], *v = &self->strokes[other];
    const double start = sv_vec2_turn(v->from, v->to, u->from), end = sv_vec2_turn(v->from, v->to, u->to);
    if (start * end < 0 && sv_vec2_turn(u->from, u->to, v->from) * sv_vec2_turn(u->from, u->to, v->to) < 0)
        SV_ARRAY_ADD(&self->contacts->crossings,
                     (SvEdgeMeeting){
                         {sv_edge_key(a->from, a->to), sv_edge_key(b->from, b->to)},
                         sv_vec3_mix(self->vertices[a->from], self->vertices[a->to], start / (start - end))});
}

static void project_edges(const Search *self, SvBox *boxes)
{
    const SvPolygonEdge *edges = self->polygon->edges.items;
    for (size_t i = 0; i < self->polygon->edges.count; i++) {
        const SvVec3 origin = self->vertices[edges->from];
        const SvVec2 from =
            sv_polygon_project(self->polygon, sv_vec3_sub(self->vertices[edges[i].from], origin));
        const SvVec2 to = sv_polygon_project(self->polygon, sv_vec3_sub(self->vertices[edges[i].to], origin));
        self->strokes[i] = (Stroke){from, to};
        boxes[i] = sv_box_unite(sv_box_around(sv_vec3(from.x, from.y, 0), self->resolution),
                                sv_box_around(sv_vec3(to.x, to.y, 0), self->resolution));
        if (sv_vec2_dot(sv_vec2_sub(to, from), sv_vec2_sub(to, from)) < self->resolution * self->resolution)
            SV_ARRAY_ADD(&self->contacts->welds, (SvWeld){edges[i].from, edges[i].to});
    }
}

static void test_pairs(Search search)
{
    const uint32_t count = (uint32_t)search.polygon->edges.count;
    if (count > FEW_EDGES) {
        g_autofree SvBox *boxes = g_new(SvBox, count);
        g_autofree Stroke *strokes = g_new(Stroke, count);
        search.strokes = strokes;
        project_edges(&search, boxes);
        g_auto(SvBoxTree) tree = sv_box_tree_build(boxes, count);
        sv_box_tree_visit_pairs(&tree, 0, tree.nodes.count, (SvPairVisitor){test_pair, NULL, &search});
        return;
    }
    SvBox boxes[FEW_EDGES];
    Stroke strokes[FEW_EDGES];
    search.strokes = strokes;
    project_edges(&search, boxes);
    for (uint32_t one = 0; one < count; one++)
        for (uint32_t other = one + 1; other < count; other++)
            if (sv_boxes_overlap(boxes[one], boxes[other]))
                test_pair(one, other, &search);
}

bool sv_polygon_find_contacts(const SvPolygon *polygon, const SvVec3 *vertices, double resolution,
                              SvPolygonContacts *contacts)
{
    const size_t welds = contacts->welds.count, splits = contacts->splits.count,
                 crossings = contacts->crossings.count;
    test_pairs((Search){polygon, vertices, resolution, contacts, NULL});
    if (contacts->welds.count > welds)
        contacts->splits.count = splits;
    if (contacts->welds.count > welds || contacts->splits.count > splits) {
        contacts->crossings.count = crossings;
        return true;
    }
    return contacts->crossings.count > crossings;
}
