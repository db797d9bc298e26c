/* Distances along a surface, by fast marching with circular wavefronts: Novotni and Klein, "Computing
 * geodesic distances on triangular meshes", 2002. A vertex may be visited again, which obtuse triangles need.
 */
#pragma once

#include "geometry/mesh.h"

/* `distances` has a value for each vertex: that of the sources, and INFINITY for the others. Those up to
 * `limit` come back right; the rest may be too large. */
void sv_geodesic_spread(const SvMesh *mesh, double limit, double *distances);
