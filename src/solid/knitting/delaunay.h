/* Constrained Delaunay triangulation. Points go in one by one, in a biased random order (Amenta, Choi and
 * Rote, 2003), with Lawson's flips. Each constraint is then made an edge by flipping those that cross it
 * (Sloan, 1993). */
#pragma once

#include "geometry/half-edges.h"
#include "solid/array.h"

#define SV_NO_EDGE UINT32_MAX

/* Start from all zeros. One can be used again and again. */
typedef struct {
    /* The points are x and y of its vertices, followed by three far ones around them. */
    SvMesh *mesh;
    SvIndices twins;  /* SV_NO_EDGE on the outer triangle */
    SvIndices labels; /* for each half-edge, its constraint's label, or SV_NO_EDGE */
    SvIndices spokes; /* for each vertex, a half-edge that starts there */

    SvIndices doubtful;
    SV_ARRAY(uint64_t) keys;
} SvDelaunay;

void sv_delaunay_clear(SvDelaunay *delaunay);

/* The coordinates are whole numbers below 2^48. Returns false when two points are equal. */
bool sv_delaunay_triangulate(SvDelaunay *delaunay, const SvVec2 *points, uint32_t count);

/* Returns false when the segment passes through a point or another constraint. */
bool sv_delaunay_constrain(SvDelaunay *delaunay, uint32_t from, uint32_t to, uint32_t label);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvDelaunay, sv_delaunay_clear)
