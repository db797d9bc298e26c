/* Winding numbers about single points, from the crossings of a ray along an axis. */
#pragma once

#include "geometry/surface/surface.h"

int sv_surface_winding(const SvSurface *surface, SvVec3 point);

/* What one triangle adds for the ray that rises from the point along `axis`: 1, -1 or 0. A ray through an
 * edge counts for just one of its two triangles. */
int sv_triangle_winding(SvTriangle triangle, const SvVec3 *vertices, SvVec3 point, int axis);

/* The uint32_t numbers of the triangles whose own boxes meet `box`, which may be endless. */
GArray *sv_surface_triangles_in_box(const SvSurface *surface, SvBounds box);
