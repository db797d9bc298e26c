/* Loops from loose edges. */
#pragma once

#include "geometry/planar/region.h"

typedef struct {
    SvVec2 from, to;
} SvSegment2;

/* Joins an array of SvSegment2, in which as many arrive at each point as leave it, into new loops with the
 * same winding numbers. Opposite segments cancel. The array is used as scratch space. */
SvRegion *sv_region_new_from_segments(GArray *segments);

/* The even-odd inside of loops whose edges meet only at their ends, or coincide. Each new loop has the inside
 * on its left and borders one connected part of it. */
SvRegion *sv_region_new_oriented(const SvRegion *loops);
