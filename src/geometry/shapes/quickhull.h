/* The convex hull of points with whole coordinates, with every decision exact. */
#pragma once

#include "geometry/mesh.h"

/* No two points may differ by more along any axis. */
#define SV_QUICKHULL_EXTENT 0x1p35

typedef struct {
    uint32_t corner[3];    /* counter-clockwise seen from outside */
    uint32_t neighbour[3]; /* the face beyond the edge from each corner to the next */
} SvHullFace;

/* A new array of SvHullFace over the points whose numbers (uint32_t) are in `chosen`. It is empty when they
 * lie within `flatness` of a plane. Points in the middle of an edge or a face may be among the corners. */
GArray *sv_quickhull(const SvVec3 *points, size_t count, const GArray *chosen, double flatness);
