/* Finds the outline of where loops that may cross have a given winding number, which is all that flat
 * booleans need: append resolved regions, and a union is where it is at least 1, an intersection where it is
 * at least their number, and a difference a union with the cutters reversed. */
#pragma once

#include "base/progress.h"
#include "geometry/planar/region.h"

enum {
    SV_WINDING_ODD = 0 /* in place of a least winding number */
};

/* The points must be finite. Edges within `tolerance` of each other count as flush, and leave no sliver.
 * Returns NULL when cancelled, or when the loops cross millions of times. */
SvRegion *sv_region_resolve(const SvRegion *loops, int least_winding, double tolerance,
                            const SvProgress *progress);
