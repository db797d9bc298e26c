/* Convex hulls, and the Minkowski sums of convex shapes. Each function looks at vertices alone, and returns a
 * new shape that keeps their error. It is empty when they enclose nothing. */
#pragma once

#include "base/progress.h"
#include "geometry/planar/region.h"

SvMesh *sv_mesh_new_hull(const SvMesh *points);
SvRegion *sv_region_new_hull(const SvRegion *points);

/* The sum of the two hulls. A cancelled one is incomplete. */
SvMesh *sv_mesh_new_convex_sum(const SvMesh *a, const SvMesh *b, const SvProgress *progress);
SvRegion *sv_region_new_convex_sum(const SvRegion *a, const SvRegion *b);
