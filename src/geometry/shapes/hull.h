/* Convex hulls. Each function looks at vertices alone, and returns a new shape that keeps their error. It is
 * empty when they enclose nothing, and has no vertex in the middle of an edge or a face. */
#pragma once

#include "geometry/planar/region.h"

SvMesh *sv_mesh_new_hull(const SvMesh *points);
SvRegion *sv_region_new_hull(const SvRegion *points);
