/* Prepares loops for exact decisions, which would leave a sliver between edges that are flush but for
 * rounding. */
#pragma once

#include "base/progress.h"
#include "geometry/planar/region.h"

/* How the edges met, before they were snapped. */
typedef struct {
    size_t crossings;
    size_t touches;     /* of a corner with another corner or an edge */
    size_t near_misses; /* those of the touches that were not of two corners in the very same place */
} SvMeetings;

/* New loops, in which corners within `tolerance` of each other are one, an edge is bent through the corners
 * within `tolerance` of it, and edges that then run against each other are gone. Returns NULL when cancelled,
 * or when edges cross more than SV_MAX_CROSSINGS times. */
SvRegion *sv_region_new_snapped(const SvRegion *loops, double tolerance, SvMeetings *meetings,
                                const SvProgress *progress, GError **error);
