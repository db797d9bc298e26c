/* Splits a patch's facets within their own planes, so the shape before the step stays as it was. Whether an
 * edge is split depends on that edge alone, so neighbours agree and no crack opens. */
#pragma once

#include "geometry/deform/patch.h"

/* Whether to split an edge. It must not choose one on the patch's border. */
typedef bool (*SvEdgeTest)(const SvPatchVertex *a, const SvPatchVertex *b, gconstpointer context);

/* Bisects the edges that `test` chooses, the longest of a facet first, and goes on with the edges that this
 * makes, at most `generations` deep. */
void sv_patch_bisect(SvPatch *patch, int generations, SvEdgeTest test, gconstpointer context);

/* Puts a vertex at `point`, if that lies in a facet and at least `clearance` from its edges. Bisection cannot
 * start from where there is no edge. */
void sv_patch_pierce(SvPatch *patch, SvVec3 point, double clearance);

/* Cuts along the `count` + 1 planes at even spaces from `low` to `high` on an axis. Edges that are shorter
 * than one space along it stay whole. The patch must have no border. */
void sv_patch_slice(SvPatch *patch, int axis, double low, double high, int count);
