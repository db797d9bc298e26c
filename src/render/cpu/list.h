/* One pixel's list of crossings, sorted and walked. */
#pragma once

#include "render/walker.h"

/* Sorts `crossings` in place, and lays the sample's colour over `backdrop`. */
SvSample sv_walk_list(SvWalker *walker, int x, int y, SvWalkCrossing *crossings, size_t count,
                      SvPixel backdrop);
