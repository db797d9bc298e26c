/* Grows and shrinks flat shapes, with the vertices that OpenSCAD 2021.01 gives them. */
#pragma once

#include "base/progress.h"
#include "geometry/planar/region.h"

/* What fills the gap that opens at a corner. */
typedef enum {
    SV_JOIN_ROUND,   /* offset(r) */
    SV_JOIN_MITRE,   /* offset(delta) */
    SV_JOIN_CHAMFER, /* offset(delta, chamfer = true) */
} SvJoin;

typedef struct {
    double distance; /* outward; may be negative */
    SvJoin join;
    double sides; /* of a whole circle, for round joins */
} SvOffset;

/* `region` is resolved, and so is the result. Returns NULL when cancelled or past a limit. */
SvRegion *sv_region_new_offset(const SvRegion *region, const SvOffset *offset, const SvProgress *progress,
                               GError **error);
