/* Booleans of flat shapes. Each function returns a new resolved region, or NULL when it is cancelled or past
 * a limit. Edges that lie within the operands' `error` of each other count as flush,
 * and leave no sliver. */
#pragma once

#include "base/progress.h"
#include "geometry/planar/region.h"

/* Which winding numbers are inside. */
typedef enum {
    SV_FILL_EVEN_ODD,
    SV_FILL_NONZERO,
    SV_FILL_POSITIVE,
} SvFillRule;

typedef enum {
    SV_REGION_UNION,
    SV_REGION_DIFFERENCE, /* the first, less all the others */
    SV_REGION_INTERSECTION,
} SvRegionOperation;

/* The inside of loops that may cross and may run either way. */
SvRegion *sv_region_new_resolved(const SvRegion *loops, SvFillRule rule, const SvProgress *progress,
                                 GError **error);

/* The operands are resolved, and may be empty. */
SvRegion *sv_region_new_boolean(SvRegionOperation operation, const SvRegion *const *operands, size_t count,
                                const SvProgress *progress, GError **error);

/* A resolved region without its holes. */
SvRegion *sv_region_new_filled(const SvRegion *region, const SvProgress *progress, GError **error);

/* The Minkowski sum of two resolved regions of any shape. It is empty when either is. */
SvRegion *sv_region_new_sum(const SvRegion *a, const SvRegion *b, const SvProgress *progress, GError **error);
