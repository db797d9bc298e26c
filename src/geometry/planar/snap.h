/* Prepares loops for Clipper, which decides exactly and so would leave a sliver between edges that are flush
 * but for rounding. */
#pragma once

#include "base/progress.h"
#include "geometry/planar/region.h"

/* New loops, in which corners within `tolerance` of each other are one, an edge is bent through the corners
 * within `tolerance` of it, and edges that then run against each other are gone. Returns NULL when cancelled,
 * or when edges cross or touch more than SV_MAX_CROSSINGS times. */
SvRegion *sv_region_new_snapped(const SvRegion *loops, double tolerance, const SvProgress *progress,
                                GError **error);
