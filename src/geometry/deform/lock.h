/* The restriction of the homogeneous confluent rule: Rossignac, Fudos and Vasilakis, "Direct rendering of
 * Boolean combinations of self-trimmed surfaces", 2013, section 4.2.4. Surface that was trimmed off outside
 * the solid may not move along its normal, and surface that was trimmed off inside may not move against it.
 * Either would leave a boundary behind where the surface no longer is. */
#pragma once

#include "geometry/deform/deformation.h"

/* Whether the solid before the step holds a point. */
typedef bool (*SvSolidTest)(SvVec3 point, gconstpointer solid);

/* Sets SvPatchVertex.trimmed, from two points that lie `gap` to either side of each vertex. */
void sv_patch_mark_trimmed(SvPatch *patch, double gap, SvSolidTest contains, gconstpointer solid);

/* Holds still every facet that would break the restriction, and frees the surface beyond them gradually over
 * the distance `fade`. The three corners (SvVec3) of each such facet are appended to `locked`. */
void sv_deformation_lock(SvDeformation *deformation, double fade, GArray *locked);

/* Appends the corners of the facets under a brush that some move would lock. */
void sv_patch_list_trimmed(const SvPatch *patch, const SvBrush *brush, GArray *corners);
