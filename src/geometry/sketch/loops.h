/* Finds what a sketch's strands enclose. Strands that cross are not joined by that. */
#pragma once

#include "base/progress.h"
#include "geometry/sketch/strands.h"

typedef struct {
    SvRegion *region; /* resolved */
    uint32_t end;     /* of one of its strands */
} SvEnclosure;

/* Marks those that are in no loop as open. */
void sv_strands_mark_open(SvStrands *strands);

/* An SvEnclosure for each loop of strands, or for several that share strands. Guides take no part, and
 * strands that are in no loop are marked as open. Returns NULL when cancelled or past a limit. */
GArray *sv_strands_enclose(SvStrands *strands, const SvProgress *progress, GError **error);
