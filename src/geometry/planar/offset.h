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

/* How a stroke ends. */
typedef enum {
    SV_CAP_BUTT,
    SV_CAP_ROUND,
    SV_CAP_SQUARE,
    SV_CAP_NONE, /* it is a closed loop */
} SvCap;

typedef struct {
    double distance; /* outward; may be negative */
    SvJoin join;
    double sides; /* of a whole circle, for round joins and caps */
} SvOffset;

/* `region` is resolved, and so is the result. Returns NULL when cancelled or past a limit. */
SvRegion *sv_region_new_offset(const SvRegion *region, const SvOffset *offset, const SvProgress *progress,
                               GError **error);

/* What lies within the positive `distance` of a path. A mitre that would reach over twice as far is cut
 * short. */
SvRegion *sv_region_new_stroke(const SvVec2 *points, size_t count, const SvOffset *offset, SvCap cap,
                               const SvProgress *progress, GError **error);
