/* Cuts a polygon with holes into pieces that every upright line crosses at most once. */
#pragma once

#include "geometry/vector.h"

#include <stdint.h>

/* A corner in a ring, which has the inside on its left. */
typedef struct {
    SvVec2 at;
    uint32_t point, previous, next;
    bool cut, queued; /* for ear clipping */
} SvCorner;

/* Each cut is two opposite edges, and doubles the corners at its ends, so whatever the input, winding numbers
 * stay. There must be room for three times the `count`. Returns the new count. */
uint32_t sv_corners_cut_monotone(SvCorner *corners, uint32_t count);
