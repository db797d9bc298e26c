#include "solid/knitting/polyhedron.h"

#include "base/sort.h"
#include "geometry/plane.h"

SvPolygon sv_polygon_new(SvVec3 normal)
{
    const SvVec3 across = sv_vec3_perpendicular(normal);
    return (SvPolygon){.across = across, .up = sv_vec3_cross(normal, across), .has_changed = true};
}

void sv_polyhedron_clear(SvPolyhedron *polyhedron)
{
    SV_ARRAY_EACH (polygon, &polyhedron->polygons)
        g_free(polygon->edges.items);
    g_free(polyhedron->polygons.items);
    g_free(polyhedron->sources.items);
    g_clear_pointer(&polyhedron->mesh, sv_mesh_unref);
}

static int compare_edges(gconstpointer first, gconstpointer second)
{
    const SvPolygonEdge *a = first, *b = second;
    const uint64_t keys[2] = {sv_edge_key(a->from, a->to), sv_edge_key(b->from, b->to)};
    if (keys[0] != keys[1])
        return keys[0] < keys[1] ? -1 : 1;
    if (a->source.material != b->source.material)
        return a->source.material < b->source.material ? -1 : 1;
    if (a->from != b->from)
        return a->from < b->from ? -1 : 1;
    return (a->source.leaf > b->source.leaf) - (a->source.leaf < b->source.leaf);
}

void sv_polygon_cancel(SvPolygon *polygon)
{
    SvPolygonEdge *edges = polygon->edges.items;
    sv_sort(edges, polygon->edges.count, sizeof *edges, compare_edges);
    size_t kept = 0;
    for (size_t i = 0; i < polygon->edges.count; i++) {
        const SvPolygonEdge edge = edges[i];
        if (kept > 0 && edges[kept - 1].from == edge.to && edges[kept - 1].to == edge.from &&
            edges[kept - 1].source.material == edge.source.material)
            kept--;
        else if (edge.from != edge.to)
            edges[kept++] = edge;
    }
    polygon->edges.count = kept;
}
