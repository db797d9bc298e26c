/* Splits a patch's facets within their own planes, so the shape before the step stays as it was. Whether an
 * edge is split depends on that edge alone, so neighbours agree and no crack opens. */
#pragma once

#include "geometry/deform/patch.h"

/* Whether to split an edge. It must not choose one on the patch's border. */
typedef bool (*SvEdgeTest)(const SvPatchVertex *a, const SvPatchVertex *b, gconstpointer context);

/* Bisects the edges that `test` chooses, the longest of a facet first, and goes on with the edges that this
 * makes. */
void sv_patch_bisect(SvPatch *patch, SvEdgeTest test, gconstpointer context);

/* Puts a vertex at `point`, if that lies in a facet and at least `clearance` from its edges. Bisection cannot
 * start from where there is no edge. */
void sv_patch_pierce(SvPatch *patch, SvVec3 point, double clearance);

/* A continuous function on the surface, for any thread to call. No edge of the patch's border may rise by
 * more than 1. */
typedef double (*SvHeightFunc)(const SvPatchVertex *vertex, gconstpointer context);

/* Cuts along the contours where the height is a whole number from 0 to `count`. Edges that rise by less than
 * 1 stay whole. For a surface that is stretched one way, this makes far fewer and better triangles than
 * bisection. */
void sv_patch_slice(SvPatch *patch, int count, SvHeightFunc height, gconstpointer context);
