/* A closed surface as whole triangles, and as polygons that are known only by their edges.
 *
 * A polygon is a bag of directed edges in one plane, which covers each point of the plane by their winding
 * number. So two faces that lie back to back in one polygon cancel. Every edge of the surface is run equally
 * often both ways, and whatever is done to the polygons keeps that so, however the arithmetic rounds. */
#pragma once

#include "geometry/planar/vec2.h"
#include "solid/array.h"

/* Seen from outside, the face is on its left. */
typedef struct {
    uint32_t from, to;
    SvSolidSource source;
} SvPolygonEdge;

typedef struct {
    SV_ARRAY(SvPolygonEdge) edges;
    SvVec3 across, up; /* orthonormal, in its plane */
    bool has_changed;  /* since its edges were last found to meet only at their ends */
} SvPolygon;

typedef struct {
    SvMesh *mesh;           /* every vertex, and the whole triangles */
    SvSolidSources sources; /* of those */
    SV_ARRAY(SvPolygon) polygons;
} SvPolyhedron;

/* With no edges. Either of the plane's unit normals will do. */
SvPolygon sv_polygon_new(SvVec3 normal);

static inline SvVec2 sv_polygon_project(const SvPolygon *polygon, SvVec3 way)
{
    return (SvVec2){sv_vec3_dot(way, polygon->across), sv_vec3_dot(way, polygon->up)};
}

void sv_polyhedron_clear(SvPolyhedron *polyhedron);

/* Removes the edges of no length, and those of one material that run both ways. Those that remain between the
 * same two vertices are next to each other. */
void sv_polygon_cancel(SvPolygon *polygon);

/* The same for both directions. */
static inline uint64_t sv_edge_key(uint32_t from, uint32_t to)
{
    return (uint64_t)MIN(from, to) << 32 | MAX(from, to);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvPolyhedron, sv_polyhedron_clear)
