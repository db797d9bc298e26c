/* A perfect matching of the dual graph with a high total weight. */
#pragma once

#include "geometry/strips/dual.h"

/* For each triangle, the half-edge across which its mate lies. NULL when cancelled. Free it with g_free(). */
uint32_t *sv_dual_match(const SvDual *dual);
