/* Flat shapes from solids. The mesh is closed, and inside where its winding number is positive. Each function
 * returns a new resolved region, or NULL when it is cancelled or past a limit. */
#pragma once

#include "base/progress.h"
#include "geometry/planar/region.h"

/* The outline seen along Z. That of a union is the union of its operands' outlines. */
SvRegion *sv_region_new_silhouette(const SvMesh *mesh, const SvProgress *progress, GError **error);

/* What the solid has in common with the plane z = 0, faces that lie in the plane included. */
SvRegion *sv_region_new_cross_section(const SvMesh *mesh, const SvProgress *progress, GError **error);
