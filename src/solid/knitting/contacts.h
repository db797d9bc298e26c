/* Finds where a polygon's edges cross, or come too close to be told apart after rounding. */
#pragma once

#include "solid/knitting/polyhedron.h"

typedef struct {
    uint32_t one, other;
} SvWeld;

/* A vertex that an edge should pass through, in every face that has the edge. */
typedef struct {
    uint64_t edge; /* as from sv_edge_key() */
    uint32_t vertex;
    double share; /* of the way from the edge's lower vertex */
} SvSplit;

typedef struct {
    uint64_t edges[2];
    SvVec3 point;
} SvEdgeMeeting;

typedef struct {
    SV_ARRAY(SvWeld) welds;
    SV_ARRAY(SvSplit) splits;
    SV_ARRAY(SvEdgeMeeting) crossings;
} SvPolygonContacts;

/* Adds to `contacts`, and returns whether there are any. Vertices are welded within `resolution`. Of the
 * three kinds it adds only the first that it finds any of, since mending those may do away with the others.
 */
bool sv_polygon_find_contacts(const SvPolygon *polygon, const SvVec3 *vertices, double resolution,
                              SvPolygonContacts *contacts);

SvSplit sv_split_at(const SvVec3 *vertices, uint64_t edge, uint32_t vertex);
