/* Mends the slivers that refinement makes of long triangles. Once bent, a sliver faces any way at all. */
#pragma once

#include "geometry/deform/patch.h"

/* Lawson's flips towards a Delaunay triangulation, between new facets that lie in one plane. The shape before
 * the step stays as it was. A facet keeps its origin, though it may no longer lie in it. */
void sv_patch_flip(SvPatch *patch);
