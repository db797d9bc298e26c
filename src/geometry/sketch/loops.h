/* Finds what a sketch's strands enclose. */
#pragma once

#include "geometry/sketch/strands.h"

typedef struct {
    SvRegion *outline; /* one loop, which may cross itself */
    uint32_t end;      /* of one of its strands */
} SvSketchLoop;

/* The smallest loops (SvSketchLoop) that the strands make, but for guides. It marks those that are in none as
 * open. Strands that cross are not joined by that. */
GArray *sv_strands_find_loops(SvStrands *strands);

/* Disjoint sets of the ends, in which those of a figure are one. Guides join nothing, and nor do open strands
 * unless `with_open` is set. Free it with g_free(). */
uint32_t *sv_strands_find_figures(const SvStrands *strands, bool with_open);
