/* The tree of segments over a surface's triangles, and an order that makes its segments compact. */
#pragma once

#include "geometry/surface/surface.h"

/* A triangle and its place on a Morton curve through the mesh's bounds. */
typedef struct {
    uint32_t code, triangle;
} SvCurvePlace;

/* One for each triangle, by rising code. Free them with g_free(). */
SvCurvePlace *sv_mesh_curve_order(const SvMesh *mesh, SvBounds bounds);

/* Divides `count` places, at least two, where the curve makes its longest jump. Returns how many come before
 * it. */
uint32_t sv_curve_split(const SvCurvePlace *places, uint32_t first, uint32_t count);

/* Builds the segments of a surface that has its vertices, triangles and bounds. With `places`, the order of
 * its triangles, a segment is split where the curve jumps; with NULL, as the `splits` of `params` say. */
void sv_surface_build_segments(SvSurface *surface, const SvCurvePlace *places, const SvSurfaceParams *params);
